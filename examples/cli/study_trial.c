/* One run of one method from one Gaussian start. */
#include "study.h"

#include "console.h"
#include <inttypes.h>
#include <math.h>
#include <packing/generate.h>
#include <stdlib.h>
#include <string.h>

/* Name, algorithm, constraint, alpha, beta, gamma, tau, inner iterations, damping. */
const method methods_for_7[STUDY_METHODS] = {
    {"DAHA-NS", "daha", "nonsmooth", 0.3, 3, 0, 0, 0, 2},
    {"DAHA-S", "daha", "smooth", 0.35, 1.4, 0, 0, 0, 2},
    {"NAP-NS", "nap", "nonsmooth", 0.6, 0.46, 0, 0, 10, 2},
    {"NAP-S", "nap", "smooth", 0.25, 0.28, 0, 0, 10, 2},
    {"NAV-NS", "nav", "nonsmooth", 0.48, 126, 0, 0.1, 10, 2},
    {"auto", "auto", "nonsmooth", 0, 0, 0, 0, 0, 2},
};

const method methods_for_100[STUDY_METHODS] = {
    {"DAHA-NS", "daha", "nonsmooth", 0.07, 0.5, 0, 0, 0, 2},
    {"DAHA-S", "daha", "smooth", 0.04, 0.15, 0, 0, 0, 2},
    {"NAP-NS", "nap", "nonsmooth", 0.1, 0.16, 0, 0, 1000, 2},
    {"NAP-S", "nap", "smooth", 0.015, 0.026, 0, 0, 1000, 2},
    {"NAV-NS", "nav", "nonsmooth", 0.31, 41, 0, 0.1, 1000, 2},
    {"auto", "auto", "nonsmooth", 0, 0, 0, 0, 0, 2},
};

static void set(packing_solver *solver, const char *name, double value)
{
    require(solver, packing_set_parameter(solver, name, value));
}

static void set_if_given(packing_solver *solver, const char *name, double value)
{
    if (value > 0) {
        set(solver, name, value);
    }
}

packing_solver *trial_solver(const study *self, const trial *plan)
{
    const method *config = plan->config;
    packing_solver *solver = create_solver(self->asked, STUDY_DIMENSION, "quadratic");
    require(solver, packing_set_parameter_text(solver, "algorithm", config->algorithm));
    require(solver, packing_set_parameter_text(solver, "constraint", config->constraint));
    set_if_given(solver, "alpha", config->alpha);
    set_if_given(solver, "beta", config->beta);
    set_if_given(solver, "gamma", config->gamma);
    set_if_given(solver, "tau", config->tau);
    set_if_given(solver, "inner_iterations", config->inner_iterations);
    set(solver, "damping", config->damping);
    set(solver, "max_iterations", (double)plan->limit);
    if (strcmp(config->algorithm, "auto") == 0) {
        set_if_given(solver, "tolerance", plan->epsilon);
    } else {
        set(solver, "tolerance", 0);
        set(solver, "step_tolerance", plan->epsilon);
        set(solver, "inner_tolerance", plan->epsilon / 1000);
    }

    const packing_region region = {
        .size = sizeof region, .kind = PACKING_REGION_GAUSSIAN, .radius = 1};
    double *positions = allocate(plan->count, STUDY_DIMENSION * sizeof *positions);
    char message[PACKING_GENERATE_MESSAGE_SIZE];
    if (packing_generate_positions(&region, STUDY_DIMENSION, self->seed + plan->start, plan->count,
                                   positions, message) != PACKING_OK) {
        fail("%s", message);
    }
    require(solver, packing_set_spheres(solver, plan->count, positions, NULL));
    free(positions);
    return solver;
}

packing_status trial_step(const trial *plan, packing_solver *solver)
{
    if (progress_is_due()) {
        progress_show("N = %zu   %s   start %zu   iteration %" PRId64, plan->count,
                      plan->config->name, plan->start + 1, packing_get_iterations(solver));
    }
    return interrupted() ? PACKING_CANCELLED : require(solver, packing_step(solver));
}

/* The sum of the lenses where discs of diameter 1 overlap, over N times the discs' area. */
static double overlapping_area(size_t count, const double *x)
{
    const double pi = acos(-1);
    double area = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            const double distance = hypot(x[2 * i] - x[2 * j], x[2 * i + 1] - x[2 * j + 1]);
            const double angle = distance < 1 ? 2 * acos(distance) : 0;
            /* For a thin lens, angle - sin(angle) would cancel to noise. */
            area += (angle < 1e-3 ? angle * angle * angle / 6 : angle - sin(angle)) / 4;
        }
    }
    return area / ((double)count * (double)count * pi / 4);
}

static double relative_step(size_t size, const double *before, const double *after)
{
    double step = 0, norm = 0;
    for (size_t k = 0; k < size; k++) {
        step += (after[k] - before[k]) * (after[k] - before[k]);
        norm += before[k] * before[k];
    }
    return sqrt(step / norm);
}

outcome trial_run(const study *self, const trial *plan, plot_curve *errors)
{
    const size_t size = plan->count * STUDY_DIMENSION;
    packing_solver *solver = trial_solver(self, plan);
    double *before = allocate(size, 2 * sizeof *before), *after = before + size;
    if (errors) {
        *errors = (plot_curve){.x_step = 1, .values = allocate(plan->limit, sizeof(double))};
    }
    require(solver, packing_get_positions(solver, plan->count, after));
    packing_status status = PACKING_RUNNING;
    while (status == PACKING_RUNNING) {
        status = trial_step(plan, solver);
        memcpy(before, after, size * sizeof *before);
        require(solver, packing_get_positions(solver, plan->count, after));
        if (errors && errors->count < plan->limit) {
            errors->values[errors->count++] = relative_step(size, before, after);
        }
    }
    const outcome result = {.converged = status == PACKING_OK || status == PACKING_SMALL_STEP,
                            .iterations = (double)packing_get_iterations(solver),
                            .evaluations = (double)packing_get_evaluations(solver),
                            .objective = packing_get_objective_value(solver),
                            .max_overlap = packing_get_max_overlap(solver),
                            .area = overlapping_area(plan->count, after)};
    free(before);
    packing_destroy(solver);
    return result;
}
