/* The periodic images of an offset, in a box or a tilted cell of any size. */
#ifndef PK_KERNELS_IMAGES_H
#define PK_KERNELS_IMAGES_H

#include "kernels/space.h"

/* Walks through the images that are within a radius. */
typedef struct pk_image_walk {
    const pk_space *space;
    double square; /* of the radius */
    double base[PK_AXES];
    int lowest[PK_AXES], highest[PK_AXES], at[PK_AXES];
    bool ended;
    double offset[PK_AXES]; /* the present image */
} pk_image_walk;

/* False if there would be millions. Then the walk has just one, which is nearly the shortest. */
bool pk_images_begin(pk_image_walk *walk, const pk_space *space, const double *offset,
                     double radius);

/* Goes on to the next image; false after the last. */
bool pk_images_next(pk_image_walk *walk);

/* Takes whole periods off an offset, which leaves it short, if not the shortest. */
void pk_take_off_periods(const pk_space *space, double *offset);

/* Writes the part of an offset that lies along the periodic edges. */
void pk_periodic_part(const pk_space *space, const double *offset, double *along);

/* Whether two images of one offset are the same. */
static inline bool pk_same_image(const pk_space *space, const double *a, const double *b)
{
    double square = 0;
    for (size_t axis = 0; axis < space->dimension; axis++) {
        square += (a[axis] - b[axis]) * (a[axis] - b[axis]);
    }
    return !space->periodic || 4 * square < space->shortest * space->shortest;
}

/* Whether an offset has no image that is shorter by more than rounding. */
bool pk_is_shortest(const pk_space *space, const double *offset);

/* Whether the nearest image along each axis does not show every overlap of up to this reach. */
static inline bool pk_needs_images(const pk_space *space, double reach)
{
    return space->periodic && (space->tilted != NULL || space->shortest < 2 * reach);
}

/* A tilted cell maps onto a box, linearly and so that no distance grows. */
pk_space pk_upright_space(const pk_space *space);
void pk_make_upright(const pk_space *space, const double *point, double *upright);

/* Derives a cell and its space from the origin and the edges. False if it has no volume. */
bool pk_cell_derive(pk_cell *cell, const int *periodic, pk_space *space);

#endif
