/* Capsules, ellipsoids and clumps in files. */
#include "files.h"

#include <stdio.h>
#include <string.h>

enum { MOST_VALUES = 32 };

static const char RODS[] = "x,y,z,radius,length,qw,qx,qy,qz\n"
                           "1,2,3,0.5,4,0.5,0.5,0.5,0.5\n"
                           "4,5,6,0.25,0,1,0,0,0\n"
                           "7,8,9,0.75,1.5,0.6,0,0.8,0\n";
static const char EGGS[] = "x,y,z,a,b,c,qw,qx,qy,qz\n"
                           "1,2,3,3,2,1,0.5,0.5,0.5,0.5\n"
                           "4,5,6,0.25,0.5,0.75,0.6,0,0.8,0\n";
static const char FLAT_RODS[] = "x,y,radius,length,angle\n1,2,0.5,4,0.3\n4,5,0.25,1,-2\n";
static const char FLAT_EGGS[] = "x,y,a,b,angle\n1,2,3,2,0.3\n4,5,0.25,0.5,-2\n";
static const char MIXED[] = "x,y,z,radius,length,a,b,c,qw,qx,qy,qz\n"
                            "1,2,3,0.5,4,0,0,0,0.5,0.5,0.5,0.5\n"
                            "4,5,6,1,0,3,2,1,0.6,0,0.8,0\n"
                            "7,8,9,0.25,0,0,0,0,1,0,0,0\n";

static void assert_property(packing_data *data, packing_property property, size_t length,
                            const double *expected)
{
    double values[MOST_VALUES];
    assert_data_ok(data,
                   packing_data_get_property(data, property, packing_data_get_count(data), values));
    for (size_t k = 0; k < length; ++k) {
        assert_near(values[k], expected[k], 1e-14);
    }
}

static void assert_same_bodies(packing_data *first, packing_data *second)
{
    static const packing_property properties[] = {PACKING_KIND, PACKING_LENGTH, PACKING_SEMI_AXES,
                                                  PACKING_ORIENTATION};
    const size_t count = packing_data_get_count(first);
    const size_t axes = (size_t)packing_data_get_dimension(first);
    const size_t widths[] = {1, 1, axes, axes == 3 ? 4 : 1};
    assert_same_spheres(first, second);
    for (size_t k = 0; k < COUNT_OF(properties); ++k) {
        double values[MOST_VALUES];
        assert_data_ok(first, packing_data_get_property(first, properties[k], count, values));
        assert_property(second, properties[k], count * widths[k], values);
    }
}

/* A large sphere off the origin, and a small one. */
static packing_data *with_clump(const char *text)
{
    packing_data *data = data_with("shape=clump");
    size_t number = 0;
    assert_data_ok(data, packing_data_add_clump(data, 2, 2, (const double[]){1, 0, -2, 1},
                                                (const double[]){2, 1}, &number));
    assert_int_equal(number, 1);
    assert_data_ok(data, packing_data_read_bytes(data, "text", text, strlen(text)));
    return data;
}

TEST(columns_of_bodies_count_only_with_the_option)
{
    packing_data *data = read_text("", RODS);
    assert_mentions(packing_data_get_notes(data), "length,qw...--shape capsule");
    assert_property(data, PACKING_KIND, 3, (const double[]){0, 0, 0});
    assert_column(data, "length", "4|0|1.5");
    assert_written(data, "csv", RODS);
    assert_data_ok(data, packing_data_set_property(data, PACKING_LENGTH, 3, (double[]){1, 1, 1}));
    assert_data_ok(data, packing_data_write(data, "both.csv", NULL));
    packing_data_destroy(data);
    data = read_path("shape=capsule", "both.csv");
    assert_property(data, PACKING_LENGTH, 3, (const double[]){1, 1, 1});
    assert_column(data, "kept_length", "4|0|1.5");
    packing_data_destroy(data);
    assert_refused("", EGGS, "radius...--shape ellipsoid");
}

