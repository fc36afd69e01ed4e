foreach(name exact runs steps forms input guest)
    packing_add_test(body_${name} test_${name}.c)
endforeach()
packing_add_test(body_property test_property.c draw.c)

packing_add_test(body_allocation INTERNAL test_allocation.c ../faults/attempt.c ../faults/heap.c)
target_include_directories(test_body_allocation PRIVATE ../faults)
target_link_options(test_body_allocation PRIVATE LINKER:--wrap=malloc,--wrap=free)
