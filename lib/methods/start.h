/* Mends starts that a descent would leave slowly or never. `reading` is as in pk_method.start. */
#ifndef PK_METHODS_START_H
#define PK_METHODS_START_H

#include "methods/problem.h"

/* Brings strays back into their containers, spreads crowds and parts coincident centres. Leaves
   complete lists for the present positions. */
packing_status pk_start_untangle(pk_problem *problem, const pk_reading *reading);

/* The same under an objective, which also calls for breaking symmetries. `ordered` is set if the
 * spheres were put on a lattice. */
packing_status pk_start_arrange(pk_problem *problem, const pk_reading *reading, bool *ordered);

/* Nudges one sphere of each listed pair that has no normal in `positions`. True if there was one.
 */
bool pk_start_part_coincident(pk_problem *problem, double *positions);

/* Moves each movable sphere at random by up to `share` of its radius on each axis. */
void pk_start_shake(pk_problem *problem, double share);

/* Comes before a start moves any sphere, so that a first step that fails can put them back. */
packing_status pk_start_remember(pk_problem *problem);
/* Comes after each step. True if that `failed`, and the spheres were put back. */
bool pk_start_conclude(pk_problem *problem, bool failed);

#endif
