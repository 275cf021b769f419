find_package(Qt6 REQUIRED COMPONENTS Test)
find_package(rapidcheck REQUIRED)

add_library(test_support STATIC support/trial.cpp)
target_compile_options(test_support PRIVATE -O0)
target_link_libraries(test_support PUBLIC weir_study Qt6::Test)

# Makes one program from the *.cpp files in FOLDER, and one CTest test from each *_test.cpp among them.
# The test class in `scan_cycle_test.cpp` is registered under the name `scan_cycle_test`.
function(weir_test_program name)
    cmake_parse_arguments(ARG "" "FOLDER" "LINKS" ${ARGN})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARG_FOLDER}/*.cpp)
    add_executable(${name} ${sources} support/registry.cpp)
    # Told that this is C++20, the moc of Qt 6.4 reads on into <concepts>, which it cannot parse.
    set_target_properties(${name} PROPERTIES AUTOMOC ON AUTOMOC_COMPILER_PREDEFINES OFF)
    target_compile_options(${name} PRIVATE -O0)
    target_link_libraries(${name} PRIVATE ${ARG_LINKS} test_support Qt6::Test rapidcheck)
    list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
    foreach(source IN LISTS sources)
        cmake_path(GET source STEM test)
        add_test(NAME ${ARG_FOLDER}/${test} COMMAND ${name} ${test} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
        set_tests_properties(${ARG_FOLDER}/${test} PROPERTIES
            TIMEOUT 300 ENVIRONMENT "QT_QPA_PLATFORM=offscreen;RC_PARAMS=seed=1;MODELICAPATH=")
    endforeach()
endfunction()

weir_test_program(core_tests FOLDER core LINKS weir_relations)
target_precompile_headers(core_tests PRIVATE ${WEIR_STANDARD_HEADERS} <QTest>)
# The kernel has functions named `emit`.
target_compile_definitions(core_tests PRIVATE QT_NO_EMIT)

weir_test_program(app_tests FOLDER app)
target_sources(app_tests PRIVATE core/main.cpp)
target_compile_definitions(app_tests PRIVATE WEIR_PROGRAM="$<TARGET_FILE:weir>")
add_dependencies(app_tests weir)

if(WEIR_GUI)
    weir_test_program(gui_tests FOLDER gui LINKS weir_gui)
    file(GLOB window_benchmarks CONFIGURE_DEPENDS benchmarks/window/*.cpp)
    target_sources(gui_tests PRIVATE ${window_benchmarks})
    # A precompiled header serves only code that is compiled as it was.
    target_compile_options(gui_tests PRIVATE -O1)
    target_precompile_headers(gui_tests REUSE_FROM weir_gui)
    set_target_properties(gui_tests PROPERTIES AUTOMOC_COMPILER_PREDEFINES OFF)
endif()

add_executable(run_benchmark benchmarks/run_benchmark.cpp)
target_link_libraries(run_benchmark PRIVATE weir_study)
