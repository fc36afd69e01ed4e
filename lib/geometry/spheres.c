#include "geometry/spheres.h"

#include "kernels/parallel.h"
#include "kernels/specialise.h"
#include "support/memory.h"

#include <string.h>

enum { VECTOR = 0 };

static const struct {
    size_t offset, width; /* VECTOR: one double an axis */
} columns[PK_COLUMN_COUNT] = {
    [PK_POSITION] = {offsetof(pk_spheres, position), VECTOR},
    [PK_RADIUS] = {offsetof(pk_spheres, radius), sizeof(double)},
    [PK_TARGET] = {offsetof(pk_spheres, target), VECTOR},
    [PK_INDEX] = {offsetof(pk_spheres, index), sizeof(uint32_t)},
    [PK_FOLLOWS] = {offsetof(pk_spheres, follows), sizeof(uint8_t)},
    [PK_MOBILITY] = {offsetof(pk_spheres, mobility), sizeof(double)},
    [PK_WEIGHT] = {offsetof(pk_spheres, weight), sizeof(double)},
    [PK_GROUP] = {offsetof(pk_spheres, group), sizeof(uint8_t)},
    [PK_ANCHOR] = {offsetof(pk_spheres, anchor), VECTOR},
    [PK_MOTION] = {offsetof(pk_spheres, motion), VECTOR},
    [PK_KEPT] = {offsetof(pk_spheres, kept), VECTOR},
    [PK_SPARE] = {offsetof(pk_spheres, spare), VECTOR},
    [PK_GRADIENT] = {offsetof(pk_spheres, gradient), VECTOR},
    [PK_IMBALANCE] = {offsetof(pk_spheres, imbalance), VECTOR},
    [PK_REFERENCE] = {offsetof(pk_spheres, reference), VECTOR},
    [PK_SLACK] = {offsetof(pk_spheres, slack), sizeof(double)},
};

static void *field(pk_spheres *spheres, pk_column_name name)
{
    return (char *)spheres + columns[name].offset;
}

void *pk_spheres_column(const pk_spheres *spheres, pk_column_name name, size_t *width)
{
    void *memory = NULL;
    memcpy(&memory, (const char *)spheres + columns[name].offset, sizeof memory);
    *width =
        columns[name].width == VECTOR ? spheres->dimension * sizeof(double) : columns[name].width;
    return memory;
}

static void drop(pk_spheres *spheres, pk_column_name first, pk_column_name last)
{
    for (pk_column_name name = first; name <= last; name++) {
        size_t width = 0;
        void *const none = NULL;
        pk_free(pk_spheres_column(spheres, name, &width));
        memcpy(field(spheres, name), &none, sizeof none);
    }
}

void pk_spheres_release(pk_spheres *spheres)
{
    drop(spheres, PK_POSITION, PK_SLACK);
    pk_free(spheres->slot);
    pk_free(spheres->id);
    pk_map_release(&spheres->index_of_id);
    *spheres = (pk_spheres){.dimension = spheres->dimension, .next_id = spheres->next_id};
}

static void fill_default(pk_spheres *spheres, pk_column_name name, size_t begin, size_t end)
{
    size_t width = 0;
    void *memory = pk_spheres_column(spheres, name, &width);
    if (memory != NULL && (name == PK_MOBILITY || name == PK_WEIGHT)) {
        for (size_t slot = begin; slot < end; slot++) {
            ((double *)memory)[slot] = 1;
        }
    } else if (memory != NULL) {
        memset((char *)memory + begin * width, 0, (end - begin) * width);
    }
}

bool pk_spheres_require(pk_spheres *spheres, pk_column_name name)
{
    size_t width = 0;
    if (pk_spheres_column(spheres, name, &width) != NULL) {
        return true;
    }
    if (!pk_resize(field(spheres, name), 0, spheres->capacity, width)) {
        return false;
    }
    fill_default(spheres, name, 0, spheres->used);
    return true;
}

/* After a failure every column still has the lesser of the two capacities. */
static bool resize(pk_spheres *spheres, size_t capacity)
{
    for (pk_column_name name = PK_POSITION; name < PK_COLUMN_COUNT; name++) {
        size_t width = 0;
        const bool present = pk_spheres_column(spheres, name, &width) != NULL || name < PK_MOBILITY;
        if (present && !pk_resize(field(spheres, name), spheres->used, capacity, width)) {
            return false;
        }
    }
    return pk_resize(&spheres->slot, spheres->count, capacity, sizeof *spheres->slot) &&
           pk_resize(&spheres->id, spheres->count, capacity, sizeof *spheres->id);
}

bool pk_spheres_reserve(pk_spheres *spheres, size_t slots)
{
    if (slots <= spheres->capacity && spheres->capacity > 0) {
        return true;
    }
    const size_t capacity = spheres->used == 0 ? slots + 1 : pk_headroom(slots);
    if (slots > PK_MOST_SPHERES || !resize(spheres, capacity)) {
        return false;
    }
    spheres->capacity = capacity;
    return true;
}

bool pk_spheres_trim(pk_spheres *spheres)
{
    const size_t ample = pk_headroom(spheres->used);
    if (spheres->capacity < 2 * ample + 256) {
        return false;
    }
    spheres->capacity = ample;
    (void)resize(spheres, ample);
    if (spheres->shuffled) {
        const pk_map large = spheres->index_of_id;
        spheres->index_of_id = (pk_map){0};
        spheres->shuffled = false;
        if (pk_spheres_map_ids(spheres, spheres->count)) {
            pk_free(large.entries);
        } else {
            spheres->index_of_id = large;
            spheres->shuffled = true;
        }
    }
    return true;
}

