# The programs that tests/bench/run drives. They read Linux's and glibc's accounts of memory.
include(CheckSymbolExists)
check_symbol_exists(mallinfo2 malloc.h PACKING_HAS_MALLINFO2)
if(NOT PACKING_HAS_MALLINFO2)
    return()
endif()

add_library(bench_measure STATIC measure.c)
target_link_libraries(bench_measure PUBLIC packing_test_support)

add_executable(bench bacteria.c bench.c bodies.c colony.c crowd.c linked.c piston.c rooms.c solve.c
               starts.c steps.c uzawa.c)
target_link_libraries(bench PRIVATE bench_measure packing::packing)

add_executable(bench_kernels kernels.c)
target_link_libraries(bench_kernels PRIVATE bench_measure packing_internals)

if(TARGET packing_python)
    add_library(bench_from_c MODULE from_c.c)
    target_link_libraries(bench_from_c PRIVATE packing_python)
endif()

# The measuring programs stay in working order: each exits 1 unless the checker accepts its results.
foreach(words "solve;walls;300" "patch;500" "uzawa;60" "colony;60" "tumour;60" "chains;40"
              "piston;30" "mesh;3000" "aspect;150" "fluid;0.4;600" "fill;capsule:5@0.3;200"
              "densest;dimer:1.4;20" "bacteria;0.02;60")
    list(GET words 0 name)
    add_test(NAME bench_${name} COMMAND bench ${words} 1)
    set_tests_properties(bench_${name} PROPERTIES TIMEOUT 600 LABELS bench)
endforeach()

packing_add_folders()
