#include "methods/paper.h"

#include "geometry/cover.h"
#include "geometry/restraints.h"
#include "geometry/sweep.h"
#include "methods/certificate.h"
#include "methods/constraint.h"
#include "methods/objective.h"
#include "methods/start.h"

typedef struct passing {
    const pk_problem *problem;
    const pk_paper_pass *pass;
    bool fresh; /* take the multipliers from the forces */
} passing;

static void law(const void *context, const pk_span *span, pk_pushes *pushes, pk_totals *totals)
{
    const passing *with = context;
    const pk_world *world = &with->problem->world;
    const pk_paper_pass pass = *with->pass;
    const size_t count = span->count;
    const double *distance = pushes->distance;
    pk_phi phi;
    world->kernels->separate(&world->space, pass.positions, span, pushes);
    pk_constraint_values(with->problem, span, distance, &phi);
    if (pass.motion != NULL) {
        world->kernels->project(world->space.dimension, pass.motion, span, pushes->offset,
                                pushes->weight);
        for (size_t k = 0; k < count; k++) {
            phi.value[k] -= phi.slope[k] * pushes->weight[k] / pk_max(distance[k], DBL_MIN);
        }
    }
    for (size_t k = 0; with->fresh && k < count; k++) {
        span->multiplier[k] = phi.slope[k] > 0 ? span->force[k] / phi.slope[k] : 0;
    }
    world->kernels->multiply(span, phi.value, phi.slope, (pk_update){pass.beta, pass.stiffening},
                             pushes, totals);
}

/* A wall or a link gets the constraint that rises as steeply as a pair's does at contact. */
static void update_restraints(pk_world *world, const passing *with, double slope,
                              pk_reading *reading)
{
    const size_t dimension = world->space.dimension;
    for (size_t k = 0; k < world->restraints.count; k++) {
        pk_restraint *restraint = &world->restraints.items[k];
        const double *motion = with->pass->motion;
        const double phi =
            slope * (restraint->depth -
                     (motion == NULL ? 0 : pk_restraint_project(restraint, dimension, motion)));
        const double lambda = with->fresh ? restraint->force / slope : restraint->multiplier;
        restraint->multiplier = pk_restraint_bound(restraint, lambda + with->pass->beta * phi);
        restraint->force = restraint->multiplier * slope;
        pk_restraint_push(restraint, dimension,
                          restraint->force + fabs(restraint->force) * with->pass->stiffening * phi,
                          world->spheres.imbalance);
        pk_reading_add(reading, restraint, restraint->force);
    }
}

packing_status pk_paper_evaluate(pk_problem *problem, pk_paper *paper, const pk_paper_pass *pass)
{
    pk_world *world = &problem->world;
    const passing with = {problem, pass, paper->fresh};
    pk_cover cover = pk_cover_positions(world, PK_LIST_FORCES);
    cover.base = pass->positions;
    cover.motion = pass->motion;
    cover.stretch = pk_constraint_stretch(problem);
    problem->current = false;
    PK_TRY(pass->pulled_at == NULL ? PACKING_OK : pk_objective_update(problem, pass->pulled_at));
    PK_TRY(pk_cover_ensure(world, &cover));
    PK_TRY(pk_constraint_prepare(problem, pass->positions));
    PK_TRY(pk_restraints_measure(world, pass->positions, world->restraints.items,
                                 world->restraints.count));
    const pk_totals totals = pk_sweep(world, law, &with, world->spheres.imbalance);
    paper->reading = pk_problem_read(problem, &totals);
    update_restraints(world, &with, paper->unit_slope, &paper->reading);
    paper->reading.imbalance = pk_problem_balance(problem);
    paper->fresh = false;
    problem->current = true;
    return PACKING_OK;
}

packing_status pk_paper_start(pk_problem *problem, pk_state *state, const pk_reading *reading)
{
    pk_world *world = &problem->world;
    const pk_spheres *spheres = &world->spheres;
    const pk_cover cover = pk_cover_positions(world, PK_LIST_FORCES);
    pk_paper paper = {.caution = 1, .watch = pk_watch_start(), .fresh = true};
    PK_TRY(pk_problem_require(problem, (pk_column_name[]){PK_ANCHOR, PK_MOTION, PK_KEPT, PK_SPARE,
                                                          PK_GRADIENT, PK_COLUMN_COUNT}));
    PK_TRY(pk_constraint_unit_slope(problem, &paper.unit_slope));
    PK_TRY(pk_cover_ensure(world, &cover));
    if (reading == NULL || reading->overlap >= 1) {
        PK_TRY(pk_start_remember(problem));
        pk_start_part_coincident(problem, spheres->position);
    }
    /* X^-1 = X^0 and V = 0. */
    pk_dense_copy(pk_world_layout(world), spheres->position, spheres->anchor);
    pk_dense_add(pk_world_layout(world), spheres->position, -1, spheres->position, spheres->motion);
    pk_dense_copy(pk_world_layout(world), spheres->motion, spheres->kept);
    state->paper = paper;
    return PACKING_OK;
}

packing_status pk_paper_check(const pk_problem *problem, double square)
{
    /* Near enough for doubles to resolve the spheres, so that another method can take over. */
    const pk_world *world = &problem->world;
    const double farthest = 1e12 * world->sizes.unit;
    if (isfinite(square) &&
        (square <= farthest * farthest ||
         square <= 1.01 * pk_dense_square(pk_world_layout(world), world->spheres.position))) {
        return PACKING_OK;
    }
    return PK_FAIL(problem->world.error, PACKING_DIVERGED,
                   "the iteration blew up with alpha %g and beta %g: choose smaller ones, or the "
                   "algorithm auto",
                   problem->in_use.alpha, problem->in_use.beta);
}

bool pk_paper_is_stuck(const pk_problem *problem, pk_paper *paper)
{
    const double distance =
        pk_max(pk_strict_residual(problem, &paper->reading), paper->reading.overlap);
    return pk_watch_stuck(&paper->watch, distance, 0.9,
                          20000 + 200 * (double)problem->world.spheres.count, 2);
}

double pk_paper_ratio(const pk_problem *problem, const double *a, const double *b)
{
    const pk_layout layout = pk_world_layout(&problem->world);
    return sqrt(pk_ratio(pk_dense_add(layout, a, -1, b, NULL), pk_dense_square(layout, b)));
}
