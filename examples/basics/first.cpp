// A first program in C++: parts 500 unequal spheres in a periodic cube, and draws first_cpp.svg.
#include "picture.h"

#include <packing/packing.hpp>

#include <iostream>
#include <memory>
#include <stdexcept>

int main()
try {
    packing::Solver solver(3);
    solver.set_box({0, 0, 0}, {8, 8, 8}, {true, true, true});
    solver.scatter(packing::Sizes::uniform(0.35, 0.65), 500);
    solver.set_parameter("objective", "none");
    if (solver.run() != PACKING_OK) {
        throw std::runtime_error(solver.message());
    }
    std::cout << "fraction = " << solver.summary().fraction
              << ", overlap = " << solver.max_overlap() << '\n';

    const std::unique_ptr<picture, decltype(&picture_destroy)> drawing(
        picture_create(3, "Unequal spheres in a periodic cube"), picture_destroy);
    picture_capture(drawing.get(), solver.native(), nullptr);
    if (!picture_save(drawing.get(), "first_cpp.svg")) {
        throw std::runtime_error("cannot write first_cpp.svg");
    }
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
