#include "quest.h"

#include "console.h"
#include <inttypes.h>
#include <math.h>

quest quest_parse(const request *asked, packing_search_goal goal)
{
    quest self = {.options = {.size = sizeof self.options, .goal = goal},
                  .reached = {.size = sizeof self.reached, .scale = 1, .pressure = NAN}};
    self.options.effort = option_real(asked, "effort", 1e-3, 1e6, 0);
    self.options.precision = option_real(asked, "precision", 1e-10, 0.01, 0);
    self.options.max_seconds = option_real(asked, "seconds", 1e-9, 1e9, 0);
    self.options.max_iterations = (int64_t)option_count(asked, "iterations", 1, SIZE_MAX, 0);
    return self;
}

static bool sizes_container(const quest *self)
{
    return self->options.goal != PACKING_SEARCH_LEAST;
}

/* The fraction or W that the solver holds. */
static double best_value(const quest *self, const job *task)
{
    return sizes_container(self) ? job_summary(task).fraction
                                 : packing_get_objective_value(task->solver);
}

static void show_progress(const quest *self, const job *task, double best)
{
    char figure[48] = "no result yet";
    if (self->reached.results > 0) {
        snprintf(figure, sizeof figure, "%s %.10g", sizes_container(self) ? "fraction" : "W", best);
    }
    progress_show("step %" PRId64 "   %s   %" PRId64 " minima   %.1f s", self->reached.iterations,
                  figure, self->reached.minima, task->seconds);
}

packing_status quest_run(quest *self, job *task)
{
    packing_solver *solver = task->solver;
    packing_search *search = NULL;
    require(solver, packing_search_create(&search, solver, &self->options));
    const double radius = task->container.radius;
    const int64_t first_frame = packing_get_iterations(solver);
    packing_status status = PACKING_RUNNING;
    double best = 0;
    catch_interrupts();
    while (status == PACKING_RUNNING) {
        if (interrupted()) {
            packing_cancel(solver);
        }
        const int64_t results = self->reached.results;
        const double started = seconds_now();
        status = require(solver, packing_search_step(search));
        task->seconds += seconds_now() - started;
        snprintf(self->message, sizeof self->message, "%s", packing_get_error_message(solver));
        require(solver, packing_search_get_report(search, &self->reached));
        if (self->reached.results > results) {
            task->container.radius = radius * self->reached.scale;
            job_record(task, solver, first_frame + self->reached.iterations);
            best = best_value(self, task);
        }
        if (self->enough > 0 && best >= self->enough) {
            status = PACKING_OK;
        } else if (self->enough > 0 && status == PACKING_OK) {
            status = PACKING_STALLED;
        }
        if (progress_is_due()) {
            show_progress(self, task, best);
        }
    }
    progress_clear();
    packing_search_destroy(search);
    return status;
}

static void describe_structure(const quest *self, const job *task, report *out)
{
    const int dimension = packing_get_dimension(task->solver);
    if (task->container.size > 0) {
        report_real(out, "container_radius", task->container.radius);
    }
    /* Only a jammed packing has a pressure, and a backbone to speak of. */
    if (!isnan(self->reached.pressure)) {
        const packing_summary summary = job_summary(task);
        report_real(out, "contacts_per_sphere", summary.backbone_contacts);
        report_integer(out, "rattlers", (int64_t)summary.rattlers);
        report_real(out, "pressure", self->reached.pressure);
    }
    double order = NAN;
    if (packing_get_bond_order(task->solver, &order) == PACKING_OK && !isnan(order)) {
        report_real(out, dimension == 2 ? "psi6" : "q6", order);
    }
}

int quest_finish(quest *self, job *task, packing_status status)
{
    const packing_solver *solver = task->solver;
    job_write(task, packing_status_name(status));
    report out = report_begin(task->asked);
    job_describe(task, &out, packing_status_name(status));
    if (out.file && sizes_container(self)) {
        describe_structure(self, task, &out);
    } else if (out.file) {
        report_real(&out, "objective", packing_get_objective_value(solver));
        report_real(&out, "residual", packing_get_residual(solver));
    }
    if (self->reached.minima > 1) {
        report_integer(&out, "minima", self->reached.minima);
    }
    report_integer(&out, "iterations", packing_get_iterations(solver) + self->reached.iterations);
    report_integer(&out, "evaluations",
                   packing_get_evaluations(solver) + self->reached.evaluations);
    report_real(&out, "seconds", round(1e6 * task->seconds) / 1e6);
    if (out.json && status != PACKING_OK) {
        report_text(&out, "message", self->message);
    }
    report_end(&out);
    return job_conclude(task, status, self->message);
}
