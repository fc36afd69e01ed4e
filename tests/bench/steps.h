/* Timed and checked calls of packing_advance(), with dt = 1. */
#ifndef BENCH_STEPS_H
#define BENCH_STEPS_H

#include "problem.h"

typedef struct step_tally {
    size_t steps;
    size_t failures; /* steps that were not PACKING_OK, or that the checker refused */
    double evaluations, most_evaluations;
    double seconds;
} step_tally;

/* The problem's positions are the handle's before the call, and again after it. */
void checked_advance(problem *task, packing_solver *solver, const double *wishes,
                     step_tally *tally);

/* Its two halves, for a host that has walls to follow between them. */
packing_status timed_advance(const problem *task, packing_solver *solver, const double *wishes,
                             step_tally *tally);
void check_step(problem *task, const packing_solver *solver, const double *wishes,
                packing_status status, step_tally *tally);

/* Adds the means a step to an open record. */
void record_tally(const step_tally *tally);

#endif
