/* Tells a time step that is slow from one that is going nowhere. */
#ifndef PK_METHODS_TIMESTEP_PROGRESS_H
#define PK_METHODS_TIMESTEP_PROGRESS_H

#include "methods/timestep/state.h"

typedef enum pk_progress {
    PK_GAINING,
    PK_STUCK,         /* the error has stopped falling */
    PK_MISLINEARISED, /* the rows are no guide to the end of the step; those of another origin may
                         be */
    PK_JAMMED         /* other origins have not helped */
} pk_progress;

/* At the start of a step. */
void pk_progress_begin(const pk_problem *problem, pk_timestep *step);

/* After each iteration that does not end the step. */
pk_progress pk_progress_judge(const pk_problem *problem, pk_timestep *step,
                              const pk_totals *totals);

/* The most momentum for the next iteration. */
double pk_progress_momentum(const pk_timestep *step);

#endif
