/* The host's callbacks: progress, cancelling, changing forces, and failure. */
#include "snapshot.h"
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

TEST(a_failed_callback_moves_no_sphere)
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

/* Iterations of one algorithm or, with none named, time steps. */
typedef struct course {
    const char *algorithm;
    int moves; /* the most; it also ends with its solve */
} course;

static const course iterations[] = {
    {"auto", 2000}, {"daha", 300}, {"aha", 30}, {"nap", 10}, {"nav", 10}};
static const course time_steps = {NULL, 4};

static problem begin_course(host *self, const course *taken)
{
    problem task = hosted_problem(self);
    set_word(self->solver, "algorithm", taken->algorithm != NULL ? taken->algorithm : "auto");
    return task;
}

/* A certified time step gives PACKING_RUNNING. */
static packing_status move_on(packing_solver *solver, const course *taken)
{
    if (taken->algorithm != NULL) {
        return packing_step(solver);
    }
    const packing_status status =
        packing_advance(solver, 0.1, packing_get_sphere_count(solver), NULL);
    return status == PACKING_OK ? PACKING_RUNNING : status;
}

/* Returns the number of moves that gave no error. */
static int follow(packing_solver *solver, const course *taken, int moves)
{
    int done = 0;
    for (packing_status status = PACKING_RUNNING; status == PACKING_RUNNING && done < moves;) {
        status = move_on(solver, taken);
        assert_true(status >= 0 || status == PACKING_ERROR_CALLBACK);
        done += status >= 0;
    }
    return done;
}

typedef enum moment {
    AT_THE_ERROR,  /* beside the state before the call */
    BESIDE_A_CLONE /* at the end, beside a clone made after the error */
} moment;

/* Its calls to the host are not counted, and do not fail. */
static snapshot look_aside(host *self)
{
    const host counting = *self;
    self->fails_at = 0;
    const snapshot shot = snapshot_of(self->solver);
    *self = counting;
    return shot;
}

static bool loses_something(const course *taken, int fails_at, moment when)
{
    host rehearsal = {.fails_at = fails_at};
    host frail = {.fails_at = fails_at, .by_nan = fails_at % 2};
    problem twin = begin_course(&rehearsal, taken);
    problem task = begin_course(&frail, taken);
    const int done = follow(rehearsal.solver, taken, taken->moves + 1);
    assert_int_equal(follow(frail.solver, taken, done), done);
    snapshot expected = look_aside(&frail);
    assert_refused(frail.solver, move_on(frail.solver, taken), PACKING_ERROR_CALLBACK, "callback");
    if (when == BESIDE_A_CLONE) {
        packing_destroy(rehearsal.solver);
        assert_ok(frail.solver, packing_clone(frail.solver, &rehearsal.solver));
        assert_true(follow(frail.solver, taken, taken->moves + 1 - done) > 0);
        assert_true(follow(rehearsal.solver, taken, taken->moves + 1 - done) > 0);
        expected = snapshot_of(rehearsal.solver);
    }
    const snapshot actual = look_aside(&frail);
    const difference found = snapshot_compare(&expected, &actual);
    if (found.text[0] != '\0') {
        print_message("%s, call %d, in move %d: other %s\n",
                      taken->algorithm != NULL ? taken->algorithm : "advance", fails_at, done,
                      found.text);
    }
    finish(&task, frail.solver);
    finish(&twin, rehearsal.solver);
    return found.text[0] != '\0';
}

/* Fails each of the first and last calls of a course, and a sample of those between. */
static size_t count_losses(const course *taken, moment when)
{
    enum { ENDS = 20, SAMPLES = 40 };
    host self = {0};
    problem task = begin_course(&self, taken);
    assert_true(follow(self.solver, taken, taken->moves) > 1);
    const int calls = self.calls;
    finish(&task, self.solver);
    size_t losses = 0;
    for (int k = 1; k <= calls; ++k) {
        if (k <= ENDS || k > calls - ENDS || k % (calls / SAMPLES + 1) == 0) {
            losses += loses_something(taken, k, when);
        }
    }
    return losses;
}

static void assert_no_loss(moment when)
{
    size_t losses = count_losses(&time_steps, when);
    for (size_t k = 0; k < COUNT_OF(iterations); ++k) {
        losses += count_losses(&iterations[k], when);
    }
    assert_int_equal(losses, 0);
}

TEST(a_failed_callback_leaves_the_whole_state)
{
    assert_no_loss(AT_THE_ERROR);
}

TEST(a_clone_made_after_a_failed_callback_goes_on_alike)
{
    assert_no_loss(BESIDE_A_CLONE);
}

TEST(a_solve_with_callbacks_may_end_on_its_last_allowed_iteration)
{
    for (size_t k = 0; k < 2; ++k) {
        host unlimited = {0};
        host limited = {0};
        problem task = begin_course(&unlimited, &iterations[k]);
        problem twin = begin_course(&limited, &iterations[k]);
        const packing_status end = packing_run(unlimited.solver);
        assert_true(end == PACKING_OK || end == PACKING_STALLED);
        set_number(limited.solver, "max_iterations",
                   (double)packing_get_iterations(unlimited.solver));
        assert_status(limited.solver, packing_run(limited.solver), end);
        finish(&task, unlimited.solver);
        finish(&twin, limited.solver);
    }
}

TEST(a_failed_time_step_leaves_a_solve_under_way)
{
    host frail = {0};
    host sound = {0};
    problem task = begin_course(&frail, &iterations[1]);
    problem twin = begin_course(&sound, &iterations[1]);
    set_number(frail.solver, "damping", 0.5); /* so that the last step matters */
    set_number(sound.solver, "damping", 0.5);
    step_times(frail.solver, 10);
    frail.fails_at = frail.calls + 2;
    assert_status(frail.solver, move_on(frail.solver, &time_steps), PACKING_ERROR_CALLBACK);
    step_times(frail.solver, 5);
    step_times(sound.solver, 15);
    for (size_t i = 0; i < task.count; ++i) {
        assert_near(position_at(frail.solver, i, 0), position_at(sound.solver, i, 0), 1e-12);
    }
    finish(&task, frail.solver);
    finish(&twin, sound.solver);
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
        cmocka_unit_test(a_failed_callback_moves_no_sphere),
        cmocka_unit_test(a_failed_callback_leaves_a_time_step_untaken),
        cmocka_unit_test(a_failed_callback_leaves_the_whole_state),
        cmocka_unit_test(a_clone_made_after_a_failed_callback_goes_on_alike),
        cmocka_unit_test(a_solve_with_callbacks_may_end_on_its_last_allowed_iteration),
        cmocka_unit_test(a_failed_time_step_leaves_a_solve_under_way),
        cmocka_unit_test(the_host_may_change_its_forces),
        cmocka_unit_test(progress_may_read_and_cancel_but_not_change),
        cmocka_unit_test(a_time_budget_ends_a_solve_and_counts_only_the_librarys_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
