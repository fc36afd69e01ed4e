#include "methods/certificate.h"

#include "geometry/cover.h"
#include "geometry/restraints.h"
#include "geometry/survey.h"
#include "geometry/sweep.h"
#include "methods/objective.h"
#include "support/memory.h"

static const double floor_share = 1e-6;

static double residual_over(const pk_problem *problem, const pk_reading *reading, double norm,
                            double floor)
{
    if (problem->settings.objective == PK_NO_OBJECTIVE) {
        return 0;
    }
    return pk_max(pk_ratio(reading->imbalance, pk_max(norm, floor)), reading->gap);
}

pk_certificate pk_certificate_of(const pk_problem *problem, const pk_reading *reading)
{
    return (pk_certificate){pk_max(reading->overlap, -problem->world.conflict.gap),
                            residual_over(problem, reading, problem->gradient_norm,
                                          floor_share * problem->peak_gradient)};
}

bool pk_certificate_holds(const pk_problem *problem, pk_certificate certificate)
{
    const pk_settings *settings = &problem->settings;
    return settings->tolerance > 0 && certificate.overlap <= settings->overlap_tolerance &&
           certificate.residual <= settings->tolerance;
}

double pk_strict_residual(const pk_problem *problem, const pk_reading *reading)
{
    const double negligible = 1e-2 * pk_objective_stiffness(problem) * problem->world.sizes.unit;
    return residual_over(problem, reading, problem->gradient_norm,
                         pk_min(floor_share * problem->peak_gradient, negligible));
}

typedef struct measuring {
    const pk_world *world;
    const double *positions;
} measuring;

static void overlap_law(const void *context, const pk_span *listed, pk_pushes *pushes,
                        pk_totals *totals)
{
    const measuring *with = context;
    pk_span span = *listed;
    span.force = NULL;
    with->world->kernels->spring(&with->world->space, with->positions, &span, (pk_spring){1, 1},
                                 pushes, totals);
}

/* A spring without stiffness pushes with just its multiplier, so the forces stand in for those. */
static void force_law(const void *context, const pk_span *listed, pk_pushes *pushes,
                      pk_totals *totals)
{
    const measuring *with = context;
    pk_span span = *listed;
    span.multiplier = span.force;
    with->world->kernels->spring(&with->world->space, with->positions, &span, (pk_spring){0, 1},
                                 pushes, totals);
}

static packing_status measure(pk_problem *problem, const double *positions,
                              pk_restraint *restraints, double *imbalance, pk_reading *reading)
{
    const pk_world *world = &problem->world;
    PK_TRY(pk_restraints_measure(world, positions, restraints, world->restraints.count));
    const pk_totals totals = pk_sweep(world, imbalance == NULL ? overlap_law : force_law,
                                      &(measuring){world, positions}, imbalance);
    *reading = pk_problem_read(problem, &totals);
    for (size_t k = 0; k < world->restraints.count; k++) {
        pk_reading_add(reading, &restraints[k], restraints[k].force);
        if (imbalance != NULL) {
            pk_restraint_push(&restraints[k], world->space.dimension, restraints[k].force,
                              imbalance);
        }
    }
    return PACKING_OK;
}

packing_status pk_certificate_read(pk_problem *problem, unsigned options, pk_reading *reading)
{
    pk_world *world = &problem->world;
    const bool forces = problem->settings.objective != PK_NO_OBJECTIVE;
    const pk_cover cover = pk_cover_positions(world, options | (forces ? PK_LIST_FORCES : 0));
    problem->current = false;
    PK_TRY(forces ? pk_objective_update(problem, world->spheres.position) : PACKING_OK);
    PK_TRY(pk_cover_ensure(world, &cover));
    PK_TRY(measure(problem, world->spheres.position, world->restraints.items,
                   forces ? world->spheres.imbalance : NULL, reading));
    reading->imbalance = forces ? pk_problem_balance(problem) : 0;
    return PACKING_OK;
}

packing_status pk_overlap_at(pk_problem *problem, const double *positions, double *overlap)
{
    pk_restraint *copies = pk_restraints_copy(&problem->world.restraints);
    pk_reading reading;
    if (copies == NULL) {
        return PK_NO_MEMORY(problem->world.error, "the contacts with walls");
    }
    PK_TRY(measure(problem, positions, copies, NULL, &reading));
    *overlap = pk_max(reading.overlap, -problem->world.conflict.gap);
    return PACKING_OK;
}

typedef struct balance {
    size_t dimension;
    double *imbalance;
    double gap;
} balance;

static packing_status take_off(void *context, const pk_touch *touch)
{
    balance *sum = context;
    for (size_t axis = 0; axis < sum->dimension; axis++) {
        sum->imbalance[touch->first * sum->dimension + axis] -= touch->force * touch->normal[axis];
        if (touch->pair || touch->wall == PK_LINK) {
            sum->imbalance[touch->second * sum->dimension + axis] +=
                touch->force * touch->normal[axis];
        }
    }
    sum->gap = pk_max(sum->gap, touch->gap);
    return PACKING_OK;
}

static double movable_norm(const pk_spheres *spheres, const double *vector)
{
    double square = 0;
    for (size_t slot = 0; slot < spheres->used; slot++) {
        if (spheres->index[slot] != PK_NONE && !pk_is_pinned(spheres, slot)) {
            const double *own = vector + slot * spheres->dimension;
            square += pk_dot(spheres->dimension, own, own);
        }
    }
    return sqrt(square);
}

packing_status pk_residual_aside(const pk_problem *problem, const pk_sizes *sizes, double *residual)
{
    const pk_spheres *spheres = &problem->world.spheres;
    balance sum = {spheres->dimension,
                   pk_allocate_zeroed(spheres->used, spheres->dimension * sizeof(double)), 0};
    if (sum.imbalance == NULL) {
        return PK_NO_MEMORY(problem->world.error, "the residual");
    }
    packing_status status = pk_objective_gradient(problem, sum.imbalance);
    if (status == PACKING_OK) {
        const double norm = movable_norm(spheres, sum.imbalance);
        status = pk_survey_loaded(&problem->world, sizes, take_off, &sum);
        const pk_reading reading = {.gap = sum.gap,
                                    .imbalance = movable_norm(spheres, sum.imbalance)};
        *residual = residual_over(problem, &reading, norm, floor_share * problem->peak_gradient);
    }
    pk_free(sum.imbalance);
    return status;
}
