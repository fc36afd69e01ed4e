#include "starts.h"
#include "measure.h"
#include "scenes.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static double equal(size_t sphere, dice *random)
{
    (void)sphere;
    (void)random;
    return 0.5;
}

static double two_sizes(size_t sphere, dice *random)
{
    (void)random;
    return sphere % 2 == 0 ? 0.5 : 0.7;
}

/* Spread by 1%, which keeps `auto` from starting a cluster on a lattice. */
static double uneven(size_t sphere, dice *random)
{
    (void)sphere;
    return dice_uniform(random, 0.4975, 0.5025);
}

static double unequal(size_t sphere, dice *random)
{
    (void)sphere;
    return dice_uniform(random, 0.4, 0.6);
}

/* 1:10, with as many spheres in each octave. */
static double wide(size_t sphere, dice *random)
{
    (void)sphere;
    return 0.1 * pow(10, dice_uniform(random, 0, 1));
}

/* 1:100, with as many spheres in each octave. */
static double log_uniform(size_t sphere, dice *random)
{
    (void)sphere;
    return 0.5 * pow(100, dice_uniform(random, 0, 1));
}

/* 1:100, with as much surface in each octave: a large sphere has thousands of neighbours. */
static double power_law(size_t sphere, dice *random)
{
    (void)sphere;
    return 0.5 / sqrt(dice_uniform(random, 1e-4, 1));
}

static double boulders(size_t sphere, dice *random)
{
    (void)random;
    return sphere < 5 ? 10 : 0.5;
}

typedef struct recipe {
    const char *name;
    double (*radius)(size_t sphere, dice *random);
    double fraction; /* of a cube; 0 for the paper's Gaussian start */
    int dimension;
    objective_kind objective;
    bool periodic;
} recipe;

static const recipe recipes[] = {
    {"periodic", equal, 0.60, 3, OBJECTIVE_NONE, true},
    {"discs", two_sizes, 0.80, 2, OBJECTIVE_NONE, true},
    {"walls", equal, 0.50, 3, OBJECTIVE_NONE, false},
    {"nearest", equal, 0.50, 3, OBJECTIVE_NEAREST, true},
    {"log-uniform", log_uniform, 0.60, 3, OBJECTIVE_NONE, true},
    {"power-law", power_law, 0.60, 3, OBJECTIVE_NONE, true},
    {"boulders", boulders, 0.60, 3, OBJECTIVE_NONE, true},
    {"paper2d", equal, 0, 2, OBJECTIVE_QUADRATIC, false},
    {"paper3d", equal, 0, 3, OBJECTIVE_QUADRATIC, false},
    {"uneven2d", uneven, 0, 2, OBJECTIVE_QUADRATIC, false},
    {"uneven3d", uneven, 0, 3, OBJECTIVE_QUADRATIC, false},
    {"cluster", unequal, 0, 3, OBJECTIVE_QUADRATIC, false},
    {"heap", unequal, 0.45, 3, OBJECTIVE_FIELD, false},
    {"crowded", unequal, 0.58, 3, OBJECTIVE_NEAREST, false},
    {"heap2d", unequal, 0.45, 2, OBJECTIVE_FIELD, false},
    {"wide-cluster", wide, 0, 3, OBJECTIVE_QUADRATIC, false},
    {"wide-heap", wide, 0.45, 3, OBJECTIVE_FIELD, false},
    {"wide-crowded", wide, 0.58, 3, OBJECTIVE_NEAREST, false},
};

static problem fill_cube(const recipe *kind, size_t count, uint64_t seed)
{
    dice random = {seed};
    problem task = problem_create(kind->dimension, count);
    task.objective = kind->objective;
    task.field[kind->dimension - 1] = kind->objective == OBJECTIVE_FIELD ? -1 : 0;
    double room = 0;
    for (size_t i = 0; i < count; ++i) {
        task.radii[i] = kind->radius(i, &random);
        room += ball_volume(kind->dimension, task.radii[i]) / kind->fraction;
    }
    const double side = pow(room, 1.0 / kind->dimension);
    problem_set_cube(&task, 0, side, kind->periodic);
    for (size_t k = 0; k < problem_coordinates(&task); ++k) {
        const double margin = kind->periodic ? 0 : task.radii[k / kind->dimension];
        task.positions[k] = dice_uniform(&random, margin, side - margin);
    }
    return task;
}

static problem gaussian_cloud(const recipe *kind, size_t count, uint64_t seed)
{
    dice random = {~seed};
    problem task = scene_cluster(kind->dimension, count, seed);
    for (size_t i = 0; i < count; ++i) {
        task.radii[i] = kind->radius(i, &random);
    }
    return task;
}

problem make_start(const char *name, size_t count, uint64_t seed)
{
    const size_t kinds = sizeof recipes / sizeof *recipes;
    for (const recipe *kind = recipes; kind < recipes + kinds; ++kind) {
        if (strcmp(kind->name, name) == 0) {
            return kind->fraction > 0 ? fill_cube(kind, count, seed)
                                      : gaussian_cloud(kind, count, seed);
        }
    }
    for (size_t k = 0; k < kinds; ++k) {
        (void)fprintf(stderr, "%s%c", recipes[k].name, k + 1 < kinds ? ' ' : '\n');
    }
    give_up("not one of the starts above", name);
}

static double length(const double *vector)
{
    return hypot(hypot(vector[0], vector[1]), vector[2]);
}

size_t scramble_patch(problem *task, uint64_t seed)
{
    dice random = {~seed};
    const double side = task->upper[0];
    const double share = fmin(0.1, 1000.0 / (double)task->count);
    const double reach = side * cbrt(share / ball_volume(3, 1));
    size_t moved = 0;
    for (size_t i = 0; i < task->count; ++i) {
        double *centre = task->positions + 3 * i;
        double offset[3];
        for (int axis = 0; axis < 3; ++axis) {
            offset[axis] = remainder(centre[axis] - side / 2, side);
        }
        if (length(offset) >= reach) {
            continue;
        }
        do {
            for (int axis = 0; axis < 3; ++axis) {
                offset[axis] = dice_uniform(&random, -reach, reach);
                centre[axis] = side / 2 + offset[axis];
            }
        } while (length(offset) >= reach);
        ++moved;
    }
    return moved;
}
