/* One time step of Maury's scheme, through its dual, which starts from the forces of the step
   before. The bodies move only at the very end. */
#ifndef PK_METHODS_TIMESTEP_TIMESTEP_H
#define PK_METHODS_TIMESTEP_TIMESTEP_H

#include "methods/stall.h"
#include "methods/timestep/dual.h"

/* It starts as zeros, must not move in memory, and keeps only its vectors from step to step. */
typedef struct pk_timestep {
    pk_dual dual;
    double *origin;        /* where the rows are linearised */
    double *best_velocity; /* the one with `best_error` */
    double gap_goal;       /* the widest loaded gap to end with */
    double rounding;       /* the least margin */
    double first_overlap;  /* at the origin */
    double fit_error;      /* how far the curved rows were off when last measured; 0 without any */
    double error, gap;     /* of the latest iterate */
    double best_error;
    double steps;
    pk_stall stall, fit_stall;
    bool warm;        /* it began with forces */
    unsigned origins; /* taken since the first */
} pk_timestep;

/* The problem is open, and the caller undoes what an error leaves. `desired` is by index, or NULL
   for -mobility * grad W. */
packing_status pk_timestep_begin(pk_problem *problem, pk_timestep *step, double dt,
                                 const double *desired);

/* PACKING_RUNNING, or how it ended. With PACKING_OK the bodies have moved. */
packing_status pk_timestep_iterate(pk_problem *problem, pk_timestep *step);

/* Ends an unfinished step with the best velocities found. */
packing_status pk_timestep_settle(pk_problem *problem, pk_timestep *step);

#endif
