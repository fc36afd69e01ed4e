#include "distances.h"

#include <float.h>
#include <string.h>

const problem_link *find_link(const problem *task, size_t first, size_t second)
{
    for (size_t k = 0; k < task->link_count; ++k) {
        const problem_link *link = &task->links[k];
        if ((link->first == first && link->second == second) ||
            (link->first == second && link->second == first)) {
            return link;
        }
    }
    return NULL;
}

bool may_collide(const problem *task, size_t first, size_t second)
{
    const problem_link *link = find_link(task, first, second);
    return pair_contact(task, first, second) > 0 && groups_collide(task, first, second) &&
           !(link != NULL && (link->flags & PACKING_LINK_NO_COLLISION));
}

double wall_scale(const problem *task, size_t sphere)
{
    if (wall_contact(task, sphere) > 0) {
        return wall_contact(task, sphere);
    }
    double sum = 0;
    for (size_t i = 0; i < task->count; ++i) {
        sum += task->radii[i] + task->clearance / 2;
    }
    return sum > 0 ? sum / (double)task->count : 1;
}

bool box_face(const problem *task, uint64_t id, packing_wall *face)
{
    if (id >= 2 * (uint64_t)task->dimension) {
        return false;
    }
    const size_t axis = id / 2;
    *face = (packing_wall){.shape = PACKING_HALF_SPACE};
    face->point[axis] = id % 2 ? task->upper[axis] : task->lower[axis];
    face->direction[axis] = id % 2 ? -1 : 1;
    if (task->tilted && !task->periodic[axis]) {
        dual_edge(task, (int)axis, face->direction);
        for (int k = 0; k < task->dimension; ++k) {
            face->point[k] = task->lower[k] + (id % 2 ? problem_edge(task, (int)axis, k) : 0);
            face->direction[k] *= id % 2 ? -1 : 1;
        }
    }
    return !task->periodic[axis] && isfinite(face->point[axis]);
}

bool find_wall(const problem *task, uint64_t id, packing_wall *wall)
{
    for (size_t k = 0; k < task->wall_count; ++k) {
        if (task->wall_ids[k] == id) {
            *wall = task->walls[k];
            return true;
        }
    }
    return box_face(task, id, wall);
}

/* Scales a vector to length 1, unless it is zero, and returns the length that it had. */
static double normalise(int dimension, double *vector)
{
    const double length = sqrt(dot(dimension, vector, vector));
    for (int axis = 0; axis < dimension && length > 0; ++axis) {
        vector[axis] /= length;
    }
    return length;
}

/* Replaces `best` with the vector to `offset` from the segment ab, if that is shorter. */
static void try_segment(int dimension, const double *a, const double *b, const double *offset,
                        double *best)
{
    double edge[3] = {0};
    double away[3] = {0};
    for (int axis = 0; axis < dimension; ++axis) {
        edge[axis] = b[axis] - a[axis];
        away[axis] = offset[axis] - a[axis];
    }
    const double along = dot(3, edge, edge) > 0 ? dot(3, away, edge) / dot(3, edge, edge) : 0;
    for (int axis = 0; axis < dimension; ++axis) {
        away[axis] -= fmin(fmax(along, 0), 1) * edge[axis];
    }
    if (dot(3, away, away) < dot(3, best, best)) {
        memcpy(best, away, sizeof away);
    }
}

/* The same for the inside of the triangle with corners 0, u and v. */
static void try_triangle(const double *u, const double *v, const double *offset, double *best)
{
    const double uu = dot(3, u, u);
    const double uv = dot(3, u, v);
    const double vv = dot(3, v, v);
    const double determinant = uu * vv - uv * uv;
    if (determinant <= 8 * DBL_EPSILON * uu * vv) {
        return;
    }
    const double s = (dot(3, offset, u) * vv - dot(3, offset, v) * uv) / determinant;
    const double t = (dot(3, offset, v) * uu - dot(3, offset, u) * uv) / determinant;
    for (int axis = 0; axis < 3 && s >= 0 && t >= 0 && s + t <= 1; ++axis) {
        best[axis] = offset[axis] - s * u[axis] - t * v[axis];
    }
}

