// A crowd leaves a room through one door, in Maury and Venel's model: everybody wishes to walk
// straight to the door, and takes the nearest velocity that the others allow. Metres and seconds.
// Usage: crowd [PEOPLE]. Writes crowd.svg, which a browser plays.
#include <packing/packing.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <iostream>
#include <map>
#include <random>
#include <stdexcept>
#include <vector>

namespace
{
// The room spans x from -depth to 0, and the door is round the origin.
constexpr double depth = 14, half_width = 6, half_door = 0.8, outside = 3;
constexpr double dt = 0.1, walking_speed = 1.3, patience = 600;

struct person {
    double radius;
    std::vector<double> path; // x and y at each step until they are out of sight
};
using people = std::map<packing::Id, person>; // by id, which outlasts the removal of others

people fill_room(packing::Solver &solver, int count, std::mt19937 &random)
{
    std::uniform_real_distribution<> x(-depth, 0), y(-half_width, half_width), size(0.2, 0.27);
    people crowd;
    for (int k = 0; k < count; ++k) {
        const double centre[] = {x(random), y(random)}, radius = size(random);
        crowd[solver.add_sphere(centre, radius)].radius = radius;
    }
    solver.set_box({-depth, -half_width}, {0, half_width});
    solver.set_parameter("objective", "none");
    if (solver.run() != PACKING_OK) {
        throw std::runtime_error(solver.message());
    }

    // Now that nobody overlaps, two segments with the door between them replace the box's face.
    solver.set_box({-depth, -half_width}, {HUGE_VAL, half_width});
    solver.add_wall(
        packing::Wall::facets({0, -half_width, 0, -half_door, 0, half_door, 0, half_width}));
    return crowd;
}

void take_step(packing::Solver &solver, people &crowd, std::mt19937 &random)
{
    std::vector<std::array<double, 2>> positions(solver.size()), wishes(solver.size());
    solver.read_positions(positions);
    std::vector<packing::Id> gone;
    for (std::size_t i = 0; i < positions.size(); ++i) {
        const auto [x, y] = positions[i];
        // A little wavering breaks the arches that would block the door for good.
        const double heading = (x < 0 ? std::atan2(-y, 0.3 - x) : std::atan2(y, x + 1)) +
                               std::normal_distribution<>(0, 0.2)(random);
        wishes[i] = {walking_speed * std::cos(heading), walking_speed * std::sin(heading)};
        const packing::Id id = solver.id(i);
        crowd[id].path.insert(crowd[id].path.end(), {x, y});
        if (x > outside + crowd[id].radius) {
            gone.push_back(id);
        }
    }
    if (solver.advance(dt, wishes) != PACKING_OK) {
        throw std::runtime_error(solver.message());
    }
    solver.remove_spheres(gone);
}

// A viewer that does not animate shows the scene after a fifth of the time.
void write_animation(const people &crowd, std::size_t steps)
{
    std::ofstream svg("crowd.svg");
    svg.precision(3);
    svg << "<svg xmlns='http://www.w3.org/2000/svg' width='800' viewBox='" << -depth - 0.5 << ' '
        << -half_width - 0.5 << ' ' << depth + 0.5 + outside << ' ' << 2 * half_width + 1
        << "'>\n<rect x='-99' y='-99' width='198' height='198' fill='white'/>\n<path d='M0 "
        << half_door << 'V' << half_width << 'H' << -depth << 'V' << -half_width << "H0V"
        << -half_door << "' fill='none' stroke='black' stroke-width='0.06'/>\n";
    for (const auto &entry : crowd) {
        const std::vector<double> &path = entry.second.path;
        const auto at = [&path](std::size_t step) {
            return &path[std::min(2 * step, path.size() - 2)];
        };
        svg << "<circle r='" << entry.second.radius << "' cx='" << at(steps / 5)[0] << "' cy='"
            << at(steps / 5)[1] << "' fill='hsl(" << int(200 - 12 * std::hypot(path[0], path[1]))
            << ",60%,50%)'>";
        for (const int axis : {0, 1}) {
            svg << "<animate attributeName='" << (axis == 0 ? "cx" : "cy") << "' dur='"
                << double(steps) * dt << "s' repeatCount='indefinite' values='";
            for (std::size_t step = 0; step < steps; step += 2) {
                svg << at(step)[axis] << ';';
            }
            svg << at(steps)[axis] << "'/>";
        }
        svg << "</circle>\n";
    }
    if (!(svg << "</svg>\n" << std::flush)) {
        throw std::runtime_error("cannot write crowd.svg");
    }
}
} // namespace

int main(int argc, char **argv)
try {
    const int count = argc > 1 ? int(std::strtol(argv[1], nullptr, 10)) : 300;
    if (count < 1) {
        throw std::runtime_error("usage: crowd [PEOPLE], with 1 or more");
    }
    packing::Solver solver(2);
    std::mt19937 random(1);
    people crowd = fill_room(solver, count, random);
    // A millimetre is close enough for people.
    solver.set_parameter("overlap_tolerance", 1e-3);
    std::size_t steps = 0;
    for (; solver.size() > 0 && double(steps) * dt < patience; ++steps) {
        take_step(solver, crowd, random);
    }
    std::cout << "people = " << count << ", left behind = " << solver.size()
              << ", seconds = " << double(steps) * dt << '\n';
    write_animation(crowd, steps);
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
