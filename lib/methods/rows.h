/* The linearised constraints of a time step. Each is a row
       gap + dt * normal . (v_first - v_second) >= 0,
   taken at `spheres.anchor`. The gap is geometric whatever the constraint module: that row is the
   one which is both safe and tight. The velocities are in `spheres.motion`, the wishes in
   `spheres.kept`.
 */
#ifndef PK_METHODS_ROWS_H
#define PK_METHODS_ROWS_H

#include "methods/problem.h"

/* Linearises every listed contact, and gives the worst overlap at the anchor. */
packing_status pk_rows_linearise(pk_problem *problem, double *overlap);

/* Sets each row's step size, forgets the last iterate, and sets the velocities from the forces. */
packing_status pk_rows_prime(pk_problem *problem, double dt);

/* Measures the present forces and velocities, and prepares the next forces. */
pk_totals pk_rows_ascend(pk_problem *problem, const pk_ascent *ascent);

/* Goes on to those next forces and their velocities. */
void pk_rows_proceed(pk_problem *problem);

/* The largest share of the step, up to 1, that takes no row deeper than half its length, or than
   it began. */
double pk_rows_safe_share(const pk_problem *problem, double dt);

#endif
