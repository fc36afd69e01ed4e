#include "reference.h"
#include "distances.h"
#include "solving.h"

reference reference_start(const problem *task, method settings)
{
    const size_t size = problem_coordinates(task);
    return (reference){.task = task,
                       .method = settings,
                       .x = copy_of(task->positions, size),
                       .earlier = copy_of(task->positions, size),
                       .velocity = filled(size, 0),
                       .lambda = filled(task->count * task->count, 0),
                       .force = filled(task->count * task->count, 0)};
}

void reference_free(reference *run)
{
    free(run->x);
    free(run->earlier);
    free(run->velocity);
    free(run->lambda);
    free(run->force);
}

/* phi of a pair at `x`, linearised about `about`, and its gradient by sphere i. */
static double phi(const reference *run, const double *about, const double *x, size_t i, size_t j,
                  double *gradient)
{
    const problem *task = run->task;
    const double d = task->radii[i] + task->radii[j];
    const double distance = separation(task, about, i, j, gradient);
    double value = run->method.smooth ? d * d - distance * distance : d - distance;
    for (int axis = 0; axis < task->dimension; ++axis) {
        const size_t a = i * task->dimension + axis;
        const size_t b = j * task->dimension + axis;
        gradient[axis] *= run->method.smooth ? -2 : -1 / distance;
        value += gradient[axis] * ((x[a] - about[a]) - (x[b] - about[b]));
    }
    return value;
}

/* Adds the sum of (plain + by_phi * phi) * lambda * grad phi. */
static void add_pair_terms(const reference *run, const double *about, double plain, double by_phi,
                           double *sum)
{
    const problem *task = run->task;
    for (size_t i = 0; i < task->count; ++i) {
        for (size_t j = i + 1; j < task->count; ++j) {
            double gradient[MAX_AXES];
            const double factor = (plain + by_phi * phi(run, about, run->x, i, j, gradient)) *
                                  run->lambda[i * task->count + j];
            for (int axis = 0; axis < task->dimension; ++axis) {
                sum[i * task->dimension + axis] += factor * gradient[axis];
                sum[j * task->dimension + axis] -= factor * gradient[axis];
            }
        }
    }
}

static void raise_multipliers(reference *run, const double *about)
{
    const size_t count = run->task->count;
    for (size_t i = 0; i < count; ++i) {
        for (size_t j = i + 1; j < count; ++j) {
            double gradient[MAX_AXES];
            double *lambda = &run->lambda[i * count + j];
            *lambda = fmax(0, *lambda + run->method.beta * phi(run, about, run->x, i, j, gradient));
            run->force[i * count + j] = *lambda *
                                        sqrt(dot(run->task->dimension, gradient, gradient)) *
                                        (run->method.algorithm == NAV ? run->method.tau : 1);
        }
    }
}

static bool small_step(const double *from, const double *to, size_t size, double tolerance)
{
    double step = 0;
    for (size_t k = 0; k < size; ++k) {
        step += (to[k] - from[k]) * (to[k] - from[k]);
    }
    return sqrt(step) < tolerance * sqrt(dot((int)size, from, from));
}

bool reference_step(reference *run)
{
    const method *m = &run->method;
    const size_t size = problem_coordinates(run->task);
    const bool nested = m->algorithm == NAP || m->algorithm == NAV;
    const double *about = nested ? run->earlier : run->x;
    const double gamma_squared = m->gamma > 0 ? m->gamma * m->gamma : m->alpha * m->beta;
    const double c = m->damping;

    double *old = copy_of(run->x, size);
    double *force = filled(size, 0);
    check_objective(run->task, m->algorithm == NAV ? about : run->x, force);
    add_pair_terms(run, about, m->algorithm == NAV ? m->tau : 1,
                   m->algorithm == DAHA ? gamma_squared / (m->alpha * m->alpha) : 0, force);
    for (size_t k = 0; k < size; ++k) {
        if (m->algorithm == DAHA) {
            run->x[k] =
                (2 * old[k] - (1 - c / 2) * run->earlier[k] - m->alpha * m->alpha * force[k]) /
                (1 + c / 2);
        } else if (m->algorithm == NAV) {
            run->velocity[k] -= m->alpha * (run->velocity[k] + force[k]);
            run->x[k] = about[k] + m->tau * run->velocity[k];
        } else {
            run->x[k] -= m->alpha * force[k];
        }
    }
    raise_multipliers(run, about);

    bool stop = false;
    if (!nested) {
        stop = small_step(old, run->x, size, m->step_tolerance);
        memcpy(run->earlier, old, size * sizeof *old);
    } else if (++run->inner == m->inner_iterations ||
               small_step(old, run->x, size, m->inner_tolerance)) {
        stop = small_step(run->earlier, run->x, size, m->step_tolerance);
        memcpy(run->earlier, run->x, size * sizeof *old);
        run->inner = 0;
    }
    free(force);
    free(old);
    return stop;
}

packing_solver *paper_solver(problem *task, method settings)
{
    static const char *const names[] = {"aha", "daha", "nap", "nav"};
    task->tolerance = 0;
    packing_solver *solver = problem_solver(task);
    set_word(solver, "algorithm", names[settings.algorithm]);
    set_word(solver, "constraint", settings.smooth ? "smooth" : "nonsmooth");
    set_number(solver, "alpha", settings.alpha);
    set_number(solver, "beta", settings.beta);
    set_number(solver, "damping", settings.damping);
    set_number(solver, "step_tolerance", settings.step_tolerance);
    set_number(solver, "max_iterations", 1e6);
    if (settings.gamma > 0) {
        set_number(solver, "gamma", settings.gamma);
    }
    if (settings.algorithm == NAV) {
        set_number(solver, "tau", settings.tau);
    }
    if (settings.inner_iterations > 0) {
        set_number(solver, "inner_iterations", settings.inner_iterations);
        set_number(solver, "inner_tolerance", settings.inner_tolerance);
    }
    return solver;
}
