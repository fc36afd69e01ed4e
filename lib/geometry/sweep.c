#include "geometry/sweep.h"

#include "kernels/specialise.h"

#include <string.h>

typedef struct sweeping {
    const pk_world *world;
    pk_law law;
    const void *context;
    double *imbalance;
} sweeping;

PK_INLINE void scatter(size_t axes, const pk_span *span, const pk_pushes *pushes, size_t b,
                       pk_pair_block *block, double *restrict imbalance)
{
    pk_column *const along = pushes->along;
    const size_t count = pushes->active_count;
    size_t sent = block->sent;
    for (size_t at = 0; at < count; at++) {
        const size_t k = pushes->active[at];
        const size_t first = span->first[k];
        const size_t second = span->second[k];
        double push[PK_AXES];
        UNROLL
        for (size_t axis = 0; axis < axes; axis++) {
            push[axis] = pushes->weight[k] * along[axis][k];
            imbalance[first * axes + axis] -= push[axis];
        }
        if (second / PK_BLOCK == b) {
            UNROLL
            for (size_t axis = 0; axis < axes; axis++) {
                imbalance[second * axes + axis] += push[axis];
            }
        } else {
            UNROLL
            for (size_t axis = 0; axis < axes; axis++) {
                block->outbox_push[sent * axes + axis] = push[axis];
            }
            block->outbox_sphere[sent++] = (uint32_t)second;
        }
    }
    block->sent = sent;
}

static void block_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const sweeping *with = context;
    const pk_world *world = with->world;
    const size_t dimension = world->space.dimension;
    pk_pushes pushes;
    for (size_t b = begin; b < end; b++) {
        pk_pair_block *block = &world->pairs.blocks[b];
        block->sent = 0;
        if (with->imbalance != NULL) {
            memset(with->imbalance + b * PK_BLOCK * dimension, 0,
                   pk_fewer(PK_BLOCK, world->awake - b * PK_BLOCK) * dimension * sizeof(double));
        }
        for (size_t at = 0; at < block->pairs.count; at += PK_CHUNK) {
            const pk_span span = pk_pairs_span(&world->pairs, block, at);
            pushes.along = pushes.offset;
            pushes.active_count = 0;
            with->law(with->context, &span, &pushes, totals);
            if (with->imbalance != NULL) {
                PK_WITH_AXES(dimension, scatter(axes, &span, &pushes, b, block, with->imbalance));
            }
        }
    }
}

PK_INLINE void deliver(size_t axes, const pk_pair_block *block, size_t begin, size_t end,
                       double *restrict imbalance)
{
    for (size_t k = 0; k < block->sent; k++) {
        const size_t sphere = block->outbox_sphere[k];
        if (sphere - begin < end - begin) {
            UNROLL
            for (size_t axis = 0; axis < axes; axis++) {
                imbalance[sphere * axes + axis] += block->outbox_push[k * axes + axis];
            }
        }
    }
}

/* A sphere gets its mail in the order of the blocks, however the spheres are shared out. */
static void deliver_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const sweeping *with = context;
    const pk_world *world = with->world;
    const size_t shares = pk_shares(world->threads, world->pairs.block_count);
    const size_t lowest = world->pairs.block_count * begin / shares * PK_BLOCK;
    const size_t beyond = world->pairs.block_count * end / shares * PK_BLOCK;
    (void)totals;
    for (size_t b = 0; b < world->pairs.block_count; b++) {
        const pk_pair_block *block = &world->pairs.blocks[b];
        if (block->lowest < beyond && block->highest >= lowest) {
            PK_WITH_AXES(world->space.dimension,
                         deliver(axes, block, lowest, beyond, with->imbalance));
        }
    }
}

pk_totals pk_sweep(const pk_world *world, pk_law law, const void *context, double *imbalance)
{
    const sweeping with = {world, law, context, imbalance};
    const pk_totals totals =
        pk_parallel(world->threads, world->pairs.block_count, 1, block_task, &with);
    if (imbalance != NULL && world->pairs.crossing > 0) {
        pk_parallel_shares(pk_shares(world->threads, world->pairs.block_count), deliver_task,
                           &with);
    }
    return totals;
}

packing_status pk_sweep_in_order(const pk_world *world, const double *positions,
                                 pk_span_visitor visit, void *context)
{
    pk_pushes measured;
    for (size_t b = 0; b < world->pairs.block_count; b++) {
        const pk_pair_block *block = &world->pairs.blocks[b];
        for (size_t at = 0; at < block->pairs.count; at += PK_CHUNK) {
            const pk_span span = pk_pairs_span(&world->pairs, block, at);
            world->kernels->separate(&world->space, positions, &span, &measured);
            PK_TRY(visit(context, &span, &measured));
        }
    }
    return PACKING_OK;
}
