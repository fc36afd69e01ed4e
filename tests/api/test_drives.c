/* Walls and pinned spheres that move in a time step, and jams. */
#include "distances.h"
#include "drives.h"
#include "solving.h"

static problem one_disc(void)
{
    problem task = problem_create(2, 1);
    task.objective = OBJECTIVE_NONE;
    return task;
}

TEST(a_fast_wall_of_any_shape_sweeps_a_disc_along)
{
    for (packing_shape shape = PACKING_HALF_SPACE; shape <= PACKING_DISTANCE; ++shape) {
        problem task = one_disc();
        packing_wall ball = {.point = {-2.1}, .radius = 0.1};
        packing_wall *wall = problem_add_wall(&task, shape);
        wall->point[0] = shape == PACKING_HALF_SPACE ? -2 : -2.1;
        wall->direction[shape == PACKING_CYLINDER] = 1;
        wall->radius = 0.1;
        wall->facet_count = 1;
        wall->vertices = (const double[]){-2, -1, -2, 1};
        wall->distance = ball_distance;
        wall->user = &ball;
        packing_solver *solver = problem_solver(&task);
        driven_wall driven = {.id = task.wall_ids[0], .drive.velocity = {10}};
        assert_ok(solver, drive_wall(solver, &driven));
        for (int step = 1; step <= 2; ++step) {
            double now[2];
            assert_ok(solver, packing_advance(solver, 0.5, 1, NULL));
            assert_ok(solver, packing_get_wall_position(solver, driven.id, now));
            assert_near(now[0] - driven.position[0], 5 * step, 1e-12);
            assert_near(position_at(solver, 0, 0), 5 * step - 1.5, 1e-6);
            assert_at_most(packing_get_max_overlap(solver), 1e-9);
        }
        assert_ok(solver, packing_set_wall_drive(solver, driven.id, NULL));
        assert_ok(solver, packing_advance(solver, 1, 1, NULL));
        assert_near(position_at(solver, 0, 0), 8.5, 1e-6);
        finish(&task, solver);
    }
}

/* A wall of mobility 1/2 and a disc of mobility 1 have a drag of 3 together. */
TEST(a_load_moves_a_wall_and_what_it_pushes_and_stops_at_a_pinned_disc)
{
    problem task = one_disc();
    task.lower[0] = -0.5;
    packing_solver *solver = problem_solver(&task);
    driven_wall piston = {.id = PACKING_BOX_WALL(0, 0), .drive = {.load = {6}, .mobility = 0.5}};
    assert_ok(solver, drive_wall(solver, &piston));
    assert_ok(solver, packing_advance(solver, 0.1, 1, NULL));
    assert_near(position_at(solver, 0, 0), 0.2, 1e-6);
    assert_ok(solver, packing_set_property(solver, PACKING_MOBILITY, 1, NULL, &(double){0}));
    assert_ok(solver, packing_advance(solver, 0.1, 1, NULL));
    double force[2];
    assert_ok(solver, packing_get_wall_force(solver, piston.id, force));
    assert_near(force[0], -6, 1e-5);
    finish(&task, solver);
}

TEST(a_loaded_piston_comes_to_rest_and_survives_a_checkpoint)
{
    problem task = scene_boxed_crowd(80, 1);
    packing_solver *solver = problem_solver(&task);
    driven_wall piston = {.id = PACKING_BOX_WALL(1, 1),
                          .drive = {.load = {0, -50}, .mobility = 0.004}};
    assert_ok(solver, drive_wall(solver, &piston));
    for (int step = 0; step < 150; ++step) {
        assert_ok(solver, packing_advance(solver, 1, task.count, NULL));
        assert_at_most(follow_wall(&task, solver, &piston, 1), 1e-9);
        assert_certified(check_advance(&task, solver, task.positions, 1, NULL));
        assert_ok(solver, packing_get_positions(solver, task.count, task.positions));
    }
    assert_near(carried_share(solver, &piston), 1, task.tolerance);
    packing_solver *copy = NULL;
    assert_ok(solver, packing_clone(solver, &copy));
    assert_ok(solver, packing_advance(solver, 1, task.count, NULL));
    assert_ok(copy, packing_advance(copy, 1, task.count, NULL));
    assert_same_state(solver, copy);
    packing_destroy(copy);
    finish(&task, solver);
}

