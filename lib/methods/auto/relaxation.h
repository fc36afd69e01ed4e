/* The quick way apart for many spheres: Nesterov's method on the springs of a sketch, under a
   margin that shrinks by a schedule. It takes fewer steps than L-BFGS, at a third of the cost,
   unless the spheres are nearly jammed. Then it gives up. */
#ifndef PK_METHODS_AUTO_RELAXATION_H
#define PK_METHODS_AUTO_RELAXATION_H

#include "contacts/sketch.h"
#include "methods/method.h"
#include "methods/stall.h"

/* A zeroed one is at rest, and has no memory. */
typedef struct pk_relaxation {
    bool at_work;
    bool moving; /* else the velocities count as 0 */
    bool thick;  /* as in a request for lists */
    double steps, margin;
    double next_look; /* the step at which to count the bodies beyond their skins */
    pk_stall stall;
    /* The velocity, in mean diameters a step, times `weight`. The weight grows as the momentum
       would shrink the velocity, which makes this a plain weighted sum of all moves. */
    float *sum;
    double weight;
    size_t capacity;
    pk_sketch sketch;
} pk_relaxation;

/* Sets it to work, if the problem suits it. `margin` is what L-BFGS would start with. */
void pk_relaxation_begin(const pk_problem *problem, pk_relaxation *own, double margin);

/* Reports PK_WORTH_MEASURING, without a move, where the bodies seem to be apart. */
packing_status pk_relaxation_step(pk_problem *problem, pk_relaxation *own, pk_report *report);

void pk_archive_relaxation(pk_archive *archive, pk_problem *problem, pk_relaxation *own);

/* Puts it to rest. */
void pk_relaxation_release(pk_relaxation *own);

#endif
