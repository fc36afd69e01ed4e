/* From the edges of a tilted cell to its faces and its reduced basis. */
#include "kernels/images.h"

#include <string.h>

typedef double matrix[PK_AXES][PK_AXES];

/* An edge with less than this share of its length across the others lies in their plane. */
static const double least_share = 1e-13;

/* Lenstra, Lenstra and Lovasz's delta; and a bound on the swaps, which is far from reached. */
static const double lovasz = 0.99;
enum { MOST_SWAPS = 100000 };

static void subtract(size_t dimension, double factor, const double *other, double *vector)
{
    for (size_t axis = 0; axis < dimension; axis++) {
        vector[axis] -= factor * other[axis];
    }
}

/* Takes off a vector its parts along orthonormal ones, twice against rounding. Returns the length
   of the rest, which it normalises. */
static double orthonormalise(size_t dimension, matrix units, size_t count, double *vector)
{
    for (size_t k = 0; k < 2 * count; k++) {
        subtract(dimension, pk_dot(dimension, units[k % count], vector), units[k % count], vector);
    }
    return pk_normalise(dimension, vector);
}

/* Fills the rows that are not `kept` with unit vectors across all others. Returns the volume over
   the product of the rows' lengths; or 0. */
static double complete(size_t dimension, matrix rows, const bool *kept)
{
    matrix units = {{0}};
    size_t count = 0;
    double share = 1;
    for (size_t row = 0; row < dimension; row++) {
        if (kept[row]) {
            pk_normalise(dimension, memcpy(units[count], rows[row], sizeof *units));
            const double across = orthonormalise(dimension, units, count, units[count]);
            share *= across > least_share ? across : 0;
            count++;
        }
    }
    for (size_t row = 0; row < dimension && share > 0; row++) {
        double longest = 0;
        for (size_t axis = 0; !kept[row] && axis < dimension; axis++) {
            double tried[PK_AXES] = {0};
            tried[axis] = 1;
            const double length = orthonormalise(dimension, units, count, tried);
            if (length > longest) {
                longest = length;
                memcpy(units[count], memcpy(rows[row], tried, sizeof tried), sizeof tried);
            }
        }
        count += !kept[row];
    }
    return share;
}

/* Writes the unit normal of the faces that an edge leads away from, and returns their distance. */
static double face_across(size_t dimension, matrix rows, size_t edge, double *normal)
{
    matrix units;
    for (size_t k = 0; k + 1 < dimension; k++) {
        orthonormalise(dimension, units, k, memcpy(units[k], rows[k + (k >= edge)], sizeof *units));
    }
    return orthonormalise(dimension, units, dimension - 1,
                          memcpy(normal, rows[edge], sizeof *units));
}

static void reduce(size_t dimension, size_t count, double *const *edges)
{
    matrix units;
    double lengths[PK_AXES];
    for (size_t k = 0, swaps = 0; k < count && swaps < MOST_SWAPS;) {
        for (size_t j = k; j-- > 0;) {
            subtract(dimension, round(pk_dot(dimension, edges[k], units[j]) / lengths[j]), edges[j],
                     edges[k]);
        }
        lengths[k] = orthonormalise(dimension, units, k, memcpy(units[k], edges[k], sizeof *units));
        if (k > 0 && hypot(lengths[k], pk_dot(dimension, edges[k], units[k - 1])) <
                         sqrt(lovasz) * lengths[k - 1]) {
            memcpy(units[k], edges[k], sizeof *units);
            memcpy(edges[k], edges[k - 1], sizeof *units);
            memcpy(edges[k - 1], units[k], sizeof *units);
            swaps++;
            k--;
        } else {
            k++;
        }
    }
}

/* The contraction is from Gershgorin's bound on the largest stretch of the map to the box. */
static void derive_lattice(pk_cell *cell, const bool *periodic, pk_space *space)
{
    const size_t dimension = space->dimension;
    double *edges[PK_AXES];
    size_t count = 0;
    memcpy(cell->basis, cell->edges, sizeof cell->basis);
    for (size_t axis = 0; axis < dimension; axis++) {
        edges[count] = cell->basis[axis];
        count += periodic[axis];
    }
    reduce(dimension, count, edges);
    (void)complete(dimension, cell->basis, periodic);
    matrix normals;
    for (size_t axis = 0; axis < dimension; axis++) {
        const double height = face_across(dimension, cell->basis, axis, normals[axis]);
        for (size_t k = 0; k < dimension; k++) {
            cell->dual[axis][k] = normals[axis][k] / height;
        }
        space->period[axis] = periodic[axis] ? height : 0;
        space->inverse[axis] = periodic[axis] ? 1 / height : 0;
    }
    double stretch = 0;
    for (size_t a = 0; a < dimension; a++) {
        double sum = 0;
        for (size_t b = 0; b < dimension; b++) {
            sum += fabs(pk_dot(dimension, normals[a], normals[b]));
        }
        stretch = pk_max(stretch, sum);
    }
    cell->contraction = 1 / sqrt(stretch);
    space->periodic = count > 0;
    space->shortest = count > 0 ? sqrt(pk_dot(dimension, edges[0], edges[0])) : 0;
    pk_image_walk walk;
    (void)pk_images_begin(&walk, space, (const double[PK_AXES]){0}, space->shortest);
    while (pk_images_next(&walk)) {
        const double length = sqrt(pk_dot(dimension, walk.offset, walk.offset));
        space->shortest = length > 0 ? pk_min(space->shortest, length) : space->shortest;
    }
}

bool pk_cell_derive(pk_cell *cell, const int *periodic, pk_space *space)
{
    const size_t dimension = space->dimension;
    matrix rows;
    bool given[PK_AXES] = {0};
    bool wraps[PK_AXES] = {0};
    memcpy(rows, cell->edges, sizeof rows);
    for (size_t axis = 0; axis < dimension; axis++) {
        given[axis] = pk_dot(dimension, rows[axis], rows[axis]) > 0;
        wraps[axis] = periodic != NULL && periodic[axis] != 0;
        if (wraps[axis] && !given[axis]) {
            return false;
        }
    }
    cell->skew = complete(dimension, rows, given);
    for (size_t axis = 0; cell->skew > 0 && axis < dimension; axis++) {
        cell->height[axis] = face_across(dimension, rows, axis, cell->normal[axis]);
        if (cell->height[axis] < 1 / PK_LARGEST) {
            return false;
        }
        cell->skew *= sqrt(pk_dot(dimension, rows[axis], rows[axis])) / cell->height[axis];
    }
    if (cell->skew == 0) {
        return false;
    }
    space->tilted = cell;
    derive_lattice(cell, wraps, space);
    return true;
}
