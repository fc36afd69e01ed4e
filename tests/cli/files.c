/* What the command does with files: descriptors, rights, gzip, layouts, types and voxels. */
#include "shell.h"

#include <unistd.h>

#define DISCS "x,y,radius\n0,0,1\n3,0,1\n"

TEST(an_open_descriptor_is_written_where_it_stands)
{
    static const char *const lines[] = {"-o /dev/fd/1 >> log",    "-o /dev/stdout >> log",
                                        "-o /dev/stderr 2>> log", "-o /proc/self/fd/5 5>> log",
                                        "-o link >> log",         "-o /proc/$$/fd/7"};
    write_file("in.csv", DISCS);
    expect_exit(0, "ln -s /dev/stdout link");
    for (size_t i = 0; i < COUNT_OF(lines); ++i) {
        expect_exit(
            0, "echo old > log && sh -c 'exec 7>> log; packing separate in.csv %s; echo end >&7'",
            lines[i]);
        assert_string_equal(text_of("log"), "old\n" DISCS "end\n");
    }
    expect_exit(0,
                "echo old > log && packing check in.csv -o /dev/stdout --output-format svg >> log"
                " && head -n 1 log && tail -n 1 log");
    assert_string_equal(printed, "old\n</svg>\n");
    assert_contains(complained, "status");
    expect_exit(2, "packing separate in.csv -o /dev/fd/4 4< in.csv");
    assert_contains(complained, "/dev/fd/4: cannot write");
    expect_exit(2, "packing separate in.csv -o /dev/stdout --json > log");
    expect_exit(0, "packing separate in.csv -o /dev/null --json > /dev/null");
}

/* The user nobody runs a copy of the command, as the build folder may be closed to it. */
#define AS_NOBODY                                                                                \
    "cp $(command -v packing) $(ldd $(command -v packing) | awk '/libpacking/ { print $3 }') . " \
    "&& LD_LIBRARY_PATH=. setpriv --reuid 65534 --regid 65534 --groups 4321 ./packing "

TEST(a_replaced_file_keeps_its_group_and_one_that_cannot_be_is_found_first)
{
    if (geteuid() != 0 || !has_program("setpriv") || !has_program("setfacl")) {
        skip();
    }
    char folder[] = "/tmp/packing-XXXXXX";
    assert_non_null(mkdtemp(folder));
    static const char *const names[] = {"out.csv", "out.svg"};
    for (size_t i = 0; i < COUNT_OF(names); ++i) {
        expect_exit(0,
                    "cd %s && f=%s && chmod 777 . && printf '" DISCS
                    "' > in.csv && echo old > $f && "
                    "chown 1:4321 $f && chmod 660 $f && { setfacl -m u:2:r $f || true; } && "
                    "getfacl -c $f > before && " AS_NOBODY "convert in.csv $f && "
                    "getfacl -c $f | cmp - before && stat -c %%g:%%a $f && ! grep -qx old $f",
                    folder, names[i]);
        assert_string_equal(printed, "4321:660\n");
        expect_exit(2, "cd %s && chmod +t . && chown 1 %s && " AS_NOBODY "convert absent.csv %s",
                    folder, names[i], names[i]);
        assert_contains(complained, "sticky");
        expect_exit(0, "chmod -t %s", folder);
    }
    expect_exit(0, "rm -r %s", folder);
}

TEST(a_bind_mount_is_found_first)
{
    write_file("mounted.csv", "old\n");
    if (system("unshare -m mount --bind mounted.csv mounted.csv 2>/dev/null") != 0) {
        skip();
    }
    expect_exit(2, "unshare -m sh -c 'mount --bind mounted.csv mounted.csv && "
                   "packing convert absent.csv mounted.csv'");
    assert_contains(complained, "mount point");
}

TEST(gzip_is_read_from_files_and_pipes_and_its_damage_is_seen)
{
    write_file("in.csv", DISCS);
    expect_exit(0, "(head -n 2 in.csv | gzip; tail -n 1 in.csv | gzip) > in.gz && "
                   "packing convert in.gz - && cat in.gz | packing convert - - && "
                   "packing convert - - < in.gz");
    assert_string_equal(printed, DISCS DISCS DISCS);
    expect_exit(2, "head -c -3 in.gz | packing check -");
    assert_contains(complained, "cut short");
    expect_exit(2, "(head -c -8 in.gz; echo 1234567) | packing check -");
    assert_contains(complained, "damaged");
}

TEST(a_note_names_the_option_that_keeps_the_layout)
{
    write_file("cells.dat", "x;y;type\r\n0;0;A\r\n1;0;B\r\n9,50;0;A\r\n");
    expect_exit(0, "packing separate cells.dat --radius 0.75 -o moved.csv");
    assert_contains(complained, "--keep-layout");
    expect_exit(0, "packing separate cells.dat --radius 0.75 --keep-layout -o kept.cells && "
                   "packing check kept.cells --radius 0.75 -q && sed -n '1p;$p' kept.cells");
    assert_contains(printed, "x;y;type\r\n9,50;0;A\r\n");
    assert_string_equal(complained, "");
    expect_exit(2, "packing convert cells.dat --radius 1 --keep-layout out.gz");
    expect_exit(2, "packing check cells.dat --radius 1 --keep-layout --add overlap -o out.csv");
    write_file("in.csv", DISCS);
    expect_exit(0, "packing convert in.csv out.csv");
    assert_string_equal(complained, "");
}

TEST(each_size_gets_a_type_and_a_species_stays)
{
    expect_exit(
        0,
        "packing fill --count 40 --fraction 0.3 --sizes mixture:0.7@1,0.5@3 --add type "
        "-o a.data -q && awk 'NF == 7 { print $2, $3 } /types/' a.data | sort | uniq -c | xargs");
    assert_string_equal(printed, "30 1 1 10 2 1.4 1 2 atom types\n");
    write_file("in.xyz", "2\nProperties=species:S:1:pos:R:3:radius:R:1\nSi 0 0 0 2\nO 0 0 5 1\n");
    expect_exit(0, "packing convert in.xyz - --output-format xyz --add type | tail -n 2");
    assert_string_equal(printed, "Si 0 0 0 2 2\nO 0 0 5 1 1\n");
    expect_exit(2,
                "packing fill --count 200 --fraction 0.3 --sizes uniform:1:2 --add type -o a.data");
    assert_contains(complained, "more than 100 sizes");
}

TEST(too_many_voxels_are_refused_before_the_solve)
{
    expect_exit(2, "packing fill --count 100000 --fraction 0.9 --voxels 1000000 -o a.raw");
    assert_contains(complained, "1000000 x 1000000 x 1000000 voxels");
    assert_int_not_equal(access("a.raw", F_OK), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_open_descriptor_is_written_where_it_stands),
        cmocka_unit_test(a_replaced_file_keeps_its_group_and_one_that_cannot_be_is_found_first),
        cmocka_unit_test(a_bind_mount_is_found_first),
        cmocka_unit_test(gzip_is_read_from_files_and_pipes_and_its_damage_is_seen),
        cmocka_unit_test(a_note_names_the_option_that_keeps_the_layout),
        cmocka_unit_test(each_size_gets_a_type_and_a_species_stays),
        cmocka_unit_test(too_many_voxels_are_refused_before_the_solve),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
