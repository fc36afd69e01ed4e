#include "search/scatter.h"

#include <stdbool.h>

/* Leaves room for a sum of a few such lengths, and for the tail of a Gaussian. */
static bool is_length(double value)
{
    return isfinite(value) && fabs(value) <= 1e300;
}

/* The axes from this one on run between `lower` and `upper`; those before it are round. */
static int first_flat_axis(const packing_region *region, int dimension)
{
    if (region->kind == PACKING_REGION_BOX) {
        return 0;
    }
    return region->kind == PACKING_REGION_CYLINDER ? dimension - 1 : dimension;
}

packing_status pk_region_check(const packing_region *region, int dimension, pk_error *error)
{
    if ((unsigned)region->kind > PACKING_REGION_CYLINDER) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT, "%d is no kind of region", (int)region->kind);
    }
    const int flat = first_flat_axis(region, dimension);
    if (flat > 0 && (!is_length(region->radius) || region->radius < 0)) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                       "the region's radius is %g; it must be finite and 0 or more",
                       region->radius);
    }
    for (int axis = 0; axis < flat; axis++) {
        if (!is_length(region->centre[axis])) {
            return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                           "the region's centre is %g on axis %d; it must be finite",
                           region->centre[axis], axis);
        }
    }
    for (int axis = flat; axis < dimension; axis++) {
        const double lower = region->lower[axis];
        const double upper = region->upper[axis];
        if (!is_length(lower) || !is_length(upper) || lower > upper) {
            return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                           "the region runs from %g to %g on axis %d; its bounds must be finite "
                           "and in order",
                           lower, upper, axis);
        }
    }
    return PACKING_OK;
}

void pk_region_draw(const packing_region *region, int dimension, pk_random *random, double *point)
{
    const int flat = first_flat_axis(region, dimension);
    double square = 0;
    for (int axis = 0; axis < flat; axis++) {
        point[axis] = pk_random_gaussian(random);
        square += point[axis] * point[axis];
    }
    double reach = 1;
    if (region->kind != PACKING_REGION_GAUSSIAN && square > 0) {
        reach = pow(pk_random_uniform(random), 1.0 / flat) / sqrt(square);
    }
    for (int axis = 0; axis < flat; axis++) {
        point[axis] = region->centre[axis] + region->radius * (reach * point[axis]);
    }
    for (int axis = flat; axis < dimension; axis++) {
        const double side = region->upper[axis] - region->lower[axis];
        point[axis] = region->lower[axis] + side * pk_random_uniform(random);
    }
}
