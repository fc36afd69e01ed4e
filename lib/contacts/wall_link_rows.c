#include "contacts/wall_link_rows.h"

#include "contacts/turning_walls.h"
#include "support/memory.h"

#include <string.h>

/* In reaches: the gap of a part of a solid that does not count. */
static const double idle_gap = 1e3;

static void measure_face(const pk_world *world, const double *positions, pk_row *row)
{
    const double *centre = positions + row->sphere * world->space.dimension;
    row->measured.gap =
        pk_face_distance(world, row->wall, centre) - pk_wall_reach(world, row->sphere);
    pk_face_normal(world, row->wall, row->measured.normal);
}

static void measure_link(const pk_world *world, const double *positions, pk_row *row)
{
    const size_t dimension = world->space.dimension;
    pk_offset(&world->space, positions + row->part * dimension, positions + row->sphere * dimension,
              row->measured.normal);
    row->measured.gap = row->reach - pk_normalise(dimension, row->measured.normal);
}

/* The nearest force that the row can exert. */
static double feasible(const pk_row *row, double force)
{
    return row->least > 0 ? force : pk_max(force, 0);
}

void pk_row_read_probe(const pk_world *world, const pk_probes *probes, size_t k, pk_row *row)
{
    const size_t dimension = world->space.dimension;
    row->measured.gap = isinf(probes->distances[k])
                            ? idle_gap * row->reach
                            : probes->distances[k] - pk_wall_reach(world, row->sphere);
    memcpy(row->measured.normal, probes->normals + k * dimension, dimension * sizeof(double));
}

packing_status pk_rows_measure(const pk_world *world, const double *positions, pk_row *rows,
                               size_t count)
{
    const size_t dimension = world->space.dimension;
    if (pk_turns(&world->spheres)) {
        pk_turning_rows_measure(world, positions, rows, count);
        return PACKING_OK;
    }
    for (size_t at = 0; at < count;) {
        const uint64_t id = rows[at].wall;
        if (rows[at].kind == PK_LINK) {
            measure_link(world, positions, &rows[at++]);
            continue;
        }
        if (id < PK_FIRST_WALL) {
            measure_face(world, positions, &rows[at++]);
            continue;
        }
        pk_probes probes;
        probes.count = 0;
        for (size_t k = at; k < count && k < at + PK_PROBES && rows[k].wall == id; k++) {
            pk_probes_add(&probes, dimension, positions + rows[k].sphere * dimension, rows[k].part,
                          rows[k].sided);
        }
        PK_TRY(pk_wall_measure(pk_walls_find(&world->walls, id), &world->space, world->lower,
                               &probes, world->error));
        for (size_t k = 0; k < probes.count; k++) {
            pk_row_read_probe(world, &probes, k, &rows[at++]);
        }
    }
    return PACKING_OK;
}

bool pk_row_refresh(const pk_world *world, double point_reach, pk_row *row)
{
    const pk_spheres *spheres = &world->spheres;
    const uint32_t index = spheres->index[row->sphere];
    if (index == PK_NONE ||
        (pk_turns(spheres) && (row->kind == PK_LINK || !pk_turning_row_exists(world, row)))) {
        return false;
    }
    if (row->kind == PK_LINK) {
        const uint32_t other = spheres->index[row->part];
        const pk_link *link =
            other == PK_NONE ? NULL
                             : pk_links_find(&world->links, spheres->id[index], spheres->id[other]);
        if (link == NULL) {
            return false;
        }
        const double contact = spheres->radius[row->sphere] + spheres->radius[row->part];
        const bool collide = (link->flags & PACKING_LINK_NO_COLLISION) == 0 &&
                             pk_groups_collide(world, row->sphere, row->part);
        row->reach = pk_max(pk_link_length(link, contact), 1 / PK_LARGEST);
        row->curved = true;
        row->bilateral = (link->flags & PACKING_LINK_FIXED) != 0;
        row->least = row->bilateral ? row->reach : collide ? contact + world->clearance : 0;
        row->force = feasible(row, row->force);
        return true;
    }
    const double reach = pk_wall_reach(world, row->sphere);
    row->reach = reach > 0 ? reach : point_reach;
    row->sided = false;
    if (row->wall < PK_FIRST_WALL) {
        return pk_is_face(world, row->wall);
    }
    const pk_wall *wall = pk_walls_find(&world->walls, row->wall);
    if (wall == NULL) {
        return false;
    }
    row->curved = !pk_wall_is_convex(wall);
    const size_t parts = wall->facets.count + (wall->form.shape == PACKING_SOLID);
    return row->part == 0 || row->part < parts || wall->form.shape == PACKING_DISTANCE;
}

