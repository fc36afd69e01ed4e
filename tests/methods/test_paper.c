/* The paper's findings: its table for seven discs, and its analysis of two spheres on a line. */
#include "reference.h"
#include "solving.h"

enum { STARTS = 101 };

static int ascending(const void *a, const void *b)
{
    const double x = *(const double *)a;
    const double y = *(const double *)b;
    return (x > y) - (x < y);
}

static double median(double *values)
{
    qsort(values, STARTS, sizeof *values, ascending);
    return values[STARTS / 2];
}

TEST(seven_discs_take_the_published_iterations)
{
    static const struct {
        method method;
        double published;
    } rows[] = {
        {{DAHA, false, 0.3, 3, 2, .step_tolerance = 1e-6}, 145},
        {{DAHA, true, 0.35, 1.4, 2, .step_tolerance = 1e-6}, 133},
        {{NAP, false, 0.6, 0.46, .inner_iterations = 10, 1e-9, 1e-6}, 107},
        {{NAP, true, 0.25, 0.28, .inner_iterations = 10, 1e-9, 1e-6}, 246},
        {{NAV, false, 0.48, 126, .tau = 0.1, 10, 1e-9, 1e-6}, 283},
    };
    for (size_t row = 0; row < COUNT_OF(rows); ++row) {
        double iterations[STARTS];
        double values[STARTS];
        for (uint64_t seed = 0; seed < STARTS; ++seed) {
            problem task = scene_cluster(2, 7, seed);
            packing_solver *solver = paper_solver(&task, rows[row].method);
            set_number(solver, "max_iterations", 5000);
            const bool stopped = packing_run(solver) == PACKING_SMALL_STEP;
            iterations[seed] = stopped ? (double)packing_get_iterations(solver) : HUGE_VAL;
            values[seed] = stopped ? packing_get_objective_value(solver) : HUGE_VAL;
            finish(&task, solver);
        }
        assert_near(median(values), 3, 1e-4);
        assert_near(median(iterations), rows[row].published, 0.3 * rows[row].published);
    }
}

TEST(without_damping_seven_discs_never_settle)
{
    static const method undamped[] = {
        {AHA, false, 0.3, 3, .step_tolerance = 1e-6},
        {AHA, true, 0.35, 1.4, .step_tolerance = 1e-6},
        {AHA, true, 0.05, 0.05, .step_tolerance = 1e-6},
        {DAHA, false, 0.3, 3, .damping = 0, .step_tolerance = 1e-6},
        {DAHA, true, 0.35, 1.4, .damping = 0, .step_tolerance = 1e-6},
    };
    for (size_t m = 0; m < COUNT_OF(undamped); ++m) {
        for (uint64_t seed = 0; seed < 10; ++seed) {
            problem task = scene_cluster(2, 7, seed);
            packing_solver *solver = paper_solver(&task, undamped[m]);
            set_number(solver, "max_iterations", 3000);
            const packing_status status = packing_run(solver);
            if (status != PACKING_DIVERGED) {
                assert_int_equal(status, PACKING_LIMIT);
            }
            assert_true(isfinite(position_at(solver, 0, 0)));
            finish(&task, solver);
        }
    }
}

/* One sphere is pinned at the origin, and grad W = X for the other. */
static packing_solver *two_spheres(method settings, double d, double start)
{
    problem task = problem_create(1, 2);
    task.positions[1] = start;
    task.radii[0] = task.radii[1] = d / 2;
    task.targets = filled(2, 0);
    task.objective = OBJECTIVE_NEAREST;
    problem_set_mobility(&task, 0, 0);
    packing_solver *solver = paper_solver(&task, settings);
    problem_free(&task);
    return solver;
}

/* The farthest that X strays from d over the next steps. */
static double swing(packing_solver *solver, double d, int steps)
{
    double farthest = 0;
    for (int k = 0; k < steps; ++k) {
        step_times(solver, 1);
        farthest = fmax(farthest, fabs(fabs(position_at(solver, 1, 0)) - d));
    }
    return farthest;
}

