/* Links in time steps and runs, and what a host can read of them. */
#include "solving.h"

static problem row_of(size_t count, double spacing)
{
    problem task = problem_create(2, count);
    task.objective = OBJECTIVE_NONE;
    for (size_t i = 0; i < count; ++i) {
        task.positions[2 * i] = spacing * (double)i;
    }
    return task;
}

/* The nearest points that are a length apart lie on the line between the wished ones. */
TEST(touching_spheres_turn_about_each_other)
{
    static const double lengths[] = {1, 1.0001, 1.001};
    for (size_t k = 0; k < 4 * COUNT_OF(lengths); ++k) {
        const double length = lengths[k / 4];
        problem task = row_of(2, length);
        problem_add_link(&task, 0, 1, length, k % 4);
        packing_solver *solver = problem_solver(&task);
        advance_checked(&task, solver, 1, (const double[]){0, -0.05, 0, 0.05});
        assert_near(task.positions[3], 0.05 * length / hypot(length, 0.1), 2e-5);
        assert_at_most((double)packing_get_evaluations(solver), 200);
        finish(&task, solver);
    }
}

TEST(a_linked_pair_pushes_as_a_pair_and_pulls_as_a_link)
{
    static const double lengths[] = {1, 1.02, 3};
    for (size_t k = 0; k < COUNT_OF(lengths); ++k) {
        problem task = row_of(2, 1);
        problem_add_link(&task, 0, 1, lengths[k], 0);
        packing_solver *solver = problem_solver(&task);
        packing_link link;
        size_t count = 0;
        double force = 0;
        advance_checked(&task, solver, 1, (const double[]){0.25, 0, -0.25, 0});
        assert_int_equal(packing_get_contact_count(solver), 1);
        assert_ok(solver, packing_get_contacts(solver, 1, NULL, NULL, &force));
        assert_near(force, 0.25, 1e-6);
        assert_ok(solver, packing_list_links(solver, 1, &link, &count));
        assert_true(link.tension == 0);

        advance_checked(&task, solver, 1, (const double[]){-2, 0, 2, 0});
        assert_int_equal(packing_get_contact_count(solver), 0);
        assert_ok(solver, packing_list_links(solver, 1, &link, &count));
        assert_near(link.tension, 2 - (lengths[k] - 1) / 2, 1e-6);
        assert_near(link.distance, lengths[k], 1e-6);
        finish(&task, solver);
    }
}

/* Each link carries the wishes of the beads beyond it. */
TEST(a_taut_chain_stays_straight_under_any_pull)
{
    enum { BEADS = 200 };
    problem task = row_of(BEADS, 1);
    problem_set_mobility(&task, 0, 0);
    double wishes[2 * BEADS] = {0};
    for (size_t i = 1; i < BEADS; ++i) {
        problem_add_link(&task, i - 1, i, 1, PACKING_LINK_FIXED);
        wishes[2 * i] = 0.5;
    }
    wishes[BEADS + 1] = 0.1;
    packing_solver *solver = problem_solver(&task);
    advance_checked(&task, solver, 1, wishes);
    wishes[BEADS + 1] = 0;
    for (int step = 0; step < 10; ++step) {
        advance_checked(&task, solver, 1, wishes);
    }
    packing_link links[BEADS];
    size_t count = 0;
    assert_ok(solver, packing_list_links(solver, BEADS, links, &count));
    assert_int_equal(count, BEADS - 1);
    for (size_t k = 0; k < count; ++k) {
        assert_near(links[k].tension, 0.5 * (double)(count - k), 1e-2);
        assert_near(task.positions[2 * k + 1], 0, 0.01);
    }
    assert_at_most((double)packing_get_evaluations(solver), 200);
    finish(&task, solver);
}

TEST(a_straight_rod_moves_as_one_body)
{
    problem task = row_of(3, 0.6);
    for (size_t k = 0; k < 3; ++k) {
        problem_add_link(&task, k % 2, 1 + (k > 0), k == 2 ? 1.2 : 0.6,
                         PACKING_LINK_FIXED | PACKING_LINK_NO_COLLISION);
    }
    packing_solver *solver = problem_solver(&task);
    for (int step = 0; step < 3; ++step) {
        advance_checked(&task, solver, 0.05, (const double[]){0, 0, 0, 1, 0, 0});
    }
    for (size_t i = 0; i < 3; ++i) {
        assert_near(task.positions[2 * i + 1], 0.05, 1e-4);
    }
    finish(&task, solver);
}

