packing_add_test(parameter_page test_parameter_page.c)

if(PACKING_PYTHON AND PACKING_SHARED)
    add_test(NAME snippets COMMAND ${PACKING_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/snippets.py
             ${PROJECT_SOURCE_DIR} $<TARGET_FILE:packing> ${CMAKE_C_COMPILER})
    set_tests_properties(snippets PROPERTIES LABELS "docs;unsanitized")
endif()

if(PACKING_COMMAND)
    packing_add_test(recipes test_recipes.c LIBRARIES cli_test_shell)
    target_include_directories(test_recipes PRIVATE ${PROJECT_SOURCE_DIR}/tests/cli)
    add_dependencies(test_recipes packing_command)
endif()
