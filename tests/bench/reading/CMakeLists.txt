add_executable(bench_reading EXCLUDE_FROM_ALL reading.c)
target_link_libraries(bench_reading PRIVATE bench_measure packing::packing)
