#include "pieces.h"

typedef struct quaternion {
    double w;
    vec v;
} quaternion;

static quaternion orientation_of(const problem *task, const double *orientations, size_t body)
{
    if (task->dimension == 2) {
        return (quaternion){cos(orientations[body] / 2), {0, 0, sin(orientations[body] / 2)}};
    }
    const double *q = orientations + 4 * body;
    const double length = hypot(hypot(q[0], q[1]), hypot(q[2], q[3]));
    return (quaternion){q[0] / length, {q[1] / length, q[2] / length, q[3] / length}};
}

static vec rotated(quaternion q, vec a)
{
    return vec_along(a, 2, vec_cross(q.v, vec_along(vec_cross(q.v, a), q.w, a)));
}

vec body_turn(const problem *task, const double *before, const double *after, size_t body)
{
    const quaternion a = orientation_of(task, after, body);
    const quaternion b = orientation_of(task, before, body);
    const double w = a.w * b.w + vec_dot(a.v, b.v);
    const vec v = vec_sub(vec_along(vec_times(b.w, a.v), -a.w, b.v), vec_cross(a.v, b.v));
    return vec_times(copysign(2 * atan2(vec_length(v), fabs(w)), w), vec_unit(v));
}

static const problem_clump *clump_of(const problem *task, size_t body)
{
    return task->clumps[body] > 0 ? &task->clump_shapes[(size_t)task->clumps[body] - 1] : NULL;
}

size_t body_piece_count(const problem *task, size_t body)
{
    return clump_of(task, body) != NULL ? clump_of(task, body)->count : 1;
}

static piece turned_piece(const problem *task, quaternion q, size_t body, size_t index)
{
    const int dimension = task->dimension;
    const problem_clump *clump = clump_of(task, body);
    piece part = {PIECE_ROUND, .radius = task->radii[body]};
    if (clump != NULL) {
        const double scale = task->radii[body] / clump->largest;
        part.at =
            rotated(q, vec_times(scale, vec_load(dimension, clump->centres + index * dimension)));
        part.radius = scale * clump->radii[index];
    } else if (task->semi_axes[body * dimension] > 0) {
        const vec axes = vec_load(dimension, task->semi_axes + body * dimension);
        part.kind = PIECE_OVAL;
        part.spans[0] = rotated(q, (vec){axes.x, 0, 0});
        part.spans[1] = rotated(q, (vec){0, axes.y, 0});
        part.spans[2] = rotated(q, (vec){0, 0, axes.z});
        part.radius = fmin(fmin(axes.x, axes.y), dimension == 3 ? axes.z : HUGE_VAL);
    } else {
        part.half = rotated(q, (vec){task->lengths[body] / 2, 0, 0});
    }
    return part;
}

piece body_piece(const problem *task, const double *orientations, size_t body, size_t index)
{
    return turned_piece(task, orientation_of(task, orientations, body), body, index);
}

double skin_reach(const piece *part)
{
    double square = part->radius * part->radius;
    for (int k = 0; k < 3 && part->kind == PIECE_OVAL; ++k) {
        square = fmax(square, vec_dot(part->spans[k], part->spans[k]));
    }
    return sqrt(square);
}

double body_reach(const problem *task, size_t body)
{
    double reach = 0;
    for (size_t k = 0; k < body_piece_count(task, body); ++k) {
        const piece part = turned_piece(task, (quaternion){.w = 1}, body, k);
        reach = fmax(reach, vec_length(part.at) + piece_reach(&part));
    }
    return reach;
}

double body_rotational_mobility(const problem *task, size_t body)
{
    if (task->rotational_mobilities != NULL) {
        return task->rotational_mobilities[body];
    }
    const double reach = body_reach(task, body);
    return reach > 0 ? 4 * problem_mobility(task, body) / (reach * reach) : 0;
}