TEST(bodies_come_back_from_each_format_that_holds_them)
{
    static const struct {
        const char *option, *table, *formats[4];
    } cases[] = {{"shape=capsule", RODS, {"txt", "xyz"}},
                 {"shape=capsule", FLAT_RODS, {"tsv", "xyz"}},
                 {"shape=ellipsoid", EGGS, {"txt", "xyz", "data", "dump"}},
                 {"shape=ellipsoid", FLAT_EGGS, {"txt", "xyz", "data", "dump"}},
                 {"shape=capsule,ellipsoid", MIXED, {"txt", "xyz"}}};
    for (size_t c = 0; c < COUNT_OF(cases); ++c) {
        packing_data *data = read_text(cases[c].option, cases[c].table);
        assert_string_equal(packing_data_get_notes(data), "");
        assert_null(packing_data_get_column_name(data, 0));
        assert_written(data, "csv", cases[c].table);
        for (size_t k = 0; k < 4 && cases[c].formats[k] != NULL; ++k) {
            assert_data_ok(data, packing_data_write(data, "out", cases[c].formats[k]));
            packing_data *again = read_path(cases[c].option, "out");
            assert_same_bodies(data, again);
            packing_data_destroy(again);
        }
        packing_data_destroy(data);
    }
}

TEST(a_mixed_table_may_leave_cells_empty)
{
    packing_data *full = read_text("shape=capsule,ellipsoid", MIXED);
    packing_data *sparse =
        read_text("shape=ellipsoid,capsule", "X;Y;Z;Radius [mm];Length [mm];A;B;C;QW;QX;QY;QZ\n"
                                             "1;2;3;0,5;4;;;;1e-200;1e-200;1e-200;1e-200\n"
                                             "4;5;6;;;3;2;1;3e200;0;4e200;0\n"
                                             "7;8;9;0,25;;;;;;;;\n");
    assert_property(full, PACKING_KIND, 3, (const double[]){1, 2, 0});
    assert_same_bodies(full, sparse);
    packing_data_destroy(full);
    packing_data_destroy(sparse);
}

TEST(the_option_shapes_a_file_of_spheres)
{
    packing_data *data = read_text("shape=capsule:3", "x,y,r\n0,0,0.5\n5,0,2\n");
    assert_mentions(packing_data_get_notes(data), "no orientations");
    assert_written(data, "csv", "x,y,radius,length,angle\n0,0,0.5,3,0\n5,0,2,12,0\n");
    packing_data_destroy(data);
    data = read_text("shape=ellipsoid:2:1:0.5", "x,y,z,r\n0,0,0,1\n5,0,0,2\n");
    assert_property(data, PACKING_SEMI_AXES, 6, (const double[]){2, 1, 0.5, 4, 2, 1});
    assert_property(data, PACKING_RADIUS, 2, (const double[]){0.5, 1});
    assert_data_ok(data, packing_data_write(data, "out.csv", NULL));
    packing_data *again = read_path("shape=ellipsoid:2:1:0.5", "out.csv");
    assert_same_bodies(data, again);
    packing_data_destroy(again);
    packing_data_destroy(data);
}

#define ROD "x,y,z,r,length,qw,qx,qy,qz\n0,0,0,1,1,1,0,0,0\n"
#define DATA "t\n\n2 atoms\n1 atom types\n\nAtoms # ellipsoid\n\n1 1 1 1 0 0 0\n2 1 0 1 3 0 1\n"

