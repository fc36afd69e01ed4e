/* Bodies whose answers are known: from spheres, or on paper. */
#include "cases.h"

/* Turns the spheres at random, and makes them capsules of no length or round ellipsoids. */
static void disguise(problem *task, bool as_ellipsoids)
{
    dice random = {5};
    problem_make_bodies(task);
    for (size_t i = 0; i < task->count; ++i) {
        turn_at_random(task, i, &random);
        give_shape(task, i, as_ellipsoids ? PACKING_BODY_ELLIPSOID : PACKING_BODY_CAPSULE, 1);
    }
}

static void assert_alike(const packing_solver *first, const packing_solver *second,
                         packing_property property, double tolerance)
{
    double *a = read_property(first, property);
    double *b = read_property(second, property);
    for (size_t k = 0; k < packing_get_sphere_count(first) * MAX_AXES; ++k) {
        assert_near(b[k], a[k], tolerance);
    }
    free(a);
    free(b);
}

TEST(round_bodies_overlap_and_part_as_spheres)
{
    for (int k = 0; k < 8; ++k) {
        problem tasks[2];
        packing_solver *solvers[2];
        for (int shaped = 0; shaped < 2; ++shaped) {
            tasks[shaped] = scene_cube(2 + k % 2, 30, 0.15, 2, k / 2 % 2, 3);
            tasks[shaped].objective = OBJECTIVE_NEAREST;
            tasks[shaped].tolerance = 1e-7;
            if (shaped) {
                disguise(&tasks[1], k / 4);
            }
            solvers[shaped] = problem_solver(&tasks[shaped]);
        }
        assert_true(packing_get_max_overlap(solvers[0]) > 0.1);
        assert_alike(solvers[0], solvers[1], PACKING_OVERLAP, 1e-12);
        assert_alike(solvers[0], solvers[1], PACKING_VOLUME, 1e-13);
        assert_solves(&tasks[0], solvers[0]);
        assert_solves(&tasks[1], solvers[1]);
        assert_alike(solvers[0], solvers[1], PACKING_POSITION, 1e-5);
        finish(&tasks[0], solvers[0]);
        finish(&tasks[1], solvers[1]);
    }
}

TEST(round_bodies_step_as_spheres)
{
    for (int k = 0; k < 4; ++k) {
        problem tasks[2];
        packing_solver *solvers[2];
        for (int shaped = 0; shaped < 2; ++shaped) {
            problem *task = &tasks[shaped];
            *task = scene_crowd(2 + k % 2, 27, 1);
            task->tolerance = 1e-7;
            if (shaped) {
                disguise(task, k / 2);
            }
            solvers[shaped] = problem_solver(task);
            double wishes[3 * 27];
            for (int step = 0; step < 5; ++step) {
                wish_for_centre(task, task->positions, 1, wishes);
                advance_checked(task, solvers[shaped], 0.1, wishes);
            }
        }
        assert_true(packing_get_contact_count(solvers[1]) > 5);
        assert_alike(solvers[0], solvers[1], PACKING_POSITION, 1e-5);
        finish(&tasks[0], solvers[0]);
        finish(&tasks[1], solvers[1]);
    }
}

TEST(aligned_ellipsoids_overlap_as_stretched_spheres)
{
    static const double stretch[3] = {7, 1, 2.5};
    for (int dimension = 2; dimension <= 3; ++dimension) {
        problem round = scene_cube(dimension, 60, 0.3, 2, dimension == 3, 2);
        problem oval = scene_cube(dimension, 60, 0.3, 2, dimension == 3, 2);
        problem_make_bodies(&oval);
        for (size_t i = 0; i < oval.count; ++i) {
            double axes[3];
            for (int axis = 0; axis < dimension; ++axis) {
                axes[axis] = stretch[axis] * round.radii[i];
                oval.positions[i * dimension + axis] *= stretch[axis];
                oval.upper[axis] = stretch[axis] * round.upper[axis];
            }
            problem_set_ellipsoid(&oval, i, axes);
        }
        packing_solver *spheres = problem_solver(&round);
        packing_solver *ellipsoids = problem_solver(&oval);
        assert_alike(spheres, ellipsoids, PACKING_OVERLAP, 1e-11);
        assert_near(check_overlap(&oval, oval.positions), packing_get_max_overlap(spheres), 1e-11);
        finish(&round, spheres);
        finish(&oval, ellipsoids);
    }
}

