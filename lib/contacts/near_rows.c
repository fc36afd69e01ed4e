#include "contacts/near_rows.h"

#include "contacts/turning_walls.h"
#include "kernels/specialise.h"

/* So many slots in a row are near each other, and are tried against facets together. */
enum { GROUP = 64 };

typedef struct walk {
    const pk_world *world;
    const pk_vicinity *vicinity;
    pk_row_visitor visit;
    void *context;
    const pk_wall *wall;
    pk_drive *drive;
    uint32_t slot;
    bool sided;
    uint32_t slots[PK_PROBES];
    pk_probes probes;
} walk;

static const double *centre_of(const walk *w, size_t slot)
{
    return w->vicinity->positions + slot * w->world->space.dimension;
}

/* How far a sphere and the wall may move against each other. */
static double play_of(const walk *w, size_t slot)
{
    return (w->drive == NULL ? 0 : w->drive->range) +
           (w->vicinity->skin == NULL ? 0 : w->vicinity->skin[slot]);
}

static double extent_of(const walk *w, size_t slot)
{
    return pk_wall_reach(w->world, slot) + play_of(w, slot);
}

static pk_drive *drive_of(const walk *w, uint64_t wall)
{
    return w->vicinity->driving ? pk_drives_find(&w->world->drives, wall) : NULL;
}

PK_INLINE packing_status measure_and_report(const walk *w, pk_row row)
{
    if (!pk_row_refresh(w->world, w->vicinity->point_reach, &row)) {
        return PACKING_OK;
    }
    PK_TRY(pk_rows_measure(w->world, w->vicinity->positions, &row, 1));
    return w->visit(w->context, &row);
}

static pk_row row_of(const walk *w, uint64_t wall, size_t slot, size_t part)
{
    return (pk_row){.kind = PK_WALL,
                    .wall = wall,
                    .sphere = (uint32_t)slot,
                    .part = (uint32_t)part,
                    .drive = w->drive};
}

/* The first slot from this one on that is near a face. Most are not, so the loop is kept bare. */
PK_INLINE size_t next_near_face(bool upright, const walk *w, uint64_t face, size_t slot)
{
    const pk_world *world = w->world;
    const double sign = face % 2 == 0 ? 1 : -1;
    const double bound = (face % 2 == 0 ? world->lower : world->upper)[face / 2];
    while (slot < w->vicinity->count &&
           (upright ? sign * (centre_of(w, slot)[face / 2] - bound)
                    : pk_face_distance(world, face, centre_of(w, slot))) > extent_of(w, slot)) {
        slot++;
    }
    return slot;
}

static packing_status walk_face(walk *w, uint64_t face)
{
    w->drive = drive_of(w, face);
    for (size_t slot = 0;; slot++) {
        slot = w->world->space.tilted == NULL ? next_near_face(true, w, face, slot)
                                              : next_near_face(false, w, face, slot);
        if (slot >= w->vicinity->count) {
            return PACKING_OK;
        }
        PK_TRY(measure_and_report(w, row_of(w, face, slot, 0)));
    }
}

static packing_status flush_probes(walk *w)
{
    const pk_world *world = w->world;
    PK_TRY(pk_wall_measure(w->wall, &world->space, world->lower, &w->probes, world->error));
    for (size_t k = 0; k < w->probes.count; k++) {
        if (w->probes.distances[k] > extent_of(w, w->slots[k])) {
            continue;
        }
        pk_row row = row_of(w, w->wall->id, w->slots[k], w->probes.parts[k]);
        if (!w->sided) {
            PK_TRY(measure_and_report(w, row));
        } else if (pk_row_refresh(world, w->vicinity->point_reach, &row)) {
            row.sided = true;
            pk_row_read_probe(world, &w->probes, k, &row);
            PK_TRY(w->visit(w->context, &row));
        }
    }
    w->probes.count = 0;
    return PACKING_OK;
}

