/* Turns the box and the walls into lines, the only thing besides spheres that the writers draw. */
#include "cell.h"
#include "scene.h"

#include <math.h>
#include <stdlib.h>

enum { CIRCLE_LINES = 180, CYLINDER_RIBS = 4 };

typedef struct pen {
    const picture *scene;
    scene_frame *frame;
    size_t capacity;
    bool failed;
    point lower, upper; /* How far endless walls are drawn, in the caller's units. */
} pen;

/* Two unit vectors across a unit direction; in 2D the first lies in the plane. */
static void across(point d, point *u, point *v)
{
    *u = unit_vector(fabs(d.at[2]) < 0.9 ? (point){{-d.at[1], d.at[0], 0}}
                                         : (point){{d.at[2], 0, -d.at[0]}});
    *v = cross(d, *u);
}

static void draw_line(pen *self, point from, point to)
{
    scene_frame *frame = self->frame;
    if (frame->line_count == self->capacity) {
        const size_t capacity = 2 * self->capacity + 16;
        float *grown = realloc(frame->lines, capacity * 2 * SCENE_AXES * sizeof *grown);
        if (!grown) {
            self->failed = true;
            return;
        }
        frame->lines = grown;
        self->capacity = capacity;
    }
    float *line = frame->lines + frame->line_count++ * 2 * SCENE_AXES;
    for (int k = 0; k < 2 * SCENE_AXES; k++) {
        const int axis = k % SCENE_AXES;
        const double x = k < SCENE_AXES ? from.at[axis] : to.at[axis];
        line[k] = (float)((x - self->scene->origin[axis]) / self->scene->unit);
        frame->lower[axis] = fminf(frame->lower[axis], line[k]);
        frame->upper[axis] = fmaxf(frame->upper[axis], line[k]);
    }
}

static point on_circle(point centre, double radius, point u, point v, double turns)
{
    const double angle = 2 * acos(-1) * turns;
    return moved(moved(centre, radius * cos(angle), u), radius * sin(angle), v);
}

static void draw_circle(pen *self, point centre, double radius, point u, point v)
{
    for (int k = 0; k < CIRCLE_LINES; k++) {
        draw_line(self, on_circle(centre, radius, u, v, (double)k / CIRCLE_LINES),
                  on_circle(centre, radius, u, v, (double)(k + 1) / CIRCLE_LINES));
    }
}

/* How far the drawn region reaches from a point along a direction, backward and forward. */
static void span(const pen *self, point from, point direction, double *back, double *forth)
{
    *back = *forth = 0;
    for (int axis = 0; axis < SCENE_AXES; axis++) {
        const double a = (self->lower.at[axis] - from.at[axis]) * direction.at[axis];
        const double b = (self->upper.at[axis] - from.at[axis]) * direction.at[axis];
        *back += fmin(a, b);
        *forth += fmax(a, b);
    }
}

static void draw_endless_line(pen *self, point through, point direction)
{
    double back, forth;
    span(self, through, direction, &back, &forth);
    draw_line(self, moved(through, back, direction), moved(through, forth, direction));
}

static void draw_half_space(pen *self, point through, point normal)
{
    point sides[2];
    across(normal, &sides[0], &sides[1]);
    if (self->scene->dimension < 3) {
        draw_endless_line(self, through, sides[0]);
        return;
    }
    for (int k = 0; k < 2; k++) {
        double back, forth;
        span(self, through, sides[k], &back, &forth);
        draw_endless_line(self, moved(through, back, sides[k]), sides[1 - k]);
        draw_endless_line(self, moved(through, forth, sides[k]), sides[1 - k]);
    }
}

static void draw_ball(pen *self, point centre, double radius)
{
    const point axes[] = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}, {{1, 0, 0}}};
    for (int k = 0; k < (self->scene->dimension == 3 ? 3 : 1); k++) {
        draw_circle(self, centre, radius, axes[k], axes[k + 1]);
    }
}

static void draw_cylinder(pen *self, point centre, point axis, double radius)
{
    point u, v;
    across(axis, &u, &v);
    const int ribs = self->scene->dimension == 3 ? CYLINDER_RIBS : 2;
    for (int k = 0; k < ribs; k++) {
        draw_endless_line(self, on_circle(centre, radius, u, v, (double)k / ribs), axis);
    }
    if (self->scene->dimension == 3) {
        double back, forth;
        span(self, centre, axis, &back, &forth);
        draw_circle(self, moved(centre, back, axis), radius, u, v);
        draw_circle(self, moved(centre, forth, axis), radius, u, v);
    }
}

