#include "search/goal.h"

#include "problem/objective.h"
#include "support/memory.h"

/* The defaults: a fit only has to tell whether the spheres go in. */
static const double fitting_precision = 1e-4, usual_precision = 1e-9;

/* Equal spheres jam at about this times d / 2^d: 0.83 in 2D, 0.62 in 3D, 0.05 in 8D. The first
   guess stays below a fraction, and below a share of the largest size that the container allows. */
static const double jamming_factor = 1.66, highest_fraction = 0.9, highest_share = 0.99;

double pk_jamming_fraction(size_t dimension)
{
    return pk_min(jamming_factor * (double)dimension / pk_power(2, dimension), highest_fraction);
}

static packing_status check_walls(const pk_goal *goal, const pk_world *world)
{
    for (size_t k = 0; k < world->walls.count; k++) {
        const packing_shape shape = world->walls.items[k].form.shape;
        if (shape == PACKING_FACETS) {
            return PK_FAIL(world->error, PACKING_ERROR_STATE,
                           "a search would move spheres through a wall of facets");
        }
        if (shape == PACKING_DISTANCE && goal->sizing) {
            return PK_FAIL(world->error, PACKING_ERROR_STATE,
                           "a search cannot scale a wall that is given by a distance function");
        }
    }
    return PACKING_OK;
}

static packing_status check_objective(const pk_problem *problem)
{
    PK_TRY(pk_objective_check(problem));
    if (!pk_objective_has_energy(problem)) {
        return PK_FAIL(problem->error, PACKING_ERROR_STATE,
                       "a search for the least W needs an objective with an energy");
    }
    return PACKING_OK;
}

static packing_status check_scalable(const pk_goal *goal, const pk_problem *problem)
{
    const pk_world *world = &problem->world;
    if (!pk_problem_objective(problem)->zero) {
        return PK_FAIL(world->error, PACKING_ERROR_STATE,
                       "a search that sizes the container needs the objective none");
    }
    if (goal->sizes.pinned || world->links.count > 0) {
        return PK_FAIL(world->error, PACKING_ERROR_STATE,
                       "a search that sizes the container takes no link and no pinned sphere");
    }
    for (size_t index = 0; index < world->spheres.count; index++) {
        if (goal->radii[index] + world->clearance == 0) {
            return PK_FAIL(world->error, PACKING_ERROR_STATE,
                           "sphere %zu has the radius 0, so it takes no part in jamming", index);
        }
    }
    return PACKING_OK;
}

static packing_status bound_size(pk_goal *goal, const pk_world *world)
{
    double room = 0;
    PK_TRY(pk_room_measure(world, goal->sizes.unit, &room));
    if (isinf(room) || room == 0) {
        return PK_FAIL(
            world->error, PACKING_ERROR_STATE,
            "there is no container to size: the box and the walls leave a way out, or no room");
    }
    const pk_sizes *sizes = &goal->sizes;
    const size_t dimension = world->space.dimension;
    goal->first_size = pow(pk_jamming_fraction(dimension) * room /
                               (sizes->volume * pk_looseness(sizes->elongation)),
                           1 / (double)dimension);
    const double largest = pk_wall_reach(world, sizes->largest_slot);
    goal->most_size = world->space.periodic ? world->space.shortest / 2 / sizes->largest : HUGE_VAL;
    const double widest_size =
        pk_min(pk_ratio(pk_world_width(world) / 2, largest), goal->most_size);
    goal->least_cost = -log(widest_size);
    goal->first_size = pk_min(goal->first_size, highest_share * widest_size);
    return PACKING_OK;
}

packing_status pk_goal_open(pk_goal *goal, const pk_problem *problem,
                            const packing_search_options *options)
{
    const pk_world *world = &problem->world;
    const pk_spheres *spheres = &world->spheres;
    const bool fitting = options->goal == PACKING_SEARCH_FIT;
    *goal = (pk_goal){.kind = options->goal,
                      .sizing = options->goal != PACKING_SEARCH_LEAST,
                      .fitting = fitting,
                      .effort = options->effort > 0 ? options->effort : 1,
                      .precision = options->precision > 0 ? options->precision
                                   : fitting              ? fitting_precision
                                                          : usual_precision,
                      .sizes = pk_problem_measure_sizes(problem),
                      .most_size = INFINITY,
                      .first_size = 1,
                      .best = PK_NO_CANDIDATE};
    if (spheres->count == 0) {
        return PK_FAIL(world->error, PACKING_ERROR_STATE, "there are no spheres to search with");
    }
    if (problem->settings.tolerance == 0) {
        return PK_FAIL(world->error, PACKING_ERROR_STATE,
                       "a search certifies its results, and tolerance 0 turns the certificate off");
    }
    if (goal->sizes.locked) {
        return PK_FAIL(world->error, PACKING_ERROR_STATE, "a search takes no locked axis");
    }
    goal->radii = pk_allocate(spheres->count, sizeof(double));
    goal->best_positions = pk_allocate(spheres->count, spheres->width * sizeof(double));
    if (goal->radii == NULL || goal->best_positions == NULL) {
        return PK_NO_MEMORY(world->error, "the search");
    }
    pk_spheres_export(spheres, spheres->radius, 1, goal->radii);
    PK_TRY(pk_check_turning(world));
    PK_TRY(check_walls(goal, world));
    if (!goal->sizing) {
        return check_objective(problem);
    }
    PK_TRY(check_scalable(goal, problem));
    return bound_size(goal, world);
}

void pk_goal_release(pk_goal *goal)
{
    pk_free(goal->radii);
    pk_free(goal->best_positions);
}
