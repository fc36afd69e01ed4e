packing_add_test(grid INTERNAL test_grid.c)
