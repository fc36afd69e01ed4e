#include "geometry/archive.h"

#include "geometry/container.h"
#include "geometry/shapes.h"
#include "support/memory.h"

/* Far from wrapping round. */
static const uint64_t most_ids = UINT64_MAX / 4;

static void archive_column(pk_archive *archive, pk_spheres *spheres, pk_column_name name)
{
    size_t width = 0;
    bool present = pk_spheres_column(spheres, name, &width) != NULL;
    if (name >= PK_MOBILITY && name != PK_SHAPE && name != PK_EXTENT) {
        pk_archive_flag(archive, &present);
    }
    if (!present || archive->fault != NULL ||
        !pk_archive_allocated(archive, pk_spheres_require(spheres, name))) {
        return;
    }
    void *column = pk_spheres_column(spheres, name, &width);
    if (width >= sizeof(double)) {
        pk_archive_reals(archive, column, spheres->used * (width / sizeof(double)));
    } else {
        pk_archive_items(archive, column, spheres->used, width);
    }
}

static void archive_box(pk_archive *archive, pk_world *world)
{
    const size_t dimension = world->space.dimension;
    double lower[PK_AXES] = {0};
    double upper[PK_AXES] = {0};
    int periodic[PK_AXES] = {0};
    for (size_t axis = 0; axis < dimension; axis++) {
        bool wraps = world->space.period[axis] > 0;
        lower[axis] = world->lower[axis];
        upper[axis] = world->upper[axis];
        pk_archive_items(archive, &lower[axis], 1, sizeof(double));
        pk_archive_items(archive, &upper[axis], 1, sizeof(double));
        pk_archive_flag(archive, &wraps);
        periodic[axis] = wraps;
    }
    if (pk_archive_reading(archive)) {
        pk_archive_check(archive, pk_world_set_box(world, lower, upper, periodic) == PACKING_OK,
                         "a bad box");
    }
    pk_archive_items(archive, world->apart, PACKING_GROUP_COUNT, sizeof *world->apart);
    for (size_t at = 0; at < (size_t)PACKING_GROUP_COUNT * PACKING_GROUP_COUNT; at++) {
        const size_t a = at / PACKING_GROUP_COUNT;
        const size_t b = at % PACKING_GROUP_COUNT;
        pk_archive_check(archive, (world->apart[a] >> b & 1) == (world->apart[b] >> a & 1),
                         "bad groups");
    }
}

/* Checks what was read, and derives the slots and the map of ids from it. */
static bool index_spheres(pk_archive *archive, pk_spheres *spheres)
{
    bool sound = true;
    bool consecutive = true;
    size_t live = 0;
    for (size_t index = 0; index < spheres->count; index++) {
        spheres->slot[index] = PK_NONE;
        sound &= spheres->id[index] > 0 && spheres->id[index] < spheres->next_id;
        consecutive &= spheres->id[index] == spheres->next_id - spheres->count + index;
    }
    for (size_t slot = 0; slot < spheres->used && sound; slot++) {
        const uint32_t index = spheres->index[slot];
        sound = pk_is_size(2 * spheres->radius[slot]) || pk_is_size(spheres->radius[slot]);
        sound &= pk_is_size(pk_mobility(spheres, slot)) && spheres->follows[slot] <= 1 &&
                 (spheres->group == NULL || spheres->group[slot] < PACKING_GROUP_COUNT) &&
                 (index == PK_NONE || (index < spheres->count && spheres->slot[index] == PK_NONE));
        if (sound && index != PK_NONE) {
            spheres->slot[index] = (uint32_t)slot;
            live++;
        }
    }
    if (!sound || live != spheres->count) {
        return false;
    }
    if (!consecutive &&
        !pk_archive_allocated(archive, pk_spheres_map_ids(spheres, spheres->count))) {
        return false;
    }
    for (size_t index = 0; index < spheres->count; index++) {
        sound &= pk_spheres_find(spheres, spheres->id[index]) == index;
    }
    return sound;
}

static void archive_spheres(pk_archive *archive, pk_spheres *spheres)
{
    size_t used = spheres->used;
    size_t count = spheres->count;
    pk_archive_size(archive, &used, PK_MOST_SPHERES);
    pk_archive_size(archive, &count, used);
    pk_archive_word(archive, &spheres->next_id);
    if (pk_archive_reading(archive)) {
        pk_archive_check(archive, spheres->next_id > 0 && spheres->next_id < most_ids, "a bad id");
        if (!pk_archive_expect(archive, used, 2 * spheres->dimension * sizeof(double)) ||
            !pk_archive_allocated(archive, pk_spheres_reserve(spheres, used))) {
            return;
        }
        spheres->used = used;
        spheres->count = count;
    }
    for (pk_column_name name = PK_POSITION; name <= PK_GROUP; name++) {
        archive_column(archive, spheres, name);
    }
    pk_archive_items(archive, spheres->id, count, sizeof *spheres->id);
    if (pk_archive_reading(archive) && archive->fault == NULL) {
        pk_archive_check(archive, index_spheres(archive, spheres), "a bad sphere");
    }
}

