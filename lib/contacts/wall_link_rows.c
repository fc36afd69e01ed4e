#include "contacts/wall_link_rows.h"

#include "support/memory.h"

#include <string.h>

static double face_bound(const pk_world *world, uint64_t face)
{
    return face % 2 == 0 ? world->lower[face / 2] : world->upper[face / 2];
}

static double face_distance(const pk_world *world, uint64_t face, const double *centre)
{
    const double beyond = centre[face / 2] - face_bound(world, face);
    return face % 2 == 0 ? beyond : -beyond;
}

static void measure_face(const pk_world *world, const double *positions, pk_row *row)
{
    const double *centre = positions + row->sphere * world->space.dimension;
    row->measured.gap =
        face_distance(world, row->wall, centre) - world->spheres.radius[row->sphere];
    row->measured.normal[row->wall / 2] = row->wall % 2 == 0 ? 1 : -1;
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

static void add_probe(pk_probes *probes, size_t dimension, const double *point, uint32_t part)
{
    memcpy(probes->points + probes->count * dimension, point, dimension * sizeof *point);
    probes->parts[probes->count++] = part;
}

static void read_probe(const pk_world *world, const pk_probes *probes, size_t k, pk_row *row)
{
    const size_t dimension = world->space.dimension;
    row->measured.gap = probes->distances[k] - world->spheres.radius[row->sphere];
    memcpy(row->measured.normal, probes->normals + k * dimension, dimension * sizeof(double));
}

packing_status pk_rows_measure(const pk_world *world, const double *positions, pk_row *rows,
                               size_t count)
{
    const size_t dimension = world->space.dimension;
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
            add_probe(&probes, dimension, positions + rows[k].sphere * dimension, rows[k].part);
        }
        PK_TRY(pk_wall_measure(pk_walls_find(&world->walls, id), &world->space, world->lower,
                               &probes, world->error));
        for (size_t k = 0; k < probes.count; k++) {
            read_probe(world, &probes, k, &rows[at++]);
        }
    }
    return PACKING_OK;
}

bool pk_row_refresh(const pk_world *world, double point_reach, pk_row *row)
{
    const pk_spheres *spheres = &world->spheres;
    const uint32_t index = spheres->index[row->sphere];
    if (index == PK_NONE) {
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
        row->least = row->bilateral ? row->reach : collide ? contact : 0;
        row->force = feasible(row, row->force);
        return true;
    }
    const double radius = spheres->radius[row->sphere];
    row->reach = radius > 0 ? radius : point_reach;
    if (row->wall < PK_FIRST_WALL) {
        return pk_is_face(world, row->wall);
    }
    const pk_wall *wall = pk_walls_find(&world->walls, row->wall);
    if (wall == NULL) {
        return false;
    }
    row->curved = !pk_wall_is_convex(wall);
    return row->part == 0 || row->part < wall->facets.count || wall->form.shape == PACKING_DISTANCE;
}

typedef struct walk {
    const pk_world *world;
    const pk_vicinity *vicinity;
    pk_row_visitor visit;
    void *context;
    const pk_wall *wall;
    pk_drive *drive;
    uint32_t slot;
    uint32_t slots[PK_PROBES];
    pk_probes probes;
} walk;

static double extent_of(const walk *w, size_t slot)
{
    return w->world->spheres.radius[slot] + (w->drive == NULL ? 0 : w->drive->range) +
           (w->vicinity->skin == NULL ? 0 : w->vicinity->skin[slot]);
}

static pk_drive *drive_of(const walk *w, uint64_t wall)
{
    return w->vicinity->driving ? pk_drives_find(&w->world->drives, wall) : NULL;
}

static packing_status report(const walk *w, pk_row *row)
{
    row->drive = w->drive;
    return pk_row_refresh(w->world, w->vicinity->point_reach, row) ? w->visit(w->context, row)
                                                                   : PACKING_OK;
}

static packing_status walk_face(walk *w, uint64_t face)
{
    const size_t dimension = w->world->space.dimension;
    w->drive = drive_of(w, face);
    for (size_t slot = 0; slot < w->vicinity->count; slot++) {
        if (face_distance(w->world, face, w->vicinity->positions + slot * dimension) <=
            extent_of(w, slot)) {
            pk_row row = {.kind = PK_WALL, .wall = face, .sphere = (uint32_t)slot};
            measure_face(w->world, w->vicinity->positions, &row);
            PK_TRY(report(w, &row));
        }
    }
    return PACKING_OK;
}

