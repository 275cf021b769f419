# The libraries that Weir builds on. packaging/packages.txt names their Debian packages.

# Makes the target system::NAME for a library that ships no usable CMake package.
function(weir_system_library name)
    cmake_parse_arguments(ARG "" "HEADER" "SUFFIXES;LIBRARIES" ${ARGN})
    add_library(system::${name} INTERFACE IMPORTED GLOBAL)
    if(ARG_HEADER)
        find_path(${name}_INCLUDE_DIR ${ARG_HEADER} PATH_SUFFIXES ${ARG_SUFFIXES} REQUIRED)
        target_include_directories(system::${name} INTERFACE ${${name}_INCLUDE_DIR})
    endif()
    foreach(library IN LISTS ARG_LIBRARIES)
        find_library(${library}_LIBRARY ${library} REQUIRED)
        target_link_libraries(system::${name} INTERFACE ${${library}_LIBRARY})
    endforeach()
endfunction()

find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)
weir_system_library(yaml HEADER yaml.h LIBRARIES yaml)
weir_system_library(uchardet HEADER uchardet.h SUFFIXES uchardet LIBRARIES uchardet)
weir_system_library(lapack LIBRARIES lapack blas)
weir_system_library(mimalloc HEADER mimalloc.h LIBRARIES mimalloc)
weir_system_library(zlib HEADER zlib.h LIBRARIES z)
weir_system_library(pugixml HEADER pugixml.hpp LIBRARIES pugixml)
weir_system_library(udunits HEADER udunits2.h LIBRARIES udunits2)
weir_system_library(klu HEADER klu.h SUFFIXES suitesparse LIBRARIES klu btf)
weir_system_library(sundials HEADER cvodes/cvodes.h
    LIBRARIES sundials_cvodes sundials_nvecserial sundials_sunlinsolklu sundials_sunmatrixsparse)