static void read_wall(pk_archive *archive, pk_world *world, pk_wall *wall)
{
    const size_t width = world->space.dimension * world->space.dimension;
    const pk_walls *walls = &world->walls;
    pk_archive_check(archive,
                     wall->id >= PK_FIRST_WALL && wall->id - PK_FIRST_WALL < walls->added &&
                         (walls->count == 0 || wall->id > walls->items[walls->count - 1].id),
                     "a bad wall");
    if (!pk_archive_expect(archive, wall->facets.count, width * sizeof(double))) {
        return;
    }
    double *vertices = pk_allocate(wall->facets.count, width * sizeof *vertices);
    if (pk_archive_allocated(archive, vertices != NULL)) {
        pk_archive_reals(archive, vertices, wall->facets.count * width);
    }
    wall->form.facet_count = wall->facets.count;
    wall->form.vertices = vertices;
    if (archive->fault == NULL) {
        const packing_status status = pk_walls_put(&world->walls, world->space.dimension, wall->id,
                                                   &wall->form, world->error);
        pk_archive_allocated(archive, status != PACKING_ERROR_MEMORY);
        pk_archive_check(archive, status == PACKING_OK, "a bad wall");
    }
    if (archive->fault == NULL) {
        pk_world_place_wall(world, wall->id, wall->form.point);
    }
    pk_free(vertices);
}

static void archive_walls(pk_archive *archive, pk_world *world)
{
    const size_t dimension = world->space.dimension;
    size_t count = world->walls.count;
    pk_archive_word(archive, &world->walls.added);
    pk_archive_check(archive, world->walls.added < most_ids, "a bad id");
    pk_archive_size(archive, &count, SIZE_MAX);
    for (size_t k = 0; k < count && archive->fault == NULL; k++) {
        pk_wall wall = pk_archive_reading(archive) ? (pk_wall){0} : world->walls.items[k];
        unsigned shape = wall.form.shape;
        bool inside = wall.form.inside != 0;
        pk_archive_word(archive, &wall.id);
        pk_archive_number(archive, &shape, PACKING_SOLID);
        pk_archive_flag(archive, &inside);
        pk_archive_reals(archive, wall.form.point, dimension);
        pk_archive_reals(archive, wall.form.direction, dimension);
        pk_archive_reals(archive, &wall.form.radius, 1);
        pk_archive_size(archive, &wall.facets.count, SIZE_MAX);
        wall.form.shape = (packing_shape)shape;
        wall.form.inside = inside;
        if (pk_archive_reading(archive)) {
            read_wall(archive, world, &wall);
        } else {
            pk_archive_reals(archive, wall.facets.vertices,
                             wall.facets.count * dimension * dimension);
        }
    }
}

static void archive_links(pk_archive *archive, pk_world *world)
{
    pk_links *links = &world->links;
    size_t count = links->count;
    pk_archive_size(archive, &count, SIZE_MAX);
    if (pk_archive_reading(archive) && count > 0 &&
        pk_archive_expect(archive, count, 4 * sizeof(uint64_t))) {
        pk_archive_allocated(archive, pk_links_reserve(links, count));
    }
    for (size_t k = 0; k < count && archive->fault == NULL; k++) {
        pk_link link = pk_archive_reading(archive) ? (pk_link){0} : links->items[k];
        pk_archive_word(archive, &link.first);
        pk_archive_word(archive, &link.second);
        pk_archive_reals(archive, &link.length, 1);
        pk_archive_number(archive, &link.flags, PK_LINK_FLAGS);
        const bool sound = link.first < link.second && link.second < world->spheres.next_id &&
                           link.length > 0 && pk_is_size(link.length);
        if (pk_archive_check(archive, sound, "a bad link") && pk_archive_reading(archive)) {
            pk_links_put(links, link.first, link.second, link.length, link.flags);
        }
    }
}

static void archive_drives(pk_archive *archive, pk_world *world)
{
    const size_t dimension = world->space.dimension;
    size_t count = world->drives.count;
    pk_archive_size(archive, &count, 2 * dimension + world->walls.count);
    for (size_t k = 0; k < count && archive->fault == NULL; k++) {
        pk_drive drive = pk_archive_reading(archive) ? (pk_drive){0} : world->drives.items[k];
        pk_archive_word(archive, &drive.wall);
        pk_archive_reals(archive, drive.form.velocity, dimension);
        pk_archive_reals(archive, drive.form.load, dimension);
        pk_archive_reals(archive, &drive.form.mobility, 1);
        const bool known =
            drive.wall < 2 * dimension || pk_walls_find(&world->walls, drive.wall) != NULL;
        if (pk_archive_check(archive, known, "a bad drive") && pk_archive_reading(archive)) {
            const packing_status status =
                pk_drives_put(&world->drives, dimension, drive.wall, &drive.form, world->error);
            pk_archive_allocated(archive, status != PACKING_ERROR_MEMORY);
            pk_archive_check(archive, status == PACKING_OK, "a bad drive");
        }
    }
}

