#include "geometry/clumps.h"

#include "support/memory.h"
#include "support/random.h"
#include "support/scalar.h"

#include <packing/bodies.h>
#include <stdlib.h>
#include <string.h>

/* In largest radii: how far a sphere may lie from the origin, and how small it may be. */
static const double widest_ratio = 1e6;

/* A volume takes about this many pairs of circles, in a number of slices between the two. */
static const double volume_work = 4e7, fewest_slices = 200, most_slices = 4000;

typedef struct circle {
    double x, y, radius;
} circle;

typedef struct arc {
    double from, to;
} arc;

static int compare_arcs(const void *left, const void *right)
{
    const double a = ((const arc *)left)->from;
    const double b = ((const arc *)right)->from;
    return (a > b) - (a < b);
}

/* Writes the arcs of circle i that the others cover, within -pi to pi, and returns their number. */
static size_t find_covered(const circle *circles, size_t count, size_t i, arc *covered)
{
    const circle own = circles[i];
    size_t found = 0;
    for (size_t j = 0; j < count; j++) {
        const circle other = {circles[j].x - own.x, circles[j].y - own.y, circles[j].radius};
        const double distance = sqrt(other.x * other.x + other.y * other.y);
        if (distance + own.radius <= other.radius && (own.radius < other.radius || j < i)) {
            covered[0] = (arc){-PK_PI, PK_PI};
            return 1;
        }
        if (distance >= own.radius + other.radius || distance <= fabs(own.radius - other.radius)) {
            continue;
        }
        const double cosine =
            (distance * distance + (own.radius - other.radius) * (own.radius + other.radius)) /
            (2 * distance * own.radius);
        const double middle = atan2(other.y, other.x);
        const double half = acos(pk_clamp(cosine, -1, 1));
        covered[found++] = (arc){pk_max(middle - half, -PK_PI), pk_min(middle + half, PK_PI)};
        if (fabs(middle) + half > PK_PI) {
            covered[found++] = middle > 0 ? (arc){-PK_PI, middle + half - 2 * PK_PI}
                                          : (arc){middle - half + 2 * PK_PI, PK_PI};
        }
    }
    return found;
}

/* By Green's theorem, along the arcs that nothing covers. */
static double area_of_union(const circle *circles, size_t count, arc *covered)
{
    double area = 0;
    for (size_t i = 0; i < count; i++) {
        const circle own = circles[i];
        const size_t found = find_covered(circles, count, i, covered);
        qsort(covered, found, sizeof *covered, compare_arcs);
        covered[found] = (arc){PK_PI, PK_PI};
        double from = -PK_PI;
        for (size_t k = 0; k <= found; k++) {
            const double to = pk_max(covered[k].from, from);
            area += own.radius / 2 *
                    (own.radius * (to - from) + own.x * (sin(to) - sin(from)) -
                     own.y * (cos(to) - cos(from)));
            from = pk_max(covered[k].to, from);
        }
    }
    return area;
}

/* The circles that the spheres cut from the plane at this x; in 2D, the spheres themselves. */
static size_t slice(const pk_clump *clump, size_t dimension, double x, circle *circles)
{
    size_t count = 0;
    for (size_t k = 0; k < clump->count; k++) {
        const double *centre = clump->centres + k * dimension;
        const double radius = clump->radii[k] / clump->largest;
        const double height = dimension == 3 ? centre[0] / clump->largest - x : 0;
        if (fabs(height) < radius) {
            circles[count++] = (circle){centre[dimension - 2] / clump->largest,
                                        centre[dimension - 1] / clump->largest,
                                        sqrt((radius - height) * (radius + height))};
        }
    }
    return count;
}

/* The spheres' own volumes, less what they share. The midpoint rule takes only the second, over
   the stretch where there is any, so it is exact for spheres that are apart. */
