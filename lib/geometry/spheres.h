/* The spheres and everything kept for each of them.

   A sphere has three names. Its *index* is its place in the caller's arrays, its *id* is for good,
   and its *slot* is where it is stored: slots follow a space-filling curve. A removed sphere leaves
   a hole until the next solve, so that an edit never has to visit the contacts. */
#ifndef PK_GEOMETRY_SPHERES_H
#define PK_GEOMETRY_SPHERES_H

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
    PK_ANCHOR,
    PK_MOTION,
    PK_KEPT,
    /* From here on it loses its meaning when the spheres change slots. */
    PK_SPARE,
    PK_GRADIENT,
    PK_IMBALANCE,
    PK_REFERENCE,
    PK_SLACK,
    PK_COLUMN_COUNT
} pk_column_name;

typedef struct pk_spheres {
    size_t dimension;
    size_t count;    /* spheres */
    size_t used;     /* slots, holes included */
    size_t capacity; /* of every column */

    /* By slot. */
    double *position, *radius, *target;
    uint32_t *index;  /* PK_NONE in a hole */
    uint8_t *follows; /* 1: the radius follows the diameter parameter */
    double *mobility, *weight;
    uint8_t *group;
    double *anchor;    /* where the constraints are linearised */
    double *motion;    /* a method's velocity or last step */
    double *kept;      /* a vector that a method may come back to */
    double *spare;     /* trial positions, swapped with `position` */
    double *gradient;  /* of the objective */
    double *imbalance; /* that gradient less the contact forces */
    double *reference; /* where the neighbour lists were made, and */
    double *slack;     /* how far from there they hold */

    /* By index. */
    uint32_t *slot;
    uint64_t *id;

    uint64_t next_id;
    bool shuffled; /* false: the ids are consecutive, and need no map */
    pk_map index_of_id;
} pk_spheres;

void pk_spheres_release(pk_spheres *spheres);

/* A column's memory and the bytes that one sphere takes in it. */
void *pk_spheres_column(const pk_spheres *spheres, pk_column_name name, size_t *width);

/* Brings a column into being, with its default in every slot. */
bool pk_spheres_require(pk_spheres *spheres, pk_column_name name);

/* Makes room for `slots` slots. */
bool pk_spheres_reserve(pk_spheres *spheres, size_t slots);

/* Gives back memory that is far beyond the slots in use. True if there was some. */
bool pk_spheres_trim(pk_spheres *spheres);

/* Removes every sphere, and the properties that not all have. Ids go on counting. */
void pk_spheres_clear(pk_spheres *spheres);

/* `radii` NULL: they follow the diameter, whose half is `radius`. False changes nothing. */
bool pk_spheres_append(pk_spheres *spheres, size_t count, const double *positions,
                       const double *radii, double radius);

/* Makes the map from ids, with room for `count`; pk_spheres_remove needs it. */
bool pk_spheres_map_ids(pk_spheres *spheres, size_t count);
void pk_spheres_remove(pk_spheres *spheres, size_t index);

/* The index of an id, or PK_NONE. */
uint32_t pk_spheres_find(const pk_spheres *spheres, uint64_t id);

/* Puts the sphere of slot order[k] in slot k, which closes all holes. Needs PK_SPARE. */
void pk_spheres_permute(pk_spheres *spheres, const uint32_t *order, int threads);

static inline bool pk_is_pinned(const pk_spheres *spheres, size_t slot)
{
    return spheres->mobility != NULL && spheres->mobility[slot] == 0;
}

static inline double pk_mobility(const pk_spheres *spheres, size_t slot)
{
    return spheres->mobility == NULL ? 1 : spheres->mobility[slot];
}

static inline double *pk_centre(const pk_spheres *spheres, size_t slot)
{
    return spheres->position + slot * spheres->dimension;
}

static inline void pk_swap(double **a, double **b)
{
    double *held = *a;
    *a = *b;
    *b = held;
}

#endif
