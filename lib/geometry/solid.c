#include "geometry/solid.h"

#include "kernels/images.h"
#include "kernels/specialise.h"
#include "support/map.h"
#include "support/memory.h"
#include "support/random.h"

#include <string.h>

/* As a share of a solid's size: the cracks that are closed, which cover a float's rounding; and the
   distance within which two facets are taken to lie on each other. */
static const double widest_crack = 1e-6, coincidence = 1e-12;

typedef struct mesh {
    const pk_facets *facets;
    const uint32_t *welded;
    size_t dimension;
    double size; /* the diagonal of its bounds */
} mesh;

static mesh mesh_of(const pk_solid *solid, const pk_facets *facets, size_t dimension)
{
    const double *half = pk_facets_bounds(facets)->half;
    return (mesh){facets, solid->welded, dimension == 3 ? 3 : 2, 2 * sqrt(pk_dot(3, half, half))};
}

static const double *corner_at(const mesh *own, size_t corner)
{
    return own->facets->vertices + own->welded[corner] * own->dimension;
}

/* ---- Whether it is closed ---- */

static pk_key key_of_place(size_t dimension, const double *place)
{
    uint64_t bits[3] = {0};
    for (size_t axis = 0; axis < dimension; axis++) {
        const double value = place[axis] == 0 ? 0 : place[axis]; /* not -0 */
        memcpy(&bits[axis], &value, sizeof value);
    }
    return (pk_key){bits[0], pk_mix(bits[1]) + bits[2]};
}

/* The corner at the other end of the edge that begins at this one. In 2D, a corner is an edge. */
static size_t edge_end(const mesh *own, size_t corner)
{
    return own->dimension == 2 ? corner : corner - corner % 3 + (corner + 1) % 3;
}

static pk_key key_of_edge(const mesh *own, size_t corner)
{
    const uint32_t a = own->welded[corner];
    const uint32_t b = own->welded[edge_end(own, corner)];
    return a < b ? (pk_key){a, b} : (pk_key){b, a};
}

/* Leaves in `open` the edges of an odd number of facets, and returns how many they are. */
static size_t find_open_edges(const mesh *own, pk_map *open)
{
    size_t count = 0;
    pk_map_clear(open);
    for (size_t corner = 0; corner < own->facets->count * own->dimension; corner++) {
        const pk_key key = key_of_edge(own, corner);
        if (pk_map_get(open, key) != PK_NONE) {
            pk_map_remove(open, key);
            count--;
        } else if (own->dimension == 2 || key.high != key.low) {
            pk_map_put(open, key, (uint32_t)corner);
            count++;
        }
    }
    return count;
}

/* The first corner that was put in this one's cell of a fine grid, or in a cell beside it. */
static uint32_t claim_cell(const mesh *own, pk_map *cells, uint32_t corner)
{
    const size_t stencil = own->dimension == 3 ? 27 : 9;
    const double *centre = pk_facets_bounds(own->facets)->centre;
    const double *place = own->facets->vertices + corner * own->dimension;
    double cell[3];
    for (size_t axis = 0; axis < own->dimension; axis++) {
        cell[axis] = floor((place[axis] - centre[axis]) / (widest_crack * own->size));
    }
    for (size_t k = 0; k < stencil; k++) {
        double beside[3];
        for (size_t axis = 0, digits = k; axis < own->dimension; axis++, digits /= 3) {
            beside[axis] = cell[axis] + (double)((digits + 1) % 3) - 1;
        }
        const uint32_t found = pk_map_get(cells, key_of_place(own->dimension, beside));
        if (found != PK_NONE) {
            return found;
        }
    }
    pk_map_put(cells, key_of_place(own->dimension, cell), corner);
    return corner;
}