TEST(a_forced_piston_is_refused_each_time_and_can_back_off)
{
    problem task = scene_boxed_crowd(80, 1);
    packing_solver *solver = problem_solver(&task);
    driven_wall piston = {.id = PACKING_BOX_WALL(1, 1), .drive.velocity = {0, -0.05}};
    assert_ok(solver, drive_wall(solver, &piston));
    while (packing_advance(solver, 1, task.count, NULL) == PACKING_OK) {
        assert_at_most(follow_wall(&task, solver, &piston, 1), 1e-9);
        assert_certified(check_advance(&task, solver, task.positions, 1, NULL));
        assert_ok(solver, packing_get_positions(solver, task.count, task.positions));
    }
    for (int again = 0; again < 3; ++again) {
        const int64_t before = packing_get_evaluations(solver);
        assert_refused(solver, packing_advance(solver, 1, task.count, NULL), PACKING_STALLED,
                       "nothing has moved");
        assert_at_most((double)(packing_get_evaluations(solver) - before), 5000);
        double *x = read_positions(solver);
        assert_memory_equal(x, task.positions, problem_coordinates(&task) * sizeof *x);
        assert_ok(solver, packing_get_wall_position(solver, piston.id, x));
        assert_true(x[1] == piston.position[1]);
        free(x);
    }
    piston.drive.velocity[1] = 0.05;
    assert_ok(solver, drive_wall(solver, &piston));
    assert_ok(solver, packing_advance(solver, 1, task.count, NULL));
    finish(&task, solver);
}

/* Near the jam the discs may still find a way in a later step, but not far beyond it. */
TEST(a_wall_that_the_host_sets_past_the_jam_stalls_promptly)
{
    static const double surely_jammed = 0.86, last_fraction = 0.88;
    problem task = scene_boxed_crowd(150, 1);
    packing_solver *solver = problem_solver(&task);
    const double area = acos(-1) * dot((int)task.count, task.radii, task.radii);
    for (double fraction = 0; fraction < last_fraction;) {
        task.upper[1] -= 0.05;
        fraction = area / ((task.upper[0] - task.lower[0]) * (task.upper[1] - task.lower[1]));
        assert_ok(solver, packing_set_box(solver, task.lower, task.upper, NULL));
        const int64_t before = packing_get_evaluations(solver);
        const packing_status status = packing_advance(solver, 1, task.count, NULL);
        assert_at_most((double)(packing_get_evaluations(solver) - before), 5000);
        const bool stalls = status != PACKING_OK || fraction > surely_jammed;
        assert_status(solver, status, stalls ? PACKING_STALLED : PACKING_OK);
    }
    finish(&task, solver);
}

TEST(a_pinned_sphere_follows_its_wish_only_when_told)
{
    problem task = problem_create(2, 3);
    memcpy(task.positions, (const double[]){0, 0, 1.5, 0, 0, 3}, 6 * sizeof(double));
    problem_set_mobility(&task, 0, 0);
    problem_set_mobility(&task, 2, 0);
    packing_solver *solver = problem_solver(&task);
    const double forward[6] = {4};
    advance_checked(&task, solver, 1, forward);
    assert_true(task.positions[0] == 0);

    task.move_pinned = true;
    set_number(solver, "move_pinned", 1);
    assert_refused(solver, packing_advance(solver, 1, 3, (const double[6]){0, 2.5}),
                   PACKING_INFEASIBLE, "spheres 0 and 2");
    advance_checked(&task, solver, 1, forward);
    assert_true(task.positions[0] == 4);
    assert_near(task.positions[2], 5, 1e-6);
    finish(&task, solver);
}

TEST(a_velocity_across_a_load_is_forced)
{
    problem task = one_disc();
    problem_set_mobility(&task, 0, 0);
    packing_wall *wall = problem_add_wall(&task, PACKING_HALF_SPACE);
    wall->point[0] = -0.6;
    wall->direction[0] = 1;
    packing_solver *solver = problem_solver(&task);
    driven_wall driven = {.id = task.wall_ids[0],
                          .drive = {.velocity = {0.3}, .load = {0, 1}, .mobility = 1}};
    assert_ok(solver, drive_wall(solver, &driven));
    assert_refused(solver, packing_advance(solver, 1, 1, NULL), PACKING_STALLED,
                   "sphere 0 and wall 16; nothing has moved");
    finish(&task, solver);
}

TEST(a_bad_drive_is_refused_by_name)
{
    problem task = one_disc();
    packing_solver *solver = problem_solver(&task);
    packing_drive drive = {sizeof drive, .load = {1}};
    assert_refused(solver, packing_set_wall_drive(solver, 0, &drive), PACKING_ERROR_ARGUMENT,
                   "mobility");
    drive.mobility = 1;
    assert_refused(solver, packing_set_wall_drive(solver, 2, &drive), PACKING_ERROR_ARGUMENT,
                   "along axis 1");
    assert_refused(solver, packing_set_wall_drive(solver, 99, &drive), PACKING_ERROR_ARGUMENT,
                   "no wall");
    assert_ok(solver, packing_set_wall_drive(solver, 0, &drive));
    assert_refused(solver, packing_advance(solver, 1, 1, NULL), PACKING_ERROR_STATE,
                   "open or periodic");
    drive.velocity[0] = NAN;
    assert_refused(solver, packing_set_wall_drive(solver, 0, &drive), PACKING_ERROR_ARGUMENT,
                   "velocity");
    finish(&task, solver);
}

