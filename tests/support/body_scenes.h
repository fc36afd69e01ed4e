/* Seeded problems with bodies, for tests and benchmarks. Each is freed with problem_free(). */
#ifndef TESTS_BODY_SCENES_H
#define TESTS_BODY_SCENES_H

#include "scenes.h"

/* A packing_body_kind, or this for all four in turn. */
enum { MIXED_KINDS = 4 };

/* Turns a body by an angle about the z axis, from unturned. */
void set_heading(problem *task, size_t body, double angle);
void turn_at_random(problem *task, size_t body, dice *random);

/* Gives a body a shape about `aspect` times as long as its diameter. An ellipsoid has three unlike
   semi-axes, and a clump is the problem's first: a bent row of three, unless it has one already. */
void give_shape(problem *task, size_t body, packing_body_kind kind, double aspect);

/* Of a clump, the sum over its spheres. */
double body_volume(const problem *task, size_t body);

/* `count` unturned spheres of diameter 1 at the origin, as bodies, with objective `none`. */
problem scene_bodies(int dimension, size_t count);

/* Bodies of diameter 1 in random poses, in a cube from the origin that they fill to `fraction`. */
problem scene_body_cube(int dimension, size_t count, int kind, double aspect, double fraction,
                        bool periodic, uint64_t seed);

#endif
