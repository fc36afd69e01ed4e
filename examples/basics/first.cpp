// A first program in C++: parts 500 unequal spheres in a periodic cube, and draws first_cpp.svg.
#include "picture.h"

#include <packing/packing.h>

#include <iostream>
#include <memory>
#include <random>
#include <stdexcept>
#include <vector>

int main()
try {
    constexpr std::size_t count = 500;
    constexpr double side = 8;
    std::mt19937 random(1);
    std::vector<double> positions(3 * count), radii(count);
    for (double &coordinate : positions) {
        coordinate = std::uniform_real_distribution<>(0, side)(random);
    }
    for (double &radius : radii) {
        radius = std::uniform_real_distribution<>(0.35, 0.65)(random);
    }

    packing_solver *solver = nullptr;
    if (packing_create(&solver, 3) != PACKING_OK) {
        throw std::bad_alloc();
    }
    const std::unique_ptr<packing_solver, decltype(&packing_destroy)> owner(solver,
                                                                            packing_destroy);
    const auto require = [solver](packing_status status) {
        if (status != PACKING_OK) {
            throw std::runtime_error(packing_get_error_message(solver));
        }
    };

    const double lower[] = {0, 0, 0}, upper[] = {side, side, side};
    const int periodic[] = {1, 1, 1};
    require(packing_set_box(solver, lower, upper, periodic));
    require(packing_set_spheres(solver, count, positions.data(), radii.data()));
    require(packing_set_parameter_text(solver, "objective", "none"));
    require(packing_run(solver));

    packing_summary summary{};
    summary.size = sizeof summary;
    require(packing_get_summary(solver, &summary));
    std::cout << "fraction = " << summary.fraction
              << ", overlap = " << packing_get_max_overlap(solver) << '\n';

    const std::unique_ptr<picture, decltype(&picture_destroy)> drawing(
        picture_create(3, "Unequal spheres in a periodic cube"), picture_destroy);
    picture_capture(drawing.get(), solver, nullptr);
    if (!picture_save(drawing.get(), "first_cpp.svg")) {
        throw std::runtime_error("cannot write first_cpp.svg");
    }
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
