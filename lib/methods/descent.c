#include "methods/descent.h"

#include "geometry/cover.h"

#include <string.h>

/* In diameters. Farther than this, doubles no longer tell a sphere from its neighbour. */
static const double farthest_step = 1e13;

/* A sphere must meet these walls to be stopped by them; it could step over one. */
static bool has_thin_walls(const pk_world *world)
{
    for (size_t k = 0; k < world->walls.count; k++) {
        const packing_shape shape = world->walls.items[k].form.shape;
        if (shape == PACKING_FACETS || shape == PACKING_DISTANCE) {
            return true;
        }
    }
    return false;
}

/* A few spheres just beyond their slack seldom meet anything new, so a list is not remade at the
   first of them. No result rests on such a list: the certificate asks for a complete one. */
static packing_status keep_lists(pk_problem *problem, pk_descent *descent, const double *positions)
{
    pk_world *world = &problem->world;
    const bool forces =
        descent->kind == PK_LAGRANGIAN || problem->settings.objective != PK_NO_OBJECTIVE;
    pk_cover cover = pk_cover_positions(world, forces ? PK_LIST_FORCES : 0);
    cover.base = positions;
    const size_t escapes = pk_cover_escapes(world, &cover);
    const double debt =
        descent->debt + 0.05 + 1.5 * pk_ratio((double)escapes, (double)world->moving);
    if (escapes > 0 && (debt >= 1 || has_thin_walls(world))) {
        PK_TRY(pk_cover_relist(world, &cover));
        descent->debt = 0;
    } else {
        descent->debt = escapes == 0 ? 0 : debt;
    }
    return PACKING_OK;
}

static packing_status evaluate(pk_problem *problem, pk_descent *descent, const double *positions)
{
    pk_reading reading;
    PK_TRY(keep_lists(problem, descent, positions));
    PK_TRY(pk_penalty_evaluate(problem, positions, descent->kind, descent->spring, &reading));
    const double size = reading.imbalance + sqrt(reading.force_squares);
    if (!pk_moderate(size) || size > 1e17 * descent->lbfgs.force) {
        return PK_FAIL(problem->world.error, PACKING_DIVERGED,
                       "the forces grew without bound: the objective may have no minimum");
    }
    descent->reading = reading;
    return PACKING_OK;
}

/* A sphere with many neighbours is held by as many springs, and must take shorter steps. */
static packing_status scale_entries(pk_problem *problem)
{
    pk_world *world = &problem->world;
    const size_t dimension = world->space.dimension;
    const bool unequal = world->sizes.largest > 1.5 * world->sizes.unit;
    problem->history.scaled = unequal || world->sizes.pinned;
    if (!problem->history.scaled) {
        return PACKING_OK;
    }
    uint32_t *neighbours = pk_world_scratch(world, 1);
    if (neighbours == NULL) {
        return PK_NO_MEMORY(world->error, "the method's vectors");
    }
    memset(neighbours, 0, world->awake * sizeof *neighbours);
    for (size_t b = 0; unequal && b < world->pairs.block_count; b++) {
        const pk_found *pairs = &world->pairs.blocks[b].pairs;
        for (size_t k = 0; k < pairs->count; k++) {
            neighbours[pairs->first[k]]++;
            neighbours[pairs->second[k]]++;
        }
    }
    const double usual = 4 * (double)dimension;
    for (size_t slot = 0; slot < world->moving; slot++) {
        const double scaling =
            pk_is_pinned(&world->spheres, slot) ? 0 : sqrt(usual / pk_max(usual, neighbours[slot]));
        for (size_t axis = 0; axis < dimension; axis++) {
            problem->history.scaling[slot * dimension + axis] = (float)scaling;
        }
    }
    return PACKING_OK;
}

static void rebase(pk_problem *problem, pk_descent *descent)
{
    pk_lbfgs_rebase(&descent->lbfgs, &problem->history, pk_world_layout(&problem->world),
                    problem->world.spheres.imbalance);
    descent->pending = false;
    problem->current = true;
}

packing_status pk_descent_start(pk_problem *problem, pk_descent *descent)
{
    pk_world *world = &problem->world;
    const pk_spheres *spheres = &world->spheres;
    const size_t dimension = spheres->dimension;
    const double unit = world->sizes.unit;
    const double greatest = has_thin_walls(world)
                                ? 0.5 * world->sizes.smallest / unit / sqrt((double)dimension)
                                : 2 * farthest_step;
    problem->current = false;
    PK_TRY(pk_problem_require(problem, (pk_column_name[]){PK_SPARE, PK_COLUMN_COUNT}));
    if (!pk_history_reserve(&problem->history, world->moving * dimension)) {
        return PK_NO_MEMORY(world->error, "the method's vectors");
    }
    /* Steps write only the moving spheres, and the two columns trade places. */
    pk_dense_copy((pk_layout){spheres->used - world->moving, dimension, world->threads},
                  pk_centre(spheres, world->moving), spheres->spare + world->moving * dimension);
    descent->lbfgs = pk_lbfgs_start(unit, descent->spring.stiffness * unit,
                                    pk_max(world->sizes.largest / unit, 0.5), greatest);
    descent->debt = 1;
    PK_TRY(evaluate(problem, descent, spheres->position));
    PK_TRY(scale_entries(problem));
    rebase(problem, descent);
    return PACKING_OK;
}

packing_status pk_descent_refresh(pk_problem *problem, pk_descent *descent)
{
    problem->current = false;
    PK_TRY(evaluate(problem, descent, problem->world.spheres.position));
    /* Gradients are stored in units of the stiffness, so the pairs also suit a stiffer spring. */
    descent->lbfgs.force = descent->spring.stiffness * descent->lbfgs.length;
    rebase(problem, descent);
    return PACKING_OK;
}

packing_status pk_descent_step(pk_problem *problem, pk_descent *descent)
{
    pk_spheres *spheres = &problem->world.spheres;
    const pk_layout layout = pk_world_layout(&problem->world);
    if (descent->lbfgs.limit > farthest_step) {
        return PK_FAIL(problem->world.error, PACKING_DIVERGED,
                       "the spheres move away without end: the objective has no minimum, or a wall "
                       "is missing");
    }
    if (!descent->pending) {
        pk_lbfgs_propose(&descent->lbfgs, &problem->history, layout, spheres->position,
                         spheres->spare);
    }
    descent->pending = true;
    PK_TRY(evaluate(problem, descent, spheres->spare));
    descent->pending = false;
    pk_swap(&spheres->position, &spheres->spare);
    pk_lbfgs_observe(&descent->lbfgs, &problem->history, layout, spheres->imbalance);
    return PACKING_OK;
}
