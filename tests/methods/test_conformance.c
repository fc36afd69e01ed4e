/* Every objective and constraint, built in or the host's own, under every algorithm. */
#include "solving.h"

static const objective_kind objectives[] = {OBJECTIVE_QUADRATIC, OBJECTIVE_NEAREST, OBJECTIVE_NONE,
                                            OBJECTIVE_FIELD, OBJECTIVE_CUSTOM};
static const char *const constraints[] = {"nonsmooth", "smooth", "custom"};

static problem small_problem(objective_kind objective)
{
    problem task = scene_cluster(2, 6, 7);
    task.objective = objective;
    task.custom = quartic_well();
    task.targets = copy_of(task.positions, problem_coordinates(&task));
    task.targets[0] += 0.5;
    if (objective == OBJECTIVE_FIELD) {
        task.field[0] = 0.3;
        task.field[1] = -1;
        problem_set_cube(&task, -2.2, 2.2, false);
    }
    return task;
}

/* Halfway between NS and S. */
static int blend(void *user, size_t count, const double *distances, const double *contact_distances,
                 double *values, double *slopes)
{
    (void)user;
    for (size_t k = 0; k < count; ++k) {
        const double d = contact_distances[k];
        values[k] = (d - distances[k]) * (3 * d + distances[k]);
        slopes[k] = -2 * (d + distances[k]);
    }
    return 0;
}

static void choose_constraint(packing_solver *solver, const char *name)
{
    const packing_constraint table = {sizeof table, NULL, blend};
    if (strcmp(name, "custom") == 0) {
        assert_ok(solver, packing_set_constraint(solver, &table));
    } else {
        set_word(solver, "constraint", name);
    }
}

static double value_at(packing_solver *solver, problem *task, size_t coordinate, double shift)
{
    double *x = copy_of(task->positions, problem_coordinates(task));
    x[coordinate] += shift;
    assert_ok(solver, packing_set_property(solver, PACKING_POSITION, task->count, NULL, x));
    assert_near(packing_get_objective_value(solver), check_objective(task, x, NULL), 1e-12);
    free(x);
    return packing_get_objective_value(solver);
}

/* Points meet nothing, so a time step of 1 moves them by minus the gradient. */
TEST(gradients_match_finite_differences)
{
    for (size_t o = 0; o < COUNT_OF(objectives); ++o) {
        problem task = small_problem(objectives[o]);
        problem_set_cube(&task, -HUGE_VAL, HUGE_VAL, false);
        memset(task.radii, 0, task.count * sizeof *task.radii);
        packing_solver *solver = problem_solver(&task);
        assert_ok(solver, packing_advance(solver, 1, task.count, NULL));
        double *moved = read_positions(solver);
        for (size_t k = 0; k < problem_coordinates(&task); ++k) {
            const double rise =
                value_at(solver, &task, k, 1e-5) - value_at(solver, &task, k, -1e-5);
            assert_near(task.positions[k] - moved[k], rise / 2e-5, 1e-8);
        }
        free(moved);
        finish(&task, solver);
    }
}

/* The paper finds that AHA does not converge, and NAP's inner loop is AHA, which needs a curved
   objective. Those solves may give up. */
static void run_every_module(const char *algorithm)
{
    for (size_t o = 0; o < COUNT_OF(objectives); ++o) {
        for (size_t c = 0; c < COUNT_OF(constraints); ++c) {
            const bool must_converge =
                strcmp(algorithm, "aha") != 0 &&
                (strcmp(algorithm, "nap") != 0 || objectives[o] != OBJECTIVE_FIELD);
            problem task = small_problem(objectives[o]);
            packing_solver *solver = problem_solver(&task);
            set_word(solver, "algorithm", algorithm);
            choose_constraint(solver, constraints[c]);
            const packing_status status = packing_run(solver);
            if (status == PACKING_OK) {
                assert_certified(check_run(&task, solver));
            } else if (must_converge || status < 0 || status == PACKING_INFEASIBLE) {
                fail_msg("objective %zu, %s: %s", o, constraints[c],
                         packing_get_error_message(solver));
            }
            finish(&task, solver);
        }
    }
}

TEST(auto_runs_every_module)
{
    run_every_module("auto");
}

TEST(daha_runs_every_module)
{
    run_every_module("daha");
}

TEST(nap_runs_every_module)
{
    run_every_module("nap");
}

TEST(nav_runs_every_module)
{
    run_every_module("nav");
}

TEST(aha_runs_every_module)
{
    run_every_module("aha");
}

static int own_smooth(void *user, size_t count, const double *distances,
                      const double *contact_distances, double *values, double *slopes)
{
    ++*(int *)user;
    for (size_t k = 0; k < count; ++k) {
        values[k] = contact_distances[k] * contact_distances[k] - distances[k] * distances[k];
        slopes[k] = -2 * distances[k];
    }
    return 0;
}

TEST(a_hosts_copy_of_a_module_gives_the_same_iterates)
{
    static const char *const algorithms[] = {"auto", "aha", "daha", "nap", "nav"};
    for (size_t a = 0; a < COUNT_OF(algorithms); ++a) {
        int calls = 0;
        const packing_constraint table = {sizeof table, &calls, own_smooth};
        problem task = scene_cluster(3, 30, 8);
        packing_solver *both[2];
        for (int own = 0; own <= 1; ++own) {
            both[own] = problem_solver(&task);
            set_word(both[own], "algorithm", algorithms[a]);
            set_word(both[own], "constraint", "smooth");
            if (own) {
                assert_ok(both[own], packing_set_constraint(both[own], &table));
            }
            step_times(both[own], 8);
        }
        assert_true(calls >= 8);
        for (size_t i = 0; i < task.count; ++i) {
            assert_near(position_at(both[1], i, 0), position_at(both[0], i, 0), 1e-9);
        }
        packing_destroy(both[0]);
        finish(&task, both[1]);
    }
}

/* A program built against an older header passes a table that ends sooner. Only that many bytes
   are allocated, so the address sanitizer sees a read beyond them. */
TEST(a_shorter_table_still_works)
{
    problem task = small_problem(OBJECTIVE_CUSTOM);
    packing_solver *solver = problem_solver(&task);
    packing_objective whole = quartic_well();
    whole.size = offsetof(packing_objective, value);
    void *older = malloc(whole.size);
    assert_non_null(older);
    memcpy(older, &whole, whole.size);
    assert_ok(solver, packing_set_objective(solver, older));
    free(older);
    assert_solves(&task, solver);
    assert_true(isnan(packing_get_objective_value(solver)));

    whole.size = offsetof(packing_objective, gradient);
    assert_refused(solver, packing_set_objective(solver, &whole), PACKING_ERROR_ARGUMENT, "size");
    finish(&task, solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gradients_match_finite_differences),
        cmocka_unit_test(auto_runs_every_module),
        cmocka_unit_test(daha_runs_every_module),
        cmocka_unit_test(nap_runs_every_module),
        cmocka_unit_test(nav_runs_every_module),
        cmocka_unit_test(aha_runs_every_module),
        cmocka_unit_test(a_hosts_copy_of_a_module_gives_the_same_iterates),
        cmocka_unit_test(a_shorter_table_still_works),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
