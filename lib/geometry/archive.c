#include "geometry/archive.h"

#include "geometry/ledger.h"
#include "geometry/pairs.h"
#include "geometry/restraints.h"
#include "support/memory.h"

static const uint64_t most_ids = UINT64_MAX / 4;

void pk_archive_column(pk_archive *archive, pk_spheres *spheres, pk_column_name name)
{
    size_t width = 0;
    bool present = pk_spheres_column(spheres, name, &width) != NULL;
    if (name >= PK_MOBILITY) {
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
        pk_archive_column(archive, spheres, name);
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
        pk_archive_number(archive, &shape, PACKING_DISTANCE);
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
        pk_archive_number(archive, &link.flags, PACKING_LINK_FIXED | PACKING_LINK_NO_COLLISION);
        const bool sound = link.first < link.second && link.second < world->spheres.next_id &&
                           link.length > 0 && pk_is_size(link.length);
        if (pk_archive_check(archive, sound, "a bad link") && pk_archive_reading(archive)) {
            pk_links_put(links, link.first, link.second, link.length, link.flags);
        }
    }
}

static void archive_entry(pk_archive *archive, pk_entry *entry)
{
    pk_archive_items(archive, &entry->first, 1, sizeof entry->first);
    pk_archive_items(archive, &entry->second, 1, sizeof entry->second);
    pk_archive_reals(archive, &entry->multiplier, 1);
    pk_archive_reals(archive, &entry->force, 1);
}

static packing_status write_entry(void *archive, const pk_entry *entry)
{
    pk_entry copy = *entry;
    archive_entry(archive, &copy);
    return PACKING_OK;
}

static void archive_ledger(pk_archive *archive, pk_world *world)
{
    enum { ENTRY_BYTES = 24 };
    pk_ledger *ledger = &world->ledger;
    pk_archive counter = {0};
    (void)pk_ledger_visit(world, write_entry, &counter);
    size_t count = counter.at / ENTRY_BYTES;
    pk_archive_size(archive, &count, PK_NONE - 1);
    if (!pk_archive_reading(archive)) {
        (void)pk_ledger_visit(world, write_entry, archive);
        return;
    }
    if (pk_archive_expect(archive, count, ENTRY_BYTES)) {
        pk_archive_allocated(
            archive, pk_reserve(&ledger->entries, &ledger->capacity, 0, count, sizeof(pk_entry)));
    }
    for (; ledger->count < count && archive->fault == NULL; ledger->count++) {
        pk_entry entry = {0};
        archive_entry(archive, &entry);
        pk_archive_check(archive,
                         entry.first < world->spheres.used && entry.second < world->spheres.used &&
                             entry.first != entry.second && entry.force >= 0 &&
                             entry.multiplier >= 0,
                         "a bad contact");
        ledger->entries[ledger->count] = entry;
    }
}

static void archive_restraints(pk_archive *archive, pk_world *world)
{
    size_t count = world->restraints.count;
    pk_archive_size(archive, &count, SIZE_MAX);
    for (size_t k = 0; k < count && archive->fault == NULL; k++) {
        pk_restraint restraint =
            pk_archive_reading(archive) ? (pk_restraint){0} : world->restraints.items[k];
        pk_archive_word(archive, &restraint.wall);
        pk_archive_items(archive, &restraint.sphere, 1, sizeof restraint.sphere);
        pk_archive_items(archive, &restraint.part, 1, sizeof restraint.part);
        pk_archive_reals(archive, &restraint.multiplier, 1);
        pk_archive_reals(archive, &restraint.force, 1);
        pk_archive_reals(archive, restraint.normal, world->space.dimension);
        const bool sound = restraint.sphere < world->spheres.used &&
                           (restraint.wall == PK_LINK ? restraint.part < world->spheres.used
                                                      : restraint.force >= 0);
        if (pk_archive_check(archive, sound, "a bad contact") && pk_archive_reading(archive)) {
            pk_archive_allocated(archive, pk_restraints_append(&world->restraints, &restraint));
        }
    }
}

void pk_archive_world(pk_archive *archive, pk_world *world)
{
    archive_box(archive, world);
    archive_spheres(archive, &world->spheres);
    archive_walls(archive, world);
    archive_links(archive, world);
    archive_ledger(archive, world);
    archive_restraints(archive, world);
    pk_archive_flag(archive, &world->anchored);
    if (world->anchored) {
        pk_archive_column(archive, &world->spheres, PK_ANCHOR);
        pk_archive_check(archive, world->spheres.anchor != NULL, "no anchor for the forces");
    }
}