static packing_status flush_probes(walk *w)
{
    const pk_world *world = w->world;
    PK_TRY(pk_wall_measure(w->wall, &world->space, world->lower, &w->probes, world->error));
    for (size_t k = 0; k < w->probes.count; k++) {
        if (w->probes.distances[k] <= extent_of(w, w->slots[k])) {
            pk_row row = {.kind = PK_WALL,
                          .wall = w->wall->id,
                          .sphere = w->slots[k],
                          .part = w->probes.parts[k]};
            read_probe(world, &w->probes, k, &row);
            PK_TRY(report(w, &row));
        }
    }
    w->probes.count = 0;
    return PACKING_OK;
}

static packing_status probe_part(void *context, uint32_t part)
{
    walk *w = context;
    const size_t dimension = w->world->space.dimension;
    w->slots[w->probes.count] = w->slot;
    add_probe(&w->probes, dimension, w->vicinity->positions + w->slot * dimension, part);
    return w->probes.count == PK_PROBES ? flush_probes(w) : PACKING_OK;
}

static packing_status walk_wall(walk *w, const pk_wall *wall)
{
    const pk_space *space = &w->world->space;
    w->wall = wall;
    w->drive = drive_of(w, wall->id);
    w->probes.count = 0;
    for (w->slot = 0; w->slot < w->vicinity->count; w->slot++) {
        const double *centre = w->vicinity->positions + w->slot * space->dimension;
        PK_TRY(pk_wall_parts_near(wall, space, centre, extent_of(w, w->slot), probe_part, w));
    }
    return flush_probes(w);
}

static packing_status walk_link(const walk *w, const pk_link *link)
{
    const pk_spheres *spheres = &w->world->spheres;
    const uint32_t first = pk_spheres_find(spheres, link->first);
    const uint32_t second = pk_spheres_find(spheres, link->second);
    if (first == PK_NONE || second == PK_NONE) {
        return PACKING_OK;
    }
    pk_row row = {.kind = PK_LINK, .sphere = spheres->slot[first], .part = spheres->slot[second]};
    (void)pk_row_refresh(w->world, w->vicinity->point_reach, &row);
    measure_link(w->world, w->vicinity->positions, &row);
    return w->visit(w->context, &row);
}

packing_status pk_rows_near(const pk_world *world, const pk_vicinity *vicinity,
                            pk_row_visitor visit, void *context)
{
    walk w; /* the probes are too large to zero */
    w.world = world;
    w.vicinity = vicinity;
    w.visit = visit;
    w.context = context;
    for (uint64_t face = 0; face < 2 * world->space.dimension; face++) {
        PK_TRY(pk_is_face(world, face) ? walk_face(&w, face) : PACKING_OK);
    }
    for (size_t k = 0; k < world->walls.count; k++) {
        PK_TRY(walk_wall(&w, &world->walls.items[k]));
    }
    /* Fixed links come last, so that the batches of a sweep are full. */
    for (unsigned fixed = 0; fixed <= PACKING_LINK_FIXED; fixed += PACKING_LINK_FIXED) {
        for (size_t k = 0; k < world->links.count; k++) {
            const pk_link *link = &world->links.items[k];
            PK_TRY((link->flags & PACKING_LINK_FIXED) == fixed ? walk_link(&w, link) : PACKING_OK);
        }
    }
    return PACKING_OK;
}

pk_contact pk_row_contact(const pk_row *row, const pk_spheres *spheres)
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
                                      (link ? row->reach : spheres->radius[row->sphere])};
    for (size_t axis = 0; axis < spheres->dimension; axis++) {
        contact.normal[axis] = sign * row->measured.normal[axis];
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
    return (pk_key){row->wall << 2 | row->kind, (uint64_t)row->part << 32 | row->sphere};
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
            contacts->conflict = pk_row_contact(found, &contacts->world->spheres);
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
    for (size_t k = 0; k < old.count; k++) {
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
