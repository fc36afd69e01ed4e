/* One time step of Maury's scheme, through its dual, which starts from the forces of the step
   before. The bodies move only at the very end. */
#ifndef PK_METHODS_TIMESTEP_TIMESTEP_H
#define PK_METHODS_TIMESTEP_TIMESTEP_H

#include "methods/timestep/state.h"

/* The problem is open, and the caller undoes what an error leaves. `desired` is by index, or NULL
   for -mobility * grad W. */
packing_status pk_timestep_begin(pk_problem *problem, pk_timestep *step, double dt,
                                 const double *desired);

/* PACKING_RUNNING, or how it ended. With PACKING_OK the bodies have moved; with PACKING_STALLED the
   message says why not. */
packing_status pk_timestep_iterate(pk_problem *problem, pk_timestep *step);

#endif
