/* Containers, pins and gravity, as the command's users give them. */
#include "checker.h"
#include "shell.h"

static const char tetrahedron[] = "v 0 0 0\nv 9 0 0\nv 0 9 0\nv 0 0 9\nf 1 2 3\nf 1 2 4\nf 1 3 4\n";

TEST(every_container_works_with_every_subcommand)
{
    static const char *const containers[] = {
        "--box 0:4,0:4,0:4",
        "--ball 3",
        "--shell 1:3",
        "--cylinder 2:4",
        "--cell 4,0,0:1,4,0:0,1,4 --periodic none",
        "--inside solid.obj",
        "--box -1:6,-1:6,-1:6 --outside solid.obj --clearance 0.1 --wall-clearance 0.1"};
    static const char *const lines[] = {
        "separate in.csv",     "settle in.csv",
        "cluster in.csv",      "cluster --count 9 --dimension 3",
        "fill --fraction 0.1", "fill --fraction max --effort 0.02 --quick"};
    write_file("solid.obj", tetrahedron);
    expect_exit(0,
                "echo f 2 3 4 >> solid.obj && packing fill --count 9 --box 5:9,5:9,5:9 -o in.csv");
    for (size_t c = 0; c < COUNT_OF(containers); ++c) {
        expect_exit(1, "packing check in.csv %s", containers[c]);
        for (size_t k = 0; k < COUNT_OF(lines); ++k) {
            expect_exit(
                0, "packing %s %s --threads 1 -o out.csv -o out.svg && packing check out.csv %s",
                lines[k], containers[c], containers[c]);
        }
        expect_exit(0, "packing densest in.csv %s --method jam --precision 0.01 --json",
                    containers[c]);
        assert_between(printed_number("container_scale"), 0.3, 0.999);
        expect_exit(0, "packing convert in.csv out.svg %s", containers[c]);
    }
}

TEST(a_tilted_cell_goes_through_files)
{
    static const char *const files[] = {"out.xyz", "out.data", "out.dump"};
    for (size_t k = 0; k < COUNT_OF(files); ++k) {
        expect_exit(0,
                    "packing fill --cell 5,0,0:2,5,0:-1,2,5 --fraction 0.55 -q -o out.csv -o %s && "
                    "packing check %s --periodic all --json",
                    files[k], files[k]);
        assert_printed_json();
        assert_contains(printed, "\"edges\": [[5, 0, 0], [2, 5, 0], [-1, 2, 5]]");
        assert_near(printed_number("fraction"), 0.55, 0.003);
    }
    problem task = read_spheres("out.csv", 3);
    problem_set_cube(&task, 0, 5, true);
    task.tilted = true;
    task.tilt[1][0] = task.tilt[2][1] = 2;
    task.tilt[2][0] = -1;
    assert_at_most(check_overlap(&task, task.positions), 1e-9);
    problem_free(&task);
}

TEST(small_periodic_cells_are_filled_and_jammed)
{
    expect_exit(0, "packing fill --count 100 --sizes lognormal:1:0.6 --fraction 0.6");
    expect_exit(0, "packing densest --count 4 --method hop --json");
    assert_near(printed_number("fraction"), 0.74048, 1e-5);
}

TEST(densest_compresses_a_file_and_keeps_its_columns)
{
    write_file("in.csv", "name,x,y,r\na,0,0,1\nb,9,0,1\nc,0,9,1\nd,9,9,1\n");
    expect_exit(
        0, "packing densest in.csv --container cube --iterations 5 --json -o out.csv -o out.xyz");
    assert_near(printed_number("fraction"), acos(-1) / 4, 1e-7);
    assert_contains(text_of("out.csv"), ",d\n");
    expect_exit(0, "packing check out.xyz --walls --json");
    assert_near(printed_number("fraction"), acos(-1) / 4, 1e-7);
}

