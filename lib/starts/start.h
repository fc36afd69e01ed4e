/* Mends starts that a descent would leave slowly or never. `found` is as in pk_method.start, and
   what these move can be undone. */
#ifndef PK_STARTS_START_H
#define PK_STARTS_START_H

#include "problem/problem.h"

/* Brings strays back into their containers, spreads crowds and parts coincident centres. Leaves
   complete lists for the present positions. */
packing_status pk_start_untangle(pk_problem *problem, const pk_residuals *found);

/* After that: if the spheres lie in a line or a plane, which no push would take them out of, moves
   those that overlap aside by as much. */
packing_status pk_start_unfold(pk_problem *problem);

/* As pk_start_untangle, under an objective, which also calls for breaking symmetries. `ordered` is
   set if the spheres were put on a lattice. */
packing_status pk_start_arrange(pk_problem *problem, const pk_residuals *found, bool *ordered);

/* The next three cannot fail, and leave the undoing to their caller. */

/* Nudges one sphere of each listed pair that is at most `closest` times its reach apart in
   `positions`, or has no normal along its free axes. True if there was one. */
bool pk_start_part_close(pk_problem *problem, double *positions, double closest);

static inline bool pk_start_part_coincident(pk_problem *problem, double *positions)
{
    return pk_start_part_close(problem, positions, 0);
}

/* Moves each movable sphere at random by up to `share` of its radius on each axis. */
void pk_start_shake(pk_problem *problem, double share);

/* Throws the ends of each link that was last measured to be off by more than `overlap` aside, far
   enough to leave a loop that the link is threaded through. True if there was one. */
bool pk_start_unthread(pk_problem *problem, double overlap);

/* The share that breaks a symmetry, and no more. */
#define PK_SLIGHT_SHAKE 0.02

#endif
