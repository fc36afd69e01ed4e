/* A frame's tilted cell, and the periods of a cell or a box. */
#ifndef PICTURE_CELL_H
#define PICTURE_CELL_H

#include "scene.h"

typedef struct cell {
    point origin;
    point edges[SCENE_AXES]; /* An open one is a unit vector across the others. */
    point duals[SCENE_AXES]; /* The gradients of the shares of the edges. */
    bool open[SCENE_AXES];
} cell;

/* For a frame that has edges. */
cell cell_of(int dimension, const picture_frame *source);

/* How far a point lies along an edge, from 0 on one face to 1 on the other. */
double cell_share(const cell *self, int axis, point p);

/* Sets the frame's periods and their duals. */
void cell_set_periods(const picture *scene, const picture_frame *source, scene_frame *frame);

#endif
