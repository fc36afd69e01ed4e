#include "geometry/facets.h"

#include "kernels/images.h"
#include "kernels/specialise.h"
#include "support/memory.h"
#include "support/select.h"

#include <string.h>

enum { MOST_FACETS = 1 << 28 };

/* The sine of an angle below which a triangle's normal is mostly rounding. */
static const double least_sine = 1e-8;

/* Here 2D is the plane z = 0. */
typedef struct vector {
    double at[3];
} vector;

PK_INLINE vector between(size_t dimension, const double *from, const double *to)
{
    return (vector){{to[0] - from[0], to[1] - from[1], dimension == 3 ? to[2] - from[2] : 0}};
}

PK_INLINE vector less(vector a, double factor, vector b)
{
    return (vector){
        {a.at[0] - factor * b.at[0], a.at[1] - factor * b.at[1], a.at[2] - factor * b.at[2]}};
}

PK_INLINE double dot(vector a, vector b)
{
    return a.at[0] * b.at[0] + a.at[1] * b.at[1] + a.at[2] * b.at[2];
}

PK_INLINE vector cross(vector a, vector b)
{
    return (vector){{a.at[1] * b.at[2] - a.at[2] * b.at[1], a.at[2] * b.at[0] - a.at[0] * b.at[2],
                     a.at[0] * b.at[1] - a.at[1] * b.at[0]}};
}

typedef struct span {
    double low[3], high[3];
} span;

static span span_of(size_t dimension, const double *corners)
{
    span own = {{0}, {0}};
    for (size_t axis = 0; axis < dimension; axis++) {
        own.low[axis] = own.high[axis] = corners[axis];
        for (size_t corner = 1; corner < dimension; corner++) {
            own.low[axis] = pk_min(own.low[axis], corners[corner * dimension + axis]);
            own.high[axis] = pk_max(own.high[axis], corners[corner * dimension + axis]);
        }
    }
    return own;
}

static span join(span a, span b)
{
    for (size_t axis = 0; axis < 3; axis++) {
        a.low[axis] = pk_min(a.low[axis], b.low[axis]);
        a.high[axis] = pk_max(a.high[axis], b.high[axis]);
    }
    return a;
}

static pk_bounds bounds_of(span own)
{
    pk_bounds bounds;
    for (size_t axis = 0; axis < 3; axis++) {
        bounds.centre[axis] = (own.low[axis] + own.high[axis]) / 2;
        bounds.half[axis] =
            pk_max(own.high[axis] - bounds.centre[axis], bounds.centre[axis] - own.low[axis]);
    }
    return bounds;
}

/* Splits along the longest side of the facets' first corners. */
static span build_tree(pk_facets *facets, size_t dimension, size_t begin, size_t end)
{
    const size_t width = dimension * dimension;
    if (end - begin == 1) {
        return span_of(dimension, facets->vertices + facets->order[begin] * width);
    }
    size_t longest = 0;
    double length = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        double low = INFINITY;
        double high = -INFINITY;
        for (size_t k = begin; k < end; k++) {
            low = pk_min(low, facets->vertices[facets->order[k] * width + axis]);
            high = pk_max(high, facets->vertices[facets->order[k] * width + axis]);
        }
        longest = high - low > length ? axis : longest;
        length = pk_max(length, high - low);
    }
    const size_t middle = (begin + end) / 2;
    pk_select(facets->order + begin, end - begin, middle - begin, facets->vertices + longest,
              width);
    const span first = build_tree(facets, dimension, begin, middle);
    const span whole = join(first, build_tree(facets, dimension, middle, end));
    facets->tree[middle] = bounds_of(whole);
    return whole;
}

static vector face_of(size_t dimension, const double *corners)
{
    vector b = between(dimension, corners, corners + dimension);
    vector c = dimension == 3 ? between(3, corners, corners + 6) : (vector){{0, 0, 1}};
    const bool solid = pk_min(pk_normalise(3, b.at), pk_normalise(3, c.at)) > 0;
    vector face = cross(b, c);
    return pk_normalise(3, face.at) > least_sine && solid ? face : (vector){{0}};
}

static void derive(pk_facets *facets, size_t dimension)
{
    for (size_t k = 0; k < facets->count; k++) {
        const double *corners = facets->vertices + k * dimension * dimension;
        const vector face = face_of(dimension, corners);
        memcpy(facets->faces[k], face.at, sizeof face.at);
        facets->order[k] = (uint32_t)k;
    }
    (void)build_tree(facets, dimension, 0, facets->count);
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
        pk_facets larger = {count,
                            count,
                            pk_allocate(count, width * sizeof(double)),
                            pk_allocate(count, sizeof *larger.faces),
                            pk_allocate(count, sizeof(uint32_t)),
                            pk_allocate(count, sizeof(pk_bounds))};
        if (larger.vertices == NULL || larger.faces == NULL || larger.order == NULL ||
            larger.tree == NULL) {
            pk_facets_release(&larger);
            return PK_NO_MEMORY(error, "the facets");
        }
        pk_facets_release(facets);
        *facets = larger;
    }
    facets->count = count;
    memcpy(facets->vertices, vertices, count * width * sizeof *vertices);
    derive(facets, dimension);
    return PACKING_OK;
}

