/* A small mesh is drawn by the edges at which it bends. A large one would hide the spheres, and is
 * drawn by its sharp edges, its silhouette and three sections, thinned out if they are too many. */
#include "mesh.h"

#include <stdlib.h>

enum {
    FEW_LINES = 600,   /* Up to here single faces can be told apart. */
    MOST_LINES = 6000, /* Of one wall: about 150 kB of SVG. */
    MOST_INK = 30,     /* The lines' length in diagonals of the mesh: a tenth of the page. */
    PIXELS = 1000      /* Along that diagonal. */
};

/* Cosines of the bend at an edge. Below half a degree it is not drawn, and from 30 it is sharp. A
 * fine mesh bends by less than that, but by more than the 0.02 degrees of STL's rounding. */
static const double flat_bend = 0.99996, sharp_bend = 0.866, curved_bend = 1 - 6e-8;

typedef enum side_kind { HIDDEN, CURVED, OUTLINE } side_kind;

/* One side of a triangle, with its ends in sorted order. */
typedef struct side {
    const double *from, *to, *opposite;
    size_t facet;
    side_kind kind;
} side;

typedef struct sketch {
    picture *scene;
    size_t first; /* This wall's first line. */
    point middle;
    double diagonal, ink;
    bool failed;
} sketch;

static void add_line(sketch *self, point from, point to)
{
    picture *scene = self->scene;
    if (scene->mesh_count == scene->mesh_capacity) {
        const size_t capacity = 2 * scene->mesh_capacity + 16;
        scene_line *grown = realloc(scene->mesh, capacity * sizeof *grown);
        if (!grown) {
            self->failed = true;
            return;
        }
        scene->mesh = grown;
        scene->mesh_capacity = capacity;
    }
    scene->mesh[scene->mesh_count++] = (scene_line){from, to};
    self->ink += distance_between(from, to);
}

static int compare_vertices(const double *a, const double *b)
{
    int order = 0;
    for (int axis = 0; order == 0 && axis < SCENE_AXES; axis++) {
        order = (a[axis] > b[axis]) - (a[axis] < b[axis]);
    }
    return order;
}

static int compare_sides(const void *left, const void *right)
{
    const side *a = left, *b = right;
    const int order = compare_vertices(a->from, b->from);
    return order != 0 ? order : compare_vertices(a->to, b->to);
}

/* The unit normal of a side's triangle, by the side's direction and not by the winding. */
static point normal_at(const side *self)
{
    const point from = to_point(3, self->from);
    return unit_vector(cross(moved(to_point(3, self->to), -1, from),
                             moved(to_point(3, self->opposite), -1, from)));
}

/* Lists the sides of the triangles that have an area, and returns their number. */
static size_t list_sides(const packing_wall *wall, side *sides)
{
    size_t count = 0;
    for (size_t i = 0; i < wall->facet_count; i++) {
        const double *facet = wall->vertices + 9 * i;
        const point normal = normal_at(&(side){facet, facet + 3, facet + 6, i, HIDDEN});
        for (size_t k = 0; k < 3 && dot(normal, normal) > 0; k++) {
            const double *a = facet + 3 * k, *b = facet + 3 * ((k + 1) % 3);
            const bool sorted = compare_vertices(a, b) < 0;
            sides[count++] =
                (side){sorted ? a : b, sorted ? b : a, facet + 3 * ((k + 2) % 3), i, HIDDEN};
        }
    }
    qsort(sides, count, sizeof *sides, compare_sides);
    return count;
}

/* Gives each edge's first side a kind, and marks the triangles on a gently curved surface. */
static void classify(side *sides, size_t count, bool *curved)
{
    const point view = {{SCENE_VIEW}};
    for (size_t k = 0, next = 0; k < count; k = next) {
        while (next < count && compare_sides(&sides[k], &sides[next]) == 0) {
            next++;
        }
        sides[k].kind = OUTLINE;
        if (next - k != 2) {
            continue;
        }
        const point a = normal_at(&sides[k]), b = normal_at(&sides[k + 1]);
        const double bend = -dot(a, b);
        if (bend > sharp_bend && (dot(a, view) > 0) != (dot(b, view) > 0)) {
            sides[k].kind = bend > flat_bend ? HIDDEN : CURVED;
        }
        if (bend > sharp_bend && bend < curved_bend) {
            curved[sides[k].facet] = curved[sides[k + 1].facet] = true;
        }
    }
}