TEST(a_bad_body_is_refused_by_its_line)
{
    static const char *const cases[][3] = {
        {"shape=capsule", ROD "1,1,1,1,1,0,0,0,0\n", ":3:1:...quaternion of length 0"},
        {"shape=capsule", ROD "1,1,1,1,1,1,nan,0,0\n", ":3:...(qx)"},
        {"shape=capsule", ROD "1,1,1,1,1,1,inf,0,0\n", ":3:...(qx)...not finite"},
        {"shape=capsule", ROD "1,1,1,1,1,1,,0,0\n", ":3:...empty cell"},
        {"shape=capsule", ROD "1,1,1,1,-1,1,0,0,0\n", ":3:...(length)...negative"},
        {"shape=capsule", ROD "1,1,1,1,1e60,1,0,0,0\n", ":3:...1e50"},
        {"shape=capsule:2", ROD, ":2:...another shape"},
        {"shape=capsule", "x,y,z,r,length,qw,qx,qy\n0,0,0,1,1,1,0,0\n", "named qz"},
        {"shape=capsule", "x,y,r\n0,0,1\n", "named length"},
        {"shape=capsule", "x,y,r,length,angle [deg]\n0,0,1,1,90\n", "radians"},
        {"shape=capsule", "x,y,r [mm],length [m]\n0,0,1,1\n", "different units"},
        {"shape=capsule", "x,y,z,r,length,angle\n0,0,0,1,1,1\n0,0,5,1,1,1\n", "in 3D give qw"},
        {"shape=capsule", "x,y,r,length,qw,qx,qy,qz\n0,0,1,1,1,0,1,0\n", "index 0...plane"},
        {"shape=capsule", "x,y,z,x4,r,length\n0,0,0,0,1,1\n", "2 or 3 axes"},
        {"shape=ellipsoid", "x,y,a,b\n0,0,1,2\n0,0,1,-2\n", ":3:...(b)...negative"},
        {"shape=ellipsoid", "x,y,a,b\n0,0,1,2\n0,0,1,0\n", ":3:...semi-axis of 0"},
        {"shape=ellipsoid", "x,y,a,b\n0,0,0,0\n", ":2:...no radius"},
        {"shape=ellipsoid", "x,y,z,a,b\n0,0,0,1,2\n0,0,9,1,2\n", "third semi-axis"},
        {"shape=ellipsoid radius=1", EGGS, "--radius"},
        {"shape=capsule,ellipsoid", "x,y,r,length,a,b\n0,0,1,1,1,1\n", ":2:...more than one"},
        {"shape=clump", "x,y,r\n0,0,1\n", ":2:...not defined"},
        {"shape=clump", "1\nProperties=pos:R:3:radius:R:1\n0 0 0 1\n", "only a table"},
        {"", DATA, "--shape ellipsoid"},
        {"shape=ellipsoid", DATA, "1 atoms have...0 rows"},
        {"shape=ellipsoid", DATA "\nEllipsoids\n\n2 1 1 1 1 0 0 0\n", ":13:...id 2"},
        {"shape=ellipsoid", DATA "\nEllipsoids\n\n1 1 -1 1 1 0 0 0\n", ":13:...negative"},
        {"shape=ellipsoid", DATA "\nEllipsoids\n\n1 1 1 1 0 0 0 0\n", ":13:...length 0"}};
    for (size_t c = 0; c < COUNT_OF(cases); ++c) {
        assert_refused(cases[c][0], cases[c][1], cases[c][2]);
    }
    static const char *const values[] = {"cube",        "capsule:",        "capsule:-1",
                                         "ellipsoid:1", "ellipsoid:1:2:0", "clump:1",
                                         "capsule:1:2", "capsule,",        "ellipsoid:1:2:3:4"};
    packing_data *data = data_with("");
    for (size_t k = 0; k < COUNT_OF(values); ++k) {
        assert_int_equal(packing_data_set_option(data, "shape", values[k]), PACKING_ERROR_ARGUMENT);
    }
    packing_data_destroy(data);
}

TEST(properties_are_set_as_in_a_solver_and_an_error_sets_none)
{
    packing_data *data = read_text("shape=capsule,ellipsoid", MIXED);
    const double turns[] = {1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0};
    assert_int_equal(packing_data_set_property(data, PACKING_ORIENTATION, 3, turns),
                     PACKING_ERROR_ARGUMENT);
    assert_mentions(packing_data_get_error_message(data), "index 1...quaternion");
    const double axes[] = {1, 1, 1, 1, 1, 1, 1, -1, 1};
    assert_int_equal(packing_data_set_property(data, PACKING_SEMI_AXES, 3, axes),
                     PACKING_ERROR_ARGUMENT);
    assert_mentions(packing_data_get_error_message(data), "index 2...negative");
    static const packing_property refused[] = {PACKING_CLUMP, PACKING_KIND, PACKING_MOBILITY};
    for (size_t k = 0; k < COUNT_OF(refused); ++k) {
        assert_int_equal(packing_data_set_property(data, refused[k], 3, axes),
                         PACKING_ERROR_ARGUMENT);
    }
    assert_written(data, "csv", MIXED);

    assert_data_ok(data, packing_data_set_radii(data, 3, (const double[]){1, 2, 3}));
    assert_property(data, PACKING_SEMI_AXES, 6, (const double[]){0, 0, 0, 6, 4, 2});
    assert_data_ok(data, packing_data_set_property(data, PACKING_LENGTH, 3, (double[]){0, 0, 1}));
    assert_property(data, PACKING_KIND, 3, (const double[]){0, 2, 1});
    assert_data_ok(data, packing_data_set_property(data, PACKING_LENGTH, 3, (double[]){0, 1, 1}));
    assert_property(data, PACKING_KIND, 3, (const double[]){0, 1, 1});
    packing_data_destroy(data);
}

