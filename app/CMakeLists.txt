file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp cli/*.h)
list(FILTER cli_sources EXCLUDE REGEX "/main\\.cpp$")
# The commands are in both programs, since weir-gui carries out the exports that draw diagrams.
add_library(weir_commands STATIC ${cli_sources})
target_link_libraries(weir_commands PUBLIC weir_export PRIVATE CLI11::CLI11)
add_executable(weir cli/main.cpp)
target_link_libraries(weir PRIVATE weir_commands system::mimalloc)
# CLI11 is large and runs once, so it is not worth the optimiser's time.
set_source_files_properties(cli/options.cpp PROPERTIES
    COMPILE_OPTIONS -O0 COMPILE_DEFINITIONS WEIR_VERSION="${PROJECT_VERSION}")
