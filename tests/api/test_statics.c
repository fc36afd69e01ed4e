/* Walls, links, pins and groups, and the forces and figures that results report: exact cases. */
#include "solving.h"

static problem under_gravity(problem task)
{
    task.objective = OBJECTIVE_FIELD;
    task.field[task.dimension - 1] = -1;
    task.tolerance = 1e-7;
    return task;
}

static problem column(size_t count)
{
    problem task = under_gravity(problem_create(1, count));
    for (size_t i = 0; i < count; ++i) {
        task.positions[i] = 1 + 1.1 * (double)i;
    }
    task.lower[0] = 0;
    return task;
}

static double wall_force(const packing_solver *solver, uint64_t id, int axis)
{
    double force[MAX_AXES];
    assert_ok(solver, packing_get_wall_force(solver, id, force));
    return force[axis];
}

TEST(the_kth_contact_of_a_column_carries_k_weights)
{
    for (int by_steps = 0; by_steps <= 1; ++by_steps) {
        problem task = column(20);
        packing_solver *solver = problem_solver(&task);
        for (int step = 0; step < 10 * by_steps; ++step) {
            advance_checked(&task, solver, 0.5, NULL);
        }
        if (!by_steps) {
            assert_solves(&task, solver);
        }
        double forces[19];
        assert_int_equal(packing_get_contact_count(solver), 19);
        assert_ok(solver, packing_get_contacts(solver, 19, NULL, NULL, forces));
        for (int k = 1; k <= 19; ++k) {
            assert_near(forces[19 - k], k, 1e-4);
        }
        assert_near(wall_force(solver, PACKING_BOX_WALL(0, 0), 0), -20, 1e-4);
        finish(&task, solver);
    }
}

TEST(the_walls_carry_the_whole_weight)
{
    for (int dimension = 2; dimension <= 3; ++dimension) {
        problem task = under_gravity(scene_cube(dimension, 60, 0.25, 1.5, false, 1));
        task.tolerance = 1e-5;
        task.weights = copy_of(task.radii, task.count);
        packing_wall *ball = problem_add_wall(&task, PACKING_BALL);
        ball->radius = 2;
        packing_solver *solver = problem_solver(&task);
        assert_solves(&task, solver);
        for (int axis = 0; axis < dimension; ++axis) {
            double sum = wall_force(solver, task.wall_ids[0], axis) +
                         wall_force(solver, PACKING_BOX_WALL(axis, 0), axis) +
                         wall_force(solver, PACKING_BOX_WALL(axis, 1), axis);
            for (size_t i = 0; i < task.count; ++i) {
                sum -= task.weights[i] * task.field[axis];
            }
            assert_near(sum, 0, 1e-3);
        }
        finish(&task, solver);
    }
}

/* One sphere, pulled from (0, 0.3, 4) toward the origin or, from within, toward (0, 0, -9). */
static void assert_rests_at(packing_wall wall, double height)
{
    problem task = problem_create(3, 1);
    task.positions[1] = 0.3;
    task.positions[2] = wall.inside ? 0 : 4;
    task.targets = filled(3, 0);
    task.targets[2] = wall.inside ? -9 : 1.5;
    task.objective = OBJECTIVE_NEAREST;
    task.tolerance = 1e-8;
    wall.size = sizeof wall;
    *problem_add_wall(&task, wall.shape) = wall;
    packing_solver *solver = problem_solver(&task);
    assert_solves(&task, solver);
    assert_near(position_at(solver, 0, 2), height, 1e-6);
    assert_near(wall_force(solver, task.wall_ids[0], 2), task.targets[2] - height, 1e-6);
    finish(&task, solver);
}

TEST(each_shape_stops_a_sphere_at_its_surface)
{
    static const double triangle[] = {-3, -3, 1.25, 6, -3, 1.25, -3, 6, 1.25};
    assert_rests_at(
        (packing_wall){.shape = PACKING_HALF_SPACE, .point = {0, 0, 2}, .direction = {0, 0, 5}},
        2.5);
    assert_rests_at((packing_wall){.shape = PACKING_FACETS, .facet_count = 1, .vertices = triangle},
                    1.75);
    for (int inside = 0; inside <= 1; ++inside) {
        packing_wall round = {
            .shape = PACKING_BALL, .inside = inside, .direction = {2}, .radius = 2};
        const double height = inside ? -1.5 : 2.5;
        assert_rests_at(round, height);
        assert_rests_at((packing_wall){.shape = PACKING_DISTANCE,
                                       .inside = inside,
                                       .distance = ball_distance,
                                       .user = &round},
                        height);
        round.shape = PACKING_CYLINDER;
        assert_rests_at(round, height);
    }
}

