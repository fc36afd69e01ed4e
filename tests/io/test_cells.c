/* Tilted cells in files. */
#include "files.h"

#define DUMP(box, names) \
    "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS " box "ITEM: ATOMS " names "\n"
#define BOUNDS "xy xz yz pp pp pp\n-1 12 -2\n1 10 1\n3 7 -1\n"
#define DATA(box) "title\n\n2 atoms\n1 atom types\n" box "\nAtoms # sphere\n\n"
#define KEYS "Origin=\"1 2 3\" Properties=species:S:1:pos:R:3:radius:R:1"

static const double ORIGIN[] = {1, 2, 3};
static const double EDGES[] = {10, 0, 0, -2, 8, 0, 1, -1, 4};

static void assert_values(const double *values, const double *expected, size_t count)
{
    for (size_t k = 0; k < count; ++k) {
        assert_near(values[k], expected[k], 1e-12);
    }
}

static void assert_cell(const packing_data *data, const double *origin, const double *edges)
{
    const size_t axes = (size_t)packing_data_get_dimension(data);
    double corner[3];
    double sides[9];
    assert_int_equal(packing_data_get_edges(data, corner, sides, NULL), 1);
    assert_values(corner, origin, axes);
    assert_values(sides, edges, axes * axes);
}

static void assert_centres(const packing_data *data, const double *expected)
{
    assert_values(packing_data_get_positions(data), expected,
                  packing_data_get_count(data) * (size_t)packing_data_get_dimension(data));
}

static double number_in(const packing_data *data, const char *name, size_t index)
{
    return strtod(packing_data_get_cell(data, name, index), NULL);
}

static packing_data *written_as(packing_data *data, const char *format)
{
    assert_data_ok(data, packing_data_write(data, "copy", format));
    return read_path("tilted=yes", "copy");
}

TEST(each_form_of_a_cell_reads_and_writes_the_same)
{
    static const char *const forms[] = {
        "2\nLattice=\"10 0 0 -2 8 0 1 -1 4\" " KEYS "\nO 5.25 5.75 4 0.5\nO 3.5 3.5 5 0.5\n",
        DATA(
            "-2 1 -1 xy xz yz\n1 11 xlo xhi\n2 10 ylo yhi\n3 7 zlo zhi\n") "1 1 1 1 5.25 5.75 4\n2 "
                                                                           "1 1 1 3.5 3.5 5\n",
        DATA("10 0 0 avec\n-2 8 0 bvec\n1 -1 4 cvec\n1 2 3 abc origin\n") "1 1 1 1 5.25 5.75 4\n2 "
                                                                          "1 1 1 3.5 3.5 5\n",
        DUMP(BOUNDS, "x y z radius") "5.25 5.75 4 0.5\n3.5 3.5 5 0.5\n",
        DUMP(BOUNDS, "xs ys zs radius") "0.5 0.5 0.25 0.5\n0.25 0.25 0.5 0.5\n",
        DUMP("abc origin pp pp pp\n10 0 0 1\n-2 8 0 2\n1 -1 4 3\n",
             "xsu ysu zsu radius") "0.5 0.5 0.25 0.5\n0.25 0.25 0.5 0.5\n",
    };
    static const char *const formats[] = {"xyz", "data", "dump"};
    for (size_t k = 0; k < COUNT_OF(forms); ++k) {
        assert_refused("", forms[k], "in:...tilted...option 'tilted'");
        packing_data *data = read_text("tilted=yes", forms[k]);
        double lower[3];
        double upper[3];
        assert_cell(data, ORIGIN, EDGES);
        assert_centres(data, (const double[]){5.25, 5.75, 4, 3.5, 3.5, 5});
        assert_int_equal(packing_data_get_box(data, lower, upper, NULL), 1);
        assert_values(lower, (const double[]){-1, 1, 3}, 3);
        assert_values(upper, (const double[]){12, 10, 7}, 3);
        for (size_t f = 0; f < COUNT_OF(formats); ++f) {
            packing_data *copy = written_as(data, formats[f]);
            assert_cell(copy, ORIGIN, EDGES);
            assert_same_spheres(data, copy);
            packing_data_destroy(copy);
        }
        packing_data_destroy(data);
    }
}

