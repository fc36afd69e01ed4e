/* Capsules, ellipsoids and clumps, through each subcommand. */
#include "shell.h"

#include <stdio.h>

static const double pi = 3.141592653589793;

/* Two spheres that touch, and whose origin is not their middle. */
static void write_clumps(void)
{
    write_file("flat.csv", "x,y,radius\n0,0,0.4\n0.6,0,0.2\n");
    write_file("clump.csv", "x,y,z,radius\n0,0,0,0.4\n0.6,0,0,0.2\n");
}

TEST(fill_gives_the_fraction_by_true_volumes)
{
    const struct {
        const char *shape, *header;
        int dimension;
        double volume;
    } cases[] = {{"capsule:2", "x,y,z,radius,length,qw,qx,qy,qz\n", 3, pi / 6 + pi / 2},
                 {"capsule:2 --dimension 2", "x,y,radius,length,angle\n", 2, pi / 4 + 2},
                 {"ellipsoid:3:2:1", "x,y,z,a,b,c,qw,qx,qy,qz\n", 3, pi},
                 {"ellipsoid:3:2", "x,y,a,b,angle\n", 2, 1.5 * pi},
                 {"clump:clump.csv", "x,y,z,radius,qw,qx,qy,qz\n", 3, 4 * pi / 3 * (0.064 + 0.008)},
                 {"clump:flat.csv", "x,y,radius,angle\n", 2, pi * (0.16 + 0.04)}};
    write_clumps();
    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        expect_exit(0,
                    "packing fill --count 40 --fraction 0.3 --shape %s --quick --threads 1 --json "
                    "-o out.csv -o out.svg",
                    cases[c].shape);
        assert_printed_json();
        const double side = strtod(strstr(printed, "\"upper\": [") + strlen("\"upper\": ["), NULL);
        assert_near(40 * cases[c].volume / pow(side, cases[c].dimension), 0.3, 1e-3);
        assert_near(printed_number("fraction"), 0.3, 1e-9);
        assert_memory_equal(text_of("out.csv"), cases[c].header, strlen(cases[c].header));
        char box[128];
        snprintf(box, sizeof box, "0:%.17g,0:%.17g,0:%.17g", side, side, side);
        *(cases[c].dimension == 2 ? strrchr(box, ',') : box + strlen(box)) = '\0';
        expect_exit(0, "packing check out.csv --shape %s --box %s --periodic all --json",
                    cases[c].shape, box);
        assert_near(printed_number("fraction"), 0.3, 1e-9);
    }
    assert_well_formed_xml("out.svg");
}

TEST(each_subcommand_takes_each_shape)
{
    static const char *const shapes[] = {"capsule:1.5", "ellipsoid:2:1", "clump:flat.csv"};
    static const char *const lines[] = {"separate in.csv", "settle in.csv", "cluster in.csv",
                                        "cluster --count 6", "fill --fraction 0.3"};
    write_clumps();
    write_file("in.csv", "x,y,r,angle\n0,0,0.5,0\n0.3,0.2,0.5,1\n0.2,-1,0.4,2\n-1,0.1,0.5,0.5\n");
    for (size_t s = 0; s < COUNT_OF(shapes); s++) {
        expect_exit(1, "packing check in.csv --shape %s", shapes[s]);
        for (size_t k = 0; k < COUNT_OF(lines); k++) {
            expect_exit(0,
                        "packing %s --shape %s --ball 3 --threads 1 -o out.csv -o out.html && "
                        "packing check out.csv --shape %s --ball 3",
                        lines[k], shapes[s], shapes[s]);
        }
        expect_exit(0,
                    "packing densest in.csv --shape %s --container ball --method jam --fraction "
                    "0.5 --threads 1 -o out.csv --json",
                    shapes[s]);
        assert_between(printed_number("nematic_order"), 0, 1 + 1e-12);
        expect_exit(0, "packing check out.csv --shape %s --ball %.17g", shapes[s],
                    printed_number("container_radius"));
    }
    expect_exit(
        0,
        "packing fill --ball 1 --fraction max --effort 0.02 --quick --shape clump:flat.csv "
        "--threads 1 -o out.csv && packing check out.csv --shape clump:flat.csv --ball 1 --json");
    assert_between(printed_number("count"), 2, 4);
}

