/* The parts of a report that subcommands share. */
#include "job.h"

#include <math.h>

static box current_box(const job *self)
{
    box now = self->bounds;
    if (self->solver) {
        require(self->solver, packing_get_box(self->solver, now.lower, now.upper, now.periodic));
    }
    return now;
}

bool job_is_enclosed(const job *self)
{
    const box now = current_box(self);
    for (int axis = 0; axis < packing_data_get_dimension(self->data); axis++) {
        if (!isfinite(now.upper[axis] - now.lower[axis])) {
            return self->wall.size > 0;
        }
    }
    return true;
}

packing_summary job_summary(const job *self)
{
    packing_summary summary = {.size = sizeof summary};
    require(self->solver, packing_get_summary(self->solver, &summary));
    return summary;
}

static void describe_box(const job *self, report *out)
{
    const size_t axes = (size_t)packing_data_get_dimension(self->data);
    const box now = current_box(self);
    double periodic[PACKING_MAX_DIMENSION];
    bool bounded = false;
    for (size_t axis = 0; axis < axes; axis++) {
        bounded = bounded || isfinite(now.lower[axis]) || isfinite(now.upper[axis]);
        periodic[axis] = now.periodic[axis];
    }
    if (!bounded) {
        return;
    }
    report_open_object(out, "box");
    report_vector(out, "lower", axes, now.lower);
    report_vector(out, "upper", axes, now.upper);
    report_vector(out, "periodic", axes, periodic);
    report_close(out);
}

void job_describe(const job *self, report *out, const char *status)
{
    report_text(out, "status", status);
    report_integer(out, "count", (int64_t)packing_data_get_count(self->data));
    report_integer(out, "dimension", packing_data_get_dimension(self->data));
    if (self->solver && out->file) {
        packing_summary summary = {.size = sizeof summary};
        report_real(out, "max_overlap", packing_get_max_overlap(self->solver));
        if (job_is_enclosed(self) && packing_get_summary(self->solver, &summary) == PACKING_OK) {
            report_real(out, "fraction", summary.fraction);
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
