/* The library as a guest: in a host that forks, traps floating-point exceptions, speaks another
   language, or has threads and BLAS calls of its own. */
#define _GNU_SOURCE /* feenableexcept */
#include "solving.h"

#include <cblas.h>
#include <dirent.h>
#include <fenv.h>
#include <locale.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static uint64_t solve_a_large_problem(uint64_t seed, int threads)
{
    problem task = scene_cube(3, 12000, 0.4, 1, true, seed);
    packing_solver *solver = problem_solver(&task);
    const bool worked = packing_set_parameter(solver, "threads", threads) == PACKING_OK &&
                        packing_run(solver) == PACKING_OK;
    const uint64_t hash = worked ? hash_of_state(solver) : 0;
    finish(&task, solver);
    return hash;
}

static int threads_of_this_process(void)
{
    DIR *tasks = opendir("/proc/self/task");
    assert_non_null(tasks);
    int count = 0;
    while (readdir(tasks) != NULL) {
        ++count;
    }
    closedir(tasks);
    return count;
}

/* Comes first: no child of a process that has used GNU OpenMP's threads can use them. */
TEST(a_host_may_fork_after_a_solve_on_one_thread)
{
    const int threads = threads_of_this_process();
    const uint64_t hash = solve_a_large_problem(1, 1);
    assert_int_not_equal(hash, 0);
    assert_int_equal(threads_of_this_process(), threads);
    const pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        alarm(120);
        _exit(solve_a_large_problem(1, 2) == hash ? 0 : 1);
    }
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

TEST(a_host_may_use_openmp_and_threaded_blas)
{
    enum { LENGTH = 200000, JOBS = 2 };
    openblas_set_num_threads(1);
    const uint64_t alone[JOBS] = {solve_a_large_problem(0, 1), solve_a_large_problem(1, 1)};
    openblas_set_num_threads(2);
    const int blas_threads = openblas_get_num_threads();
    double *ones = filled(LENGTH, 1);
    uint64_t hashes[JOBS];
    double sums[JOBS];
#ifdef _OPENMP
#pragma omp parallel for num_threads(JOBS)
#endif
    for (int k = 0; k < JOBS; ++k) {
        sums[k] = cblas_ddot(LENGTH, ones, 1, ones, 1);
        hashes[k] = solve_a_large_problem(k, 2);
        sums[k] += cblas_ddot(LENGTH, ones, 1, ones, 1);
    }
    for (int k = 0; k < JOBS; ++k) {
        assert_int_not_equal(alone[k], 0);
        assert_int_equal(hashes[k], alone[k]);
        assert_near(sums[k], 2 * LENGTH, 0);
    }
    assert_int_equal(openblas_get_num_threads(), blas_threads);
    free(ones);
}

static void use_all_of_a_handle(problem task, const char *algorithm)
{
    packing_solver *solver = problem_solver(&task);
    packing_summary summary = {.size = sizeof summary};
    double *values = filled(task.count, 0);
    set_word(solver, "algorithm", algorithm);
    set_number(solver, "max_iterations", 300);
    for (int round = 0; round < 2; ++round) {
        assert_true(isfinite(packing_get_max_overlap(solver)));
        assert_false(isnan(packing_get_residual(solver)));
        assert_ok(solver, packing_get_summary(solver, &summary));
        assert_ok(solver, packing_get_property(solver, PACKING_PRESSURE, task.count, NULL, values));
        (void)parameter(solver, "alpha");
        size_t size = 0;
        void *bytes = save_to_memory(solver, &size);
        assert_ok(solver, packing_load(solver, size, bytes));
        free(bytes);
        assert_true(
            (round ? packing_advance(solver, 0.1, task.count, NULL) : packing_run(solver)) >= 0);
    }
    assert_int_equal(packing_set_parameter(solver, "tolerance", NAN), PACKING_ERROR_ARGUMENT);
    assert_int_equal(packing_advance(solver, NAN, task.count, NULL), PACKING_ERROR_ARGUMENT);
    assert_int_equal(packing_set_box(solver, (double[]){NAN, 0, 0}, task.upper, NULL),
                     PACKING_ERROR_ARGUMENT);
    assert_int_equal(packing_add_spheres(solver, 1, task.field, &(double){NAN}, NULL),
                     PACKING_ERROR_ARGUMENT);
    set_number(solver, "alpha", 90);
    set_number(solver, "beta", 90);
    assert_true(packing_run(solver) >= 0);
    free(values);
    finish(&task, solver);
}

/* A trap raises SIGFPE, which CMocka reports as a failure. */
TEST(a_host_may_trap_invalid_operations_and_division_by_zero)
{
    static const char *const algorithms[] = {"auto", "daha", "aha", "nap", "nav"};
    feclearexcept(FE_ALL_EXCEPT);
    if (feenableexcept(FE_INVALID | FE_DIVBYZERO) < 0) {
        skip();
    }
    for (size_t a = 0; a < COUNT_OF(algorithms); ++a) {
        for (int dimension = 1; dimension <= 3; ++dimension) {
            use_all_of_a_handle(problem_create(dimension, 0), algorithms[a]);
            use_all_of_a_handle(problem_create(dimension, 1), algorithms[a]);
            use_all_of_a_handle(problem_create(dimension, 9), algorithms[a]);
            use_all_of_a_handle(scene_cube(dimension, 70, 0.5, 2, true, 1), algorithms[a]);
            problem points = scene_cluster(dimension, 5, 2);
            memset(points.radii, 0, 5 * sizeof(double));
            use_all_of_a_handle(points, algorithms[a]);
        }
        use_all_of_a_handle(scene_everything(30, 3), algorithms[a]);
    }
    for (int dimension = 2; dimension <= 3; ++dimension) {
        problem many = scene_cube(dimension, 601, 0.4, 2, dimension == 2, 1);
        many.radii[0] = many.radii[600] = 0;
        use_all_of_a_handle(many, "auto");
    }
    assert_int_equal(fedisableexcept(FE_ALL_EXCEPT), FE_INVALID | FE_DIVBYZERO);
}

/* The build compiles the locale, and LOCPATH leads to it. */
TEST(a_host_may_write_decimal_commas)
{
    if (setlocale(LC_ALL, "de_DE") == NULL) {
        skip();
    }
    packing_solver *solver = NULL;
    assert_ok(solver, packing_create(&solver, 2));
    set_word(solver, "diameter", "2.5e-1");
    assert_near(parameter(solver, "diameter"), 0.25, 0);
    assert_status(solver, packing_set_parameter_text(solver, "diameter", "1.5 m"),
                  PACKING_ERROR_ARGUMENT);
    packing_destroy(solver);
    char text[8];
    (void)snprintf(text, sizeof text, "%.1f", 1.5);
    assert_string_equal(text, "1,5");
    assert_non_null(setlocale(LC_ALL, "C"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_host_may_fork_after_a_solve_on_one_thread),
        cmocka_unit_test(a_host_may_use_openmp_and_threaded_blas),
        cmocka_unit_test(a_host_may_trap_invalid_operations_and_division_by_zero),
        cmocka_unit_test(a_host_may_write_decimal_commas),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