TEST(a_header_keeps_its_own_numbers)
{
    static const char text[] =
        DUMP("xy xz yz pp pp pp\n-0.1 0.3 0.1\n-0.1 0.3 0\n0 1 0\n",
             "id type x y z radius") "1 1 0.1 0.1 0.1 0.01\n2 1 0.1 0.1 0.2 0.01\n";
    packing_data *data = read_text("tilted=yes", text);
    assert_written(data, "dump", text);
    packing_data_destroy(data);
}

TEST(wrapping_and_images_follow_the_edges)
{
    packing_data *data = read_text(
        "tilted=yes",
        DUMP(BOUNDS, "x y z radius ix iy iz xu yu zu xs ys zs") "5.25 5.75 4 0.5 1 0 0 15.25 5.75 "
                                                                "4 0.5 0.5 0.25\n"
                                                                "1 2 3 0.5 0 0 0 1 2 3 0 0 0\n");
    /* The first moves by three quarters of b, and the second stays on the corner. */
    assert_data_ok(data,
                   packing_data_set_positions(data, 2, (const double[]){3.75, 11.75, 4, 1, 2, 3}));
    packing_data *copy = written_as(data, "dump");
    assert_centres(copy, (const double[]){5.75, 3.75, 4, 1, 2, 3});
    assert_column(copy, "ix", "1|0");
    assert_column(copy, "iy", "1|0");
    assert_column(copy, "xu", "13.75|1");
    assert_near(number_in(copy, "xs", 0), 0.5, 1e-14);
    assert_near(number_in(copy, "ys", 0), 0.25, 1e-14);
    packing_data_destroy(copy);
    packing_data_destroy(data);

    data = read_text("tilted=yes",
                     DUMP(BOUNDS, "x y z radius xu yu zu") "5 5 4 0.5 -3 31 -4\n5 5 5 0.5 5 5 5\n");
    copy = written_as(data, "data");
    assert_column(copy, "ix", "0|0");
    assert_column(copy, "iy", "3|0");
    assert_column(copy, "iz", "-2|0");
    packing_data_destroy(copy);
    packing_data_destroy(data);
}

TEST(a_kept_layout_rewrites_every_coordinate_that_wrapping_changes)
{
#define HEAD "2\nLattice=\"10 0 0 -2 8 0 1 -1 4\" " KEYS ":ix:I:1:iy:I:1\n"
    packing_data *data =
        read_text("tilted=yes keep-layout=yes", HEAD "O  5 9 4 0.5 0 0\nO  3.50 3.50 5 0.5 0 0\n");
    assert_data_ok(data,
                   packing_data_set_positions(data, 2, (const double[]){5, 11, 4, 3.5, 3.5, 5}));
    assert_written(data, NULL, HEAD "O  7 3 4 0.5 0 1\nO  3.50 3.50 5 0.5 0 0\n");
    packing_data_destroy(data);
}

TEST(flat_files_are_2d_only_where_the_cell_is)
{
    static const char *const forms[] = {
        "2\nLattice=\"4 0 1 3\" Properties=pos:R:2\n2.5 1.5\n1 0\n",
        "2\nLattice=\"4 0 0 1 3 0 1e-16 0 1\"\nC 2.5 1.5 0\nC 1 0 0\n",
        DUMP("xy xz yz pp pp pp\n0 5 1\n0 3 0\n-0.5 0.5 0\n", "xs ys") "0.5 0.5\n0.25 0\n",
        DATA("0 4 xlo xhi\n0 3 ylo yhi\n1 0 0 xy xz yz\n") "1 1 1 1 2.5 1.5 0\n2 1 1 1 1 0 0\n"};
    for (size_t k = 0; k < COUNT_OF(forms); ++k) {
        packing_data *data = read_text("tilted=yes radius=0.5", forms[k]);
        packing_data *copy = written_as(data, k % 2 == 0 ? "xyz" : "dump");
        assert_int_equal(packing_data_get_dimension(copy), 2);
        assert_cell(copy, (const double[]){0, 0}, (const double[]){4, 0, 1, 3});
        assert_centres(copy, (const double[]){2.5, 1.5, 1, 0});
        packing_data_destroy(copy);
        packing_data_destroy(data);
    }
    static const char leaning[] = "2\nLattice=\"4 0 0 0 3 0 1 0 2\"\nC 2 1 0\nC 1 0 0\n";
    packing_data *data = read_text("tilted=yes radius=0.5", leaning);
    assert_int_equal(packing_data_get_dimension(data), 3);
    packing_data_destroy(data);
    assert_refused("tilted=yes radius=0.5 dimension=2", leaning, "in: ...out of the plane");
}

