/* What a time step does when it cannot be certified: as much of its move as is safe. */
#ifndef PK_METHODS_TIMESTEP_UNFINISHED_H
#define PK_METHODS_TIMESTEP_UNFINISHED_H

#include "methods/timestep/state.h"

/* Moves the bodies so that the worst overlap ends within the tolerance, or no worse than it began.
   From a start without overlap, and unless something drives them, they have
   sum |v|^2 / mobility <= sum |wish|^2 / mobility, as in the exact step. `in_haste` saves a new
   list where it can, at the cost of a shorter move if the iterate has strayed from the old one. */
packing_status pk_timestep_settle(pk_problem *problem, pk_timestep *step, bool in_haste);

#endif
