#include "search/quest.h"

#include "methods/objective.h"
#include "support/memory.h"

static packing_status check_walls(const pk_quest *quest, const pk_world *world)
{
    for (size_t k = 0; k < world->walls.count; k++) {
        const packing_shape shape = world->walls.items[k].form.shape;
        if (shape == PACKING_FACETS) {
            return PK_FAIL(world->error, PACKING_ERROR_STATE,
                           "a search would move spheres through a wall of facets");
        }
        if (shape == PACKING_DISTANCE && quest->sizing) {
            return PK_FAIL(world->error, PACKING_ERROR_STATE,
                           "a search cannot scale a wall that is given by a distance function");
        }
    }
    return PACKING_OK;
}

static packing_status check_objective(const pk_problem *problem)
{
    PK_TRY(pk_objective_check(problem));
    const pk_objective_kind objective = problem->settings.objective;
    if (objective == PK_NO_OBJECTIVE ||
        (objective == PK_CUSTOM_OBJECTIVE && problem->custom_objective.value == NULL)) {
        return PK_FAIL(problem->world.error, PACKING_ERROR_STATE,
                       "a search for the least W needs an objective with an energy");
    }
    return PACKING_OK;
}

static packing_status check_scalable(const pk_quest *quest, const pk_problem *problem)
{
    const pk_world *world = &problem->world;
    if (problem->settings.objective != PK_NO_OBJECTIVE) {
        return PK_FAIL(world->error, PACKING_ERROR_STATE,
                       "a search that sizes the container needs the objective none");
    }
    if (isinf(pk_world_room(world, quest->sizes.unit))) {
        return PK_FAIL(
            world->error, PACKING_ERROR_STATE,
            "there is no container to size: it takes a finite box, a ball, or a cylinder "
            "between two faces of the box");
    }
    if (quest->sizes.pinned || world->links.count > 0) {
        return PK_FAIL(world->error, PACKING_ERROR_STATE,
                       "a search that sizes the container takes no link and no pinned sphere");
    }
    for (size_t index = 0; index < world->spheres.count; index++) {
        if (quest->radii[index] == 0) {
            return PK_FAIL(world->error, PACKING_ERROR_STATE,
                           "sphere %zu has the radius 0, so it takes no part in jamming", index);
        }
    }
    return PACKING_OK;
}

static void bound_size(pk_quest *quest, const pk_world *world)
{
    const pk_sizes *sizes = &quest->sizes;
    const size_t dimension = world->space.dimension;
    /* Random close packing of equal spheres, roughly: 0.83 in 2D, 0.62 in 3D, 0.06 in 8D. */
    const double fraction = pk_min(1.66 * (double)dimension / pk_power(2, dimension), 0.9);
    quest->first_size =
        pow(fraction * pk_world_room(world, sizes->unit) / sizes->volume, 1 / (double)dimension);
    double narrowest = INFINITY;
    for (size_t axis = 0; axis < dimension; axis++) {
        narrowest = pk_min(narrowest, world->upper[axis] - world->lower[axis]);
        if (world->space.period[axis] > 0) {
            quest->most_size =
                pk_min(quest->most_size,
                       world->space.period[axis] / 2 / (sizes->largest + sizes->second_largest));
        }
    }
    for (size_t k = 0; k < world->walls.count; k++) {
        const packing_wall *form = &world->walls.items[k].form;
        if (form->shape != PACKING_HALF_SPACE && form->inside) {
            narrowest = pk_min(narrowest, 2 * form->radius);
        }
    }
    const double widest_size = narrowest / 2 / sizes->largest;
    quest->least_cost = -log(widest_size);
    quest->first_size = pk_min(quest->first_size, 0.99 * pk_min(quest->most_size, widest_size));
}

packing_status pk_quest_open(pk_quest *quest, const pk_problem *problem,
                             const packing_search_options *options)
{
    const pk_world *world = &problem->world;
    const pk_spheres *spheres = &world->spheres;
    const bool fitting = options->goal == PACKING_SEARCH_FIT;
    const double usual_precision = fitting ? 1e-4 : 1e-9;
    *quest = (pk_quest){.goal = options->goal,
                        .sizing = options->goal != PACKING_SEARCH_LEAST,
                        .fitting = fitting,
                        .effort = options->effort > 0 ? options->effort : 1,
                        .precision = options->precision > 0 ? options->precision : usual_precision,
                        .sizes = pk_world_sizes(world, pk_stand_in(&problem->settings)),
                        .most_size = INFINITY,
                        .first_size = 1,
                        .best = PK_NO_FIND};
    if (spheres->count == 0) {
        return PK_FAIL(world->error, PACKING_ERROR_STATE, "there are no spheres to search with");
    }
    if (problem->settings.tolerance == 0) {
        return PK_FAIL(world->error, PACKING_ERROR_STATE,
                       "a search certifies its results, and tolerance 0 turns the certificate off");
    }
    quest->radii = pk_allocate(spheres->count, sizeof(double));
    quest->best_positions = pk_allocate(spheres->count, spheres->dimension * sizeof(double));
    if (quest->radii == NULL || quest->best_positions == NULL) {
        return PK_NO_MEMORY(world->error, "the search");
    }
    for (size_t index = 0; index < spheres->count; index++) {
        quest->radii[index] = spheres->radius[spheres->slot[index]];
    }
    PK_TRY(check_walls(quest, world));
    if (!quest->sizing) {
        return check_objective(problem);
    }
    PK_TRY(check_scalable(quest, problem));
    bound_size(quest, world);
    return PACKING_OK;
}

void pk_quest_release(pk_quest *quest)
{
    pk_free(quest->radii);
    pk_free(quest->best_positions);
}
