/* One time step of Maury's scheme, by accelerated projected ascent on its dual, which starts from
   the forces of the step before. The spheres move only at the very end. */
#ifndef PK_METHODS_ADVANCE_H
#define PK_METHODS_ADVANCE_H

#include "methods/solve.h"

typedef struct pk_advance {
    pk_ascent ascent;
    double run;           /* iterations since the momentum started again */
    double gap_goal;      /* the widest loaded gap to end with */
    double rounding;      /* the least margin */
    double first_overlap; /* at the anchor */
    double bend_error;    /* how far the curved rows were off when last measured; 0 without any */
    double error, gap;    /* of the latest iterate */
    double best_error;    /* of the velocities in `spheres.gradient` */
    double steps;
    pk_watch watch, bend_watch;
    bool warm;        /* it began with forces */
    unsigned anchors; /* taken since the first */
} pk_advance;

/* `wishes` are by index, or NULL for -mobility * grad W. */
packing_status pk_advance_begin(pk_problem *problem, pk_solve *solve, pk_advance *advance,
                                double dt, const double *wishes);

/* PACKING_RUNNING, or how it ended. With PACKING_OK the spheres have moved. */
packing_status pk_advance_iterate(pk_problem *problem, pk_solve *solve, pk_advance *advance);

/* Ends an unfinished step with the best velocities found. */
packing_status pk_advance_settle(pk_problem *problem, pk_solve *solve, pk_advance *advance);

#endif