TEST(the_orientation_tensor_is_reported_and_follows_the_alignment)
{
    write_file("in.csv", "x,y,r,length,angle\n0,0,1,2,0\n0,9,1,2,0\n9,0,1,2,0\n"
                         "9,9,1,2,1.5707963267948966\n");
    expect_exit(0, "packing check in.csv --shape capsule --json");
    assert_contains(printed, "\"orientation_tensor\": [[0.75, ");
    assert_near(printed_number("nematic_order"), 0.5, 1e-12);
    expect_exit(0, "packing check in.csv --json");
    assert_null(strstr(printed, "nematic_order"));
    assert_contains(complained, "--shape capsule");

    expect_exit(0, "packing fill --count 500 --fraction 0.05 --shape capsule:3 --direction 0,0,1 "
                   "--alignment 0.7 --threads 1 -o out.csv --json");
    assert_near(printed_number("nematic_order"), 0.7, 0.06);
    assert_near(strtod(strstr(printed, "[[") + 2, NULL), 0.1, 0.03);
    expect_exit(0, "packing convert out.csv up.csv --shape capsule --direction 0,1,0 --json");
    assert_near(printed_number("nematic_order"), 1, 1e-9);
}

TEST(a_kept_layout_holds_the_turned_bodies)
{
    write_file("in.txt", "angle;name;length;d;x;y\n0;a;4,0;1;0;0\n0,5;b;4,0;1;1;0,2\n");
    expect_exit(0, "packing separate in.txt --shape capsule --keep-layout -o out.txt && "
                   "packing check out.txt --shape capsule");
    assert_contains(text_of("out.txt"), "angle;name;length;d;x;y\n");
    assert_contains(text_of("out.txt"), ";b;4,0;1;");
    assert_null(strstr(text_of("out.txt"), "\n0,5;"));
}

TEST(what_does_not_combine_is_refused_by_name)
{
    static const char *const mistakes[][2] = {
        {"fill --count 9 --fraction 0.1 --shape capsule", "capsule:3"},
        {"fill --count 9 --fraction 0.1 --shape cube", "--shape takes"},
        {"fill --count 9 --fraction 0.1 --shape clump", "clump:FILE"},
        {"fill --count 9 --fraction 0.1 --shape clump:none.csv", "none.csv"},
        {"fill --count 9 --fraction 0.1 --shape capsule:1 --dimension 4", "2 or 3 axes"},
        {"fill --count 9 --fraction 0.1 --shape ellipsoid:2:1 --dimension 3", "3 semi-axes"},
        {"fill --count 9 --fraction 0.1 --shape capsule:1 -o out.data", "cannot hold capsules"},
        {"fill --count 9 --fraction 0.1 --alignment 1", "needs --shape"},
        {"fill --count 9 --fraction 0.1 --shape capsule:1 --alignment -0.7", "-0.5 in 3D"},
        {"fill --count 9 --fraction 0.1 --shape capsule:1 --direction 0,0", "not all 0"},
        {"fill --count 9 --box 0:9,0:9 --shape capsule:1 --direction 0,0,1", "3 numbers"},
        {"fill --count 9 --box 0:9,0:9 --shape clump:tall.csv", "z is not 0"},
        {"fill --count 9 --fraction 0.1 --shape ellipsoid:2:1 --clearance 0.1", "clearance"},
        {"check flat.csv --shape ellipsoid:2:1 --clearance 0.1", "clearance"},
        {"check flat.csv --shape capsule:1 --alignment 1", "moves nothing"},
        {"check flat.csv --shape ellipsoid,capsule:1", "one shape alone"}};
    write_clumps();
    write_file("tall.csv", "x,y,z,r\n0,0,1,1\n");
    for (size_t k = 0; k < COUNT_OF(mistakes); k++) {
        expect_exit(2, "packing %s", mistakes[k][0]);
        assert_contains(complained, mistakes[k][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fill_gives_the_fraction_by_true_volumes),
        cmocka_unit_test(each_subcommand_takes_each_shape),
        cmocka_unit_test(the_orientation_tensor_is_reported_and_follows_the_alignment),
        cmocka_unit_test(a_kept_layout_holds_the_turned_bodies),
        cmocka_unit_test(what_does_not_combine_is_refused_by_name),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
