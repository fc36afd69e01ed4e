#include "io/voxels/chords.h"

#include "support/scalar.h"

static const pk_chord NO_CHORD = {HUGE_VAL, -HUGE_VAL};

/* A line whose slope against a surface is less than this is parallel to it. */
static const double LEAST_SLOPE = 1e-60;

pk_convex_body pk_convex_body_of(const pk_file_body *body, double radius)
{
    pk_convex_body made = {.radius = radius, .half_length = body->length / 2};
    pk_file_body_frame(body, made.frame);
    for (int k = 0; k < 3; ++k) {
        made.axes[k] = body->axes[k] > 0 ? body->axes[k] : radius;
    }
    for (int axis = 0; axis < 3; ++axis) {
        double across[3];
        for (int k = 0; k < 3; ++k) {
            across[k] = made.axes[k] * made.frame[k][axis];
        }
        made.extents[axis] =
            sqrt(pk_dot(3, across, across)) + made.half_length * fabs(made.frame[0][axis]);
    }
    return made;
}

/* Where `start + x * step`, of so many axes, is within a radius of 0. */
static pk_chord within_ball(size_t axes, const double *start, const double *step, double radius)
{
    const double square = pk_dot(axes, step, step);
    const bool parallel = square < LEAST_SLOPE * LEAST_SLOPE;
    const double middle = parallel ? 0 : -pk_dot(axes, start, step) / square;
    double left = radius * radius;
    for (size_t k = 0; k < axes; ++k) {
        left -= (start[k] + middle * step[k]) * (start[k] + middle * step[k]);
    }
    if (left < 0) {
        return NO_CHORD;
    }
    const double half = parallel ? HUGE_VAL : sqrt(left) / sqrt(square);
    return (pk_chord){middle - half, middle + half};
}

static pk_chord joined(pk_chord first, pk_chord second)
{
    return (pk_chord){pk_min(first.from, second.from), pk_max(first.to, second.to)};
}

/* A cylinder between two planes, and a ball at each end. */
static pk_chord through_capsule(const pk_convex_body *body, double *start, const double *step)
{
    const pk_chord slab = within_ball(1, start, step, body->half_length);
    const pk_chord tube = within_ball(2, start + 1, step + 1, body->radius);
    pk_chord chord = {pk_max(slab.from, tube.from), pk_min(slab.to, tube.to)};
    chord = chord.from <= chord.to ? chord : NO_CHORD;
    const double along = start[0];
    for (int end = -1; end <= 1; end += 2) {
        start[0] = along + end * body->half_length;
        chord = joined(chord, within_ball(3, start, step, body->radius));
    }
    return chord;
}

pk_chord pk_chord_through(const pk_convex_body *body, double y, double z)
{
    const bool capsule = body->half_length > 0;
    double start[3];
    double step[3];
    for (int k = 0; k < 3; ++k) {
        const double scale = capsule ? 1 : body->radius / body->axes[k];
        start[k] = scale * (y * body->frame[k][1] + z * body->frame[k][2]);
        step[k] = scale * body->frame[k][0];
    }
    return capsule ? through_capsule(body, start, step) : within_ball(3, start, step, body->radius);
}