/* The area fraction of a round crowd with the same moment of inertia. */
static double compactness(const problem *task)
{
    double area = 0;
    double moment = 0;
    for (size_t i = 0; i < task->count; ++i) {
        area += task->radii[i] * task->radii[i];
        moment += pow(hypot(task->positions[2 * i], task->positions[2 * i + 1]), 2);
    }
    return area / (2 * moment / (double)task->count);
}

/* Returns how much more compact the crowd has become. */
static double gather(double most_iterations, int *unfinished)
{
    problem task = scene_crowd(2, 200, 1);
    packing_solver *solver = problem_solver(&task);
    set_number(solver, "max_iterations", most_iterations);
    double *wishes = filled(problem_coordinates(&task), 0);
    const double at_first = compactness(&task);
    for (int step = 0; step < 200; ++step) {
        wish_for_centre(&task, task.positions, 0.05, wishes);
        *unfinished += packing_advance(solver, 1, task.count, wishes) == PACKING_LIMIT;
        double *x = read_positions(solver);
        assert_null(check_unfinished(&task, x, &(time_step){task.positions, 1, wishes}, 0, false));
        free(task.positions);
        task.positions = x;
    }
    const double gain = compactness(&task) - at_first;
    free(wishes);
    finish(&task, solver);
    return gain;
}

TEST(a_crowd_on_a_budget_gets_most_of_the_way_without_overlap)
{
    int unfinished = 0;
    const double whole_way = gather(1e6, &unfinished);
    assert_int_equal(unfinished, 0);
    assert_between(gather(8, &unfinished), whole_way / 2, whole_way);
    assert_true(unfinished > 100);
}

TEST(walls_read_back_as_drives_have_left_them)
{
    problem task = one_disc();
    packing_solver *solver = problem_solver(&task);
    const double ends[] = {5, -1, 5, 1};
    const packing_wall given[] = {
        {.size = sizeof *given, .shape = PACKING_BALL, .point = {-9}, .radius = 2},
        {.size = sizeof *given, .shape = PACKING_HALF_SPACE, .point = {0, -7}, .direction = {0, 3}},
        {.size = sizeof *given, .shape = PACKING_FACETS, .facet_count = 1, .vertices = ends}};
    uint64_t ids[3], listed[2];
    for (size_t k = 0; k < 3; ++k) {
        assert_ok(solver, packing_add_wall(solver, &given[k], &ids[k]));
    }
    size_t count = 0;
    assert_int_equal(packing_list_walls(solver, 2, listed, &count), PACKING_ERROR_ARGUMENT);
    assert_ok(solver, packing_remove_wall(solver, ids[0]));
    assert_ok(solver, packing_list_walls(solver, 2, listed, &count));
    assert_int_equal(count, 2);
    assert_memory_equal(listed, ids + 1, sizeof listed);

    const packing_drive drive = {.size = sizeof drive, .velocity = {2}};
    assert_ok(solver, packing_set_wall_drive(solver, ids[2], &drive));
    assert_ok(solver, packing_advance(solver, 0.5, 1, NULL));
    packing_wall wall = {.size = sizeof wall};
    assert_int_equal(packing_get_wall(solver, ids[0], &wall), PACKING_ERROR_ARGUMENT);
    assert_int_equal(packing_get_wall(solver, ids[1], NULL), PACKING_ERROR_ARGUMENT);
    assert_ok(solver, packing_get_wall(solver, ids[1], &wall));
    assert_true(wall.shape == PACKING_HALF_SPACE && wall.point[1] == -7 && wall.direction[1] == 1);
    assert_ok(solver, packing_get_wall(solver, ids[2], &wall));
    assert_int_equal(wall.facet_count, 1);
    assert_memory_equal(wall.vertices, ends, sizeof ends);
    assert_near(wall.point[0], 1, 1e-12);
    finish(&task, solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fast_wall_of_any_shape_sweeps_a_disc_along),
        cmocka_unit_test(a_load_moves_a_wall_and_what_it_pushes_and_stops_at_a_pinned_disc),
        cmocka_unit_test(a_loaded_piston_comes_to_rest_and_survives_a_checkpoint),
        cmocka_unit_test(a_forced_piston_is_refused_each_time_and_can_back_off),
        cmocka_unit_test(a_wall_that_the_host_sets_past_the_jam_stalls_promptly),
        cmocka_unit_test(a_pinned_sphere_follows_its_wish_only_when_told),
        cmocka_unit_test(a_velocity_across_a_load_is_forced),
        cmocka_unit_test(a_bad_drive_is_refused_by_name),
        cmocka_unit_test(walls_read_back_as_drives_have_left_them),
        cmocka_unit_test(a_crowd_on_a_budget_gets_most_of_the_way_without_overlap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
