#include "starts/rehouse.h"

#include "contacts/near_rows.h"
#include "contacts/statistics.h"
#include "starts/spread.h"
#include "support/memory.h"

/* Steps out of the walls, which converge slowly in a sharp corner; then places tried ever farther
   away, and at last anywhere. */
enum { MOST_STEPS = 64, NEAR_TRIES = 48, FAR_TRIES = 256 };
static const double range_growth = 1.15;

/* In reaches: a sphere this far on the wrong side has no place that it is near to. */
static const double far_astray = 4;

/* There is room somewhere if this share of the spheres' volume is free of overlap, or is missing
   to a jam of the whole. */
static const double loose_share = 0.2;

/* At most this share leaves a full chamber at once. Each compares a few places, unless the spheres
   are too many to look at them all. */
static const double most_moved = 0.3;
enum { VACANCY_TRIES = 8, MOST_COMPARED = 5000 };

typedef struct housing {
    pk_problem *problem;
    pk_sower sower;
    bool bounded;
    pk_hull hull;
    double homeless; /* the least reach for which no place was found */
} housing;

static housing open_housing(pk_problem *problem)
{
    housing with = {problem, {pk_problem_random(problem), .independent = 1}, .homeless = INFINITY};
    with.bounded = pk_hull_find(&problem->world, problem->world.sizes.unit, &with.hull);
    return with;
}

/* A point is given a little room too, so that its side is clear. */
static double reach_of(const pk_world *world, size_t slot)
{
    return pk_max(pk_wall_reach(world, slot), PK_SLIGHT_OVERLAP * world->sizes.smallest);
}

/* Steps out of one wall after another, along the axes that are free. */
static packing_status step_clear(const pk_world *world, size_t slot, double *point, bool *fits)
{
    const size_t dimension = world->space.dimension;
    const double reach = reach_of(world, slot);
    for (size_t step = 0; step < MOST_STEPS; step++) {
        pk_plane wall;
        PK_TRY(pk_room_clearance(world, point, reach, false, &wall));
        *fits = wall.gap >= (1 - PK_SLIGHT_OVERLAP) * reach;
        if (*fits) {
            break;
        }
        for (size_t axis = 0; axis < dimension; axis++) {
            if (pk_is_free(&world->spheres, slot, axis)) {
                point[axis] += (reach - wall.gap) * wall.normal[axis];
            }
        }
    }
    return PACKING_OK;
}

static packing_status try_near(housing *with, size_t slot, double *point, bool *fits)
{
    const pk_world *world = &with->problem->world;
    const double *centre = pk_centre(&world->spheres, slot);
    for (size_t k = 0; k < NEAR_TRIES && !*fits; k++) {
        const double range = k == 0 ? 0 : reach_of(world, slot) * pk_power(range_growth, k);
        for (size_t axis = 0; axis < world->space.dimension; axis++) {
            const double way = range * (2 * pk_random_uniform(&with->sower.random) - 1);
            point[axis] =
                pk_is_free(&world->spheres, slot, axis) ? centre[axis] + way : centre[axis];
        }
        PK_TRY(step_clear(world, slot, point, fits));
    }
    return PACKING_OK;
}

static packing_status try_anywhere(housing *with, size_t slot, double *point, bool *fits)
{
    const pk_world *world = &with->problem->world;
    for (size_t k = 0; k < FAR_TRIES && with->bounded && !*fits; k++) {
        PK_TRY(pk_room_draw(world, &with->hull, &with->sower, 0, point, &with->bounded));
        for (size_t axis = 0; axis < world->space.dimension; axis++) {
            if (!pk_is_free(&world->spheres, slot, axis)) {
                point[axis] = pk_centre(&world->spheres, slot)[axis];
            }
        }
        PK_TRY(step_clear(world, slot, point, fits));
    }
    return PACKING_OK;
}

static packing_status rehouse(housing *with, size_t slot, bool anywhere)
{
    const pk_world *world = &with->problem->world;
    pk_contacts *contacts = &with->problem->contacts;
    if (reach_of(world, slot) >= with->homeless || pk_is_held(contacts, slot)) {
        return PACKING_OK;
    }
    double point[PK_AXES];
    bool fits = false;
    PK_TRY((anywhere ? try_anywhere : try_near)(with, slot, point, &fits));
    PK_TRY((anywhere ? try_near : try_anywhere)(with, slot, point, &fits));
    if (fits) {
        memcpy(pk_centre(&world->spheres, slot), point, world->space.dimension * sizeof *point);
        pk_contacts_invalidate(contacts);
        if (anywhere) {
            pk_contacts_scatter(contacts);
        }
    } else if (pk_locks(&world->spheres, slot) == 0) {
        with->homeless = reach_of(world, slot);
    }
    return PACKING_OK;
}

typedef enum need { STAYS, MOVES_NEAR, MOVES_ANYWHERE } need;

