/* A random span of pairs, padded as the lists pad it, and all that a kernel reads and writes. */
#ifndef TESTS_KERNELS_PAIRS_H
#define TESTS_KERNELS_PAIRS_H

#include "kernels/kernels.h"
#include "scenes.h"

enum { SPHERES = 40 };

typedef struct pairs {
    pk_pushes pushes;
    pk_column reach, multiplier, force, notes[PK_ROW_NORMAL + PK_AXES];
    double positions[(SPHERES + 1) * PK_AXES];
    uint32_t first[PK_CHUNK], second[PK_CHUNK];
    size_t count;
    pk_space space;
    pk_totals totals;
} pairs;

static inline pairs random_pairs(size_t dimension, size_t count, uint64_t seed)
{
    dice random = {seed};
    pairs made = {.count = count, .space = {.dimension = dimension, .periodic = seed % 2}};
    made.space.period[dimension - 1] = made.space.periodic ? 1.75 : 0;
    made.space.inverse[dimension - 1] = made.space.periodic ? 1 / 1.75 : 0;
    for (size_t k = 0; k < SPHERES * dimension; ++k) {
        made.positions[k] = dice_uniform(&random, -2, 2) / (double)dimension;
    }
    for (size_t k = 0; k < PK_CHUNK; ++k) {
        made.reach[k] = made.notes[PK_ROW_STEP][k] = 1;
    }
    for (size_t k = 0; k < count; ++k) {
        made.first[k] = (uint32_t)dice_below(&random, SPHERES);
        made.second[k] = (uint32_t)dice_below(&random, SPHERES); /* some coincide */
        made.reach[k] = dice_uniform(&random, 0.5, 1.5);
        made.multiplier[k] = dice_chance(&random, 0.5) ? dice_uniform(&random, 0, 1) : 0;
        made.force[k] = dice_chance(&random, 0.5) ? dice_uniform(&random, 0, 1) : 0;
        for (size_t note = 0; note < PK_ROW_NORMAL + dimension; ++note) {
            made.notes[note][k] = dice_uniform(&random, note == PK_ROW_STEP ? 0.1 : -1, 1);
        }
    }
    return made;
}

static inline pk_span span_of(pairs *data)
{
    return (pk_span){data->count,      data->first, data->second, data->reach,
                     data->multiplier, data->force, data->notes};
}

#endif