TEST(thousands_of_triangles_hold_a_heap)
{
    enum { SIDE = 32, FACETS = 2 * SIDE * SIDE };
    static const int corners[6][2] = {{0, 0}, {1, 0}, {0, 1}, {1, 1}, {0, 1}, {1, 0}};
    double *vertices = filled((size_t)FACETS * 9, 0);
    for (size_t k = 0; k < (size_t)FACETS * 3; ++k) {
        const size_t row = k / 6 / SIDE;
        double *x = vertices + 3 * k;
        x[0] = ((double)(k / 6 % SIDE) + corners[k % 6][0]) / 2 - 8;
        x[1] = ((double)row + corners[k % 6][1]) / 2 - 8;
        x[2] = (x[0] * x[0] + x[1] * x[1]) / 8 - 5;
    }
    problem task = under_gravity(scene_crowd(3, 27, 2));
    task.tolerance = 1e-3;
    packing_wall *bowl = problem_add_wall(&task, PACKING_FACETS);
    bowl->facet_count = FACETS;
    bowl->vertices = vertices;
    packing_solver *solver = problem_solver(&task);
    for (int step = 0; step < 20; ++step) {
        advance_checked(&task, solver, 0.3, NULL);
    }
    assert_solves(&task, solver);
    assert_near(wall_force(solver, task.wall_ids[0], 2), -27, 0.1);
    finish(&task, solver);
    free(vertices);
}

TEST(an_obstacle_repeats_along_a_periodic_axis)
{
    problem task = scene_cube(2, 150, 0.5, 1.2, true, 3);
    problem_add_wall(&task, PACKING_BALL)->radius = 3;
    solve_and_free(task);
}

TEST(a_hanging_chain_carries_the_weights_below)
{
    for (unsigned flags = 0; flags <= 3; ++flags) {
        problem task = under_gravity(problem_create(2, 6));
        const double length = flags & PACKING_LINK_NO_COLLISION ? 0.75 : 1.5;
        problem_set_mobility(&task, 0, 0);
        for (size_t i = 1; i < task.count; ++i) {
            task.positions[2 * i] = (double)i * 1.2;
            problem_add_link(&task, i - 1, i, length, flags);
        }
        packing_solver *solver = problem_solver(&task);
        assert_solves(&task, solver);
        assert_near(position_at(solver, 5, 1), -5 * length, 1e-5);
        size_t count = 0;
        packing_contact *contacts = read_contacts(solver, &count);
        for (size_t k = 0; k < count; ++k) {
            const bool is_link = contacts[k].kind == PACKING_CONTACT_LINK;
            assert_near(contacts[k].force, is_link ? (double)contacts[k].first - 5 : 0, 1e-5);
        }
        free(contacts);
        finish(&task, solver);
    }
}

TEST(a_fixed_link_pushes_and_a_spun_one_keeps_its_length)
{
    problem task = column(2);
    problem_add_link(&task, 0, 1, 3, PACKING_LINK_FIXED);
    packing_solver *solver = problem_solver(&task);
    assert_solves(&task, solver);
    assert_near(position_at(solver, 1, 0), 3.5, 1e-6);
    assert_int_equal(packing_get_contact_count(solver), 0);
    finish(&task, solver);

    task = problem_create(2, 2);
    task.positions[2] = 2;
    problem_add_link(&task, 0, 1, 2, PACKING_LINK_FIXED);
    solver = problem_solver(&task);
    for (int step = 0; step < 30; ++step) {
        const double *x = task.positions;
        advance_checked(&task, solver, 0.2,
                        (double[]){x[3] - x[1], x[0] - x[2], x[1] - x[3], x[2] - x[0]});
    }
    finish(&task, solver);
}

TEST(groups_that_do_not_collide_share_a_place)
{
    problem task = scene_cluster(2, 14, 4);
    task.groups = filled(14, 63);
    memset(task.groups, 0, 7 * sizeof(double));
    problem_exempt(&task, 0, 63);
    assert_near(solve_and_free(task), 6, 0.05);
}

static void assert_impossible(problem task, const char *first, const char *second)
{
    for (int by_step = 0; by_step <= 1; ++by_step) {
        packing_solver *solver = problem_solver(&task);
        const packing_status status =
            by_step ? packing_advance(solver, 0.1, task.count, NULL) : packing_run(solver);
        if (status != PACKING_STALLED || task.link_count == 0) {
            assert_status(solver, status, PACKING_INFEASIBLE);
        }
        assert_message_has(solver, first);
        assert_message_has(solver, second);
        problem rest = task;
        rest.count = 11;
        rest.link_count = 0;
        rest.positions = read_positions(solver);
        while (packing_get_sphere_count(solver) > rest.count) {
            const uint64_t id = id_at(solver, rest.count);
            assert_ok(solver, packing_remove_spheres(solver, 1, &id));
        }
        assert_solves(&rest, solver);
        free(rest.positions);
        packing_destroy(solver);
    }
    problem_free(&task);
}

