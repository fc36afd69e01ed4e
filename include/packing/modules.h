/** @file
 *  Objectives and constraints of the host's own. The rules in solver.h apply.
 *
 *  A table starts with its own size and grows only at its end, so a program built against an older
 *  header keeps working. The table is copied; `user` must live as long as the module is in use.
 *  A slot returns 0, or else to fail. A failure or a result that is not finite gives
 *  #PACKING_ERROR_CALLBACK and loses nothing. */
#ifndef PACKING_MODULES_H
#define PACKING_MODULES_H

#include <packing/solver.h>

/** What a run minimises. It sees all spheres at once, by index. */
typedef struct packing_objective {
    size_t size; /**< `sizeof(packing_objective)`. */
    void *user;  /**< Passed to each slot. */
    /** Required. Writes grad W, one vector a sphere. A host that has forces and no energy writes
     *  minus its forces: no method needs more. */
    int (*gradient)(void *user, int dimension, size_t count, const double *positions,
                    double *gradient);
    /** Optional. Writes W, for packing_get_objective_value() and the global search. */
    int (*value)(void *user, int dimension, size_t count, const double *positions, double *value);
} packing_objective;

/** The function phi that keeps a pair apart: positive exactly when the pair overlaps, and falling
 *  as the distance grows. */
typedef struct packing_constraint {
    size_t size; /**< `sizeof(packing_constraint)`. */
    void *user;  /**< Passed to each slot. */
    /** Required. For `count` pairs, given the distance of their centres and the sum of their radii,
     *  writes phi and its derivative by the distance. */
    int (*evaluate)(void *user, size_t count, const double *distances,
                    const double *contact_distances, double *values, double *slopes);
} packing_constraint;

/** Makes the table the objective, so that the parameter `objective` reads `custom`, and clears the
 *  forces. The first call after packing_load() of such a problem only attaches, and clears
 *  nothing. */
PACKING_API packing_status packing_set_objective(packing_solver *solver,
                                                 const packing_objective *objective);

/** Says that the objective's callback now computes something else; the forces are kept as a
 *  starting guess. Needed only in mid-solve, between two steps or from the progress callback. */
PACKING_API packing_status packing_objective_changed(packing_solver *solver);

/** Makes the objective a uniform field such as gravity, given as one double an axis: each sphere
 *  feels `field` times its #PACKING_WEIGHT, and `objective` reads `field`. Changing one field for
 *  another keeps the forces. */
PACKING_API packing_status packing_set_field(packing_solver *solver, const double *field);

/** As packing_set_field(), and gives each present sphere a weight in proportion to its volume, with
 *  a mean of 1. A run then lets them settle. NULL is a field of 1 down the last axis. */
PACKING_API packing_status packing_set_gravity(packing_solver *solver, const double *gravity);

/** Makes the table the constraint, so that the parameter `constraint` reads `custom`. Forces are
 *  kept. The table is called on batches of pairs, from the calling thread alone. */
PACKING_API packing_status packing_set_constraint(packing_solver *solver,
                                                  const packing_constraint *constraint);

#endif
