# The installed command finds the library beside it, wherever the prefix is moved.
file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
list(APPEND CMAKE_INSTALL_RPATH $ORIGIN/${lib_from_bin})

if(PACKING_COMMAND)
    add_subdirectory(cli)
endif()
if(PACKING_EXAMPLES)
    packing_add_folders(EXCEPT cli)
endif()
