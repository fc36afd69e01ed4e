packing_add_test(fixture test_fixture.c)
