/* Seeded problems that tests and benchmarks share. Each is freed with problem_free(). */
#ifndef TESTS_SCENES_H
#define TESTS_SCENES_H

#include "problem.h"

/* A stream of random numbers; any state will do as a seed. */
typedef struct dice {
    uint64_t state;
} dice;

double dice_uniform(dice *random, double lowest, double highest);
double dice_gaussian(dice *random);
void dice_direction(dice *random, int dimension, double *unit);
/* One of 0 to count - 1. */
size_t dice_below(dice *random, size_t count);
bool dice_chance(dice *random, double probability);

double ball_volume(int dimension, double radius);

/* The paper's problem: spheres of diameter 1 from a standard Gaussian start. */
problem scene_cluster(int dimension, size_t count, uint64_t seed);

/* Uniform centres in a cube from the origin that the spheres fill to `fraction`, with objective
   `none`. Radii are uniform from 0.5 to 0.5 * `spread`. */
problem scene_cube(int dimension, size_t count, double fraction, double spread, bool periodic,
                   uint64_t seed);

/* Discs or spheres of radius 0.4 to 0.6 on a loose grid round the origin, with no overlap. */
problem scene_crowd(int dimension, size_t count, uint64_t seed);
/* Velocities of length `speed` toward the origin. */
void wish_for_centre(const problem *task, const double *positions, double speed, double *wishes);

/* The same discs in a box that just holds them, with objective `none`. */
problem scene_boxed_crowd(size_t count, uint64_t seed);

/* 3D chains of touching beads on fixed links, with objective `none`: straight and side by side, or
   random walks in a ball that they fill to 0.1, which overlap. */
problem scene_chains(size_t chains, size_t beads, bool coiled, uint64_t seed);

/* 2D, with one of everything: gravity, a box, each shape of wall, a pinned disc, unequal
   mobilities and weights, a group that passes through another, and both kinds of link. */
problem scene_everything(size_t count, uint64_t seed);

/* Modules as a host would write them. */
packing_objective quartic_well(void);      /* W = sum |x|^2 / 2 + |x|^4 / 40 */
packing_constraint cubic_constraint(void); /* phi = (d^3 - distance^3) / (3 d^2) */
/* A packing_distance for a ball; `user` is the packing_wall that describes it. */
int ball_distance(void *user, int dimension, size_t count, const double *points, double *distances,
                  double *gradients);

/* Multiplies every length by `factor`, then adds `offset` on each axis; facets are left alone. */
void scene_transform(problem *task, double factor, double offset);

#endif