static clearance from_facet(int dimension, const double *vertices, const double *offset,
                            const double *direction)
{
    double corners[3][3] = {{0}};
    double reach = 0;
    for (int corner = 1; corner < dimension; ++corner) {
        for (int axis = 0; axis < dimension; ++axis) {
            corners[corner][axis] = vertices[corner * dimension + axis] - vertices[axis];
        }
        reach = fmax(reach, dot(dimension, direction, corners[corner]));
    }
    clearance found = {.normal = {offset[0], offset[1], offset[2]}};
    for (int corner = 0; corner < dimension; ++corner) {
        try_segment(dimension, corners[corner], corners[(corner + 1) % dimension], offset,
                    found.normal);
    }
    if (dimension == 3) {
        try_triangle(corners[1], corners[2], offset, found.normal);
    }
    found.distance = normalise(dimension, found.normal);
    found.linearised = dot(dimension, direction, offset) - reach;
    return found;
}

/* `offset` leads to the point from the wall's own point, or from the facet's first corner. */
static clearance from_shape(int dimension, const packing_wall *wall, const double *vertices,
                            const double *offset, const double *direction)
{
    if (has_facets(wall)) {
        return from_facet(dimension, vertices, offset, direction);
    }
    clearance found = {0};
    double unit[MAX_AXES] = {0};
    if (wall->shape != PACKING_BALL) {
        memcpy(unit, wall->direction, sizeof unit);
        normalise(dimension, unit);
    }
    const double along = dot(dimension, offset, unit);
    if (wall->shape == PACKING_HALF_SPACE) {
        memcpy(found.normal, unit, sizeof unit);
        found.distance = found.linearised = along;
        return found;
    }
    const double side = wall->inside ? -1 : 1;
    for (int axis = 0; axis < dimension; ++axis) {
        found.normal[axis] = side * (offset[axis] - along * unit[axis]);
    }
    found.linearised = side * (dot(dimension, direction, found.normal) - wall->radius);
    found.distance = side * (normalise(dimension, found.normal) - wall->radius);
    return found;
}

static clearance from_callback(const problem *task, const packing_wall *wall, const double *point)
{
    double inside[MAX_AXES];
    for (int axis = 0; axis < task->dimension; ++axis) {
        inside[axis] = wrapped(task, axis, point[axis]);
    }
    clearance found = {.linearised = -HUGE_VAL};
    if (wall->distance(wall->user, task->dimension, 1, inside, &found.distance, found.normal)) {
        found.distance = -HUGE_VAL;
    }
    return found;
}

clearance wall_clearance(const problem *task, const packing_wall *wall, size_t facet,
                         const double *point, const double *direction)
{
    static const double no_direction[MAX_AXES] = {0};
    if (wall->shape == PACKING_DISTANCE) {
        return from_callback(task, wall, point);
    }
    const int dimension = task->dimension;
    const bool is_facet = has_facets(wall);
    const double *origin = is_facet ? wall->vertices + facet * dimension * dimension : wall->point;
    const bool repeats = is_facet || (wall->shape != PACKING_HALF_SPACE && !wall->inside);
    size_t images = 1;
    double near[MAX_AXES] = {0};
    for (int axis = 0; axis < dimension; ++axis) {
        images *= repeats && task->periodic[axis] ? 3 : 1;
        near[axis] = point[axis] - origin[axis];
    }
    if (images > 1) {
        shorten(task, near);
    }
    clearance best = {0};
    double best_rank = HUGE_VAL;
    for (size_t image = 0; image < images; ++image) {
        double offset[MAX_AXES];
        memcpy(offset, near, sizeof offset);
        size_t digits = image;
        for (int edge = 0; edge < dimension && images > 1; ++edge) {
            for (int axis = 0; axis < dimension && task->periodic[edge]; ++axis) {
                offset[axis] += ((double)(digits % 3) - 1) * problem_edge(task, edge, axis);
            }
            digits /= task->periodic[edge] ? 3 : 1;
        }
        const clearance found = from_shape(dimension, wall, origin, offset,
                                           direction != NULL ? direction : no_direction);
        const double askew = direction != NULL ? found.distance - found.linearised : 0;
        if (image == 0 || found.distance + askew < best_rank) {
            best = found;
            best_rank = found.distance + askew;
        }
    }
    return best;
}