TEST(lammps_gets_a_rotated_cell_with_its_vectors)
{
    /* A quarter turn about z. */
    packing_data *data =
        read_text("tilted=yes", "2\nLattice=\"0 10 0 -8 -2 0 1 1 4\" " KEYS ":velo:R:3:color:R:3\n"
                                "O -2.75 6.25 4 0.5 1 2 3 1 0 0\nO -0.5 4.5 5 0.5 0 0 0 0 1 0\n");
    packing_data *copy = written_as(data, "dump");
    assert_mentions(packing_data_get_notes(data), "rotated...only velo[1],velo[2],velo[3]\n");
    assert_cell(copy, ORIGIN, EDGES);
    assert_centres(copy, (const double[]){5.25, 5.75, 4, 3.5, 3.5, 5});
    assert_column(copy, "velo[1]", "2|0");
    assert_column(copy, "velo[2]", "-1|0");
    assert_column(copy, "color[1]", "1|0");
    assert_column(data, "velo[1]", "1|0");
    packing_data_destroy(copy);
    packing_data_destroy(data);
}

TEST(lammps_gets_small_tilts_and_right_handed_edges)
{
    packing_data *data = read_text("", "x,y,r,ix,iy\n5,-1,0.5,0,2\n");
    assert_data_ok(data,
                   packing_data_set_edges(data, (const double[]){0, 0},
                                          (const double[]){4, 0, 9, -3}, (const int[]){1, 1}));
    assert_data_ok(data, packing_data_write(data, "copy", "dump"));
    assert_mentions(packing_data_get_notes(data), "other edges");
    packing_data *copy = read_path("tilted=yes dimension=2", "copy");
    assert_cell(copy, (const double[]){9, -3}, (const double[]){4, 0, -1, 3});
    /* Unwrapped, it was at (23, -7). */
    assert_centres(copy, (const double[]){9, -1});
    assert_column(copy, "ix", "3");
    assert_column(copy, "iy", "-2");
    packing_data_destroy(copy);

    assert_data_ok(data, packing_data_set_edges(data, (const double[]){0, -3},
                                                (const double[]){4, 0, 9, 3}, NULL));
    assert_data_ok(data, packing_data_write(data, "copy", "data"));
    assert_mentions(packing_data_get_notes(data), "box tilt large...1 of the centres...along x");
    packing_data_destroy(data);
}

TEST(an_open_side_stays_open_in_xyz_and_holds_the_spheres_in_lammps)
{
    packing_data *data = read_text("", "x,y,z,r\n1,1,-4,0.5\n6,1,2,0.25\n");
    const double edges[] = {4, 0, 0, 1, 3, 0, 0, 0, 0};
    double lower[3];
    int periodic[3];
    assert_data_ok(
        data, packing_data_set_edges(data, (const double[3]){0}, edges, (const int[]){1, 1, 0}));
    assert_int_equal(packing_data_get_box(data, lower, NULL, NULL), 1);
    assert_true(lower[0] == 0 && lower[1] == 0 && isinf(lower[2]));
    packing_data *copy = written_as(data, "xyz");
    assert_cell(copy, (const double[3]){0}, edges);
    assert_centres(copy, (const double[]){1, 1, -4, 2, 1, 2});
    assert_int_equal(packing_data_get_edges(copy, NULL, NULL, periodic), 1);
    assert_memory_equal(periodic, ((const int[]){1, 1, 0}), sizeof periodic);
    packing_data_destroy(copy);
    copy = written_as(data, "dump");
    assert_cell(copy, (const double[]){0, 0, -4.5}, (const double[]){4, 0, 0, 1, 3, 0, 0, 0, 7});
    packing_data_destroy(copy);
    packing_data_destroy(data);
}

