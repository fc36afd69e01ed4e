#include "contacts/query.h"

#include "contacts/force_cache.h"
#include "contacts/near_rows.h"
#include "contacts/turning_pairs.h"
#include "support/memory.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* Relative: the grid must not lose a contact at the very edge to rounding. */
static const double rounding_skin = 1e-9;

/* More overlapping pairs a sphere than a packing has. */
enum { FIRST_PATIENCE = 8 };

typedef struct querying {
    const pk_world *world;
    const double *anchor; /* NULL, or where the normals of loaded pairs are taken */
    double widest;
    pk_contact_visitor visit;
    void *context;
} querying;

static bool live_and_colliding(const pk_world *world, uint32_t first, uint32_t second)
{
    return world->spheres.index[first] != PK_NONE && world->spheres.index[second] != PK_NONE &&
           pk_collide(world, first, second);
}

static pk_contact pair_contact(const pk_world *world, uint32_t first, uint32_t second,
                               const double *offset)
{
    const pk_spheres *spheres = &world->spheres;
    const double reach = pk_pair_reach(world, first, second);
    pk_contact contact = {.kind = PK_PAIR, .first = first, .second = second};
    double plain[PK_AXES] = {0};
    for (size_t axis = 0; axis < spheres->dimension; axis++) {
        contact.normal[axis] = offset[axis];
        plain[axis] = pk_centre(spheres, first)[axis] - pk_centre(spheres, second)[axis];
    }
    contact.through_image = !pk_same_image(&world->space, plain, offset);
    contact.distance = pk_normalise(spheres->dimension, contact.normal);
    contact.gap = (contact.distance - reach) / reach;
    return contact;
}

static packing_status near_image(const querying *with, uint32_t first, uint32_t second,
                                 const double *offset)
{
    const pk_contact contact = pair_contact(with->world, first, second, offset);
    return contact.gap <= with->widest ? with->visit(with->context, &contact) : PACKING_OK;
}

/* Of a sphere's own images, which come in opposite twos, one counts. */
static packing_status near_images(const querying *with, uint32_t first, uint32_t second)
{
    const pk_world *world = with->world;
    const pk_space *space = &world->space;
    const double radius = (1 + with->widest + rounding_skin) * pk_pair_reach(world, first, second);
    double offset[PK_AXES];
    const double nearest = pk_offset(space, pk_centre(&world->spheres, first),
                                     pk_centre(&world->spheres, second), offset);
    /* Spheres this much wider than the cell have no packing, and countless images that overlap. */
    const bool hopeless =
        first != second && pk_pair_reach(world, first, second) > 2 * space->shortest;
    if (!space->periodic || nearest + radius < space->shortest || hopeless) {
        return first == second ? PACKING_OK : near_image(with, first, second, offset);
    }
    /* Far more would only be looked at where a sphere overlaps its own images grossly. */
    pk_image_walk walk;
    (void)pk_images_begin(&walk, space, offset, pk_min(radius, nearest + 2 * space->shortest));
    while (pk_images_next(&walk)) {
        size_t axis = 0;
        while (first == second && axis < space->dimension && walk.offset[axis] == 0) {
            axis++;
        }
        if (first != second || (axis < space->dimension && walk.offset[axis] > 0)) {
            PK_TRY(near_image(with, first, second, walk.offset));
        }
    }
    return PACKING_OK;
}

static packing_status near_contact(void *context, const pk_contact *contact)
{
    const querying *with = context;
    return contact->gap <= with->widest ? with->visit(with->context, contact) : PACKING_OK;
}

static packing_status near_row(void *context, const pk_row *row)
{
    const querying *with = context;
    const pk_contact contact = pk_row_contact(row, with->world);
    return near_contact(context, &contact);
}