void pk_facets_shrink(const pk_facets *given, size_t dimension, double size, pk_facets *facets)
{
    for (size_t at = 0; at < facets->count * dimension * dimension; at++) {
        facets->vertices[at] = given->vertices[at] / size;
    }
    if (facets->count > 0) {
        derive(facets, dimension);
    }
}

void pk_facets_release(pk_facets *facets)
{
    pk_free(facets->vertices);
    pk_free(facets->faces);
    pk_free(facets->order);
    pk_free(facets->tree);
    *facets = (pk_facets){0};
}

/* A facet with its first corner at the origin. */
typedef struct shape {
    size_t dimension;
    vector b, c, face;
} shape;

/* The offset of `point` from the segment that runs from the origin along `edge`. */
PK_INLINE vector from_segment(vector point, vector edge)
{
    const double square = dot(edge, edge);
    return less(point, square > 0 ? pk_clamp(dot(point, edge), 0, square) / square : 0, edge);
}

PK_INLINE vector shorter(vector a, vector b)
{
    return dot(b, b) < dot(a, a) ? b : a;
}

/* The nearest point of a triangle is on its face, or on an edge that the point is beyond. */
PK_INLINE vector from_shape(const shape *own, vector point)
{
    if (own->dimension == 2) {
        return from_segment(point, own->b);
    }
    const vector origin = {{0}};
    const vector starts[3] = {point, less(point, 1, own->b), less(point, 1, own->c)};
    const vector edges[3] = {own->b, less(own->c, 1, own->b), less(origin, 1, own->c)};
    vector nearest = point;
    bool within = true;
    UNROLL
    for (size_t k = 0; k < 3; k++) {
        if (dot(cross(edges[k], starts[k]), own->face) <= 0) {
            nearest = shorter(nearest, from_segment(starts[k], edges[k]));
            within = false;
        }
    }
    return within ? less(origin, -dot(point, own->face), own->face) : nearest;
}

/* The image nearest to the facet's middle need not be nearest to its rim, so the next is tried. */
static vector from_images_in_box(const shape *own, const pk_space *space, vector start,
                                 vector middle)
{
    double other[3] = {0};
    unsigned wrapping = 0;
    for (size_t axis = 0; axis < own->dimension; axis++) {
        const double offset = pk_nearest_image(space, axis, start.at[axis] - middle.at[axis]);
        start.at[axis] = middle.at[axis] + offset;
        other[axis] = copysign(space->period[axis], offset);
        wrapping |= (unsigned)(space->period[axis] > 0) << axis;
    }
    vector nearest = from_shape(own, start);
    for (unsigned image = wrapping; image > 0; image = (image - 1) & wrapping) {
        vector moved = start;
        for (size_t axis = 0; axis < own->dimension; axis++) {
            moved.at[axis] -= (image >> axis & 1) != 0 ? other[axis] : 0;
        }
        nearest = shorter(nearest, from_shape(own, moved));
    }
    return nearest;
}

/* `radius` is that of a ball about the middle that holds the facet. */
static vector from_tilted_images(const shape *own, const pk_space *space, vector start,
                                 vector middle, double radius)
{
    vector offset = less(start, 1, middle);
    vector along = {{0}};
    pk_shorten(space, offset.at);
    pk_periodic_part(space, offset.at, along.at);
    start = less(offset, -1, middle);
    vector nearest = from_shape(own, start);
    pk_image_walk walk;
    (void)pk_images_begin(&walk, space, along.at, sqrt(dot(along, along)) + 2 * radius);
    while (pk_images_next(&walk)) {
        const vector change = between(own->dimension, walk.offset, along.at);
        nearest = shorter(nearest, from_shape(own, less(start, 1, change)));
    }
    return nearest;
}

PK_INLINE shape shape_of(size_t dimension, const double *corners, const double *face)
{
    return (shape){dimension,
                   between(dimension, corners, corners + dimension),
                   between(dimension, corners, corners + (dimension - 1) * dimension),
                   {{face[0], face[1], face[2]}}};
}

static vector from_images(const pk_space *space, const double *corners, const double *face,
                          const double *point)
{
    const size_t dimension = space->dimension == 3 ? 3 : 2;
    const shape own = shape_of(dimension, corners, face);
    const pk_bounds bounds = bounds_of(span_of(dimension, corners));
    const vector start = between(dimension, corners, point);
    const vector middle = between(dimension, corners, bounds.centre);
    return space->tilted == NULL ? from_images_in_box(&own, space, start, middle)
                                 : from_tilted_images(&own, space, start, middle,
                                                      sqrt(pk_dot(3, bounds.half, bounds.half)));
}

