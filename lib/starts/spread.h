/* Lays crowded spheres out evenly, keeping their order in space, in time N log N. Pushing them
   apart would mean listing nearly all pairs. */
#ifndef PK_STARTS_SPREAD_H
#define PK_STARTS_SPREAD_H

#include "problem/problem.h"

/* Roughly where equal spheres in disorder jam. */
double pk_jammed_fraction(size_t dimension);

/* Spreads each region that is several times too full, about its own centre. */
packing_status pk_spread_crowds(pk_problem *problem, bool *spread);

/* Lays all the spheres out as one ball about their mean. */
packing_status pk_spread_into_ball(pk_problem *problem);

/* The mean of |X - mean|^2 in a jammed ball of these spheres. */
double pk_spread_ball_moment(const pk_world *world);

#endif
