/* The command's results. Files that it writes are judged by the independent checker. */
#include "shell.h"

#include "checker.h"
#include <stdio.h>

static const char grains[] = "id,type,x,y,r\n"
                             "30,sand,0,0,1\n"
                             "10,clay,1.5,0,1\n"
                             "20,sand,9,9,0.5\n";

/* Reads a CSV of coordinates and a radius, after `skipped` other cells a row. */
static problem read_csv(const char *path, int dimension, int skipped)
{
    const char *text = text_of(path);
    problem task = problem_create(dimension, occurrences(text, "\n") - 1);
    for (size_t i = 0; i < task.count; i++) {
        text = strchr(text, '\n') + 1;
        for (int k = -skipped; k <= dimension; k++) {
            if (k >= 0) {
                *(k < dimension ? &task.positions[i * (size_t)dimension + (size_t)k]
                                : &task.radii[i]) = strtod(text, NULL);
            }
            if (k < dimension) {
                text = strchr(text, ',') + 1;
            }
        }
    }
    return task;
}

TEST(cluster_finds_the_hexagon_of_seven)
{
    expect_exit(0, "packing cluster --count 7 --set tolerance=1e-8 --json -o seven.csv");
    assert_string_equal(complained, "");
    assert_printed_json();
    assert_contains(printed, "{\"status\": \"ok\", \"count\": 7, \"dimension\": 2, ");
    assert_near(printed_number("objective"), 3, 1e-6);
    assert_at_most(printed_number("residual"), 1e-8);
    assert_true(printed_number("evaluations") > 0 && printed_number("iterations") > 0);
    assert_true(printed_number("seconds") > 0);
    assert_memory_equal(text_of("seven.csv"), "x,y,radius\n", 11);
    problem result = read_csv("seven.csv", 2, 0);
    assert_at_most(check_overlap(&result, result.positions), 1e-9);
    assert_near(check_objective(&result, result.positions, NULL), 3, 1e-6);
    problem_free(&result);
}

TEST(the_seed_fixes_the_result_at_any_thread_count)
{
    expect_exit(0, "packing cluster --count 30 --dimension 3 --seed 5 --threads 1 -o a.csv &&"
                   "packing cluster --count=30 --dimension=3 --seed=5 -o b.csv && cmp a.csv b.csv");
    expect_exit(1, "packing cluster --count 30 --dimension 3 --seed 6 -o - | cmp - a.csv");
}

TEST(radius_and_diameter_size_a_generated_start)
{
    expect_exit(0, "packing cluster --count 2 --radius 3 --json");
    assert_near(printed_number("objective"), 9, 0.05);
    expect_exit(0, "packing cluster --count 2 --set diameter=6 --json");
    assert_near(printed_number("objective"), 9, 0.05);
}

TEST(separate_keeps_rows_ids_and_types)
{
    write_file("in.csv", grains);
    expect_exit(0, "packing separate in.csv --nearest --set tolerance=1e-9 -o out.csv -o out.svg");
    assert_contains(text_of("out.csv"), "id,x,y,radius,type\n30,");
    assert_contains(text_of("out.csv"), "\n20,9,9,0.5,sand\n");
    problem result = read_csv("out.csv", 2, 1);
    assert_near(result.positions[0], -0.25, 1e-8);
    assert_near(result.positions[2], 1.75, 1e-8);
    problem_free(&result);
    assert_contains(text_of("out.svg"), ">clay<");
    assert_well_formed_xml("out.svg");
}

TEST(separate_honours_walls_periodic_axes_and_a_ball)
{
    write_file("in.csv", "x,y,r\n0.2,-3,1\n9.8,0.1,1\n5,5,1\n");
    expect_exit(0, "packing separate in.csv --box 0:10,0:8 --periodic x -o out.csv --json");
    assert_contains(printed, "\"box\": {\"lower\": [0, 0], \"upper\": [10, 8]");
    assert_near(printed_number("fraction"), 3 * acos(-1) / 80, 1e-12);
    problem result = read_csv("out.csv", 2, 0);
    problem_set_cube(&result, 0, 10, true);
    result.upper[1] = 8;
    result.periodic[1] = 0;
    assert_at_most(check_overlap(&result, result.positions), 1e-9);
    problem_free(&result);

    expect_exit(0, "packing separate in.csv --ball 3 -o out.csv");
    result = read_csv("out.csv", 2, 0);
    for (size_t i = 0; i < result.count; i++) {
        assert_at_most(hypot(result.positions[2 * i], result.positions[2 * i + 1]), 2 + 1e-9);
    }
    problem_free(&result);
}

TEST(check_measures_and_its_status_tells_of_overlap)
{
    write_file("in.csv", grains);
    expect_exit(1, "packing check in.csv --json --add overlap -o out.csv");
    assert_printed_json();
    assert_near(printed_number("max_overlap"), 0.25, 1e-15);
    assert_near(printed_number("contacts_per_sphere"), 2.0 / 3, 1e-15);
    assert_near(printed_number("mean"), 2.5 / 3, 1e-15);
    assert_near(printed_number("fraction"), 2.25 * acos(-1) / (10.5 * 10.5), 1e-12);
    assert_contains(printed, "\"first\": {\"index\": 0, \"id\": \"30\"}, "
                             "\"second\": {\"index\": 1, \"id\": \"10\"}");
    assert_contains(text_of("out.csv"), "10,1.5,0,1,clay,0.25\n");
    expect_exit(1, "packing check in.csv");
    assert_contains(printed, "\nworst pair           index 0 (id 30) and index 1 (id 10)\n");
    expect_exit(0, "packing check in.csv --set overlap_tolerance=0.3");
    expect_exit(0, "packing check in.csv --radius 0.7 --quiet");
    assert_string_equal(printed, "");
    expect_exit(1, "packing check in.csv --radius 0.7 --box -inf:inf,0:inf --json");
    assert_printed_json();
    assert_contains(printed, "\"wall\": \"box\"");
}

