/* The inner loops, behind one table for each instruction set. */
#ifndef PK_KERNELS_KERNELS_H
#define PK_KERNELS_KERNELS_H

#include "kernels/parallel.h"
#include "kernels/space.h"

#include <stdint.h>

#if !defined(PK_PORTABLE_ONLY) && defined(__GNUC__) && defined(__x86_64__)
#define PK_X86_KERNELS
#endif

/* Pairs go through the loops PK_CHUNK at a time, so that what one stage leaves for the next stays
   in the first cache. Arrays are padded to a multiple of PK_WIDEST with harmless entries. */
enum { PK_CHUNK = 128, PK_WIDEST = 8 };

typedef double pk_column[PK_CHUNK];

/* Up to PK_CHUNK pairs of a neighbour list. */
typedef struct pk_span {
    size_t count;
    const uint32_t *first, *second;
    const double *reach;        /* the sum of the radii */
    double *multiplier, *force; /* NULL while the list carries no forces */
    pk_column *notes;           /* columns in which a method keeps figures between passes */
} pk_span;

/* What a span's pairs do: pair k in `active` pushes its first sphere by weight[k] * along[axis][k],
   and its second the other way. */
typedef struct pk_pushes {
    _Alignas(64) pk_column offset[PK_AXES];
    pk_column distance, weight;
    uint32_t active[PK_CHUNK + PK_WIDEST];
    size_t active_count;
    pk_column *along; /* `offset`, unless a kernel points it elsewhere */
} pk_pushes;

/* What the loops add up in pk_totals. */
enum pk_pair_sum {
    PK_FORCE_SQUARES,  /* force^2 */
    PK_CHANGE_SQUARES, /* (force - multiplier)^2 */
    PK_VIRIAL,         /* force * reach */
    PK_ASCENT,         /* of the dual function along its last step */
    PK_BEND,           /* its curvature along that step, and */
    PK_BEND_ALLOWED    /* the curvature that the step sizes were made for */
};
enum pk_pair_maximum {
    PK_OVERLAP, /* relative */
    PK_GAP,     /* relative, among the pairs that carry force */
    PK_LOAD     /* force / reach */
};

/* force = max(0, multiplier + stiffness * (inflation * reach - distance)) */
typedef struct pk_spring {
    double stiffness, inflation;
} pk_spring;

/* lambda <- max(0, lambda + beta * phi); the push is lambda (1 + stiffening * phi) |slope| */
typedef struct pk_update {
    double beta, stiffening;
} pk_update;

/* The notes of a linearised pair; the normal follows, one column an axis. */
enum pk_row_note { PK_ROW_GAP, PK_ROW_STEP, PK_ROW_EXCESS, PK_ROW_NORMAL };

/* One accelerated step of projected ascent on the dual of a time step. */
typedef struct pk_ascent {
    double dt, margin, momentum, pace;
} pk_ascent;

/* Spheres in the order of a grid's cells, one array an axis. */
typedef struct pk_cloud {
    double *centre[PK_AXES];
    double *extent;
    uint32_t *sphere;
} pk_cloud;

typedef struct pk_run {
    uint32_t begin, end;
} pk_run;

typedef struct pk_kernels {
    const char *name;
    /* Fills `offset` (first minus the nearest image of second) and `distance`. */
    void (*separate)(const pk_space *space, const double *positions, const pk_span *span,
                     pk_pushes *pushes);
    /* Writes (vectors[first] - vectors[second]) . along for each pair. */
    void (*project)(size_t dimension, const double *vectors, const pk_span *span, pk_column *along,
                    double *out);
    /* `separate`, the non-smooth constraint and a spring in one pass. */
    void (*spring)(const pk_space *space, const double *positions, const pk_span *span,
                   pk_spring spring, pk_pushes *pushes, pk_totals *totals);
    /* The paper's update of the multipliers, after `separate`. */
    void (*multiply)(const pk_span *span, const double *phi, const double *slope, pk_update update,
                     pk_pushes *pushes, pk_totals *totals);
    /* Measures the linearised pairs under `velocities`, which `force` gave. `multiplier` holds the
       forces before those, and receives the next ones, which are also the pushes. */
    void (*ascend)(size_t dimension, const double *velocities, const pk_span *span,
                   const pk_ascent *ascent, pk_pushes *pushes, pk_totals *totals);
    /* Lists the spheres of the runs that come within `extent` of the point, and returns how many.
       `found` has room for all that the runs hold, and PK_WIDEST more. */
    size_t (*scan)(const pk_space *space, const pk_cloud *cloud, const double *point, double extent,
                   const pk_run *runs, size_t run_count, uint32_t *found);
    /* step = wanted, clipped to the limit; to = from + unit * step. True if it clipped. */
    bool (*stride)(size_t length, const float *wanted, float limit, double unit, const double *from,
                   float *step, double *to);
    /* to = factor * from */
    void (*narrow)(size_t length, double factor, const double *from, float *to);
} pk_kernels;

/* The kernels that this machine can run in a dimension: the portable ones at 0, ever faster ones
   after them, then NULL. */
const pk_kernels *pk_kernels_at(size_t dimension, size_t rank);
const pk_kernels *pk_kernels_fastest(size_t dimension);

extern const pk_kernels pk_portable_kernels;
#ifdef PK_X86_KERNELS
extern const pk_kernels pk_avx2_kernels, pk_avx512_kernels;
#endif

#endif
