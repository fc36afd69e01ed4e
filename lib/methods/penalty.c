#include "methods/penalty.h"

#include "geometry/restraints.h"
#include "geometry/sweep.h"
#include "methods/constraint.h"
#include "methods/objective.h"

#include <string.h>

typedef struct springs {
    const pk_problem *problem;
    const double *positions;
    pk_spring spring;
    bool loaded;
} springs;

/* The `spring` kernel, with the depth taken from the module. */
static void through_module(const springs *with, const pk_span *span, pk_pushes *pushes,
                           pk_totals *totals)
{
    const pk_world *world = &with->problem->world;
    pk_phi phi;
    world->kernels->separate(&world->space, with->positions, span, pushes);
    pk_constraint_values(with->problem, span, pushes->distance, &phi);
    for (size_t k = 0; k < span->count; k++) {
        const double reach = span->reach[k];
        const double distance = pushes->distance[k];
        const double depth = pk_constraint_depth(&phi, k, reach - distance, reach);
        const double held = with->loaded ? span->multiplier[k] : 0;
        const double force = pk_max(
            held + with->spring.stiffness * (depth + (with->spring.inflation - 1) * reach), 0);
        const double overlap = (reach - distance) / reach;
        pushes->weight[k] = force / (distance > 0 ? distance : reach);
        pushes->active[pushes->active_count] = (uint32_t)k;
        pushes->active_count += force > 0;
        totals->sum[PK_FORCE_SQUARES] += force * force;
        totals->sum[PK_VIRIAL] += force * reach;
        totals->max[PK_OVERLAP] = pk_max(totals->max[PK_OVERLAP], overlap);
        if (with->loaded) {
            span->force[k] = force;
            totals->sum[PK_CHANGE_SQUARES] += (force - held) * (force - held);
            totals->max[PK_GAP] = pk_max(totals->max[PK_GAP], force > 0 ? -overlap : 0);
            totals->max[PK_LOAD] = pk_max(totals->max[PK_LOAD], force / reach);
        }
    }
}

static void law(const void *context, const pk_span *listed, pk_pushes *pushes, pk_totals *totals)
{
    const springs *with = context;
    const pk_world *world = &with->problem->world;
    pk_span span = *listed;
    span.force = with->loaded ? span.force : NULL;
    if (with->problem->settings.constraint == PK_NONSMOOTH) {
        world->kernels->spring(&world->space, with->positions, &span, with->spring, pushes, totals);
    } else {
        through_module(with, &span, pushes, totals);
    }
}

static void press_restraints(pk_world *world, const springs *with, pk_reading *reading)
{
    for (size_t k = 0; k < world->restraints.count; k++) {
        pk_restraint *restraint = &world->restraints.items[k];
        const double held = with->loaded ? restraint->multiplier : 0;
        const double margin =
            restraint->two_sided ? 0 : (with->spring.inflation - 1) * restraint->length;
        const double force = pk_restraint_bound(restraint, held + with->spring.stiffness *
                                                                      (restraint->depth + margin));
        pk_restraint_push(restraint, world->space.dimension, force, world->spheres.imbalance);
        pk_reading_add(reading, restraint, force);
        if (with->loaded) {
            restraint->force = force;
            reading->change_squares += (force - held) * (force - held);
        }
    }
}

packing_status pk_penalty_evaluate(pk_problem *problem, const double *positions,
                                   pk_penalty_kind kind, pk_spring spring, pk_reading *reading)
{
    pk_world *world = &problem->world;
    const springs with = {problem, positions, spring, kind == PK_LAGRANGIAN};
    PK_TRY(with.loaded ? pk_objective_update(problem, positions) : PACKING_OK);
    PK_TRY(pk_constraint_prepare(problem, positions));
    PK_TRY(
        pk_restraints_measure(world, positions, world->restraints.items, world->restraints.count));
    const pk_totals totals = pk_sweep(world, law, &with, world->spheres.imbalance);
    *reading = pk_problem_read(problem, &totals);
    press_restraints(world, &with, reading);
    if (with.loaded) {
        reading->imbalance = pk_problem_balance(problem);
    }
    return PACKING_OK;
}

static void adopt(const void *context, const pk_span *span, pk_pushes *pushes, pk_totals *totals)
{
    (void)context;
    (void)pushes;
    (void)totals;
    memcpy(span->multiplier, span->force, span->count * sizeof(double));
}

void pk_penalty_adopt_forces(pk_world *world)
{
    if (world->pairs.loaded) {
        pk_sweep(world, adopt, NULL, NULL);
    }
    for (size_t k = 0; !world->pairs.loaded && k < world->ledger.count; k++) {
        world->ledger.entries[k].multiplier = world->ledger.entries[k].force;
    }
    for (size_t k = 0; k < world->restraints.count; k++) {
        world->restraints.items[k].multiplier = world->restraints.items[k].force;
    }
}
