/* Contacts as springs: the evaluation behind `auto`, the finishing pass and the searches. */
#ifndef PK_METHODS_PENALTY_H
#define PK_METHODS_PENALTY_H

#include "methods/problem.h"

typedef enum pk_penalty_kind {
    PK_OVERLAP_ENERGY, /* the springs alone; the contacts' forces and the objective are untouched */
    PK_LAGRANGIAN /* springs on top of the multipliers, which sets the forces; and the objective */
} pk_penalty_kind;

/* Writes the gradient to `spheres.imbalance`, over the lists as they are. The overlap energy is
   force_squares / (2 stiffness); its reading has no `imbalance`, `gap` or `load`, and the entries
   of pinned spheres are not zeroed. An error changes no force. */
packing_status pk_penalty_evaluate(pk_problem *problem, const double *positions,
                                   pk_penalty_kind kind, pk_spring spring, pk_reading *reading);

/* Makes each contact's force its multiplier. */
void pk_penalty_adopt_forces(pk_world *world);

#endif
