/* However a solve is cut up, copied or spread over threads, it ends with the same bits. */
#include "solving.h"

static const char *const algorithms[] = {"auto", "daha", "aha", "nap", "nav"};
enum { SCENES = 4, STEPS = 150 };

static problem scene(int which, size_t count)
{
    problem task = which == 0 ? scene_cluster(2, count, 1)
                   : which == 1
                       ? scene_everything(count, 2)
                       : scene_cube(which + 1, count, which == 2 ? 0.55 : 0.2, 1.3, true, 3);
    task.objective = which == 3 ? OBJECTIVE_NEAREST : task.objective;
    return task;
}

/* `interrupt` may replace the handle between two steps. The default method runs to its end. */
static void compare_with_unbroken_runs(void (*interrupt)(packing_solver **solver))
{
    for (int which = 0; which < SCENES; ++which) {
        for (size_t a = 0; a < COUNT_OF(algorithms); ++a) {
            problem task = scene(which, 60);
            packing_solver *unbroken = problem_solver(&task);
            packing_solver *broken = problem_solver(&task);
            set_word(unbroken, "algorithm", algorithms[a]);
            set_word(broken, "algorithm", algorithms[a]);
            set_number(unbroken, "max_iterations", a == 0 ? 1e6 : STEPS);
            const packing_status end = packing_run(unbroken);
            assert_true(end == PACKING_OK || (a > 0 && end == PACKING_LIMIT));
            packing_status status = PACKING_RUNNING;
            for (int k = 0;
                 status == PACKING_RUNNING && (a == 0 || packing_get_iterations(broken) < STEPS);
                 ++k) {
                if (k % 7 == 0) {
                    interrupt(&broken);
                }
                status = packing_step(broken);
            }
            if (hash_of_state(broken) != hash_of_state(unbroken)) {
                fail_msg("scene %d, %s: %s after %d iterations, and unbroken %d", which,
                         algorithms[a], packing_status_name(status),
                         (int)packing_get_iterations(broken),
                         (int)packing_get_iterations(unbroken));
            }
            assert_int_equal(packing_get_evaluations(broken), packing_get_evaluations(unbroken));
            packing_destroy(unbroken);
            finish(&task, broken);
        }
    }
}

static void read_everything(packing_solver **handle)
{
    const packing_solver *solver = *handle;
    double values[60];
    packing_summary summary = {.size = sizeof summary};
    (void)hash_of_state(solver);
    assert_false(isnan(packing_get_objective_value(solver)));
    assert_false(isnan(packing_get_max_overlap(solver)));
    assert_false(isnan(packing_get_residual(solver)));
    assert_ok(solver, packing_get_summary(solver, &summary));
    assert_ok(solver, packing_get_property(solver, PACKING_RATTLER, 60, NULL, values));
}

static void go_on_in_a_clone(packing_solver **solver)
{
    packing_solver *copy = NULL;
    assert_ok(*solver, packing_clone(*solver, &copy));
    packing_destroy(*solver);
    *solver = copy;
}

static void go_on_from_a_checkpoint(packing_solver **solver)
{
    size_t size = 0;
    void *bytes = save_to_memory(*solver, &size);
    packing_destroy(*solver);
    assert_ok(*solver, packing_create(solver, 1));
    assert_ok(*solver, packing_load(*solver, size, bytes));
    free(bytes);
}

TEST(stepping_and_reading_equals_running)
{
    compare_with_unbroken_runs(read_everything);
}

TEST(a_clone_goes_on_alike)
{
    compare_with_unbroken_runs(go_on_in_a_clone);
}

TEST(a_checkpoint_goes_on_alike)
{
    compare_with_unbroken_runs(go_on_from_a_checkpoint);
}

static int cancel_now_and_then(void *user, const packing_solver *solver)
{
    (void)user;
    return packing_get_iterations(solver) % 13 == 0;
}

