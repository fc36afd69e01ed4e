#include "search.h"

#include "console.h"
#include <inttypes.h>
#include <math.h>

search_state search_parse(const request *asked, packing_search_goal goal)
{
    search_state self = {.options = {.size = sizeof self.options, .goal = goal},
                         .progress = {.size = sizeof self.progress, .scale = 1, .pressure = NAN}};
    self.options.effort = option_real(asked, "effort", 1e-3, 1e6, 0);
    self.options.precision = option_real(asked, "precision", 1e-10, 0.01, 0);
    self.options.max_seconds = option_real(asked, "seconds", min_seconds, 1e9, 0);
    self.options.max_iterations = (int64_t)option_count(asked, "iterations", 1, SIZE_MAX, 0);
    return self;
}

static bool scales_container(const search_state *self)
{
    return self->options.goal != PACKING_SEARCH_LEAST;
}

/* The fraction or W that the solver holds. */
static double best_value(const search_state *self, const job *task)
{
    return scales_container(self) ? job_fraction(task) : packing_get_objective_value(task->solver);
}

static void show_progress(const search_state *self, const job *task, double best)
{
    char figure[48] = "no result yet";
    if (self->progress.results > 0) {
        snprintf(figure, sizeof figure, "%s %.10g", scales_container(self) ? "fraction" : "W",
                 best);
    }
    progress_show("step %" PRId64 "   %s   %" PRId64 " minima   %.1f s", self->progress.iterations,
                  figure, self->progress.minima, task->seconds);
}

packing_status search_solve(search_state *self, job *task)
{
    packing_solver *solver = task->solver;
    packing_search *handle = NULL;
    require(solver, packing_search_create(&handle, solver, &self->options));
    const double scale = task->room.scale;
    const bool fills = self->options.goal == PACKING_SEARCH_FILL;
    packing_status status = PACKING_RUNNING;
    double best = 0;
    catch_interrupts();
    while (status == PACKING_RUNNING) {
        if (interrupted()) {
            packing_cancel(solver);
        }
        const int64_t results = self->progress.results;
        const double started = seconds_now();
        status = require(solver, packing_search_step(handle));
        task->seconds += seconds_now() - started;
        snprintf(self->message, sizeof self->message, "%s", packing_get_error_message(solver));
        require(solver, packing_search_get_report(handle, &self->progress));
        task->room.scale = scale * self->progress.scale;
        if (self->progress.results > results) {
            best = best_value(self, task);
        }
        if (fills || (self->progress.results > results && task->frames)) {
            job_record(task, solver, packing_get_iterations(solver) + self->progress.iterations);
        }
        if (self->target_fraction > 0 && best >= self->target_fraction) {
            status = PACKING_OK;
        } else if (self->target_fraction > 0 && status == PACKING_OK) {
            status = PACKING_STALLED;
        }
        if (progress_is_due()) {
            show_progress(self, task, best);
        }
    }
    progress_clear();
    packing_search_destroy(handle);
    return status;
}

static void describe_structure(const search_state *self, const job *task, report *out)
{
    const int dimension = packing_get_dimension(task->solver);
    if (container_radius(&task->room) > 0) {
        report_real(out, "container_radius", container_radius(&task->room));
    }
    if (task->room.scale != 1 && (task->path || container_is_given(task->asked))) {
        report_real(out, "container_scale", task->room.scale);
    }
    /* Only a jammed packing has a pressure and a backbone. */
    if (!isnan(self->progress.pressure)) {
        const packing_summary summary = job_summary(task);
        report_real(out, "contacts_per_sphere", summary.backbone_contacts);
        report_integer(out, "rattlers", (int64_t)summary.rattlers);
        report_real(out, "pressure", self->progress.pressure);
    }
    double order = NAN;
    if (packing_get_bond_order(task->solver, &order) == PACKING_OK && !isnan(order)) {
        report_real(out, dimension == 2 ? "psi6" : "q6", order);
    }
}

int search_finish(search_state *self, job *task, packing_status status)
{
    const packing_solver *solver = task->solver;
    job_write(task, packing_status_name(status));
    report out = report_begin(task->asked);
    job_describe(task, &out, packing_status_name(status));
    if (out.file && scales_container(self)) {
        describe_structure(self, task, &out);
    } else if (out.file) {
        report_real(&out, "objective", packing_get_objective_value(solver));
        report_real(&out, "residual", packing_get_residual(solver));
    }
    if (self->progress.minima > 1) {
        report_integer(&out, "minima", self->progress.minima);
    }
    report_integer(&out, "iterations", packing_get_iterations(solver) + self->progress.iterations);
    report_integer(&out, "evaluations",
                   packing_get_evaluations(solver) + self->progress.evaluations);
    report_real(&out, "seconds", round(1e6 * task->seconds) / 1e6);
    if (out.json && status != PACKING_OK) {
        report_text(&out, "message", self->message);
    }
    report_end(&out);
    return job_conclude(task, status, self->message);
}