/* Welds the ends of open edges that are very near. */
static void close_cracks(const mesh *own, const pk_map *open, pk_map *cells, uint32_t *welded)
{
    const size_t corners = own->facets->count * own->dimension;
    pk_map_clear(cells);
    for (const pk_map_entry *edge = open->entries; edge < open->entries + open->capacity; edge++) {
        if (edge->value != PK_NONE) {
            welded[edge->key.high] = claim_cell(own, cells, welded[edge->key.high]);
            welded[edge->key.low] = claim_cell(own, cells, welded[edge->key.low]);
        }
    }
    for (size_t corner = 0; corner < corners; corner++) {
        welded[corner] = welded[welded[corner]];
    }
}

static packing_status refuse_open(const mesh *own, const pk_map *open, size_t count,
                                  pk_error *error)
{
    size_t corner = 0;
    while (pk_map_get(open, key_of_edge(own, corner)) == PK_NONE) {
        corner++;
    }
    const double *a = corner_at(own, corner);
    const double *b = corner_at(own, edge_end(own, corner));
    if (own->dimension == 2) {
        return PK_FAIL(
            error, PACKING_ERROR_ARGUMENT,
            "the solid is not closed: the edge that is facet %zu has an open end at (%g, %g)",
            corner / 2, a[0], a[1]);
    }
    return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                   "the solid is not closed: facet %zu has an open edge from (%g, %g, %g) to (%g, "
                   "%g, %g), one of %zu",
                   corner / 3, a[0], a[1], a[2], b[0], b[1], b[2], count);
}

static packing_status weld(const mesh *own, uint32_t *welded, pk_map *places, pk_map *open,
                           pk_error *error)
{
    const size_t corners = own->facets->count * own->dimension;
    if (!pk_map_reserve(places, corners) || !pk_map_reserve(open, corners)) {
        return PK_NO_MEMORY(error, "the solid");
    }
    for (uint32_t corner = 0; corner < corners; corner++) {
        const pk_key key =
            key_of_place(own->dimension, own->facets->vertices + corner * own->dimension);
        welded[corner] = pk_map_get(places, key);
        if (welded[corner] == PK_NONE) {
            pk_map_put(places, key, welded[corner] = corner);
        }
    }
    if (find_open_edges(own, open) == 0) {
        return PACKING_OK;
    }
    close_cracks(own, open, places, welded);
    const size_t count = find_open_edges(own, open);
    return count == 0 ? PACKING_OK : refuse_open(own, open, count, error);
}

/* ---- Rays, which go up the last axis ---- */

/* Whether an edge spans this value on an axis; if so, its place there on another axis. Both facets
   of an edge get the same bits, so no ray slips between them. */
PK_INLINE bool spans(const double *a, const double *b, size_t axis, double value, size_t other,
                     double *place)
{
    if ((a[axis] > value) == (b[axis] > value)) {
        return false;
    }
    const double *low = a[axis] > value ? b : a;
    const double *high = a[axis] > value ? a : b;
    const double share = (value - low[axis]) / (high[axis] - low[axis]);
    *place = pk_clamp(low[other] + share * (high[other] - low[other]), pk_min(a[other], b[other]),
                      pk_max(a[other], b[other]));
    return true;
}

/* Whether the facet is straight above or below the point; if so, how high it is there. */
static bool covers(const mesh *own, size_t facet, const double *point, double *height)
{
    const size_t first = facet * own->dimension;
    if (own->dimension == 2) {
        return spans(corner_at(own, first), corner_at(own, first + 1), 0, point[0], 1, height);
    }
    double cut[3][2] = {{0}}; /* x and z of the ends of its cut at the point's y */
    size_t ends = 0;
    for (size_t corner = first; corner < first + 3; corner++) {
        const double *a = corner_at(own, corner);
        const double *b = corner_at(own, edge_end(own, corner));
        ends += spans(a, b, 1, point[1], 0, &cut[ends][0]) &&
                spans(a, b, 1, point[1], 2, &cut[ends][1]);
    }
    return ends == 2 && spans(cut[0], cut[1], 0, point[0], 1, height);
}

typedef struct ray {
    const mesh *mesh;
    const double *point;
    size_t source; /* the facet that it starts on, or SIZE_MAX */
} ray;

