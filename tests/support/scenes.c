#include "scenes.h"
#include "distances.h"

#define PI 3.14159265358979323846

/* O'Neill's PCG RXS M XS: another generator than the library's, so no start mirrors its ties. */
static double next_fraction(dice *random)
{
    uint64_t bits = random->state = random->state * 6364136223846793005U + 1442695040888963407U;
    bits = (bits >> ((bits >> 59) + 5) ^ bits) * 12605985483714917081U;
    return (double)((bits >> 43 ^ bits) >> 11) * 0x1p-53;
}

double dice_uniform(dice *random, double lowest, double highest)
{
    return lowest + (highest - lowest) * next_fraction(random);
}

double dice_gaussian(dice *random)
{
    const double angle = dice_uniform(random, 0, 2 * PI);
    return sin(angle) * sqrt(-2 * log1p(-next_fraction(random)));
}

void dice_direction(dice *random, int dimension, double *unit)
{
    double length = 0;
    for (int axis = 0; axis < dimension; ++axis) {
        unit[axis] = dice_gaussian(random);
        length = hypot(length, unit[axis]);
    }
    for (int axis = 0; axis < dimension; ++axis) {
        unit[axis] /= length;
    }
}

size_t dice_below(dice *random, size_t count)
{
    return (size_t)(next_fraction(random) * (double)count);
}

bool dice_chance(dice *random, double probability)
{
    return next_fraction(random) < probability;
}

double ball_volume(int dimension, double radius)
{
    return pow(sqrt(PI) * radius, dimension) / tgamma(dimension / 2.0 + 1);
}

problem scene_cluster(int dimension, size_t count, uint64_t seed)
{
    dice random = {seed};
    problem task = problem_create(dimension, count);
    for (size_t k = 0; k < problem_coordinates(&task); ++k) {
        task.positions[k] = dice_gaussian(&random);
    }
    return task;
}

problem scene_cube(int dimension, size_t count, double fraction, double spread, bool periodic,
                   uint64_t seed)
{
    dice random = {seed};
    problem task = problem_create(dimension, count);
    double volume = 0;
    for (size_t i = 0; i < count; ++i) {
        task.radii[i] = dice_uniform(&random, 0.5, 0.5 * spread);
        volume += ball_volume(dimension, task.radii[i]);
    }
    const double side = pow(volume / fraction, 1.0 / dimension);
    for (size_t k = 0; k < problem_coordinates(&task); ++k) {
        task.positions[k] = dice_uniform(&random, 0, side);
    }
    problem_set_cube(&task, 0, side, periodic);
    task.objective = OBJECTIVE_NONE;
    return task;
}

problem scene_crowd(int dimension, size_t count, uint64_t seed)
{
    dice random = {seed};
    problem task = problem_create(dimension, count);
    const size_t row = (size_t)fmax(1, ceil(pow((double)count, 1.0 / dimension) - 1e-9));
    for (size_t i = 0; i < count; ++i) {
        task.radii[i] = dice_uniform(&random, 0.4, 0.6);
        size_t digits = i;
        for (int axis = 0; axis < dimension; ++axis, digits /= row) {
            const double place = (double)(digits % row) - (double)(row - 1) / 2;
            task.positions[i * dimension + axis] = 1.3 * place + dice_uniform(&random, -0.04, 0.04);
        }
    }
    task.objective = OBJECTIVE_NONE;
    return task;
}

problem scene_boxed_crowd(size_t count, uint64_t seed)
{
    static const double beyond_centres = 0.61;
    problem task = scene_crowd(2, count, seed);
    task.objective = OBJECTIVE_NONE;
    task.lower[0] = task.lower[1] = HUGE_VAL;
    task.upper[0] = task.upper[1] = -HUGE_VAL;
    for (size_t k = 0; k < 2 * count; ++k) {
        task.lower[k % 2] = fmin(task.lower[k % 2], task.positions[k] - beyond_centres);
        task.upper[k % 2] = fmax(task.upper[k % 2], task.positions[k] + beyond_centres);
    }
    return task;
}

/* From `last`, or else anywhere; within `room` of the origin. */
static void walk_on(dice *random, const double *last, double room, double *next)
{
    do {
        const double way = last != NULL ? 1 : room * cbrt(dice_uniform(random, 0, 1));
        dice_direction(random, 3, next);
        for (int axis = 0; axis < 3; ++axis) {
            next[axis] = (last != NULL ? last[axis] : 0) + way * next[axis];
        }
    } while (hypot(hypot(next[0], next[1]), next[2]) > room);
}

problem scene_chains(size_t chains, size_t beads, bool coiled, uint64_t seed)
{
    static const double fraction = 0.1, spacing = 1.2;
    problem task = problem_create(3, chains * beads);
    task.objective = OBJECTIVE_NONE;
    dice random = {seed};
    const double radius = 0.5 * cbrt((double)task.count / fraction);
    const size_t side = (size_t)ceil(sqrt((double)chains));
    for (size_t i = 0; i < task.count; ++i) {
        double *centre = task.positions + 3 * i;
        const size_t chain = i / beads;
        const size_t layer = chain / side;
        centre[0] = (double)(i % beads);
        centre[1] = spacing * (double)(chain % side);
        centre[2] = spacing * (double)layer;
        if (coiled) {
            walk_on(&random, i % beads > 0 ? centre - 3 : NULL, radius - 0.5, centre);
        }
        if (i % beads > 0) {
            problem_add_link(&task, i - 1, i, 1, PACKING_LINK_FIXED);
        }
    }
    if (coiled) {
        packing_wall *ball = problem_add_wall(&task, PACKING_BALL);
        ball->inside = 1;
        ball->radius = radius;
    }
    return task;
}