static void add_sides(sketch *self, const side *sides, size_t count, side_kind least)
{
    self->scene->mesh_count = self->first;
    self->ink = 0;
    for (size_t k = 0; k < count; k++) {
        if (sides[k].kind >= least) {
            add_line(self, to_point(3, sides[k].from), to_point(3, sides[k].to));
        }
    }
}

/* Where a triangle meets the plane through the mesh's middle across an axis. */
static void add_section(sketch *self, const double *facet, int axis)
{
    point ends[2];
    int found = 0;
    for (size_t k = 0; k < 3; k++) {
        const point a = to_point(3, facet + 3 * k), b = to_point(3, facet + 3 * ((k + 1) % 3));
        const double start = a.at[axis] - self->middle.at[axis];
        const double end = b.at[axis] - self->middle.at[axis];
        if ((start > 0) != (end > 0) && found < 2) {
            ends[found++] = moved(a, start / (start - end), moved(b, -1, a));
        }
    }
    if (found == 2 && distance_between(ends[0], ends[1]) > 0) {
        add_line(self, ends[0], ends[1]);
    }
}

/* How many times too many or too long the lines are. */
static double excess(const sketch *self, size_t most_lines)
{
    return fmax((double)(self->scene->mesh_count - self->first) / (double)most_lines,
                self->ink > 0 ? self->ink / (MOST_INK * self->diagonal) : 0);
}

/* Multiples of the golden ratio pick evenly, and fall in with no pattern of the mesh. */
static void thin_out(sketch *self)
{
    const double share = 1 / fmax(excess(self, MOST_LINES), 1), golden = (sqrt(5) - 1) / 2;
    picture *scene = self->scene;
    size_t kept = self->first;
    for (size_t k = self->first; k < scene->mesh_count; k++) {
        if (fmod((double)k * golden, 1) < share) {
            scene->mesh[kept++] = scene->mesh[k];
        }
    }
    scene->mesh_count = kept;
}

static void add_triangles(sketch *self, const packing_wall *wall)
{
    side *sides = calloc(wall->facet_count + 1, 3 * sizeof *sides);
    bool *curved = calloc(wall->facet_count + 1, sizeof *curved);
    self->failed = !sides || !curved;
    if (!self->failed) {
        const size_t count = list_sides(wall, sides);
        classify(sides, count, curved);
        add_sides(self, sides, count, CURVED);
        if (wall->facet_count > FEW_LINES || excess(self, FEW_LINES) > 1) {
            add_sides(self, sides, count, OUTLINE);
            for (size_t k = 0; k < SCENE_AXES * wall->facet_count; k++) {
                if (curved[k / SCENE_AXES]) {
                    add_section(self, wall->vertices + 9 * (k / SCENE_AXES), (int)(k % SCENE_AXES));
                }
            }
            thin_out(self);
        }
    }
    free(sides);
    free(curved);
}

/* Of many segments, those that follow each other are joined until they span a pixel. */
static void add_segments(sketch *self, const packing_wall *wall)
{
    const double least = wall->facet_count > MOST_LINES ? self->diagonal / PIXELS : 0;
    for (size_t i = 0; i < wall->facet_count;) {
        const point from = to_point(2, wall->vertices + 4 * i);
        point to = to_point(2, wall->vertices + 4 * i + 2);
        while (++i < wall->facet_count && distance_between(from, to) < least &&
               distance_between(to, to_point(2, wall->vertices + 4 * i)) < least) {
            to = to_point(2, wall->vertices + 4 * i + 2);
        }
        add_line(self, from, to);
    }
}

bool mesh_add_lines(picture *scene, const packing_wall *wall)
{
    const size_t axes = (size_t)scene->dimension, count = wall->facet_count * axes * axes;
    double *vertices = calloc(count + 1, sizeof *vertices);
    if (!vertices) {
        return false;
    }
    const packing_wall placed = {.facet_count = wall->facet_count, .vertices = vertices};
    point lower = {{0}}, upper = {{0}};
    for (size_t k = 0; k < count; k++) {
        const double x = vertices[k] = wall->vertices[k] + wall->point[k % axes];
        lower.at[k % axes] = k < axes ? x : fmin(lower.at[k % axes], x);
        upper.at[k % axes] = k < axes ? x : fmax(upper.at[k % axes], x);
    }
    sketch self = {.scene = scene,
                   .first = scene->mesh_count,
                   .middle = moved(lower, 0.5, moved(upper, -1, lower)),
                   .diagonal = distance_between(lower, upper)};
    if (axes == 3) {
        add_triangles(&self, &placed);
    } else if (axes == 2) {
        add_segments(&self, &placed);
    }
    free(vertices);
    return !self.failed;
}
