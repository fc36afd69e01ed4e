/* The spheres and everything kept for each of them.

   A sphere has three names. Its *index* is its place in the caller's arrays, its *id* is for good,
   and its *slot* is where it is stored: slots follow a space-filling curve. A removed sphere leaves
   a hole until the next solve, so that an edit never has to visit the contacts. */
#ifndef PK_GEOMETRY_SPHERES_H
#define PK_GEOMETRY_SPHERES_H

#include "kernels/team.h"
#include "support/map.h"

/* Slots, and places in a grid, are 32-bit. */
#define PK_MOST_SPHERES ((size_t)1 << 31)

typedef enum pk_column_name {
    PK_POSITION,
    PK_RADIUS,
    PK_TARGET,
    PK_INDEX,
    PK_FOLLOWS,
    /* From here on a column is NULL until it is required. */
    PK_MOBILITY,
    PK_WEIGHT,
    PK_GROUP,
    PK_LOCKS,
    PK_SHAPE,
    PK_EXTENT,
    PK_SPIN,
    PK_TURNING,
    PK_TRIAL,
    PK_NAMED_COLUMNS
} pk_column_name;

/* An array with an entry for each slot, and room for one more. */
typedef struct pk_sphere_array {
    void *pointer; /* the address of its owner's pointer */
    size_t width;  /* bytes a slot */
    bool unknowns; /* it has an entry for each unknown of a body */
    bool kept;     /* its entries go with the spheres when those change slots */
} pk_sphere_array;

/* Several times what a handle's methods attach together. */
enum { PK_MOST_ARRAYS = 52 };

/* It points into itself, and so must not move in memory. */
typedef struct pk_spheres {
    size_t dimension;
    size_t width;    /* unknowns a body: its centre, and then what shapes.h says */
    size_t count;    /* spheres */
    size_t used;     /* slots, holes included */
    size_t capacity; /* of every column */

    /* By slot. */
    double *position, *radius, *target;
    uint32_t *index;  /* PK_NONE in a hole */
    uint8_t *follows; /* 1: the radius follows the diameter parameter */
    double *mobility, *weight;
    uint8_t *group;
    uint8_t *locks;  /* bit k: unknown k never changes */
    uint32_t *shape; /* a packing_body_kind, plus the place of a clump. NULL unless bodies turn */
    double *extent;  /* three a slot, and NULL as `shape` is: see pk_extent_of */
    double *spin;    /* three a slot */
    double *turning; /* the rotational mobility; 0 where it follows the shape, or locks say so */
    double *trial;   /* positions that may replace `position`; a permutation works in it */

    pk_sphere_array arrays[PK_MOST_ARRAYS]; /* the named columns, then the attached vectors */
    size_t array_count;

    /* By index. */
    uint32_t *slot;
    uint64_t *id;

    uint64_t next_id;
    bool shuffled; /* false: the ids are consecutive, and need no map */
    pk_map index_of_id;
} pk_spheres;

void pk_spheres_init(pk_spheres *spheres, size_t dimension);
void pk_spheres_release(pk_spheres *spheres);

/* A column's memory and the bytes that one sphere takes in it. */
void *pk_spheres_column(const pk_spheres *spheres, pk_column_name name, size_t *width);

/* Brings a column into being, with its default in every slot. */
bool pk_spheres_require(pk_spheres *spheres, pk_column_name name);

/* Unless `*vector` is set, gives it a zero for each slot, or for each of its `unknowns`. It then
   grows and shrinks with the columns and, if `kept`, is permuted with them. `vector` must stay in
   place until it is detached. */
bool pk_spheres_attach(pk_spheres *spheres, double **vector, bool unknowns, bool kept);

static inline size_t pk_turning_width(size_t dimension)
{
    return dimension == 3 ? 7 : 4;
}

static inline bool pk_turns(const pk_spheres *spheres)
{
    return spheres->width > spheres->dimension;
}

/* Gives every body an orientation, in 2D or 3D. Attached vectors of the unknowns lose their
   meaning. False changes nothing. */
bool pk_spheres_let_turn(pk_spheres *spheres);

/* Frees the vectors whose pointers lie in the `size` bytes at `owner`. */
void pk_spheres_detach(pk_spheres *spheres, const void *owner, size_t size);

/* Makes room for `slots` slots. */
bool pk_spheres_reserve(pk_spheres *spheres, size_t slots);

/* Gives back memory that is far beyond the slots in use. True if there was some. */
bool pk_spheres_trim(pk_spheres *spheres);

/* Removes every sphere, and the properties that not all have. Ids go on counting. With `turning`,
   bodies that could turn still can. */
void pk_spheres_clear(pk_spheres *spheres, bool turning);

/* `radii` NULL: they follow the diameter, whose half is `radius`. False changes nothing. */
bool pk_spheres_append(pk_spheres *spheres, size_t count, const double *positions,
                       const double *radii, double radius);

/* Makes the map from ids, with room for `count`; pk_spheres_remove needs it. */
bool pk_spheres_map_ids(pk_spheres *spheres, size_t count);
void pk_spheres_remove(pk_spheres *spheres, size_t index);

/* The index of an id, or PK_NONE. */
uint32_t pk_spheres_find(const pk_spheres *spheres, uint64_t id);

/* Copies `width` numbers a sphere from the order of the slots into that of the indices. */
void pk_spheres_export(const pk_spheres *spheres, const double *by_slot, size_t width,
                       double *by_index);

/* The same for the centres among a vector of the unknowns. */
void pk_spheres_export_centres(const pk_spheres *spheres, const double *unknowns, double *by_index);

/* Puts the sphere of slot order[k] in slot k, which closes all holes. Needs PK_TRIAL. */
void pk_spheres_permute(pk_spheres *spheres, const uint32_t *order, pk_team *team);

static inline bool pk_is_pinned(const pk_spheres *spheres, size_t slot)
{
    return spheres->mobility != NULL && spheres->mobility[slot] == 0;
}

static inline unsigned pk_locks(const pk_spheres *spheres, size_t slot)
{
    return spheres->locks == NULL ? 0 : spheres->locks[slot];
}

/* Whether an unknown may change. */
static inline bool pk_is_free(const pk_spheres *spheres, size_t slot, size_t axis)
{
    return !pk_is_pinned(spheres, slot) && (pk_locks(spheres, slot) >> axis & 1) == 0;
}

static inline double pk_mobility(const pk_spheres *spheres, size_t slot)
{
    return spheres->mobility == NULL ? 1 : spheres->mobility[slot];
}

static inline double *pk_centre(const pk_spheres *spheres, size_t slot)
{
    return spheres->position + slot * spheres->width;
}

static inline void pk_swap(double **a, double **b)
{
    double *held = *a;
    *a = *b;
    *b = held;
}

#endif
