/* How a frame lies on the page of an SVG. */
#ifndef PICTURE_CANVAS_H
#define PICTURE_CANVAS_H

#include "scene.h"

typedef struct spot {
    double x, y, depth; /* Pixels right, down and toward the reader. */
    size_t index;
} spot;

typedef struct canvas {
    FILE *file;
    const picture *scene;
    const scene_frame *frame;
    picture_colouring colouring;
    bool solid; /* Whether the scene is 3D. */
    bool chains;
    double scale, left, top, height;
    int decimals;
    float least_radius, greatest_radius;
} canvas;

/* The scene's directions that point right, down and toward the reader. */
static inline const point *canvas_axes(const canvas *self)
{
    static const point flat[3] = {{{1, 0, 0}}, {{0, -1, 0}}, {{0, 0, 1}}};
    /* z points up, seen from 30 degrees to the side and 20 above. */
    static const point corner[3] = {
        {{0.866025, 0.5, 0}}, {{0.171010, -0.296198, -0.939693}}, {{SCENE_VIEW}}};
    return self->solid ? corner : flat;
}

static inline spot project(const canvas *self, const float *p)
{
    double seen[3] = {0};
    for (int row = 0; row < 3; row++) {
        for (int axis = 0; axis < SCENE_AXES; axis++) {
            seen[row] += self->scale * canvas_axes(self)[row].at[axis] * (double)p[axis];
        }
    }
    return (spot){self->left + seen[0], self->top + seen[1], seen[2], 0};
}

/* svg_bodies.c: draws the spheres and other bodies, from the farthest. False for lack of memory. */
bool canvas_write_bodies(const canvas *self);

#endif
