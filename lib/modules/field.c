/* W = -sum weight_i field . X_i */
#include "kernels/specialise.h"
#include "modules/objectives.h"
#include "support/scalar.h"

static double weight(const pk_objective_data *data, size_t i)
{
    return data->weights == NULL ? 1 : data->weights[i];
}

PK_INLINE void pull(size_t axes, const pk_objective_data *data, size_t count, double *restrict out)
{
    for (size_t i = 0; i < count; i++) {
        UNROLL
        for (size_t axis = 0; axis < axes; axis++) {
            out[i * axes + axis] = -weight(data, i) * data->field[axis];
        }
    }
}

static int gradient(void *user, int dimension, size_t count, const double *positions, double *out)
{
    (void)positions;
    PK_WITH_AXES((size_t)dimension, pull(axes, user, count, out));
    return 0;
}

static int value(void *user, int dimension, size_t count, const double *positions, double *out)
{
    const pk_objective_data *data = user;
    const size_t axes = (size_t)dimension;
    *out = 0;
    for (size_t i = 0; i < count; i++) {
        *out -= weight(data, i) * pk_dot(axes, data->field, positions + i * axes);
    }
    return 0;
}

const pk_objective pk_field_objective = {.table = {.gradient = gradient, .value = value},
                                         .curvature = 0};