/* A sheet is solved directly; a solid block has too much fill for that. */
TEST(meshes_of_redundant_links_keep_their_shape)
{
    for (int dimension = 2; dimension <= 3; ++dimension) {
        const size_t side = 6;
        problem task = problem_create(dimension, dimension == 2 ? side * side : side * side * side);
        task.objective = OBJECTIVE_NONE;
        double *wishes = filled(problem_coordinates(&task), 0);
        dice random = {1};
        for (size_t i = 0; i < task.count; ++i) {
            double *x = task.positions + i * dimension;
            for (size_t axis = 0, digits = i; axis < (size_t)dimension; ++axis, digits /= side) {
                x[axis] = (double)(digits % side);
                wishes[i * dimension + axis] = 0.05 * dice_gaussian(&random);
            }
            for (size_t j = 0; j < i; ++j) {
                const double *y = task.positions + j * dimension;
                const double apart =
                    hypot(hypot(x[0] - y[0], x[1] - y[1]), dimension == 3 ? x[2] - y[2] : 0);
                if (apart < 1.5) {
                    problem_add_link(&task, j, i, apart, PACKING_LINK_FIXED);
                }
            }
        }
        packing_solver *solver = problem_solver(&task);
        for (int step = 0; step < 3; ++step) {
            advance_checked(&task, solver, 1, wishes);
        }
        free(wishes);
        finish(&task, solver);
    }
}

TEST(links_that_ask_for_the_impossible_are_named_promptly)
{
    for (unsigned flags = 0; flags < 4; ++flags) {
        problem task = row_of(3, 2);
        problem_set_mobility(&task, 0, 0);
        problem_set_mobility(&task, 2, 0);
        problem_add_link(&task, 0, 1, 1.5, flags);
        problem_add_link(&task, 1, 2, 1.5, flags);
        packing_solver *solver = problem_solver(&task);
        assert_refused(solver, packing_advance(solver, 1, 3, NULL), PACKING_STALLED,
                       "the link between spheres");
        assert_at_most((double)packing_get_evaluations(solver), 5000);
        assert_at_most(packing_get_max_overlap(solver), 1.0 / 3 + 1e-12);
        finish(&task, solver);
    }
}

TEST(impossible_links_hold_up_nothing_else)
{
    problem task = row_of(4, 1);
    task.positions[6] = 50;
    problem_add_link(&task, 0, 1, 1, PACKING_LINK_FIXED);
    problem_add_link(&task, 1, 2, 1, PACKING_LINK_FIXED);
    problem_add_link(&task, 0, 2, 3, PACKING_LINK_FIXED);
    packing_solver *solver = problem_solver(&task);
    for (int step = 0; step < 5; ++step) {
        assert_refused(solver, packing_advance(solver, 1, 4, (const double[8]){[7] = 0.1}),
                       PACKING_STALLED, "the link between");
    }
    assert_near(position_at(solver, 3, 1), 0.5, 1e-12);
    finish(&task, solver);
}

TEST(a_slack_chain_on_a_budget_keeps_its_drift)
{
    enum { BEADS = 100, STEPS = 20 };
    problem task = row_of(BEADS, 1.01);
    for (size_t i = 1; i < BEADS; ++i) {
        problem_add_link(&task, i - 1, i, 1.02, 0);
    }
    packing_solver *solver = problem_solver(&task);
    set_number(solver, "max_iterations", 5);
    dice random = {1};
    double wished = 0;
    for (int step = 0; step < STEPS; ++step) {
        double wishes[2 * BEADS];
        for (size_t k = 0; k < COUNT_OF(wishes); ++k) {
            wishes[k] = 0.05 * (1 + dice_gaussian(&random));
            wished += k % 2 == 1 ? wishes[k] : 0;
        }
        assert_status(solver, packing_advance(solver, 1, BEADS, wishes), PACKING_LIMIT);
        assert_at_most(packing_get_max_overlap(solver), task.overlap_tolerance);
    }
    double made = 0;
    for (size_t i = 0; i < BEADS; ++i) {
        made += position_at(solver, i, 1);
    }
    assert_near(made, wished, 1e-6);
    finish(&task, solver);
}

