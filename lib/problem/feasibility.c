#include "problem/feasibility.h"

#include "contacts/query.h"
#include "problem/constraint.h"
#include "support/memory.h"

#include <inttypes.h>

/* Relative: what rounding may add to a sum of sizes. */
static const double size_rounding = 1e-12;

/* In mean radii: the widest spacing of doubles at a sphere's coordinates. */
static const double coarsest_spacing = 2e-3;

enum { DESCRIPTION = 128 }; /* bytes that name a contact */

/* How much the tolerance and rounding let a size shrink. */
static double shrinkage(const pk_problem *problem)
{
    return 1 - problem->settings.overlap_tolerance - size_rounding;
}

static packing_status check_width(const pk_problem *problem)
{
    const pk_world *world = &problem->world;
    if (world->spheres.count == 0) {
        return PACKING_OK;
    }
    const size_t slot = world->sizes.largest_slot;
    const double between_walls = pk_world_width(world);
    const bool walled = 2 * pk_wall_reach(world, slot) * shrinkage(problem) > between_walls;
    if (!walled &&
        !(world->space.periodic &&
          pk_pair_reach(world, slot, slot) * shrinkage(problem) > world->space.shortest)) {
        return PACKING_OK;
    }
    return PK_FAIL(
        world->error, PACKING_INFEASIBLE,
        "sphere %" PRIu32 " has the diameter %g%s, but its %s is only %g wide",
        world->spheres.index[slot], 2 * world->spheres.radius[slot],
        (walled ? world->wall_clearance : world->clearance) > 0 ? " and a clearance" : "",
        walled ? "container" : "periodic cell", walled ? between_walls : world->space.shortest);
}

static packing_status check_volume(const pk_problem *problem)
{
    const pk_world *world = &problem->world;
    /* Half the clearance round a sphere is its own, unless walls let that reach through them. */
    const bool padded =
        2 * world->wall_clearance >= world->clearance || isinf(pk_world_width(world));
    const double volume = padded ? world->sizes.volume : world->sizes.solid_volume;
    const double least = volume * pk_power(shrinkage(problem), world->space.dimension);
    if (!pk_all_collide(world) || least <= pk_world_room(world, world->sizes.unit, false)) {
        return PACKING_OK;
    }
    const double room = pk_world_room(world, world->sizes.unit, true);
    if (least <= room) {
        return PACKING_OK;
    }
    return PK_FAIL(world->error, PACKING_INFEASIBLE,
                   "the volume of spheres 0 to %zu%s is %g times the room in their container",
                   world->spheres.count - 1,
                   padded && world->clearance > 0 ? ", with their clearance," : "",
                   pk_ratio(volume, room));
}

static packing_status check_links(const pk_problem *problem)
{
    const pk_world *world = &problem->world;
    const pk_spheres *spheres = &world->spheres;
    for (size_t k = 0; k < world->links.count; k++) {
        const pk_link *link = &world->links.items[k];
        const uint32_t first = pk_spheres_find(spheres, link->first);
        const uint32_t second = pk_spheres_find(spheres, link->second);
        const double reach = pk_pair_reach(world, spheres->slot[first], spheres->slot[second]);
        const double length = pk_link_length(link, spheres->radius[spheres->slot[first]] +
                                                       spheres->radius[spheres->slot[second]]);
        if (!pk_is_size(length) || length == 0) {
            return PK_FAIL(
                world->error, PACKING_ERROR_STATE,
                "the link between spheres %" PRIu32 " and %" PRIu32
                " follows their radii to the length %g, which must be from 1e-50 to 1e50",
                first, second, length);
        }
        if (length * (2 - shrinkage(problem)) < reach * shrinkage(problem) &&
            pk_collide(world, spheres->slot[first], spheres->slot[second])) {
            return PK_FAIL(world->error, PACKING_INFEASIBLE,
                           "the link between spheres %" PRIu32 " and %" PRIu32
                           " has the length %g, but they collide at %g",
                           first, second, length, reach);
        }
    }
    return PACKING_OK;
}

static packing_status check_resolution(const pk_world *world)
{
    const pk_spheres *spheres = &world->spheres;
    const double farthest = coarsest_spacing * world->sizes.mean / DBL_EPSILON;
    for (size_t at = 0; world->sizes.mean > 0 && at < spheres->count * spheres->width; at++) {
        if (fabs(spheres->position[at]) > farthest) {
            return PK_FAIL(
                world->error, PACKING_ERROR_STATE,
                "sphere %" PRIu32
                " is at %g, where doubles cannot resolve a radius of %g: move the origin nearer",
                spheres->index[at / spheres->width], spheres->position[at], world->sizes.mean);
        }
    }
    return PACKING_OK;
}

packing_status pk_problem_check_walls(const pk_problem *problem)
{
    const pk_world *world = &problem->world;
    for (size_t k = 0; k < world->walls.count; k++) {
        PK_TRY(pk_wall_check_use(&world->walls.items[k], &world->space, world->error));
    }
    return PACKING_OK;
}

packing_status pk_problem_check_modules(const pk_problem *problem)
{
    PK_TRY(pk_problem_check_walls(problem));
    return pk_constraint_check(problem);
}

