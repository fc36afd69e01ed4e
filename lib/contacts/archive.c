#include "contacts/archive.h"

#include "contacts/force_cache.h"
#include "contacts/image_rows.h"
#include "contacts/pair_rows.h"
#include "contacts/turning_pairs.h"
#include "contacts/wall_link_rows.h"
#include "support/memory.h"

/* What format 1 has for a link in place of a wall's id. */
static const uint64_t link_mark = UINT64_MAX;

static void archive_entry(pk_archive *archive, bool with_image, pk_pair_force *entry)
{
    pk_archive_items(archive, &entry->first, 1, sizeof entry->first);
    pk_archive_items(archive, &entry->second, 1, sizeof entry->second);
    pk_archive_reals(archive, &entry->multiplier, 1);
    pk_archive_reals(archive, &entry->force, 1);
    pk_archive_items(archive, &entry->image, with_image, sizeof entry->image);
}

static packing_status write_entry(void *archive, const pk_pair_force *entry)
{
    pk_pair_force copy = *entry;
    archive_entry(archive, true, &copy);
    return PACKING_OK;
}

static void archive_pair_forces(pk_archive *archive, uint64_t format, pk_contacts *contacts)
{
    enum { ENTRY_BYTES = 32, LEAST_ENTRY_BYTES = 24 };
    pk_force_cache *cache = &contacts->cache;
    pk_archive counter = {0};
    (void)pk_cache_visit(contacts, write_entry, &counter);
    size_t count = counter.at / ENTRY_BYTES;
    pk_archive_size(archive, &count, PK_NONE - 1);
    if (!pk_archive_reading(archive)) {
        (void)pk_cache_visit(contacts, write_entry, archive);
        return;
    }
    if (pk_archive_expect(archive, count, LEAST_ENTRY_BYTES)) {
        pk_archive_allocated(archive, pk_reserve(&cache->entries, &cache->capacity, 0, count,
                                                 sizeof(pk_pair_force)));
    }
    for (; cache->count < count && archive->fault == NULL; cache->count++) {
        pk_pair_force entry = {0};
        archive_entry(archive, format >= 2, &entry);
        pk_archive_check(archive,
                         entry.first < contacts->world->spheres.used &&
                             entry.second < contacts->world->spheres.used &&
                             (entry.first != entry.second || pk_turns(&contacts->world->spheres)) &&
                             entry.force >= 0 && entry.multiplier >= 0,
                         "a bad contact");
        cache->entries[cache->count] = entry;
    }
}

static void archive_rows(pk_archive *archive, pk_contacts *contacts)
{
    const pk_spheres *spheres = &contacts->world->spheres;
    size_t count = contacts->rows.count;
    pk_archive_size(archive, &count, SIZE_MAX);
    for (size_t k = 0; k < count && archive->fault == NULL; k++) {
        pk_row row = pk_archive_reading(archive) ? (pk_row){0} : contacts->rows.items[k];
        uint64_t wall = row.kind == PK_LINK ? link_mark : row.wall;
        pk_archive_word(archive, &wall);
        pk_archive_items(archive, &row.sphere, 1, sizeof row.sphere);
        pk_archive_items(archive, &row.part, 1, sizeof row.part);
        pk_archive_reals(archive, &row.multiplier, 1);
        pk_archive_reals(archive, &row.force, 1);
        pk_archive_reals(archive, row.tangent.normal, spheres->dimension);
        if (pk_turns(spheres)) {
            uint64_t place = (uint64_t)row.feature << 48;
            for (size_t axis = 0; axis < 3; axis++) {
                place |= (uint64_t)(uint16_t)row.image[axis] << 16 * axis;
            }
            pk_archive_word(archive, &place);
            PK_ARCHIVE_DOUBLES(archive, row.tangent.turning.lever);
            row.feature = (uint16_t)(place >> 48);
            for (size_t axis = 0; axis < 3; axis++) {
                row.image[axis] = (int16_t)(uint16_t)(place >> 16 * axis);
            }
        }
        row.kind = wall == link_mark ? PK_LINK : PK_WALL;
        row.wall = row.kind == PK_WALL ? wall : 0;
        const bool sound = row.sphere < spheres->used &&
                           (row.kind == PK_LINK ? row.part < spheres->used : row.force >= 0);
        if (pk_archive_check(archive, sound, "a bad contact") && pk_archive_reading(archive)) {
            pk_archive_allocated(archive, pk_rows_append(&contacts->rows, &row));
        }
    }
}

