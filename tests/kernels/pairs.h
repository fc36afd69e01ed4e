/* A random batch of pairs, padded as the lists pad it, and all that a kernel reads and writes. */
#ifndef TESTS_KERNELS_PAIRS_H
#define TESTS_KERNELS_PAIRS_H

#include "kernels/kernels.h"
#include "scenes.h"

enum { SPHERES = 40 };

typedef struct pairs {
    pk_column offset[PK_AXES], distance, gap, rate, push, weight;
    pk_column reach, multiplier, force, notes[PK_ASCENT_NOTES], normals[PK_AXES];
    uint32_t active[PK_CHUNK + PK_WIDEST];
    size_t active_count;
    bool bilateral;
    double positions[(SPHERES + 1) * PK_AXES];
    uint32_t first[PK_CHUNK], second[PK_CHUNK];
    size_t count;
    pk_space space;
    pk_totals totals;
} pairs;

static inline pairs random_pairs(size_t dimension, size_t count, uint64_t seed)
{
    dice random = {seed};
    pairs made = {.count = count,
                  .bilateral = seed % 3 == 0,
                  .space = {.dimension = dimension, .periodic = seed % 2}};
    made.space.period[dimension - 1] = made.space.periodic ? 1.75 : 0;
    made.space.inverse[dimension - 1] = made.space.periodic ? 1 / 1.75 : 0;
    for (size_t k = 0; k < SPHERES * dimension; ++k) {
        made.positions[k] = dice_uniform(&random, -2, 2) / (double)dimension;
    }
    for (size_t k = 0; k < PK_CHUNK; ++k) {
        made.reach[k] = made.notes[PK_STEP_NOTE][k] = 1;
    }
    for (size_t k = 0; k < count; ++k) {
        made.first[k] = (uint32_t)dice_below(&random, SPHERES);
        made.second[k] = (uint32_t)dice_below(&random, SPHERES); /* some coincide */
        made.reach[k] = dice_uniform(&random, 0.5, 1.5);
        made.multiplier[k] = dice_chance(&random, 0.5) ? dice_uniform(&random, 0, 1) : 0;
        made.force[k] = dice_chance(&random, 0.5) ? dice_uniform(&random, 0, 1) : 0;
        made.notes[PK_STEP_NOTE][k] = dice_uniform(&random, 0.1, 1);
        made.notes[PK_EXCESS_NOTE][k] = dice_uniform(&random, -1, 1);
        for (size_t axis = 0; axis < dimension; ++axis) {
            made.normals[axis][k] = dice_uniform(&random, -1, 1);
        }
    }
    return made;
}

static inline pk_batch measured_batch(const pk_kernels *kernels, pairs *data)
{
    const pk_batch batch = {data->count,
                            PK_PAIR,
                            data->bilateral,
                            data->first,
                            data->second,
                            data->reach,
                            data->gap,
                            data->distance,
                            data->rate,
                            data->multiplier,
                            data->force,
                            data->notes,
                            data->push,
                            NULL,
                            NULL,
                            NULL,
                            0};
    kernels->measure(&data->space, data->positions, &batch, data->offset, data->distance,
                     data->gap);
    return batch;
}

#endif
