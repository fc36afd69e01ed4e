#include "geometry/restraints.h"

#include "support/memory.h"

#include <string.h>

static double face_bound(const pk_world *world, uint64_t face)
{
    return face % 2 == 0 ? world->lower[face / 2] : world->upper[face / 2];
}

static bool is_face(const pk_world *world, uint64_t face)
{
    return face / 2 < world->space.dimension && world->space.period[face / 2] == 0 &&
           isfinite(face_bound(world, face));
}

static double face_distance(const pk_world *world, uint64_t face, const double *centre)
{
    const double beyond = centre[face / 2] - face_bound(world, face);
    return face % 2 == 0 ? beyond : -beyond;
}

static void measure_face(const pk_world *world, const double *positions, pk_restraint *restraint)
{
    const double *centre = positions + restraint->sphere * world->space.dimension;
    restraint->depth =
        world->spheres.radius[restraint->sphere] - face_distance(world, restraint->wall, centre);
    restraint->normal[restraint->wall / 2] = restraint->wall % 2 == 0 ? 1 : -1;
}

static void measure_link(const pk_world *world, const double *positions, pk_restraint *restraint)
{
    const size_t dimension = world->space.dimension;
    pk_offset(&world->space, positions + restraint->part * dimension,
              positions + restraint->sphere * dimension, restraint->normal);
    restraint->depth = pk_normalise(dimension, restraint->normal) - restraint->length;
}

static void add_probe(pk_probes *probes, size_t dimension, const double *point, uint32_t part)
{
    memcpy(probes->points + probes->count * dimension, point, dimension * sizeof *point);
    probes->parts[probes->count++] = part;
}

static void read_probe(const pk_world *world, const pk_probes *probes, size_t k,
                       pk_restraint *restraint)
{
    const size_t dimension = world->space.dimension;
    restraint->depth = world->spheres.radius[restraint->sphere] - probes->distances[k];
    memcpy(restraint->normal, probes->normals + k * dimension, dimension * sizeof(double));
}

packing_status pk_restraints_measure(const pk_world *world, const double *positions,
                                     pk_restraint *items, size_t count)
{
    const size_t dimension = world->space.dimension;
    for (size_t at = 0; at < count;) {
        const uint64_t id = items[at].wall;
        if (id < PK_FIRST_WALL) {
            measure_face(world, positions, &items[at++]);
            continue;
        }
        if (id == PK_LINK) {
            measure_link(world, positions, &items[at++]);
            continue;
        }
        pk_probes probes;
        probes.count = 0;
        for (size_t k = at; k < count && k < at + PK_PROBES && items[k].wall == id; k++) {
            add_probe(&probes, dimension, positions + items[k].sphere * dimension, items[k].part);
        }
        PK_TRY(pk_wall_measure(pk_walls_find(&world->walls, id), &world->space, world->lower,
                               &probes, world->error));
        for (size_t k = 0; k < probes.count; k++) {
            read_probe(world, &probes, k, &items[at++]);
        }
    }
    return PACKING_OK;
}

bool pk_restraint_refresh(const pk_world *world, double point_length, pk_restraint *restraint)
{
    const pk_spheres *spheres = &world->spheres;
    const uint32_t index = spheres->index[restraint->sphere];
    if (index == PK_NONE) {
        return false;
    }
    if (restraint->wall == PK_LINK) {
        const uint32_t other = spheres->index[restraint->part];
        const pk_link *link =
            other == PK_NONE ? NULL
                             : pk_links_find(&world->links, spheres->id[index], spheres->id[other]);
        if (link == NULL) {
            return false;
        }
        restraint->length = link->length;
        restraint->two_sided = (link->flags & PACKING_LINK_FIXED) != 0;
        restraint->force = pk_restraint_bound(restraint, restraint->force);
        return true;
    }
    const double radius = spheres->radius[restraint->sphere];
    restraint->length = radius > 0 ? radius : point_length;
    if (restraint->wall < PK_FIRST_WALL) {
        restraint->safe = true;
        return is_face(world, restraint->wall);
    }
    const pk_wall *wall = pk_walls_find(&world->walls, restraint->wall);
    if (wall == NULL) {
        return false;
    }
    restraint->safe = pk_wall_is_safe(wall);
    return restraint->part == 0 || restraint->part < wall->facets.count ||
           wall->form.shape == PACKING_DISTANCE;
}

