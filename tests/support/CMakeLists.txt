# The checker and the scenes, for tests and benchmarks. It needs no CMocka. A program names the
# library after it, in one form or the other.
add_library(packing_test_support STATIC body_contacts.c body_forces.c body_handle.c
            body_overlap.c body_scenes.c body_walls.c checker.c distances.c drives.c handle.c
            lattice.c meshes.c overlap.c pieces.c planes.c problem.c scenes.c snapshot.c solids.c)
set_target_properties(packing_test_support PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(packing_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}
                           ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(packing_test_support INTERFACE PACKING_DATA_DIR="${PACKING_DATA_DIR}"
                           PACKING_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(packing_test_support PUBLIC m)

packing_add_test(checker test_checker.c)
packing_add_test(body_checker test_body_checker.c)
packing_add_test(snapshot test_snapshot.c)