void pk_spheres_clear(pk_spheres *spheres)
{
    drop(spheres, PK_MOBILITY, PK_GROUP);
    pk_map_release(&spheres->index_of_id);
    spheres->shuffled = false;
    spheres->count = 0;
    spheres->used = 0;
}

static pk_key id_key(uint64_t id)
{
    return (pk_key){0, id};
}

bool pk_spheres_append(pk_spheres *spheres, size_t count, const double *positions,
                       const double *radii, double radius)
{
    const size_t first = spheres->used;
    if (!pk_spheres_reserve(spheres, first + count) ||
        (spheres->shuffled && !pk_map_reserve(&spheres->index_of_id, spheres->count + count))) {
        return false;
    }
    if (count == 0) {
        return true;
    }
    const size_t bytes = count * spheres->dimension * sizeof *positions;
    memcpy(pk_centre(spheres, first), positions, bytes);
    memcpy(spheres->target + first * spheres->dimension, positions, bytes);
    memset(spheres->follows + first, radii == NULL, count);
    for (pk_column_name name = PK_MOBILITY; name < PK_COLUMN_COUNT; name++) {
        fill_default(spheres, name, first, first + count);
    }
    for (size_t k = 0; k < count; k++) {
        const uint32_t index = (uint32_t)(spheres->count + k);
        spheres->radius[first + k] = radii == NULL ? radius : radii[k];
        spheres->index[first + k] = index;
        spheres->slot[index] = (uint32_t)(first + k);
        spheres->id[index] = spheres->next_id + k;
        if (spheres->shuffled) {
            pk_map_put(&spheres->index_of_id, id_key(spheres->id[index]), index);
        }
    }
    spheres->next_id += count;
    spheres->count += count;
    spheres->used += count;
    return true;
}

bool pk_spheres_map_ids(pk_spheres *spheres, size_t count)
{
    if (!pk_map_reserve(&spheres->index_of_id, count)) {
        return false;
    }
    for (size_t index = 0; !spheres->shuffled && index < spheres->count; index++) {
        pk_map_put(&spheres->index_of_id, id_key(spheres->id[index]), (uint32_t)index);
    }
    spheres->shuffled = true;
    return true;
}

void pk_spheres_remove(pk_spheres *spheres, size_t index)
{
    const size_t last = --spheres->count;
    spheres->index[spheres->slot[index]] = PK_NONE;
    pk_map_remove(&spheres->index_of_id, id_key(spheres->id[index]));
    if (index != last) {
        spheres->id[index] = spheres->id[last];
        spheres->slot[index] = spheres->slot[last];
        spheres->index[spheres->slot[index]] = (uint32_t)index;
        pk_map_put(&spheres->index_of_id, id_key(spheres->id[index]), (uint32_t)index);
    }
}

uint32_t pk_spheres_find(const pk_spheres *spheres, uint64_t id)
{
    if (spheres->shuffled) {
        return pk_map_get(&spheres->index_of_id, id_key(id));
    }
    const uint64_t index = id - (spheres->next_id - spheres->count);
    return index < spheres->count ? (uint32_t)index : PK_NONE;
}

typedef struct gathering {
    const uint32_t *order;
    size_t width;
    const char *from;
    char *to;
} gathering;

PK_INLINE void gather(const gathering *with, size_t width, size_t begin, size_t end)
{
    const gathering local = *with;
    for (size_t k = begin; k < end; k++) {
        memcpy(local.to + k * width, local.from + local.order[k] * width, width);
    }
}

static void gather_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const gathering *with = context;
    (void)totals;
    if (with->width == sizeof(uint8_t)) {
        gather(with, sizeof(uint8_t), begin, end);
    } else if (with->width == sizeof(uint32_t)) {
        gather(with, sizeof(uint32_t), begin, end);
    } else if (with->width == sizeof(double)) {
        gather(with, sizeof(double), begin, end);
    } else {
        PK_WITH_AXES(with->width / sizeof(double), gather(with, axes * sizeof(double), begin, end));
    }
}

static void point_back_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const pk_spheres *spheres = context;
    (void)totals;
    for (size_t slot = begin; slot < end; slot++) {
        spheres->slot[spheres->index[slot]] = (uint32_t)slot;
    }
}

void pk_spheres_permute(pk_spheres *spheres, const uint32_t *order, int threads)
{
    for (pk_column_name name = PK_POSITION; name < PK_SPARE; name++) {
        gathering with = {.order = order, .to = (char *)spheres->spare};
        char *memory = pk_spheres_column(spheres, name, &with.width);
        if (memory == NULL) {
            continue;
        }
        with.from = memory;
        pk_parallel(threads, spheres->count, PK_BLOCK, gather_task, &with);
        if (columns[name].width == VECTOR) {
            pk_swap(field(spheres, name), &spheres->spare);
        } else {
            memcpy(memory, with.to, spheres->count * with.width);
        }
    }
    spheres->used = spheres->count;
    /* The spare column held bytes of other types, which need not be finite doubles. */
    fill_default(spheres, PK_SPARE, 0, spheres->used);
    pk_parallel(threads, spheres->count, PK_BLOCK, point_back_task, spheres);
}
