#include "methods/rows.h"

#include "geometry/restraints.h"
#include "geometry/sweep.h"
#include "kernels/specialise.h"

#include <string.h>

static void linearise_law(const void *context, const pk_span *span, pk_pushes *pushes,
                          pk_totals *totals)
{
    const pk_problem *problem = context;
    const pk_world *world = &problem->world;

    const double *distance = pushes->distance;
    double overlap = totals->max[PK_OVERLAP];

    world->kernels->separate(&world->space, world->spheres.anchor, span, pushes);

    for (size_t k = 0; k < span->count; k++) {
        const double depth = span->reach[k] - distance[k];
        span->notes[PK_ROW_GAP][k] = -depth;
        pushes->weight[k] = 1 / pk_max(distance[k], DBL_MIN);
        if (depth > overlap * span->reach[k]) {
            overlap = depth / span->reach[k];
        }
    }
    for (size_t axis = 0; axis < world->space.dimension; axis++) {
        for (size_t k = 0; k < span->count; k++) {
            span->notes[PK_ROW_NORMAL + axis][k] = pushes->offset[axis][k] * pushes->weight[k];
        }
    }
    for (size_t note = 0; note < PK_ROW_NORMAL + world->space.dimension; note++) {
        for (size_t k = span->count; k % PK_WIDEST != 0; k++) {
            span->notes[note][k] = note == PK_ROW_STEP;
        }
    }
    totals->max[PK_OVERLAP] = overlap;
}

packing_status pk_rows_linearise(pk_problem *problem, double *overlap)
{
    pk_world *world = &problem->world;
    PK_TRY(pk_pairs_require_notes(world, PK_ROW_NORMAL + world->space.dimension));
    PK_TRY(pk_restraints_measure(world, world->spheres.anchor, world->restraints.items,
                                 world->restraints.count));
    *overlap = pk_sweep(world, linearise_law, problem, NULL).max[PK_OVERLAP];
    for (size_t k = 0; k < world->restraints.count; k++) {
        pk_restraint *restraint = &world->restraints.items[k];
        restraint->notes[PK_ROW_GAP] = -restraint->depth;
        *overlap = pk_max(*overlap, pk_restraint_overlap(restraint));
    }
    return PACKING_OK;
}

PK_INLINE void set_velocities(size_t axes, const pk_spheres *spheres, size_t begin, size_t end)
{
    const double *restrict wish = spheres->kept;
    const double *restrict imbalance = spheres->imbalance;
    double *restrict velocity = spheres->motion;
    for (size_t slot = begin; slot < end; slot++) {
        const double mobility = pk_mobility(spheres, slot);
        UNROLL
        for (size_t at = slot * axes; at < (slot + 1) * axes; at++) {
            velocity[at] = wish[at] - mobility * imbalance[at];
        }
    }
}

static void velocity_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const pk_spheres *spheres = context;
    (void)totals;
    PK_WITH_AXES(spheres->dimension, set_velocities(axes, spheres, begin, end));
}

static void update_velocities(const pk_world *world)
{
    pk_parallel(world->threads, world->moving, PK_BLOCK, velocity_task, &world->spheres);
}

static bool is_close(double force, double gap, double length)
{
    return (force != 0) | (gap < 0.05 * length);
}

/* How much a unit force on each close row of a sphere can speed up one of them: its mobility times
   about the largest eigenvalue of the sum of normal normal^T. */
static void estimate_yields(const pk_world *world, double *yields)
{
    memset(yields, 0, world->awake * sizeof *yields);
    for (size_t b = 0; b < world->pairs.block_count; b++) {
        const pk_pair_block *block = &world->pairs.blocks[b];
        for (size_t at = 0; at < block->pairs.count; at += PK_CHUNK) {
            const pk_span span = pk_pairs_span(&world->pairs, block, at);
            const double *gaps =
                block->notes[at / PK_CHUNK * world->pairs.note_columns + PK_ROW_GAP];
            for (size_t k = 0; k < span.count; k++) {
                const double close = is_close(block->force[at + k], gaps[k], span.reach[k]);
                yields[span.first[k]] += close;
                yields[span.second[k]] += close;
            }
        }
    }
    for (size_t k = 0; k < world->restraints.count; k++) {
        const pk_restraint *restraint = &world->restraints.items[k];
        const double close =
            is_close(restraint->force, restraint->notes[PK_ROW_GAP], restraint->length);
        yields[restraint->sphere] += close;
        if (restraint->wall == PK_LINK) {
            yields[restraint->part] += close;
        }
    }
    const double per_contact = 0.7 / (double)world->space.dimension;
    for (size_t slot = 0; slot < world->awake; slot++) {
        yields[slot] =
            pk_mobility(&world->spheres, slot) * pk_max(1, 0.6 + yields[slot] * per_contact);
    }
}

typedef struct priming {
    const double *yields;
    double dt;
} priming;

static void prime_law(const void *context, const pk_span *span, pk_pushes *pushes,
                      pk_totals *totals)
{
    const priming *with = context;
    size_t active = 0;
    (void)totals;
    for (size_t k = 0; k < span->count; k++) {
        span->notes[PK_ROW_STEP][k] =
            1 / (with->dt * (with->yields[span->first[k]] + with->yields[span->second[k]]));
        span->notes[PK_ROW_EXCESS][k] = 0;
        span->multiplier[k] = span->force[k];
        pushes->weight[k] = span->force[k];
        pushes->active[active] = (uint32_t)k;
        active += span->force[k] > 0;
    }
    pushes->along = span->notes + PK_ROW_NORMAL;
    pushes->active_count = active;
}

