#include "shape.h"

#include <stdlib.h>

static double largest_radius(const picture_clump *clump)
{
    double largest = 0;
    for (size_t k = 0; k < clump->count; k++) {
        largest = fmax(largest, clump->radii[k]);
    }
    return largest;
}

/* `starts` receives the first member of each clump. */
static bool add_members(int dimension, const picture_frame *source, scene_frame *frame,
                        size_t *starts)
{
    for (size_t c = 0; c < source->clump_count; c++) {
        starts[c] = frame->member_count;
        frame->member_count += source->clump_list[c].count;
    }
    frame->members = calloc(frame->member_count + 1, SCENE_WIDTH * sizeof *frame->members);
    for (size_t c = 0; frame->members && c < source->clump_count; c++) {
        const picture_clump *clump = &source->clump_list[c];
        const double largest = largest_radius(clump);
        for (size_t k = 0; k < clump->count && largest > 0; k++) {
            float *member = frame->members + (starts[c] + k) * SCENE_WIDTH;
            for (int axis = 0; axis < dimension; axis++) {
                member[axis] = (float)(clump->centres[k * dimension + axis] / largest);
            }
            member[SCENE_AXES] = (float)(clump->radii[k] / largest);
        }
    }
    return frame->members != NULL;
}

static void set_shape(const picture *self, const picture_frame *source, size_t i,
                      const size_t *starts, float *out)
{
    const size_t axes = (size_t)self->dimension;
    if (source->lengths && source->lengths[i] > 0) {
        out[0] = PACKING_BODY_CAPSULE;
        out[1] = (float)(source->lengths[i] / 2 / self->unit);
    } else if (source->semi_axes && source->semi_axes[i * axes] > 0) {
        out[0] = PACKING_BODY_ELLIPSOID;
        for (size_t axis = 0; axis < SCENE_AXES; axis++) {
            const double half = axis < axes ? source->semi_axes[i * axes + axis] : source->radii[i];
            out[1 + axis] = (float)(half / self->unit);
        }
    } else if (source->clumps && source->clumps[i] >= 1 &&
               source->clumps[i] <= (double)source->clump_count) {
        const size_t clump = (size_t)source->clumps[i] - 1;
        out[0] = PACKING_BODY_CLUMP;
        out[1] = (float)starts[clump];
        out[2] = (float)source->clump_list[clump].count;
    }
}

static void set_turn(int dimension, const picture_frame *source, size_t i, float *out)
{
    const double *given = source->orientations;
    if (!given) {
        out[0] = 1;
    } else if (dimension == 2) {
        out[0] = (float)cos(given[i] / 2);
        out[3] = (float)sin(given[i] / 2);
    } else {
        for (size_t k = 0; k < SCENE_WIDTH; k++) {
            out[k] = (float)given[i * SCENE_WIDTH + k];
        }
    }
}

bool shape_build_arrays(const picture *self, const picture_frame *source, scene_frame *frame)
{
    if (self->dimension < 2 || !(source->lengths || source->semi_axes || source->clumps)) {
        return true;
    }
    size_t *starts = calloc(source->clump_count + 1, sizeof *starts);
    frame->shapes = calloc(source->count + 1, SCENE_WIDTH * sizeof *frame->shapes);
    frame->turns = calloc(source->count + 1, SCENE_WIDTH * sizeof *frame->turns);
    const bool built = starts && frame->shapes && frame->turns &&
                       add_members(self->dimension, source, frame, starts);
    for (size_t i = 0; built && i < source->count; i++) {
        set_shape(self, source, i, starts, frame->shapes + i * SCENE_WIDTH);
        set_turn(self->dimension, source, i, frame->turns + i * SCENE_WIDTH);
    }
    free(starts);
    return built;
}

shape shape_of(const scene_frame *frame, size_t index)
{
    static const float sphere[SCENE_WIDTH] = {PACKING_BODY_SPHERE}, no_turn[SCENE_WIDTH] = {1};
    const float *numbers = frame->shapes ? frame->shapes + index * SCENE_WIDTH : sphere;
    const float *turn = frame->shapes ? frame->turns + index * SCENE_WIDTH : no_turn;
    shape self = {.kind = (packing_body_kind)numbers[0], .radius = (double)frame->radii[index]};
    const point spin = {{(double)turn[1], (double)turn[2], (double)turn[3]}};
    for (int axis = 0; axis < SCENE_AXES; axis++) {
        point own = {{0}};
        own.at[axis] = 1;
        const point swept = cross(spin, own);
        self.axes[axis] = moved(moved(own, 2 * (double)turn[0], swept), 2, cross(spin, swept));
        self.semi_axes[axis] =
            self.kind == PACKING_BODY_ELLIPSOID ? (double)numbers[1 + axis] : self.radius;
    }
    if (self.kind == PACKING_BODY_CAPSULE) {
        self.half_length = (double)numbers[1];
    } else if (self.kind == PACKING_BODY_CLUMP) {
        self.members = frame->members + (size_t)numbers[1] * SCENE_WIDTH;
        self.member_count = (size_t)numbers[2];
    }
    return self;
}

point shape_member(const shape *self, size_t member, double *radius)
{
    const float *numbers = self->members + member * SCENE_WIDTH;
    point offset = {{0}};
    for (int axis = 0; axis < SCENE_AXES; axis++) {
        offset = moved(offset, self->radius * (double)numbers[axis], self->axes[axis]);
    }
    *radius = self->radius * (double)numbers[SCENE_AXES];
    return offset;
}

double shape_extent(const shape *self, point direction)
{
    if (self->kind == PACKING_BODY_ELLIPSOID) {
        point scaled;
        for (int axis = 0; axis < SCENE_AXES; axis++) {
            scaled.at[axis] = self->semi_axes[axis] * dot(self->axes[axis], direction);
        }
        return sqrt(dot(scaled, scaled));
    }
    if (self->kind != PACKING_BODY_CLUMP) {
        return self->radius + self->half_length * fabs(dot(self->axes[0], direction));
    }
    double extent = -HUGE_VAL;
    for (size_t k = 0; k < self->member_count; k++) {
        double radius = 0;
        const point offset = shape_member(self, k, &radius);
        extent = fmax(extent, dot(offset, direction) + radius);
    }
    return extent;
}
