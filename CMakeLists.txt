cmake_minimum_required(VERSION 3.21...3.25)

# The version stands once, in the header.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/packing/version.h)
file(READ include/packing/version.h version_header)
set(version_parts "")
foreach(part MAJOR MINOR PATCH)
    string(REGEX MATCH "PACKING_VERSION_${part} +([0-9]+)" _ "${version_header}")
    list(APPEND version_parts ${CMAKE_MATCH_1})
endforeach()
list(JOIN version_parts . version)

project(packing VERSION ${version} LANGUAGES C
        DESCRIPTION "Turns overlapping spheres into a packing with no overlap")

if(DEFINED BUILD_SHARED_LIBS)
    set(shared_by_default ${BUILD_SHARED_LIBS})
else()
    set(shared_by_default ON)
endif()
option(PACKING_SHARED "Build a shared library; OFF builds a static one" ${shared_by_default})
option(PACKING_OPENMP "Use threads, if the compiler has OpenMP" ON)
option(PACKING_PORTABLE_ONLY "Leave out the AVX2 and AVX-512 kernels" OFF)
option(PACKING_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
# A parent project gets the command by asking for it or, as under 1.0, for the examples. No default
# of OFF is cached, since it would outlast the parent's turning the examples on.
if(PROJECT_IS_TOP_LEVEL OR PACKING_EXAMPLES)
    option(PACKING_COMMAND "Build the packing command" ON)
endif()
option(PACKING_TESTS "Build the tests and benchmarks, if CMocka is found" ${PROJECT_IS_TOP_LEVEL})
option(PACKING_PYTHON_PACKAGE "Lay out the Python package in the build tree" ${PACKING_TESTS})
option(PACKING_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})
option(PACKING_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release or RelWithDebInfo" FORCE)
    endif()
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

# What follows holds in this directory and below, so a parent project keeps its own settings.
include(GNUInstallDirs)
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
add_compile_definitions(_DEFAULT_SOURCE)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    # Fused multiply-adds would make the bits depend on what the compiler chose to contract.
    add_compile_options(-ffp-contract=off -fno-math-errno -Wall -Wextra -Wpedantic -Wshadow
                        -Wconversion -Wno-sign-conversion -Wcast-qual -Wformat=2 -Wundef -Wvla
                        "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes>"
                        $<$<BOOL:${PACKING_WERROR}>:-Werror>)
endif()

set(PACKING_HAS_OPENMP OFF)
if(PACKING_OPENMP)
    find_package(OpenMP COMPONENTS C)
    set(PACKING_HAS_OPENMP ${OpenMP_C_FOUND})
endif()

# packing_add_folders([EXCEPT NAME...])
#
# Adds each folder below the present one that has a CMakeLists.txt.
function(packing_add_folders)
    cmake_parse_arguments(PARSE_ARGV 0 arg "" "" EXCEPT)
    file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
    foreach(list IN LISTS lists)
        cmake_path(GET list PARENT_PATH folder)
        cmake_path(GET folder FILENAME name)
        if(NOT name IN_LIST arg_EXCEPT)
            add_subdirectory(${folder})
        endif()
    endforeach()
endfunction()

add_subdirectory(lib)
if(PACKING_INSTALL)
    add_subdirectory(pkgconfig)
endif()
if(PACKING_TESTS)
    enable_testing()
endif()
if(PACKING_COMMAND OR PACKING_EXAMPLES)
    add_subdirectory(examples)
endif()
if(PACKING_TESTS)
    add_subdirectory(tests)
endif()
