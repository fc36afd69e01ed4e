#include "geometry/spheres.h"

#include "kernels/parallel.h"
#include "kernels/specialise.h"
#include "support/memory.h"

#include <string.h>

void pk_spheres_init(pk_spheres *spheres, size_t dimension)
{
    const size_t vector = dimension * sizeof(double);
    const size_t triple = 3 * sizeof(double);
    *spheres = (pk_spheres){
        .dimension = dimension,
        .width = dimension,
        .next_id = 1,
        .array_count = PK_NAMED_COLUMNS,
        .arrays = {[PK_POSITION] = {&spheres->position, vector, .unknowns = true, .kept = true},
                   [PK_RADIUS] = {&spheres->radius, sizeof(double), .kept = true},
                   [PK_TARGET] = {&spheres->target, vector, .kept = true},
                   [PK_INDEX] = {&spheres->index, sizeof(uint32_t), .kept = true},
                   [PK_FOLLOWS] = {&spheres->follows, sizeof(uint8_t), .kept = true},
                   [PK_MOBILITY] = {&spheres->mobility, sizeof(double), .kept = true},
                   [PK_WEIGHT] = {&spheres->weight, sizeof(double), .kept = true},
                   [PK_GROUP] = {&spheres->group, sizeof(uint8_t), .kept = true},
                   [PK_LOCKS] = {&spheres->locks, sizeof(uint8_t), .kept = true},
                   [PK_SHAPE] = {&spheres->shape, sizeof(uint32_t), .kept = true},
                   [PK_EXTENT] = {&spheres->extent, triple, .kept = true},
                   [PK_SPIN] = {&spheres->spin, triple, .kept = true},
                   [PK_TURNING] = {&spheres->turning, sizeof(double), .kept = true},
                   [PK_TRIAL] = {&spheres->trial, vector, .unknowns = true}}};
}

static char *memory_of(const pk_sphere_array *array)
{
    char *memory = NULL;
    memcpy(&memory, array->pointer, sizeof memory);
    return memory;
}

void *pk_spheres_column(const pk_spheres *spheres, pk_column_name name, size_t *width)
{
    *width = spheres->arrays[name].width;
    return memory_of(&spheres->arrays[name]);
}

static void drop(const pk_sphere_array *array)
{
    void *const none = NULL;
    pk_free(memory_of(array));
    memcpy(array->pointer, &none, sizeof none);
}

void pk_spheres_release(pk_spheres *spheres)
{
    for (size_t k = 0; k < spheres->array_count; k++) {
        drop(&spheres->arrays[k]);
    }
    pk_free(spheres->slot);
    pk_free(spheres->id);
    pk_map_release(&spheres->index_of_id);
}

static void fill_default(const pk_spheres *spheres, size_t k, size_t begin, size_t end)
{
    const size_t width = spheres->arrays[k].width;
    void *memory = memory_of(&spheres->arrays[k]);
    if (memory != NULL && (k == PK_MOBILITY || k == PK_WEIGHT)) {
        for (size_t slot = begin; slot < end; slot++) {
            ((double *)memory)[slot] = 1;
        }
    } else if (memory != NULL) {
        memset((char *)memory + begin * width, 0, (end - begin) * width);
    }
}

static bool create(const pk_spheres *spheres, size_t k)
{
    const pk_sphere_array *array = &spheres->arrays[k];
    if (!pk_resize(array->pointer, 0, spheres->capacity + 1, array->width)) {
        return false;
    }
    fill_default(spheres, k, 0, spheres->used);
    return true;
}

bool pk_spheres_require(pk_spheres *spheres, pk_column_name name)
{
    return memory_of(&spheres->arrays[name]) != NULL || create(spheres, name);
}

bool pk_spheres_attach(pk_spheres *spheres, double **vector, bool unknowns, bool kept)
{
    if (*vector == NULL && spheres->array_count < PK_MOST_ARRAYS) {
        spheres->arrays[spheres->array_count] = (pk_sphere_array){
            vector, (unknowns ? spheres->width : 1) * sizeof(double), unknowns, kept};
        spheres->array_count += create(spheres, spheres->array_count);
    }
    return *vector != NULL;
}

void pk_spheres_detach(pk_spheres *spheres, const void *owner, size_t size)
{
    for (size_t k = spheres->array_count; k-- > PK_NAMED_COLUMNS;) {
        if ((uintptr_t)spheres->arrays[k].pointer - (uintptr_t)owner < size) {
            drop(&spheres->arrays[k]);
            spheres->arrays[k] = spheres->arrays[--spheres->array_count];
        }
    }
}

static void set_width(pk_spheres *spheres, size_t width)
{
    spheres->width = width;
    for (size_t k = 0; k < spheres->array_count; k++) {
        spheres->arrays[k].width =
            spheres->arrays[k].unknowns ? width * sizeof(double) : spheres->arrays[k].width;
    }
}