void pk_archive_forces(pk_archive *archive, uint64_t format, pk_contacts *contacts)
{
    archive_pair_forces(archive, format, contacts);
    archive_rows(archive, contacts);
    pk_archive_flag(archive, &contacts->anchored);
    if (contacts->anchored) {
        bool present = true;
        pk_archive_flag(archive, &present);
        pk_archive_check(archive, present, "no anchor for the forces");
        pk_archive_vector(archive, contacts, &contacts->anchor, PK_STATE_VECTOR);
    }
}

static void archive_features(pk_archive *archive, const pk_contacts *contacts, pk_pair_block *block)
{
    const pk_found *pairs = &block->pairs;
    if (archive->fault != NULL ||
        (pk_archive_reading(archive) &&
         !pk_archive_allocated(archive, pk_turning_reserve(block, pairs->count)))) {
        return;
    }
    pk_archive_items(archive, block->features, pairs->count, sizeof *block->features);
    pk_archive_reals(archive, block->reach, pairs->count);
    for (size_t k = 0; pk_archive_reading(archive) && archive->fault == NULL && k < pairs->count;
         k++) {
        pk_archive_check(
            archive,
            block->reach[k] > 0 &&
                pk_has_feature(contacts->world, pairs->first[k], block->features[k].of[0]) &&
                pk_has_feature(contacts->world, pairs->second[k], block->features[k].of[1]),
            "a bad pair");
    }
}

static void archive_block(pk_archive *archive, pk_contacts *contacts, size_t b, bool loaded)
{
    pk_pair_block *block = &contacts->pairs.blocks[b];
    pk_found *pairs = &block->pairs;
    const bool turns = pk_turns(&contacts->world->spheres);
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
                         pk_in_block(block, first) && second < contacts->awake &&
                             (first != second || turns) && pk_pair_counts(contacts, first, second),
                         "a bad pair");
    }
    if (turns) {
        archive_features(archive, contacts, block);
    }
    if (pk_archive_reading(archive) && archive->fault == NULL) {
        pk_archive_allocated(archive, pk_pairs_complete_block(contacts, b, 0, loaded));
        contacts->pairs.count += count;
        contacts->pairs.crossing += block->crossing;
    }
    const size_t dimension = contacts->world->space.dimension;
    if (contacts->pairs.imaged && pk_archive_expect(archive, count, dimension * sizeof(double)) &&
        pk_archive_allocated(archive, pk_images_reserve(contacts, block, count))) {
        for (size_t column = 0; column / dimension * PK_CHUNK < count; column++) {
            pk_archive_reals(archive, block->shifts[column],
                             pk_fewer(PK_CHUNK, count - column / dimension * PK_CHUNK));
        }
    }
    pk_archive_reals(archive, block->multiplier, loaded ? count : 0);
    pk_archive_reals(archive, block->force, loaded ? count : 0);
}

static void archive_conflict(pk_archive *archive, pk_contacts *contacts)
{
    pk_contact conflict = contacts->conflict;
    unsigned kind = conflict.kind;
    pk_archive_number(archive, &kind, PK_LINK);
    pk_archive_reals(archive, &conflict.gap, 1);
    pk_archive_word(archive, &conflict.wall);
    pk_archive_items(archive, &conflict.first, 1, sizeof conflict.first);
    pk_archive_items(archive, &conflict.second, 1, sizeof conflict.second);
    conflict.kind = (pk_row_kind)kind;
    const bool sound =
        conflict.gap == 0 || (conflict.first < contacts->awake &&
                              (kind == PK_WALL || conflict.second < contacts->awake));
    if (pk_archive_check(archive, sound, "a bad list") && pk_archive_reading(archive)) {
        contacts->conflict = conflict;
    }
}

static void archive_shortlist(pk_archive *archive, pk_contacts *contacts)
{
    pk_archive_flag(archive, &contacts->narrowed);
    if (contacts->narrowed) {
        pk_archive_vector(archive, contacts, &contacts->narrowed_for, PK_WORK_VECTOR);
        for (size_t b = 0; b < contacts->pairs.block_count && archive->fault == NULL; b++) {
            pk_pair_block *block = &contacts->pairs.blocks[b];
            pk_archive_size(archive, &block->shortlisted, block->pairs.count);
        }
    }
}

