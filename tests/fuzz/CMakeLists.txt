# libFuzzer targets. tests/fuzz/run builds them with coverage and the sanitizers, and runs them.
if(NOT CMAKE_C_COMPILER_ID STREQUAL "Clang")
    return()
endif()

function(packing_add_fuzzer name)
    add_executable(fuzz_${name} EXCLUDE_FROM_ALL ${ARGN})
    target_link_libraries(fuzz_${name} PRIVATE packing_internals)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endfunction()

foreach(format table xyz data dump xyzd)
    packing_add_fuzzer(${format} parser.c exact_memory.c)
    target_compile_definitions(fuzz_${format} PRIVATE FUZZ_FORMAT="${format}")
endforeach()
packing_add_fuzzer(detection parser.c exact_memory.c)
target_compile_definitions(fuzz_detection PRIVATE FUZZ_FORMAT="")
packing_add_fuzzer(number number.c)