static double force_of(const packing_solver *solver)
{
    double force = 0;
    assert_ok(solver, packing_get_contacts(solver, 1, NULL, NULL, &force));
    return force;
}

/* lambda = d under NS and 1/2 under S, which is a force of d under both. */
TEST(two_spheres_settle_where_the_analysis_finds_them_stable)
{
    static const method stable[] = {
        {AHA, false, .alpha = 0.04, .beta = 0.01},
        {DAHA, false, .alpha = 0.02, .beta = 0.02, .damping = 0.05},
        {DAHA, true, .alpha = 0.01, .beta = 0.01, .damping = 0.05},
    };
    for (size_t m = 0; m < COUNT_OF(stable); ++m) {
        for (int side = -1; side <= 1; side += 2) {
            packing_solver *solver = two_spheres(stable[m], 2, side * 1.9);
            step_times(solver, 15000);
            assert_near(fabs(position_at(solver, 1, 0)), 2, 1e-9);
            assert_near(force_of(solver), 2, 1e-8);
            packing_destroy(solver);
        }
    }
}

/* AHA-S has a centre. DAHA-NS needs (alpha + beta d) c > alpha beta, and DAHA-S c > 2 alpha. */
TEST(two_spheres_keep_swinging_where_it_does_not)
{
    static const method unstable[] = {
        {AHA, true, .alpha = 0.01, .beta = 0.01},
        {DAHA, false, .alpha = 0.02, .beta = 0.02, .damping = 0.003},
        {DAHA, true, .alpha = 0.01, .beta = 0.01, .damping = 0.01},
    };
    for (size_t m = 0; m < COUNT_OF(unstable); ++m) {
        packing_solver *solver = two_spheres(unstable[m], 2, 1.9);
        step_times(solver, 15000);
        assert_between(swing(solver, 2, 2000), 0.05, 100);
        packing_destroy(solver);
    }
}

TEST(nested_methods_under_ns_need_one_outer_iteration)
{
    static const method nested[] = {
        {NAP, false, 0.1, 0.05, .inner_iterations = 2000},
        {NAV, false, 0.1, 0.2, .tau = 0.5, .inner_iterations = 2000},
    };
    for (size_t m = 0; m < COUNT_OF(nested); ++m) {
        packing_solver *solver = two_spheres(nested[m], 2, -0.3);
        step_times(solver, 2000);
        assert_near(position_at(solver, 1, 0), -2, 1e-10);
        packing_destroy(solver);
    }
}

TEST(nap_under_s_follows_herons_sequence)
{
    const method nap = {NAP, true, 0.1, 0.01, .inner_iterations = 4000};
    double x = 0.5;
    packing_solver *solver = two_spheres(nap, 2, x);
    for (int outer = 0; outer < 5; ++outer) {
        step_times(solver, 4000);
        x = (4 + x * x) / (2 * x);
        assert_near(position_at(solver, 1, 0), x, 1e-10);
    }
    packing_destroy(solver);
}

TEST(two_free_spheres_push_with_half_their_diameter)
{
    for (int smooth = 0; smooth <= 1; ++smooth) {
        problem task = scene_cluster(1, 2, 1);
        const method daha = {DAHA, smooth, 0.3, 0.5, 2, .step_tolerance = 1e-13};
        packing_solver *solver = paper_solver(&task, daha);
        assert_status(solver, packing_run(solver), PACKING_SMALL_STEP);
        assert_near(force_of(solver), 0.5, 1e-9);
        finish(&task, solver);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(seven_discs_take_the_published_iterations),
        cmocka_unit_test(without_damping_seven_discs_never_settle),
        cmocka_unit_test(two_spheres_settle_where_the_analysis_finds_them_stable),
        cmocka_unit_test(two_spheres_keep_swinging_where_it_does_not),
        cmocka_unit_test(nested_methods_under_ns_need_one_outer_iteration),
        cmocka_unit_test(nap_under_s_follows_herons_sequence),
        cmocka_unit_test(two_free_spheres_push_with_half_their_diameter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