TEST(a_column_pins_only_through_the_option)
{
    write_file("in.csv", "x,y,r,Fixed\n0.125,0.25,1,TRUE\n0.5,0,1,0\n");
    expect_exit(0, "packing separate in.csv -o out.csv");
    assert_contains(complained, "--pin Fixed");
    assert_null(strstr(text_of("out.csv"), "0.125,0.25,"));
    expect_exit(0, "packing separate in.csv --pin fixed -o out.csv");
    assert_contains(text_of("out.csv"), "0.125,0.25,1,TRUE");
}

TEST(sizes_come_from_volumes)
{
    write_file("volumes.txt", "Volume\n4.1887902047863905\n33.510321638291124\n");
    expect_exit(0, "packing fill --sizes volumes:volumes.txt --fraction 0.1 -o out.csv");
    problem task = read_spheres("out.csv", 3);
    assert_near(task.radii[0], 1, 1e-12);
    assert_near(task.radii[1], 2, 1e-12);
    problem_free(&task);
}

TEST(check_writes_the_pair_correlation)
{
    expect_exit(0, "packing fill --count 500 --fraction 0.3 -q -o out.xyz && packing check out.xyz "
                   "--pair-correlation g.svg --pair-correlation -");
    assert_contains(printed, "r,g\n0.01,0\n");
    assert_contains(printed, "\n0.99,0\n1.01,2.");
    assert_int_equal(occurrences(printed, "\n"), 251);
    assert_well_formed_xml("g.svg");
}

TEST(bad_requests_name_the_cause)
{
    static const char *const cases[][2] = {
        {"separate in.csv --inside open.obj",
         "open.obj: the solid is not closed: facet 0 has an open edge"},
        {"separate in.csv --inside flat.csv", "the solid is in 2D"},
        {"separate in.csv --set objective=field", "packing settle"},
        {"separate in.csv --pin held", "no such column"},
        {"separate in.csv --pin name", "neither true nor false"},
        {"separate in.csv --lock w", "--lock needs"},
        {"separate in.csv --shell 3:2", "--shell needs"},
        {"separate in.csv --cell 1,0:0,1:0,0", "--cell needs"},
        {"separate in.csv --cell 1,0,0:0,1,0:1,1,0", "volume"},
        {"separate in.csv --clearance -1", "clearance"},
        {"settle in.csv", "fall for ever"},
        {"settle in.csv --cylinder 5:8 --periodic z", "fall for ever"},
        {"densest in.csv --box 0:9,0:9,0:9 --keep-layout", "--keep-layout"},
        {"settle in.csv --ball 9 --gravity 0,1", "3 numbers"},
        {"fill --count 5 --fraction max", "container's size"},
        {"fill --count 5 --fraction 0.1 --sizes list:volumes.txt", "--sizes volumes:"},
        {"densest in.csv --count 5", "either a FILE"}};
    write_file("in.csv", "x,y,z,r,name\n0,0,0,1,a\n1,1,1,1,b\n");
    write_file("open.obj",
               "v 0 0 0\nv 9 0 0\nv 0 9 0\nv 0 0 9\nv 9 9 9\nf 1 2 3\nf 1 2 4\nf 1 3 4\nf 2 4 5\n");
    write_file("flat.csv", "x,y\n0,0\n9,0\n0,9\n");
    write_file("volumes.txt", "volume\n1\n");
    for (size_t k = 0; k < COUNT_OF(cases); ++k) {
        expect_exit(2, "packing %s", cases[k][0]);
        assert_contains(complained, cases[k][1]);
    }
    expect_exit(1, "packing fill --ball 0.1 --fraction max");
    assert_contains(complained, "not even one");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_container_works_with_every_subcommand),
        cmocka_unit_test(a_tilted_cell_goes_through_files),
        cmocka_unit_test(small_periodic_cells_are_filled_and_jammed),
        cmocka_unit_test(densest_compresses_a_file_and_keeps_its_columns),
        cmocka_unit_test(a_column_pins_only_through_the_option),
        cmocka_unit_test(sizes_come_from_volumes),
        cmocka_unit_test(check_writes_the_pair_correlation),
        cmocka_unit_test(bad_requests_name_the_cause),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