static packing_status near_pairs(const querying *with, const double *skin, pk_grid *grid,
                                 pk_found *found)
{
    const pk_world *world = with->world;
    const pk_spheres *spheres = &world->spheres;
    const pk_grid_input input = {&world->space,     world->kernels,  NULL, spheres->used,
                                 spheres->position, spheres->radius, skin, world->clearance / 2};
    if (!pk_grid_build(grid, &input)) {
        return PK_NO_MEMORY(world->error, "the neighbour search");
    }
    for (uint32_t slot = 0; slot < spheres->used; slot++) {
        found->count = 0;
        if (!pk_grid_search(grid, slot, slot + 1, SIZE_MAX, found)) {
            return PK_NO_MEMORY(world->error, "the neighbour search");
        }
        for (size_t k = 0; k < found->count; k++) {
            const uint32_t other = found->second[k];
            PK_TRY(live_and_colliding(world, slot, other) ? near_images(with, slot, other)
                                                          : PACKING_OK);
        }
        const bool meets_itself =
            world->space.periodic &&
            (1 + with->widest + rounding_skin) * pk_pair_reach(world, slot, slot) >=
                world->space.shortest;
        PK_TRY(meets_itself && live_and_colliding(world, slot, slot) ? near_images(with, slot, slot)
                                                                     : PACKING_OK);
    }
    return PACKING_OK;
}

packing_status pk_query_near(const pk_world *world, const pk_sizes *sizes, double widest,
                             pk_contact_visitor visit, void *context)
{
    const pk_spheres *spheres = &world->spheres;
    querying with = {world, NULL, widest, visit, context};
    double *skin = pk_allocate(spheres->used, sizeof *skin);
    if (skin == NULL) {
        return PK_NO_MEMORY(world->error, "the neighbour search");
    }
    for (size_t slot = 0; slot < spheres->used; slot++) {
        /* A negative skin must not lose what either clearance lets touch. */
        const double radius =
            spheres->radius[slot] +
            (widest < 0 ? pk_min : pk_max)(world->clearance / 2, world->wall_clearance);
        skin[slot] = spheres->radius[slot] > 0
                         ? (widest + rounding_skin) * radius
                         : (pk_max(widest, 0) + rounding_skin) * pk_max(radius, sizes->unit / 2);
        if (pk_turns(spheres)) {
            skin[slot] = (pk_max(widest, 0) + rounding_skin) *
                         (pk_body_bound(world, slot) +
                          pk_max(world->clearance, world->wall_clearance) + sizes->smallest);
        }
    }
    pk_grid grid = {0};
    pk_found found = {0};
    const pk_vicinity vicinity = {spheres->used, spheres->position, skin, sizes->unit / 2, false};
    packing_status status = pk_rows_near(world, &vicinity, near_row, &with);
    if (status == PACKING_OK) {
        status = pk_turns(spheres) ? pk_turning_near_pairs(world, skin, near_contact, &with)
                                   : near_pairs(&with, skin, &grid, &found);
    }
    pk_grid_release(&grid);
    pk_free(found.first);
    pk_free(found.second);
    pk_free(skin);
    return status;
}

static packing_status loaded_pair(void *context, const pk_pair_force *entry)
{
    const querying *with = context;
    const pk_world *world = with->world;
    if (entry->force <= 0 || !live_and_colliding(world, entry->first, entry->second)) {
        return PACKING_OK;
    }
    const size_t dimension = world->space.dimension;
    const double *now = world->spheres.position;
    if (pk_turns(&world->spheres)) {
        pk_contact contact;
        return pk_turning_contact(world, entry, now, with->anchor != NULL ? with->anchor : now,
                                  &contact)
                   ? with->visit(with->context, &contact)
                   : PACKING_OK;
    }
    double offset[PK_AXES];
    pk_cache_offset(world, now, entry, offset);
    pk_contact contact = pair_contact(world, entry->first, entry->second, offset);
    contact.force = entry->force;
    if (with->anchor != NULL && entry->image == 0) {
        pk_cache_offset(world, with->anchor, entry, contact.normal);
    }
    for (size_t axis = 0; with->anchor != NULL && entry->image != 0 && axis < dimension; axis++) {
        const size_t a = entry->first * dimension + axis;
        const size_t b = entry->second * dimension + axis;
        contact.normal[axis] =
            offset[axis] - (now[a] - with->anchor[a]) + (now[b] - with->anchor[b]);
    }
    if (with->anchor != NULL) {
        pk_normalise(dimension, contact.normal);
    }
    return with->visit(with->context, &contact);
}

