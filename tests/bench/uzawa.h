/* The baseline for packing_advance(): Uzawa's iteration, which is projected gradient ascent on the
   contact forces. For discs of mobility 1 with no walls, and dt = 1. */
#ifndef BENCH_UZAWA_H
#define BENCH_UZAWA_H

#include "problem.h"

typedef struct uzawa {
    packing_contact *contacts; /* those of the last step that carry force, sorted; owned */
    size_t contact_count;
    size_t iterations; /* of all steps */
    double seconds;    /* likewise; listing the pairs is not counted */
} uzawa;

/* Moves `positions` by one time step that meets the problem's tolerances, starting from the last
   step's forces. False if it has not converged after `most_seconds`. */
bool uzawa_advance(uzawa *self, const problem *task, const double *wishes, double most_seconds,
                   double *positions);

#endif
