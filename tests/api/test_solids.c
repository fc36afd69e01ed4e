/* Closed meshes and polygons as containers and obstacles. */
#include "distances.h"
#include "meshes.h"
#include "solving.h"

/* Centres anywhere in a cube, and so many of them outside. */
static problem scattered(int dimension, size_t count, double lowest, double highest, uint64_t seed)
{
    problem task = problem_create(dimension, count);
    dice random = {seed};
    task.objective = OBJECTIVE_NONE;
    for (size_t k = 0; k < problem_coordinates(&task); ++k) {
        task.positions[k] = dice_uniform(&random, lowest, highest);
    }
    return task;
}

static void assert_no_leak(int dimension, mesh solid, size_t count, double lowest, double highest)
{
    for (uint64_t seed = 0; seed < 1000; ++seed) {
        problem task = scattered(dimension, count, lowest, highest, seed);
        problem_add_solid(&task, solid, true);
        solve_and_free(task);
    }
    free(solid.vertices);
}

TEST(a_torus_and_a_room_with_a_pillar_leak_no_sphere)
{
    assert_no_leak(3, mesh_torus(2.5, 1.2, 10, 6), 30, -4, 4);
    assert_no_leak(2, mesh_l_room(2, 4, true), 36, -1, 9);
    assert_no_leak(3, mesh_l_room(3, 3, true), 20, -1, 7);
}

static double room_of(const packing_solver *solver)
{
    double room = 0;
    assert_ok(solver, packing_get_room(solver, &room));
    return room;
}

static void assert_room(problem task, double expected, double tolerance)
{
    packing_solver *solver = problem_solver(&task);
    assert_near(room_of(solver), expected, tolerance * expected);
    finish(&task, solver);
}

static void add_ball(problem *task, double radius, bool inside)
{
    packing_wall *ball = problem_add_wall(task, PACKING_BALL);
    ball->radius = radius;
    ball->inside = inside;
}

TEST(the_room_is_the_container_less_the_obstacles)
{
    for (int dimension = 2; dimension <= 3; ++dimension) {
        const mesh room = mesh_l_room(dimension, 5, true);
        const double volume = (3 - 0.04) * pow(5, dimension);
        problem task = problem_empty(dimension);
        problem_add_solid(&task, room, true);
        assert_room(task, volume, 1e-12);

        task = problem_empty(dimension);
        problem_set_cube(&task, -1, 19, dimension == 2);
        problem_add_solid(&task, room, false);
        assert_room(task, pow(20, dimension) - volume, 1e-12);

        task = problem_empty(dimension);
        add_ball(&task, 3, true);
        add_ball(&task, 2, false);
        assert_room(task, ball_volume(dimension, 3) - ball_volume(dimension, 2), 1e-12);

        task = problem_empty(dimension);
        problem_set_cube(&task, 0, 4, false);
        add_ball(&task, 3, false);
        assert_room(task, pow(4, dimension) - ball_volume(dimension, 1.5), 2e-3);
        free(room.vertices);
    }
    packing_solver *solver = NULL;
    assert_ok(solver, packing_create(&solver, 2));
    assert_true(isinf(room_of(solver)));
    packing_destroy(solver);
}

TEST(parts_that_touch_or_cross_have_their_true_volume)
{
    static const double corners[][8][2] = {
        {{0, 0}, {20, 0}, {20, 20}, {0, 20}, {8, 12}, {14, 12}, {14, 20}, {8, 20}},
        {{0, 0}, {10, 0}, {10, 10}, {0, 10}, {7, 3}, {17, 3}, {17, 13}, {7, 13}},
        {{0, 0}, {10, 10}, {10, 0}, {0, 10}, {20, 0}, {21, 0}, {21, 1}, {20, 1}}};
    const double areas[] = {400 - 48, 200 - 2 * 21, 51};
    for (size_t k = 0; k < COUNT_OF(areas); ++k) {
        double vertices[2][16];
        for (size_t ring = 0; ring < 2; ++ring) {
            const mesh part = mesh_polygon(4, corners[k] + 4 * ring);
            memcpy(vertices[ring], part.vertices, sizeof *vertices);
            free(part.vertices);
        }
        problem task = problem_empty(2);
        problem_add_solid(&task, (mesh){8, (double *)vertices}, true);
        assert_room(task, areas[k], 1e-3);
    }
}

TEST(a_centre_on_the_wrong_side_overlaps_by_its_depth_and_radius)
{
    const mesh room = mesh_l_room(2, 10, false);
    for (int inside = 0; inside <= 1; ++inside) {
        problem task = problem_create(2, 1);
        task.positions[0] = inside ? 13 : 7;
        task.positions[1] = 15;
        problem_add_solid(&task, room, inside);
        packing_solver *solver = problem_solver(&task);
        assert_near(packing_get_max_overlap(solver), 7, 1e-12);
        assert_near(check_overlap(&task, task.positions), 7, 1e-12);
        set_word(solver, "objective", "nearest");
        task.objective = OBJECTIVE_NEAREST;
        assert_solves(&task, solver);
        assert_near(position_at(solver, 0, 0), inside ? 9.5 : 10.5, 1e-3);
        assert_near(position_at(solver, 0, 1), 15, 1e-2);
        finish(&task, solver);
    }
    free(room.vertices);
}

