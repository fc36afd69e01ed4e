/* The parts of a report that subcommands share. */
#include "job.h"

#include "console.h"
#include <math.h>
#include <stdlib.h>

static double room_of(const job *self)
{
    double room = 0;
    require(self->solver, packing_get_room(self->solver, &room));
    return room;
}

bool job_is_enclosed(const job *self)
{
    const double room = room_of(self);
    return room > 0 && isfinite(room);
}

double unit_ball_volume(int dimension)
{
    return pow(acos(-1), dimension / 2.0) / tgamma(dimension / 2.0 + 1);
}

double job_fraction(const job *self)
{
    const size_t count = packing_get_sphere_count(self->solver);
    const int dimension = packing_get_dimension(self->solver);
    /* The volumes of spheres in many dimensions may overflow. */
    const bool spheres = !self->shape.text;
    double *sizes = allocate(count, sizeof *sizes);
    require(self->solver,
            packing_get_property(self->solver, spheres ? PACKING_RADIUS : PACKING_VOLUME, count,
                                 NULL, sizes));
    const double room = room_of(self), side = pow(room, 1.0 / dimension);
    long double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += (long double)(spheres ? pow(sizes[i] / side, dimension) : sizes[i] / room);
    }
    free(sizes);
    return (double)sum * (spheres ? unit_ball_volume(dimension) : 1);
}

packing_summary job_summary(const job *self)
{
    packing_summary summary = {.size = sizeof summary};
    require(self->solver, packing_get_summary(self->solver, &summary));
    return summary;
}

static void describe_box(const job *self, report *out)
{
    const box now = self->solver ? box_of_solver(self->solver) : self->room.bounds;
    const size_t axes = (size_t)now.dimension;
    double periodic[PACKING_MAX_DIMENSION];
    for (size_t axis = 0; axis < axes; axis++) {
        periodic[axis] = now.periodic[axis];
    }
    if (!box_has_bounds(&now)) {
        return;
    }
    report_open_object(out, now.tilted ? "cell" : "box");
    report_vector(out, now.tilted ? "origin" : "lower", axes, now.tilted ? now.origin : now.lower);
    if (now.tilted) {
        report_open_list(out, "edges");
        for (size_t edge = 0; edge < axes; edge++) {
            report_vector(out, NULL, axes, now.edges + edge * axes);
        }
        report_close(out);
    } else {
        report_vector(out, "upper", axes, now.upper);
    }
    report_vector(out, "periodic", axes, periodic);
    report_close(out);
}

static void describe_order(const job *self, report *out)
{
    const size_t axes = (size_t)packing_get_dimension(self->solver);
    double tensor[SHAPE_AXES * SHAPE_AXES], order = 0;
    require(self->solver, packing_get_orientation_tensor(self->solver, tensor, &order));
    report_open_list(out, "orientation_tensor");
    for (size_t row = 0; row < axes; row++) {
        report_vector(out, NULL, axes, tensor + row * axes);
    }
    report_close(out);
    report_real(out, "nematic_order", order);
}

void job_describe(const job *self, report *out, const char *status)
{
    report_text(out, "status", status);
    report_integer(out, "count", (int64_t)packing_data_get_count(self->data));
    report_integer(out, "dimension", packing_data_get_dimension(self->data));
    if (self->solver && out->file) {
        report_real(out, "max_overlap", packing_get_max_overlap(self->solver));
        if (job_is_enclosed(self)) {
            report_real(out, "fraction", job_fraction(self));
        }
        if (self->shape.text) {
            describe_order(self, out);
        }
    }
    describe_box(self, out);
}

void job_describe_solve(const job *self, report *out)
{
    if (!out->file) {
        return;
    }
    const double objective = packing_get_objective_value(self->solver);
    const double residual = packing_get_residual(self->solver);
    /* With nothing to minimise both are 0, and only JSON shows them. */
    if (out->json || objective != 0 || residual != 0) {
        report_real(out, "objective", objective);
        report_real(out, "residual", residual);
    }
    report_integer(out, "iterations", packing_get_iterations(self->solver));
    report_integer(out, "evaluations", packing_get_evaluations(self->solver));
    report_real(out, "seconds", round(1e6 * self->seconds) / 1e6);
}
