/* The box of a file: bounds along the axes, or a tilted cell. */
#ifndef PK_IO_BOX_H
#define PK_IO_BOX_H

#include <packing/solver.h>
#include <stdbool.h>

typedef struct pk_point {
    double at[PACKING_MAX_DIMENSION];
} pk_point;

typedef struct pk_box {
    double lower[PACKING_MAX_DIMENSION]; /* of a tilted cell, its bounding box */
    double upper[PACKING_MAX_DIMENSION];
    bool periodic[PACKING_MAX_DIMENSION];

    int tilted; /* how many axes, from the first, belong to a tilted cell; 0 for a plain box */
    pk_point origin;
    bool open[PACKING_MAX_DIMENSION];
    pk_point edges[PACKING_MAX_DIMENSION]; /* an open one is a unit vector across the others */
    pk_point duals[PACKING_MAX_DIMENSION]; /* the gradients of the fractions along the edges */
} pk_box;

/* The end of a message for a cell that pk_box_set_edges refuses. */
#define PK_BAD_CELL "has no volume, or an edge whose length is not between 1e-50 and 1e50"

/* A share of an edge that is no tilt: a cell built from angles holds the rounding of cos(90). */
#define PK_NO_TILT 1e-14

/* Infinite bounds on every axis. */
pk_box pk_no_box(void);

/* Whether the first axes have the same bounds or edges, periodic or not. */
bool pk_same_sides(const pk_box *first, const pk_box *second, int axes);

bool pk_same_box(const pk_box *first, const pk_box *second);
bool pk_box_is_given(const pk_box *box);

/* Whether each of `axes` edges points along its own axis or is zero, but for a share `slack`. */
bool pk_edges_are_upright(int axes, const double *edges, double slack);

/* Sets the first axes from finite edges, one after the other, of which a zero one is open. Upright
   ones give a plain box. The periodic flags stay. After false the box is of no use. */
bool pk_box_set_edges(pk_box *box, int axes, const double *origin, const double *edges);

/* The reverse; an edge with an infinite bound is zero. */
void pk_box_get_edges(const pk_box *box, int axes, double *origin, double *edges);

/* Leaves a tilted cell of three axes with two, if its third edge is along z and the others across
   it. Returns false for any other tilted cell of three. */
bool pk_box_flatten(pk_box *box);

/* Whether an edge has both ends. */
bool pk_box_has_side(const pk_box *box, int axis);

/* How far a point lies along such an edge: 0 on the lower face and 1 on the upper. */
double pk_box_fraction(const pk_box *box, int axis, const pk_point *point);

/* The same for the step between two points. */
double pk_box_span(const pk_box *box, int axis, const pk_point *from, const pk_point *to);

/* Moves a point by so many times such an edge. */
void pk_box_shift(const pk_box *box, int axis, double times, pk_point *point);

/* Wraps a point into a tilted cell along its periodic edges, and says whether it lay outside. */
bool pk_box_wrap(const pk_box *box, pk_point *point);

#endif