/* OVITO's capsules lie along z, and its quaternions end in w. */
TEST(xyz_follows_ovito)
{
    packing_data *data =
        read_text("shape=capsule", "x,y,z,r,length,qw,qx,qy,qz\n0,0,0,1,3,1,0,0,0\n");
    assert_written(
        data, "xyz",
        "1\npbc=\"F F F\" "
        "Properties=species:S:1:pos:R:3:radius:R:1:aspherical_shape:R:3:orientation:R:4\n"
        "X 0 0 0 1 1 0 3 0 0.7071067811865476 0 0.7071067811865476\n");
    packing_data_destroy(data);
    static const char upright[] = "2\nProperties=pos:R:3:aspherical_shape:R:3:orientation:R:4\n"
                                  "0 0 0 1 2 3 0 0 0 1\n9 0 0 1 2 3 0 0 0 1\n";
    data = read_text("shape=capsule", upright);
    assert_property(data, PACKING_LENGTH, 2, (const double[]){3, 3});
    assert_property(data, PACKING_ORIENTATION, 4, (const double[]){sqrt(0.5), 0, -sqrt(0.5), 0});
    packing_data_destroy(data);
}

TEST(a_kept_layout_gets_the_new_orientations)
{
    packing_data *data = read_text("shape=capsule keep-layout=yes",
                                   "qz;x;y;z;qw;d;length;qx;qy\n0;1,50;2;3;2;1;4,00;0;0\n"
                                   "0;4;5;6;2,0;1;4,00;0;0\n");
    const double turns[] = {0.6, 0, 0, 0.8, 1, 0, 0, 0};
    assert_data_ok(data, packing_data_set_property(data, PACKING_ORIENTATION, 2, turns));
    assert_data_ok(data, packing_data_set_positions(data, 2, (double[]){1.5, 2.5, 3, 4, 5, 7}));
    assert_written(data, NULL,
                   "qz;x;y;z;qw;d;length;qx;qy\n0,8;1,50;2,5;3;0,6;1;4,00;0;0\n"
                   "0;4;5;7;2,0;1;4,00;0;0\n");
    assert_int_equal(packing_data_set_property(data, PACKING_LENGTH, 2, turns),
                     PACKING_ERROR_STATE);
    packing_data_destroy(data);

    data = read_text("shape=ellipsoid keep-layout=yes", DATA "\nEllipsoids\n\n1 3 2 1.0 1 0 0 0\n");
    assert_data_ok(data, packing_data_set_property(data, PACKING_ORIENTATION, 2, turns));
    assert_written(data, NULL, DATA "\nEllipsoids\n\n1 3 2 1.0 0.6 0 0 0.8\n");
    packing_data_destroy(data);

    data = read_text("shape=capsule keep-layout=yes", "x,y,r,length\n0,0,1,1\n");
    assert_int_equal(packing_data_check_output(data, "out.csv", NULL), PACKING_ERROR_ARGUMENT);
    assert_mentions(packing_data_get_error_message(data), "--keep-layout...orientations");
    packing_data_destroy(data);
}

TEST(a_format_refuses_a_shape_that_it_cannot_hold_before_the_read)
{
    static const char *const cases[][3] = {{"shape=capsule", "data", "LAMMPS...capsules"},
                                           {"shape=capsule:2", "dump", "LAMMPS...capsules"},
                                           {"shape=ellipsoid", "xyzd", ".xyzd...ellipsoids"},
                                           {"shape=clump", "geo", "Gmsh...clumps"}};
    for (size_t c = 0; c < COUNT_OF(cases); ++c) {
        packing_data *data = data_with(cases[c][0]);
        assert_int_equal(packing_data_check_output(data, "out", cases[c][1]),
                         PACKING_ERROR_ARGUMENT);
        assert_mentions(packing_data_get_error_message(data), cases[c][2]);
        packing_data_destroy(data);
    }
    packing_data *data = read_text("shape=capsule", RODS);
    assert_data_ok(data, packing_data_set_option(data, "shape", NULL));
    assert_int_equal(packing_data_write(data, "out.xyzd", NULL), PACKING_ERROR_ARGUMENT);
    packing_data_destroy(data);
}

