/* A walker's energy and forces, from the core's penalty. */
#include "search/walker.h"

#include "geometry/cover.h"
#include "geometry/order.h"
#include "methods/objective.h"

void pk_springs_resize(pk_walker *walker)
{
    if (walker->listed_size == walker->size) {
        return;
    }
    pk_world *world = &walker->problem->world;
    const pk_spheres *spheres = &world->spheres;
    const double size = walker->size;
    for (size_t index = 0; index < spheres->count; index++) {
        spheres->radius[spheres->slot[index]] = size * walker->quest->radii[index];
    }
    world->sizes = walker->quest->sizes;
    world->sizes.mean *= size;
    world->sizes.largest *= size;
    world->sizes.second_largest *= size;
    world->sizes.smallest *= size;
    world->sizes.unit *= size;
    world->listed = false;
    walker->listed_size = size;
}

/* A large sphere is held by as many springs as fit on its surface, and must move less. */
static void weigh(pk_problem *problem)
{
    const pk_world *world = &problem->world;
    const pk_spheres *spheres = &world->spheres;
    const double usual = 1.5 * world->sizes.unit / 2;
    problem->history.scaled = world->sizes.largest > usual || world->sizes.pinned;
    for (size_t slot = 0; problem->history.scaled && slot <= spheres->count; slot++) {
        double scaling = 1;
        if (slot < spheres->count) {
            const double springs =
                pk_power(pk_max(spheres->radius[slot] / usual, 1), spheres->dimension - 1);
            scaling =
                pk_is_pinned(spheres, slot) ? 0 : 1 / sqrt(pk_min(springs, (double)spheres->count));
        }
        for (size_t axis = 0; axis < spheres->dimension; axis++) {
            problem->history.scaling[slot * spheres->dimension + axis] = (float)scaling;
        }
    }
}

packing_status pk_springs_prepare(pk_walker *walker)
{
    pk_problem *problem = walker->problem;
    pk_world *world = &problem->world;
    pk_world_clear_forces(world);
    PK_TRY(pk_order_tidy(world));
    if (!pk_history_reserve(&problem->history,
                            (world->spheres.count + 1) * world->space.dimension)) {
        return PK_NO_MEMORY(world->error, "the search");
    }
    weigh(problem);
    return PACKING_OK;
}

static pk_cover cover_at(const pk_walker *walker, const double *positions)
{
    pk_cover cover = pk_cover_positions(&walker->problem->world, 0);
    cover.base = positions;
    cover.growth = walker->size / walker->listed_size - 1;
    return cover;
}

bool pk_springs_are_complete(const pk_walker *walker)
{
    const pk_world *world = &walker->problem->world;
    const pk_cover cover = cover_at(walker, world->spheres.position);
    return pk_cover_escapes(world, &cover) == 0;
}

/* A periodic cell resists, like one more spring, a size at which images would be missed. */
static void add_cell_spring(pk_walker *walker)
{
    if (walker->size > walker->quest->most_size) {
        const double stiffness =
            (double)walker->problem->world.spheres.count * walker->unit * walker->unit;
        const double excess = log(walker->size / walker->quest->most_size);
        walker->energy += stiffness * excess * excess / 2;
        walker->virial += stiffness * excess;
    }
}

packing_status pk_springs_evaluate(pk_walker *walker, const double *positions, size_t tolerated)
{
    pk_problem *problem = walker->problem;
    pk_world *world = &problem->world;
    pk_cover cover = cover_at(walker, positions);
    if (pk_cover_escapes(world, &cover) > tolerated || fabs(cover.growth) > 0.2) {
        pk_springs_resize(walker);
        cover.growth = 0;
        PK_TRY(pk_cover_relist(world, &cover));
    }
    const pk_spring spring = {1, walker->size / walker->listed_size};
    pk_reading reading;
    PK_TRY(pk_penalty_evaluate(problem, positions, PK_OVERLAP_ENERGY, spring, &reading));
    walker->energy = reading.force_squares / 2;
    walker->virial = reading.virial * spring.inflation;
    if (walker->quest->sizing) {
        add_cell_spring(walker);
        return PACKING_OK;
    }
    PK_TRY(pk_objective_update(problem, positions));
    const double square =
        pk_dense_add(pk_world_layout(world), world->spheres.imbalance, pk_walker_weight(walker),
                     world->spheres.gradient, world->spheres.imbalance);
    if (!(sqrt(square) < 1e15 * walker->unit)) {
        return PK_FAIL(world->error, PACKING_DIVERGED,
                       "the forces grew without bound: the objective may have no minimum");
    }
    return PACKING_OK;
}

packing_status pk_springs_load(pk_walker *walker, double factor, pk_reading *reading)
{
    pk_world *world = &walker->problem->world;
    PK_TRY(pk_springs_prepare(walker));
    pk_springs_resize(walker);
    const pk_cover cover = pk_cover_positions(world, PK_LIST_FORCES);
    PK_TRY(pk_cover_ensure(world, &cover));
    return pk_penalty_evaluate(walker->problem, world->spheres.position, PK_LAGRANGIAN,
                               (pk_spring){factor, 1}, reading);
}