TEST(the_overlap_of_any_two_bodies_is_the_checkers)
{
    int telling = 0;
    for (uint64_t seed = 0; seed < 1280; ++seed) {
        dice random = {seed};
        problem task = scene_bodies(2 + (int)(seed / 16 % 2), 2);
        for (size_t i = 0; i < 2; ++i) {
            task.radii[i] = dice_uniform(&random, 0.3, 1);
            give_shape(&task, i, (seed >> 2 * i) % 4, dice_uniform(&random, 1, 10));
            turn_at_random(&task, i, &random);
        }
        for (int axis = 0; axis < task.dimension; ++axis) {
            task.positions[axis] = dice_gaussian(&random);
        }
        packing_solver *solver = problem_solver(&task);
        const double expected = check_overlap(&task, task.positions);
        assert_near(fmin(packing_get_max_overlap(solver), 0.99), fmin(expected, 0.99), 1e-11);
        telling += expected > 0 && expected < 0.99;
        finish(&task, solver);
    }
    assert_true(telling > 600);
}

TEST(volumes_and_default_rotational_mobilities)
{
    for (int dimension = 2; dimension <= 3; ++dimension) {
        problem task = scene_bodies(dimension, 4);
        double centres[6] = {-3};
        centres[dimension] = 1;
        problem_add_clump(&task, 2, centres, (double[]){1, 2});
        problem_set_mobility(&task, 1, 3);
        for (int kind = 0; kind < 4; ++kind) {
            give_shape(&task, kind, kind, 4);
        }
        packing_solver *solver = problem_solver(&task);
        for (int i = 0; i < 4; ++i) {
            const double volume = body_volume(&task, i);
            assert_near(property_at(solver, PACKING_KIND, i, 0), i, 0);
            assert_near(property_at(solver, PACKING_VOLUME, i, 0), volume,
                        (i == PACKING_BODY_CLUMP ? 1e-2 : 1e-14) * volume);
            assert_near(property_at(solver, PACKING_ROTATIONAL_MOBILITY, i, 0),
                        body_rotational_mobility(&task, i), 1e-13);
        }
        finish(&task, solver);
    }
}

TEST(a_capsule_lies_flat_with_half_its_weight_on_each_end)
{
    for (int dimension = 2; dimension <= 3; ++dimension) {
        problem task = scene_bodies(dimension, 1);
        task.lengths[0] = 6;
        task.positions[1] = 4;
        task.lower[1] = 0;
        task.objective = OBJECTIVE_FIELD;
        task.field[1] = -3;
        task.tolerance = 1e-6;
        set_heading(&task, 0, 0.7);
        packing_solver *solver = problem_solver(&task);
        assert_solves(&task, solver);
        assert_near(position_at(solver, 0, 1), 0.5, 1e-6);
        size_t count = 0;
        packing_contact *contacts = read_contacts(solver, &count);
        double *points = read_contact_points(solver, count);
        double ends[2] = {0, 0};
        for (size_t k = 0; k < count; ++k) {
            const vec point = vec_load(dimension, points + 2 * k * dimension);
            assert_near(hypot(point.x, point.z), 3, 1e-5);
            assert_near(point.y, -0.5, 1e-5);
            ends[point.x > 0] += contacts[k].force;
        }
        assert_near(ends[0], 1.5, 1e-5);
        assert_near(ends[1], 1.5, 1e-5);
        free(points);
        free(contacts);
        finish(&task, solver);
    }
}

TEST(an_ellipsoid_comes_to_rest_on_its_shortest_axis)
{
    for (int dimension = 2; dimension <= 3; ++dimension) {
        problem task = scene_bodies(dimension, 1);
        give_shape(&task, 0, PACKING_BODY_ELLIPSOID, 4);
        turn_at_random(&task, 0, &(dice){3});
        task.lower[dimension - 1] = -3;
        task.tolerance = 1e-6;
        pull_down(&task);
        packing_solver *solver = problem_solver(&task);
        assert_solves(&task, solver);
        assert_near(position_at(solver, 0, dimension - 1), -2.5, 1e-6);
        finish(&task, solver);
    }
}

