/** @file
 *  The spheres, and changes to them between steps. The rules in solver.h apply.
 *
 *  A sphere has an index, 0 to count - 1, which is its place in arrays and changes when another
 *  sphere is removed; and an id, which is never 0, never changes and is never used again.
 *  Edits cost time in proportion to the spheres named, and keep the forces of surviving contacts.
 */
#ifndef PACKING_SPHERES_H
#define PACKING_SPHERES_H

#include <packing/solver.h>
#include <stdint.h>

/** The number of collision groups. */
#define PACKING_GROUP_COUNT 64

/** What each sphere has. A property is one double a sphere unless it says otherwise. */
typedef enum packing_property {
    PACKING_POSITION = 0, /**< The centre: one double an axis. */
    PACKING_RADIUS = 1,   /**< 0 or more. Once set, it no longer follows `diameter`. */
    PACKING_TARGET = 2,   /**< Where the objective `nearest` pulls: one double an axis. */
    PACKING_MOBILITY = 3, /**< Velocity per force; 1 unless set. 0 pins the sphere. */
    PACKING_WEIGHT = 4,   /**< The factor on the uniform field; 1 unless set. */
    PACKING_GROUP = 5,    /**< A whole number below #PACKING_GROUP_COUNT; 0 unless set. */
    PACKING_OVERLAP = 6,  /**< Read only: its worst overlap, or 0. */
    PACKING_CONTACTS = 7, /**< Read only: the spheres and walls that it touches, which is to say
                               that they push it or lie within `contact_gap`. */
    PACKING_PRESSURE = 8, /**< Read only: the sum of force times radius over its contacts, divided
                             by the dimension and its volume; 0 for a point. */
    PACKING_RATTLER = 9,  /**< Read only: 1 if its contacts, those with rattlers aside, are fewer
                             than dimension + 1; else 0. A pinned sphere is no rattler, and
                             another shape is one only with fewer than 2. */
    /** With bit k set, coordinate k never changes by a bit; 0 unless set. */
    PACKING_LOCKED_AXES = 10,

    /* The rest is for the bodies of bodies.h. A shape that is set replaces any other, and 0 takes
       only its own kind of shape away. So arrays for all bodies can mix the kinds. */

    /** What turns the body's axes into the world's: in 3D a quaternion w, x, y, z of any length
     *  above 0 and within 1e100, which reads back with length 1; in 2D an angle in radians. */
    PACKING_ORIENTATION = 11,
    PACKING_LENGTH = 12, /**< Between the centres of a capsule's caps; 0 for other bodies. */
    /** Of an ellipsoid: one double an axis, each above 0; all 0 for other bodies. Its radius reads
     *  as the least of them, and setting that scales them all. */
    PACKING_SEMI_AXES = 13,
    PACKING_CLUMP = 14, /**< A number from packing_add_clump(); 0 for other bodies. */
    /** The angular velocity that it wishes for in time steps, about the world's axes: three doubles
     *  in 3D, and one in 2D. It lasts until it is set again. */
    PACKING_SPIN = 15,
    /** Angular velocity per torque. 0 keeps it from turning, also in runs. Unless set, it is 4
     * times the mobility over the squared distance from the centre to the body's farthest point. */
    PACKING_ROTATIONAL_MOBILITY = 16,
    PACKING_KIND = 17,  /**< Read only: a #packing_body_kind. */
    PACKING_VOLUME = 18 /**< Read only: its volume, in any dimension. */
} packing_property;

/** Replaces all spheres and what hangs on them: properties, links, forces and counters. Parameters,
 *  modules, the box and walls stay. With `radii` NULL every sphere follows the `diameter`
 *  parameter, also when that changes later. A value that is not finite or a negative radius gives
 *  #PACKING_ERROR_ARGUMENT. */
PACKING_API packing_status packing_set_spheres(packing_solver *solver, size_t count,
                                               const double *positions, const double *radii);

/** Appends spheres, each with its position as its target. `radii` is as in packing_set_spheres().
 *  `ids` receives their ids, and may be NULL. */
PACKING_API packing_status packing_add_spheres(packing_solver *solver, size_t count,
                                               const double *positions, const double *radii,
                                               uint64_t *ids);

/** Removes spheres and their links, in the order given; each time the last sphere takes the freed
 *  index. A stale or repeated id gives #PACKING_ERROR_ARGUMENT, and none is removed. */
PACKING_API packing_status packing_remove_spheres(packing_solver *solver, size_t count,
                                                  const uint64_t *ids);

/** The number of spheres. */
PACKING_API size_t packing_get_sphere_count(const packing_solver *solver);

/** The id of the sphere at an index; #PACKING_ERROR_ARGUMENT past the last. */
PACKING_API packing_status packing_get_id(const packing_solver *solver, size_t index, uint64_t *id);

/** The index of the sphere with an id; #PACKING_ERROR_ARGUMENT if there is none. */
PACKING_API packing_status packing_get_index(const packing_solver *solver, uint64_t id,
                                             size_t *index);

/** Sets a property of the `count` spheres in `ids`. With `ids` NULL it sets all spheres by index,
 *  and `count` must be their number. A stale id or a bad value gives #PACKING_ERROR_ARGUMENT, and
 *  nothing is set. */
PACKING_API packing_status packing_set_property(packing_solver *solver, packing_property property,
                                                size_t count, const uint64_t *ids,
                                                const double *values);

/** Reads a property; `count` and `ids` are as in packing_set_property(). A read-only property takes
 *  a pass over all contacts, however few spheres are asked for. */
PACKING_API packing_status packing_get_property(const packing_solver *solver,
                                                packing_property property, size_t count,
                                                const uint64_t *ids, double *values);

/** Sets #PACKING_TARGET of all spheres. Until then the targets are the positions first given. */
PACKING_API packing_status packing_set_targets(packing_solver *solver, size_t count,
                                               const double *targets);

/** Reads #PACKING_POSITION of all spheres. On a periodic axis they are not wrapped into the box. */
PACKING_API packing_status packing_get_positions(const packing_solver *solver, size_t count,
                                                 double *positions);

/** Says whether spheres of two groups, or of one group given twice, collide; all do unless set.
 *  Walls stop every group. */
PACKING_API packing_status packing_set_collision(packing_solver *solver, int first_group,
                                                 int second_group, int collide);

#endif