void pk_archive_lists(pk_archive *archive, pk_contacts *contacts)
{
    pk_spheres *spheres = &contacts->world->spheres;
    const bool reading = pk_archive_reading(archive);
    bool loaded = contacts->pairs.loaded;
    /* Lists that a new solve would not trust are left out, and made again. */
    bool listed = contacts->listed && !contacts->tangents_added;
    pk_archive_flag(archive, &contacts->scattered);
    pk_archive_flag(archive, &contacts->just_sorted);
    pk_archive_reals(archive, &contacts->sorted_crossing, 1);
    pk_archive_reals(archive, &contacts->lag, 1);
    size_t awake = pk_fewer(contacts->awake, spheres->count);
    size_t moving = pk_fewer(contacts->moving, awake);
    pk_archive_size(archive, &awake, spheres->count);
    pk_archive_size(archive, &moving, awake);
    if (reading) {
        contacts->awake = awake;
        contacts->moving = moving;
    }
    pk_archive_number(archive, &contacts->pairs.capsule_rows, PK_ENDS_TOO);
    pk_archive_flag(archive, &listed);
    if (!listed ||
        !pk_archive_check(archive, spheres->used == spheres->count, "a list with holes")) {
        return;
    }
    pk_archive_vector(archive, contacts, &contacts->reference, PK_WORK_VECTOR);
    pk_archive_vector(archive, contacts, &contacts->skin, PK_WORK_SCALARS);
    pk_archive_flag(archive, &loaded);
    pk_archive_flag(archive, &contacts->pairs.imaged);
    pk_archive_flag(archive, &contacts->pairs.bare);
    pk_archive_check(archive, !contacts->pairs.bare || (!loaded && !pk_turns(spheres)),
                     "a bad list");
    if (reading && pk_turns(spheres) && archive->fault == NULL) {
        pk_archive_allocated(archive,
                             pk_poses_reserve(&contacts->near.poses, contacts->world, awake) &&
                                 pk_turning_attach(contacts) == PACKING_OK);
    }
    archive_conflict(archive, contacts);
    for (size_t slot = 0; reading && archive->fault == NULL && slot < awake; slot++) {
        pk_archive_check(archive, contacts->skin[slot] > 0, "a bad list");
    }
    if (reading && archive->fault == NULL) {
        pk_archive_allocated(archive, pk_pairs_prepare_blocks(contacts));
    }
    for (size_t b = 0; b < contacts->pairs.block_count && archive->fault == NULL; b++) {
        archive_block(archive, contacts, b, loaded);
    }
    archive_shortlist(archive, contacts);
    for (size_t k = 0; k < contacts->rows.count && archive->fault == NULL; k++) {
        pk_row *row = &contacts->rows.items[k];
        const bool sound =
            !reading || (pk_row_refresh(contacts->world, 1, row) && row->sphere < awake &&
                         (row->kind == PK_LINK || !pk_is_held(contacts, row->sphere)));
        pk_archive_reals(archive, &row->reach, 1);
        pk_archive_flag(archive, &row->sided);
        pk_archive_check(archive, sound && row->reach > 0, "a bad contact");
    }
    if (reading && archive->fault == NULL) {
        contacts->listed = true;
        contacts->pairs.loaded = loaded;
    }
}

void pk_archive_notes(pk_archive *archive, pk_contacts *contacts, size_t count)
{
    if (!pk_archive_check(archive, contacts->listed && contacts->pairs.loaded,
                          "notes without a list") ||
        !pk_archive_allocated(archive, pk_contacts_require_notes(contacts, count) == PACKING_OK)) {
        return;
    }
    for (size_t b = 0; b < contacts->pairs.block_count; b++) {
        const pk_pair_block *block = &contacts->pairs.blocks[b];
        for (size_t column = 0; column / count * PK_CHUNK < block->pairs.count; column++) {
            pk_archive_reals(archive, block->notes[column],
                             pk_fewer(PK_CHUNK, block->pairs.count - column / count * PK_CHUNK));
        }
    }
    for (size_t k = 0; k < contacts->rows.count; k++) {
        pk_archive_reals(archive, contacts->rows.items[k].notes, count);
    }
}
