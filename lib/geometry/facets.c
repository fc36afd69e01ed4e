#include "geometry/facets.h"

#include "support/memory.h"
#include "support/select.h"

#include <string.h>

enum { MOST_FACETS = 1 << 28 };

static pk_bounds enclose(const pk_facets *facets, size_t dimension, const uint32_t *members,
                         size_t count)
{
    pk_bounds bounds = {0};
    for (size_t axis = 0; axis < dimension; axis++) {
        double low = INFINITY;
        double high = -INFINITY;
        for (size_t k = 0; k < count; k++) {
            const double *corners = facets->vertices + members[k] * dimension * dimension;
            for (size_t corner = 0; corner < dimension; corner++) {
                low = pk_min(low, corners[corner * dimension + axis]);
                high = pk_max(high, corners[corner * dimension + axis]);
            }
        }
        bounds.centre[axis] = (low + high) / 2;
        bounds.half[axis] = pk_max(high - bounds.centre[axis], bounds.centre[axis] - low);
    }
    return bounds;
}

static void build_tree(pk_facets *facets, size_t dimension, size_t begin, size_t end)
{
    if (end - begin < 2) {
        return;
    }
    const size_t middle = (begin + end) / 2;
    const pk_bounds bounds = enclose(facets, dimension, facets->order + begin, end - begin);
    size_t longest = 0;
    for (size_t axis = 1; axis < dimension; axis++) {
        longest = bounds.half[axis] > bounds.half[longest] ? axis : longest;
    }
    facets->tree[middle] = bounds;
    pk_select(facets->order + begin, end - begin, middle - begin, facets->vertices + longest,
              dimension * dimension);
    build_tree(facets, dimension, begin, middle);
    build_tree(facets, dimension, middle, end);
}

packing_status pk_facets_set(pk_facets *facets, size_t dimension, size_t count,
                             const double *vertices, pk_error *error)
{
    const size_t width = dimension * dimension;
    if (count == 0 || vertices == NULL) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                       "a wall of facets needs a count and vertices");
    }
    if (count > MOST_FACETS) {
        return PK_FAIL(error, PACKING_ERROR_MEMORY, "%zu facets are more than the limit of %d",
                       count, MOST_FACETS);
    }
    const size_t wild = pk_first_wild(count * width, vertices);
    if (wild < count * width) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT, "facet %zu has a vertex that is not finite",
                       wild / width);
    }
    if (count > facets->capacity) {
        pk_facets larger = {count, count, pk_allocate(count, width * sizeof(double)),
                            pk_allocate(count, sizeof(uint32_t)),
                            pk_allocate(count, sizeof(pk_bounds))};
        if (larger.vertices == NULL || larger.order == NULL || larger.tree == NULL) {
            pk_facets_release(&larger);
            return PK_NO_MEMORY(error, "the facets");
        }
        pk_facets_release(facets);
        *facets = larger;
    }
    facets->count = count;
    memcpy(facets->vertices, vertices, count * width * sizeof *vertices);
    for (size_t k = 0; k < count; k++) {
        facets->order[k] = (uint32_t)k;
    }
    build_tree(facets, dimension, 0, count);
    return PACKING_OK;
}

void pk_facets_release(pk_facets *facets)
{
    pk_free(facets->vertices);
    pk_free(facets->order);
    pk_free(facets->tree);
    *facets = (pk_facets){0};
}

/* Below, 2D is the plane z = 0. */
typedef struct vector {
    double at[3];
} vector;

static vector between(size_t dimension, const double *from, const double *to)
{
    return (vector){{to[0] - from[0], to[1] - from[1], dimension == 3 ? to[2] - from[2] : 0}};
}

static vector less(vector a, double factor, vector b)
{
    return (vector){
        {a.at[0] - factor * b.at[0], a.at[1] - factor * b.at[1], a.at[2] - factor * b.at[2]}};
}

static double dot(vector a, vector b)
{
    return pk_dot(3, a.at, b.at);
}

static vector cross(vector a, vector b)
{
    return (vector){{a.at[1] * b.at[2] - a.at[2] * b.at[1], a.at[2] * b.at[0] - a.at[0] * b.at[2],
                     a.at[0] * b.at[1] - a.at[1] * b.at[0]}};
}