TEST(clumps_stay_whole_in_a_table_and_are_spheres_elsewhere)
{
    packing_data *data = with_clump("id,x,y,z,r,qw,qx,qy,qz,type\n7,1,1,1,,1,0,0,0,A\n"
                                    "9,9,5,5,1,0.5,0.5,0.5,0.5,B\n");
    assert_written(data, "csv",
                   "id,x,y,z,radius,qw,qx,qy,qz,type\n7,1,1,1,2,1,0,0,0,A\n"
                   "9,9,5,5,1,0.5,0.5,0.5,0.5,B\n");
    assert_data_ok(data,
                   packing_data_set_box(data, (const double[]){0, 0, 0},
                                        (const double[]){10, 10, 10}, (const int[]){1, 1, 1}));
    assert_data_ok(data, packing_data_write(data, "out.xyz", NULL));
    assert_mentions(packing_data_get_notes(data), "as their spheres");
    packing_data *spheres = read_path("", "out.xyz");
    assert_property(spheres, PACKING_POSITION, 12,
                    (const double[]){2, 1, 1, -1, 2, 1, 9, 5.5, 5, 9, 4, 5.5});
    assert_property(spheres, PACKING_RADIUS, 4, (const double[]){2, 1, 1, 0.5});
    assert_column(spheres, "molecule", "1|1|2|2");
    assert_column(spheres, "type", "A|A|B|B");
    packing_data_destroy(spheres);
    assert_data_ok(data, packing_data_write(data, "out.data", NULL));
    spheres = read_path("", "out.data");
    assert_column(spheres, "mol", "1|1|2|2");
    assert_column(spheres, "ix", "0|-1|0|0");
    packing_data_destroy(spheres);
    packing_data_destroy(data);

    static const char mixed[] = "x,y,radius,clump,angle\n0,0,1,1,0.5\n9,0,1,0,0\n";
    data = with_clump(mixed);
    assert_written(data, "csv", mixed);
    packing_data_destroy(data);
}

/* Whether a point, in the body's own axes, is in the one body of `data`. */
static bool holds(packing_data *data, const double *own)
{
    double length = 0;
    double axes[3] = {0, 0, 1};
    assert_data_ok(data, packing_data_get_property(data, PACKING_LENGTH, 1, &length));
    assert_data_ok(data, packing_data_get_property(data, PACKING_SEMI_AXES, 1, axes));
    const double radius = packing_data_get_radii(data)[0];
    if (axes[0] > 0) {
        return hypot(hypot(own[0] / axes[0], own[1] / axes[1]), own[2] / axes[2]) <= 1;
    }
    if (length > 0) {
        return hypot(hypot(fmax(fabs(own[0]) - length / 2, 0), own[1]), own[2]) <= radius;
    }
    return hypot(hypot(own[0] - radius / 2, own[1]), own[2]) <= radius ||
           hypot(hypot(own[0] + radius, own[1] - radius / 2), own[2]) <= radius / 2;
}

