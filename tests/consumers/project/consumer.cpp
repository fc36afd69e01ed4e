// A user's program in C++: seven discs must end as a hexagon. The header comes first, to show that
// it needs no other.
#include <packing/packing.hpp>

#include <cstdio>
#if __cplusplus >= 202002L
#include <span>
#endif

int main()
try {
    packing::Solver solver(2);
    solver.set_spheres({{0, 0}, {.6, .1}, {.2, .7}, {-.4, .5}, {-.7, 0}, {-.3, -.6}, {.4, -.5}});
    std::array<double, 2> points[7] = {};
#if __cplusplus >= 202002L
    solver.read_positions(std::span(points));
    solver.set_spheres(std::span<const double>(solver.positions()));
#else
    solver.read_positions(points);
#endif
    solver.set_parameter("tolerance", 1e-8);
    const packing_status status = solver.run();
    const double value = solver.objective_value();
    std::printf("%s, W = %.6f\n", packing_status_name(status), value);
    return status == PACKING_OK && points[6][1] < 0 && value > 3 - 1e-6 && value < 3 + 1e-6 ? 0 : 1;
} catch (const std::exception &error) {
    std::puts(error.what());
    return 1;
}
