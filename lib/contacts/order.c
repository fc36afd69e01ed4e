#include "contacts/order.h"

#include "contacts/force_cache.h"
#include "contacts/wall_link_rows.h"

#include <string.h>

/* So few spheres stay in the first cache in any order. */
enum { UNSORTED = 400 };

packing_status pk_order_apply(pk_contacts *contacts, const uint32_t *order, uint32_t *scratch)
{
    pk_world *world = contacts->world;
    pk_spheres *spheres = &world->spheres;
    if (!pk_spheres_require(spheres, PK_TRIAL)) {
        return PK_NO_MEMORY(world->error, "sorting the spheres");
    }
    PK_TRY(pk_cache_store(contacts));
    if (contacts->cache.count + contacts->rows.count > 0) {
        uint32_t *new_slot = memset(scratch, 0xff, spheres->used * sizeof *scratch);
        for (size_t slot = 0; slot < spheres->count; slot++) {
            new_slot[order[slot]] = (uint32_t)slot;
        }
        pk_cache_rename(&contacts->cache, new_slot);
        pk_rows_rename(&contacts->rows, new_slot);
    }
    pk_spheres_permute(spheres, order, world->team);
    pk_contacts_invalidate(contacts);
    return PACKING_OK;
}

/* Spreads the low 10 bits to every third place, or the low 16 to every second. */
static uint32_t interleave(uint32_t bits, size_t axes)
{
    if (axes == 3) {
        bits = (bits & 0x3ffU) * 0x10001U & 0xff0000ffU;
        bits = bits * 0x101U & 0x0f00f00fU;
        bits = bits * 0x11U & 0xc30c30c3U;
        return bits * 5U & 0x49249249U;
    }
    if (axes == 2) {
        bits = ((bits & 0xffffU) | (bits & 0xffffU) << 8) & 0x00ff00ffU;
        bits = (bits | bits << 4) & 0x0f0f0f0fU;
        bits = (bits | bits << 2) & 0x33333333U;
        return (bits | bits << 1) & 0x55555555U;
    }
    return bits;
}

typedef struct keying {
    const pk_world *world;
    const uint32_t *slots;
    uint32_t *keys;
} keying;

/* Only the low bits of each cell count. A sphere far from the rest then costs no resolution; it
   just lands somewhere among the others. */
static void key_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const keying *with = context;
    const pk_world *world = with->world;
    const size_t axes = pk_fewer(world->space.dimension, 3);
    const double per_cell = 1 / (2 * world->sizes.unit); /* a few spheres share a cell */
    double middle[3] = {0};
    double shift[3] = {0};
    (void)totals;
    for (size_t axis = 0; axis < axes; axis++) {
        shift[axis] = world->space.period[axis] / 2;
        middle[axis] = isfinite(world->lower[axis]) ? world->lower[axis] + shift[axis] : 0;
    }
    for (size_t k = begin; k < end; k++) {
        const double *centre = pk_centre(&world->spheres, with->slots[k]);
        double near[PK_AXES] = {0};
        if (world->space.tilted != NULL) {
            pk_take_off_periods(&world->space,
                                memcpy(near, centre, world->space.dimension * sizeof *near));
        }
        uint32_t key = 0;
        for (size_t axis = 0; axis < axes; axis++) {
            const double place =
                world->space.tilted != NULL
                    ? near[axis]
                    : pk_nearest_image(&world->space, axis, centre[axis] - middle[axis]) +
                          shift[axis];
            const int64_t cell = (int64_t)(pk_clamp(place * per_cell, -0x1p44, 0x1p44) + 0x1p44);
            key |= interleave((uint32_t)cell, axes) << axis;
        }
        with->keys[k] = key;
    }
}

enum { DIGIT_BITS = 11, DIGITS = 1 << DIGIT_BITS };

/* Radix sort; the four arrays trade places, and digits in which no keys differ are passed over. */
static void sort_by_key(size_t count, uint32_t *slots[2], uint32_t *keys[2])
{
    uint32_t differing = 0;
    for (size_t k = 0; k < count; k++) {
        differing |= keys[0][k] ^ keys[0][0];
    }
    for (unsigned shift = 0; shift < 32 && differing >> shift != 0; shift += DIGIT_BITS) {
        uint32_t start[DIGITS + 1] = {0};
        uint32_t *const from[2] = {slots[0], keys[0]};
        for (size_t k = 0; k < count; k++) {
            start[(from[1][k] >> shift) % DIGITS + 1]++;
        }
        for (size_t digit = 0; digit < DIGITS; digit++) {
            start[digit + 1] += start[digit];
        }
        for (size_t k = 0; k < count; k++) {
            const uint32_t place = start[(from[1][k] >> shift) % DIGITS]++;
            slots[1][place] = from[0][k];
            keys[1][place] = from[1][k];
        }
        slots[0] = slots[1];
        keys[0] = keys[1];
        slots[1] = from[0];
        keys[1] = from[1];
    }
}

void pk_contacts_scatter(pk_contacts *contacts)
{
    contacts->scattered = true;
}

bool pk_contacts_sort_is_due(const pk_contacts *contacts)
{
    const pk_spheres *spheres = &contacts->world->spheres;
    return spheres->used > spheres->count || (contacts->scattered && spheres->count > UNSORTED);
}

packing_status pk_contacts_tidy(pk_contacts *contacts)
{
    pk_world *world = contacts->world;
    const pk_spheres *spheres = &world->spheres;
    if (pk_contacts_sort_is_due(contacts)) {
        uint32_t *scratch = pk_world_scratch(world, 4);
        if (scratch == NULL) {
            return PK_NO_MEMORY(world->error, "sorting the spheres");
        }
        uint32_t *slots[2] = {scratch, scratch + spheres->used};
        uint32_t *keys[2] = {scratch + 2 * spheres->used, scratch + 3 * spheres->used};
        size_t count = 0;
        for (size_t slot = 0; slot < spheres->used; slot++) {
            slots[0][count] = (uint32_t)slot;
            count += spheres->index[slot] != PK_NONE;
        }
        if (contacts->scattered) {
            pk_parallel(world->team, count, pk_block_size(count), key_task,
                        &(keying){world, slots[0], keys[0]});
            sort_by_key(count, slots, keys);
        }
        PK_TRY(pk_order_apply(contacts, slots[0], slots[1]));
        contacts->just_sorted |= contacts->scattered;
        contacts->scattered = false;
    }
    if (contacts->awake != spheres->count || contacts->moving != spheres->count) {
        pk_contacts_invalidate(contacts);
    }
    contacts->awake = spheres->count;
    contacts->moving = spheres->count;
    return PACKING_OK;
}