/* The box is periodic, of side 4, and the body's axes are the rows of `frame`. */
static void assert_voxels(packing_data *data, const double frame[3][3])
{
    enum { ACROSS = 12, IMAGES = 5 };
    const bool flat = packing_data_get_dimension(data) == 2;
    const double *centre = packing_data_get_positions(data);
    assert_data_ok(data, packing_data_set_option(data, "voxels", "12"));
    assert_data_ok(data, packing_data_set_box(data, (const double[]){0, 0, 0},
                                              (const double[]){4, 4, 4}, (const int[]){1, 1, 1}));
    assert_data_ok(data, packing_data_write(data, "out.raw", NULL));
    size_t size = 0;
    size_t solid = 0;
    char *voxels = slurp("out.raw", &size);
    assert_int_equal(size, ACROSS * ACROSS * (flat ? 1 : ACROSS));
    for (size_t v = 0; v < size; ++v) {
        bool inside = false;
        for (size_t image = 0; image < IMAGES * IMAGES * (flat ? 1 : IMAGES); ++image) {
            double own[3] = {0, 0, 0};
            for (size_t axis = 0, cell = v, lap = image; axis < (flat ? 2 : 3);
                 ++axis, cell /= ACROSS, lap /= IMAGES) {
                const double offset =
                    4 * (((double)(cell % ACROSS) + 0.5) / ACROSS + (double)(lap % IMAGES) - 2) -
                    centre[axis];
                for (int k = 0; k < 3; ++k) {
                    own[k] += offset * frame[k][axis];
                }
            }
            inside = inside || holds(data, own);
        }
        assert_int_equal(voxels[v], inside);
        solid += inside;
    }
    assert_in_range(solid, 5, size - 5);
    free(voxels);
    packing_data_destroy(data);
}

TEST(voxels_are_those_whose_centres_are_in_a_body)
{
    static const double turned[3][3] = {{-2. / 3, 2. / 3, 1. / 3},
                                        {2. / 15, -1. / 3, 14. / 15},
                                        {11. / 15, 2. / 3, 2. / 15}}; /* by 1, 2, 3, 4 */
    static const double straight[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    const double flat[3][3] = {{cos(1), sin(1), 0}, {-sin(1), cos(1), 0}, {0, 0, 1}};
    assert_voxels(
        read_text("shape=capsule", "x,y,z,r,length,qw,qx,qy,qz\n.3,3.9,1,.61,9,1,2,3,4\n"), turned);
    assert_voxels(read_text("shape=capsule", "x,y,z,r,length\n.3,3.9,1,.61,1.3\n"), straight);
    assert_voxels(
        read_text("shape=ellipsoid", "x,y,z,a,b,c,qw,qx,qy,qz\n.3,3.9,1,5,1,.6,1,2,3,4\n"), turned);
    assert_voxels(with_clump("x,y,z,r,qw,qx,qy,qz\n.3,3.9,1,1.1,1,2,3,4\n"), turned);
    assert_voxels(read_text("shape=capsule", "x,y,r,length,angle\n.3,3.9,.3,6,1\n"), flat);
    assert_voxels(read_text("shape=ellipsoid", "x,y,a,b,angle\n.3,3.9,3,.4,1\n"), flat);
    assert_voxels(with_clump("x,y,r,angle\n.3,3.9,1.1,1\n"), flat);
}

TEST(vtk_has_arrays_to_turn_and_scale_glyphs)
{
    packing_data *data = read_text("shape=capsule,ellipsoid", MIXED);
    assert_data_ok(data, packing_data_write(data, "out.vtk", NULL));
    char *text = slurp("out.vtk", NULL);
    assert_mentions(text, "FIELD columns 4\naxis 3 3 double\n0 1 0\n...orientation 4 3 double\n"
                          "0.5 0.5 0.5 0.5\n...semi_axes 3 3 double\n2.5 0.5 0.5\n3 2 1\n"
                          "0.25 0.25 0.25\nlength 1 3 double\n4\n0\n0\n");
    free(text);
    packing_data_destroy(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(columns_of_bodies_count_only_with_the_option),
        cmocka_unit_test(bodies_come_back_from_each_format_that_holds_them),
        cmocka_unit_test(a_mixed_table_may_leave_cells_empty),
        cmocka_unit_test(the_option_shapes_a_file_of_spheres),
        cmocka_unit_test(a_bad_body_is_refused_by_its_line),
        cmocka_unit_test(properties_are_set_as_in_a_solver_and_an_error_sets_none),
        cmocka_unit_test(xyz_follows_ovito),
        cmocka_unit_test(a_kept_layout_gets_the_new_orientations),
        cmocka_unit_test(a_format_refuses_a_shape_that_it_cannot_hold_before_the_read),
        cmocka_unit_test(clumps_stay_whole_in_a_table_and_are_spheres_elsewhere),
        cmocka_unit_test(voxels_are_those_whose_centres_are_in_a_body),
        cmocka_unit_test(vtk_has_arrays_to_turn_and_scale_glyphs),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
