# The checker and the scenes, for tests and benchmarks. It needs no CMocka, and leaves it to the
# program to link the library in one form or the other.
add_library(packing_test_support INTERFACE)
target_include_directories(packing_test_support INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}
                           ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(packing_test_support INTERFACE PACKING_DATA_DIR="${PACKING_DATA_DIR}"
                           PACKING_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
