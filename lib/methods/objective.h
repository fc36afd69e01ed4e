/* Calls the objective module in use. */
#ifndef PK_METHODS_OBJECTIVE_H
#define PK_METHODS_OBJECTIVE_H

#include "methods/problem.h"

/* PACKING_ERROR_STATE if the objective cannot be used as things are. */
packing_status pk_objective_check(const pk_problem *problem);

/* Sets `spheres.gradient`, 0 for pinned spheres, and its norm, at positions given by slot. After an
   error from a callback both are as they were. */
packing_status pk_objective_update(pk_problem *problem, const double *positions);

/* For the getters: at the present positions, with holes allowed, changing nothing. The gradient is
   by slot; NaN is the value of an objective that has none. */
packing_status pk_objective_gradient(const pk_problem *problem, double *gradient);
packing_status pk_objective_value(const pk_problem *problem, double *value);

/* Sets `problem->curvature`, by a finite difference if the objective is the host's. */
packing_status pk_objective_probe(pk_problem *problem);

/* Force per length: how fast the gradient changes, or for a flat objective its size per diameter.
 */
double pk_objective_stiffness(const pk_problem *problem);

#endif
