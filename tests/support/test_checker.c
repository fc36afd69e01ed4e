/* The checker against answers worked out on paper, and against wrong ones that it must refuse. */
#include "checker.h"
#include "scenes.h"
#include "testing.h"

#include <string.h>

TEST(tree_finds_what_all_pairs_find)
{
    for (uint64_t seed = 0; seed < 200; ++seed) {
        dice random = {seed};
        const int dimension = 1 + (int)(seed % 4);
        const size_t count = 2 + dice_below(&random, 300);
        problem task = scene_cube(dimension, count, 0.01, seed % 3 ? 1 : 100, seed % 5 > 1, seed);
        for (size_t k = 0; k < problem_coordinates(&task) && task.periodic[0]; ++k) {
            task.positions[k] += task.upper[0] * ((double)dice_below(&random, 5) - 2);
        }
        /* Take away the worst overlap again and again, so that many pairs get their turn. */
        for (int round = 0; round < 8; ++round) {
            const double worst = overlap_of_all_pairs(&task, task.positions);
            assert_near(overlap_by_tree(&task, task.positions), worst, 0);
            task.count -= task.count / 4;
        }
        problem_free(&task);
    }
}

TEST(pairs_overlap_through_images_unless_exempt)
{
    problem task = problem_create(1, 2);
    task.positions[0] = 0.25;
    task.positions[1] = 29.5;
    assert_near(check_overlap(&task, task.positions), 0, 0);
    problem_set_cube(&task, 0, 10, true);
    assert_near(check_overlap(&task, task.positions), 0.25, 1e-15);
    problem_add_link(&task, 1, 0, 0.625, PACKING_LINK_NO_COLLISION);
    assert_near(check_overlap(&task, task.positions), 0.2, 1e-15);
    task.links[0] = (problem_link){0, 1, 1.5, PACKING_LINK_FIXED};
    assert_near(check_overlap(&task, task.positions), 0.5, 1e-15);
    task.link_count = 0;
    problem_exempt(&task, 0, 0);
    assert_near(check_overlap(&task, task.positions), 0, 0);
    task.positions[0] = NAN;
    assert_true(check_overlap(&task, task.positions) > 1);
    problem_free(&task);
}

static double overlap_at(packing_wall wall, double x, double y, double z)
{
    problem task = problem_create(3, 1);
    task.lower[0] = -50;
    task.upper[0] = 50;
    task.periodic[0] = 1;
    *problem_add_wall(&task, wall.shape) = wall;
    const double overlap = check_overlap(&task, (double[]){x, y, z});
    problem_free(&task);
    return overlap;
}

TEST(walls_have_their_depths)
{
    packing_wall wall = {.shape = PACKING_HALF_SPACE, .direction = {0, 3, 4}, .radius = 2};
    assert_near(overlap_at(wall, 7, 0, 0.5), 0.2, 1e-14);
    wall.shape = PACKING_BALL;
    assert_near(overlap_at(wall, 102.4, 0, 0), 0.2, 1e-13);
    wall.shape = PACKING_CYLINDER;
    assert_near(overlap_at(wall, 2.4, 6, 8), 0.2, 1e-14);
    wall.inside = 1;
    assert_near(overlap_at(wall, 1.6, 6, 8), 0.2, 1e-14);
    const double triangle[] = {0, 0, 0, 4, 0, 0, 0, 4, 0};
    wall = (packing_wall){.shape = PACKING_FACETS, .facet_count = 1, .vertices = triangle};
    assert_near(overlap_at(wall, 1, 1, -0.4), 0.2, 1e-14);
    assert_near(overlap_at(wall, 2, -0.24, 0.32), 0.2, 1e-14);
    assert_near(overlap_at(wall, -95.76, 0, 0.32), 0.2, 1e-13);
    assert_near(overlap_at(wall, 3, 3, 0), 0, 0);
}

TEST(forces_must_balance_and_act_at_contacts)
{
    problem task = problem_create(1, 2);
    double positions[] = {0, 1};
    packing_contact contact = {PACKING_CONTACT_PAIR, 0, 1, .force = 0.5, .normal = {-1}};
    const answer given = {positions, 1, &contact};
    assert_true(check_answer(&task, &given, NULL).certified);
    contact.force = 0.55;
    assert_near(check_answer(&task, &given, NULL).residual, 0.1, 1e-14);
    positions[1] = 1.1;
    assert_near(check_answer(&task, &given, NULL).residual, 0.1, 1e-14);
    assert_false(check_answer(&task, &given, NULL).certified);
    contact.force = -0.55;
    assert_non_null(strstr(check_answer(&task, &given, NULL).text, "pulls"));
    problem_free(&task);
}

TEST(a_time_step_shares_motion_by_mobility)
{
    problem task = problem_create(1, 2);
    problem_set_mobility(&task, 1, 3);
    const time_step step = {(double[]){0, 1}, 0.5, (double[]){1, -1}};
    packing_contact contact = {PACKING_CONTACT_PAIR, 0, 1, .force = 0.5, .normal = {-1}};
    const answer given = {(double[]){0.25, 1.25}, 1, &contact};
    assert_true(check_answer(&task, &given, &step).certified);
    problem_set_mobility(&task, 1, 1);
    assert_false(check_answer(&task, &given, &step).certified);
    problem_set_mobility(&task, 1, 0);
    assert_non_null(strstr(check_answer(&task, &given, &step).text, "pinned"));
    problem_free(&task);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tree_finds_what_all_pairs_find),
        cmocka_unit_test(pairs_overlap_through_images_unless_exempt),
        cmocka_unit_test(walls_have_their_depths),
        cmocka_unit_test(forces_must_balance_and_act_at_contacts),
        cmocka_unit_test(a_time_step_shares_motion_by_mobility),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
