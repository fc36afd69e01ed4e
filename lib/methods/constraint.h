/* Calls the constraint module in use. */
#ifndef PK_METHODS_CONSTRAINT_H
#define PK_METHODS_CONSTRAINT_H

#include "methods/problem.h"

/* phi and |d phi / d distance| for the pairs of a span. */
typedef struct pk_phi {
    pk_column value, slope;
} pk_phi;

/* PACKING_ERROR_STATE if a custom module is not attached. */
packing_status pk_constraint_check(const pk_problem *problem);

/* Comes before a sweep at these positions that uses pk_constraint_values. The host's module is
   called here, on this thread and before any force changes; its results wait in the first two
   notes. */
packing_status pk_constraint_prepare(pk_problem *problem, const double *positions);

void pk_constraint_values(const pk_problem *problem, const pk_span *span, const double *distances,
                          pk_phi *phi);

/* The slope where two spheres of the mean size touch, or 1 if that is 0. */
packing_status pk_constraint_unit_slope(const pk_problem *problem, double *slope);

/* How deep a pair is in overlap according to the tangent of phi, and at most `deepest`. */
static inline double pk_constraint_depth(const pk_phi *phi, size_t k, double true_depth,
                                         double deepest)
{
    if (phi->slope[k] * deepest > fabs(phi->value[k])) {
        return phi->value[k] / phi->slope[k];
    }
    return phi->value[k] > 0 ? deepest : true_depth;
}

/* How much farther than its gap a pair can be from one whose linearised constraint is active. */
static inline double pk_constraint_stretch(const pk_problem *problem)
{
    return problem->settings.constraint == PK_NONSMOOTH ? 1 : 2;
}

#endif
