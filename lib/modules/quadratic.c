/* The paper's W = 1/(2N) sum_{i<j} |X_i - X_j|^2, which is 1/2 sum |X_i - mean|^2. */
#include "kernels/dense.h"
#include "modules/objectives.h"

static pk_layout layout_of(const pk_objective_data *data, int dimension, size_t count)
{
    return (pk_layout){count, (size_t)dimension, 0, data->team};
}

/* Writes the mean, less the first sphere. Measuring from a sphere keeps the digits that matter when
   all are far from the origin. */
static void relative_mean(pk_layout layout, const double *positions, double *relative, double *mean)
{
    pk_dense_shift(layout, positions, positions, relative, mean);
    for (size_t axis = 0; axis < layout.width; axis++) {
        mean[axis] = layout.count > 0 ? mean[axis] / (double)layout.count : 0;
    }
}

static int gradient(void *user, int dimension, size_t count, const double *positions, double *out)
{
    const pk_layout layout = layout_of(user, dimension, count);
    double mean[PK_AXES];
    double sum[PK_AXES];
    relative_mean(layout, positions, out, mean);
    pk_dense_shift(layout, out, mean, out, sum);
    return 0;
}

static int value(void *user, int dimension, size_t count, const double *positions, double *out)
{
    const pk_layout layout = layout_of(user, dimension, count);
    double centre[PK_AXES];
    double sum[PK_AXES];
    relative_mean(layout, positions, NULL, centre);
    for (size_t axis = 0; count > 0 && axis < layout.width; axis++) {
        centre[axis] += positions[axis];
    }
    const double square = pk_dense_shift(layout, positions, centre, NULL, sum);
    *out = pk_max(square - pk_ratio(pk_dot(layout.width, sum, sum), (double)count), 0) / 2;
    return 0;
}

const pk_objective pk_quadratic_objective = {.table = {.gradient = gradient, .value = value},
                                             .curvature = 1,
                                             .cohesive = true,
                                             .interchangeable = true};
