/* The checker's facets and solids. It tries every facet, but for runs of them that are out of the
 * way. */
#include "distances.h"

#include <stdlib.h>

/* Run n has the halves 2n and 2n + 1, unless it is this short. */
enum { LEAF = 8 };

typedef struct run {
    size_t node, begin, end;
} run;

static run half_of(run whole, bool upper)
{
    const size_t middle = (whole.begin + whole.end) / 2;
    return (run){2 * whole.node + upper, upper ? middle : whole.begin, upper ? whole.end : middle};
}

/* No test's mesh has an edge along it. */
static const double ray[3] = {1, 0.0123456789, 0.0234567891};

typedef struct ball {
    double centre[3], radius;
} ball;

typedef struct surface {
    const problem *task;
    const packing_wall *wall;
    ball whole;
    ball *runs; /* NULL, or one that holds each run of facets */
    bool inside;
} surface;

static ball ball_around(const surface *own, size_t begin, size_t count)
{
    const size_t dimension = (size_t)own->task->dimension;
    const double *corners = own->wall->vertices + begin * dimension * dimension;
    ball around = {{0}, 0};
    for (size_t at = 0; at < count * dimension * dimension; ++at) {
        around.centre[at % dimension] += corners[at] / (double)(count * dimension);
    }
    for (size_t k = 0; k < count * dimension; ++k) {
        double square = 0;
        for (size_t axis = 0; axis < dimension; ++axis) {
            square += pow(corners[k * dimension + axis] - around.centre[axis], 2);
        }
        around.radius = fmax(around.radius, 1.001 * sqrt(square));
    }
    return around;
}

static double determinant(const double *a, const double *b, const double *c)
{
    return a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) +
           a[2] * (b[0] * c[1] - b[1] * c[0]);
}

/* The ray meets a facet if it is a sum of the ways to its corners with no weight below 0. */
static bool is_hit(int dimension, const double *corners, const double *point)
{
    double ways[3][3] = {{0}, {0}, {0, 0, 1}};
    for (int at = 0; at < dimension * dimension; ++at) {
        ways[at / dimension][at % dimension] = corners[at] - point[at % dimension];
    }
    const double sign = copysign(1, determinant(ways[0], ways[1], ways[2]));
    return sign * determinant(ray, ways[1], ways[2]) > 0 &&
           sign * determinant(ways[0], ray, ways[2]) > 0 &&
           (dimension == 2 || sign * determinant(ways[0], ways[1], ray) > 0);
}

/* How far a ball is from a point, or from the line of the ray through it. */
static double distance_to(int dimension, const ball *other, const double *point, bool by_ray)
{
    double way[3] = {0};
    for (int axis = 0; axis < dimension; ++axis) {
        way[axis] = other->centre[axis] - point[axis];
    }
    const double along = by_ray ? pow(dot(dimension, way, ray), 2) / dot(dimension, ray, ray) : 0;
    return sqrt(fmax(dot(dimension, way, way) - along, 0)) - other->radius;
}

static bool is_hit_oddly(const surface *own, run facets, const double *point)
{
    const int dimension = own->task->dimension;
    if (own->runs != NULL && facets.end - facets.begin > LEAF) {
        return distance_to(dimension, &own->runs[facets.node], point, true) <= 0 &&
               is_hit_oddly(own, half_of(facets, false), point) !=
                   is_hit_oddly(own, half_of(facets, true), point);
    }
    bool odd = false;
    for (size_t k = facets.begin; k < facets.end; ++k) {
        odd ^= is_hit(dimension, own->wall->vertices + k * dimension * dimension, point);
    }
    return odd;
}

static void cast_from_image(void *context, const double *offset)
{
    surface *own = context;
    const int dimension = own->task->dimension;
    double point[3] = {0};
    for (int axis = 0; axis < dimension; ++axis) {
        point[axis] = own->whole.centre[axis] + offset[axis];
    }
    own->inside |= is_hit_oddly(own, (run){1, 0, own->wall->facet_count}, point);
}

static bool excludes(surface *own, const double *point)
{
    double offset[MAX_AXES] = {0};
    for (int axis = 0; axis < own->task->dimension; ++axis) {
        offset[axis] = point[axis] - own->whole.centre[axis];
    }
    own->inside = false;
    visit_images(own->task, offset, own->whole.radius, cast_from_image, own);
    return own->inside != (own->wall->inside != 0);
}

bool is_astray(const problem *task, const packing_wall *wall, const double *point)
{
    if (wall->shape != PACKING_SOLID) {
        return false;
    }
    surface own = {task, wall, .runs = NULL};
    own.whole = ball_around(&own, 0, wall->facet_count);
    return excludes(&own, point);
}

static double nearest(const surface *own, run facets, const double *point, double within,
                      bool repeats)
{
    if (!repeats && facets.end - facets.begin > LEAF) {
        const bool near =
            distance_to(own->task->dimension, &own->runs[facets.node], point, false) <= within;
        for (int upper = 0; upper < 2 && near; ++upper) {
            within = nearest(own, half_of(facets, upper), point, within, repeats);
        }
        return within;
    }
    for (size_t k = facets.begin; k < facets.end; ++k) {
        within = fmin(within, wall_clearance(own->task, own->wall, k, point, NULL).distance);
    }
    return within;
}

static void enclose_runs(const surface *own, run facets)
{
    if (facets.end - facets.begin > LEAF) {
        own->runs[facets.node] = ball_around(own, facets.begin, facets.end - facets.begin);
        enclose_runs(own, half_of(facets, false));
        enclose_runs(own, half_of(facets, true));
    }
}

double overlap_of_facets(const problem *task, const double *positions, const packing_wall *wall)
{
    const size_t count = wall->facet_count;
    const bool repeats = isfinite(shortest_period(task));
    surface own = {task, wall, .runs = allocate_zeroed(4 * (count / LEAF + 1), sizeof(ball))};
    own.whole = ball_around(&own, 0, count);
    const run all = {1, 0, count};
    enclose_runs(&own, all);
    double worst = 0;
    for (size_t i = 0; i < task->count; ++i) {
        const double *centre = positions + i * task->dimension;
        const double contact = wall_contact(task, i);
        const double depth = wall->shape == PACKING_SOLID && excludes(&own, centre)
                                 ? contact + nearest(&own, all, centre, HUGE_VAL, repeats)
                                 : contact - nearest(&own, all, centre, contact, repeats);
        worst = depth > 0 ? fmax(worst, depth / wall_scale(task, i)) : worst;
    }
    free(own.runs);
    return worst;
}
