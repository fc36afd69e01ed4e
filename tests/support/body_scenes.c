#include "body_scenes.h"
#include "pieces.h"

#include <string.h>

void set_heading(problem *task, size_t body, double angle)
{
    if (task->dimension == 2) {
        task->orientations[body] = angle;
    } else {
        const double turn[4] = {cos(angle / 2), 0, 0, sin(angle / 2)};
        memcpy(task->orientations + 4 * body, turn, sizeof turn);
    }
}

void turn_at_random(problem *task, size_t body, dice *random)
{
    if (task->dimension == 2) {
        task->orientations[body] = dice_uniform(random, -acos(-1), acos(-1));
    } else {
        dice_direction(random, 4, task->orientations + 4 * body);
    }
}

void give_shape(problem *task, size_t body, packing_body_kind kind, double aspect)
{
    const int dimension = task->dimension;
    const double radius = task->radii[body];
    memset(task->semi_axes + body * dimension, 0, dimension * sizeof(double));
    task->lengths[body] = kind == PACKING_BODY_CAPSULE ? 2 * radius * (aspect - 1) : 0;
    task->clumps[body] = kind == PACKING_BODY_CLUMP;
    if (kind == PACKING_BODY_ELLIPSOID) {
        problem_set_ellipsoid(task, body,
                              (double[]){aspect * radius, radius, cbrt(aspect) * radius});
    }
    if (kind == PACKING_BODY_CLUMP && task->clump_count == 0) {
        double centres[9] = {0};
        centres[0] = -1.2;
        centres[dimension + 1] = 0.4;
        centres[2 * dimension] = 1.2;
        problem_add_clump(task, 3, centres, (double[]){0.8, 1, 0.7});
    }
}

double body_volume(const problem *task, size_t body)
{
    const int dimension = task->dimension;
    double volume = 0;
    for (size_t k = 0; k < body_piece_count(task, body); ++k) {
        const piece part = body_piece(task, task->orientations, body, k);
        double own = ball_volume(dimension, part.radius);
        for (int axis = 0; axis < dimension && part.kind == PIECE_OVAL; ++axis) {
            own *= vec_length(part.spans[axis]) / part.radius;
        }
        volume += own + task->lengths[body] * ball_volume(dimension - 1, part.radius);
    }
    return volume;
}

problem scene_bodies(int dimension, size_t count)
{
    problem task = problem_create(dimension, count);
    problem_make_bodies(&task);
    task.objective = OBJECTIVE_NONE;
    return task;
}

problem scene_body_cube(int dimension, size_t count, int kind, double aspect, double fraction,
                        bool periodic, uint64_t seed)
{
    dice random = {seed};
    problem task = scene_bodies(dimension, count);
    double volume = 0;
    for (size_t i = 0; i < count; ++i) {
        give_shape(&task, i, kind == MIXED_KINDS ? (int)(i % MIXED_KINDS) : kind, aspect);
        turn_at_random(&task, i, &random);
        volume += body_volume(&task, i);
    }
    const double side = pow(volume / fraction, 1.0 / dimension);
    for (size_t k = 0; k < problem_coordinates(&task); ++k) {
        task.positions[k] = dice_uniform(&random, 0, side);
    }
    problem_set_cube(&task, 0, side, periodic);
    return task;
}
