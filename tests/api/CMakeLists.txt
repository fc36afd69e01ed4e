foreach(name advance arguments callbacks cells changes checkpoints contract drives holds links
             same_bits solids statics)
    packing_add_test(${name} test_${name}.c)
endforeach()
packing_add_test(search_and_solver test_search.c ../search/cases.c)
packing_add_test(search_containers test_search_containers.c ../search/cases.c)
