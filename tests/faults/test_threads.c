/* Many handles on many threads. CI also runs this under ThreadSanitizer. */
#include "solving.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

enum { THREADS = 8 };

/* CMocka's assertions belong to the main thread, so a job only returns its result; 0 on failure. */
typedef struct job {
    uint64_t seed;
    uint64_t hash;
} job;

static void *solve_alone(void *argument)
{
    static const char *const algorithms[] = {"auto", "daha"};
    job *work = argument;
    problem task =
        work->seed % 2 ? scene_cluster(3, 25, work->seed) : scene_everything(25, work->seed);
    packing_solver *solver = problem_solver(&task);
    packing_solver *copy = NULL;
    const bool worked =
        packing_set_parameter_text(solver, "algorithm", algorithms[work->seed % 4 == 1]) == 0 &&
        packing_set_parameter_text(solver, "damping", "2.0") == PACKING_OK &&
        packing_set_parameter(solver, "unknown", 1) == PACKING_ERROR_ARGUMENT &&
        packing_set_parameter(solver, "max_iterations", 500) == PACKING_OK &&
        packing_run(solver) >= 0 && packing_clone(solver, &copy) == PACKING_OK &&
        packing_advance(copy, 0.1, task.count, NULL) >= 0;
    work->hash = worked ? hash_of_state(copy) : 0;
    packing_destroy(copy);
    finish(&task, solver);
    return NULL;
}

static void *solve_with_a_team(void *argument)
{
    job *work = argument;
    problem task = scene_cube(3, 20000, 0.4, 1.2, work->seed % 2, work->seed);
    packing_solver *solver = problem_solver(&task);
    const bool worked = packing_set_parameter(solver, "threads", 2) == PACKING_OK &&
                        packing_set_parameter(solver, "max_iterations", 5) == PACKING_OK &&
                        packing_run(solver) == PACKING_LIMIT;
    work->hash = worked ? hash_of_state(solver) : 0;
    finish(&task, solver);
    return NULL;
}

/* The threads come first, so that they meet whatever the library sets up at its first use. */
static void compare_with_one_at_a_time(void *(*solve)(void *), size_t count)
{
    pthread_t threads[THREADS];
    job jobs[THREADS];
    for (size_t k = 0; k < count; ++k) {
        jobs[k] = (job){.seed = k};
        assert_int_equal(pthread_create(&threads[k], NULL, solve, &jobs[k]), 0);
    }
    for (size_t k = 0; k < count; ++k) {
        assert_int_equal(pthread_join(threads[k], NULL), 0);
    }
    for (size_t k = 0; k < count; ++k) {
        job alone = {.seed = k};
        solve(&alone);
        assert_int_not_equal(alone.hash, 0);
        assert_int_equal(jobs[k].hash, alone.hash);
    }
}

TEST(handles_on_different_threads_are_independent)
{
    compare_with_one_at_a_time(solve_alone, THREADS);
}

TEST(each_of_them_may_use_threads_itself)
{
    compare_with_one_at_a_time(solve_with_a_team, 2);
}

typedef struct endless {
    packing_solver *solver;
    atomic_bool started;
} endless;

static int announce(void *user, const packing_solver *solver)
{
    (void)solver;
    atomic_store_explicit(&((endless *)user)->started, true, memory_order_relaxed);
    return 0;
}

static void *cancel_once_started(void *argument)
{
    endless *run = argument;
    while (!atomic_load_explicit(&run->started, memory_order_relaxed)) {
        sched_yield();
    }
    packing_cancel(run->solver);
    return NULL;
}

TEST(another_thread_may_cancel)
{
    problem task = scene_cluster(2, 50, 1);
    task.tolerance = 0;
    endless run = {problem_solver(&task), false};
    set_word(run.solver, "algorithm", "daha");
    set_number(run.solver, "max_iterations", 1e12);
    assert_ok(run.solver, packing_set_progress(run.solver, announce, &run));
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, cancel_once_started, &run), 0);
    assert_status(run.solver, packing_run(run.solver), PACKING_CANCELLED);
    assert_int_equal(pthread_join(thread, NULL), 0);
    finish(&task, run.solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(handles_on_different_threads_are_independent),
        cmocka_unit_test(each_of_them_may_use_threads_itself),
        cmocka_unit_test(another_thread_may_cancel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