typedef struct walk {
    const pk_world *world;
    const pk_vicinity *vicinity;
    pk_restraint_visitor visit;
    void *context;
    const pk_wall *wall;
    uint32_t slot;
    uint32_t slots[PK_PROBES];
    pk_probes probes;
} walk;

static double extent_of(const walk *w, size_t slot)
{
    return w->world->spheres.radius[slot] + w->vicinity->slack[slot];
}

static packing_status report(const walk *w, pk_restraint *restraint)
{
    return pk_restraint_refresh(w->world, w->vicinity->point_length, restraint)
               ? w->visit(w->context, restraint)
               : PACKING_OK;
}

static packing_status walk_face(const walk *w, uint64_t face)
{
    const size_t dimension = w->world->space.dimension;
    for (size_t slot = 0; slot < w->vicinity->count; slot++) {
        if (face_distance(w->world, face, w->vicinity->positions + slot * dimension) <=
            extent_of(w, slot)) {
            pk_restraint restraint = {.wall = face, .sphere = (uint32_t)slot};
            measure_face(w->world, w->vicinity->positions, &restraint);
            PK_TRY(report(w, &restraint));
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
            pk_restraint restraint = {
                .wall = w->wall->id, .sphere = w->slots[k], .part = w->probes.parts[k]};
            read_probe(world, &w->probes, k, &restraint);
            PK_TRY(report(w, &restraint));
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
    w->probes.count = 0;
    for (w->slot = 0; w->slot < w->vicinity->count; w->slot++) {
        const double *centre = w->vicinity->positions + w->slot * space->dimension;
        PK_TRY(wall->facets.count == 0 ? probe_part(w, 0)
                                       : pk_facets_near(&wall->facets, space, centre,
                                                        extent_of(w, w->slot), probe_part, w));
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
    pk_restraint restraint = {.wall = PK_LINK,
                              .sphere = spheres->slot[first],
                              .part = spheres->slot[second],
                              .length = link->length};
    measure_link(w->world, w->vicinity->positions, &restraint);
    return report(w, &restraint);
}

packing_status pk_restraints_near(const pk_world *world, const pk_vicinity *vicinity,
                                  pk_restraint_visitor visit, void *context)
{
    walk w; /* the probes are too large to zero */
    w.world = world;
    w.vicinity = vicinity;
    w.visit = visit;
    w.context = context;
    for (uint64_t face = 0; face < 2 * world->space.dimension; face++) {
        PK_TRY(is_face(world, face) ? walk_face(&w, face) : PACKING_OK);
    }
    for (size_t k = 0; k < world->walls.count; k++) {
        PK_TRY(walk_wall(&w, &world->walls.items[k]));
    }
    for (size_t k = 0; k < world->links.count; k++) {
        PK_TRY(walk_link(&w, &world->links.items[k]));
    }
    return PACKING_OK;
}

pk_touch pk_restraint_touch(const pk_restraint *restraint, const pk_spheres *spheres)
{
    const bool link = restraint->wall == PK_LINK;
    const double sign = link ? -1 : 1;
    pk_touch touch = {.wall = restraint->wall,
                      .first = restraint->sphere,
                      .second = restraint->part,
                      .force = sign * restraint->force,
                      .gap = -pk_restraint_overlap(restraint),
                      .distance = link ? restraint->length + restraint->depth
                                       : spheres->radius[restraint->sphere] - restraint->depth};
    for (size_t axis = 0; axis < spheres->dimension; axis++) {
        touch.normal[axis] = sign * restraint->normal[axis];
    }
    return touch;
}

bool pk_restraints_append(pk_restraints *restraints, const pk_restraint *restraint)
{
    const size_t count = restraints->count;
    const size_t needed = count < restraints->capacity ? count + 1 : 3 * count + 1;
    if (count + 1 >= PK_NONE ||
        !pk_reserve(&restraints->items, &restraints->capacity, count, needed, sizeof *restraint)) {
        return false;
    }
    restraints->items[restraints->count++] = *restraint;
    return true;
}

static pk_key key_of(const pk_restraint *restraint)
{
    return (pk_key){restraint->wall, (uint64_t)restraint->part << 32 | restraint->sphere};
}

typedef struct relisting {
    pk_world *world;
    pk_restraints fresh;
} relisting;

static packing_status admit(void *context, const pk_restraint *found)
{
    relisting *with = context;
    pk_world *world = with->world;
    pk_restraint restraint = *found;
    if (pk_is_held(world, found->sphere) &&
        (found->wall != PK_LINK || pk_is_held(world, found->part))) {
        if (-pk_restraint_overlap(found) < world->conflict.gap) {
            world->conflict = pk_restraint_touch(found, &world->spheres);
        }
        pk_map_remove(&world->restraints.place, key_of(found));
        return PACKING_OK;
    }
    const uint32_t place = pk_map_get(&world->restraints.place, key_of(found));
    if (place != PK_NONE) {
        restraint.force = pk_restraint_bound(found, world->restraints.items[place].force);
        restraint.multiplier = pk_restraint_bound(found, world->restraints.items[place].multiplier);
        pk_map_remove(&world->restraints.place, key_of(found));
    }
    return pk_restraints_append(&with->fresh, &restraint)
               ? PACKING_OK
               : PK_NO_MEMORY(world->error, "the contacts with walls");
}

static bool is_loaded(const pk_restraint *restraint)
{
    return restraint->force != 0 || restraint->multiplier != 0;
}

static packing_status relist(relisting *with)
{
    pk_world *world = with->world;
    pk_restraints *old = &world->restraints;
    const pk_vicinity vicinity = {world->awake, world->spheres.reference, world->spheres.slack,
                                  world->sizes.unit / 2};
    size_t loaded = 0;
    for (size_t k = 0; k < old->count; k++) {
        loaded += is_loaded(&old->items[k]);
    }
    if (!pk_map_reserve(&old->place, loaded > 0 ? old->count : 0)) {
        return PK_NO_MEMORY(world->error, "the contacts with walls");
    }
    pk_map_clear(&old->place);
    for (size_t k = 0; k < old->count; k++) {
        if (is_loaded(&old->items[k])) {
            pk_map_put(&old->place, key_of(&old->items[k]), (uint32_t)k);
        }
    }
    PK_TRY(pk_restraints_near(world, &vicinity, admit, with));
    for (size_t k = 0; k < old->count; k++) {
        pk_restraint far = old->items[k];
        /* A time step's further planes on a curved wall end with that step. */
        const bool lasting = far.safe || far.part == 0 || far.wall == PK_LINK;
        if (is_loaded(&far) && lasting && pk_map_get(&old->place, key_of(&far)) != PK_NONE &&
            !pk_is_held(world, far.sphere) &&
            pk_restraint_refresh(world, vicinity.point_length, &far)) {
            PK_TRY(admit(with, &far));
        }
    }
    return PACKING_OK;
}

packing_status pk_restraints_list(pk_world *world)
{
    pk_restraints *old = &world->restraints;
    relisting with = {world, {.items = old->spare, .capacity = old->spare_capacity}};
    const packing_status status = relist(&with);
    old->spare = with.fresh.items;
    old->spare_capacity = with.fresh.capacity;
    if (status == PACKING_OK) {
        *old = (pk_restraints){with.fresh.items,    old->items,    with.fresh.count,
                               with.fresh.capacity, old->capacity, old->place};
    }
    return status;
}

void pk_restraints_rename(pk_restraints *restraints, const uint32_t *new_slot)
{
    size_t kept = 0;
    for (size_t k = 0; k < restraints->count; k++) {
        pk_restraint restraint = restraints->items[k];
        restraint.sphere = new_slot[restraint.sphere];
        restraint.part = restraint.wall == PK_LINK ? new_slot[restraint.part] : restraint.part;
        restraints->items[kept] = restraint;
        kept += restraint.sphere != PK_NONE && restraint.part != PK_NONE;
    }
    restraints->count = kept;
}

pk_restraint *pk_restraints_copy(pk_restraints *restraints)
{
    if (!pk_reserve(&restraints->spare, &restraints->spare_capacity, 0, restraints->count,
                    sizeof *restraints->spare)) {
        return NULL;
    }
    for (size_t k = 0; k < restraints->count; k++) {
        restraints->spare[k] = restraints->items[k];
    }
    return restraints->spare;
}
