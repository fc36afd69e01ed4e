/* `packing fill`, `packing densest` and `packing cluster --search`, as their users run them. */
#include "checker.h"
#include "scenes.h"
#include "shell.h"

/* The volume of the spheres whose radius is at most `limit`. */
static double volume_up_to(const problem *task, double limit)
{
    double volume = 0;
    for (size_t i = 0; i < task->count; i++) {
        volume += task->radii[i] <= limit ? ball_volume(task->dimension, task->radii[i]) : 0;
    }
    return volume;
}

static double printed_side(void)
{
    const char *upper = strstr(printed, "\"upper\": [");
    assert_non_null(upper);
    return strtod(upper + strlen("\"upper\": ["), NULL);
}

static void add_round_wall(problem *task, packing_shape shape)
{
    packing_wall *wall = problem_add_wall(task, shape);
    wall->inside = 1;
    wall->radius = printed_number("container_radius");
    wall->direction[2] = 1;
}

static void assert_apart_and_free(problem *task)
{
    assert_at_most(check_overlap(task, task->positions), 1e-9);
    problem_free(task);
}

TEST(fill_sizes_a_periodic_cube_for_a_fraction_beyond_a_plain_solve)
{
    expect_exit(0, "packing fill --count 1000 --fraction 0.643 --radius 2 --json -o out.csv");
    assert_printed_json();
    problem task = read_spheres("out.csv", 3);
    problem_set_cube(&task, 0, printed_side(), true);
    assert_int_equal(task.count, 1000);
    assert_near(volume_up_to(&task, 2) / pow(printed_side(), 3), 0.643, 1e-12);
    assert_apart_and_free(&task);
}

TEST(fill_takes_the_nearest_count_for_a_given_box_and_says_so)
{
    expect_exit(0, "packing fill --box -5:5,-5:5 --fraction 0.6 --json -o out.csv");
    assert_contains(complained, "76 spheres give the fraction 0.596902604");
    problem task = read_spheres("out.csv", 2);
    problem_set_cube(&task, -5, 5, false);
    assert_int_equal(task.count, 76);
    assert_apart_and_free(&task);
}

TEST(fill_delivers_a_mixture_in_a_ball)
{
    expect_exit(0, "packing fill --count 80 --ball 7 --sizes mixture:1@3,1.5@1 --json -o out.csv");
    problem task = read_spheres("out.csv", 3);
    add_round_wall(&task, PACKING_BALL);
    assert_near(task.walls[0].radius, 7, 0);
    assert_near(volume_up_to(&task, 1), 60 * ball_volume(3, 1), 1e-9);
    assert_near(printed_number("fraction"), (60 + 20 * pow(1.5, 3)) / 343, 1e-12);
    assert_apart_and_free(&task);
}

TEST(fill_follows_a_laboratory_s_sieve_table_in_a_cylinder)
{
    write_file("sieve.csv", "Opening (mm);Passing (%)\r\n2,0;100\r\n1,0;40,5\r\n0,5;0\r\n");
    expect_exit(
        0, "packing fill --cylinder 5:10 --fraction 0.5 --sizes sieve:sieve.csv --json -o out.csv");
    problem task = read_spheres("out.csv", 3);
    add_round_wall(&task, PACKING_CYLINDER);
    task.lower[2] = 0;
    task.upper[2] = 10;
    assert_near(volume_up_to(&task, 1) / (10 * ball_volume(2, 5)), 0.5, 2e-4);
    assert_near(volume_up_to(&task, 0.5) / volume_up_to(&task, 1), 0.405, 0.005);
    assert_apart_and_free(&task);
}

TEST(fill_says_when_the_spheres_are_too_few_for_the_sieve_curve)
{
    expect_exit(
        0,
        "packing fill --count 300 --fraction 0.1 --container cube --sizes sieve:0.1@0,1@50,10@100");
    assert_contains(complained, "300 spheres miss the sieve curve");
}

TEST(a_list_gives_its_radii_from_any_kind_of_file)
{
    write_file("radii.txt", "radius\n1\n2.5\n1.5\n");
    write_file("widths.txt", "Diameter\n2\n5\n3\n");
    write_file("spheres.csv", "x,y,z,diameter\n0,0,0,2\n0,0,1,5\n0,0,2,3\n");
    const char *const lists[] = {"list:1,2.5,1.5", "list:radii.txt", "diameters:widths.txt",
                                 "list:spheres.csv"};
    for (size_t k = 0; k < COUNT_OF(lists); k++) {
        expect_exit(0, "packing fill --ball 9 --sizes %s -o out.csv", lists[k]);
        problem task = read_spheres("out.csv", 3);
        const double expected[] = {1, 2.5, 1.5};
        assert_int_equal(task.count, 3);
        assert_memory_equal(task.radii, expected, sizeof expected);
        problem_free(&task);
    }
    expect_exit(2, "packing fill --ball 9 --sizes list:widths.txt");
    assert_contains(complained, "--sizes diameters:widths.txt");
    write_file("commas.txt", "1\n2,5\n");
    expect_exit(2, "packing fill --ball 9 --sizes list:commas.txt");
    assert_contains(complained, "commas.txt:2:2:");
}

