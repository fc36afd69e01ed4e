/* Many spheres in deep overlap, which `auto` parts in single precision. */
#include "meshes.h"
#include "solving.h"

/* L-BFGS alone takes 200 to 300 where sizes differ widely. */
enum { FEW_EVALUATIONS = 150 };

static int64_t evaluations_to_solve(problem task)
{
    packing_solver *solver = problem_solver(&task);
    assert_solves(&task, solver);
    const int64_t evaluations = packing_get_evaluations(solver);
    finish(&task, solver);
    return evaluations;
}

/* Held spheres are on a grid, so that they overlap neither each other nor a face. */
static void hold_some(problem *task, bool pinned)
{
    task->locks = filled(task->count, 0);
    for (size_t i = 0; i < 9; ++i) {
        double *centre = task->positions + i * task->dimension;
        const size_t cells[] = {i % 3, i / 3, 1};
        for (int axis = 0; axis < task->dimension; ++axis) {
            centre[axis] = task->upper[axis] * (double)(1 + cells[axis]) / 4;
        }
        problem_set_mobility(task, i, pinned ? 0 : 1);
        task->locks[i] = pinned ? 0 : 1;
    }
}

static problem random_problem(uint64_t seed)
{
    dice random = {seed};
    const int dimension = 2 + (int)(seed % 2);
    problem task =
        scene_cube(dimension, 500 + dice_below(&random, 500),
                   dice_uniform(&random, 0.1, dimension == 2 ? 0.65 : 0.42),
                   dice_chance(&random, 0.5) ? 1 : dice_uniform(&random, 1, 6), false, seed);
    for (int axis = 0; axis < dimension; ++axis) {
        task.periodic[axis] = dice_chance(&random, 0.5);
    }
    for (size_t i = seed % 3 == 0 ? 10 : task.count; i < task.count; i += 7) {
        task.radii[i] = 0;
    }
    if (dice_chance(&random, 0.5)) {
        hold_some(&task, dice_chance(&random, 0.5));
    } else if (dice_chance(&random, 0.5)) {
        packing_wall *ball = problem_add_wall(&task, PACKING_BALL);
        ball->radius = task.upper[0] / 6;
        ball->point[0] = ball->point[1] = ball->point[2] = task.upper[0] / 2;
    }
    const double unit = pow(10, dice_uniform(&random, -9, 9));
    scene_transform(&task, unit, unit * (seed % 5 == 0 ? pow(10, dice_uniform(&random, 3, 6)) : 0));
    task.clearance = dice_chance(&random, 0.3) ? 0.05 * unit : 0;
    task.wall_clearance = dice_chance(&random, 0.3) ? 0.1 * unit : 0;
    return task;
}

TEST(random_problems_are_certified_in_few_evaluations)
{
    for (uint64_t seed = 0; seed < 100; ++seed) {
        const int64_t evaluations = evaluations_to_solve(random_problem(seed));
        if (evaluations > FEW_EVALUATIONS) {
            fail_msg("seed %d: %d evaluations", (int)seed, (int)evaluations);
        }
    }
}

TEST(a_checkpoint_goes_on_alike_from_any_step)
{
    for (uint64_t seed = 0; seed < 6; ++seed) {
        /* The last two are near the jam, where L-BFGS takes over. */
        problem task = seed < 4 ? random_problem(seed) : scene_cube(2, 600, 0.835, 1.4, true, seed);
        packing_solver *unbroken = problem_solver(&task);
        packing_solver *broken = problem_solver(&task);
        assert_solves(&task, unbroken);
        while (packing_step(broken) == PACKING_RUNNING) {
            size_t size = 0;
            void *bytes = save_to_memory(broken, &size);
            assert_ok(broken, packing_load(broken, size, bytes));
            free(bytes);
        }
        assert_same_state(broken, unbroken);
        packing_destroy(unbroken);
        finish(&task, broken);
    }
}

TEST(boulders_are_not_held_up_by_the_grains)
{
    problem task = scene_cube(3, 12000, 0.6 * 12000 / (12000 + 4 * 1000), 1, true, 1);
    for (size_t i = 0; i < 4; ++i) {
        task.radii[i] = 5;
    }
    assert_in_range(evaluations_to_solve(task), 1, FEW_EVALUATIONS);
}

/* Skins and cells that suit the mean size would make every two of the small ones neighbours. */
TEST(small_spheres_may_lie_together_among_large_ones)
{
    problem task = scene_cube(3, 8000, 0.5, 1, false, 1);
    for (size_t i = 0; i < task.count / 2; ++i) {
        task.radii[i] = 40;
        for (int axis = 0; axis < 3; ++axis) {
            task.positions[3 * i + axis] = 200 + 100 * task.positions[3 * i + axis];
        }
    }
    problem_set_cube(&task, 0, 2500, false);
    assert_in_range(evaluations_to_solve(task), 1, FEW_EVALUATIONS);
}

TEST(centres_closer_than_single_precision_tells_come_apart)
{
    for (uint64_t seed = 0; seed < 8; ++seed) {
        problem task = scene_cube(2 + (int)(seed % 2), 1200, 0.5, 1, true, seed);
        const size_t copied = 200 * (size_t)task.dimension;
        for (size_t k = 0; k < copied; ++k) {
            task.positions[copied + k] =
                seed < 4 ? nextafter(task.positions[k], 0) : task.positions[k] + 1e-12;
        }
        assert_in_range(evaluations_to_solve(task), 1, FEW_EVALUATIONS);
    }
}

TEST(no_sphere_leaves_a_room_with_a_pillar)
{
    for (int dimension = 2; dimension <= 3; ++dimension) {
        problem task = scene_cube(dimension, 800, 0.5, 1, false, 1);
        const mesh room = mesh_l_room(dimension, task.upper[0] * 0.8, true);
        problem_set_cube(&task, -HUGE_VAL, HUGE_VAL, false);
        problem_add_solid(&task, room, true);
        assert_true(evaluations_to_solve(task) > 1);
        free(room.vertices);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_problems_are_certified_in_few_evaluations),
        cmocka_unit_test(a_checkpoint_goes_on_alike_from_any_step),
        cmocka_unit_test(boulders_are_not_held_up_by_the_grains),
        cmocka_unit_test(small_spheres_may_lie_together_among_large_ones),
        cmocka_unit_test(centres_closer_than_single_precision_tells_come_apart),
        cmocka_unit_test(no_sphere_leaves_a_room_with_a_pillar),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
