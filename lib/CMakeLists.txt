include(${PROJECT_SOURCE_DIR}/pkgconfig/packing-blas.cmake)
find_path(PACKING_CBLAS_INCLUDE_DIR cblas.h PATH_SUFFIXES openblas
          DOC "The folder of OpenBLAS's cblas.h")
if(NOT TARGET packing::blas OR NOT PACKING_CBLAS_INCLUDE_DIR)
    message(FATAL_ERROR "OpenBLAS was not found. On Debian: apt-get install libopenblas-dev")
endif()
set(dependencies packing::blas m)

if(PACKING_HAS_OPENMP)
    list(APPEND dependencies OpenMP::OpenMP_C)
else()
    add_compile_options($<$<C_COMPILER_ID:GNU,Clang>:-Wno-unknown-pragmas>)
endif()

# Compiled once, for the library and for the tests of its internals.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
list(FILTER sources EXCLUDE REGEX "^(picture|bindings)/")
add_library(packing_objects OBJECT ${sources})
set_target_properties(packing_objects PROPERTIES POSITION_INDEPENDENT_CODE ON
                      C_VISIBILITY_PRESET hidden)
target_include_directories(packing_objects PUBLIC ${PROJECT_SOURCE_DIR}/include
                           ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(packing_objects SYSTEM PUBLIC ${PACKING_CBLAS_INCLUDE_DIR})
target_compile_definitions(packing_objects PUBLIC
                           $<$<BOOL:${PACKING_PORTABLE_ONLY}>:PK_PORTABLE_ONLY>)
target_link_libraries(packing_objects PUBLIC ${dependencies})
# Unless told that exceptions are observed, clang computes both arms of a guarded division.
target_compile_options(packing_objects PRIVATE
                       $<$<C_COMPILER_ID:Clang>:-ffp-exception-behavior=maytrap>)

if(PACKING_SHARED)
    add_library(packing SHARED $<TARGET_OBJECTS:packing_objects>)
else()
    add_library(packing STATIC $<TARGET_OBJECTS:packing_objects>)
endif()
add_library(packing::packing ALIAS packing)
set_target_properties(packing PROPERTIES VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(packing INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(packing PRIVATE ${dependencies})

if(PACKING_SHARED AND CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
    set(version_script ${CMAKE_CURRENT_SOURCE_DIR}/packing.map)
    target_link_options(packing PRIVATE LINKER:--version-script=${version_script})
    set_property(TARGET packing APPEND PROPERTY LINK_DEPENDS ${version_script})
endif()

# These are no part of the library, and use its public headers alone.
add_subdirectory(picture EXCLUDE_FROM_ALL)
if(PACKING_PYTHON_PACKAGE)
    add_subdirectory(bindings/python)
endif()
