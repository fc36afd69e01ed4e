find_package(Threads REQUIRED)

set(trials impossible.c judge.c stored.c trial.c witness.c)
packing_add_test(property test_property.c draw.c edit.c tally.c ${trials})
packing_add_test(hosts test_hosts.c)
packing_add_test(regressions test_regressions.c ${trials})
packing_add_test(threads test_threads.c LIBRARIES Threads::Threads)

foreach(name allocation memory)
    packing_add_test(${name} INTERNAL test_${name}.c heap.c)
    target_link_options(test_${name} PRIVATE LINKER:--wrap=malloc,--wrap=free)
endforeach()
target_sources(test_allocation PRIVATE attempt.c)

# A sanitizer's shadow memory does not fit under the cap.
packing_add_test(capped test_capped.c)
set_property(TEST capped APPEND PROPERTY LABELS unsanitized)

packing_add_test(guest INTERNAL test_guest.c)
find_program(LOCALEDEF localedef)
if(LOCALEDEF AND NOT EXISTS ${CMAKE_CURRENT_BINARY_DIR}/de_DE/LC_NUMERIC)
    execute_process(COMMAND ${LOCALEDEF} -i de_DE -f ISO-8859-1 ${CMAKE_CURRENT_BINARY_DIR}/de_DE
                    ERROR_QUIET)
endif()
set_property(TEST guest APPEND PROPERTY ENVIRONMENT LOCPATH=${CMAKE_CURRENT_BINARY_DIR})