static packing_status note_need(void *context, const pk_row *row)
{
    uint32_t *needs = context; /* by slot */
    if (row->kind == PK_WALL && pk_row_overlap(row) > PK_SLIGHT_OVERLAP &&
        needs[row->sphere] != MOVES_ANYWHERE) {
        needs[row->sphere] = pk_row_overlap(row) > far_astray ? MOVES_ANYWHERE : MOVES_NEAR;
    }
    return PACKING_OK;
}

packing_status pk_rehouse_strays(pk_problem *problem)
{
    pk_world *world = &problem->world;
    const size_t count = world->spheres.count;
    if (!pk_has_wall(world, PACKING_SOLID)) {
        return PACKING_OK;
    }
    uint32_t *needs = pk_world_scratch(world, 1);
    if (needs == NULL) {
        return PK_NO_MEMORY(world->error, "placing the spheres");
    }
    memset(needs, 0, count * sizeof *needs);
    const pk_vicinity all = {count, world->spheres.position, NULL, world->sizes.unit / 2, false};
    PK_TRY(pk_rows_near(world, &all, note_need, needs));
    housing with = open_housing(problem);
    /* Under an objective the nearest place is the better guess, however far it is. */
    const bool indifferent = pk_problem_objective(problem)->zero;
    for (size_t slot = 0; slot < count; slot++) {
        if (needs[slot] != STAYS) {
            PK_TRY(rehouse(&with, slot, indifferent && needs[slot] == MOVES_ANYWHERE));
        }
    }
    return PACKING_OK;
}

/* The least gap between a sphere at this point and the others. */
static double vacancy_at(const pk_world *world, size_t slot, const double *point)
{
    double least = INFINITY;
    for (size_t other = 0; other < world->spheres.count; other++) {
        double offset[PK_AXES];
        const double distance =
            pk_offset(&world->space, point, pk_centre(&world->spheres, other), offset);
        least = other == slot ? least : pk_min(least, distance - pk_pair_reach(world, slot, other));
    }
    return least;
}

/* Takes the emptiest of some places. */
static packing_status move_to_vacancy(housing *with, size_t slot, size_t tries)
{
    const pk_world *world = &with->problem->world;
    double *centre = pk_centre(&world->spheres, slot);
    double best[PK_AXES];
    double most = -INFINITY;
    for (size_t k = 0; k < tries; k++) {
        PK_TRY(rehouse(with, slot, true));
        const double vacancy = tries > 1 ? vacancy_at(world, slot, centre) : 0;
        if (k == 0 || vacancy > most) {
            most = vacancy;
            memcpy(best, centre, world->space.dimension * sizeof *best);
        }
    }
    memcpy(centre, best, world->space.dimension * sizeof *best);
    return PACKING_OK;
}

/* Where all overlap by a share s, the spheres are too many by about the dimension times s. */
static packing_status thin_out(housing *with, const double *overlaps, bool *moved)
{
    const pk_world *world = &with->problem->world;
    const pk_spheres *spheres = &world->spheres;
    const double tolerance = with->problem->settings.overlap_tolerance;
    size_t worst = 0;
    double loose = 0;
    for (size_t slot = 0; slot < spheres->count; slot++) {
        const double volume =
            pk_power(spheres->radius[slot] / world->sizes.unit, spheres->dimension);
        loose += overlaps[slot] <= tolerance ? volume * pk_ball_volume(spheres->dimension) : 0;
        worst = overlaps[slot] > overlaps[worst] ? slot : worst;
    }
    const double jam =
        pk_jammed_fraction(spheres->dimension) * pk_world_room(world, world->sizes.unit, true);
    *moved = overlaps[worst] > tolerance && (loose >= loose_share * world->sizes.solid_volume ||
                                             world->sizes.volume <= (1 - loose_share) * jam);
    const size_t tries = spheres->count <= MOST_COMPARED ? VACANCY_TRIES : 1;
    for (size_t slot = 0; *moved && slot < spheres->count; slot++) {
        const double chance = pk_min((double)spheres->dimension * overlaps[slot], most_moved);
        if (slot == worst || pk_random_uniform(&with->sower.random) < chance) {
            PK_TRY(move_to_vacancy(with, slot, tries));
        }
    }
    return PACKING_OK;
}

packing_status pk_rehouse_crowded(pk_problem *problem, bool *moved)
{
    const pk_world *world = &problem->world;
    *moved = false;
    if (!pk_has_wall(world, PACKING_SOLID)) {
        return PACKING_OK;
    }
    housing with = open_housing(problem);
    double *overlaps = pk_allocate(world->spheres.used, sizeof *overlaps);
    packing_status status = overlaps == NULL
                                ? PK_NO_MEMORY(world->error, "placing the spheres")
                                : pk_statistics_property(&problem->contacts, &world->sizes, 0,
                                                         PACKING_OVERLAP, overlaps);
    if (status == PACKING_OK && with.bounded) {
        status = thin_out(&with, overlaps, moved);
    }
    pk_free(overlaps);
    return status;
}