/* As if from the right side: a facet is listed for a sphere that may come back to that. */
static packing_status probe_part(void *context, uint32_t part)
{
    walk *w = context;
    w->slots[w->probes.count] = w->slot;
    pk_probes_add(&w->probes, w->world->space.dimension, centre_of(w, w->slot), part, true);
    return w->probes.count == PK_PROBES ? flush_probes(w) : PACKING_OK;
}

static packing_status stop_at_facet(void *context, uint32_t facet)
{
    (void)context;
    (void)facet;
    return PACKING_CANCELLED;
}

static pk_bounds enclose(const walk *w, size_t begin, size_t end)
{
    pk_bounds box = {0};
    for (size_t axis = 0; axis < w->world->space.dimension; axis++) {
        double low = INFINITY;
        double high = -INFINITY;
        for (size_t slot = begin; slot < end; slot++) {
            low = pk_min(low, centre_of(w, slot)[axis]);
            high = pk_max(high, centre_of(w, slot)[axis]);
        }
        box.centre[axis] = (low + high) / 2;
        box.half[axis] = pk_max(high - box.centre[axis], box.centre[axis] - low);
    }
    return box;
}

static packing_status walk_facets_of_one(walk *w, size_t slot)
{
    const pk_space *space = &w->world->space;
    const double *centre = centre_of(w, slot);
    double normal[PK_AXES];
    w->slot = (uint32_t)slot;
    w->sided =
        w->wall->form.shape != PACKING_SOLID ||
        (!pk_wall_excludes(w->wall, space, centre) &&
         isinf(pk_wall_nearest_facet(w->wall, space, centre, pk_max(play_of(w, slot), 0), normal)));
    PK_TRY(pk_wall_facets_near(w->wall, space, enclose(w, slot, slot + 1), extent_of(w, slot),
                               probe_part, w));
    PK_TRY(flush_probes(w));
    return w->sided ? PACKING_OK
                    : measure_and_report(w, row_of(w, w->wall->id, slot, w->wall->facets.count));
}

/* Spheres with no facet near their bounds are all on one side. */
static packing_status walk_facets(walk *w, size_t begin, size_t end)
{
    const pk_space *space = &w->world->space;
    if (end - begin == 1) {
        return walk_facets_of_one(w, begin);
    }
    double extent = 0;
    for (size_t slot = begin; slot < end; slot++) {
        extent = pk_max(extent, extent_of(w, slot));
    }
    if (pk_wall_facets_near(w->wall, space, enclose(w, begin, end), extent, stop_at_facet, NULL) ==
            PACKING_OK &&
        !pk_wall_excludes(w->wall, space, centre_of(w, begin))) {
        return PACKING_OK;
    }
    PK_TRY(walk_facets(w, begin, (begin + end) / 2));
    return walk_facets(w, (begin + end) / 2, end);
}

static packing_status walk_wall(walk *w, const pk_wall *wall)
{
    const size_t count = w->vicinity->count;
    w->wall = wall;
    w->drive = drive_of(w, wall->id);
    w->probes.count = 0;
    w->sided = true;
    for (size_t begin = 0; wall->facets.count > 0 && begin < count; begin += GROUP) {
        PK_TRY(walk_facets(w, begin, pk_fewer(begin + GROUP, count)));
    }
    for (w->slot = 0; wall->facets.count == 0 && w->slot < count; w->slot++) {
        PK_TRY(probe_part(w, 0));
    }
    return flush_probes(w);
}

static packing_status walk_link(const walk *w, const pk_link *link)
{
    const pk_spheres *spheres = &w->world->spheres;
    const uint32_t first = pk_spheres_find(spheres, link->first);
    const uint32_t second = pk_spheres_find(spheres, link->second);
    return first == PK_NONE || second == PK_NONE
               ? PACKING_OK
               : measure_and_report(w, (pk_row){.kind = PK_LINK,
                                                .sphere = spheres->slot[first],
                                                .part = spheres->slot[second]});
}

packing_status pk_rows_near(const pk_world *world, const pk_vicinity *vicinity,
                            pk_row_visitor visit, void *context)
{
    if (pk_turns(&world->spheres)) {
        return pk_turning_rows_near(world, vicinity, visit, context);
    }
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