TEST(what_cannot_hold_is_named_and_the_handle_works_on)
{
    problem task = scene_crowd(2, 16, 5);
    problem_set_mobility(&task, 12, 0);
    problem_set_mobility(&task, 13, 0);
    task.radii[12] = 1.2;
    assert_impossible(task, "12", "13");

    task = scene_crowd(2, 16, 5);
    problem_add_link(&task, 11, 14, 0.5, 0);
    assert_impossible(task, "11", "14");

    task = scene_crowd(2, 16, 5);
    problem_set_mobility(&task, 12, 0);
    problem_set_mobility(&task, 15, 0);
    problem_add_link(&task, 12, 13, 1.25, 0);
    problem_add_link(&task, 13, 15, 1.25, 0);
    assert_impossible(task, "link", "13");

    task = scene_crowd(2, 16, 5);
    task.radii[14] = 6.5;
    packing_wall *ball = problem_add_wall(&task, PACKING_BALL);
    ball->radius = 6;
    ball->inside = 1;
    assert_impossible(task, "14", "");
}

/* Contacts carry 1, 2 and 3 weights over a length of 1, and the floor 4 over a length of 1/2. */
TEST(the_summary_of_a_column)
{
    problem task = column(4);
    task.upper[0] = 10;
    packing_solver *solver = problem_solver(&task);
    assert_solves(&task, solver);
    packing_summary summary = {.size = sizeof summary};
    assert_ok(solver, packing_get_summary(solver, &summary));
    assert_near(summary.volume, 10, 1e-12);
    assert_near(summary.fraction, 0.4, 1e-12);
    assert_near(summary.pressure, 0.8, 1e-5);
    assert_near(summary.stress[0], 0.8, 1e-5);
    assert_near(summary.contacts_per_sphere, 1.75, 1e-12);
    assert_near(property_at(solver, PACKING_PRESSURE, 0, 0), 3.5, 1e-5);
    finish(&task, solver);
}

TEST(the_summary_of_a_lattice_with_a_rattler)
{
    problem task = problem_create(2, 17);
    for (size_t i = 0; i < 16; ++i) {
        const size_t row = i / 4;
        task.positions[2 * i] = (double)(i % 4);
        task.positions[2 * i + 1] = (double)row;
    }
    task.positions[32] = task.positions[33] = 0.5;
    task.radii[16] = 0.1;
    task.objective = OBJECTIVE_NONE;
    problem_set_cube(&task, -0.5, 3.5, true);
    packing_solver *solver = problem_solver(&task);
    packing_summary summary = {.size = sizeof summary};
    assert_ok(solver, packing_get_summary(solver, &summary));
    assert_int_equal(summary.rattlers, 1);
    assert_int_equal(summary.worst.kind, PACKING_CONTACT_NONE);
    assert_near(summary.backbone_contacts, 4, 1e-12);
    assert_near(summary.contacts_per_sphere, 64.0 / 17, 1e-12);
    assert_near(property_at(solver, PACKING_RATTLER, 16, 0), 1, 0);

    const uint64_t id = id_at(solver, 7);
    assert_ok(solver, packing_set_property(solver, PACKING_POSITION, 1, &id, (double[]){3.25, 1}));
    assert_ok(solver, packing_get_summary(solver, &summary));
    assert_int_equal(summary.worst.kind, PACKING_CONTACT_IMAGE);
    assert_int_equal(summary.worst.first, 4);
    assert_int_equal(summary.worst.second, 7);
    assert_near(summary.worst.gap, -0.25, 1e-12);
    assert_near(property_at(solver, PACKING_OVERLAP, 4, 0), 0.25, 1e-12);
    finish(&task, solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_kth_contact_of_a_column_carries_k_weights),
        cmocka_unit_test(the_walls_carry_the_whole_weight),
        cmocka_unit_test(each_shape_stops_a_sphere_at_its_surface),
        cmocka_unit_test(thousands_of_triangles_hold_a_heap),
        cmocka_unit_test(an_obstacle_repeats_along_a_periodic_axis),
        cmocka_unit_test(a_hanging_chain_carries_the_weights_below),
        cmocka_unit_test(a_fixed_link_pushes_and_a_spun_one_keeps_its_length),
        cmocka_unit_test(groups_that_do_not_collide_share_a_place),
        cmocka_unit_test(what_cannot_hold_is_named_and_the_handle_works_on),
        cmocka_unit_test(the_summary_of_a_column),
        cmocka_unit_test(the_summary_of_a_lattice_with_a_rattler),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
