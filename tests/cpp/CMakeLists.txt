find_program(PACKING_PYTHON python3)
if(PACKING_PYTHON)
    add_test(NAME cpp_coverage COMMAND ${PACKING_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/coverage.py
             ${PROJECT_SOURCE_DIR}/include/packing)
    set_tests_properties(cpp_coverage PROPERTIES LABELS cpp)
endif()

include(CheckLanguage)
check_language(CXX)
if(NOT CMAKE_CXX_COMPILER)
    return()
endif()
enable_language(CXX)
find_package(Threads REQUIRED)

foreach(name bodies calls callbacks)
    packing_add_test(cpp_${name} test_${name}.cpp LIBRARIES Threads::Threads)
    set_target_properties(test_cpp_${name} PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS OFF)
    # The work is the library's, and optimising the tests would take longer than running them.
    target_compile_options(test_cpp_${name} PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
endforeach()
