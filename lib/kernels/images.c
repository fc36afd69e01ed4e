#include "kernels/images.h"

#include <string.h>

static const double most_images = 1 << 23;

/* Relative: what rounding may add to a squared length. */
static const double length_rounding = 1e-9;

static double turns_of(const pk_space *space, size_t axis, const double *offset)
{
    return space->tilted == NULL ? offset[axis] * space->inverse[axis]
                                 : pk_dot(space->dimension, space->tilted->dual[axis], offset);
}

static void add_periods(const pk_space *space, size_t axis, double count, double *offset)
{
    if (space->tilted == NULL) {
        offset[axis] += count * space->period[axis];
    }
    for (size_t k = 0; space->tilted != NULL && k < space->dimension; k++) {
        offset[k] += count * space->tilted->basis[axis][k];
    }
}

void pk_take_off_periods(const pk_space *space, double *offset)
{
    for (size_t axis = 0; axis < space->dimension; axis++) {
        if (space->period[axis] > 0) {
            add_periods(space, axis, -pk_round(turns_of(space, axis, offset)), offset);
        }
    }
}

bool pk_images_begin(pk_image_walk *walk, const pk_space *space, const double *offset,
                     double radius)
{
    const size_t dimension = space->dimension;
    *walk = (pk_image_walk){.space = space, .square = radius * radius};
    pk_take_off_periods(space, memcpy(walk->base, offset, dimension * sizeof *offset));
    double count = 1;
    for (size_t axis = 0; axis < dimension; axis++) {
        const double turns = space->period[axis] > 0 ? turns_of(space, axis, walk->base) : 0;
        const double span = pk_min(radius * space->inverse[axis], most_images);
        const double place = pk_clamp(turns, -1, 1); /* beyond, it is rounding */
        walk->at[axis] = walk->lowest[axis] = (int)ceil(-place - span);
        walk->highest[axis] = (int)floor(-place + span);
        walk->ended |= walk->highest[axis] < walk->lowest[axis];
        count *= walk->highest[axis] - walk->lowest[axis] + 1;
    }
    for (size_t axis = 0; count > most_images && axis < dimension; axis++) {
        walk->at[axis] = walk->lowest[axis] = walk->highest[axis] = 0;
    }
    return count <= most_images;
}

bool pk_images_next(pk_image_walk *walk)
{
    const pk_space *space = walk->space;
    const size_t dimension = space->dimension;
    while (!walk->ended) {
        memcpy(walk->offset, walk->base, dimension * sizeof *walk->base);
        for (size_t axis = 0; axis < dimension; axis++) {
            if (walk->at[axis] != 0) {
                add_periods(space, axis, walk->at[axis], walk->offset);
            }
        }
        size_t axis = 0;
        for (; axis < dimension && walk->at[axis] == walk->highest[axis]; axis++) {
            walk->at[axis] = walk->lowest[axis];
        }
        walk->ended = axis == dimension;
        if (!walk->ended) {
            walk->at[axis]++;
        }
        if (pk_dot(dimension, walk->offset, walk->offset) <= walk->square) {
            return true;
        }
    }
    return false;
}

void pk_periodic_part(const pk_space *space, const double *offset, double *along)
{
    memset(along, 0, space->dimension * sizeof *along);
    for (size_t axis = 0; axis < space->dimension; axis++) {
        if (space->period[axis] > 0) {
            add_periods(space, axis, turns_of(space, axis, offset), along);
        }
    }
}

/* Only the part of an offset that lies along the periodic edges has a say. */
void pk_shorten_tilted(const pk_space *space, double *offset)
{
    const size_t dimension = space->dimension;
    pk_take_off_periods(space, offset);
    if (4 * pk_dot(dimension, offset, offset) <= space->shortest * space->shortest) {
        return;
    }
    double along[PK_AXES];
    pk_periodic_part(space, offset, along);
    double least = pk_dot(dimension, along, along);
    double change[PK_AXES] = {0};
    pk_image_walk walk;
    (void)pk_images_begin(&walk, space, along, sqrt(least));
    while (pk_images_next(&walk)) {
        const double square = pk_dot(dimension, walk.offset, walk.offset);
        for (size_t axis = 0; square < (1 - length_rounding) * least && axis < dimension; axis++) {
            change[axis] = walk.offset[axis] - along[axis];
        }
        least = pk_min(least, square);
    }
    for (size_t axis = 0; axis < dimension; axis++) {
        offset[axis] += change[axis];
    }
}

bool pk_is_shortest(const pk_space *space, const double *offset)
{
    double shortest[PK_AXES];
    pk_shorten(space, memcpy(shortest, offset, space->dimension * sizeof *offset));
    return pk_dot(space->dimension, shortest, shortest) >=
           (1 - length_rounding) * pk_dot(space->dimension, offset, offset);
}

pk_space pk_upright_space(const pk_space *space)
{
    pk_space upright = *space;
    upright.tilted = NULL;
    for (size_t axis = 0; axis < space->dimension; axis++) {
        upright.period[axis] *= space->tilted->contraction;
        upright.inverse[axis] /= space->tilted->contraction;
    }
    return upright;
}

void pk_make_upright(const pk_space *space, const double *point, double *upright)
{
    for (size_t axis = 0; axis < space->dimension; axis++) {
        const double height = space->period[axis] > 0 ? space->period[axis] : 1;
        upright[axis] = space->tilted->contraction * height * turns_of(space, axis, point);
    }
}
