/* The shapes and orientations of a frame's bodies. */
#ifndef PICTURE_SHAPE_H
#define PICTURE_SHAPE_H

#include "scene.h"
#include <packing/bodies.h>

/* One body of a frame, in scene units. */
typedef struct shape {
    packing_body_kind kind;
    point axes[SCENE_AXES]; /* Where its own axes point. */
    double radius;
    double half_length;           /* Of a capsule's segment. */
    double semi_axes[SCENE_AXES]; /* The radius, but for an ellipsoid. */
    size_t member_count;          /* A clump's spheres. */
    const float *members;
} shape;

/* Fills the arrays of shapes, unless the source has only spheres. False for lack of memory. */
bool shape_build_arrays(const picture *self, const picture_frame *source, scene_frame *frame);

shape shape_of(const scene_frame *frame, size_t index);

/* From a clump's centre to that of one of its spheres, whose radius goes to `radius`. */
point shape_member(const shape *self, size_t member, double *radius);

/* How far it reaches from its centre along a unit vector. */
double shape_extent(const shape *self, point direction);

#endif