static void archive_block(pk_archive *archive, pk_world *world, size_t b, bool loaded)
{
    pk_pair_block *block = &world->pairs.blocks[b];
    pk_found *pairs = &block->pairs;
    size_t count = pairs->count;
    pk_archive_size(archive, &count, SIZE_MAX);
    if (pk_archive_reading(archive)) {
        if (!pk_archive_expect(archive, count, 2 * sizeof(uint32_t)) ||
            !pk_archive_allocated(archive, pk_found_reserve(pairs, count + PK_WIDEST))) {
            return;
        }
        pairs->count = count;
    }
    pk_archive_items(archive, pairs->first, count, sizeof *pairs->first);
    pk_archive_items(archive, pairs->second, count, sizeof *pairs->second);
    for (size_t k = 0; pk_archive_reading(archive) && k < count && archive->fault == NULL; k++) {
        const uint32_t first = pairs->first[k];
        const uint32_t second = pairs->second[k];
        pk_archive_check(archive,
                         first / PK_BLOCK == b && first < world->awake && second < world->awake &&
                             first != second && pk_pair_counts(world, first, second),
                         "a bad pair");
    }
    if (pk_archive_reading(archive) && archive->fault == NULL) {
        pk_archive_allocated(archive, pk_pairs_complete_block(world, b, loaded));
        world->pairs.count += count;
        world->pairs.crossing += block->crossing;
    }
    pk_archive_reals(archive, block->multiplier, loaded ? count : 0);
    pk_archive_reals(archive, block->force, loaded ? count : 0);
}

void pk_archive_lists(pk_archive *archive, pk_world *world)
{
    pk_spheres *spheres = &world->spheres;
    const bool reading = pk_archive_reading(archive);
    bool loaded = world->pairs.loaded;
    /* Lists that a new solve would not trust are left out, and made again. */
    bool listed = world->listed && !world->planes_added;
    pk_archive_flag(archive, &world->scattered);
    pk_archive_reals(archive, &world->sorted_crossing, 1);
    size_t awake = pk_fewer(world->awake, spheres->count);
    size_t moving = pk_fewer(world->moving, awake);
    pk_archive_size(archive, &awake, spheres->count);
    pk_archive_size(archive, &moving, awake);
    if (reading) {
        world->awake = awake;
        world->moving = moving;
    }
    pk_archive_flag(archive, &listed);
    if (!listed ||
        !pk_archive_check(archive, spheres->used == spheres->count, "a list with holes")) {
        return;
    }
    pk_archive_column(archive, spheres, PK_REFERENCE);
    pk_archive_column(archive, spheres, PK_SLACK);
    pk_archive_flag(archive, &loaded);
    pk_archive_reals(archive, &world->conflict.gap, 1);
    pk_archive_flag(archive, &world->conflict.pair);
    pk_archive_word(archive, &world->conflict.wall);
    pk_archive_items(archive, &world->conflict.first, 1, sizeof(uint32_t));
    pk_archive_items(archive, &world->conflict.second, 1, sizeof(uint32_t));
    const pk_touch *conflict = &world->conflict;
    const bool two = conflict->pair || conflict->wall == PK_LINK;
    pk_archive_check(
        archive,
        spheres->reference != NULL && spheres->slack != NULL &&
            (conflict->gap == 0 || (conflict->first < awake && (!two || conflict->second < awake))),
        "a bad list");
    for (size_t slot = 0; reading && spheres->slack != NULL && slot < awake; slot++) {
        pk_archive_check(archive, spheres->slack[slot] > 0, "a bad list");
    }
    if (reading && archive->fault == NULL) {
        pk_archive_allocated(archive, pk_pairs_prepare_blocks(world));
    }
    for (size_t b = 0; b < world->pairs.block_count && archive->fault == NULL; b++) {
        archive_block(archive, world, b, loaded);
    }
    for (size_t k = 0; k < world->restraints.count && archive->fault == NULL; k++) {
        pk_restraint *restraint = &world->restraints.items[k];
        const bool sound =
            !reading || (pk_restraint_refresh(world, 1, restraint) && restraint->sphere < awake &&
                         (restraint->wall == PK_LINK || !pk_is_held(world, restraint->sphere)));
        pk_archive_reals(archive, &restraint->length, 1);
        pk_archive_check(archive, sound && restraint->length > 0, "a bad contact");
    }
    if (reading && archive->fault == NULL) {
        world->listed = true;
        world->pairs.loaded = loaded;
    }
}
