#include "io/bodies/body.h"

#include "support/scalar.h"

#include <float.h>

/* A quaternion whose square is this near to 1 keeps its bits. */
static const double UNIT_SLACK = 8 * DBL_EPSILON;

/* The sine of a tilt that comes from rounding a quaternion to six digits. */
static const double FLAT_SLACK = 4e-6;

packing_body_kind pk_file_body_kind(const pk_file_body *body)
{
    return body->length > 0    ? PACKING_BODY_CAPSULE
           : body->axes[0] > 0 ? PACKING_BODY_ELLIPSOID
           : body->clump > 0   ? PACKING_BODY_CLUMP
                               : PACKING_BODY_SPHERE;
}

const char *pk_file_body_fault(const pk_file_body *body, double radius, int dimension,
                               const pk_file_clumps *clumps)
{
    const double *axes = body->axes;
    const int given = (axes[0] > 0) + (axes[1] > 0) + (axes[2] > 0);
    const int shapes = (body->length > 0) + (given > 0) + (body->clump > 0);
    if (body->length < 0 || axes[0] < 0 || axes[1] < 0 || axes[2] < 0) {
        return body->length < 0 ? "has a negative length" : "has a negative semi-axis";
    }
    if (given != 0 && given != dimension) {
        return "has a semi-axis of 0 beside others that are not";
    }
    if (shapes > 1) {
        return "has more than one of a length, semi-axes and a clump";
    }
    if (shapes > 0 && !(pk_is_size(radius) && pk_is_size(body->length) && pk_is_size(axes[0]) &&
                        pk_is_size(axes[1]) && pk_is_size(axes[2]))) {
        return "has a size that is not between 1e-50 and 1e50";
    }
    if (body->clump > clumps->count) {
        return "has the number of a clump that is not defined";
    }
    return body->clump > 0 && dimension == 2 && !clumps->list[body->clump - 1].flat
               ? "is in 2D, but its clump has spheres whose z is not 0"
               : NULL;
}

double pk_file_body_least_axis(const pk_file_body *body)
{
    const double *axes = body->axes;
    return pk_min(axes[0], axes[2] > 0 ? pk_min(axes[1], axes[2]) : axes[1]);
}

double pk_file_body_reach(const pk_file_body *body, double radius, const pk_file_clumps *clumps)
{
    if (body->clump > 0) {
        const pk_file_clump *clump = &clumps->list[body->clump - 1];
        return clump->reach * (radius / clump->radius);
    }
    return pk_max(radius + body->length / 2,
                  pk_max(body->axes[0], pk_max(body->axes[1], body->axes[2])));
}

bool pk_file_body_set_turn(pk_file_body *body, const double *turn)
{
    double largest = 0;
    for (int k = 0; k < 4; ++k) {
        largest = pk_max(largest, fabs(turn[k]));
    }
    if (largest == 0) {
        return false;
    }
    const bool unit = largest <= 1 && fabs(pk_dot(4, turn, turn) - 1) <= UNIT_SLACK;
    for (int k = 0; k < 4; ++k) {
        body->turn[k] = unit ? turn[k] : turn[k] / largest;
    }
    if (!unit) {
        (void)pk_normalise(4, body->turn);
    }
    return true;
}

void pk_file_body_set_angle(pk_file_body *body, double angle)
{
    body->angle = angle;
    body->turn[0] = cos(angle / 2);
    body->turn[1] = body->turn[2] = 0;
    body->turn[3] = sin(angle / 2);
}

void pk_file_body_frame(const pk_file_body *body, double axes[3][3])
{
    const double w = body->turn[0];
    const double *v = body->turn + 1;
    for (int k = 0; k < 3; ++k) {
        const int next = (k + 1) % 3;
        const int last = (k + 2) % 3;
        axes[k][k] = 1 - 2 * (v[next] * v[next] + v[last] * v[last]);
        axes[k][next] = 2 * (v[k] * v[next] + w * v[last]);
        axes[k][last] = 2 * (v[k] * v[last] - w * v[next]);
    }
}

bool pk_file_body_lies_flat(const pk_file_body *body, double *angle)
{
    double axes[3][3];
    pk_file_body_frame(body, axes);
    *angle = atan2(axes[0][1], axes[0][0]);
    const bool x_flat = fabs(axes[0][2]) <= FLAT_SLACK;
    const bool y_flat = fabs(axes[1][2]) <= FLAT_SLACK;
    switch (pk_file_body_kind(body)) {
    case PACKING_BODY_CAPSULE:
        return x_flat;
    case PACKING_BODY_ELLIPSOID:
        return x_flat && y_flat;
    case PACKING_BODY_CLUMP:
        return x_flat && y_flat && axes[2][2] > 0;
    default:
        return true;
    }
}

void pk_turn_product(const double *first, const double *second, double *product)
{
    product[0] = first[0] * second[0] - pk_dot(3, first + 1, second + 1);
    for (int k = 1; k <= 3; ++k) {
        const int next = k % 3 + 1;
        const int last = next % 3 + 1;
        product[k] = (first[0] * second[k] + first[k] * second[0]) +
                     (first[next] * second[last] - first[last] * second[next]);
    }
}

/* Each row is the quaternion times four times one of its parts, and the longest is most precise. */
void pk_turn_onto_axes(const double *x, const double *y, const double *z, double *turn)
{
    const double rows[4][4] = {{1 + x[0] + y[1] + z[2], z[1] - y[2], x[2] - z[0], y[0] - x[1]},
                               {z[1] - y[2], 1 + x[0] - y[1] - z[2], x[1] + y[0], x[2] + z[0]},
                               {x[2] - z[0], x[1] + y[0], 1 - x[0] + y[1] - z[2], y[2] + z[1]},
                               {y[0] - x[1], x[2] + z[0], y[2] + z[1], 1 - x[0] - y[1] + z[2]}};
    int best = 0;
    for (int k = 1; k < 4; ++k) {
        best = rows[k][k] > rows[best][best] ? k : best;
    }
    for (int k = 0; k < 4; ++k) {
        turn[k] = rows[best][k];
    }
    (void)pk_normalise(4, turn);
}
