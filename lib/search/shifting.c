#include "search/shifting.h"

#include "contacts/turning_walls.h"
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

/* A row as one of its two bodies sees it. */
typedef struct neighbour {
    uint32_t body, other;
    pk_features features;
    pk_vec shift;
} neighbour;

typedef struct surroundings {
    const pk_world *world;
    pk_near_bodies near;
    neighbour *found, *neighbours; /* the second by body */
    size_t found_count, found_capacity;
    size_t *start;
    pk_rows walls; /* by body */
    double *cages; /* as unknowns */
} surroundings;

static packing_status add_pair(void *context, const pk_body_pairs *rows, const pk_touches *touches,
                               size_t k)
{
    surroundings *own = context;
    const uint32_t first = rows->body[0][k];
    const uint32_t second = rows->body[1][k];
    (void)touches;
    if (first == second) {
        return PACKING_OK;
    }
    if (!pk_reserve(&own->found, &own->found_capacity, own->found_count, own->found_count + 1,
                    sizeof *own->found)) {
        return PACKING_ERROR_MEMORY;
    }
    own->found[own->found_count++] = (neighbour){
        first, second, rows->features[k], pk_row_shift(own->world->space.dimension, rows, k)};
    own->start[first + 2]++;
    own->start[second + 2]++;
    return PACKING_OK;
}

static packing_status add_wall(void *context, const pk_row *row)
{
    return pk_rows_append(&((surroundings *)context)->walls, row) ? PACKING_OK
                                                                  : PACKING_ERROR_MEMORY;
}

static int compare_rows(const void *left, const void *right)
{
    const uint32_t a = ((const pk_row *)left)->sphere;
    const uint32_t b = ((const pk_row *)right)->sphere;
    return (a > b) - (a < b);
}

static packing_status survey(surroundings *own, const pk_shifting *round)
{
    const pk_world *world = own->world;
    const pk_spheres *spheres = &world->spheres;
    own->start = pk_allocate_zeroed(spheres->count + 2, sizeof *own->start);
    own->cages = pk_allocate(spheres->count, spheres->width * sizeof *own->cages);
    if (own->start == NULL || own->cages == NULL) {
        return PACKING_ERROR_MEMORY;
    }
    memcpy(own->cages, spheres->position, spheres->count * spheres->width * sizeof(double));
    for (size_t slot = 0; slot < spheres->count; slot++) {
        memcpy(own->cages + slot * spheres->width, round->cages + slot * spheres->dimension,
               spheres->dimension * sizeof(double));
    }
    if (!pk_near_bodies_open(&own->near, world, spheres->count, own->cages, round->skin,
                             world->team)) {
        return PACKING_ERROR_MEMORY;
    }
    PK_TRY(pk_near_bodies_search(&own->near, 0, spheres->count,
                                 &(pk_near_request){PK_NEAREST_POINTS, 0, false, add_pair, own}));
    PK_TRY(pk_rows_near(
        world,
        &(pk_vicinity){spheres->count, own->cages, round->skin, world->sizes.unit / 2, false},
        add_wall, own));
    own->neighbours = pk_allocate(2 * own->found_count, sizeof *own->neighbours);
    if (own->neighbours == NULL) {
        return PACKING_ERROR_MEMORY;
    }
    for (size_t slot = 0; slot < spheres->count; slot++) {
        own->start[slot + 2] += own->start[slot + 1];
    }
    for (const neighbour *row = own->found; row < own->found + own->found_count; row++) {
        own->neighbours[own->start[row->body + 1]++] = *row;
        own->neighbours[own->start[row->other + 1]++] =
            (neighbour){row->other,
                        row->body,
                        {{row->features.of[1], row->features.of[0]}},
                        pk_vec_scale(-1, row->shift)};
    }
    if (own->walls.count > 0) {
        qsort(own->walls.items, own->walls.count, sizeof(pk_row), compare_rows);
    }
    pk_poses_set(&own->near.poses, world, spheres->position, world->team);
    return PACKING_OK;
}

/* Nearly every refusal comes from one of the first few. */
enum { BATCH = 2 * PK_WIDEST };

static bool clears_bodies(const surroundings *own, size_t slot, double margin)
{
    uint32_t bodies[2][BATCH] = {{0}};
    pk_features features[BATCH];
    _Alignas(64) pk_column shift[3];
    pk_touches touches;
    touches.with_levers = false;
    bool clear = true;
    for (size_t at = own->start[slot]; at < own->start[slot + 1] && clear; at += BATCH) {
        const size_t count = pk_fewer(BATCH, own->start[slot + 1] - at);
        for (size_t k = 0; k < pk_padded(count); k++) {
            const neighbour *row = &own->neighbours[at + pk_fewer(k, count - 1)];
            bodies[0][k] = row->body;
            bodies[1][k] = row->other;
            features[k] = row->features;
            shift[0][k] = row->shift.x;
            shift[1][k] = row->shift.y;
            shift[2][k] = row->shift.z;
        }
        pk_touch_pairs(own->world, &own->near.poses,
                       &(pk_body_pairs){count, {bodies[0], bodies[1]}, features, shift}, &touches);
        for (size_t k = 0; k < count; k++) {
            clear &= touches.gap[k] >= margin * touches.reach[k];
        }
    }
    return clear;
}

static bool clears_walls(const pk_world *world, pk_row *rows, size_t count, double margin)
{
    bool clear = true;
    pk_turning_rows_measure(world, world->spheres.position, rows, count);
    for (size_t k = 0; k < count; k++) {
        clear &= -pk_row_overlap(&rows[k]) >= margin;
    }
    return clear;
}

static void sweep(const surroundings *own, const pk_shifting *round, double margin)
{
    const pk_world *world = own->world;
    const pk_spheres *spheres = &world->spheres;
    const size_t size = spheres->dimension * sizeof(double);
    for (size_t slot = 0, walls = 0, next = 0; slot < spheres->count; slot++, walls = next) {
        while (next < own->walls.count && own->walls.items[next].sphere == slot) {
            next++;
        }
        if (pk_is_pinned(spheres, slot)) {
            continue;
        }
        double before[PK_AXES];
        double trial[PK_AXES];
        round->propose(round->context, slot, trial);
        memcpy(before, pk_centre(spheres, slot), size);
        memcpy(pk_centre(spheres, slot), trial, size);
        pk_poses_set_body(&own->near.poses, world, spheres->position, slot);
        const bool clear =
            clears_bodies(own, slot, margin) &&
            (next == walls || clears_walls(world, own->walls.items + walls, next - walls, margin));
        if (!clear) {
            memcpy(pk_centre(spheres, slot), before, size);
            pk_poses_set_body(&own->near.poses, world, spheres->position, slot);
        }
        round->count(round->context, slot, clear);
    }
}

packing_status pk_shift_bodies(pk_problem *problem, const pk_shifting *round)
{
    surroundings own = {.world = &problem->world};
    const double margin = pk_contacts_rounding(&problem->contacts);
    const packing_status status = survey(&own, round);
    for (size_t k = 0; k < round->sweeps && status == PACKING_OK; k++) {
        sweep(&own, round, margin);
    }
    pk_near_bodies_release(&own.near);
    pk_free(own.found);
    pk_free(own.neighbours);
    pk_free(own.start);
    pk_free(own.walls.items);
    pk_free(own.cages);
    return status == PACKING_ERROR_MEMORY ? PK_NO_MEMORY(problem->error, "randomising the bodies")
                                          : status;
}