TEST(a_free_body_turns_by_dt_times_its_spin)
{
    for (int k = 0; k < 8; ++k) {
        const int dimension = 2 + k % 2;
        const vec spin = dimension == 3 ? (vec){1, -2, 3} : (vec){0, 0, 3};
        problem task = scene_bodies(dimension, 1);
        give_shape(&task, 0, k / 2, 5);
        turn_at_random(&task, 0, &(dice){k});
        memcpy(task.spins, (double[]){dimension == 3 ? spin.x : spin.z, spin.y, spin.z},
               (dimension == 3 ? 3 : 1) * sizeof(double));
        packing_solver *solver = problem_solver(&task);
        for (int step = 1; step <= 3; ++step) {
            double *before = read_property(solver, PACKING_ORIENTATION);
            advance_checked(&task, solver, 0.2 * step, (double[]){1, 0, 0});
            const vec turn = body_turn(&task, before, task.orientations, 0);
            assert_at_most(vec_length(vec_along(turn, -0.2 * step, spin)), 1e-12);
            free(before);
        }
        assert_near(task.positions[0], 1.2, 1e-12);
        finish(&task, solver);
    }
}

/* Each pushes with 1, so the contact after the k-th carries k, and none turns. */
TEST(the_load_grows_along_a_pressed_row_of_capsules)
{
    for (int k = 0; k < 4; ++k) {
        const int dimension = 2 + k % 2;
        problem task = scene_bodies(dimension, 4);
        for (size_t i = 0; i < 4; ++i) {
            task.lengths[i] = 2;
            task.positions[i * dimension] = 3 * (double)i;
        }
        task.upper[0] = 10.5;
        task.objective = OBJECTIVE_FIELD;
        task.field[0] = 1;
        task.tolerance = 1e-6;
        /* The row would buckle in a run. */
        task.locks = k / 2 ? filled(4, (1 << dimension) - 2) : NULL;
        task.rotational_mobilities = k / 2 ? filled(4, 0) : NULL;
        packing_solver *solver = problem_solver(&task);
        if (k / 2) {
            assert_solves(&task, solver);
        } else {
            advance_checked(&task, solver, 0.1, NULL);
        }
        size_t count = 0;
        packing_contact *contacts = read_contacts(solver, &count);
        double loads[4] = {0};
        for (size_t c = 0; c < count; ++c) {
            loads[contacts[c].first] -= contacts[c].force * contacts[c].normal[0];
        }
        for (size_t i = 0; i < 4; ++i) {
            assert_near(loads[i], (double)i + 1, 1e-4);
            assert_near(position_at(solver, i, 0), 3 * (double)i, 1e-5);
        }
        free(contacts);
        finish(&task, solver);
    }
}

/* With a lever of 1 and both mobilities 1, a push f on its end moves that by 2 f. */
TEST(a_push_on_one_end_moves_and_turns_a_capsule)
{
    problem task = scene_bodies(2, 2);
    task.lengths[0] = 2;
    task.positions[2] = 1;
    task.positions[3] = -1;
    task.rotational_mobilities = filled(2, 1);
    task.tolerance = 1e-6;
    packing_solver *solver = problem_solver(&task);
    advance_checked(&task, solver, 1e-5, (double[]){0, 0, 0, 3});
    assert_near(task.positions[1], 1e-5, 1e-9);
    assert_near(task.orientations[0], 1e-5, 1e-9);
    assert_near(task.positions[3], -1 + 2e-5, 1e-9);
    finish(&task, solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(round_bodies_overlap_and_part_as_spheres),
        cmocka_unit_test(round_bodies_step_as_spheres),
        cmocka_unit_test(aligned_ellipsoids_overlap_as_stretched_spheres),
        cmocka_unit_test(the_overlap_of_any_two_bodies_is_the_checkers),
        cmocka_unit_test(volumes_and_default_rotational_mobilities),
        cmocka_unit_test(a_capsule_lies_flat_with_half_its_weight_on_each_end),
        cmocka_unit_test(an_ellipsoid_comes_to_rest_on_its_shortest_axis),
        cmocka_unit_test(a_free_body_turns_by_dt_times_its_spin),
        cmocka_unit_test(the_load_grows_along_a_pressed_row_of_capsules),
        cmocka_unit_test(a_push_on_one_end_moves_and_turns_a_capsule),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
