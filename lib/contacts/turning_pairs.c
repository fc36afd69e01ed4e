#include "contacts/turning_pairs.h"

#include "contacts/force_cache.h"
#include "contacts/image_rows.h"
#include "support/memory.h"

bool pk_turning_reserve(pk_pair_block *block, size_t count)
{
    const size_t kept = block->pairs.count;
    const size_t needed = count + PK_WIDEST;
    return pk_reserve(&block->features, &block->feature_capacity,
                      pk_fewer(kept, block->feature_capacity), needed, sizeof *block->features) &&
           pk_reserve(&block->reach, &block->reach_capacity, pk_fewer(kept, block->reach_capacity),
                      needed, sizeof *block->reach);
}

packing_status pk_turning_attach(pk_contacts *contacts)
{
    return pk_contacts_attach(contacts, &contacts->twists, PK_WORK_VECTOR);
}

typedef struct listing {
    const pk_contacts *contacts;
    pk_pair_block *block;
    size_t room; /* the rows that every array of the block can take */
} listing;

static bool make_room(listing *with)
{
    pk_pair_block *block = with->block;
    const size_t room = block->pairs.count + block->pairs.count / 4 + PK_CHUNK;
    with->room = room;
    return pk_found_reserve(&block->pairs, room) && pk_turning_reserve(block, room) &&
           (!with->contacts->pairs.imaged || pk_images_reserve(with->contacts, block, room));
}

static packing_status append(void *context, const pk_body_pairs *rows, const pk_touches *touches,
                             size_t k)
{
    listing *with = context;
    const pk_contacts *contacts = with->contacts;
    pk_pair_block *block = with->block;
    const uint32_t first = rows->body[0][k];
    const uint32_t second = rows->body[1][k];
    if (pk_is_held(contacts, first) && pk_is_held(contacts, second)) {
        pk_block_note_conflict(block, first, second, -touches->gap[k] / touches->reach[k]);
        return PACKING_OK;
    }
    if (block->pairs.count == with->room && !make_room(with)) {
        return PACKING_ERROR_MEMORY;
    }
    const size_t row = block->pairs.count++;
    block->pairs.first[row] = first;
    block->pairs.second[row] = second;
    block->features[row] = rows->features[k];
    block->reach[row] = touches->reach[k];
    for (size_t axis = 0; rows->shift != NULL && axis < contacts->world->space.dimension; axis++) {
        *pk_shift_of(contacts, block, row, axis) = rows->shift[axis][k];
    }
    return PACKING_OK;
}

packing_status pk_turning_list_block(const pk_contacts *contacts, size_t b, size_t most_neighbours)
{
    pk_pair_block *block = &contacts->pairs.blocks[b];
    listing with = {contacts, block, 0};
    const pk_near_request request = {contacts->pairs.capsule_rows, most_neighbours, false, append,
                                     &with};
    return make_room(&with)
               ? pk_near_bodies_search(&contacts->near, block->begin, block->end, &request)
               : PACKING_ERROR_MEMORY;
}

static pk_vec shift_of_entry(const pk_world *world, const double *unknowns,
                             const pk_pair_force *entry)
{
    const pk_spheres *spheres = &world->spheres;
    double offset[PK_AXES];
    pk_cache_offset(world, unknowns, entry, offset);
    const pk_vec plain =
        pk_vec_add(pk_vec_of(spheres->dimension, unknowns + entry->first * spheres->width), -1,
                   pk_vec_of(spheres->dimension, unknowns + entry->second * spheres->width));
    return world->space.periodic ? pk_vec_add(pk_vec_of(spheres->dimension, offset), -1, plain)
                                 : (pk_vec){0};
}

static bool is_row_of(const pk_contacts *contacts, const pk_pair_block *block, size_t k,
                      const pk_pair_force *entry)
{
    const pk_world *world = contacts->world;
    const size_t turned = entry->first != block->pairs.first[k];
    const pk_features features = pk_entry_features(entry);
    if (features.of[turned] != block->features[k].of[0] ||
        features.of[1 - turned] != block->features[k].of[1]) {
        return false;
    }
    double shifts[2][PK_AXES] = {{0}};
    for (size_t axis = 0; contacts->pairs.imaged && axis < world->space.dimension; axis++) {
        shifts[0][axis] = (turned ? -1 : 1) * *pk_shift_of(contacts, block, k, axis);
    }
    pk_vec_put(3, shift_of_entry(world, contacts->reference, entry), shifts[1]);
    return pk_same_image(&world->space, shifts[0], shifts[1]);
}

