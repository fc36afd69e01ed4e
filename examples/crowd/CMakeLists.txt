# The Makefile beside this file builds the same program as an outside project would.
include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
    enable_language(CXX)
    add_executable(example_crowd crowd.cpp)
    target_compile_features(example_crowd PRIVATE cxx_std_17)
    target_link_libraries(example_crowd PRIVATE packing::packing)
endif()
