/* The command's help, and what it does with bad usage, bad input and failing outputs. */
#include "shell.h"

#include <stdio.h>

static const char grains[] = "x,y,r\n0,0,1\n1.5,0,1\n";

TEST(each_mistake_exits_2_and_names_its_cause)
{
    static const char *const mistakes[][2] = {
        {"", "subcommand is missing"},
        {"seperate in.csv", "did you mean separate?"},
        {"separate", "a file is missing"},
        {"separate in.csv out.csv", "'out.csv' is one word too many"},
        {"separate in.csv --neerest", "did you mean --nearest?"},
        {"separate in.csv --nearest=1", "takes no value"},
        {"separate in.csv -o --quiet", "--output needs a value"},
        {"separate absent.csv", "absent.csv"},
        {"separate bad.csv", "bad.csv:3:"},
        {"separate bare.csv", "--radius"},
        {"separate in.csv --set tolerence=1", "tolerance"},
        {"separate in.csv --set tolerance", "NAME=VALUE"},
        {"separate in.csv --set diameter=2", "--radius"},
        {"separate in.csv --threads -1", "threads"},
        {"separate in.csv --box 0:1,2", "LOW:HIGH"},
        {"separate in.csv --box 0:9,5:5", "5:5"},
        {"separate in.csv --box nan:9,0:5", "nan:9"},
        {"separate in.csv --box 0:9,0:9,0:9", "2D"},
        {"separate in.csv --periodic xy", "--box"},
        {"separate in.csv --box 0:9,0:9 --periodic xyz", "names z"},
        {"separate in.csv --walls", "header"},
        {"separate in.csv --colour red", "overlap, pressure"},
        {"separate in.csv --add overlap,mass", "'mass'"},
        {"separate in.csv -o - -o -", "standard output"},
        {"separate in.csv -o out.png", "png"},
        {"convert in.csv", "IN OUT"},
        {"cluster", "--count"},
        {"cluster in.csv --count 3", "either"},
        {"cluster --count 2.5", "whole number"},
        {"cluster --count ten", "'ten'"},
        {"cluster --count 1e12", "at most"},
        {"cluster --count 3 --columns x,y", "reads none"},
        {"cluster --count 3 --dimension 4 -o a.svg", "at most 3 axes"},
        {"cluster --count 3 --box 0:9,0:9 --periodic x", "quadratic"},
        {"study --only tabel", "table, damping"},
        {"study -o in.csv", "folder"},
    };
    write_file("in.csv", grains);
    write_file("bad.csv", "x,y,r\n0,0,1\n1,oops,1\n2,2,1\n");
    write_file("bare.csv", "x,y\n0,0\n1,1\n");
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        expect_exit(2, "packing %s", mistakes[i][0]);
        assert_contains(complained, mistakes[i][1]);
        assert_string_equal(printed, "");
    }
}

TEST(an_error_is_json_too)
{
    expect_exit(2, "packing check 'no\"such\033file' --json");
    assert_null(strchr(complained, '\033'));
    assert_printed_json();
    assert_contains(printed, "\"status\": \"error\"");
    expect_exit(2, "packing check --nonsense --json");
    assert_printed_json();
}

/* The input is absent too, so the message shows which was looked at first. */
TEST(an_unwritable_output_is_reported_before_anything_else)
{
    static const char *const paths[] = {"absent/out.csv", "absent/out.svg", "folder.html"};
    expect_exit(0, "mkdir folder.html");
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        expect_exit(2, "packing separate missing.csv -o first.csv -o %s", paths[i]);
        assert_contains(complained, paths[i]);
    }
    expect_exit(1, "ls -A | grep first");
}

/* A limit on file size stands in for the disk. LLVM's OpenMP needs 1 KB of it for itself. */
TEST(a_full_disk_leaves_the_input_whole_and_other_outputs_written)
{
    expect_exit(0, "mkdir full && packing cluster --count 150 -o full/in.csv -o full/in.html &&"
                   "cp -r full before");
    expect_exit(2, "ulimit -f 4; packing separate full/in.csv --radius 1 -o full/in.csv"
                   " -o full/in.html");
    assert_contains(complained, "full/in.csv");
    assert_contains(complained, "full/in.html");
    expect_exit(0, "diff -r full before");
    write_file("in.csv", grains);
    expect_exit(2, "ulimit -f 4; packing separate in.csv -o large.html -o small.csv");
    expect_exit(0, "packing check small.csv && test ! -e large.html");
}

TEST(help_and_manual_list_every_parameter)
{
    static const char *const lines[] = {"packing --help", "packing --manual"};
    for (size_t k = 0; k < COUNT_OF(lines); k++) {
        expect_exit(0, "%s", lines[k]);
        for (size_t i = 0; packing_describe_parameter(i); i++) {
            assert_contains(printed, packing_describe_parameter(i)->name);
        }
    }
    char version[64];
    snprintf(version, sizeof version, "packing %d.%d.%d\n", PACKING_VERSION_MAJOR,
             PACKING_VERSION_MINOR, PACKING_VERSION_PATCH);
    expect_exit(0, "packing --version");
    assert_string_equal(printed, version);
}

TEST(the_examples_in_the_help_run)
{
    write_file("grains.csv", "x,y,z,r\n1,1,1,1\n4,1,2,1\n");
    write_file("dots.csv", "x,y,r\n0,0,1\n1,0,1\n");
    write_file("centres.txt", "x y z\n0 0 0\n0.5 0 0.5\n");
    expect_exit(0, "for name in separate settle check convert; do packing $name --help; done |"
                   "grep '^  packing' > lines.sh && sh -e lines.sh && wc -l < lines.sh >&2");
    assert_contains(complained, "11\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_mistake_exits_2_and_names_its_cause),
        cmocka_unit_test(an_error_is_json_too),
        cmocka_unit_test(an_unwritable_output_is_reported_before_anything_else),
        cmocka_unit_test(a_full_disk_leaves_the_input_whole_and_other_outputs_written),
        cmocka_unit_test(help_and_manual_list_every_parameter),
        cmocka_unit_test(the_examples_in_the_help_run),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
