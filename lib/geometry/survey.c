#include "geometry/survey.h"

#include "geometry/ledger.h"
#include "geometry/restraints.h"
#include "support/memory.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

typedef struct surveying {
    const pk_world *world;
    double widest;
    pk_touch_visitor visit;
    void *context;
} surveying;

static bool live_and_colliding(const pk_world *world, uint32_t first, uint32_t second)
{
    return world->spheres.index[first] != PK_NONE && world->spheres.index[second] != PK_NONE &&
           pk_collide(world, first, second);
}

static pk_touch pair_touch(const pk_world *world, uint32_t first, uint32_t second)
{
    const pk_spheres *spheres = &world->spheres;
    const double reach = spheres->radius[first] + spheres->radius[second];
    pk_touch touch = {.pair = true, .first = first, .second = second};
    pk_offset(&world->space, pk_centre(spheres, first), pk_centre(spheres, second), touch.normal);
    touch.distance = pk_normalise(spheres->dimension, touch.normal);
    touch.gap = (touch.distance - reach) / reach;
    return touch;
}

static packing_status near_restraint(void *context, const pk_restraint *restraint)
{
    const surveying *with = context;
    const pk_touch touch = pk_restraint_touch(restraint, &with->world->spheres);
    return touch.gap <= with->widest ? with->visit(with->context, &touch) : PACKING_OK;
}

static packing_status near_pairs(const surveying *with, const double *slack, pk_grid *grid,
                                 pk_found *found)
{
    const pk_world *world = with->world;
    const pk_spheres *spheres = &world->spheres;
    const pk_grid_input input = {&world->space,     world->kernels,  1,    spheres->used,
                                 spheres->position, spheres->radius, slack};
    if (!pk_grid_build(grid, &input)) {
        return PK_NO_MEMORY(world->error, "the neighbour search");
    }
    for (uint32_t slot = 0; slot < spheres->used; slot++) {
        found->count = 0;
        if (!pk_grid_search(grid, slot, found)) {
            return PK_NO_MEMORY(world->error, "the neighbour search");
        }
        for (size_t k = 0; k < found->count; k++) {
            if (live_and_colliding(world, slot, found->second[k])) {
                const pk_touch touch = pair_touch(world, slot, found->second[k]);
                PK_TRY(touch.gap <= with->widest ? with->visit(with->context, &touch) : PACKING_OK);
            }
        }
    }
    return PACKING_OK;
}

packing_status pk_survey_near(const pk_world *world, const pk_sizes *sizes, double widest,
                              pk_touch_visitor visit, void *context)
{
    const pk_spheres *spheres = &world->spheres;
    surveying with = {world, widest, visit, context};
    double *slack = pk_allocate(spheres->used, sizeof *slack);
    if (slack == NULL) {
        return PK_NO_MEMORY(world->error, "the neighbour search");
    }
    for (size_t slot = 0; slot < spheres->used; slot++) {
        slack[slot] = spheres->radius[slot] > 0 ? (widest + 1e-9) * spheres->radius[slot]
                                                : (pk_max(widest, 0) + 1e-9) * sizes->unit / 2;
    }
    pk_grid grid = {0};
    pk_found found = {0};
    const pk_vicinity vicinity = {spheres->used, spheres->position, slack, sizes->unit / 2};
    packing_status status = pk_restraints_near(world, &vicinity, near_restraint, &with);
    if (status == PACKING_OK) {
        status = near_pairs(&with, slack, &grid, &found);
    }
    pk_grid_release(&grid);
    pk_free(found.first);
    pk_free(found.second);
    pk_free(slack);
    return status;
}

static packing_status loaded_pair(void *context, const pk_entry *entry)
{
    const surveying *with = context;
    const pk_world *world = with->world;
    if (entry->force <= 0 || !live_and_colliding(world, entry->first, entry->second)) {
        return PACKING_OK;
    }
    const size_t dimension = world->space.dimension;
    pk_touch touch = pair_touch(world, entry->first, entry->second);
    touch.force = entry->force;
    if (world->anchored) {
        pk_offset(&world->space, world->spheres.anchor + entry->first * dimension,
                  world->spheres.anchor + entry->second * dimension, touch.normal);
        pk_normalise(dimension, touch.normal);
    }
    return with->visit(with->context, &touch);
}

packing_status pk_survey_loaded(const pk_world *world, const pk_sizes *sizes,
                                pk_touch_visitor visit, void *context)
{
    enum { BATCH = 64 };
    for (size_t at = 0; at < world->restraints.count;) {
        pk_restraint batch[BATCH];
        const pk_restraint *stored[BATCH];
        size_t count = 0;
        for (; at < world->restraints.count && count < BATCH; at++) {
            stored[count] = &world->restraints.items[at];
            batch[count] = *stored[count];
            if (batch[count].force != 0 &&
                pk_restraint_refresh(world, sizes->unit / 2, &batch[count]) &&
                batch[count].force != 0) {
                count++;
            }
        }
        PK_TRY(pk_restraints_measure(world, world->spheres.position, batch, count));
        for (size_t k = 0; k < count; k++) {
            if (world->anchored) {
                memcpy(batch[k].normal, stored[k]->normal, sizeof batch[k].normal);
            }
            const pk_touch touch = pk_restraint_touch(&batch[k], &world->spheres);
            PK_TRY(visit(context, &touch));
        }
    }
    return pk_ledger_visit(world, loaded_pair, &(surveying){world, 0, visit, context});
}

typedef struct hunt {
    pk_touch *worst;
    size_t patience; /* overlapping pairs still to look at in this round */
} hunt;

static packing_status keep_worst(void *context, const pk_touch *touch)
{
    hunt *state = context;
    if (touch->gap < state->worst->gap) {
        *state->worst = *touch;
    }
    if (!touch->pair) {
        return PACKING_OK;
    }
    /* Restraints come first, and no pair is worse than one with coincident centres. */
    if (state->worst->gap <= -1) {
        return PACKING_CANCELLED;
    }
    return --state->patience == 0 ? PACKING_LIMIT : PACKING_OK;
}

/* In a crowd nearly all pairs overlap, so the search starts again for those worse than the worst.
 */
packing_status pk_survey_worst(const pk_world *world, const pk_sizes *sizes, pk_touch *worst)
{
    packing_status status = PACKING_LIMIT;
    *worst = (pk_touch){0};
    for (size_t patience = 8 * world->spheres.used + 1; status == PACKING_LIMIT; patience *= 2) {
        status = pk_survey_near(world, sizes, worst->gap, keep_worst, &(hunt){worst, patience});
    }
    return status == PACKING_CANCELLED ? PACKING_OK : status;
}

void pk_touch_describe(const pk_world *world, const pk_touch *touch, char *text, size_t capacity)
{
    const uint32_t first = world->spheres.index[touch->first];
    if (touch->pair || touch->wall == PK_LINK) {
        const uint32_t second = world->spheres.index[touch->second];
        (void)snprintf(text, capacity, "%sspheres %" PRIu32 " and %" PRIu32,
                       touch->pair ? "" : "the link between ", first < second ? first : second,
                       first < second ? second : first);
    } else if (touch->wall < PK_FIRST_WALL) {
        (void)snprintf(text, capacity, "sphere %" PRIu32 " and the %s wall of axis %" PRIu64, first,
                       touch->wall % 2 == 0 ? "lower" : "upper", touch->wall / 2);
    } else {
        (void)snprintf(text, capacity, "sphere %" PRIu32 " and wall %" PRIu64, first, touch->wall);
    }
}
