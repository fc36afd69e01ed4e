/* What can be known of a problem before any iteration. */
#ifndef PK_PROBLEM_FEASIBILITY_H
#define PK_PROBLEM_FEASIBILITY_H

#include "problem/problem.h"

/* PACKING_ERROR_STATE if the constraint or a wall cannot be used as things are. */
packing_status pk_problem_check_walls(const pk_problem *problem);
packing_status pk_problem_check_modules(const pk_problem *problem);

/* Takes in the edits since the last solve, and checks the settings as a whole. Gives an error, or
   PACKING_INFEASIBLE where sizes alone rule out a solution. `shrunk` is set if most spheres are
   gone, so that their memory is to be given back. */
packing_status pk_problem_open(pk_problem *problem, bool *shrunk);

/* PACKING_INFEASIBLE if the lists have found an overlap that nothing movable is part of. */
packing_status pk_problem_check_conflict(const pk_problem *problem);

/* Leaves a message of the reason, the worst overlap and its bodies. */
void pk_problem_explain(const pk_problem *problem, const char *reason);

/* After a time step has moved walls or pinned bodies, which no row holds apart: PACKING_INFEASIBLE
   if they overlap by more than the tolerance and than the rows' `overlap`, which it raises. */
packing_status pk_problem_check_driven(const pk_problem *problem, double *overlap);

/* Leaves `reason` as the message of a time step, with the link or the contact with a wall that is
   under the greatest force. */
void pk_problem_explain_strain(const pk_problem *problem, const char *reason);

/* Leaves a message that names a bond whose length could not be met. */
void pk_problem_explain_link(const pk_problem *problem, const pk_bond *bond);

#endif
