#include "mesh.h"
#include "scene.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Frames are thinned out beyond this size, so that a page opens in about a second. */
static const size_t film_bytes = 20U << 20U;

bool scene_fail(picture *self, int error)
{
    if (self && !self->error) {
        self->error = error;
    }
    errno = error;
    return false;
}

bool scene_ready(const picture *self)
{
    if (!self) {
        errno = ENOMEM;
    } else if (self->error) {
        errno = self->error;
    } else if (self->frame_count == 0) {
        errno = EINVAL;
    } else {
        return true;
    }
    return false;
}

picture *picture_create(int dimension, const char *title)
{
    if (dimension < 1 || dimension > PICTURE_MAX_DIMENSION) {
        errno = EINVAL;
        return NULL;
    }
    picture *self = calloc(1, sizeof *self);
    if (!self) {
        return NULL;
    }
    self->dimension = dimension;
    self->stride = 1;
    self->title = strdup(title ? title : "");
    if (!self->title) {
        scene_fail(self, ENOMEM);
    }
    return self;
}

static void free_walls(picture *self)
{
    free(self->mesh);
    free(self->walls);
    self->mesh = NULL;
    self->walls = NULL;
    self->wall_count = self->mesh_count = self->mesh_capacity = 0;
}

static void free_types(picture *self)
{
    for (size_t i = 0; i < self->name_count; i++) {
        free(self->names[i]);
    }
    free(self->names);
    free(self->types);
    self->names = NULL;
    self->types = NULL;
    self->name_count = self->typed_count = 0;
}

void picture_destroy(picture *self)
{
    if (!self) {
        return;
    }
    for (size_t i = 0; i < self->frame_count; i++) {
        scene_free_frame(&self->frames[i]);
    }
    free_walls(self);
    free_types(self);
    free(self->progress);
    free(self->title);
    free(self);
}

void picture_set_style(picture *self, picture_colouring colouring, bool chains)
{
    if (!self) {
        return;
    }
    self->colouring = colouring;
    self->chains = chains;
}

bool picture_set_walls(picture *self, size_t count, const packing_wall *walls)
{
    if (!self) {
        return scene_fail(self, ENOMEM);
    }
    free_walls(self);
    self->walls = calloc(count + 1, sizeof *walls);
    if (!self->walls) {
        return scene_fail(self, ENOMEM);
    }
    for (size_t i = 0; i < count; i++) {
        const packing_shape shape = walls[i].shape;
        const bool faceted = shape != PACKING_HALF_SPACE && shape != PACKING_BALL &&
                             shape != PACKING_CYLINDER && shape != PACKING_DISTANCE;
        self->walls[i] = walls[i];
        self->walls[i].vertices = NULL;
        if (faceted && !mesh_add_lines(self, &walls[i])) {
            return scene_fail(self, ENOMEM);
        }
    }
    self->wall_count = count;
    return true;
}

bool picture_set_types(picture *self, size_t count, const size_t *types, size_t name_count,
                       const char *const *names)
{
    if (!self) {
        return scene_fail(self, ENOMEM);
    }
    free_types(self);
    self->types = calloc(count + 1, sizeof *self->types);
    self->names = calloc(name_count + 1, sizeof *self->names);
    if (!self->types || !self->names) {
        return scene_fail(self, ENOMEM);
    }
    self->typed_count = count;
    for (size_t i = 0; i < count; i++) {
        self->types[i] = (uint16_t)types[i];
    }
    for (size_t i = 0; names && i < name_count; i++) {
        self->names[self->name_count] = strdup(names[i]);
        if (!self->names[self->name_count++]) {
            return scene_fail(self, ENOMEM);
        }
    }
    return true;
}

