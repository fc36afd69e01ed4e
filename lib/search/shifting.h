/* A round of mixing.h for bodies that turn. They only shift, so that their alignment stays. */
#ifndef PK_SEARCH_SHIFTING_H
#define PK_SEARCH_SHIFTING_H

#include "problem/problem.h"

typedef struct pk_shifting {
    const double *cages; /* their middles, `dimension` numbers a slot */
    const double *skin;  /* by slot: from the middle to a corner */
    size_t sweeps;
    void (*propose)(void *context, size_t slot, double *trial);
    void (*count)(void *context, size_t slot, bool moved);
    void *context;
} pk_shifting;

/* After an error nothing has moved. */
packing_status pk_shift_bodies(pk_problem *problem, const pk_shifting *round);

#endif
