/* The host's callbacks: progress, cancelling, changing forces, and failure. */
#include "solving.h"

#include <unistd.h>

typedef struct host {
    packing_solver *solver;
    int calls;
    int fails_at; /* the call that fails, or 0 */
    bool by_nan;
    double pull[2];
    packing_wall ball;
} host;

static int outcome(host *self, double *result)
{
    if (++self->calls != self->fails_at) {
        return 0;
    }
    *result = self->by_nan ? NAN : *result;
    return !self->by_nan;
}

/* Forces with no energy: springs to a point, and a swirl round it. */
static int swirl(void *user, int dimension, size_t count, const double *x, double *gradient)
{
    host *self = user;
    for (size_t k = 0; k < count * dimension; k += 2) {
        const double away[] = {x[k] - self->pull[0], x[k + 1] - self->pull[1]};
        gradient[k] = away[0] + (k == 0 ? 0.05 * away[1] : 0);
        gradient[k + 1] = away[1];
    }
    return outcome(self, &gradient[1]);
}

static int frail_constraint(void *user, size_t count, const double *distances,
                            const double *contact_distances, double *values, double *slopes)
{
    cubic_constraint().evaluate(NULL, count, distances, contact_distances, values, slopes);
    return count > 0 ? outcome(user, values) : 0;
}

static int frail_distance(void *user, int dimension, size_t count, const double *points,
                          double *distances, double *gradients)
{
    ball_distance(&((host *)user)->ball, dimension, count, points, distances, gradients);
    return count > 0 ? outcome(user, distances) : 0;
}

static problem hosted_problem(host *self)
{
    problem task = scene_cluster(2, 15, 1);
    task.objective = OBJECTIVE_CUSTOM;
    task.custom = (packing_objective){sizeof task.custom, self, swirl, NULL};
    self->ball.radius = 1;
    packing_wall *wall = problem_add_wall(&task, PACKING_DISTANCE);
    wall->distance = frail_distance;
    wall->user = self;
    self->solver = problem_solver(&task);
    const packing_constraint constraint = {sizeof constraint, self, frail_constraint};
    assert_ok(self->solver, packing_set_constraint(self->solver, &constraint));
    return task;
}

TEST(a_failed_callback_loses_nothing)
{
    static const char *const algorithms[] = {"auto", "daha", "nap", "nav"};
    for (size_t a = 0; a < COUNT_OF(algorithms); ++a) {
        for (int fails_at = 1; fails_at <= 40; ++fails_at) {
            host self = {.fails_at = fails_at, .by_nan = fails_at % 2};
            problem task = hosted_problem(&self);
            set_word(self.solver, "algorithm", algorithms[a]);
            packing_status status = PACKING_RUNNING;
            while (status == PACKING_RUNNING) {
                assert_ok(self.solver, packing_get_positions(self.solver, 15, task.positions));
                status = packing_step(self.solver);
            }
            assert_status(self.solver, status, PACKING_ERROR_CALLBACK);
            double *after = read_positions(self.solver);
            assert_memory_equal(after, task.positions, 30 * sizeof *after);
            free(after);
            if (a == 0) {
                assert_solves(&task, self.solver);
            }
            finish(&task, self.solver);
        }
    }
}

TEST(a_failed_callback_leaves_a_time_step_untaken)
{
    int failures = 0;
    for (int fails_at = 1; fails_at <= 12; ++fails_at) {
        host self = {.fails_at = fails_at, .by_nan = fails_at % 2};
        problem task = hosted_problem(&self);
        if (packing_advance(self.solver, 0.1, 15, NULL) == PACKING_ERROR_CALLBACK) {
            ++failures;
            advance_checked(&task, self.solver, 0.1, NULL);
        } else {
            assert_true(self.calls < fails_at);
        }
        finish(&task, self.solver);
    }
    assert_true(failures >= 2);
}

TEST(the_host_may_change_its_forces)
{
    host self = {0};
    problem task = hosted_problem(&self);
    assert_solves(&task, self.solver);
    self.pull[0] = 7;
    assert_solves(&task, self.solver);
    self.pull[1] = 7;
    step_times(self.solver, 10);
    self.pull[0] = -7;
    assert_ok(self.solver, packing_objective_changed(self.solver));
    assert_solves(&task, self.solver);
    assert_near(position_at(self.solver, 0, 0), -7, 3);
    finish(&task, self.solver);
}

static int meddle(void *user, const packing_solver *solver)
{
    host *self = user;
    assert_int_equal(packing_get_iterations(solver), ++self->calls);
    assert_true(isfinite(packing_get_max_overlap(solver) + position_at(solver, 0, 0)));
    assert_status(solver, packing_set_parameter(self->solver, "diameter", 2), PACKING_ERROR_STATE);
    assert_status(solver, packing_step(self->solver), PACKING_ERROR_STATE);
    assert_status(solver, packing_set_spheres(self->solver, 0, NULL, NULL), PACKING_ERROR_STATE);
    if (self->calls == 8) {
        packing_cancel(self->solver);
    }
    return self->calls == 5;
}

TEST(progress_may_read_and_cancel_but_not_change)
{
    problem task = scene_cluster(2, 50, 2);
    host self = {.solver = problem_solver(&task)};
    packing_solver *solver = self.solver;
    assert_ok(solver, packing_set_progress(solver, meddle, &self));
    assert_refused(solver, packing_run(solver), PACKING_CANCELLED, "cancel");
    assert_int_equal(packing_get_iterations(solver), 5);
    assert_status(solver, packing_run(solver), PACKING_CANCELLED);
    assert_in_range(packing_get_iterations(solver), 8, 9);
    assert_ok(solver, packing_set_progress(solver, NULL, NULL));
    packing_cancel(solver);
    assert_status(solver, packing_run(solver), PACKING_CANCELLED);
    assert_solves(&task, solver);
    finish(&task, solver);
}

TEST(a_time_budget_ends_a_solve_and_counts_only_the_librarys_time)
{
    problem task = scene_cluster(2, 20, 3);
    packing_solver *solver = problem_solver(&task);
    set_number(solver, "max_seconds", 1e-9);
    assert_refused(solver, packing_run(solver), PACKING_LIMIT, "max_seconds");
    assert_in_range(packing_get_iterations(solver), 0, 1);
    set_number(solver, "max_seconds", 0.5);
    step_times(solver, 1);
    assert_int_equal(usleep(600000), 0);
    step_times(solver, 2);
    finish(&task, solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_failed_callback_loses_nothing),
        cmocka_unit_test(a_failed_callback_leaves_a_time_step_untaken),
        cmocka_unit_test(the_host_may_change_its_forces),
        cmocka_unit_test(progress_may_read_and_cancel_but_not_change),
        cmocka_unit_test(a_time_budget_ends_a_solve_and_counts_only_the_librarys_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
