/** @file
 *  The box, containers and obstacles. The rules in solver.h apply. */
#ifndef PACKING_WALLS_H
#define PACKING_WALLS_H

#include <packing/solver.h>
#include <stdint.h>

/** Sets the box, with one entry an axis. `periodic` NULL means walls everywhere, and an infinite
 *  bound is no wall. A periodic side is finite, and may be as short as the largest diameter:
 *  spheres touch through as many images as there are. NaN or `lower >= upper` gives
 *  #PACKING_ERROR_ARGUMENT. */
PACKING_API packing_status packing_set_box(packing_solver *solver, const double *lower,
                                           const double *upper, const int *periodic);

/** Sets a parallelepiped in place of the box. `edges` has `dimension` vectors, one after the other.
 *  A side that is not periodic is a pair of walls or, if its edge is all 0, open. Positions stay as
 *  they are and forces are kept, so a host shears a periodic cell (Lees and Edwards) by tilting it
 *  a little at each step, without end. A cell with no volume gives #PACKING_ERROR_ARGUMENT. */
PACKING_API packing_status packing_set_cell(packing_solver *solver, const double *origin,
                                            const double *edges, const int *periodic);

/** Reads the cell, as packing_set_cell() takes it. Of a box, an axis that lacks a bound has the
 *  edge 0. */
PACKING_API packing_status packing_get_cell(const packing_solver *solver, double *origin,
                                            double *edges);

/** Reads the box into arrays of one entry an axis, any of which may be NULL. Of a tilted cell it
 *  gives the bounds. */
PACKING_API packing_status packing_get_box(const packing_solver *solver, double *lower,
                                           double *upper, int *periodic);

/** The id of a face of the box: `upper` is 0 for the lower bound of an axis, or 1. */
#define PACKING_BOX_WALL(axis, upper) ((uint64_t)(2 * (axis) + (upper)))

/** The shape of a wall, and the fields of packing_wall that it reads. */
typedef enum packing_shape {
    PACKING_HALF_SPACE = 0, /**< Spheres stay on the side of `point` that `direction` points to. */
    PACKING_BALL = 1,       /**< `point`, `radius`, `inside`. */
    PACKING_CYLINDER = 2,   /**< Endless, along `direction` through `point`; `radius`, `inside`. */
    PACKING_FACETS = 3,     /**< Two-sided segments in 2D or triangles in 3D: `facet_count`,
                                 `vertices`. */
    PACKING_DISTANCE = 4,   /**< The host's own: `distance`, `user`. */
    /** A closed polygon or mesh, convex or not, in any winding: `facet_count`, `vertices`,
     *  `inside`. A centre on the wrong side overlaps by its depth and the radius, and a run moves
     *  it to where there is room. An open edge gives #PACKING_ERROR_ARGUMENT. */
    PACKING_SOLID = 5
} packing_shape;

/** A signed distance. For each of `count` points it writes the distance to the surface, positive on
 *  the spheres' side, and the gradient, a vector of length 1. Points are wrapped into the box on
 *  periodic axes. Returns 0, or else to fail. */
typedef int (*packing_distance)(void *user, int dimension, size_t count, const double *points,
                                double *distances, double *gradients);

/** A container or an obstacle. Zero it, set `size`, then set what the shape reads. */
typedef struct packing_wall {
    size_t size;                             /**< `sizeof(packing_wall)`. */
    packing_shape shape;                     /**< Which fields count. */
    int inside;                              /**< 1: a container. 0: an obstacle. */
    double point[PACKING_MAX_DIMENSION];     /**< The centre, or a point of the plane or axis. */
    double direction[PACKING_MAX_DIMENSION]; /**< Of any length above 0. */
    double radius;                           /**< Above 0. */
    size_t facet_count;                      /**< 1 or more. */
    const double *vertices;    /**< Facet after facet: 2 points in 2D, 3 points in 3D. Copied. */
    packing_distance distance; /**< Called during solves and by getters that measure. */
    void *user;                /**< Passed to `distance`; must outlive the wall. */
} packing_wall;

/** Adds a wall. `id` receives a number that is never used again, and may be NULL. Obstacles repeat
 *  along periodic axes; a solve refuses a container that cuts across one. */
PACKING_API packing_status packing_add_wall(packing_solver *solver, const packing_wall *wall,
                                            uint64_t *id);

/** Moves or reshapes a wall, and keeps the forces on it. A stale id gives
 *  #PACKING_ERROR_ARGUMENT. */
PACKING_API packing_status packing_set_wall(packing_solver *solver, uint64_t id,
                                            const packing_wall *wall);

/** Removes a wall. A stale id gives #PACKING_ERROR_ARGUMENT. */
PACKING_API packing_status packing_remove_wall(packing_solver *solver, uint64_t id);

/** Writes the ids of the walls, in rising order and without the faces of the box, and their number
 *  to `count`. With `ids` NULL it only counts. Too small a capacity gives
 *  #PACKING_ERROR_ARGUMENT. */
PACKING_API packing_status packing_list_walls(const packing_solver *solver, size_t capacity,
                                              uint64_t *ids, size_t *count);

/** Reads a wall as drives and searches have left it; set `size` before the call. `direction` has
 *  length 1, and `point` is as packing_get_wall_position() gives it, so it is to be added to
 *  `vertices`. Those are the handle's, and hold until it is changed or stepped. */
PACKING_API packing_status packing_get_wall(const packing_solver *solver, uint64_t id,
                                            packing_wall *wall);

/** The volume that the box and the walls leave, obstacles taken off; infinity if there is a way
 *  out. It is exact for one container whose obstacles are apart within it, and otherwise estimated,
 *  to about a thousandth of its bounding box. */
PACKING_API packing_status packing_get_room(const packing_solver *solver, double *volume);

/** How a wall moves during time steps, without turning. Zero it, set `size`, then what you need.
 *  Runs and searches leave every wall where it is. */
typedef struct packing_drive {
    size_t size;                            /**< `sizeof(packing_drive)`. */
    double velocity[PACKING_MAX_DIMENSION]; /**< Forced, except along a load. */
    /** A force on the wall, which moves along it until the spheres carry it. Its speed in that
     *  direction is `mobility` times the part that they do not carry, on top of `velocity`. */
    double load[PACKING_MAX_DIMENSION];
    double mobility; /**< Speed per force: above 0 if there is a load. */
} packing_drive;

/** Gives a wall or a face of the box a drive, which lasts until it is replaced; NULL stops it. A
 *  face moves along its own axis alone. A stale id gives #PACKING_ERROR_ARGUMENT. */
PACKING_API packing_status packing_set_wall_drive(packing_solver *solver, uint64_t id,
                                                  const packing_drive *drive);

/** Where a wall is: one double an axis. That is its `point`; for facets, solids and the host's own
 *  walls, how far they have moved since they were last set; for a face of the box, its bound on its
 *  own axis and 0 on the others. */
PACKING_API packing_status packing_get_wall_position(const packing_solver *solver, uint64_t id,
                                                     double *point);

/** The total force of the spheres on a wall or a face of the box: one double an axis. */
PACKING_API packing_status packing_get_wall_force(const packing_solver *solver, uint64_t id,
                                                  double *force);

#endif
