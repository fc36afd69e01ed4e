# A user's project. WAY says how it gets libpacking, and FROM where it lies.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES ${LANGUAGE})
enable_testing()

function(describe_settings result)
    get_directory_property(options COMPILE_OPTIONS)
    get_directory_property(definitions COMPILE_DEFINITIONS)
    set(${result} "${options}|${definitions}|${CMAKE_C_FLAGS}|${CMAKE_BUILD_TYPE}|\
${CMAKE_C_STANDARD}|${BUILD_SHARED_LIBS}|${CMAKE_EXPORT_COMPILE_COMMANDS}" PARENT_SCOPE)
endfunction()

describe_settings(before)
if(WAY STREQUAL "find_package")
    find_package(packing 1.0 REQUIRED PATHS ${FROM} NO_DEFAULT_PATH)
elseif(WAY STREQUAL "add_subdirectory")
    add_subdirectory(${FROM} packing)
else()
    include(FetchContent)
    FetchContent_Declare(packing GIT_REPOSITORY ${FROM} GIT_TAG main)
    FetchContent_MakeAvailable(packing)
endif()
describe_settings(after)
if(NOT before STREQUAL after)
    message(FATAL_ERROR "libpacking changed its parent's settings from ${before} to ${after}")
endif()

set_source_files_properties(consumer.c PROPERTIES LANGUAGE ${LANGUAGE})
add_executable(consumer consumer.c)
target_link_libraries(consumer PRIVATE packing::packing)
file(GENERATE OUTPUT inherited-flags CONTENT
     "$<TARGET_PROPERTY:consumer,COMPILE_OPTIONS>$<TARGET_PROPERTY:consumer,COMPILE_DEFINITIONS>")
