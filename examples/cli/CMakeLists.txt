file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(packing_command ${sources})
target_link_libraries(packing_command PRIVATE packing_picture packing::packing m)
set_target_properties(packing_command PROPERTIES OUTPUT_NAME packing
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_package(ZLIB)
if(ZLIB_FOUND)
    target_link_libraries(packing_command PRIVATE ZLIB::ZLIB)
    target_compile_definitions(packing_command PRIVATE HAVE_ZLIB)
else()
    message(STATUS "Without zlib, the command cannot read .gz files")
endif()

# The command writes its own man page, so it must be able to run here.
set(manual ${CMAKE_CURRENT_BINARY_DIR}/packing.1)
if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
    add_custom_command(OUTPUT ${manual} COMMAND packing_command --manual > ${manual}
                       DEPENDS packing_command)
    add_custom_target(packing_man_page ALL DEPENDS ${manual})
endif()

if(PACKING_INSTALL)
    install(TARGETS packing_command)
    install(FILES ${manual} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 OPTIONAL)
endif()