static vector unit(vector a)
{
    pk_normalise(3, a.at);
    return a;
}

/* The offset of `point` from the segment that runs from the origin along `edge`. */
static vector from_segment(vector point, vector edge)
{
    const double square = dot(edge, edge);
    return less(point, square > 0 ? pk_clamp(dot(point, edge), 0, square) / square : 0, edge);
}

/* The same for the triangle of the origin, `b` and `c`, whose unit normal is `face`. */
static vector from_triangle(vector point, vector b, vector c, vector face)
{
    const vector starts[3] = {point, less(point, 1, b), less(point, 1, c)};
    const vector edges[3] = {b, less(c, 1, b), less((vector){{0}}, 1, c)};
    vector nearest = point;
    bool within = true;
    for (size_t k = 0; k < 3; k++) {
        const vector offset = from_segment(starts[k], edges[k]);
        nearest = dot(offset, offset) < dot(nearest, nearest) ? offset : nearest;
        within = within && dot(cross(edges[k], starts[k]), face) > 0;
    }
    return within ? less((vector){{0}}, -dot(point, face), face) : nearest;
}

double pk_facets_distance(const pk_facets *facets, const pk_space *space, const double *point,
                          uint32_t facet, double *normal)
{
    const size_t dimension = space->dimension;
    const double *corners = facets->vertices + facet * dimension * dimension;
    const vector b = between(dimension, corners, corners + dimension);
    const vector c = dimension == 3 ? between(3, corners, corners + 6) : (vector){{0, 0, 1}};
    const vector face = unit(cross(unit(b), unit(c)));
    vector start = between(dimension, corners, point);
    /* The image nearest to the facet's middle need not be nearest to its rim, so the next is tried.
     */
    double other[3] = {0};
    unsigned wrapping = 0;
    for (size_t axis = 0; space->periodic && axis < dimension; axis++) {
        const double middle = enclose(facets, dimension, &facet, 1).centre[axis] - corners[axis];
        const double offset = pk_nearest_image(space, axis, start.at[axis] - middle);
        start.at[axis] = middle + offset;
        other[axis] = copysign(space->period[axis], offset);
        wrapping |= (unsigned)(space->period[axis] > 0) << axis;
    }
    vector nearest = {{0}};
    for (unsigned image = 0; image <= wrapping; image++) {
        if ((image & ~wrapping) != 0) {
            continue;
        }
        vector moved = start;
        for (size_t axis = 0; axis < dimension; axis++) {
            moved.at[axis] -= (image >> axis & 1) != 0 ? other[axis] : 0;
        }
        const vector offset =
            dimension == 3 ? from_triangle(moved, b, c, face) : from_segment(moved, b);
        nearest = image == 0 || dot(offset, offset) < dot(nearest, nearest) ? offset : nearest;
    }
    const double distance = pk_normalise(3, nearest.at);
    memcpy(normal, distance > 0 ? nearest.at : face.at, dimension * sizeof *normal);
    return distance;
}

typedef struct query {
    const pk_facets *facets;
    const pk_space *space;
    const double *point;
    double extent;
    pk_facet_visitor visit;
    void *context;
} query;

static packing_status descend(const query *q, size_t begin, size_t end)
{
    if (end - begin == 1) {
        return q->visit(q->context, q->facets->order[begin]);
    }
    const size_t middle = (begin + end) / 2;
    const pk_bounds *bounds = &q->facets->tree[middle];
    for (size_t axis = 0; axis < q->space->dimension; axis++) {
        const double offset =
            pk_nearest_image(q->space, axis, q->point[axis] - bounds->centre[axis]);
        if (fabs(offset) - bounds->half[axis] > q->extent) {
            return PACKING_OK;
        }
    }
    PK_TRY(descend(q, begin, middle));
    return descend(q, middle, end);
}

packing_status pk_facets_near(const pk_facets *facets, const pk_space *space, const double *point,
                              double extent, pk_facet_visitor visit, void *context)
{
    return descend(&(query){facets, space, point, extent, visit, context}, 0, facets->count);
}
