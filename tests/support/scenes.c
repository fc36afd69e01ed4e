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