/* Wishes of a diameter a step swing the links far round. */
TEST(short_chains_that_fall_hard_on_a_floor_are_solved)
{
    for (uint64_t seed = 0; seed < 40; ++seed) {
        problem task = row_of(12, 1);
        task.lower[1] = -1;
        for (size_t i = 1; i < task.count; ++i) {
            if (i % 3 > 0) {
                problem_add_link(&task, i - 1, i, 1, seed % 2);
            }
        }
        packing_solver *solver = problem_solver(&task);
        dice random = {seed};
        for (int step = 0; step < 5; ++step) {
            double wishes[24];
            for (size_t k = 0; k < COUNT_OF(wishes); ++k) {
                wishes[k] = dice_gaussian(&random) - (double)(k % 2);
            }
            advance_checked(&task, solver, 1, wishes);
        }
        finish(&task, solver);
    }
}

TEST(a_link_comes_out_of_a_ring_that_it_is_threaded_through)
{
    problem task = scene_chains(12, 100, true, 0);
    for (size_t i = 0; i < 3; ++i) {
        const double angle = 2 * acos(-1) * (double)i / 3;
        memcpy(task.positions + 3 * i, (double[]){cos(angle) / sqrt(3), sin(angle) / sqrt(3), 0},
               3 * sizeof(double));
    }
    memcpy(task.positions + 3 * 100, (double[]){0, 0, -0.5, 0, 0, 0.5}, 6 * sizeof(double));
    problem_add_link(&task, 0, 2, 1, PACKING_LINK_FIXED);
    solve_and_free(task);
}

TEST(a_relative_link_follows_the_radii_and_is_listed)
{
    problem task = row_of(3, 1);
    packing_solver *solver = problem_solver(&task);
    const uint64_t ids[] = {id_at(solver, 0), id_at(solver, 1), id_at(solver, 2)};
    assert_ok(solver, packing_add_links(solver, 1, &ids[2], &ids[1], &(double){5}, 0));
    assert_ok(solver, packing_add_links(solver, 1, &ids[1], &ids[0], &(double){1.5},
                                        PACKING_LINK_FIXED | PACKING_LINK_RELATIVE));
    assert_ok(solver, packing_set_property(solver, PACKING_RADIUS, 1, ids, &(double){0.1}));
    packing_solver *copy = NULL;
    assert_ok(solver, packing_clone(solver, &copy));
    assert_ok(copy, packing_advance(copy, 1, 3, NULL));

    packing_link links[2];
    size_t count = 0;
    assert_refused(copy, packing_list_links(copy, 1, links, &count), PACKING_ERROR_ARGUMENT,
                   "2 links");
    assert_ok(copy, packing_list_links(copy, 2, links, &count));
    assert_true(links[0].first == ids[0] && links[0].second == ids[1] && links[1].second == ids[2]);
    assert_int_equal(links[0].flags, PACKING_LINK_FIXED | PACKING_LINK_RELATIVE);
    assert_near(links[0].length, 0.9, 1e-15);
    assert_near(links[0].distance, 0.9, 1e-9);
    assert_near(links[0].tension, 0.05, 1e-8);
    assert_true(links[1].length == 5 && links[1].tension == 0);

    assert_ok(copy, packing_remove_spheres(copy, 1, &ids[2]));
    assert_ok(copy, packing_list_links(copy, 0, NULL, &count));
    assert_int_equal(count, 1);
    assert_ok(copy, packing_set_property(copy, PACKING_RADIUS, 2, NULL, (double[]){0, 0}));
    assert_refused(copy, packing_run(copy), PACKING_ERROR_STATE, "follows their radii");
    packing_destroy(copy);
    finish(&task, solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(touching_spheres_turn_about_each_other),
        cmocka_unit_test(a_linked_pair_pushes_as_a_pair_and_pulls_as_a_link),
        cmocka_unit_test(a_taut_chain_stays_straight_under_any_pull),
        cmocka_unit_test(a_straight_rod_moves_as_one_body),
        cmocka_unit_test(meshes_of_redundant_links_keep_their_shape),
        cmocka_unit_test(links_that_ask_for_the_impossible_are_named_promptly),
        cmocka_unit_test(impossible_links_hold_up_nothing_else),
        cmocka_unit_test(a_slack_chain_on_a_budget_keeps_its_drift),
        cmocka_unit_test(short_chains_that_fall_hard_on_a_floor_are_solved),
        cmocka_unit_test(a_link_comes_out_of_a_ring_that_it_is_threaded_through),
        cmocka_unit_test(a_relative_link_follows_the_radii_and_is_listed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
