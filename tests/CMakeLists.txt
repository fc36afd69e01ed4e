find_path(CMOCKA_INCLUDE_DIR cmocka.h)
find_library(CMOCKA_LIBRARY cmocka)
if(NOT CMOCKA_INCLUDE_DIR OR NOT CMOCKA_LIBRARY)
    message(STATUS "CMocka was not found, so no tests are built. On Debian: libcmocka-dev")
    return()
endif()

cmake_path(GET PROJECT_SOURCE_DIR PARENT_PATH beside_source)
set(PACKING_DATA_DIR ${beside_source}/shared/data CACHE PATH
    "Real packings and records; tests that need them are skipped when it is absent")

# The library with its pk_ names in reach.
add_library(packing_internals STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:packing_objects>)
target_link_libraries(packing_internals PUBLIC packing_objects)

# packing_add_test(NAME [INTERNAL] SOURCE... [LIBRARIES LIBRARY...])
#
# Builds the CMocka program test_NAME and runs it as NAME, in its folder of the build tree. It links
# the library as a user does or, with INTERNAL, sees the headers of lib/ too. It may use
# tests/support, and the strings PACKING_DATA_DIR and PACKING_SOURCE_DIR.
function(packing_add_test name)
    cmake_parse_arguments(PARSE_ARGV 1 arg INTERNAL "" LIBRARIES)
    add_executable(test_${name} ${arg_UNPARSED_ARGUMENTS})
    target_link_libraries(test_${name} PRIVATE packing_test_support ${arg_LIBRARIES}
                          $<IF:$<BOOL:${arg_INTERNAL}>,packing_internals,packing::packing>
                          ${CMOCKA_LIBRARY} m)
    target_include_directories(test_${name} SYSTEM PRIVATE ${CMOCKA_INCLUDE_DIR})
    add_test(NAME ${name} COMMAND test_${name})
    cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
    # CMocka returns 0 after a skip. Such a program counts as skipped only if nothing in it failed.
    set_tests_properties(${name} PROPERTIES TIMEOUT 600 LABELS ${folder}
                         ENVIRONMENT OMP_WAIT_POLICY=passive # tests share the cores
                         SKIP_REGULAR_EXPRESSION "\n [0-9]+ SKIPPED TEST\\(S\\)\n$")
endfunction()

# The first Python that has NumPy and pytest; the one on PATH need not see the system's packages.
find_program(PACKING_PYTHON python3)
foreach(python ${PACKING_PYTHON} /usr/bin/python3)
    if(NOT PACKING_NUMPY_PYTHON)
        execute_process(COMMAND ${python} -c "import numpy, pytest" RESULT_VARIABLE lacking
                        OUTPUT_QUIET ERROR_QUIET)
        if(lacking EQUAL 0)
            set(PACKING_NUMPY_PYTHON ${python} CACHE FILEPATH "A Python with NumPy and pytest")
        endif()
    endif()
endforeach()

# A test gets the label `unsanitized` if it cannot run in a build with a sanitizer.
packing_add_folders()
