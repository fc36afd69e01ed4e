if(NOT PACKING_COMMAND)
    return()
endif()

add_library(cli_test_shell STATIC shell.c)
target_link_libraries(cli_test_shell PRIVATE packing_test_support)
target_include_directories(cli_test_shell SYSTEM PRIVATE ${CMOCKA_INCLUDE_DIR})
target_compile_definitions(cli_test_shell PRIVATE COMMAND_DIR="${PROJECT_BINARY_DIR}/bin")

foreach(name picture viewer)
    packing_add_test(cli_${name} ${name}.c LIBRARIES cli_test_shell packing_picture)
endforeach()
foreach(name command usage real_files files rooms shapes)
    packing_add_test(cli_${name} ${name}.c LIBRARIES cli_test_shell)
    add_dependencies(test_cli_${name} packing_command)
endforeach()
# The browser is not our code, so a sanitized run would only repeat the plain one.
set_tests_properties(cli_viewer PROPERTIES LABELS unsanitized)

# Debian's Python, which has the owners' modules.
if(EXISTS /usr/bin/python3)
    foreach(owner lammps ase vtk gmsh)
        add_test(NAME cli_owner_${owner} COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/owners.py
                                                 $<TARGET_FILE:packing_command> ${owner})
        set_tests_properties(cli_owner_${owner} PROPERTIES SKIP_RETURN_CODE 77 LABELS "cli;unsanitized")
    endforeach()
endif()
