/* Random problems and settings for the property tests, and a solve whose every claim is checked. */
#ifndef TESTS_DRAW_H
#define TESTS_DRAW_H

#include "scenes.h"

enum { MOST_SPHERES = 120 };

/* Holds pointers into itself, so it stays where it was drawn. Arrays have room for MOST_SPHERES. */
typedef struct trial {
    uint64_t seed;
    dice random;
    problem task;
    packing_solver *solver;
    double scale, offset; /* of lengths, and of the centre on each axis */
    double side;          /* of the region where things happen, before scaling */
    bool solvable;        /* there is room, and nothing to get stuck on */
    bool automatic;       /* the algorithm is `auto` */
    double vertices[3 * 9];
    packing_wall ball;
    char summary[256];
} trial;

void trial_draw(trial *drawn, uint64_t seed);
/* Draws the algorithm and the constraint anew. */
void trial_draw_method(trial *drawn);
void trial_draw_point(trial *drawn, double *point);
void trial_free(trial *drawn);

typedef struct tally {
    size_t solves, certified, faults;
    bool verbose; /* also list the solves that gave up with good right */
} tally;

/* A run or a time step. A false PACKING_OK, an error, a floating-point exception or giving up on a
   solvable problem is printed and counted as a fault. The problem's positions follow the solve. */
void trial_solve(trial *drawn, bool by_time_step, tally *count);

#endif