packing_status pk_query_loaded_rows(const pk_contacts *contacts, const pk_sizes *sizes,
                                    pk_contact_visitor visit, void *context)
{
    enum { BATCH = 64 }; /* for a host's distance function, and small enough for the stack */
    const pk_world *world = contacts->world;
    for (size_t at = 0; at < contacts->rows.count;) {
        pk_row batch[BATCH];
        size_t count = 0;
        for (; at < contacts->rows.count && count < BATCH; at++) {
            batch[count] = contacts->rows.items[at];
            if (batch[count].force != 0 && pk_row_refresh(world, sizes->unit / 2, &batch[count]) &&
                batch[count].force != 0) {
                count++;
            }
        }
        PK_TRY(pk_rows_measure(world, world->spheres.position, batch, count));
        for (size_t k = 0; k < count; k++) {
            if (contacts->anchored) {
                memcpy(batch[k].measured.normal, batch[k].tangent.normal,
                       sizeof batch->tangent.normal);
            }
            const pk_contact contact = pk_row_contact(&batch[k], world);
            PK_TRY(visit(context, &contact));
        }
    }
    return PACKING_OK;
}

packing_status pk_query_loaded(const pk_contacts *contacts, const pk_sizes *sizes,
                               pk_contact_visitor visit, void *context)
{
    const double *anchor = contacts->anchored ? contacts->anchor : NULL;
    PK_TRY(pk_query_loaded_rows(contacts, sizes, visit, context));
    return pk_cache_visit(contacts, loaded_pair,
                          &(querying){contacts->world, anchor, 0, visit, context});
}

packing_status pk_query_link_forces(const pk_contacts *contacts, pk_contact_visitor visit,
                                    void *context)
{
    for (size_t k = 0; k < contacts->rows.count; k++) {
        pk_row row = contacts->rows.items[k];
        if (row.kind == PK_LINK && row.force != 0 && pk_row_refresh(contacts->world, 1, &row) &&
            row.force != 0) {
            const pk_contact contact = pk_row_contact(&row, contacts->world);
            PK_TRY(visit(context, &contact));
        }
    }
    return PACKING_OK;
}

typedef struct worst_search {
    pk_contact *worst;
    size_t patience; /* overlapping pairs still to look at in this round */
} worst_search;

static packing_status keep_worst(void *context, const pk_contact *contact)
{
    worst_search *state = context;
    if (contact->gap < state->worst->gap) {
        *state->worst = *contact;
    }
    if (contact->kind != PK_PAIR) {
        return PACKING_OK;
    }
    /* Walls and links come first, and no pair is worse than one with coincident centres. */
    if (state->worst->gap <= -1) {
        return PACKING_CANCELLED;
    }
    return --state->patience == 0 ? PACKING_LIMIT : PACKING_OK;
}

/* In a crowd nearly all pairs overlap, so the search starts again for those worse than the worst.
 */
packing_status pk_query_worst(const pk_world *world, const pk_sizes *sizes, pk_contact *worst)
{
    packing_status status = PACKING_LIMIT;
    *worst = (pk_contact){0};
    for (size_t patience = FIRST_PATIENCE * world->spheres.used + 1; status == PACKING_LIMIT;
         patience *= 2) {
        status =
            pk_query_near(world, sizes, worst->gap, keep_worst, &(worst_search){worst, patience});
    }
    return status == PACKING_CANCELLED ? PACKING_OK : status;
}

void pk_contact_describe(const pk_world *world, const pk_contact *contact, char *text,
                         size_t capacity)
{
    const uint32_t first = world->spheres.index[contact->first];
    if (contact->kind == PK_PAIR && contact->first == contact->second) {
        (void)snprintf(text, capacity, "sphere %" PRIu32 " and its own image", first);
    } else if (contact->kind != PK_WALL) {
        const uint32_t second = world->spheres.index[contact->second];
        (void)snprintf(text, capacity, "%sspheres %" PRIu32 " and %" PRIu32,
                       contact->kind == PK_PAIR ? "" : "the link between ",
                       first < second ? first : second, first < second ? second : first);
    } else if (contact->wall < PK_FIRST_WALL) {
        (void)snprintf(text, capacity, "sphere %" PRIu32 " and the %s wall of axis %" PRIu64, first,
                       contact->wall % 2 == 0 ? "lower" : "upper", contact->wall / 2);
    } else {
        (void)snprintf(text, capacity, "sphere %" PRIu32 " and wall %" PRIu64, first,
                       contact->wall);
    }
}