static double volume_of_union(const pk_clump *clump, circle *circles, arc *covered)
{
    double volume = 0;
    arc shared = {INFINITY, -INFINITY};
    for (size_t i = 0; i < clump->count; i++) {
        const double *own = clump->centres + 3 * i;
        const double radius = clump->radii[i] / clump->largest;
        volume += 4 * PK_PI / 3 * radius * radius * radius;
        for (size_t j = 0; j < i; j++) {
            const double *other = clump->centres + 3 * j;
            const double between[] = {own[0] - other[0], own[1] - other[1], own[2] - other[2]};
            if (sqrt(pk_dot(3, between, between)) < clump->radii[i] + clump->radii[j]) {
                shared.from = pk_min(shared.from,
                                     pk_max(own[0] - clump->radii[i], other[0] - clump->radii[j]));
                shared.to =
                    pk_max(shared.to, pk_min(own[0] + clump->radii[i], other[0] + clump->radii[j]));
            }
        }
    }
    const double slices = floor(
        pk_clamp(volume_work / (double)(clump->count * clump->count), fewest_slices, most_slices));
    const double thickness = pk_max(shared.to - shared.from, 0) / clump->largest / slices;
    for (size_t k = 0; thickness > 0 && k < (size_t)slices; k++) {
        const size_t count =
            slice(clump, 3, shared.from / clump->largest + ((double)k + 0.5) * thickness, circles);
        double excess = -area_of_union(circles, count, covered);
        for (size_t i = 0; i < count; i++) {
            excess += PK_PI * circles[i].radius * circles[i].radius;
        }
        volume -= thickness * excess;
    }
    return volume;
}

static bool measure(pk_clump *clump, size_t dimension)
{
    circle *circles = pk_allocate(clump->count, sizeof *circles);
    arc *covered = pk_allocate(2 * clump->count + 1, sizeof *covered);
    if (circles != NULL && covered != NULL) {
        /* Coarse slices must not leave less than the largest sphere. */
        clump->volume = dimension == 3
                            ? pk_max(volume_of_union(clump, circles, covered), 4 * PK_PI / 3)
                            : area_of_union(circles, slice(clump, 2, 0, circles), covered);
    }
    pk_free(circles);
    pk_free(covered);
    return circles != NULL && covered != NULL;
}

static packing_status check(pk_clump *clump, size_t dimension, const double *centres,
                            const double *radii, pk_error *error)
{
    for (size_t k = 0; k < clump->count; k++) {
        if (!pk_is_size(radii[k]) || radii[k] == 0 ||
            pk_first_wild(dimension, centres + k * dimension) < dimension) {
            return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                           "sphere %zu of the clump needs a finite centre, and a radius from 1e-50 "
                           "to 1e50, not %g",
                           k, radii[k]);
        }
        clump->largest = pk_max(clump->largest, radii[k]);
    }
    for (size_t k = 0; k < clump->count; k++) {
        const double *centre = centres + k * dimension;
        const double lever = sqrt(pk_dot(dimension, centre, centre)) / clump->largest;
        if (lever > widest_ratio || radii[k] * widest_ratio < clump->largest) {
            return PK_FAIL(
                error, PACKING_ERROR_ARGUMENT,
                "sphere %zu of the clump is a million times smaller than the largest, or "
                "as many radii from the origin",
                k);
        }
        clump->lever = pk_max(clump->lever, lever);
        clump->bound = pk_max(clump->bound, lever + radii[k] / clump->largest);
    }
    return PACKING_OK;
}

packing_status pk_clumps_add(pk_clumps *clumps, size_t dimension, size_t count,
                             const double *centres, const double *radii, pk_error *error)
{
    if (count == 0 || count > PACKING_MAX_CLUMP) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT, "a clump has 1 to %d spheres, not %zu",
                       PACKING_MAX_CLUMP, count);
    }
    pk_clump clump = {.count = count};
    PK_TRY(check(&clump, dimension, centres, radii, error));
    clump.radii = pk_allocate(count, (1 + dimension) * sizeof(double));
    if (clump.radii != NULL) {
        memcpy(clump.radii, radii, count * sizeof *radii);
        clump.centres = memcpy(clump.radii + count, centres, count * dimension * sizeof *centres);
    }
    if (clump.radii == NULL || !measure(&clump, dimension) ||
        !pk_reserve(&clumps->items, &clumps->capacity, clumps->count, clumps->count + 1,
                    sizeof clump)) {
        pk_free(clump.radii);
        return PK_NO_MEMORY(error, "the clump");
    }
    clumps->items[clumps->count++] = clump;
    return PACKING_OK;
}

void pk_clumps_release(pk_clumps *clumps)
{
    for (size_t k = 0; k < clumps->count; k++) {
        pk_free(clumps->items[k].radii);
    }
    pk_free(clumps->items);
    *clumps = (pk_clumps){0};
}
