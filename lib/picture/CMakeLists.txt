# Appends files of viewer/ to a header, as one array of bytes.
function(embed_files header name)
    set(bytes "")
    foreach(file IN LISTS ARGN)
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS viewer/${file})
        file(READ viewer/${file} hex HEX)
        string(REGEX REPLACE "(..)" "0x\\1," hex "${hex}")
        string(APPEND bytes "${hex}\n")
    endforeach()
    set(${header} "${${header}}static const unsigned char ${name}[] = {\n${bytes}};\n" PARENT_SCOPE)
endfunction()

set(viewer_files "")
embed_files(viewer_files viewer_markup page.html)
embed_files(viewer_files viewer_scripts raster.js bodies.js scene.js panel.js controls.js)
file(CONFIGURE OUTPUT viewer_files.h CONTENT "${viewer_files}")

add_library(packing_picture STATIC capture.c cell.c frame.c html.c mesh.c outline.c palette.c
            picture.c plot.c save.c shape.c svg.c svg_bodies.c text.c)
target_include_directories(packing_picture PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}
                           PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
set_target_properties(packing_picture PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_link_libraries(packing_picture PUBLIC packing::packing m)
