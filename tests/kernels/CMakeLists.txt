packing_add_test(kernels INTERNAL test_kernels.c)
packing_add_test(dense INTERNAL test_dense.c)
packing_add_test(single INTERNAL test_single.c)
packing_add_test(parts INTERNAL test_parts.c)
packing_add_test(team INTERNAL test_team.c)
set_property(TEST team APPEND PROPERTY ENVIRONMENT OMP_NUM_THREADS=1)
# LLVM's OpenMP leaks when a team grows, and the code under test allocates nothing.
set_property(TEST team APPEND PROPERTY ENVIRONMENT LSAN_OPTIONS=detect_leaks=0)
