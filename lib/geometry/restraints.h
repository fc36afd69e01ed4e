/* The contacts with walls, and the links. They are few beside the pairs, so their loops are plain.
 */
#ifndef PK_GEOMETRY_RESTRAINTS_H
#define PK_GEOMETRY_RESTRAINTS_H

#include "geometry/world.h"

typedef packing_status (*pk_restraint_visitor)(void *context, const pk_restraint *restraint);

/* Where to look: at the slots below `count`, each within its slack of its position. */
typedef struct pk_vicinity {
    size_t count;
    const double *positions, *slack;
    double point_length; /* what a point's depth is relative to */
} pk_vicinity;

/* Visits, measured and without force, every link and each sphere that could touch a wall. */
packing_status pk_restraints_near(const pk_world *world, const pk_vicinity *vicinity,
                                  pk_restraint_visitor visit, void *context);

/* Makes the world's list for `reference` and `slack`. Loaded restraints stay, with their forces. */
packing_status pk_restraints_list(pk_world *world);

bool pk_restraints_append(pk_restraints *restraints, const pk_restraint *restraint);

/* A copy to measure elsewhere, good until the next list or copy; NULL without memory. */
pk_restraint *pk_restraints_copy(pk_restraints *restraints);

/* False if an edit has ended the restraint; else brings its length and kind up to date. */
bool pk_restraint_refresh(const pk_world *world, double point_length, pk_restraint *restraint);

/* Sets the depth and the normal of each. */
packing_status pk_restraints_measure(const pk_world *world, const double *positions,
                                     pk_restraint *items, size_t count);

/* Gives them their spheres' new slots, and drops those with PK_NONE. */
void pk_restraints_rename(pk_restraints *restraints, const uint32_t *new_slot);

pk_touch pk_restraint_touch(const pk_restraint *restraint, const pk_spheres *spheres);

/* The rate at which `vectors` take the restraint's bodies along its normal. */
static inline double pk_restraint_project(const pk_restraint *restraint, size_t dimension,
                                          const double *vectors)
{
    const double own =
        pk_dot(dimension, restraint->normal, vectors + restraint->sphere * dimension);
    return restraint->wall != PK_LINK
               ? own
               : own - pk_dot(dimension, restraint->normal, vectors + restraint->part * dimension);
}

/* Takes the restraint's push off the imbalance. */
static inline void pk_restraint_push(const pk_restraint *restraint, size_t dimension, double force,
                                     double *imbalance)
{
    for (size_t axis = 0; force != 0 && axis < dimension; axis++) {
        imbalance[restraint->sphere * dimension + axis] -= force * restraint->normal[axis];
        if (restraint->wall == PK_LINK) {
            imbalance[restraint->part * dimension + axis] += force * restraint->normal[axis];
        }
    }
}

#endif
