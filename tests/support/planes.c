/* Any normal proves a factor by which the skins may grow before two pieces meet. The normals that
   prove more than a given factor form a convex cone, and the farthest points along a normal give a
   half-space that holds it. So the search cuts a polygon of normals at its centroid until none is
   left. It never reports more room than there is. */
#include "planes.h"

enum { MOST_CUTS = 160, MOST_CORNERS = MOST_CUTS + 8 };

typedef struct facing {
    const piece *first, *second;
    vec between;
    double margin;
    double factor; /* the best so far */
} facing;

/* Tries a normal. Any that is better has a product above 0 with the vector returned. */
static vec try_normal(facing *pair, vec direction)
{
    const vec normal = vec_unit(direction);
    const vec cores = vec_sub(vec_sub(pair->between, core_point(pair->first, normal)),
                              core_point(pair->second, normal));
    const vec skins =
        vec_along(vec_add(skin_point(pair->first, normal), skin_point(pair->second, normal)),
                  pair->margin, normal);
    const double width = vec_dot(skins, normal);
    if (width > 0 && vec_dot(cores, normal) > pair->factor * width) {
        pair->factor = vec_dot(cores, normal) / width;
    }
    return vec_along(cores, -(pair->factor + GAP_ACCURACY / 10), skins);
}

typedef struct polygon {
    int count;
    double x[MOST_CORNERS], y[MOST_CORNERS];
} polygon;

/* Keeps the part where a + b x + c y is above 0. */
static void cut(const polygon *whole, double a, double b, double c, polygon *kept)
{
    int count = 0;
    int last = whole->count - 1;
    double before = a + b * whole->x[last] + c * whole->y[last];
    for (int k = 0; k < whole->count && count + 2 <= MOST_CORNERS; last = k++) {
        const double here = a + b * whole->x[k] + c * whole->y[k];
        if ((here > 0) != (before > 0)) {
            /* From the nearer corner, so that a far one adds no rounding. */
            const int near = fabs(here) < fabs(before) ? k : last;
            const double share = (near == k ? here : before) / (here - before);
            kept->x[count] = whole->x[near] + share * (whole->x[last] - whole->x[k]);
            kept->y[count++] = whole->y[near] + share * (whole->y[last] - whole->y[k]);
        }
        if (here > 0) {
            kept->x[count] = whole->x[k];
            kept->y[count++] = whole->y[k];
        }
        before = here;
    }
    kept->count = count;
}

/* False if the polygon has no area. */
static bool find_centroid(const polygon *shape, double *x, double *y)
{
    double area = 0;
    double moment[2] = {0, 0};
    for (int k = 2; k < shape->count; ++k) {
        const double u[2] = {shape->x[k - 1] - shape->x[0], shape->y[k - 1] - shape->y[0]};
        const double v[2] = {shape->x[k] - shape->x[0], shape->y[k] - shape->y[0]};
        const double part = fabs(u[0] * v[1] - u[1] * v[0]);
        area += part;
        moment[0] += part * (u[0] + v[0]);
        moment[1] += part * (u[1] + v[1]);
    }
    if (area > 0) {
        *x = shape->x[0] + moment[0] / (3 * area);
        *y = shape->y[0] + moment[1] / (3 * area);
    }
    return area > 0;
}

/* The normals are `ahead + x * side + y * up`. */
static void search(facing *pair, int dimension, double thinnest, double enough)
{
    const vec ahead = vec_unit(pair->between);
    const vec side = vec_beside(ahead);
    const vec up = vec_cross(ahead, side);
    const double w = vec_length(pair->between) / (thinnest * fmax(pair->factor, 1e-3));
    polygon shapes[2];
    shapes[0].count = 4;
    for (int k = 0; k < 4; ++k) {
        shapes[0].x[k] = k == 1 || k == 2 ? w : -w;
        shapes[0].y[k] = k >= 2 ? w : -w;
    }
    double x = 0;
    double y = 0;
    for (int k = 0; k < MOST_CUTS && pair->factor - 1 < enough; ++k) {
        const vec better =
            try_normal(pair, vec_along(vec_along(ahead, x, side), dimension == 3 ? y : 0, up));
        polygon *kept = &shapes[(k + 1) % 2];
        cut(&shapes[k % 2], vec_dot(better, ahead), vec_dot(better, side), vec_dot(better, up),
            kept);
        if (!find_centroid(kept, &x, &y)) {
            return;
        }
    }
}

double gap_of_pieces(int dimension, const piece *first, const piece *second, vec between,
                     double margin, double enough)
{
    const bool has_skin = second->kind == PIECE_ROUND || second->kind == PIECE_OVAL;
    const double thinnest = first->radius + (has_skin ? second->radius : 0) + margin;
    if (thinnest == 0) {
        return HUGE_VAL;
    }
    facing pair = {first, second, between, margin, 0};
    /* Guesses, which spare most pairs the search. */
    const vec crossing = vec_cross(first->half, second->half);
    try_normal(&pair, vec_times(copysign(1, vec_dot(crossing, between)), crossing));
    if (pair.factor - 1 < enough) {
        try_normal(&pair, between);
    }
    if (pair.factor - 1 < enough && vec_dot(between, between) > 0) {
        search(&pair, dimension, thinnest, enough);
    }
    return pair.factor - 1;
}