static void archive_cell(pk_archive *archive, pk_world *world)
{
    const size_t dimension = world->space.dimension;
    bool tilted = world->space.tilted != NULL;
    double origin[PK_AXES];
    double edges[PK_AXES * PK_AXES];
    int periodic[PK_AXES];
    pk_world_get_cell(world, origin, edges);
    pk_archive_flag(archive, &tilted);
    pk_archive_reals(archive, origin, tilted ? dimension : 0);
    pk_archive_reals(archive, edges, tilted ? dimension * dimension : 0);
    for (size_t axis = 0; axis < dimension; axis++) {
        periodic[axis] = world->space.period[axis] > 0;
    }
    if (tilted && pk_archive_reading(archive) && archive->fault == NULL) {
        pk_archive_check(archive, pk_world_set_cell(world, origin, edges, periodic) == PACKING_OK,
                         "a bad cell");
    }
}

static void archive_locks(pk_archive *archive, pk_spheres *spheres)
{
    archive_column(archive, spheres, PK_LOCKS);
    for (size_t slot = 0; archive->fault == NULL && slot < spheres->used; slot++) {
        pk_archive_check(archive, pk_locks(spheres, slot) >> spheres->width == 0, "a bad lock");
    }
}

static bool is_sound_body(const pk_world *world, size_t slot)
{
    const pk_spheres *spheres = &world->spheres;
    const pk_vec extent = pk_extent_of(world, slot);
    const packing_body_kind kind = pk_kind_of(spheres, slot);
    const unsigned locks = pk_locks(spheres, slot) >> spheres->dimension;
    /* Scaling an ellipsoid may take its axes a little beyond their ranges. */
    const bool shaped =
        kind == PACKING_BODY_ELLIPSOID
            ? spheres->radius[slot] > 0 &&
                  pk_first_wild(3, (double[]){extent.x / spheres->radius[slot],
                                              extent.y / spheres->radius[slot],
                                              extent.z / spheres->radius[slot]}) == 3 &&
                  pk_vec_greatest(extent) / spheres->radius[slot] <
                      (1 + 1e-6) * PK_WIDEST_ELLIPSOID &&
                  fabs(pk_vec_least(extent) / spheres->radius[slot] - 1) < 1e-6 &&
                  !spheres->follows[slot]
        : kind == PACKING_BODY_CAPSULE
            ? extent.x >= 1 / PK_LARGEST && extent.x < 1e57 && extent.y == 0 && extent.z == 0
            : spheres->shape[slot] < PACKING_BODY_CLUMP + world->clumps.count;
    return shaped && pk_quaternion_square(pk_turn_of(spheres, spheres->position, slot)) > DBL_MIN &&
           (spheres->turning == NULL || pk_is_size(spheres->turning[slot])) &&
           (locks == 0 || locks + 1 == 1U << (spheres->width - spheres->dimension));
}

static void archive_bodies(pk_archive *archive, pk_world *world)
{
    for (pk_column_name name = PK_SHAPE; name <= PK_TURNING; name++) {
        archive_column(archive, &world->spheres, name);
    }
    for (size_t slot = 0;
         pk_archive_reading(archive) && archive->fault == NULL && slot < world->spheres.used;
         slot++) {
        pk_archive_check(archive, is_sound_body(world, slot), "a bad body");
    }
}

void pk_archive_clumps(pk_archive *archive, pk_world *world)
{
    const size_t dimension = world->space.dimension;
    size_t count = world->clumps.count;
    pk_archive_size(archive, &count, SIZE_MAX);
    for (size_t k = 0; k < count && archive->fault == NULL; k++) {
        const bool reading = pk_archive_reading(archive);
        size_t spheres = reading ? 0 : world->clumps.items[k].count;
        pk_archive_size(archive, &spheres, PACKING_MAX_CLUMP);
        double *radii = reading ? pk_allocate(spheres, (1 + dimension) * sizeof *radii)
                                : world->clumps.items[k].radii;
        if (pk_archive_allocated(archive, radii != NULL)) {
            pk_archive_reals(archive, radii, spheres * (1 + dimension));
        }
        if (reading && archive->fault == NULL) {
            const packing_status status = pk_clumps_add(&world->clumps, dimension, spheres,
                                                        radii + spheres, radii, world->error);
            pk_archive_allocated(archive, status != PACKING_ERROR_MEMORY);
            pk_archive_check(archive, status == PACKING_OK, "a bad clump");
        }
        pk_free(reading ? radii : NULL);
    }
}

void pk_archive_world(pk_archive *archive, uint64_t format, pk_world *world)
{
    archive_box(archive, world);
    archive_spheres(archive, &world->spheres);
    archive_walls(archive, world);
    archive_links(archive, world);
    if (format < 2) {
        return;
    }
    archive_drives(archive, world);
    archive_cell(archive, world);
    archive_locks(archive, &world->spheres);
    if (pk_turns(&world->spheres)) {
        archive_bodies(archive, world);
    }
}
