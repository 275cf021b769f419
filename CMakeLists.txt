cmake_minimum_required(VERSION 3.25)
project(Weir VERSION 0.1.0 LANGUAGES C CXX)

option(WEIR_GUI "Build the window and its tests" ON)
option(WEIR_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)
include(CTest)

include(cmake/Toolchain.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)

# The programs look for the shipped libraries and templates at ../share/weir, in the build tree as under an install prefix.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/weir)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/libraries ${PROJECT_BINARY_DIR}/share/weir/libraries SYMBOLIC)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/resources/templates ${PROJECT_BINARY_DIR}/share/weir/templates SYMBOLIC)

add_subdirectory(core)
add_subdirectory(app)
if(WEIR_GUI)
    add_subdirectory(gui)
endif()
if(BUILD_TESTING)
    add_subdirectory(tests)
endif()
