set(cases ${PROJECT_SOURCE_DIR}/tests/search)
add_executable(bench_search search.c ${cases}/cases.c)
target_include_directories(bench_search PRIVATE ${cases})
target_link_libraries(bench_search PRIVATE bench_measure packing::packing)
