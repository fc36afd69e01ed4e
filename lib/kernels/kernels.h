/* The inner loops, behind one table for each instruction set. */
#ifndef PK_KERNELS_KERNELS_H
#define PK_KERNELS_KERNELS_H

#include "kernels/parallel.h"
#include "kernels/space.h"

#include <stdint.h>

#if !defined(PK_PORTABLE_ONLY) && defined(__GNUC__) && defined(__x86_64__)
#define PK_X86_KERNELS
#endif

/* Rows go through the loops PK_CHUNK at a time, so that what one stage leaves for the next stays in
   the first cache. Arrays are padded to a multiple of PK_WIDEST with harmless entries. */
enum { PK_CHUNK = 128, PK_WIDEST = 8 };

typedef double pk_column[PK_CHUNK];

static inline size_t pk_padded(size_t count)
{
    return (count + PK_WIDEST - 1) / PK_WIDEST * PK_WIDEST;
}

typedef enum pk_row_kind { PK_PAIR, PK_WALL, PK_LINK } pk_row_kind;

/* Up to PK_CHUNK rows of the contact operator, of one kind: all that a method sees of them. A row
   asks for gap >= 0 with a force >= 0 or, if bilateral, for gap = 0 with a force of either sign. */
typedef struct pk_batch {
    size_t count;
    pk_row_kind kind;
    bool bilateral;
    const uint32_t *first, *second; /* the bodies; `second` is NULL against a wall */
    const double *reach;    /* the length that the gap is relative to: r_i + r_j for a pair */
    const double *gap;      /* a length; below 0 when violated */
    const double *distance; /* between the centres of a pair, unless the rows are linearised */
    const double *rate;     /* J v, if the sweep has a velocity */
    /* `force` means the same under every method, and is what callers read; `multiplier` is the
       method's own. Both survive edits and new lists. Both are NULL in lists without forces. */
    double *multiplier, *force;
    pk_column *notes; /* the method's own, until the next list */
    double *push;     /* out: the f of J^T f */
    /* For links: the least distance, to which a time step holds the two spheres by the same row; or
     * 0. */
    const double *least;
    /* For walls: the mobility of one that has a load, times the rows that are close to it; or 0. */
    const double *wall_mobility;
    /* Where bodies turn: so many columns of J for the first body's turn, then those for the
     * second's.
     */
    pk_column *torques;
    size_t torque_count;
} pk_batch;

/* The rows of J for a batch of pairs: `offset / distance` on the first body, and minus that on the
   second. `distance` is NULL where the offsets have length 1. */
typedef struct pk_normals {
    pk_column *offset;
    const double *distance;
} pk_normals;

/* What the row kernels add up in pk_totals. */
enum pk_row_sum {
    PK_FORCE_SQUARES, /* force^2 */
    PK_VIRIAL,    /* force * reach, over the unilateral rows; from `ascend`, its size over all */
    PK_ASCENT,    /* of the dual function along its last step */
    PK_CURVATURE, /* its curvature along that step, and */
    PK_CURVATURE_ALLOWED,                 /* the curvature that the step sizes were made for */
    PK_DILATION,                          /* push * span, where bodies turn; the sweep adds it up */
    PK_OVERLAP_SQUARES = PK_FORCE_SQUARES /* relative; from `ascend` */
};
enum pk_row_maximum {
    PK_OVERLAP, /* relative */
    PK_GAP      /* relative, among the rows that carry force */
};

/* force = max(0, multiplier + stiffness * (margin * reach - gap)); a bilateral row has no margin */
typedef struct pk_spring {
    double stiffness, margin;
} pk_spring;

/* lambda <- max(0, lambda + beta * phi); the push is (lambda + stiffening |lambda| phi) |slope| */
typedef struct pk_update {
    double beta, stiffening;
} pk_update;

/* One accelerated step of projected ascent on the dual of a time step, and its notes. */
typedef struct pk_ascent {
    double dt, margin, momentum, step_factor;
    double run; /* iterations since the momentum started again */
    /* The share of the look ahead that is left out of the gradient: 0 is Nesterov's method, and 1
       the heavy ball. */
    double heaviness;
} pk_ascent;
enum pk_ascent_note { PK_STEP_NOTE, PK_EXCESS_NOTE, PK_ASCENT_NOTES };

/* Spheres in the order of a grid's cells, one array an axis. Centres are in steps of 2^-32 laps, so
   that differences wrap as the integers do, which gives the nearest image for nothing. */
typedef struct pk_cloud {
    size_t dimension;
    uint32_t *centre[PK_AXES];
    float step[PK_AXES]; /* its length, in the units of `extent` */
    float *extent;
    uint32_t *sphere;
} pk_cloud;

