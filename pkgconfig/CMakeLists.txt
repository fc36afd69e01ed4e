# Install rules. Every installed file finds the others by a relative path, so a prefix may be moved.
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/packing)

install(TARGETS packing EXPORT packing-targets)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/packing TYPE INCLUDE)
install(EXPORT packing-targets NAMESPACE packing:: DESTINATION ${package_dir})
