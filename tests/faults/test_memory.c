/* How much memory the library holds, and when it asks for more. */
#include "heap.h"
#include "solving.h"

/* A crowd presses toward the centre. With `random`, one disc leaves at every tenth step and a new
   one joins from outside. */
static void host_steps(problem *task, packing_solver *solver, int steps, dice *random)
{
    double *wishes = filled(problem_coordinates(task), 0);
    for (int step = 0; step < steps; ++step) {
        if (random != NULL && step % 10 == 0) {
            const size_t last = task->count - 1;
            const size_t leaving = dice_below(random, task->count);
            const uint64_t id = id_at(solver, leaving);
            const double angle = dice_uniform(random, 0, 7);
            const double reach = 1 + sqrt((double)task->count);
            const double door[] = {reach * cos(angle), reach * sin(angle)};
            const double radius = task->radii[leaving];
            task->radii[leaving] = task->radii[last];
            task->radii[last] = radius;
            assert_ok(solver, packing_remove_spheres(solver, 1, &id));
            assert_ok(solver, packing_add_spheres(solver, 1, door, &radius, NULL));
            assert_ok(solver, packing_get_positions(solver, task->count, task->positions));
        }
        wish_for_centre(task, task->positions, 0.05, wishes);
        assert_ok(solver, packing_advance(solver, 1, task->count, wishes));
        assert_ok(solver, packing_get_positions(solver, task->count, task->positions));
    }
    free(wishes);
}

static void soak(size_t count, int settling_steps, int steps, dice *random)
{
    heap = (heap_state){0};
    problem task = scene_crowd(2, count, 1);
    task.overlap_tolerance = 1e-3;
    packing_solver *solver = problem_solver(&task);
    host_steps(&task, solver, settling_steps, random);
    const heap_state settled = heap;
    host_steps(&task, solver, steps, random);
    print_message("%zu bytes after %d steps, and %zu after %d more, with %zu allocations\n",
                  settled.bytes, settling_steps, heap.bytes, steps, heap.calls - settled.calls);
    assert_int_equal(heap.calls, settled.calls);
    finish(&task, solver);
    assert_int_equal(heap.blocks, 0);
}

TEST(a_settled_host_step_allocates_nothing)
{
    soak(300, 400, 400, NULL);
}

TEST(memory_is_flat_over_a_hundred_thousand_host_steps)
{
    soak(20, 5000, 100000, &(dice){2});
}

static double peak_per_sphere(problem task, int steps)
{
    heap.peak = 0;
    packing_solver *solver = problem_solver(&task);
    set_number(solver, "max_iterations", steps);
    assert_true(packing_run(solver) >= 0);
    const double peak = (double)heap.peak / (double)task.count;
    finish(&task, solver);
    return peak;
}

TEST(memory_is_linear_from_a_dense_start_and_with_an_outlier)
{
    const double small = peak_per_sphere(scene_cluster(2, 2000, 3), 20);
    assert_at_most(peak_per_sphere(scene_cluster(2, 20000, 3), 20), 1.5 * small);
    assert_at_most(peak_per_sphere(problem_create(2, 20000), 20), 1.5 * small);
    problem task = scene_crowd(2, 20000, 3);
    task.positions[0] = task.positions[1] = 1e9;
    task.radii[1] = 1;
    assert_at_most(peak_per_sphere(task, 20), 1.5 * small);
}

TEST(memory_follows_the_live_count)
{
    enum { MANY = 20000, FEW = 100 };
    problem task = scene_crowd(2, MANY, 4);
    packing_solver *solver = problem_solver(&task);
    assert_ok(solver, packing_advance(solver, 1, MANY, NULL));
    const size_t crowded = heap.bytes;
    for (size_t count = MANY; count > FEW; --count) {
        const uint64_t id = id_at(solver, count - 1);
        assert_ok(solver, packing_remove_spheres(solver, 1, &id));
    }
    assert_ok(solver, packing_advance(solver, 1, FEW, NULL));
    assert_at_most((double)heap.bytes, 0.1 * (double)crowded);
    finish(&task, solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_settled_host_step_allocates_nothing),
        cmocka_unit_test(memory_is_flat_over_a_hundred_thousand_host_steps),
        cmocka_unit_test(memory_is_linear_from_a_dense_start_and_with_an_outlier),
        cmocka_unit_test(memory_follows_the_live_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
