/* What can be known of a problem before any iteration. */
#ifndef PK_METHODS_FEASIBILITY_H
#define PK_METHODS_FEASIBILITY_H

#include "methods/problem.h"

/* PACKING_ERROR_STATE if the constraint or a wall cannot be used as things are. */
packing_status pk_problem_check_modules(const pk_problem *problem);

/* Takes in the edits since the last solve, and checks the settings as a whole. Gives an error, or
   PACKING_INFEASIBLE where sizes alone rule out a solution. */
packing_status pk_problem_open(pk_problem *problem);

/* PACKING_INFEASIBLE if the lists have found an overlap that nothing movable is part of. */
packing_status pk_problem_check_conflict(const pk_problem *problem);

#endif
