packing_add_test(fixture test_fixture.c)
packing_add_test(sized_structs test_sized_structs.c)
