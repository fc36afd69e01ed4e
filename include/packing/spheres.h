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
                             than dimension + 1; else 0. A pinned sphere is no rattler. */
    /** With bit k set, coordinate k never changes by a bit; 0 unless set. */
    PACKING_LOCKED_AXES = 10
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
