packing_add_test(generate test_generate.c)
packing_add_test(filling test_filling.c cases.c)
packing_add_test(jamming test_jamming.c cases.c)

find_package(Threads REQUIRED)
packing_add_test(hopping test_hopping.c cases.c LIBRARIES Threads::Threads)

if(PACKING_COMMAND)
    packing_add_test(search_commands test_commands.c LIBRARIES cli_test_shell)
    target_include_directories(test_search_commands PRIVATE ${PROJECT_SOURCE_DIR}/tests/cli)
    add_dependencies(test_search_commands packing_command)
endif()

set(faults ${PROJECT_SOURCE_DIR}/tests/faults)
packing_add_test(search_faults INTERNAL test_faults.c cases.c ${faults}/heap.c)
target_include_directories(test_search_faults PRIVATE ${faults})
target_link_options(test_search_faults PRIVATE LINKER:--wrap=malloc,--wrap=free)