void pk_turning_load_block(const pk_contacts *contacts, pk_pair_block *block)
{
    for (size_t k = 0; k < block->pairs.count; k++) {
        const uint32_t lower = (uint32_t)pk_fewer(block->pairs.first[k], block->pairs.second[k]);
        const uint32_t higher = block->pairs.first[k] ^ block->pairs.second[k] ^ lower;
        const pk_entries entries = pk_cache_entries_of(&contacts->cache, lower);
        for (const pk_pair_force *entry = entries.begin;
             entry < entries.end && entry->second <= higher; entry++) {
            if (entry->second == higher && is_row_of(contacts, block, k, entry)) {
                block->multiplier[k] = entry->multiplier;
                block->force[k] = entry->force;
            }
        }
    }
}

void pk_turning_measure(const pk_contacts *contacts, const pk_pair_block *block, size_t at,
                        size_t end, pk_touches *touches)
{
    const size_t dimension = contacts->world->space.dimension;
    const pk_body_pairs rows = {pk_fewer(PK_CHUNK, end - at),
                                {block->pairs.first + at, block->pairs.second + at},
                                block->features + at,
                                contacts->pairs.imaged ? block->shifts + at / PK_CHUNK * dimension
                                                       : NULL};
    touches->with_levers = false;
    pk_touch_pairs(contacts->world, &contacts->near.poses, &rows, touches);
}

static pk_contact contact_of(const pk_world *world, uint32_t first, uint32_t second,
                             const pk_touch *touch, pk_vec shift)
{
    const size_t dimension = world->space.dimension;
    const pk_vec plain = pk_vec_add(pk_vec_of(dimension, pk_centre(&world->spheres, first)), -1,
                                    pk_vec_of(dimension, pk_centre(&world->spheres, second)));
    double offsets[2][PK_AXES] = {{0}};
    pk_vec_put(3, plain, offsets[0]);
    pk_vec_put(3, pk_vec_add(plain, 1, shift), offsets[1]);
    pk_shorten(&world->space, offsets[0]);
    pk_contact contact = {.kind = PK_PAIR,
                          .first = first,
                          .second = second,
                          .gap = touch->gap / touch->reach,
                          .distance = touch->gap + touch->reach,
                          .through_image = !pk_same_image(&world->space, offsets[0], offsets[1]),
                          .lever = {touch->lever[0], touch->lever[1]}};
    pk_vec_put(3, touch->normal, contact.normal);
    return contact;
}

static pk_touch touch_of_entry(const pk_world *world, const double *unknowns,
                               const pk_pair_force *entry, pk_vec shift)
{
    const pk_features features = pk_entry_features(entry);
    const pk_pose first =
        pk_pose_of(world, unknowns, entry->first, features.of[0], world->clearance / 2);
    const pk_pose second =
        pk_pose_of(world, unknowns, entry->second, features.of[1], world->clearance / 2);
    return pk_touch_of(world->space.dimension, &first, &second, shift);
}

bool pk_turning_contact(const pk_world *world, const pk_pair_force *entry, const double *now,
                        const double *acting, pk_contact *contact)
{
    if (!pk_entry_has_features(world, entry)) {
        return false;
    }
    const pk_vec shift = shift_of_entry(world, now, entry);
    const pk_touch present = touch_of_entry(world, now, entry, shift);
    pk_touch touch = acting == now ? present : touch_of_entry(world, acting, entry, shift);
    for (size_t side = 0; acting != now && side < 2; side++) {
        touch.lever[side] = pk_vec_scale(
            pk_to_surface(world, side == 0 ? entry->first : entry->second, touch.gap, touch.reach),
            touch.lever[side]);
    }
    *contact = contact_of(world, entry->first, entry->second, &touch, shift);
    contact->gap = present.gap / present.reach;
    contact->force = entry->force;
    return true;
}

typedef struct querying {
    const pk_world *world;
    pk_contact_visitor visit;
    void *context;
} querying;

static packing_status report(void *context, const pk_body_pairs *rows, const pk_touches *touches,
                             size_t k)
{
    const querying *with = context;
    const pk_touch touch = pk_touch_in(with->world->space.dimension, touches, k);
    const pk_contact contact = contact_of(with->world, rows->body[0][k], rows->body[1][k], &touch,
                                          pk_row_shift(with->world->space.dimension, rows, k));
    return with->visit(with->context, &contact);
}

packing_status pk_turning_near_pairs(const pk_world *world, const double *skin,
                                     pk_contact_visitor visit, void *context)
{
    const pk_spheres *spheres = &world->spheres;
    const pk_near_request request = {PK_NEAREST_POINTS, 0, true, report,
                                     &(querying){world, visit, context}};
    pk_near_bodies near = {0};
    const packing_status status =
        pk_near_bodies_open(&near, world, spheres->used, spheres->position, skin, NULL)
            ? pk_near_bodies_search(&near, 0, spheres->used, &request)
            : PACKING_ERROR_MEMORY;
    pk_near_bodies_release(&near);
    return status == PACKING_ERROR_MEMORY ? PK_NO_MEMORY(world->error, "the neighbour search")
                                          : status;
}
