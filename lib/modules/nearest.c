/* W = 1/2 sum |X_i - target_i|^2 */
#include "kernels/dense.h"
#include "modules/objectives.h"

static double pull(const pk_objective_data *data, int dimension, size_t count,
                   const double *positions, double *out)
{
    const pk_layout layout = {count, (size_t)dimension, 0, data->team};
    return pk_dense_add(layout, positions, -1, data->targets, out) / 2;
}

static int gradient(void *user, int dimension, size_t count, const double *positions, double *out)
{
    pull(user, dimension, count, positions, out);
    return 0;
}

static int value(void *user, int dimension, size_t count, const double *positions, double *out)
{
    *out = pull(user, dimension, count, positions, NULL);
    return 0;
}

const pk_objective pk_nearest_objective = {.table = {.gradient = gradient, .value = value},
                                           .curvature = 1};