TEST(the_setters_check_and_replace_each_other)
{
    static const double bad[][4] = {
        {1, 2, 2, 4}, {1, 1, 0, 0}, {1, 0, 0, 0}, {1, NAN, 0, 1}, {1e60, 1, 0, 1e60}};
    const double origin[] = {1, 2};
    const double edges[] = {4, 0, 1, 3};
    const int periodic[] = {1, 1};
    double upper[2] = {0, 0};
    packing_data *data = data_with("");
    assert_int_equal(packing_data_set_edges(data, origin, edges, NULL), PACKING_ERROR_STATE);
    assert_data_ok(data, packing_data_set_spheres(data, 2, 1, origin, origin));
    assert_data_ok(data, packing_data_set_edges(data, origin, edges, periodic));
    assert_int_equal(packing_data_set_edges(data, NULL, edges, NULL), PACKING_ERROR_ARGUMENT);
    for (size_t k = 0; k < COUNT_OF(bad); ++k) {
        assert_int_equal(packing_data_set_edges(data, origin, bad[k], periodic),
                         PACKING_ERROR_ARGUMENT);
    }
    assert_cell(data, origin, edges);
    assert_data_ok(data, packing_data_set_box(data, origin, (const double[]){7, 8}, NULL));
    assert_int_equal(packing_data_get_edges(data, upper, NULL, NULL), 0);
    assert_true(upper[0] == 0);
    assert_data_ok(data, packing_data_set_edges(data, origin, (const double[]){4, 0, 0, 0}, NULL));
    assert_int_equal(packing_data_get_edges(data, NULL, NULL, NULL), 0);
    assert_int_equal(packing_data_get_box(data, NULL, upper, NULL), 1);
    assert_true(upper[0] == 5 && isinf(upper[1]));
    packing_data_destroy(data);
}

TEST(other_formats_wrap_with_a_note_or_refuse)
{
    static const char *const refusing[] = {"a.raw", "a.vti", "a.geo"};
    packing_data *data = read_text("", "x,y,r\n3,3.5,0.5\n3,2.5,0.5\n3,1.25,0.5\n");
    assert_data_ok(data, packing_data_set_edges(data, (const double[]){0, 0},
                                                (const double[]){8, 0, 1, 3}, (const int[]){1, 1}));
    assert_written(data, "csv", "x,y,radius\n2,0.5,0.5\n3,2.5,0.5\n3,1.25,0.5\n");
    assert_mentions(packing_data_get_notes(data), "no place for the box");
    assert_data_ok(data, packing_data_set_contacts(data, 2, (const size_t[]){0, 1},
                                                   (const size_t[]){1, 2}, (const double[]){1, 1}));
    assert_data_ok(data, packing_data_write(data, "a.vtk", NULL));
    assert_mentions(packing_data_get_notes(data), "not drawn: 1 of 2");
    for (size_t k = 0; k < COUNT_OF(refusing); ++k) {
        assert_int_equal(packing_data_check_output(data, refusing[k], NULL),
                         PACKING_ERROR_ARGUMENT);
        assert_mentions(packing_data_get_error_message(data), "tilted cell");
    }
    packing_data_destroy(data);
}

TEST(bad_cells_are_refused_by_name)
{
    static const char *const cases[][2] = {
        {"1\nLattice=\"4 0 0 0 4 0 4 4 0\"\nC 0 0 0\n", "in:2:9...no volume"},
        {DUMP("xy xz yz pp pp pp\n0 1 2\n0 1 0\n0 1 0\n", "x y z") "0 0 0\n0 0 1\n",
         "in:6:5...no room along x"},
        {DUMP(BOUNDS, "xs y z") "0 0 0\n0 0 1\n", "in:9:...scaled or none"},
        {DATA("0 4 ylo yhi\n1 0 0 xy xz yz\n") "1 1 1 1 0 0 0\n2 1 1 1 1 1 1\n",
         "in:6:1...no bounds along x"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); ++k) {
        assert_refused("tilted=yes radius=1", cases[k][0], cases[k][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_form_of_a_cell_reads_and_writes_the_same),
        cmocka_unit_test(a_header_keeps_its_own_numbers),
        cmocka_unit_test(wrapping_and_images_follow_the_edges),
        cmocka_unit_test(a_kept_layout_rewrites_every_coordinate_that_wrapping_changes),
        cmocka_unit_test(flat_files_are_2d_only_where_the_cell_is),
        cmocka_unit_test(lammps_gets_a_rotated_cell_with_its_vectors),
        cmocka_unit_test(lammps_gets_small_tilts_and_right_handed_edges),
        cmocka_unit_test(an_open_side_stays_open_in_xyz_and_holds_the_spheres_in_lammps),
        cmocka_unit_test(the_setters_check_and_replace_each_other),
        cmocka_unit_test(other_formats_wrap_with_a_note_or_refuse),
        cmocka_unit_test(bad_cells_are_refused_by_name),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
