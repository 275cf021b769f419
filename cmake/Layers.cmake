# Makes the static library weir_NAME from every source file in FOLDER (default: NAME).
# USES names the layers beneath it, LINKS the libraries that its headers do not expose.
function(weir_layer name)
    cmake_parse_arguments(ARG "" "FOLDER" "USES;LINKS" ${ARGN})
    if(NOT ARG_FOLDER)
        set(ARG_FOLDER ${name})
    endif()
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARG_FOLDER}/*.cpp ${ARG_FOLDER}/*.h)
    add_library(weir_${name} STATIC ${sources})
    set_target_properties(weir_${name} PROPERTIES LINKER_LANGUAGE CXX)
    target_include_directories(weir_${name} PUBLIC ${PROJECT_SOURCE_DIR})
    list(TRANSFORM ARG_USES PREPEND weir_)
    target_link_libraries(weir_${name} PUBLIC ${ARG_USES} fmt::fmt PRIVATE ${ARG_LINKS})
endfunction()
