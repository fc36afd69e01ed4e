/* The capsules, ellipsoids or clumps that --shape, --direction and --alignment ask for. */
#ifndef CLI_SHAPES_H
#define CLI_SHAPES_H

#include "request.h"
#include <packing/bodies.h>
#include <packing/io.h>

enum { SHAPE_AXES = 3 /* The most that a body has. */ };

typedef struct shapes {
    const char *text;   /* Of --shape; NULL for spheres. */
    packing_form form;  /* Its kind is PACKING_BODY_SPHERE if a file must give the shapes. */
    bool aligns;        /* Whether an option asks for orientations. */
    int direction_axes; /* The numbers of --direction. */
    int dimension;      /* That the options suggest; or 0. */
    size_t clump_count;
    double *clump_centres; /* SHAPE_AXES coordinates each. */
    double *clump_radii;
} shapes;

/* Reads the options and any clump's file, and tells the data what to read and write. */
shapes shapes_parse(const request *asked, packing_data *data);
void shapes_free(shapes *self);

/* What one body is called. */
const char *shapes_noun(const shapes *self, int dimension);

/* Fails unless the options suit bodies of so many axes. */
void shapes_check_dimension(const shapes *self, int dimension);

/* The form of new bodies, or NULL for spheres. Fails unless the options give one for these axes. */
const packing_form *shapes_form(const shapes *self, int dimension);

/* The radius of new bodies unless an option gives one: a clump's own, or half the diameter. */
double shapes_default_radius(const shapes *self, const request *asked);

/* The volume of a new body of radius 1. */
double shapes_unit_volume(const shapes *self, int dimension);

/* From the clump's origin to its farthest point, in radii of the body; 0 without a clump. */
double shapes_clump_reach(const shapes *self);

/* Defines the clump, if there is one, as the solver's first. */
void shapes_add_clump(const shapes *self, packing_solver *solver);

#endif
