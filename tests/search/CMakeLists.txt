packing_add_test(generate test_generate.c)