TEST(limits_and_cancels_lose_nothing)
{
    for (int which = 0; which < SCENES; ++which) {
        for (size_t a = 0; a < (which == 0 ? 2 : 1); ++a) {
            problem task = scene(which, 40);
            packing_solver *unbroken = problem_solver(&task);
            set_word(unbroken, "algorithm", algorithms[a]);
            packing_solver *broken = NULL;
            assert_ok(unbroken, packing_clone(unbroken, &broken));
            assert_solves(&task, unbroken);
            set_number(broken, "max_iterations", 9);
            assert_ok(broken, packing_set_progress(broken, cancel_now_and_then, NULL));
            packing_status status = PACKING_LIMIT;
            while (status == PACKING_LIMIT || status == PACKING_CANCELLED) {
                const int64_t before = packing_get_iterations(broken);
                assert_true(before <= packing_get_iterations(unbroken));
                status = packing_run(broken);
                assert_true(status != PACKING_LIMIT ||
                            packing_get_iterations(broken) == before + 9);
            }
            assert_ok(broken, status);
            assert_same_state(broken, unbroken);
            packing_destroy(unbroken);
            finish(&task, broken);
        }
    }
}

TEST(host_steps_go_on_alike_in_a_clone_and_from_a_checkpoint)
{
    problem task = scene_everything(40, 4);
    packing_solver *unbroken = problem_solver(&task);
    packing_solver *broken = problem_solver(&task);
    for (int k = 0; k < 40; ++k) {
        (k % 2 ? go_on_in_a_clone : go_on_from_a_checkpoint)(&broken);
        assert_ok(unbroken, packing_advance(unbroken, 0.05, task.count, NULL));
        assert_ok(broken, packing_advance(broken, 0.05, task.count, NULL));
        assert_same_state(broken, unbroken);
    }
    packing_destroy(unbroken);
    finish(&task, broken);
}

/* Large enough for threads to be used. A NULL algorithm stands for time steps. */
static void compare_thread_counts(problem task, const char *algorithm)
{
    static const int threads[] = {1, 2, 3, 0};
    double *wishes = filled(problem_coordinates(&task), 0);
    wish_for_centre(&task, task.positions, 0.3, wishes);
    uint64_t hashes[COUNT_OF(threads)];
    for (size_t t = 0; t < COUNT_OF(threads); ++t) {
        packing_solver *solver = problem_solver(&task);
        set_word(solver, "algorithm", algorithm != NULL ? algorithm : "auto");
        set_number(solver, "threads", threads[t]);
        set_number(solver, "max_iterations", 10);
        for (int round = 0; round < 2; ++round) {
            const packing_status status =
                algorithm ? packing_run(solver) : packing_advance(solver, 1, task.count, wishes);
            assert_true(status == PACKING_LIMIT || status == PACKING_OK);
        }
        hashes[t] = hash_of_state(solver);
        assert_int_equal(hashes[t], hashes[0]);
        packing_destroy(solver);
    }
    free(wishes);
    problem_free(&task);
}

TEST(any_number_of_threads)
{
    for (int which = 0; which < 3; ++which) {
        compare_thread_counts(scene(which, 20000), "auto");
    }
    compare_thread_counts(scene(3, 6000), "auto");
    compare_thread_counts(scene(1, 20000), "daha");
    compare_thread_counts(scene(1, 20000), "nav");
    compare_thread_counts(scene_crowd(2, 20000, 5), NULL);
}

TEST(the_seed_alone_breaks_ties)
{
    problem task = problem_create(2, 12);
    uint64_t hashes[3];
    for (int k = 0; k < 3; ++k) {
        packing_solver *solver = problem_solver(&task);
        set_number(solver, "seed", k == 2 ? 8 : 7);
        assert_solves(&task, solver);
        hashes[k] = hash_of_state(solver);
        packing_destroy(solver);
    }
    assert_int_equal(hashes[0], hashes[1]);
    assert_int_not_equal(hashes[0], hashes[2]);
    problem_free(&task);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stepping_and_reading_equals_running),
        cmocka_unit_test(a_clone_goes_on_alike),
        cmocka_unit_test(a_checkpoint_goes_on_alike),
        cmocka_unit_test(limits_and_cancels_lose_nothing),
        cmocka_unit_test(host_steps_go_on_alike_in_a_clone_and_from_a_checkpoint),
        cmocka_unit_test(any_number_of_threads),
        cmocka_unit_test(the_seed_alone_breaks_ties),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