packing_status pk_rows_prime(pk_problem *problem, double dt)
{
    pk_world *world = &problem->world;
    double *yields = (void *)pk_world_scratch(world, 2);
    if (yields == NULL) {
        return PK_NO_MEMORY(world->error, "the method's vectors");
    }
    estimate_yields(world, yields);
    pk_sweep(world, prime_law, &(priming){yields, dt}, world->spheres.imbalance);
    for (size_t k = 0; k < world->restraints.count; k++) {
        pk_restraint *restraint = &world->restraints.items[k];
        const double yield =
            yields[restraint->sphere] + (restraint->wall == PK_LINK ? yields[restraint->part] : 0);
        restraint->notes[PK_ROW_STEP] = 1 / (dt * yield);
        restraint->notes[PK_ROW_EXCESS] = 0;
        restraint->multiplier = restraint->force;
        pk_restraint_push(restraint, world->space.dimension, restraint->force,
                          world->spheres.imbalance);
    }
    problem->evaluations++;
    update_velocities(world);
    return PACKING_OK;
}

typedef struct ascending {
    const pk_world *world;
    const pk_ascent *ascent;
} ascending;

static void ascend_law(const void *context, const pk_span *span, pk_pushes *pushes,
                       pk_totals *totals)
{
    const ascending *with = context;
    with->world->kernels->ascend(with->world->space.dimension, with->world->spheres.motion, span,
                                 with->ascent, pushes, totals);
}

/* The `ascend` kernel, for one restraint. */
static void ascend_restraint(const pk_world *world, const pk_ascent *ascent,
                             pk_restraint *restraint, pk_totals *totals)
{
    const size_t dimension = world->space.dimension;
    const double clearance =
        restraint->notes[PK_ROW_GAP] +
        ascent->dt * pk_restraint_project(restraint, dimension, world->spheres.motion);
    const double excess =
        (restraint->two_sided ? 0 : ascent->margin * restraint->length) - clearance;
    const double growth = excess - restraint->notes[PK_ROW_EXCESS];
    const double change = restraint->force - restraint->multiplier;
    const double step = ascent->pace * restraint->notes[PK_ROW_STEP];
    const double width = (restraint->two_sided ? -fabs(clearance) : clearance) / restraint->length;
    restraint->notes[PK_ROW_EXCESS] = excess;
    restraint->multiplier = pk_restraint_bound(
        restraint, restraint->force + step * excess + ascent->momentum * (change + step * growth));
    pk_restraint_push(restraint, dimension, restraint->multiplier, world->spheres.imbalance);
    totals->sum[PK_ASCENT] += change * excess;
    totals->sum[PK_BEND] -= change * growth;
    totals->sum[PK_BEND_ALLOWED] += change * change / step;
    totals->max[PK_OVERLAP] = pk_max(totals->max[PK_OVERLAP], -width);
    totals->max[PK_GAP] = pk_max(totals->max[PK_GAP], restraint->force != 0 ? width : 0);
}

pk_totals pk_rows_ascend(pk_problem *problem, const pk_ascent *ascent)
{
    pk_world *world = &problem->world;
    pk_totals totals =
        pk_sweep(world, ascend_law, &(ascending){world, ascent}, world->spheres.imbalance);
    for (size_t k = 0; k < world->restraints.count; k++) {
        ascend_restraint(world, ascent, &world->restraints.items[k], &totals);
    }
    problem->evaluations++;
    return totals;
}

void pk_rows_proceed(pk_problem *problem)
{
    pk_world *world = &problem->world;
    for (size_t b = 0; b < world->pairs.block_count; b++) {
        pk_swap(&world->pairs.blocks[b].force, &world->pairs.blocks[b].multiplier);
    }
    for (size_t k = 0; k < world->restraints.count; k++) {
        pk_restraint *restraint = &world->restraints.items[k];
        const double next = restraint->multiplier;
        restraint->multiplier = restraint->force;
        restraint->force = next;
    }
    update_velocities(world);
}

static double unsafe_share(double gap, double length, double parting)
{
    const double room = pk_max(gap + length / 2, 1e-3 * length);
    return -parting > room ? 1 - room / -parting : 0;
}

static void share_law(const void *context, const pk_span *span, pk_pushes *pushes,
                      pk_totals *totals)
{
    const ascending *with = context;
    const pk_world *world = with->world;
    world->kernels->project(world->space.dimension, world->spheres.motion, span,
                            span->notes + PK_ROW_NORMAL, pushes->weight);
    for (size_t k = 0; k < span->count; k++) {
        totals->max[0] =
            pk_max(totals->max[0], unsafe_share(span->notes[PK_ROW_GAP][k], span->reach[k],
                                                with->ascent->dt * pushes->weight[k]));
    }
}

double pk_rows_safe_share(const pk_problem *problem, double dt)
{
    const pk_world *world = &problem->world;
    double unsafe =
        pk_sweep(world, share_law, &(ascending){world, &(pk_ascent){.dt = dt}}, NULL).max[0];
    for (size_t k = 0; k < world->restraints.count; k++) {
        const pk_restraint *restraint = &world->restraints.items[k];
        const double parting =
            dt * pk_restraint_project(restraint, world->space.dimension, world->spheres.motion);
        unsafe =
            pk_max(unsafe, unsafe_share(restraint->notes[PK_ROW_GAP], restraint->length, parting));
    }
    return 1 - unsafe;
}
