# Lays the package out in python/packing of the build tree: the library, and links to the sources.
set(package ${PROJECT_BINARY_DIR}/python/packing)

add_library(packing_python SHARED bridge.c)
set_target_properties(packing_python PROPERTIES OUTPUT_NAME packing-python SUFFIX .so
                      LIBRARY_OUTPUT_DIRECTORY $<1:${package}>)
# The package calls these by name, so the linker must not choose among them.
target_sources(packing_python PRIVATE $<TARGET_OBJECTS:packing_objects>
               $<TARGET_OBJECTS:packing_picture>)
add_dependencies(packing_python packing_picture)
target_include_directories(packing_python PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(packing_python PRIVATE ${dependencies})
if(APPLE)
    target_link_options(packing_python PRIVATE LINKER:-undefined,dynamic_lookup)
else()
    # The process may have loaded another libpacking.
    target_link_options(packing_python PRIVATE LINKER:-Bsymbolic)
endif()

file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS packing/*.py)
foreach(module IN LISTS modules)
    cmake_path(GET module FILENAME name)
    file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC COPY_ON_ERROR)
endforeach()