/* Of facets that lie on each other, the later is the higher. */
static bool crosses(const ray *cast, size_t facet)
{
    double height = 0;
    if (facet == cast->source || !covers(cast->mesh, facet, cast->point, &height)) {
        return false;
    }
    const double above = height - cast->point[cast->mesh->dimension - 1];
    return cast->source != SIZE_MAX && fabs(above) < coincidence * cast->mesh->size
               ? facet > cast->source
               : above > 0;
}

PK_INLINE bool may_cross(const ray *cast, size_t begin, size_t end)
{
    /* A weld moves a corner by two cells at most. */
    const double slack = 2 * widest_crack * cast->mesh->size;
    const pk_bounds *bounds = &cast->mesh->facets->tree[(begin + end) / 2];
    const size_t up = cast->mesh->dimension - 1;
    if (end - begin == 1) {
        return true;
    }
    const double beside =
        pk_max(fabs(cast->point[0] - bounds->centre[0]) - bounds->half[0],
               fabs(cast->point[up - 1] - bounds->centre[up - 1]) - bounds->half[up - 1]);
    return pk_max(beside, cast->point[up] - bounds->centre[up] - bounds->half[up]) <= slack;
}

static bool crosses_oddly(const ray *cast)
{
    const pk_facets *facets = cast->mesh->facets;
    uint32_t begins[PK_DEEPEST_TREE] = {0};
    uint32_t ends[PK_DEEPEST_TREE] = {(uint32_t)facets->count};
    bool odd = false;
    for (size_t count = 1; count-- > 0;) {
        const uint32_t begin = begins[count];
        const uint32_t end = ends[count];
        const uint32_t middle = (begin + end) / 2;
        if (end - begin == 1) {
            odd ^= crosses(cast, facets->order[begin]);
            continue;
        }
        ends[count] = middle;
        count += may_cross(cast, begin, middle);
        begins[count] = middle;
        ends[count] = end;
        count += may_cross(cast, middle, end);
    }
    return odd;
}

/* ---- The volume, as a sum of the prisms under the facets, in units of size^dimension ---- */

typedef struct prism {
    size_t facet;
    double base, heights[3]; /* above the solid's centre */
} prism;

static prism prism_under(const mesh *own, size_t facet)
{
    const size_t dimension = own->dimension;
    const double *centre = pk_facets_bounds(own->facets)->centre;
    double at[3][3] = {{0}};
    prism under = {.facet = facet};
    for (size_t corner = 0; corner < dimension; corner++) {
        for (size_t axis = 0; axis < dimension; axis++) {
            at[corner][axis] =
                (corner_at(own, facet * dimension + corner)[axis] - centre[axis]) / own->size;
        }
        under.heights[corner] = at[corner][dimension - 1];
    }
    under.base = fabs(dimension == 2 ? at[1][0] - at[0][0]
                                     : ((at[1][0] - at[0][0]) * (at[2][1] - at[0][1]) -
                                        (at[2][0] - at[0][0]) * (at[1][1] - at[0][1])) /
                                           2);
    return under;
}

/* At the k-th of `count` points that cover the facet evenly: 1 if the solid is below, or -1. */
static double sign_at(const mesh *own, const prism *under, size_t k, size_t count, double *height)
{
    /* Uneven shares keep the points off the edges of a regular mesh. */
    static const double offset = 0.4142, golden = 0.6180339887498949;
    const double along = ((double)k + offset) / (double)count;
    const double out = own->dimension == 2 ? along : sqrt(along);
    const double across = own->dimension == 2 ? 0 : fmod((double)(k + 1) * golden, 1);
    const double weights[3] = {1 - out, out * (1 - across), out * across};
    double point[3] = {0};
    for (size_t corner = 0; corner < own->dimension; corner++) {
        for (size_t axis = 0; axis < own->dimension; axis++) {
            point[axis] +=
                weights[corner] * corner_at(own, under->facet * own->dimension + corner)[axis];
        }
    }
    *height = pk_dot(3, weights, under->heights);
    return crosses_oddly(&(ray){own, point, under->facet}) ? -1 : 1;
}

