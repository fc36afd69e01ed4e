foreach(name advance arguments callbacks changes checkpoints contract same_bits statics)
    packing_add_test(${name} test_${name}.c)
endforeach()
