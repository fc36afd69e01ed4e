#include "search/energy.h"

#include "methods/descent/springs.h"
#include "problem/objective.h"

/* A sphere of more than this many mean radii takes shorter steps. */
static const double usual_radius = 1.5;

/* Beyond this margin the radii are set anew. Beyond this many diameters the forces have blown up.
 */
static const double widest_margin = 0.2, greatest_force = 1e15;

/* The logarithm of a change of size that no start calls for. */
static const double wildest_sizing = 100;

void pk_energy_resize(pk_walker *walker)
{
    if (walker->listed_size == walker->size) {
        return;
    }
    pk_world *world = &walker->problem->world;
    const pk_spheres *spheres = &world->spheres;
    const double size = walker->size;
    for (size_t index = 0; index < spheres->count; index++) {
        spheres->radius[spheres->slot[index]] = size * walker->goal->radii[index];
    }
    world->stretch = size;
    world->clearance = size * walker->problem->settings.clearance;
    world->wall_clearance = size * walker->problem->settings.wall_clearance;
    world->sizes = walker->goal->sizes;
    world->sizes.mean *= size;
    world->sizes.largest *= size;
    world->sizes.second_largest *= size;
    world->sizes.smallest *= size;
    world->sizes.unit *= size;
    pk_contacts_invalidate(&walker->problem->contacts);
    walker->listed_size = size;
}

/* A large sphere is held by as many springs as fit on its surface, and must move less. */
static void weigh(pk_walker *walker)
{
    const pk_world *world = &walker->problem->world;
    const pk_spheres *spheres = &world->spheres;
    const pk_layout layout = pk_problem_layout(walker->problem);
    const double usual = usual_radius * world->sizes.unit / 2;
    pk_history *history = &walker->lbfgs.history;
    history->scaled = world->sizes.largest > usual || world->sizes.pinned;
    history->scaling[pk_length(layout)] = 1;
    for (size_t slot = 0; history->scaled && slot < spheres->count; slot++) {
        const double springs =
            pk_power(pk_max(spheres->radius[slot] / usual, 1), spheres->dimension - 1);
        pk_lbfgs_scale_body(
            &walker->lbfgs, layout, slot,
            pk_is_pinned(spheres, slot) ? 0 : 1 / sqrt(pk_min(springs, (double)spheres->count)));
    }
}

packing_status pk_energy_prepare(pk_walker *walker)
{
    pk_problem *problem = walker->problem;
    pk_contacts_clear_forces(&problem->contacts);
    PK_TRY(pk_contacts_tidy(&problem->contacts));
    pk_set_arms(&problem->world, PK_USUAL_ARMS);
    if (!pk_history_reserve(&walker->lbfgs.history, pk_length(pk_problem_layout(problem)) + 1)) {
        return PK_NO_MEMORY(problem->error, "the search");
    }
    weigh(walker);
    return PACKING_OK;
}

static double margin_of(const pk_walker *walker)
{
    return walker->size / walker->listed_size - 1;
}

static size_t strays_at(const pk_walker *walker, const double *positions)
{
    return pk_contacts_strays(&walker->problem->contacts,
                              &(pk_list_request){positions, .growth = margin_of(walker)});
}

bool pk_energy_is_complete(const pk_walker *walker)
{
    return strays_at(walker, pk_positions(&walker->problem->contacts)) == 0;
}

/* The contact of the largest sphere with its own image, which no move of it changes. */
static void add_cell_spring(pk_walker *walker)
{
    if (walker->size > walker->goal->most_size) {
        const double stiffness =
            (double)walker->problem->world.spheres.count * walker->unit * walker->unit;
        const double excess = log(walker->size / walker->goal->most_size);
        walker->energy += stiffness * excess * excess / 2;
        walker->virial += stiffness * excess;
    }
}

packing_status pk_energy_evaluate(pk_walker *walker, const double *positions, size_t tolerated)
{
    pk_problem *problem = walker->problem;
    if (!(fabs(log(walker->size / walker->goal->first_size)) < wildest_sizing)) {
        return PK_FAIL(problem->error, PACKING_DIVERGED, "the container's size ran away");
    }
    if (strays_at(walker, positions) > tolerated || fabs(margin_of(walker)) > widest_margin) {
        pk_energy_resize(walker);
        PK_TRY(pk_contacts_update(&problem->contacts, &(pk_list_request){.at = positions}));
    }
    /* A margin on the reach is no true change of size for other shapes than spheres. */
    const bool turns = pk_turns(&problem->world.spheres);
    const pk_spring spring = {1, turns ? 0 : margin_of(walker)};
    pk_residuals residuals;
    problem->world.swelling = turns ? 1 + margin_of(walker) : 1;
    const packing_status status =
        pk_springs_evaluate(problem, positions, spring, NULL, PK_SPRINGS_ALONE, &residuals);
    problem->world.swelling = 1;
    PK_TRY(status);
    walker->energy = residuals.force_squares / 2;
    walker->virial = turns ? residuals.dilation : residuals.virial * (1 + spring.margin);
    if (walker->goal->sizing) {
        add_cell_spring(walker);
        return PACKING_OK;
    }
    PK_TRY(pk_objective_update(problem, positions));
    const double square =
        pk_dense_add(pk_problem_layout(walker->problem), problem->imbalance,
                     pk_walker_weight(walker), problem->gradient, problem->imbalance);
    if (!(sqrt(square) < greatest_force * walker->unit)) {
        return PK_FAIL(problem->error, PACKING_DIVERGED,
                       "the forces grew without bound: the objective may have no minimum");
    }
    return PACKING_OK;
}

packing_status pk_energy_load(pk_walker *walker, double factor, pk_residuals *residuals)
{
    pk_contacts *contacts = &walker->problem->contacts;
    PK_TRY(pk_energy_prepare(walker));
    pk_energy_resize(walker);
    PK_TRY(
        pk_contacts_update(contacts, &(pk_list_request){pk_positions(contacts), .forces = true}));
    return pk_springs_evaluate(walker->problem, pk_positions(contacts), (pk_spring){factor, 0},
                               NULL, PK_SPRINGS_LOADED, residuals);
}
