if(NOT PACKING_PYTHON OR NOT PACKING_EXAMPLES)
    return()
endif()

# add_example_test(NAME LABELS ARGUMENT...)
function(add_example_test name labels)
    add_test(NAME example_${name}
             COMMAND ${PACKING_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/check_example.py ${name} ${ARGN})
    set_tests_properties(example_${name} PROPERTIES TIMEOUT 600 LABELS "${labels}")
endfunction()

foreach(name first first_cpp stepping objective colony bacteria crowd)
    if(TARGET example_${name})
        add_example_test(${name} examples $<TARGET_FILE:example_${name}>)
    endif()
endforeach()

if(TARGET packing_python AND PACKING_NUMPY_PYTHON)
    add_example_test(drum "examples;unsanitized" ${PACKING_NUMPY_PYTHON} -B
                     ${PROJECT_SOURCE_DIR}/examples/drum/drum.py)
    set_tests_properties(example_drum PROPERTIES ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
endif()

if(PACKING_SHARED AND PACKING_INSTALL AND TARGET example_crowd)
    add_example_test(crowd_pkg_config "examples;unsanitized" ${CMAKE_COMMAND}
                     ${PROJECT_BINARY_DIR} ${PROJECT_SOURCE_DIR}/examples/crowd)
endif()
