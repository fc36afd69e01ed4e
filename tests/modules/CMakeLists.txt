packing_add_test(constraints INTERNAL test_constraints.c)