/* Gives a body this centre and, if bodies turn, the world's axes. */
static void place(const pk_spheres *spheres, size_t slot, const double *centre)
{
    double *own = pk_centre(spheres, slot);
    memmove(own, centre, spheres->dimension * sizeof *own);
    if (pk_turns(spheres)) {
        memset(own + spheres->dimension, 0, (spheres->width - spheres->dimension) * sizeof *own);
        own[spheres->dimension] = spheres->radius[slot] > 0 ? spheres->radius[slot] : 1;
    }
}

bool pk_spheres_let_turn(pk_spheres *spheres)
{
    const size_t dimension = spheres->dimension;
    const size_t width = pk_turning_width(dimension);
    if (pk_turns(spheres)) {
        return true;
    }
    bool grown = pk_spheres_reserve(spheres, spheres->used);
    for (size_t k = 0; k < spheres->array_count && grown; k++) {
        const pk_sphere_array *array = &spheres->arrays[k];
        grown = !array->unknowns || memory_of(array) == NULL ||
                pk_resize(array->pointer, spheres->used * dimension,
                          (spheres->capacity + 1) * width, sizeof(double));
    }
    if (!grown || !pk_spheres_require(spheres, PK_EXTENT) ||
        !pk_spheres_require(spheres, PK_SHAPE)) {
        drop(&spheres->arrays[PK_EXTENT]);
        return false;
    }
    set_width(spheres, width);
    for (size_t slot = spheres->used; slot-- > 0;) {
        place(spheres, slot, spheres->position + slot * dimension);
    }
    for (size_t k = PK_TRIAL; k < spheres->array_count; k++) {
        fill_default(spheres, k, 0, spheres->arrays[k].unknowns ? spheres->used : 0);
    }
    return true;
}

/* After a failure every column still has the lesser of the two capacities. */
static bool resize(pk_spheres *spheres, size_t capacity)
{
    for (size_t k = 0; k < spheres->array_count; k++) {
        const pk_sphere_array *array = &spheres->arrays[k];
        if ((k < PK_MOBILITY || memory_of(array) != NULL) &&
            !pk_resize(array->pointer, spheres->used, capacity + 1, array->width)) {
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
    enum { NOT_WORTH_IT = 256 }; /* slots */
    const size_t ample = pk_headroom(spheres->used);
    if (spheres->capacity < 2 * ample + NOT_WORTH_IT) {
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

void pk_spheres_clear(pk_spheres *spheres, bool turning)
{
    for (pk_column_name name = PK_MOBILITY; name < PK_TRIAL; name++) {
        if (!turning || (name != PK_SHAPE && name != PK_EXTENT)) {
            drop(&spheres->arrays[name]);
        }
    }
    set_width(spheres, turning ? spheres->width : spheres->dimension);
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
    if (!pk_turns(spheres)) {
        memcpy(pk_centre(spheres, first), positions, bytes);
    }
    memcpy(spheres->target + first * spheres->dimension, positions, bytes);
    memset(spheres->follows + first, radii == NULL, count);
    for (size_t k = PK_MOBILITY; k < spheres->array_count; k++) {
        fill_default(spheres, k, first, first + count);
    }
    for (size_t k = 0; k < count; k++) {
        const uint32_t index = (uint32_t)(spheres->count + k);
        spheres->radius[first + k] = radii == NULL ? radius : radii[k];
        if (pk_turns(spheres)) {
            place(spheres, first + k, positions + k * spheres->dimension);
        }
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

void pk_spheres_export(const pk_spheres *spheres, const double *by_slot, size_t width,
                       double *by_index)
{
    for (size_t index = 0; index < spheres->count; index++) {
        for (size_t k = 0; k < width; k++) {
            by_index[index * width + k] = by_slot[spheres->slot[index] * width + k];
        }
    }
}

void pk_spheres_export_centres(const pk_spheres *spheres, const double *unknowns, double *by_index)
{
    for (size_t index = 0; index < spheres->count; index++) {
        for (size_t axis = 0; axis < spheres->dimension; axis++) {
            by_index[index * spheres->dimension + axis] =
                unknowns[spheres->slot[index] * spheres->width + axis];
        }
    }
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

void pk_spheres_permute(pk_spheres *spheres, const uint32_t *order, pk_team *team)
{
    for (size_t k = 0; k < spheres->array_count; k++) {
        const pk_sphere_array *array = &spheres->arrays[k];
        const gathering with = {order, array->width, memory_of(array), (char *)spheres->trial};
        if (with.from == NULL || !array->kept) {
            continue;
        }
        pk_parallel(team, spheres->count, pk_block_size(spheres->count), gather_task, &with);
        if (array->width == spheres->arrays[PK_TRIAL].width) {
            pk_swap(array->pointer, &spheres->trial);
        } else {
            memcpy(memory_of(array), with.to, spheres->count * with.width);
        }
    }
    spheres->used = spheres->count;
    /* It held bytes of other types, which need not be finite doubles. */
    fill_default(spheres, PK_TRIAL, 0, spheres->used);
    pk_parallel(team, spheres->count, pk_block_size(spheres->count), point_back_task, spheres);
}
