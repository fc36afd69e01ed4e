/* Equilibria of unequal spheres, which end by a balance of forces at frozen positions. */
#include "snapshot.h"
#include "solving.h"

typedef enum job { CLUSTER, HEAP, CROWDED, JOBS } job;

static problem pose(job which, size_t count, uint64_t seed)
{
    problem task = which == CLUSTER
                       ? scene_cluster(3, count, seed)
                       : scene_cube(3, count, which == HEAP ? 0.45 : 0.5, 1.5, false, seed);
    dice random = {~seed};
    for (size_t i = 0; which == CLUSTER && i < count; ++i) {
        task.radii[i] = dice_uniform(&random, 0.4, 0.6);
    }
    task.objective = which == CLUSTER ? OBJECTIVE_QUADRATIC
                     : which == HEAP  ? OBJECTIVE_FIELD
                                      : OBJECTIVE_NEAREST;
    task.field[2] = -1;
    return task;
}

/* A method that follows the creep to its end takes several times as many. */
TEST(a_thousand_spheres_rest_within_twelve_thousand_evaluations)
{
    for (job which = 0; which < JOBS; ++which) {
        problem task = pose(which, 1000, 1);
        packing_solver *solver = problem_solver(&task);
        assert_solves(&task, solver);
        assert_in_range(packing_get_evaluations(solver), 1, 12000);
        finish(&task, solver);
    }
}

TEST(a_fine_tolerance_is_certified)
{
    for (job which = 0; which < JOBS; ++which) {
        problem task = pose(which, 150, 2);
        task.tolerance = 1e-6;
        solve_and_free(task);
    }
}

TEST(a_small_change_costs_less_than_a_cold_solve)
{
    problem task = pose(HEAP, 500, 3);
    packing_solver *solver = problem_solver(&task);
    assert_solves(&task, solver);
    const int64_t cold = packing_get_evaluations(solver);
    task.field[2] *= 1.1;
    assert_ok(solver, packing_set_field(solver, task.field));
    assert_solves(&task, solver);
    assert_in_range(packing_get_evaluations(solver) - cold, 1, cold / 2);
    finish(&task, solver);
}

/* Through every stage: rounds, the handover from DAHA, and finishing passes that fail or succeed.
 */
TEST(a_chain_of_clones_ends_with_the_bits_of_one_run)
{
    static const char *const algorithms[] = {"auto", "daha"};
    for (size_t k = 0; k < COUNT_OF(algorithms); ++k) {
        problem task = pose(HEAP, 200, 4);
        packing_solver *whole = problem_solver(&task);
        packing_solver *chain = problem_solver(&task);
        set_word(whole, "algorithm", algorithms[k]);
        set_word(chain, "algorithm", algorithms[k]);
        assert_solves(&task, whole);
        for (int step = 0; packing_step(chain) == PACKING_RUNNING; ++step) {
            if (step % 7 == 0) {
                packing_solver *copy = NULL;
                assert_ok(chain, packing_clone(chain, &copy));
                packing_destroy(chain);
                chain = copy;
            }
        }
        assert_string_equal(compare_handles(whole, chain).text, "");
        packing_destroy(chain);
        finish(&task, whole);
    }
}

TEST(the_papers_algorithms_certify_a_disordered_cluster)
{
    static const char *const algorithms[] = {"daha", "aha", "nap", "nav"};
    for (size_t k = 0; k < COUNT_OF(algorithms); ++k) {
        problem task = pose(CLUSTER, k == 0 ? 300 : 60, 5);
        packing_solver *solver = problem_solver(&task);
        set_word(solver, "algorithm", algorithms[k]);
        assert_solves(&task, solver);
        assert_in_range(packing_get_iterations(solver), 1, 20000);
        finish(&task, solver);
    }
}

/* A field has no curvature, so NAP's inner problem has no minimum. */
TEST(nap_is_relieved_before_it_throws_a_heap_away)
{
    problem task = pose(HEAP, 20, 6);
    packing_solver *solver = problem_solver(&task);
    set_word(solver, "algorithm", "nap");
    assert_solves(&task, solver);
    finish(&task, solver);
}

/* Springs as stiff as this tolerance would be all rounding. */
TEST(heaps_in_a_ball_reach_a_tolerance_of_1e_10)
{
    for (uint64_t seed = 1; seed <= 8; ++seed) {
        problem task = scene_cluster(3, 30, seed);
        packing_wall *ball = problem_add_wall(&task, PACKING_BALL);
        ball->inside = 1;
        ball->radius = 2.3;
        task.objective = OBJECTIVE_FIELD;
        task.field[2] = -1;
        task.tolerance = 1e-10;
        solve_and_free(task);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_thousand_spheres_rest_within_twelve_thousand_evaluations),
        cmocka_unit_test(a_fine_tolerance_is_certified),
        cmocka_unit_test(a_small_change_costs_less_than_a_cold_solve),
        cmocka_unit_test(a_chain_of_clones_ends_with_the_bits_of_one_run),
        cmocka_unit_test(the_papers_algorithms_certify_a_disordered_cluster),
        cmocka_unit_test(nap_is_relieved_before_it_throws_a_heap_away),
        cmocka_unit_test(heaps_in_a_ball_reach_a_tolerance_of_1e_10),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