/* Centres the scene on the first sphere and scales it by the largest radius. */
static void choose_units(picture *self, const picture_frame *frame)
{
    self->unit = 0;
    for (size_t i = 0; i < frame->count; i++) {
        self->unit = fmax(self->unit, frame->radii[i]);
    }
    if (self->unit == 0) {
        self->unit = 1;
    }
    for (int axis = 0; axis < self->dimension && frame->count > 0; axis++) {
        if (frame->edges) {
            self->origin[axis] = frame->origin ? frame->origin[axis] : 0;
        } else {
            const bool wraps = frame->periodic && frame->periodic[axis];
            self->origin[axis] = wraps ? frame->lower[axis] : frame->positions[axis];
        }
    }
}

static bool is_too_long(const picture *self)
{
    size_t bytes = 0;
    for (size_t i = 0; i < self->frame_count; i++) {
        const scene_frame *frame = &self->frames[i];
        bytes += frame->count * (SCENE_AXES * sizeof(float) + 2) +
                 (frame->turns ? frame->count * SCENE_WIDTH * sizeof(float) : 0) +
                 frame->contact_count * (2 * sizeof(uint32_t) + 1);
    }
    return self->frame_count > SCENE_MAX_FRAMES || (self->frame_count > 2 && bytes > film_bytes);
}

static void drop_every_other_frame(picture *self)
{
    size_t kept = 0;
    for (size_t i = 0; i < self->frame_count; i++) {
        if (i % 2 == 0 || i + 1 == self->frame_count) {
            self->frames[kept++] = self->frames[i];
        } else {
            scene_free_frame(&self->frames[i]);
        }
    }
    self->frame_count = kept;
    self->stride *= 2;
}

bool picture_add_frame(picture *self, const picture_frame *frame)
{
    if (!self) {
        return scene_fail(self, ENOMEM);
    }
    if (frame->count > UINT32_MAX) {
        return scene_fail(self, EOVERFLOW);
    }
    if (self->offered == 0) {
        choose_units(self, frame);
    }
    scene_frame built = {0};
    if (!scene_build_frame(self, frame, &built)) {
        scene_free_frame(&built);
        return scene_fail(self, ENOMEM);
    }
    /* A frame off the stride was kept only for being the latest. */
    if (self->offered > 0 && (self->offered - 1) % self->stride != 0) {
        scene_free_frame(&self->frames[--self->frame_count]);
    }
    self->frames[self->frame_count++] = built;
    self->offered++;
    while (is_too_long(self)) {
        drop_every_other_frame(self);
    }
    return true;
}

bool picture_add_progress(picture *self, double iteration, double overlap, double residual)
{
    if (!self) {
        return scene_fail(self, ENOMEM);
    }
    if (self->progress_count == self->progress_capacity) {
        const size_t capacity = 2 * self->progress_capacity + 64;
        scene_progress *grown = realloc(self->progress, capacity * sizeof *grown);
        if (!grown) {
            return scene_fail(self, ENOMEM);
        }
        self->progress = grown;
        self->progress_capacity = capacity;
    }
    self->progress[self->progress_count++] = (scene_progress){iteration, overlap, residual};
    return true;
}

void scene_radius_range(const scene_frame *frame, float *least, float *greatest)
{
    *least = *greatest = frame->count ? frame->radii[0] : 0;
    for (size_t i = 1; i < frame->count; i++) {
        *least = fminf(*least, frame->radii[i]);
        *greatest = fmaxf(*greatest, frame->radii[i]);
    }
}

picture_colouring scene_colouring(const picture *self)
{
    if (self->colouring != PICTURE_AUTO) {
        return self->colouring;
    }
    const scene_frame *frame = &self->frames[self->frame_count - 1];
    bool typed = false;
    for (size_t i = 0; i < frame->count; i++) {
        if (frame->overlaps[i]) {
            return PICTURE_OVERLAP;
        }
        typed = typed || frame->types[i] != frame->types[0];
    }
    if (typed) {
        return PICTURE_TYPE;
    }
    if (frame->top_pressure > 0) {
        return PICTURE_PRESSURE;
    }
    float least, greatest;
    scene_radius_range(frame, &least, &greatest);
    return least < greatest ? PICTURE_SIZE : PICTURE_OVERLAP;
}
