/* Turns a caller's arrays into a compact frame. */
#include "cell.h"
#include "shape.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* 0 for nothing, then 1 to SCENE_TOP_SHADE as the share goes from 0 to 1. */
static uint8_t shade(double share)
{
    return isgreater(share, 0) ? (uint8_t)ceil(fmin(share, 1) * SCENE_TOP_SHADE) : 0;
}

static int compare_doubles(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* Shades values up to their 99th percentile, so that a few outliers do not darken all the rest.
 * Returns the value of the top shade. */
static double shade_values(size_t count, const double *values, uint8_t *shades)
{
    enum { SAMPLES = 4096 };
    double sample[SAMPLES];
    size_t positive = 0, taken = 0, seen = 0;
    for (size_t i = 0; values && i < count; i++) {
        positive += isgreater(values[i], 0) ? 1 : 0;
    }
    if (positive == 0) {
        return 0;
    }
    for (size_t i = 0; i < count; i++) {
        if (isgreater(values[i], 0) && seen++ % (positive / SAMPLES + 1) == 0) {
            sample[taken++] = values[i];
        }
    }
    qsort(sample, taken, sizeof *sample, compare_doubles);
    const double top = sample[taken - 1 - taken / 100];
    for (size_t i = 0; i < count; i++) {
        shades[i] = shade(values[i] / top);
    }
    return top;
}

static point wrapped(int dimension, const picture_frame *source, const cell *tilted, point p)
{
    for (int axis = 0; source->periodic && axis < dimension; axis++) {
        if (source->periodic[axis] && source->edges) {
            p = moved(p, -floor(cell_share(tilted, axis, p)), tilted->edges[axis]);
        } else if (source->periodic[axis]) {
            const double period = source->upper[axis] - source->lower[axis];
            p.at[axis] -= period * floor((p.at[axis] - source->lower[axis]) / period);
        }
    }
    return p;
}

static void place_spheres(const picture *self, const picture_frame *source, scene_frame *frame)
{
    const size_t axes = (size_t)self->dimension;
    const cell tilted = source->edges ? cell_of(self->dimension, source) : (cell){.open = {false}};
    for (size_t i = 0; i < source->count; i++) {
        const point centre = wrapped(self->dimension, source, &tilted,
                                     to_point(self->dimension, source->positions + i * axes));
        frame->radii[i] = (float)(source->radii[i] / self->unit);
        for (size_t axis = 0; axis < axes; axis++) {
            frame->centres[i * SCENE_AXES + axis] =
                (float)((centre.at[axis] - self->origin[axis]) / self->unit);
        }
    }
}

static void set_bounds(scene_frame *frame)
{
    for (size_t i = 0; i < frame->count; i++) {
        const shape body = shape_of(frame, i);
        for (size_t axis = 0; axis < SCENE_AXES; axis++) {
            point down = {{0}}, up = {{0}};
            down.at[axis] = -1;
            up.at[axis] = 1;
            const float x = frame->centres[i * SCENE_AXES + axis];
            const float lower = x - (float)shape_extent(&body, down);
            const float upper = x + (float)shape_extent(&body, up);
            frame->lower[axis] = i ? fminf(frame->lower[axis], lower) : lower;
            frame->upper[axis] = i ? fmaxf(frame->upper[axis], upper) : upper;
        }
    }
}

bool scene_build_frame(const picture *self, const picture_frame *source, scene_frame *frame)
{
    const size_t count = source->count, contacts = source->contact_count;
    frame->caption = strdup(source->caption ? source->caption : "");
    frame->centres = calloc(count + 1, SCENE_AXES * sizeof *frame->centres);
    frame->radii = calloc(count + 1, sizeof *frame->radii);
    frame->overlaps = calloc(count + 1, sizeof *frame->overlaps);
    frame->pressures = calloc(count + 1, sizeof *frame->pressures);
    frame->types = calloc(count + 1, sizeof *frame->types);
    frame->pairs = calloc(contacts + 1, 2 * sizeof *frame->pairs);
    frame->forces = calloc(contacts + 1, sizeof *frame->forces);
    if (!frame->caption || !frame->centres || !frame->radii || !frame->overlaps ||
        !frame->pressures || !frame->types || !frame->pairs || !frame->forces ||
        !shape_build_arrays(self, source, frame)) {
        return false;
    }
    frame->time = source->time;
    frame->count = count;
    frame->contact_count = contacts;

    place_spheres(self, source, frame);
    set_bounds(frame);
    cell_set_periods(self, source, frame);
    for (size_t i = 0; source->overlaps && i < count; i++) {
        if (isgreater(source->overlaps[i], 0)) {
            frame->overlaps[i] = shade(1 + log10(source->overlaps[i]) / SCENE_OVERLAP_DECADES);
        }
    }
    for (size_t i = 0; i < count && i < self->typed_count; i++) {
        frame->types[i] = self->types[i];
    }
    frame->top_pressure = shade_values(count, source->pressures, frame->pressures);
    shade_values(contacts, source->forces, frame->forces);
    for (size_t k = 0; k < contacts; k++) {
        frame->pairs[2 * k] = (uint32_t)source->first[k];
        frame->pairs[2 * k + 1] = (uint32_t)source->second[k];
    }
    return scene_outline(self, source, frame);
}

void scene_free_frame(scene_frame *frame)
{
    free(frame->caption);
    free(frame->centres);
    free(frame->radii);
    free(frame->shapes);
    free(frame->turns);
    free(frame->members);
    free(frame->overlaps);
    free(frame->pressures);
    free(frame->types);
    free(frame->pairs);
    free(frame->forces);
    free(frame->lines);
}
