/* Searches as guests: failed allocations, and floating-point exceptions that a host may trap. */
#include "cases.h"
#include "heap.h"
#include "meshes.h"
#include "testing.h"

#include <fenv.h>

/* A call that ran out of memory is made again. Returns how often that happened. */
static size_t search_briefly(problem *task, packing_search_goal goal, size_t fails_at)
{
    const packing_search_options options = {
        .size = sizeof options,
        .goal = goal,
        .effort = 0.1,
        .max_iterations = goal == PACKING_SEARCH_MOST ? 100 : 2,
        .sizes = &(packing_sizes){sizeof(packing_sizes), PACKING_SIZES_LIST, .count = 1,
                                  .radii = &(double){0.8}}};
    packing_search *search = NULL;
    heap = (heap_state){0};
    packing_solver *solver = problem_solver(task);
    heap.calls = 0;
    heap.fails_at = fails_at;
    size_t errors = 0;
    for (; packing_search_create(&search, solver, &options) == PACKING_ERROR_MEMORY; errors++) {
        assert_null(search);
    }
    assert_non_null(search);
    packing_status status = packing_search_run(search);
    for (; status == PACKING_ERROR_MEMORY; errors++) {
        status = packing_search_run(search);
    }
    const size_t calls = heap.calls;
    heap.fails_at = 0;
    if (status < 0 || report_of(search).results == 0) {
        fail_msg("goal %d, allocation %zu: %s: %s", (int)goal, fails_at,
                 packing_status_name(status), packing_get_error_message(solver));
    }
    if (goal == PACKING_SEARCH_MOST) {
        adopt_spheres(task, solver);
    }
    assert_certified(check_scaled(task, solver, report_of(search).scale));
    packing_search_destroy(search);
    packing_destroy(solver);
    assert_int_equal(heap.blocks, 0);
    heap.calls = calls;
    return errors;
}

/* With a stride, as the walkers all allocate alike. */
static void fail_allocations(problem task, packing_search_goal goal, size_t stride)
{
    assert_int_equal(search_briefly(&task, goal, 0), 0);
    const size_t calls = heap.calls;
    size_t errors = 0;
    for (size_t k = 1; k <= calls; k += stride) {
        errors += search_briefly(&task, goal, k);
    }
    assert_true(errors > calls / stride / 2);
    problem_free(&task);
}

TEST(a_search_survives_failed_allocations)
{
    fail_allocations(case_container(2, 12, true), PACKING_SEARCH_JAM, 1);
    fail_allocations(case_container(2, 3, false), PACKING_SEARCH_SMALLEST, 7);
    fail_allocations(scene_cluster(2, 3, 1), PACKING_SEARCH_LEAST, 7);

    const mesh room = mesh_l_room(2, 5, true);
    problem task = case_container(2, 5, false);
    problem_set_cube(&task, 0, 12, true);
    task.tilted = true;
    task.tilt[1][0] = 3;
    problem_add_solid(&task, room, false);
    fail_allocations(task, PACKING_SEARCH_FILL, 1);
    free(room.vertices);
    fail_allocations(case_container(2, 0, false), PACKING_SEARCH_MOST, 31);
}

/* Few spheres in a container of any shape, often from a degenerate start. */
static problem draw_problem(dice *random, packing_search_goal goal)
{
    const int dimension = 1 + (int)dice_below(random, 4);
    const size_t count = 1 + dice_below(random, 14);
    const size_t shape = dice_below(random, goal == PACKING_SEARCH_FIT ? 2 : 3);
    problem task = shape == 2 ? scene_cube(dimension, count, 0.001, 1, true, 1)
                              : case_container(dimension, count, shape == 0);
    const double spread = dice_chance(random, 0.5) ? 1 : 20;
    const double start = dice_chance(random, 0.3) ? 0 : dice_uniform(random, 0, 30);
    for (size_t k = 0; k < problem_coordinates(&task); k++) {
        task.positions[k] *= start;
        task.radii[k / (size_t)dimension] = dice_uniform(random, 1, spread) / spread;
    }
    if (goal == PACKING_SEARCH_LEAST) {
        task.wall_count = 0;
        problem_set_cube(&task, -HUGE_VAL, HUGE_VAL, false);
        task.objective = dice_chance(random, 0.5) ? OBJECTIVE_QUADRATIC : OBJECTIVE_NEAREST;
    }
    scene_transform(&task, pow(10, dice_uniform(random, -9, 9)), 0);
    return task;
}

TEST(random_searches_end_certified_and_raise_no_exception)
{
    for (uint64_t seed = 0; seed < 80; seed++) {
        dice random = {seed};
        const packing_search_options options = {.size = sizeof options,
                                                .goal = (packing_search_goal)(seed % 4),
                                                .max_iterations = seed % 4 < 2 ? 20 : 3};
        problem task = draw_problem(&random, options.goal);
        packing_solver *solver = problem_solver(&task);
        packing_search *search = NULL;
        assert_int_equal(feclearexcept(FE_ALL_EXCEPT), 0);
        assert_ok(solver, packing_search_create(&search, solver, &options));
        const packing_status status = packing_search_run(search);
        const int raised = fetestexcept(FE_INVALID | FE_DIVBYZERO);
        const verdict checked = check_scaled(&task, solver, report_of(search).scale);
        if (status < 0 || raised != 0 || !checked.certified) {
            fail_msg("seed %d: %s, exceptions %d, %s; %s", (int)seed, packing_status_name(status),
                     raised, checked.text, packing_get_error_message(solver));
        }
        packing_search_destroy(search);
        packing_destroy(solver);
        problem_free(&task);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_search_survives_failed_allocations),
        cmocka_unit_test(random_searches_end_certified_and_raise_no_exception),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
