/* clang-format off */
/* The dual of a time step. Each linearised row asks for
       gap + dt J v >= 0,    where v = desired + mobility J^T force,
   and accelerated projected ascent finds the forces. The gap is geometric whatever the constraint
   module: that row is the one which is both safe and tight. */
/* clang-format on */
#ifndef PK_METHODS_TIMESTEP_DUAL_H
#define PK_METHODS_TIMESTEP_DUAL_H

#include "methods/ascent.h"
#include "problem/problem.h"

typedef struct pk_dual {
    pk_ascent ascent;
    double *desired, *velocity;
    double *inverse_mass; /* by body: the effective one */
    bool shifted;         /* the rows have changed since they were last measured */
    pk_sweep_scope scope; /* of the ascent */
} pk_dual;

/* Sets each row's step size, forgets the last iterate, and sets the velocities from the forces. */
packing_status pk_dual_prime(pk_problem *problem, pk_dual *dual);

/* The same, but goes on to the next forces that the step before prepared, with their momentum:
   stress that was draining along a slow mode still is. */
packing_status pk_dual_resume(pk_problem *problem, pk_dual *dual, double momentum);

/* Sets the step sizes after a new list of the same problem, and keeps the momentum. */
packing_status pk_dual_reweigh(pk_problem *problem, pk_dual *dual);

/* From now until the step sizes are next set, ascends only on the pairs that are loaded or within
   this relative gap under the present velocities. */
void pk_dual_narrow(pk_problem *problem, pk_dual *dual, double gap);

/* A correction of the bonds moves bodies by more than the error tells, toward any pair. */
static inline void pk_dual_note_correction(pk_dual *dual, pk_correction made)
{
    if (made.steps > 0) {
        dual->shifted = true;
        dual->scope = PK_ALL_PAIRS;
    }
}

/* Finds PK_OVERLAP and PK_GAP of all rows under the present velocities, and changes nothing. */
pk_totals pk_dual_measure(pk_problem *problem, const pk_dual *dual);

/* Measures the present forces and velocities, and prepares the next forces. */
pk_totals pk_dual_ascend(pk_problem *problem, pk_dual *dual);

/* Goes on to those next forces and their velocities, and adapts the step and the momentum. */
void pk_dual_proceed(pk_problem *problem, pk_dual *dual, const pk_totals *totals,
                     double most_momentum);

#endif
