/* With parameters given, the iterates are those of the printed equations, to rounding. */
#include "reference.h"
#include "solving.h"

/* Steps small enough to be stable from dense starts, so that rounding is not amplified. */
static const method methods[] = {
    {AHA, false, .alpha = 0.02, .beta = 0.1},
    {AHA, true, .alpha = 0.005, .beta = 0.02},
    {DAHA, false, .alpha = 0.07, .beta = 0.3, .damping = 2},
    {DAHA, false, .alpha = 0.05, .beta = 0.2, .damping = 0.7, .gamma = 0.06},
    {DAHA, true, .alpha = 0.04, .beta = 0.05, .damping = 2},
    {DAHA, true, .alpha = 0.03, .beta = 0.1, .damping = 1, .gamma = 0.02},
    {NAP, false, .alpha = 0.05, .beta = 0.1, .inner_iterations = 25},
    {NAP, false, .alpha = 0.05, .beta = 0.1, .inner_iterations = 50, .inner_tolerance = 5e-3},
    {NAP, true, .alpha = 0.01, .beta = 0.02, .inner_iterations = 40},
    {NAV, false, .alpha = 0.2, .beta = 5, .tau = 0.1, .inner_iterations = 15},
    {NAV, true, .alpha = 0.1, .beta = 1, .tau = 0.1, .inner_iterations = 15},
};

static void compare_forces(const reference *run, const packing_solver *solver)
{
    const size_t count = run->task->count;
    double *forces = filled(count * count, 0);
    size_t loaded = 0;
    packing_contact *contacts = read_contacts(solver, &loaded);
    for (size_t k = 0; k < loaded; ++k) {
        forces[contacts[k].first * count + contacts[k].second] = contacts[k].force;
    }
    for (size_t k = 0; k < count * count; ++k) {
        assert_near(forces[k], run->force[k], 1e-8);
    }
    free(contacts);
    free(forces);
}

static void compare_all_methods(problem task, int iterations)
{
    for (size_t m = 0; m < COUNT_OF(methods); ++m) {
        reference run = reference_start(&task, methods[m]);
        packing_solver *solver = paper_solver(&task, methods[m]);
        for (int n = 1; n <= iterations; ++n) {
            step_times(solver, 1);
            reference_step(&run);
            double *x = read_positions(solver);
            for (size_t k = 0; k < problem_coordinates(&task); ++k) {
                if (!(fabs(x[k] - run.x[k]) <= 1e-9)) {
                    fail_msg("method %zu, iteration %d, coordinate %zu: %.15g, not %.15g", m, n, k,
                             x[k], run.x[k]);
                }
            }
            free(x);
        }
        assert_int_equal(packing_get_iterations(solver), iterations);
        compare_forces(&run, solver);
        packing_destroy(solver);
        reference_free(&run);
    }
    problem_free(&task);
}

TEST(seven_discs)
{
    compare_all_methods(scene_cluster(2, 7, 1), 300);
}

TEST(dense_starts_in_each_dimension)
{
    for (int dimension = 1; dimension <= MAX_AXES; ++dimension) {
        compare_all_methods(scene_cluster(dimension, dimension == 1 ? 6 : 40, 2), 100);
    }
}

/* Pairs enter and leave the lists all the time while a wide cloud falls in. */
TEST(a_cloud_of_unequal_spheres_falls_in)
{
    for (int dimension = 2; dimension <= 3; ++dimension) {
        problem task = scene_cube(dimension, 150, 0.1, 2, false, 3);
        problem_set_cube(&task, -HUGE_VAL, HUGE_VAL, false);
        task.objective = OBJECTIVE_QUADRATIC;
        compare_all_methods(task, 80);
    }
}

TEST(nearest_in_a_periodic_cell)
{
    for (int dimension = 2; dimension <= 3; ++dimension) {
        problem task = scene_cube(dimension, 150, 0.4, 1.4, true, 4);
        task.objective = OBJECTIVE_NEAREST;
        compare_all_methods(task, 80);
    }
}

TEST(the_stopping_rule_fires_at_the_same_iteration)
{
    static const method stopping[] = {
        {DAHA, false, 0.3, 3, 2, .step_tolerance = 1e-6},
        {DAHA, true, 0.35, 1.4, 2, .step_tolerance = 1e-4},
        {NAP, false, 0.6, 0.46, .inner_iterations = 10, 1e-9, 1e-6},
        {NAP, true, 0.25, 0.28, .inner_iterations = 10, 1e-7, 1e-4},
        {NAV, false, 0.48, 126, .tau = 0.1, 10, 1e-9, 1e-6},
    };
    for (size_t m = 0; m < COUNT_OF(stopping); ++m) {
        for (uint64_t seed = 0; seed < 5; ++seed) {
            problem task = scene_cluster(2, 7, seed);
            reference run = reference_start(&task, stopping[m]);
            int iterations = 1;
            while (!reference_step(&run)) {
                assert_true(++iterations < 100000);
            }
            packing_solver *solver = paper_solver(&task, stopping[m]);
            assert_status(solver, packing_run(solver), PACKING_SMALL_STEP);
            assert_int_equal(packing_get_iterations(solver), iterations);
            reference_free(&run);
            finish(&task, solver);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(seven_discs),
        cmocka_unit_test(dense_starts_in_each_dimension),
        cmocka_unit_test(a_cloud_of_unequal_spheres_falls_in),
        cmocka_unit_test(nearest_in_a_periodic_cell),
        cmocka_unit_test(the_stopping_rule_fires_at_the_same_iteration),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
