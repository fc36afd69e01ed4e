/* The vectors of a quasi-Newton method, and the two passes over them that an iteration needs. They
   only choose a direction, so single precision serves, and halves the memory traffic. */
#ifndef PK_KERNELS_HISTORY_H
#define PK_KERNELS_HISTORY_H

#include "kernels/dense.h"

enum { PK_DEPTH = 5 };

typedef struct pk_history {
    float *block; /* owns the rows below */
    size_t capacity;
    float *step[PK_DEPTH];   /* s */
    float *change[PK_DEPTH]; /* y */
    float *gradient, *trial; /* at the last accepted point, and at the present one */
    float *scaling;          /* of each entry; used only if `scaled` */
    bool scaled;
} pk_history;

/* One number for each row. */
typedef struct pk_terms {
    double step[PK_DEPTH], change[PK_DEPTH], gradient;
} pk_terms;

typedef struct pk_move {
    pk_terms weights; /* the step is this combination of the rows, with */
    double limit;     /* no entry larger than this */
    size_t row;       /* where to store it */
    double length;    /* to = from + length * scaling * step */
    const double *from;
    double *to;
} pk_move;

typedef struct pk_moved {
    double slope; /* step . gradient */
    bool limited;
} pk_moved;

/* Makes room for vectors of `length` entries; what they held may be lost. */
bool pk_history_reserve(pk_history *history, size_t length);
void pk_history_release(pk_history *history);

pk_moved pk_history_move(const pk_history *history, pk_layout layout, const pk_move *move);

/* Stores factor * scaling * gradient as `trial`, and returns its products with itself and with the
   rows in the bit set `rows`. Unless `row` is PK_DEPTH, change[row] first becomes trial - gradient,
   with its square in `*change_square`. */
pk_terms pk_history_absorb(const pk_history *history, pk_layout layout, const double *gradient,
                           double factor, unsigned rows, size_t row, double *change_square);

#endif