/* As if each facet had the solid on one side throughout. */
static double simple_volume(const mesh *own)
{
    double volume = 0;
    for (size_t k = 0; k < own->facets->count; k++) {
        const prism under = prism_under(own, own->facets->order[k]);
        const double height =
            (under.heights[0] + under.heights[1] + under.heights[2]) / (double)own->dimension;
        volume +=
            under.base > 0 ? sign_at(own, &under, 0, 1, &(double){0}) * under.base * height : 0;
    }
    return volume;
}

/* What that gets wrong where facets cross, or lie partly on each other. */
static double volume_error(const mesh *own)
{
    enum { SAMPLES = 1 << 15 };
    double bases = 0;
    double error = 0;
    for (size_t k = 0; k < own->facets->count; k++) {
        bases += prism_under(own, k).base;
    }
    for (size_t k = 0; k < own->facets->count; k++) {
        const prism under = prism_under(own, k);
        const size_t count = (size_t)(SAMPLES * pk_ratio(under.base, bases));
        double height = 0;
        const double assumed = count > 1 ? sign_at(own, &under, 0, 1, &height) : 0;
        for (size_t sample = 0; count > 1 && sample < count; sample++) {
            const double sign = sign_at(own, &under, sample, count, &height);
            error += (sign - assumed) * height * under.base / (double)count;
        }
    }
    return error;
}

double pk_solid_side(const pk_solid *solid, const pk_facets *facets, size_t dimension, bool precise)
{
    const mesh own = mesh_of(solid, facets, dimension);
    const double volume = solid->simple_volume + (precise ? volume_error(&own) : 0);
    return own.size * pow(fabs(volume), 1 / (double)dimension);
}

packing_status pk_solid_open(pk_solid *solid, const pk_facets *facets, size_t dimension,
                             pk_error *error)
{
    if (facets->count <= dimension) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                       "the solid is not closed: with %zu facets or fewer it has an open edge",
                       dimension);
    }
    solid->welded = pk_allocate(facets->count, dimension * sizeof *solid->welded);
    if (solid->welded == NULL) {
        return PK_NO_MEMORY(error, "the solid");
    }
    const mesh own = mesh_of(solid, facets, dimension);
    if (own.size > 1 / PK_LARGEST) {
        pk_map places = {0};
        pk_map open = {0};
        const packing_status status = weld(&own, solid->welded, &places, &open, error);
        pk_map_release(&places);
        pk_map_release(&open);
        PK_TRY(status);
        solid->simple_volume = simple_volume(&own);
    }
    if (own.size <= 1 / PK_LARGEST ||
        (fabs(solid->simple_volume) < coincidence && fabs(volume_error(&own)) < coincidence)) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                       "the solid encloses nothing: it is flat, or has each facet twice");
    }
    return PACKING_OK;
}

void pk_solid_release(pk_solid *solid)
{
    pk_free(solid->welded);
    *solid = (pk_solid){0};
}

bool pk_solid_contains(const pk_solid *solid, const pk_facets *facets, const pk_space *space,
                       const double *point)
{
    const mesh own = mesh_of(solid, facets, space->dimension);
    if (!space->periodic) {
        return crosses_oddly(&(ray){&own, point, SIZE_MAX});
    }
    const double *centre = pk_facets_bounds(facets)->centre;
    double image[3] = {0};
    for (size_t axis = 0; axis < own.dimension; axis++) {
        image[axis] = point[axis] - centre[axis];
    }
    pk_image_walk walk;
    (void)pk_images_begin(&walk, space, image, own.size / 2);
    bool inside = false;
    while (!inside && pk_images_next(&walk)) {
        for (size_t axis = 0; axis < own.dimension; axis++) {
            image[axis] = centre[axis] + walk.offset[axis];
        }
        inside = crosses_oddly(&(ray){&own, image, SIZE_MAX});
    }
    return inside;
}
