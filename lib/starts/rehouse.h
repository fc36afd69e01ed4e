/* Moves spheres to where a solid leaves them room. No descent would take them there, as the way
   leads through a wall. */
#ifndef PK_STARTS_REHOUSE_H
#define PK_STARTS_REHOUSE_H

#include "problem/problem.h"

/* A wall's relative overlap below this is left to the method. */
#define PK_SLIGHT_OVERLAP 0.02

/* Those on the wrong side, or in a pocket that is too small. The caller undoes it after an error.
 */
packing_status pk_rehouse_strays(pk_problem *problem);

/* After a stall: if only a part of the room is too full, some of the spheres there. An error leaves
   a state that is as good a start as the one before. */
packing_status pk_rehouse_crowded(pk_problem *problem, bool *moved);

#endif
