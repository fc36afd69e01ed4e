/* Calls the objective module in use. */
#ifndef PK_PROBLEM_OBJECTIVE_H
#define PK_PROBLEM_OBJECTIVE_H

#include "problem/problem.h"

/* PACKING_ERROR_STATE if the objective cannot be used as things are. */
packing_status pk_objective_check(const pk_problem *problem);

/* Whether W itself is known, and not only its gradient. */
bool pk_objective_has_energy(const pk_problem *problem);

/* Sets `gradient`, 0 for pinned bodies, and its norm. After an error both are as they were. */
packing_status pk_objective_update(pk_problem *problem, const double *positions);

/* Asks the host's objective what it was last asked, and tells whether the answer differs. */
packing_status pk_objective_recheck(pk_problem *problem, bool *changed);

/* What the last two keep between steps, and the sums that were taken before the bodies were sorted.
 */
void pk_archive_objective(pk_archive *archive, pk_problem *problem);

/* For the getters: at the present positions, with holes allowed, changing nothing. The gradient is
   by slot; NaN is the value of an objective that has none. */
packing_status pk_objective_gradient(const pk_problem *problem, double *gradient);
packing_status pk_objective_value(const pk_problem *problem, double *value);

/* Sets `curvature`, by a finite difference from `gradient` if the objective is the host's. */
packing_status pk_objective_probe(pk_problem *problem);

/* Force per length: how fast the gradient changes or, if it is flat, its size per diameter. */
double pk_objective_stiffness(const pk_problem *problem);

/* The root mean square of the bodies' gradients. */
static inline double pk_objective_pull(const pk_problem *problem)
{
    return pk_ratio(problem->gradient_norm, sqrt((double)pk_problem_sizes(problem)->count));
}

#endif
