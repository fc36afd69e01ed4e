/* Carries shapes and orientations between a job's data and its solver. */
#include "job.h"

#include "console.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { WIDEST_PROPERTY = 4 /* A quaternion. */ };

static const packing_property shape_properties[] = {PACKING_LENGTH, PACKING_SEMI_AXES,
                                                    PACKING_CLUMP};
enum { SHAPE_PROPERTIES = sizeof shape_properties / sizeof *shape_properties };

static void property_to_solver(job *self, packing_property property)
{
    const size_t count = packing_data_get_count(self->data);
    double *values = allocate(count, WIDEST_PROPERTY * sizeof *values);
    require_data(self, packing_data_get_property(self->data, property, count, values));
    require(self->solver, packing_set_property(self->solver, property, count, NULL, values));
    free(values);
}

static void property_to_data(job *self, packing_property property)
{
    const size_t count = packing_data_get_count(self->data);
    double *values = allocate(count, WIDEST_PROPERTY * sizeof *values);
    require(self->solver, packing_get_property(self->solver, property, count, NULL, values));
    require_data(self, packing_data_set_property(self->data, property, count, values));
    free(values);
}

static void shape_as_read(job *self)
{
    shapes_check_dimension(&self->shape, packing_get_dimension(self->solver));
    if (self->shape.aligns) {
        /* Any form draws the orientations; the file's shapes then replace it. */
        packing_form form = self->shape.form;
        form.kind = PACKING_BODY_CAPSULE;
        form.length = 1;
        require(self->solver, packing_set_form(self->solver, &form));
    } else {
        property_to_solver(self, PACKING_ORIENTATION);
    }
    for (size_t k = 0; k < SHAPE_PROPERTIES; k++) {
        property_to_solver(self, shape_properties[k]);
    }
}

void job_shape(job *self)
{
    packing_solver *solver = self->solver;
    shapes_add_clump(&self->shape, solver);
    if (!self->shape.text || packing_get_sphere_count(solver) == 0) {
        return;
    }
    if (self->path) {
        shape_as_read(self);
        return;
    }
    require(solver,
            packing_set_form(solver, shapes_form(&self->shape, packing_get_dimension(solver))));
    job_adopt_shapes(self);
}

void job_adopt_shapes(job *self)
{
    for (size_t k = 0; self->shape.text && k < SHAPE_PROPERTIES; k++) {
        property_to_data(self, shape_properties[k]);
    }
    job_adopt_orientations(self);
}

void job_adopt_orientations(job *self)
{
    if (self->shape.text) {
        property_to_data(self, PACKING_ORIENTATION);
    }
}

double *job_reaches(job *self)
{
    packing_data *data = self->data;
    const size_t count = packing_data_get_count(data);
    const size_t axes = (size_t)packing_data_get_dimension(data);
    const double *radii = packing_data_get_radii(data);
    double *reaches = memcpy(allocate(count, sizeof *reaches), radii, count * sizeof *reaches);
    if (!self->shape.text) {
        return reaches;
    }
    const double in_radii = shapes_clump_reach(&self->shape);
    double *lengths = allocate(count, (2 + axes) * sizeof *lengths);
    double *clumps = lengths + count, *semi_axes = clumps + count;
    require_data(self, packing_data_get_property(data, PACKING_LENGTH, count, lengths));
    require_data(self, packing_data_get_property(data, PACKING_CLUMP, count, clumps));
    require_data(self, packing_data_get_property(data, PACKING_SEMI_AXES, count, semi_axes));
    for (size_t i = 0; i < count; i++) {
        reaches[i] = clumps[i] > 0 ? in_radii * radii[i] : radii[i] + lengths[i] / 2;
        for (size_t axis = 0; axis < axes; axis++) {
            reaches[i] = fmax(reaches[i], semi_axes[i * axes + axis]);
        }
    }
    free(lengths);
    return reaches;
}
