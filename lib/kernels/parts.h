/* The convex parts of bodies that turn, as the contact kernels take them. */
#ifndef PK_KERNELS_PARTS_H
#define PK_KERNELS_PARTS_H

#include "kernels/kernels.h"
#include "support/rotation.h"

/* The points within `radius` of the segment from `centre - half` to `centre + half`; or an
   ellipsoid's place. The kernels load it as three groups of four numbers. */
typedef struct pk_part {
    pk_vec centre;
    double radius;
    pk_vec half;
    double per_square; /* 1 / |half|^2, or 0 */
    pk_vec lever;      /* from its body's centre to its own */
    double per_arm;    /* turns a torque on its body into a force on that body's unknowns */
} pk_part;

/* An ellipsoid's Q = R diag(a^2, b^2, c^2) R^T, whose half width along n is sqrt(n^T Q n). */
typedef struct pk_quadric {
    pk_symmetric matrix;
    double padding[2];
} pk_quadric;

enum { PK_NEITHER_END = 2 };

/* Up to PK_CHUNK pairs. Every array is padded with entries that can be read. */
struct pk_part_pairs {
    size_t dimension, count;
    const pk_part *parts;
    const pk_quadric *quadrics; /* by part, for ellipsoids */
    const uint32_t *part[2];
    pk_column *shift; /* NULL, or by axis: what is added to the offset of the first */
    /* NULL, or for each of the two: -1 or 1 where only that end of its segment counts;
       PK_NEITHER_END, for both, where other rows see to the ends; and else 0. */
    pk_column *end;
};

/* A row of J is the normal, then the torque per arm of a unit force on each of the two bodies. */
enum { PK_WIDEST_ROW = 9 };

static inline size_t pk_row_width(size_t dimension)
{
    return dimension + 2 * pk_spin_count(dimension);
}

/* The geometry of those pairs. The normal points to the first. */
struct pk_touches {
    _Alignas(64) pk_column gap;
    pk_column reach;
    pk_column span; /* how fast the gap closes as both bodies swell, per logarithm of their size */
    pk_column row[PK_WIDEST_ROW];
    pk_column lever[2][3]; /* from each body's centre to its point of contact, if asked for */
    /* The pairs of segments that meet or, in 2D, cross. The kernel leaves those to its caller. */
    uint32_t crossed[PK_CHUNK + PK_WIDEST];
    size_t crossed_count;
    bool with_levers; /* in */
};

#endif