TEST(a_header_gives_periodic_axes_but_walls_only_when_asked)
{
    write_file("in.dump", "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS pp ff ff\n"
                          "0 10\n0 10\n0 10\nITEM: ATOMS id type x y z radius\n"
                          "1 1 0.5 0.5 5 1\n2 1 9.5 0.5 6 1\n");
    expect_exit(1, "packing check in.dump --json");
    assert_near(printed_number("max_overlap"), 1 - sqrt(2) / 2, 1e-12);
    expect_exit(0, "packing check in.dump --periodic none");
    assert_contains(complained, "--walls");
    expect_exit(1, "packing check in.dump --walls --json");
    assert_near(printed_number("max_overlap"), 0.5, 1e-12);
}

TEST(convert_round_trips_through_pipes)
{
    write_file("in.csv", grains);
    expect_exit(0, "packing convert - - --output-format xyz < in.csv | packing convert - out.csv");
    assert_contains(text_of("out.csv"), "10,1.5,0,0,1,clay\n");
    expect_exit(0, "packing convert in.csv out.vtk --json");
    assert_near(printed_number("max_overlap"), 0.25, 1e-15);
    expect_exit(0, "packing separate in.csv -o - | packing check -");
}

TEST(an_uncertified_solve_exits_1_and_writes_its_state)
{
    expect_exit(1, "packing cluster --count 50 --set max_iterations=3 --json --quiet -o out.csv");
    assert_contains(printed, "\"status\": \"limit\"");
    assert_contains(complained, "max_iterations");
    assert_int_equal(occurrences(text_of("out.csv"), "\n"), 51);
    expect_exit(1, "packing cluster --count 50 --box 0:3,0:3 --json");
    assert_contains(printed, "\"status\": \"infeasible\"");
}

TEST(a_page_holds_the_iterations_and_changes_no_result)
{
    expect_exit(0, "packing cluster --count 40 -o a.csv -o a.html && "
                   "packing cluster --count 40 -o b.csv && cmp a.csv b.csv");
    assert_true(occurrences(text_of("a.html"), "\"caption\":\"Iteration") > 10);
    assert_contains(text_of("a.html"), "status ok");
}

/* The solve cannot end by itself, and gets its Ctrl-C once the progress line shows that it runs. */
TEST(a_terminal_shows_progress_and_ctrl_c_keeps_the_state)
{
    expect_exit(1,
                "timeout 60 python3 '%s/tests/cli/terminal.py' packing cluster --count 20 --json"
                " --set algorithm=daha --set tolerance=0 --set damping=0.001 --set alpha=1e-6"
                " --set beta=1e-6 --set max_iterations=1e15 -o state.csv",
                PACKING_SOURCE_DIR);
    assert_contains(printed, "\riteration ");
    assert_contains(printed, "\"status\": \"cancelled\"");
    assert_int_equal(occurrences(text_of("state.csv"), "\n"), 21);
}

TEST(study_puts_its_figures_beside_the_published_ones)
{
    expect_exit(0, "packing study --only table,damping --starts 2 --json -o results");
    assert_printed_json();
    assert_contains(printed, "{\"method\": \"DAHA-NS\", \"epsilon\": 0.0001, \"converged\": 2, ");
    assert_near(printed_number("paper_T"), 103, 0);
    assert_between(printed_number("T"), 103.0 / 3, 103.0 * 3);
    assert_between(printed_number("A"), 0, 1e-4);
    assert_near(printed_number("W_minus_3"), 0, 1e-2);
    assert_int_equal(occurrences(text_of("results/table.csv"), "\n"), 19);
    assert_int_equal(occurrences(text_of("results/damping.csv"), "\n"), 41);
    assert_well_formed_xml("results/damping.svg");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cluster_finds_the_hexagon_of_seven),
        cmocka_unit_test(the_seed_fixes_the_result_at_any_thread_count),
        cmocka_unit_test(radius_and_diameter_size_a_generated_start),
        cmocka_unit_test(separate_keeps_rows_ids_and_types),
        cmocka_unit_test(separate_honours_walls_periodic_axes_and_a_ball),
        cmocka_unit_test(check_measures_and_its_status_tells_of_overlap),
        cmocka_unit_test(a_header_gives_periodic_axes_but_walls_only_when_asked),
        cmocka_unit_test(convert_round_trips_through_pipes),
        cmocka_unit_test(an_uncertified_solve_exits_1_and_writes_its_state),
        cmocka_unit_test(a_page_holds_the_iterations_and_changes_no_result),
        cmocka_unit_test(a_terminal_shows_progress_and_ctrl_c_keeps_the_state),
        cmocka_unit_test(study_puts_its_figures_beside_the_published_ones),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
