#include "support/rotation.h"

#include <float.h>

/* Jacobi's method converges quadratically: six sweeps are ample for three axes. */
enum { MOST_SWEEPS = 12 };

/* Turns two axes until the matrix does not couple them. False if it did not. */
static bool decouple(const pk_symmetric *m, pk_vec *a, pk_vec *b)
{
    const pk_vec image = pk_symmetric_times(m, *a);
    const double first = pk_vec_dot(image, *a);
    const double second = pk_vec_dot(pk_symmetric_times(m, *b), *b);
    const double coupling = pk_vec_dot(image, *b);
    const double excess = first - second;
    const bool coupled = fabs(coupling) > 4 * DBL_EPSILON * (m->xx + m->yy + m->zz);
    if (!coupled && excess >= 0) {
        return false;
    }
    const double angle = atan2(2 * coupling, excess) / 2; /* it leaves the greater on `a` */
    const pk_vec turned = pk_vec_add(pk_vec_scale(cos(angle), *a), sin(angle), *b);
    *b = pk_vec_add(pk_vec_scale(cos(angle), *b), -sin(angle), *a);
    *a = turned;
    return coupled;
}

pk_frame pk_symmetric_axes(pk_symmetric m, double values[3])
{
    pk_frame frame = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    bool coupled = true;
    for (int sweep = 0; sweep < MOST_SWEEPS && coupled; sweep++) {
        coupled = decouple(&m, &frame.axis[0], &frame.axis[1]);
        coupled |= decouple(&m, &frame.axis[0], &frame.axis[2]);
        coupled |= decouple(&m, &frame.axis[1], &frame.axis[2]);
    }
    for (size_t k = 0; k < 3; k++) {
        values[k] = pk_vec_dot(pk_symmetric_times(&m, frame.axis[k]), frame.axis[k]);
    }
    return frame;
}
