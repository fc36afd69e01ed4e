/* What a picture holds, shared by the code that fills it and the two writers. */
#ifndef PICTURE_SCENE_H
#define PICTURE_SCENE_H

#include "picture.h"
#include "point.h"
#include <stdint.h>

enum {
    SCENE_AXES = PICTURE_MAX_DIMENSION,
    SCENE_WIDTH = 4, /* The floats of a shape, a turn or a member. */
    SCENE_MAX_FRAMES = 240,
    SCENE_TOP_SHADE = 255, /* A shade is a byte on a colour ramp; 0 means "none". */
    SCENE_OVERLAP_DECADES = 9
};

/* Toward the reader of an SVG in 3D. */
#define SCENE_VIEW 0.469846, -0.813798, 0.342020

typedef struct scene_line {
    point from, to;
} scene_line;

/* Lengths are floats in scene units, (x - origin) / unit, which keeps map coordinates sharp. */
typedef struct scene_frame {
    char *caption;
    double time;
    size_t count;
    float *centres; /* SCENE_AXES a sphere. */
    float *radii;
    /* NULL for spheres alone. A packing_body_kind, then half a capsule's length, an ellipsoid's
     * semi-axes, or a clump's first member and the number of those. */
    float *shapes;
    float *turns; /* Quaternions, also in 2D. */
    size_t member_count;
    float *members; /* The centre and the radius of a clump's sphere, in radii of the body. */
    uint8_t *overlaps;
    uint8_t *pressures;
    uint16_t *types;
    double top_pressure; /* The pressure of the top shade. */
    size_t contact_count;
    uint32_t *pairs;
    uint8_t *forces;
    size_t line_count;
    float *lines; /* Walls and the box: two points a line. */
    /* The periodic edges from the longest, then zeros. To find a nearest image, take each in turn
     * out of the step as often as the step's product with its dual says. */
    float periods[SCENE_AXES][SCENE_AXES];
    float duals[SCENE_AXES][SCENE_AXES];
    float lower[SCENE_AXES]; /* The bounds of spheres and lines. */
    float upper[SCENE_AXES];
} scene_frame;

typedef struct scene_progress {
    double iteration, overlap, residual;
} scene_progress;

struct picture {
    int dimension;
    int error; /* The errno of the first failure. */
    char *title;
    picture_colouring colouring;
    bool chains;
    double origin[SCENE_AXES];
    double unit;

    size_t wall_count;
    packing_wall *walls;
    size_t mesh_count;
    size_t mesh_capacity;
    scene_line *mesh; /* For all walls of facets, whose vertices are not kept. */
    size_t typed_count;
    uint16_t *types;
    size_t name_count;
    char **names;

    size_t offered; /* Frames given so far; every stride-th is kept, and the latest. */
    size_t stride;
    size_t frame_count;
    scene_frame frames[SCENE_MAX_FRAMES + 1];

    size_t progress_count;
    size_t progress_capacity;
    scene_progress *progress;
};

/* Remembers a failure and returns false. */
bool scene_fail(picture *self, int error);

/* Whether there is something to write; if not, errno says why. */
bool scene_ready(const picture *self);

/* Fills a zeroed frame. After a failure it still needs scene_free_frame(). */
bool scene_build_frame(const picture *self, const picture_frame *source, scene_frame *frame);
void scene_free_frame(scene_frame *frame);

/* Adds the lines of the box and the walls to a frame whose bounds hold its spheres. */
bool scene_outline(const picture *self, const picture_frame *source, scene_frame *frame);

/* The colouring in use, never PICTURE_AUTO. */
picture_colouring scene_colouring(const picture *self);

/* The least and the greatest radius of a frame. */
void scene_radius_range(const scene_frame *frame, float *least, float *greatest);

#endif
