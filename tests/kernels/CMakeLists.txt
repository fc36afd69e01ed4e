packing_add_test(kernels INTERNAL test_kernels.c)
packing_add_test(dense INTERNAL test_dense.c)