TEST(a_fraction_beyond_reach_exits_1_with_the_best_packing)
{
    const char *const commands[] = {"fill", "densest"};
    for (size_t k = 0; k < COUNT_OF(commands); k++) {
        expect_exit(1,
                    "packing %s --count 210 --dimension 2 --sizes uniform:1:1.5 --fraction 0.95 "
                    "--json -o out.csv",
                    commands[k]);
        assert_contains(complained, "0.95 was not reached; the best was 0.8");
        problem task = read_spheres("out.csv", 2);
        problem_set_cube(&task, 0, printed_side(), true);
        assert_near(volume_up_to(&task, 2) / pow(printed_side(), 2), printed_number("fraction"),
                    1e-12);
        assert_apart_and_free(&task);
    }
}

TEST(densest_finds_the_smallest_circle_and_draws_it)
{
    expect_exit(0, "packing densest --count 7 --dimension 2 --radius 1 --container ball --json -o "
                   "out.csv -o out.svg");
    assert_between(printed_number("container_radius"), 3, 3 + 3e-9);
    assert_near(printed_number("psi6"), 1, 1e-6);
    problem task = read_spheres("out.csv", 2);
    add_round_wall(&task, PACKING_BALL);
    assert_apart_and_free(&task);
    assert_well_formed_xml("out.svg");
}

TEST(densest_reports_a_jammed_structure)
{
    expect_exit(0, "packing densest --count 150 --sizes lognormal:1:0.2 --json -o out.csv");
    assert_near(printed_number("contacts_per_sphere"), 6, 0.12);
    assert_between(printed_number("rattlers"), 1, 30);
    assert_between(printed_number("pressure"), 1e9, 1e16);
    assert_at_most(printed_number("q6"), 0.1);
    problem task = read_spheres("out.csv", 3);
    problem_set_cube(&task, 0, printed_side(), true);
    assert_apart_and_free(&task);
}

TEST(cluster_searches_on_request)
{
    expect_exit(0, "packing cluster --count 27 --search --iterations 20 --json -o out.csv");
    problem task = read_spheres("out.csv", 2);
    assert_near(check_objective(&task, task.positions, NULL), 49.5, 1e-6);
    assert_apart_and_free(&task);
}

TEST(bad_requests_exit_2_and_name_the_cause)
{
    const char *const cases[][2] = {
        {"fill --count 10", "two of"},
        {"fill --count 10 --fraction 0.3 --ball 5", "two of"},
        {"fill --count 10 --fraction 60", "--fraction must be at most 1"},
        {"fill --count 10 --ball 5 --box 0:1,0:1", "two containers"},
        {"fill --count 10 --ball 5 --container cube", "does not go with"},
        {"fill --count 10 --cylinder 5", "RADIUS:HEIGHT"},
        {"fill --count 10 --box 0:inf,0:1", "finite volume"},
        {"fill --fraction 0.5 --ball 1 --radius 1e-6", "in its unit"},
        {"fill --count 10 --fraction 0.3 --sizes uniform:2", "--sizes takes"},
        {"fill --count 10 --fraction 0.3 --sizes uniform:2:1", "above the highest"},
        {"fill --count 10 --fraction 0.3 --sizes sieve:1@0,2@90", "coarsest"},
        {"fill --count 10 --fraction 0.3 --sizes list:absent.txt", "absent.txt"},
        {"fill --count 10 --fraction 0.3 --sizes uniform:1:2 --radius 1", "leave one out"},
        {"densest --container ball", "--count"},
        {"densest --count 9 --dimension 2 --container cylinder", "3 axes"},
        {"cluster --count 9 --seconds 1", "--search"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        expect_exit(2, "packing %s", cases[k][0]);
        assert_contains(complained, cases[k][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fill_sizes_a_periodic_cube_for_a_fraction_beyond_a_plain_solve),
        cmocka_unit_test(fill_takes_the_nearest_count_for_a_given_box_and_says_so),
        cmocka_unit_test(fill_delivers_a_mixture_in_a_ball),
        cmocka_unit_test(fill_follows_a_laboratory_s_sieve_table_in_a_cylinder),
        cmocka_unit_test(fill_says_when_the_spheres_are_too_few_for_the_sieve_curve),
        cmocka_unit_test(a_list_gives_its_radii_from_any_kind_of_file),
        cmocka_unit_test(a_fraction_beyond_reach_exits_1_with_the_best_packing),
        cmocka_unit_test(densest_finds_the_smallest_circle_and_draws_it),
        cmocka_unit_test(densest_reports_a_jammed_structure),
        cmocka_unit_test(cluster_searches_on_request),
        cmocka_unit_test(bad_requests_exit_2_and_name_the_cause),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
