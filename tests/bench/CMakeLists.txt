# The programs that tests/bench/run drives. They read Linux's and glibc's accounts of memory.
include(CheckSymbolExists)
check_symbol_exists(mallinfo2 malloc.h PACKING_HAS_MALLINFO2)
if(NOT PACKING_HAS_MALLINFO2)
    return()
endif()

add_library(bench_measure STATIC measure.c)
target_link_libraries(bench_measure PUBLIC packing_test_support)

add_executable(bench EXCLUDE_FROM_ALL bench.c colony.c crowd.c solve.c starts.c steps.c uzawa.c)
target_link_libraries(bench PRIVATE bench_measure packing::packing)

find_path(IPOPT_INCLUDE_DIR IpStdCInterface.h PATH_SUFFIXES coin coin-or)
find_library(IPOPT_LIBRARY ipopt)
if(IPOPT_INCLUDE_DIR AND IPOPT_LIBRARY)
    add_executable(bench_ipopt EXCLUDE_FROM_ALL ipopt.c)
    target_include_directories(bench_ipopt SYSTEM PRIVATE ${IPOPT_INCLUDE_DIR})
    target_link_libraries(bench_ipopt PRIVATE bench_measure packing::packing ${IPOPT_LIBRARY})
endif()

packing_add_folders()
