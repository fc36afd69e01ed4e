#include "geometry/cover.h"

#include "geometry/restraints.h"
#include "kernels/specialise.h"

typedef struct covering {
    const pk_world *world;
    const pk_cover *cover;
} covering;

pk_cover pk_cover_positions(const pk_world *world, unsigned options)
{
    /* A list costs about ten evaluations. In many dimensions a thick skin holds most of the pairs.
     */
    const size_t dimension = world->space.dimension;
    const double skin = dimension <= 2 ? 0.45 : 0.3 * 3 / (double)dimension;
    return (pk_cover){.base = world->spheres.position, .skin = skin, .options = options};
}

static double travel(const pk_cover *cover, size_t dimension, size_t slot)
{
    const double *motion = cover->motion + slot * dimension;
    return cover->stretch * sqrt(pk_dot(dimension, motion, motion));
}

PK_INLINE size_t count_escapes(size_t axes, const covering *with, size_t begin, size_t end)
{
    const pk_spheres *spheres = &with->world->spheres;
    const pk_cover cover = *with->cover;
    size_t escapes = 0;
    for (size_t slot = begin; slot < end; slot++) {
        double drift = 0;
        UNROLL
        for (size_t axis = 0; axis < axes; axis++) {
            const double moved =
                cover.base[slot * axes + axis] - spheres->reference[slot * axes + axis];
            drift += moved * moved;
        }
        const double left = spheres->slack[slot] - cover.growth * spheres->radius[slot] -
                            (cover.motion == NULL ? 0 : travel(&cover, axes, slot));
        escapes += drift > left * fabs(left);
    }
    return escapes;
}

static void escape_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const covering *with = context;
    PK_WITH_AXES(with->world->space.dimension,
                 totals->sum[0] = (double)count_escapes(axes, with, begin, end));
}

size_t pk_cover_escapes(const pk_world *world, const pk_cover *cover)
{
    if (!world->listed || ((cover->options & PK_LIST_FORCES) != 0 && !world->pairs.loaded)) {
        return SIZE_MAX;
    }
    return (size_t)pk_parallel(world->threads, world->moving, PK_BLOCK, escape_task,
                               &(covering){world, cover})
        .sum[0];
}

static void slack_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const covering *with = context;
    const pk_spheres *spheres = &with->world->spheres;
    const double smallest = with->world->sizes.smallest;
    const pk_cover cover = *with->cover;
    (void)totals;
    for (size_t slot = begin; slot < end; slot++) {
        const double radius = pk_max(spheres->radius[slot], smallest);
        const double ahead =
            cover.motion == NULL ? 0 : 1.5 * travel(&cover, spheres->dimension, slot);
        const double allowed =
            cover.gradual ? pk_clamp(ahead, spheres->slack[slot], 4 * spheres->slack[slot]) : ahead;
        spheres->slack[slot] = pk_max(cover.skin * radius, allowed) + cover.growth * radius;
    }
}

/* Few pairs cross from one block to another while the slots follow the positions. */
static void judge_order(pk_world *world)
{
    const double share = pk_ratio((double)world->pairs.crossing, (double)world->pairs.count);
    if (world->sorted_crossing < 0) {
        world->sorted_crossing = share;
    }
    world->scattered |= share > 1.5 * world->sorted_crossing + 0.05;
}

packing_status pk_cover_relist(pk_world *world, const pk_cover *cover)
{
    pk_spheres *spheres = &world->spheres;
    world->listed = false;
    world->conflict = (pk_touch){0};
    if (!pk_spheres_require(spheres, PK_REFERENCE) || !pk_spheres_require(spheres, PK_SLACK)) {
        return PK_NO_MEMORY(world->error, "the neighbour search");
    }
    pk_dense_copy((pk_layout){world->awake, spheres->dimension, world->threads}, cover->base,
                  spheres->reference);
    pk_parallel(world->threads, world->awake, PK_BLOCK, slack_task, &(covering){world, cover});
    PK_TRY(pk_pairs_list(world, cover->options));
    PK_TRY(pk_restraints_list(world));
    world->listed = true;
    world->planes_added = false;
    judge_order(world);
    return PACKING_OK;
}

packing_status pk_cover_ensure(pk_world *world, const pk_cover *cover)
{
    if (world->listed && (cover->options & PK_LIST_FORCES) != 0 && !world->pairs.loaded &&
        world->ledger.count == 0) {
        PK_TRY(pk_pairs_load_zeros(world));
    }
    return pk_cover_escapes(world, cover) == 0 ? PACKING_OK : pk_cover_relist(world, cover);
}
