/* Calls the constraint module in use. */
#ifndef PK_PROBLEM_CONSTRAINT_H
#define PK_PROBLEM_CONSTRAINT_H

#include "problem/problem.h"

/* phi and |d phi / d distance| for a batch of rows. */
typedef struct pk_phi {
    pk_column value, slope;
} pk_phi;

/* PACKING_ERROR_STATE if a custom module is not attached. */
packing_status pk_constraint_check(const pk_problem *problem);

/* Comes before a sweep at these positions that uses pk_constraint_values. The host's module is
   called here, on this thread and before any force changes; its results wait in the first two
   notes. */
packing_status pk_constraint_prepare(pk_problem *problem, const double *positions);

/* Whether the module has a say in these rows. If not, phi is in proportion to minus the gap. */
static inline bool pk_constraint_shapes(const pk_problem *problem, const pk_batch *rows)
{
    return rows->kind == PK_PAIR && !pk_problem_constraint(problem)->linear;
}

/* For rows that it shapes. */
void pk_constraint_values(const pk_problem *problem, const pk_batch *pairs, pk_phi *phi);

/* The slope where two spheres of the mean size touch, or 1 if that is 0. */
packing_status pk_constraint_unit_slope(const pk_problem *problem, double *slope);

#endif
