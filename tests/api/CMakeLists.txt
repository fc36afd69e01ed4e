foreach(name advance arguments callbacks changes checkpoints contract drives links same_bits
             statics)
    packing_add_test(${name} test_${name}.c)
endforeach()
packing_add_test(search_and_solver test_search.c ../search/cases.c)