void wish_for_centre(const problem *task, const double *positions, double speed, double *wishes)
{
    const int dimension = task->dimension;
    for (size_t i = 0; i < task->count; ++i) {
        const double *centre = positions + i * dimension;
        const double distance = sqrt(dot(dimension, centre, centre));
        for (int axis = 0; axis < dimension; ++axis) {
            wishes[i * dimension + axis] = distance > 0 ? -speed * centre[axis] / distance : 0;
        }
    }
}

problem scene_everything(size_t count, uint64_t seed)
{
    static const double shelf[] = {0, 3, 2, 2.5, 2, 2.5, 3, 2.75};
    dice random = {seed};
    problem task = scene_cube(2, count, 0.25, 1.4, false, seed);
    const double side = task.upper[0];
    task.objective = OBJECTIVE_FIELD;
    task.field[1] = -1;
    task.weights = filled(count, 1);
    task.groups = filled(count, 0);
    for (size_t i = 0; i < count; ++i) {
        task.weights[i] = dice_uniform(&random, 1, 2);
        task.groups[i] = (double)(i % 5);
        problem_set_mobility(&task, i, i == 0 ? 0 : dice_uniform(&random, 0.5, 2));
    }
    task.positions[0] = task.positions[1] = side * 0.6;
    problem_exempt(&task, 1, 2);
    /* Linked discs start side by side: a link that passes through the shelf could never hold. */
    for (size_t i = 3; i <= 6; ++i) {
        task.positions[2 * i] = side * 0.3 + (double)(i - 3) * 0.9;
        task.positions[2 * i + 1] = side * 0.85 - (double)(i % 2) * 0.2;
    }
    problem_add_link(&task, 3, 4, 2, 0);
    problem_add_link(&task, 5, 6, 0.8, PACKING_LINK_FIXED | PACKING_LINK_NO_COLLISION);

    packing_wall *wall = problem_add_wall(&task, PACKING_HALF_SPACE);
    wall->direction[0] = -0.1;
    wall->direction[1] = 1;
    wall = problem_add_wall(&task, PACKING_BALL);
    wall->point[0] = side * 0.7;
    wall->point[1] = side * 0.07;
    wall->radius = 1;
    wall = problem_add_wall(&task, PACKING_CYLINDER);
    wall->point[0] = side / 2;
    wall->direction[1] = 1;
    wall->radius = side * 0.48;
    wall->inside = 1;
    wall = problem_add_wall(&task, PACKING_FACETS);
    wall->facet_count = 2;
    wall->vertices = shelf;
    return task;
}

static int quartic_gradient(void *user, int dimension, size_t count, const double *positions,
                            double *gradient)
{
    (void)user;
    for (size_t k = 0; k < count * dimension; ++k) {
        const double *centre = positions + k / dimension * dimension;
        gradient[k] = positions[k] * (1 + dot(dimension, centre, centre) / 10);
    }
    return 0;
}

static int quartic_value(void *user, int dimension, size_t count, const double *positions,
                         double *value)
{
    (void)user;
    *value = 0;
    for (size_t i = 0; i < count; ++i) {
        const double square = dot(dimension, positions + i * dimension, positions + i * dimension);
        *value += square / 2 + square * square / 40;
    }
    return 0;
}

packing_objective quartic_well(void)
{
    return (packing_objective){sizeof(packing_objective), NULL, quartic_gradient, quartic_value};
}

static int cubic(void *user, size_t count, const double *distances, const double *contact_distances,
                 double *values, double *slopes)
{
    (void)user;
    for (size_t k = 0; k < count; ++k) {
        const double distance = distances[k];
        const double d = contact_distances[k];
        values[k] = (d - distance) * (d * d + d * distance + distance * distance) / (3 * d * d);
        slopes[k] = -distance * distance / (d * d);
    }
    return 0;
}

packing_constraint cubic_constraint(void)
{
    return (packing_constraint){sizeof(packing_constraint), NULL, cubic};
}

int ball_distance(void *user, int dimension, size_t count, const double *points, double *distances,
                  double *gradients)
{
    const packing_wall *ball = user;
    const double side = ball->inside ? -1 : 1;
    for (size_t i = 0; i < count; ++i, points += dimension, gradients += dimension) {
        for (int axis = 0; axis < dimension; ++axis) {
            gradients[axis] = points[axis] - ball->point[axis];
        }
        const double length = sqrt(dot(dimension, gradients, gradients));
        for (int axis = 0; axis < dimension; ++axis) {
            gradients[axis] = length > 0 ? side * gradients[axis] / length : axis == 0;
        }
        distances[i] = side * (length - ball->radius);
    }
    return 0;
}

static void transform(double *values, size_t count, double factor, double offset)
{
    for (size_t k = 0; k < count && values != NULL; ++k) {
        values[k] = values[k] * factor + offset;
    }
}

void scene_transform(problem *task, double factor, double offset)
{
    transform(task->positions, problem_coordinates(task), factor, offset);
    transform(task->targets, problem_coordinates(task), factor, offset);
    transform(task->radii, task->count, factor, 0);
    for (int edge = 0; edge < MAX_AXES; ++edge) {
        transform(task->tilt[edge], MAX_AXES, factor, 0);
    }
    task->clearance *= factor;
    task->wall_clearance *= factor;
    transform(task->lower, MAX_AXES, factor, offset);
    transform(task->upper, MAX_AXES, factor, offset);
    for (size_t k = 0; k < task->wall_count; ++k) {
        transform(task->walls[k].point, MAX_AXES, factor, offset);
        task->walls[k].radius *= factor;
    }
    for (size_t k = 0; k < task->link_count; ++k) {
        task->links[k].length *= factor;
    }
}