/* Places in a cloud: one sphere, and up to PK_WIDEST in a row that it may meet. */
typedef struct pk_run {
    uint32_t seeker, begin;
    uint32_t lanes; /* a bit for each, from the lowest on */
} pk_run;

enum { PK_QUAD = 4, PK_QUAD_TILE = 512 /* the most spheres for one `yield` */ };

/* Up to three coordinates, with 0 for the rest, and then one more number. */
typedef struct pk_quad {
    _Alignas(16) float value[PK_QUAD];
} pk_quad;

/* A centre and a radius, in steps as in a cloud. */
typedef struct pk_fixed {
    _Alignas(16) uint32_t value[PK_QUAD];
} pk_fixed;

/* Springs between spheres that are larger by the factor `inflation`. Each is as stiff as its
   smaller sphere is wide, so that a large one is not held up by the many small ones that it
   touches. */
typedef struct pk_repulsion {
    const pk_fixed *spheres;
    pk_quad step; /* the length of one, for each value */
    float inflation;
    float least_stiffness;
} pk_repulsion;

/* Where a block's pushes go. The last entry of each is the stiffness of its spring. */
typedef struct pk_push_sums {
    pk_quad *by_sphere;
    size_t begin, end; /* of the block */
    pk_quad *outbox;   /* for the spheres of other blocks, who are named in `addressees` */
    uint32_t *addressees;
    size_t sent;
} pk_push_sums;

typedef struct pk_brake {
    float drag; /* a factor on the velocity of a sphere that nothing pushes */
    float top;  /* the most in any entry */
} pk_brake;

/* See parts.h. */
typedef struct pk_part_pairs pk_part_pairs;
typedef struct pk_touches pk_touches;
typedef void (*pk_contact_kernel)(const pk_part_pairs *pairs, pk_touches *out);

typedef struct pk_kernels {
    const char *name;

    /* The geometry of pairs of spheres. */

    /* Writes the offsets (first minus the nearest image of second), their lengths and the gaps. */
    void (*measure)(const pk_space *space, const double *positions, const pk_batch *pairs,
                    pk_column *offset, double *distance, double *gap);
    /* rate = J velocity */
    void (*project)(size_t dimension, const double *velocity, const pk_batch *pairs,
                    pk_normals normals, double *rate);
    /* Writes push / distance, lists the rows whose push is not 0, and returns their number. */
    size_t (*weigh)(const pk_batch *pairs, const double *distance, double *weight,
                    uint32_t *active);

    /* The methods' work on rows of any kind. Each writes `push`. */

    /* Without `force`, the springs act alone. With `factors`, a row's stiffness is multiplied by
       its factor over its reach. */
    void (*spring)(const pk_batch *rows, pk_spring spring, const double *factors,
                   pk_totals *totals);
    /* The paper's update of the multipliers. */
    void (*multiply)(const pk_batch *rows, const double *phi, const double *slope, pk_update update,
                     pk_totals *totals);
    /* Measures linearised rows under the velocities that `force` gave. `multiplier` holds the
       forces before those, and receives the next ones. */
    void (*ascend)(const pk_batch *rows, const pk_ascent *ascent, pk_totals *totals);

    /* step = wanted, clipped to the limit; to = from + unit * step. True if it clipped. */
    bool (*stride)(size_t length, const float *wanted, float limit, double unit, const double *from,
                   float *step, double *to);
    /* to = factor * from */
    void (*narrow)(size_t length, double factor, const double *from, float *to);

    /* Pairs in single precision. */

    /* Lists the pairs of the runs whose extents meet, and returns how many. Both lists have room
       for PK_WIDEST a run. */
    size_t (*scan)(const pk_cloud *cloud, const pk_run *runs, size_t run_count, uint32_t *first,
                   uint32_t *second);
    /* Rounds spheres, with `padding` on their radii. `per_lap` has an entry for each value. No
       coordinate is beyond 2^19 laps. */
    void (*fix)(size_t dimension, size_t count, const double *positions, const double *radii,
                double padding, const double *per_lap, pk_fixed *spheres);
    /* Adds up PK_FORCE_SQUARES; PK_OVERLAP is the greatest reach / distance. */
    void (*repel)(const pk_repulsion *repulsion, const pk_batch *pairs, pk_push_sums *sums,
                  pk_totals *totals);
    /* Turns the summed pushes on the first spheres into `moves` that relieve them, and brakes their
       `velocity`. `moves` has room for PK_QUAD_TILE quads; one sphere too many may be read. */
    void (*yield)(const pk_repulsion *repulsion, size_t dimension, size_t count,
                  const pk_quad *pushes, pk_brake brake, float *moves, float *velocity);

    /* The geometry of two thick segments, and of two ellipsoids. */
    pk_contact_kernel segments, ellipsoids;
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
