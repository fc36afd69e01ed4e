/* With no step size given, each method chooses its own and reaches the certificate. */
#include "solving.h"

static void solve_cluster(const char *algorithm, const char *constraint, size_t count,
                          double diameter, uint64_t seed)
{
    problem task = scene_cluster(2, count, seed);
    scene_transform(&task, diameter, 0);
    packing_solver *solver = problem_solver(&task);
    set_word(solver, "algorithm", algorithm);
    set_word(solver, "constraint", constraint);
    const packing_status status = packing_run(solver);
    if (status != PACKING_OK) {
        fail_msg("%s, %s, %zu discs of diameter %g, seed %d: %s", algorithm, constraint, count,
                 diameter, (int)seed, packing_get_error_message(solver));
    }
    assert_certified(check_run(&task, solver));
    finish(&task, solver);
}

static void solve_at_any_size(const char *algorithm, const char *constraint)
{
    static const size_t counts[] = {2, 7, 100};
    static const double diameters[] = {1e-9, 1, 37, 1e9};
    for (size_t n = 0; n < COUNT_OF(counts); ++n) {
        for (size_t d = 0; d < COUNT_OF(diameters); ++d) {
            for (uint64_t start = 0; start < (counts[n] < 100 ? 5 : 1); ++start) {
                solve_cluster(algorithm, constraint, counts[n], diameters[d], 10 * d + start);
            }
        }
    }
}

TEST(auto_needs_no_tuning)
{
    solve_at_any_size("auto", "nonsmooth");
    solve_at_any_size("auto", "smooth");
}

TEST(daha_needs_no_tuning)
{
    solve_at_any_size("daha", "nonsmooth");
    solve_at_any_size("daha", "smooth");
}

TEST(nap_needs_no_tuning)
{
    solve_at_any_size("nap", "nonsmooth");
}

TEST(nav_needs_no_tuning)
{
    solve_at_any_size("nav", "nonsmooth");
}

/* The constraints of such a start contradict each other once they are linearised. */
TEST(nap_and_nav_hand_over_before_they_throw_the_spheres)
{
    for (int nav = 0; nav < 2; ++nav) {
        problem task = scene_cube(3, 2000, 0.5, 1, true, 1);
        task.objective = OBJECTIVE_NEAREST;
        packing_solver *solver = problem_solver(&task);
        set_word(solver, "algorithm", nav ? "nav" : "nap");
        packing_status status = PACKING_RUNNING;
        while (status == PACKING_RUNNING) {
            status = packing_step(solver);
            assert_true(packing_get_objective_value(solver) < (double)task.count);
        }
        assert_int_equal(status, PACKING_OK);
        assert_certified(check_run(&task, solver));
        finish(&task, solver);
    }
}

TEST(daha_packs_two_thousand_discs)
{
    solve_cluster("daha", "nonsmooth", 2000, 0.01, 1);
}

TEST(auto_finds_the_hexagon)
{
    int found = 0;
    for (uint64_t seed = 0; seed < 100; ++seed) {
        problem task = scene_cluster(2, 7, seed);
        task.tolerance = 1e-8;
        found += fabs(solve_and_free(task) - 3) <= 1e-6;
    }
    assert_in_range(found, 95, 100);
}

/* No cluster lies much below the hexagonal limit, sqrt(3) N^2 / (8 pi). Without the lattice, grain
   boundaries cost up to 2% more. */
TEST(auto_packs_two_thousand_discs_tightly)
{
    double values[2];
    for (int lattice = 0; lattice <= 1; ++lattice) {
        problem task = scene_cluster(2, 2000, 1);
        packing_solver *solver = problem_solver(&task);
        set_number(solver, "lattice_start", lattice);
        assert_solves(&task, solver);
        values[lattice] = packing_get_objective_value(solver);
        finish(&task, solver);
    }
    assert_between(values[1], 275000, 279000);
    assert_between(values[0], 275000, 1.02 * values[1]);
    assert_true(values[0] != values[1]);
}

TEST(auto_solves_each_dimension)
{
    for (int dimension = 1; dimension <= MAX_AXES; ++dimension) {
        solve_and_free(scene_cluster(dimension, 30, 5));
        for (int periodic = 0; periodic <= 1; ++periodic) {
            const double fraction = (periodic ? 0.7 : 0.5) * pow(0.45, dimension - 1);
            problem task = scene_cube(dimension, 150, fraction, 1.3, periodic, 6);
            task.objective = dimension % 2 == periodic ? OBJECTIVE_NEAREST : OBJECTIVE_NONE;
            solve_and_free(task);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(auto_needs_no_tuning),
        cmocka_unit_test(daha_needs_no_tuning),
        cmocka_unit_test(nap_needs_no_tuning),
        cmocka_unit_test(nav_needs_no_tuning),
        cmocka_unit_test(nap_and_nav_hand_over_before_they_throw_the_spheres),
        cmocka_unit_test(daha_packs_two_thousand_discs),
        cmocka_unit_test(auto_finds_the_hexagon),
        cmocka_unit_test(auto_packs_two_thousand_discs_tightly),
        cmocka_unit_test(auto_solves_each_dimension),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