PK_INLINE double distance_to(size_t dimension, const double *corners, const double *face,
                             const pk_space *space, const double *point, double *normal)
{
    const shape own = shape_of(dimension, corners, face);
    const vector nearest = space->periodic ? from_images(space, corners, face, point)
                                           : from_shape(&own, between(dimension, corners, point));
    const double distance = sqrt(dot(nearest, nearest));
    if (distance > 1 / PK_LARGEST) {
        UNROLL
        for (size_t axis = 0; axis < dimension; axis++) {
            normal[axis] = nearest.at[axis] * (1 / distance);
        }
    } else {
        pk_normalise(dimension, memcpy(normal, face, dimension * sizeof *normal));
    }
    return distance;
}

double pk_facets_distance(const pk_facets *facets, const pk_space *space, const double *point,
                          uint32_t facet, double *normal)
{
    const double *corners = facets->vertices + facet * space->dimension * space->dimension;
    return space->dimension == 3
               ? distance_to(3, corners, facets->faces[facet], space, point, normal)
               : distance_to(2, corners, facets->faces[facet], space, point, normal);
}

double pk_facet_distance(size_t dimension, const double *corners, const double *point,
                         double *normal)
{
    const vector face = face_of(dimension, corners);
    return distance_to(dimension == 3 ? 3 : 2, corners, face.at,
                       &(pk_space){.dimension = dimension}, point, normal);
}

PK_INLINE double square_beyond(const double *offset, const pk_bounds *a, const pk_bounds *b)
{
    double square = 0;
    UNROLL
    for (size_t axis = 0; axis < 3; axis++) {
        const double excess = fabs(offset[axis]) - (a->half[axis] + b->half[axis]);
        const double twice = excess + fabs(excess); /* of the part above 0, without a branch */
        square += twice * twice;
    }
    return square / 4;
}

/* At most the squared distance between two boxes' nearest images. */
static double square_between_images(const pk_space *space, const pk_bounds *a, const pk_bounds *b)
{
    vector offset = between(3, b->centre, a->centre);
    pk_shorten(space, offset.at);
    if (space->tilted == NULL) {
        return square_beyond(offset.at, a, b);
    }
    const double radii = sqrt(pk_dot(3, a->half, a->half)) + sqrt(pk_dot(3, b->half, b->half));
    return pk_power(pk_max(sqrt(dot(offset, offset)) - radii, 0), 2);
}

typedef struct query {
    const pk_facets *facets;
    const pk_space *space;
    pk_bounds box;
    double extent;
    pk_facet_visitor visit;
    void *context;
} query;

PK_INLINE double square_to(const query *q, size_t begin, size_t end)
{
    if (end - begin == 1) {
        return 0;
    }
    const pk_bounds *node = &q->facets->tree[(begin + end) / 2];
    const vector offset = between(3, node->centre, q->box.centre);
    return q->space->periodic ? square_between_images(q->space, &q->box, node)
                              : square_beyond(offset.at, &q->box, node);
}

/* The nearer half comes first, as a visitor may shorten the extent. */
static packing_status descend(const query *q)
{
    struct range {
        size_t begin, end;
        double square;
    } waiting[PK_DEEPEST_TREE];
    waiting[0] = (struct range){0, q->facets->count, square_to(q, 0, q->facets->count)};
    for (size_t count = 1; count > 0;) {
        struct range at = waiting[--count];
        while (at.square <= q->extent * q->extent && at.end - at.begin > 1) {
            const size_t middle = (at.begin + at.end) / 2;
            const struct range halves[] = {{at.begin, middle, square_to(q, at.begin, middle)},
                                           {middle, at.end, square_to(q, middle, at.end)}};
            const size_t nearer = halves[1].square < halves[0].square;
            waiting[count] = halves[1 - nearer];
            count += halves[1 - nearer].square <= q->extent * q->extent;
            at = halves[nearer];
        }
        PK_TRY(at.square <= q->extent * q->extent ? q->visit(q->context, q->facets->order[at.begin])
                                                  : PACKING_OK);
    }
    return PACKING_OK;
}

packing_status pk_facets_near(const pk_facets *facets, const pk_space *space, const pk_bounds *box,
                              double extent, pk_facet_visitor visit, void *context)
{
    const query q = {facets, space, *box, pk_max(extent, 0), visit, context};
    return descend(&q);
}

typedef struct nearest_search {
    query query;
    double least;
    double *normal;
} nearest_search;

static packing_status keep_nearest(void *context, uint32_t facet)
{
    nearest_search *search = context;
    query *q = &search->query;
    double normal[3];
    const double distance = pk_facets_distance(q->facets, q->space, q->box.centre, facet, normal);
    if (distance <= q->extent && distance < search->least) {
        q->extent = search->least = distance;
        memcpy(search->normal, normal, q->space->dimension * sizeof *normal);
    }
    return PACKING_OK;
}

double pk_facets_nearest(const pk_facets *facets, const pk_space *space, const double *point,
                         double within, double *normal)
{
    nearest_search search = {
        {facets, space, .extent = within, keep_nearest, &search}, INFINITY, normal};
    memcpy(search.query.box.centre, point, space->dimension * sizeof *point);
    (void)descend(&search.query);
    return search.least;
}