pk_contact pk_row_contact(const pk_row *row, const pk_world *world)
{
    const bool link = row->kind == PK_LINK;
    const double sign = link ? -1 : 1;
    pk_contact contact = {.kind = row->kind,
                          .wall = row->wall,
                          .first = row->sphere,
                          .second = row->part,
                          .force = sign * row->force,
                          .gap = -pk_row_overlap(row),
                          .distance = sign * row->measured.gap +
                                      (link ? row->reach : pk_wall_reach(world, row->sphere))};
    for (size_t axis = 0; axis < world->space.dimension; axis++) {
        contact.normal[axis] = sign * row->measured.normal[axis];
    }
    if (pk_turns(&world->spheres)) {
        contact.distance = row->measured.gap + row->reach;
        contact.lever[0] = row->measured.turning.lever;
    }
    if (link && !row->bilateral && row->force < 0) {
        contact.kind = PK_PAIR;
        contact.gap = (contact.distance - row->least) / row->least;
    }
    return contact;
}

bool pk_rows_append(pk_rows *rows, const pk_row *row)
{
    /* Rows are large, so the list triples, and is copied less often. */
    const size_t count = rows->count;
    const size_t needed = count < rows->capacity ? count + 1 : 3 * count + 1;
    if (count + 1 >= PK_NONE ||
        !pk_reserve(&rows->items, &rows->capacity, count, needed, sizeof *row)) {
        return false;
    }
    rows->items[rows->count++] = *row;
    return true;
}

static pk_key key_of(const pk_row *row)
{
    return (pk_key){(row->wall << 2 | row->kind) ^ (uint64_t)row->feature << 48,
                    (uint64_t)row->part << 32 | row->sphere};
}

static packing_status admit(void *context, const pk_row *found)
{
    pk_contacts *contacts = context;
    const uint32_t place = pk_map_get(&contacts->loaded_rows, key_of(found));
    pk_map_remove(&contacts->loaded_rows, key_of(found));
    const bool stops_load = found->drive != NULL && found->drive->form.mobility > 0;
    if (pk_is_held(contacts, found->sphere) && !stops_load &&
        (found->kind == PK_WALL || pk_is_held(contacts, found->part))) {
        if (-pk_row_overlap(found) < contacts->conflict.gap) {
            contacts->conflict = pk_row_contact(found, contacts->world);
        }
        return PACKING_OK;
    }
    if (!pk_rows_append(&contacts->next_rows, found)) {
        return PK_NO_MEMORY(contacts->world->error, "the contacts with walls");
    }
    if (place != PK_NONE) {
        pk_row *row = &contacts->next_rows.items[contacts->next_rows.count - 1];
        row->force = feasible(row, contacts->rows.items[place].force);
        row->multiplier = feasible(row, contacts->rows.items[place].multiplier);
    }
    return PACKING_OK;
}

static bool is_loaded(const pk_row *row)
{
    return row->force != 0 || row->multiplier != 0;
}

packing_status pk_rows_list(pk_contacts *contacts)
{
    const pk_world *world = contacts->world;
    const pk_rows old = contacts->rows;
    const pk_vicinity vicinity = {contacts->awake, contacts->reference, contacts->skin,
                                  world->sizes.unit / 2, contacts->driving};
    pk_map_clear(&contacts->loaded_rows);
    for (size_t k = 0; k < old.count; k++) {
        if (is_loaded(&old.items[k])) {
            if (!pk_map_reserve(&contacts->loaded_rows, old.count)) {
                return PK_NO_MEMORY(world->error, "the contacts with walls");
            }
            pk_map_put(&contacts->loaded_rows, key_of(&old.items[k]), (uint32_t)k);
        }
    }
    contacts->next_rows.count = 0;
    PK_TRY(pk_rows_near(world, &vicinity, admit, contacts));
    for (size_t k = 0; !pk_turns(&world->spheres) && k < old.count; k++) {
        if (!is_loaded(&old.items[k]) ||
            pk_map_get(&contacts->loaded_rows, key_of(&old.items[k])) == PK_NONE) {
            continue;
        }
        /* It is far away now. A time step's further tangents to a curved wall end with that step.
         */
        pk_row far = old.items[k];
        far.drive = contacts->driving && far.kind == PK_WALL
                        ? pk_drives_find(&world->drives, far.wall)
                        : NULL;
        if (!pk_is_held(contacts, far.sphere) &&
            pk_row_refresh(world, vicinity.point_reach, &far) && (!far.curved || far.part == 0)) {
            PK_TRY(admit(contacts, &far));
        }
    }
    contacts->rows = contacts->next_rows;
    contacts->next_rows = old;
    return PACKING_OK;
}

void pk_rows_rename(pk_rows *rows, const uint32_t *new_slot)
{
    size_t kept = 0;
    for (size_t k = 0; k < rows->count; k++) {
        pk_row row = rows->items[k];
        row.sphere = new_slot[row.sphere];
        row.part = row.kind == PK_LINK ? new_slot[row.part] : row.part;
        rows->items[kept] = row;
        kept += row.sphere != PK_NONE && row.part != PK_NONE;
    }
    rows->count = kept;
}
