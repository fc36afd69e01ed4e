// A crowd leaves a room through one door, in Maury and Venel's model: everybody wishes to walk
// straight to the door, and takes the nearest velocity that the others allow. Metres and seconds.
// Usage: crowd [PEOPLE]. Writes crowd.svg, which a browser plays.
#include <packing/packing.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iostream>
#include <map>
#include <memory>
#include <random>
#include <stdexcept>
#include <string>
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
using people = std::map<uint64_t, person>; // by id, which outlasts the removal of others

void require(packing_status status, const packing_solver *solver)
{
    if (status != PACKING_OK) {
        throw std::runtime_error(packing_get_error_message(solver));
    }
}

people fill_room(packing_solver *solver, int count, std::mt19937 &random)
{
    std::uniform_real_distribution<> x(-depth, 0), y(-half_width, half_width), size(0.2, 0.27);
    people crowd;
    for (int k = 0; k < count; ++k) {
        const double centre[] = {x(random), y(random)}, radius = size(random);
        uint64_t id = 0;
        require(packing_add_spheres(solver, 1, centre, &radius, &id), solver);
        crowd[id].radius = radius;
    }
    const double lower[] = {-depth, -half_width};
    double upper[] = {0, half_width};
    require(packing_set_box(solver, lower, upper, nullptr), solver);
    require(packing_set_parameter_text(solver, "objective", "none"), solver);
    require(packing_run(solver), solver);

    // Now that nobody overlaps, two segments with the door between them replace the box's face.
    upper[0] = INFINITY;
    require(packing_set_box(solver, lower, upper, nullptr), solver);
    const double ends[] = {0, -half_width, 0, -half_door, 0, half_door, 0, half_width};
    packing_wall front{};
    front.size = sizeof front;
    front.shape = PACKING_FACETS;
    front.facet_count = 2;
    front.vertices = ends;
    require(packing_add_wall(solver, &front, nullptr), solver);
    return crowd;
}

void take_step(packing_solver *solver, people &crowd, std::mt19937 &random)
{
    const std::size_t count = packing_get_sphere_count(solver);
    std::vector<double> positions(2 * count), wishes(2 * count);
    require(packing_get_positions(solver, count, positions.data()), solver);
    std::vector<uint64_t> gone;
    for (std::size_t i = 0; i < count; ++i) {
        const double x = positions[2 * i], y = positions[2 * i + 1];
        // A little wavering breaks the arches that would block the door for good.
        const double heading = (x < 0 ? std::atan2(-y, 0.3 - x) : std::atan2(y, x + 1)) +
                               std::normal_distribution<>(0, 0.2)(random);
        wishes[2 * i] = walking_speed * std::cos(heading);
        wishes[2 * i + 1] = walking_speed * std::sin(heading);
        uint64_t id = 0;
        require(packing_get_id(solver, i, &id), solver);
        crowd[id].path.insert(crowd[id].path.end(), {x, y});
        if (x > outside + crowd[id].radius) {
            gone.push_back(id);
        }
    }
    require(packing_advance(solver, dt, count, wishes.data()), solver);
    require(packing_remove_spheres(solver, gone.size(), gone.data()), solver);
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
    packing_solver *solver = nullptr;
    const packing_status created = packing_create(&solver, 2);
    require(created, solver);
    const std::unique_ptr<packing_solver, void (*)(packing_solver *)> owner(solver,
                                                                            packing_destroy);

    std::mt19937 random(1);
    people crowd = fill_room(solver, count, random);
    // A millimetre is close enough for people.
    require(packing_set_parameter(solver, "overlap_tolerance", 1e-3), solver);
    std::size_t steps = 0;
    for (; packing_get_sphere_count(solver) > 0 && double(steps) * dt < patience; ++steps) {
        take_step(solver, crowd, random);
    }
    std::cout << "people = " << count << ", left behind = " << packing_get_sphere_count(solver)
              << ", seconds = " << double(steps) * dt << '\n';
    write_animation(crowd, steps);
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