packing_status pk_problem_open(pk_problem *problem, bool *shrunk)
{
    pk_world *world = &problem->world;
    PK_TRY(pk_problem_check_modules(problem));
    PK_TRY(pk_check_turning(world));
    if (!pk_spheres_reserve(&world->spheres, world->spheres.used)) {
        return PK_NO_MEMORY(world->error, "the spheres");
    }
    problem->host_call_is_whole = false;
    world->sizes = pk_problem_measure_sizes(problem);
    pk_links_purge(&world->links, &world->spheres);
    PK_TRY(check_width(problem));
    PK_TRY(check_volume(problem));
    PK_TRY(check_links(problem));
    PK_TRY(pk_contacts_tidy(&problem->contacts));
    PK_TRY(check_resolution(world));
    *shrunk = pk_spheres_trim(&world->spheres);
    if (*shrunk) {
        problem->undo.oversized = true;
        pk_free(problem->host_call);
        problem->host_call = NULL;
        problem->host_call_capacity = 0;
        PK_TRY(pk_contacts_trim(&problem->contacts));
    }
    return pk_contacts_attach(&problem->contacts, &problem->imbalance, PK_WORK_VECTOR);
}

static packing_status refuse_conflict(const pk_problem *problem, const char *verb,
                                      const pk_contact *conflict)
{
    char bodies[DESCRIPTION];
    pk_contact_describe(&problem->world, conflict, bodies, sizeof bodies);
    return PK_FAIL(problem->error, PACKING_INFEASIBLE,
                   "there %s an overlap of %g at %s, and what could move is pinned", verb,
                   -conflict->gap, bodies);
}

packing_status pk_problem_check_conflict(const pk_problem *problem)
{
    const pk_contact *conflict = pk_contacts_conflict(&problem->contacts);
    return -conflict->gap <= problem->settings.overlap_tolerance
               ? PACKING_OK
               : refuse_conflict(problem, "is", conflict);
}

packing_status pk_problem_check_driven(const pk_problem *problem, double *overlap)
{
    const pk_world *world = &problem->world;
    for (size_t axis = 0; axis < world->space.dimension; axis++) {
        if (world->upper[axis] - world->lower[axis] < 1 / PK_LARGEST) {
            return PK_FAIL(world->error, PACKING_INFEASIBLE,
                           "the two walls of axis %zu would pass each other", axis);
        }
    }
    pk_contact worst = {0};
    PK_TRY(world->sizes.pinned ? pk_query_worst(world, &world->sizes, &worst) : PACKING_OK);
    /* The rows round otherwise than this search. */
    if (-worst.gap > pk_max(problem->settings.overlap_tolerance, *overlap + size_rounding)) {
        return refuse_conflict(problem, "would be", &worst);
    }
    *overlap = pk_max(*overlap, -worst.gap);
    return PACKING_OK;
}

void pk_problem_explain_strain(const pk_problem *problem, const char *reason)
{
    const pk_contacts *contacts = &problem->contacts;
    pk_contact most = {.kind = PK_LINK};
    const pk_bond *bond = pk_linkage_most_strained(contacts, &most.force);
    if (bond != NULL) {
        most.first = bond->slot[0];
        most.second = bond->slot[1];
    }
    for (size_t k = 0; k < contacts->rows.count; k++) {
        const pk_row *row = &contacts->rows.items[k];
        if (fabs(row->force) > most.force) {
            most = (pk_contact){row->kind, row->wall, row->sphere, row->part,
                                .force = fabs(row->force)};
        }
    }
    char bodies[DESCRIPTION] = "";
    if (most.force > 0) {
        pk_contact_describe(&problem->world, &most, bodies, sizeof bodies);
    }
    pk_error_write(problem->error, "no more progress: %s%s%s", reason,
                   most.force > 0 ? "; of links and walls, the greatest force is at " : "", bodies);
}

void pk_problem_explain_link(const pk_problem *problem, const pk_bond *bond)
{
    char bodies[DESCRIPTION];
    const pk_contact link = {.kind = PK_LINK, .first = bond->slot[0], .second = bond->slot[1]};
    pk_contact_describe(&problem->world, &link, bodies, sizeof bodies);
    pk_error_write(problem->error,
                   "no more progress: the links cannot all have their lengths in this step; %s "
                   "stays %g too %s",
                   bodies, fabs(bond->stretch), bond->stretch > 0 ? "long" : "short");
}

void pk_problem_explain(const pk_problem *problem, const char *reason)
{
    const pk_world *world = &problem->world;
    pk_contact worst = {0};
    char bodies[DESCRIPTION];
    if (pk_query_worst(world, &world->sizes, &worst) != PACKING_OK) {
        pk_error_write(world->error, "%s", reason);
    } else if (-worst.gap <= problem->settings.overlap_tolerance) {
        pk_error_write(world->error, "%s; nothing overlaps, but %s", reason,
                       problem->settings.tolerance > 0
                           ? "the residual is not known to be within tolerance"
                           : "tolerance 0 turns the certificate off");
    } else {
        pk_contact_describe(world, &worst, bodies, sizeof bodies);
        pk_error_write(world->error, "%s; the worst overlap is %g, at %s", reason, -worst.gap,
                       bodies);
    }
}
