packing_add_test(generate test_generate.c)
packing_add_test(jamming test_jamming.c cases.c)

find_package(Threads REQUIRED)
packing_add_test(hopping test_hopping.c cases.c LIBRARIES Threads::Threads)
