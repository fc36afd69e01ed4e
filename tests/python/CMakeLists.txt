if(NOT TARGET packing_python OR NOT PACKING_NUMPY_PYTHON)
    message(STATUS "No Python with NumPy and pytest was found, so the package is not tested")
    return()
endif()

set(environment PYTHONPATH=${PROJECT_BINARY_DIR}/python CC=${CMAKE_C_COMPILER})
if(TARGET packing_command)
    list(APPEND environment PACKING_COMMAND=$<TARGET_FILE:packing_command>)
endif()
add_test(NAME python COMMAND ${PACKING_NUMPY_PYTHON} -B -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(python PROPERTIES TIMEOUT 600 LABELS "python;unsanitized"
                     ENVIRONMENT "${environment}")
