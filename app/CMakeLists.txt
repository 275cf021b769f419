file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp cli/*.h)
add_executable(weir ${cli_sources})
target_link_libraries(weir PRIVATE weir_export CLI11::CLI11 system::mimalloc)
# CLI11 is large and runs once, so it is not worth the optimiser's time.
set_source_files_properties(cli/options.cpp PROPERTIES
    COMPILE_OPTIONS -O0 COMPILE_DEFINITIONS WEIR_VERSION="${PROJECT_VERSION}")