TEST(spheres_leave_a_pocket_and_a_chamber_that_is_too_full)
{
    /* A hall, a neck that no sphere passes, and a chamber for four. */
    static const double corners[][2] = {{0, 0},    {10, 0},   {10, 1},     {13, 1},
                                        {13, 0},   {15.1, 0}, {15.1, 2.1}, {13, 2.1},
                                        {13, 1.4}, {10, 1.4}, {10, 10},    {0, 10}};
    const mesh flask = mesh_polygon(COUNT_OF(corners), corners);
    for (uint64_t seed = 0; seed < 20; ++seed) {
        problem task = scattered(2, 12, 0.3, 1.8, seed);
        for (size_t i = 0; i < task.count; ++i) {
            task.positions[2 * i] += i < 2 ? 10.5 : 13;
            task.positions[2 * i + 1] = i < 2 ? 1.2 : task.positions[2 * i + 1];
        }
        problem_add_solid(&task, flask, true);
        solve_and_free(task);
    }
    free(flask.vertices);
}

TEST(a_mesh_that_is_not_closed_is_refused_by_an_edge)
{
    const mesh torus = mesh_torus(3, 1, 8, 4);
    problem task = scattered(3, 5, -1, 1, 1);
    packing_wall wall = *problem_add_solid(&task, torus, true);
    packing_solver *solver = problem_solver(&task);
    wall.facet_count--;
    assert_refused(solver, packing_set_wall(solver, task.wall_ids[0], &wall),
                   PACKING_ERROR_ARGUMENT, "open edge from (");
    assert_message_has(solver, "one of 3");
    assert_solves(&task, solver);
    assert_ok(solver, packing_set_box(solver, (double[]){-9, -9, -9}, (double[]){9, 9, 9},
                                      (int[]){1, 0, 0}));
    assert_refused(solver, packing_run(solver), PACKING_ERROR_STATE, "periodic");
    finish(&task, solver);
    free(torus.vertices);

    static const double chain[] = {0, 0, 1, 0, 1, 0, 1, 1, 1, 1, 0, 1};
    static const double flat[] = {0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 0, 0};
    assert_ok(solver, packing_create(&solver, 2));
    wall.facet_count = 3;
    wall.vertices = chain;
    assert_refused(solver, packing_add_wall(solver, &wall, NULL), PACKING_ERROR_ARGUMENT,
                   "open end at (0, 0)");
    wall.vertices = flat;
    assert_refused(solver, packing_add_wall(solver, &wall, NULL), PACKING_ERROR_ARGUMENT,
                   "encloses nothing");
    packing_destroy(solver);
}

TEST(a_heap_rests_on_a_solid_and_long_steps_stay_in_it)
{
    const mesh torus = mesh_torus(3, 1.5, 12, 8);
    problem task = scattered(3, 60, -4, 4, 1);
    problem_add_solid(&task, torus, true);
    task.objective = OBJECTIVE_FIELD;
    task.field[2] = -1;
    packing_solver *solver = problem_solver(&task);
    step_times(solver, 20);
    packing_solver *copy = NULL;
    assert_ok(solver, packing_clone(solver, &copy));
    assert_solves(&task, solver);
    assert_ok(copy, packing_run(copy));
    assert_same_state(solver, copy);
    packing_destroy(copy);
    double force[3];
    assert_ok(solver, packing_get_wall_force(solver, task.wall_ids[0], force));
    assert_near(force[2], -60, 0.1);

    assert_ok(solver, packing_get_positions(solver, task.count, task.positions));
    double *wishes = filled(problem_coordinates(&task), 0);
    for (size_t k = 0; k < problem_coordinates(&task); ++k) {
        wishes[k] = k % 3 == 0 ? 3 : 1;
    }
    for (int step = 0; step < 4; ++step) {
        advance_checked(&task, solver, 1, wishes);
    }
    free(wishes);
    finish(&task, solver);
    free(torus.vertices);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_torus_and_a_room_with_a_pillar_leak_no_sphere),
        cmocka_unit_test(the_room_is_the_container_less_the_obstacles),
        cmocka_unit_test(parts_that_touch_or_cross_have_their_true_volume),
        cmocka_unit_test(a_centre_on_the_wrong_side_overlaps_by_its_depth_and_radius),
        cmocka_unit_test(spheres_leave_a_pocket_and_a_chamber_that_is_too_full),
        cmocka_unit_test(a_mesh_that_is_not_closed_is_refused_by_an_edge),
        cmocka_unit_test(a_heap_rests_on_a_solid_and_long_steps_stay_in_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