static void draw_wall(pen *self, const packing_wall *wall)
{
    const point centre = to_point(self->scene->dimension, wall->point);
    const point direction = to_point(self->scene->dimension, wall->direction);
    if (wall->shape == PACKING_HALF_SPACE) {
        draw_half_space(self, centre, unit_vector(direction));
    } else if (wall->shape == PACKING_BALL) {
        draw_ball(self, centre, wall->radius);
    } else if (wall->shape == PACKING_CYLINDER) {
        draw_cylinder(self, centre, unit_vector(direction), wall->radius);
    }
}

/* Draws each edge of the region that lies on a finite face of the box. */
static void draw_box(pen *self, const picture_frame *source)
{
    const unsigned dimension = (unsigned)self->scene->dimension;
    const unsigned drawn = dimension < 2 ? 2 : dimension;
    for (unsigned corner = 0; corner < 1U << drawn; corner++) {
        for (unsigned along = 0; along < drawn; along++) {
            if (corner >> along & 1U) {
                continue;
            }
            point from = {{0}};
            bool on_face = false;
            for (unsigned axis = 0; axis < drawn; axis++) {
                const bool high = corner >> axis & 1U;
                from.at[axis] = high ? self->upper.at[axis] : self->lower.at[axis];
                if (axis != along && axis < dimension) {
                    on_face = on_face || isfinite(high ? source->upper[axis] : source->lower[axis]);
                }
            }
            point to = from;
            to.at[along] = self->upper.at[along];
            if (on_face) {
                draw_line(self, from, to);
            }
        }
    }
}

/* Cuts an open side of a cell to the spheres. */
static void close_side(const pen *self, cell *drawn, int axis)
{
    const scene_frame *frame = self->frame;
    const double unit = self->scene->unit;
    double least = 0, most = 0;
    for (size_t i = 0; i < frame->count; i++) {
        point centre;
        for (int k = 0; k < SCENE_AXES; k++) {
            centre.at[k] =
                self->scene->origin[k] + unit * (double)frame->centres[i * SCENE_AXES + (size_t)k];
        }
        const double along = cell_share(drawn, axis, centre),
                     radius = unit * (double)frame->radii[i];
        least = i ? fmin(least, along - radius) : along - radius;
        most = i ? fmax(most, along + radius) : along + radius;
    }
    drawn->origin = moved(drawn->origin, least, drawn->edges[axis]);
    drawn->edges[axis] = moved((point){{0}}, most - least, drawn->edges[axis]);
}

/* Draws each edge of a tilted cell that lies on a face, and lets endless walls reach as far. */
static void draw_cell(pen *self, const picture_frame *source)
{
    const int axes = self->scene->dimension < 2 ? 2 : self->scene->dimension;
    cell drawn = cell_of(self->scene->dimension, source);
    for (int axis = 0; axis < axes; axis++) {
        if (drawn.open[axis]) {
            close_side(self, &drawn, axis);
        }
    }
    for (unsigned corner = 0; corner < 1U << (unsigned)axes; corner++) {
        point from = drawn.origin;
        int faces = 0;
        for (int axis = 0; axis < axes; axis++) {
            from = moved(from, corner >> (unsigned)axis & 1U, drawn.edges[axis]);
            faces += !drawn.open[axis];
        }
        for (int axis = 0; axis < axes; axis++) {
            self->lower.at[axis] = fmin(self->lower.at[axis], from.at[axis]);
            self->upper.at[axis] = fmax(self->upper.at[axis], from.at[axis]);
            if (!(corner >> (unsigned)axis & 1U) && faces > !drawn.open[axis]) {
                draw_line(self, from, moved(from, 1, drawn.edges[axis]));
            }
        }
    }
}

bool scene_outline(const picture *self, const picture_frame *source, scene_frame *frame)
{
    pen drawing = {.scene = self, .frame = frame};
    const bool boxed = source->lower && source->upper && !source->edges;
    for (int axis = 0; axis < SCENE_AXES; axis++) {
        drawing.lower.at[axis] = self->origin[axis] + self->unit * (double)frame->lower[axis];
        drawing.upper.at[axis] = self->origin[axis] + self->unit * (double)frame->upper[axis];
        if (boxed && axis < self->dimension && isfinite(source->lower[axis])) {
            drawing.lower.at[axis] = source->lower[axis];
        }
        if (boxed && axis < self->dimension && isfinite(source->upper[axis])) {
            drawing.upper.at[axis] = source->upper[axis];
        }
    }
    if (boxed) {
        draw_box(&drawing, source);
    } else if (source->edges) {
        draw_cell(&drawing, source);
    }
    for (size_t k = 0; k < self->mesh_count; k++) {
        draw_line(&drawing, self->mesh[k].from, self->mesh[k].to);
    }
    for (size_t i = 0; i < self->wall_count; i++) {
        draw_wall(&drawing, &self->walls[i]);
    }
    return !drawing.failed;
}
