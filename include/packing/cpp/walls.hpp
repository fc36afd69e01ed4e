/** @file
 *  Boxes, cells and walls as values. */
#ifndef PACKING_CPP_WALLS_HPP
#define PACKING_CPP_WALLS_HPP

#include <packing/cpp/span.hpp>
#include <packing/walls.h>

#include <functional>
#include <vector>

namespace packing
{
/** A box, as packing_set_box() takes it. */
struct Box {
    std::vector<double> lower; /**< One bound an axis. */
    std::vector<double> upper; /**< One bound an axis. */
    std::vector<int> periodic; /**< One flag an axis. */
};

/** A cell, as packing_set_cell() takes it. */
struct Cell {
    std::vector<double> origin; /**< A corner. */
    std::vector<double> edges;  /**< One vector an axis. */
    std::vector<int> periodic;  /**< One flag an edge. */
};

/** The id of a face of the box. */
constexpr Id box_wall(int axis, bool upper)
{
    return 2 * static_cast<Id>(axis) + (upper ? 1 : 0);
}

/** Where the spheres are. */
enum class Side {
    outside, /**< The wall is an obstacle. */
    inside   /**< The wall is a container. */
};

/** Returns the signed distance of a point, positive on the spheres' side, and writes its gradient,
 *  a vector of length 1. */
using Distance = std::function<double(Input point, Output gradient)>;

/** A container or an obstacle. #packing_shape says which fields count. */
struct Wall {
    packing_shape shape = PACKING_HALF_SPACE; /**< Which fields count. */
    Side side = Side::outside;                /**< Where the spheres are. */
    std::vector<double> point;                /**< The centre, or a point of the plane or axis. */
    std::vector<double> direction;            /**< Of any length above 0. */
    double radius = 0;                        /**< Above 0. */
    std::vector<double> vertices;             /**< Facet after facet. */
    std::size_t vertex_axes = 0;              /**< The dimension of `vertices`; 0 if not known. */
    Distance distance;                        /**< The host's own shape. */

    /** Keeps the spheres on the side of `point` that `direction` points to. */
    static Wall half_space(Input point, Input direction)
    {
        Wall wall;
        wall.point.assign(point.begin(), point.end());
        wall.direction.assign(direction.begin(), direction.end());
        return wall;
    }

    /** A ball. */
    static Wall ball(Input centre, double radius, Side side)
    {
        Wall wall = cylinder(centre, {}, radius, side);
        wall.shape = PACKING_BALL;
        return wall;
    }

    /** An endless cylinder along `direction` through `point`. */
    static Wall cylinder(Input point, Input direction, double radius, Side side)
    {
        Wall wall = half_space(point, direction);
        wall.shape = PACKING_CYLINDER;
        wall.radius = radius;
        wall.side = side;
        return wall;
    }

    /** Two-sided segments in 2D, or triangles in 3D. */
    static Wall facets(Input vertices)
    {
        Wall wall;
        wall.shape = PACKING_FACETS;
        wall.vertices.assign(vertices.begin(), vertices.end());
        wall.vertex_axes = vertices.axes();
        return wall;
    }

    /** A closed polygon or mesh, given as its facets. */
    static Wall solid(Input vertices, Side side)
    {
        Wall wall = facets(vertices);
        wall.shape = PACKING_SOLID;
        wall.side = side;
        return wall;
    }

    /** A shape of the host's own. */
    static Wall custom(Distance distance)
    {
        Wall wall;
        wall.shape = PACKING_DISTANCE;
        wall.distance = std::move(distance);
        return wall;
    }
};

/** @cond */
namespace detail
{
// All but the callback. The result points into `wall`.
inline packing_wall to_c(const Wall &wall, std::size_t axes)
{
    auto form = sized<packing_wall>();
    form.shape = wall.shape;
    form.inside = wall.side == Side::inside;
    form.radius = wall.radius;
    if (wall.shape == PACKING_FACETS || wall.shape == PACKING_SOLID) {
        check_axes("vertices", wall.vertex_axes, axes);
        form.facet_count = count_of("vertices", Input(wall.vertices), axes * axes);
        form.vertices = wall.vertices.data();
    } else if (wall.shape != PACKING_DISTANCE) {
        copy_vector(wall.shape == PACKING_BALL ? "centre" : "point", wall.point, axes, form.point);
        if (wall.shape != PACKING_BALL) {
            copy_vector("direction", wall.direction, axes, form.direction);
        }
    }
    return form;
}

inline Wall from_c(const packing_wall &form, std::size_t axes)
{
    Wall wall = Wall::cylinder({form.point, axes}, {form.direction, axes}, form.radius,
                               form.inside != 0 ? Side::inside : Side::outside);
    wall.shape = form.shape;
    wall.vertex_axes = axes;
    wall.vertices.resize(form.facet_count * axes * axes);
    for (std::size_t k = 0; k < wall.vertices.size(); ++k) {
        wall.vertices[k] = form.vertices[k] + form.point[k % axes];
    }
    return wall;
}

inline packing_drive drive_of(Input velocity, Input load, double mobility, std::size_t axes)
{
    auto drive = sized<packing_drive>();
    drive.mobility = mobility;
    if (velocity.size() != 0) {
        copy_vector("velocity", velocity, axes, drive.velocity);
    }
    if (load.size() != 0) {
        copy_vector("load", load, axes, drive.load);
    }
    return drive;
}
} // namespace detail
/** @endcond */
} // namespace packing

#endif
