/* The box or the tilted cell, from the options and a file's header. */
#ifndef CLI_BOUNDS_H
#define CLI_BOUNDS_H

#include "request.h"
#include <packing/io.h>
#include <packing/packing.h>

typedef struct box {
    int dimension;                                                     /* 0 if there is none. */
    double lower[PACKING_MAX_DIMENSION], upper[PACKING_MAX_DIMENSION]; /* If tilted, its bounds. */
    int periodic[PACKING_MAX_DIMENSION];
    bool tilted;
    double origin[PACKING_MAX_DIMENSION], edges[PACKING_MAX_DIMENSION * PACKING_MAX_DIMENSION];
} box;

/* With no bound on any axis. */
box box_open(int dimension);

/* Reads --box or --cell. */
box box_parse(const request *asked);

/* Applies --periodic, if it is given. */
void box_set_periodic(box *self, const request *asked);

/* The box that the `given` one and the file's header make, which also becomes that of the output.
 * The header's sides that are not periodic are left open, unless `walls` is set. */
box box_resolve(const request *asked, box given, bool walls, packing_data *data);

box box_of_solver(const packing_solver *solver);
packing_status box_set_on_solver(const box *self, packing_solver *solver);
packing_status box_set_on_data(const box *self, packing_data *data);

/* Whether any side has a bound. */
bool box_has_bounds(const box *self);

/* For an option such as --lock xz: a bit for each axis. */
unsigned parse_axes(const request *asked, const char *name, int dimension);

#endif
