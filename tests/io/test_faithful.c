/* Files mean what their formats say, and nothing of them is lost or changed in silence. */
#include "files.h"

#include <stdio.h>
#include <string.h>

#define DUMP(count) "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n" count "\nITEM: BOX BOUNDS "
#define CUBE "pp pp pp\n0 8\n0 8\n0 8\nITEM: ATOMS "
#define HEAD "title\n2 atoms\n2 atom types\n"
#define BOUNDS "0 8 xlo xhi\n0 8 ylo yhi\n0 8 zlo zhi\n"
#define DATA HEAD BOUNDS "\n"
#define SPHERES "\n1 2 1 5 1 1 1\n2 1 1 5 3 3 3\n"

typedef struct passage {
    const char *options, *input, *format;
    const char *output, *notes; /* parts, as in assert_mentions; NULL for no note of the write */
} passage;

static void assert_passes(const passage *cases, size_t count)
{
    for (const passage *next = cases; next < cases + count; ++next) {
        packing_data *data = read_text(next->options, next->input);
        assert_data_ok(data, packing_data_write(data, "written", next->format));
        char *text = slurp("written", NULL);
        assert_mentions(text, next->output);
        if (next->notes == NULL) {
            assert_string_equal(packing_data_get_notes(data), "");
        } else {
            assert_mentions(packing_data_get_notes(data), next->notes);
        }
        free(text);
        packing_data_destroy(data);
    }
}

TEST(names_in_a_dump_are_those_of_lammps)
{
    static const passage cases[] = {
        {"", DUMP("1") CUBE "x y radius c_Z d\n1 2 3 4 5\n", "csv", "x,y,radius,c_Z,d\n1,2,3,4,5\n",
         "box"},
        {"", "x,y,radius,c_Z\n1,2,3,4\n", "csv", "x,y,radius,c_Z\n1,2,3,4\n", NULL},
        {"", DUMP("1") CUBE "xs ys zs xsu ysu zsu radius\n.5 .5 .5 2.5 .5 -.5 1\n", "data",
         " 4 4 4 2 0 -1\n", "density"},
        {"columns=x,y,z,r", DUMP("1") CUBE "xu yu zu v_r ix\n17 1 1 1 2\n", "data",
         " 1 1 1 2 0 0\n", "density"},
        {"", DUMP("1") CUBE "x y z radius vx i_n\n1 1 1 1 0 0\n", "xyz", ":vx:R:1:i_n:I:1\n", NULL},
        {"",
         DUMP("1") "abc origin pp fm pp\n2 0 0 1\n0 3 0 1\n0 0 4 1\nITEM: ATOMS id type x y z "
                   "radius\n1 1 2 2 2 1\n",
         "dump", "BOUNDS xy xz yz pp fm pp\n1 3 0\n1 4 0\n1 5 0\n", NULL},
    };
    assert_passes(cases, COUNT_OF(cases));
    assert_refused("", DUMP("1") CUBE "x y z c_radius r\n1 2 3 4 5\n", "--radius");
    assert_refused("radius=1", DUMP("1") CUBE "c_x c_y c_z\n1 2 3\n", "--columns");
}

TEST(a_data_file_is_read_as_read_data_does)
{
    static const passage cases[] = {
        {"radius=1", DATA "Atoms\n\n1 0 2 0.5 1 1 1\n2 0 1 0.5 3 3 3\n", "data",
         "\n1 2 2 1 1 1 1\n", "mol,q"},
        {"", DATA "Atoms # our grains\n" SPHERES, "data", SPHERES, NULL},
        {"", DATA "Atoms\nid type d rho x y z" SPHERES, "data", SPHERES, NULL},
        {"", DATA "Atoms\n9 1 1 1 1 1 1" SPHERES, "data", "2 atoms..." SPHERES, NULL},
        {"", DATA "Atoms\n\n1 7 2 1 5 1.5 1 1\n2 7 1 1 5 3 3 3\n", "data", "\n1 2 1 5 1.5 1 1\n",
         "mol"},
        {"", DATA "Atoms # hybrid bond sphere\n\n1 2 1 1 1 7 1 5\n2 1 3 3 3 7 1 5\n", "data",
         SPHERES, "mol"},
        {"", HEAD "8 0 0 avec\n0 8 0 bvec\n0 0 8 cvec\n-1 0 0 abc origin\n\nAtoms\n" SPHERES,
         "data", "-1 7 xlo xhi...0 0 0 xy xz yz\n", NULL},
        {"radius=0",
         DATA "Atom Type Labels\n\n2 C\n1 Si\n\nMasses\n\nC 12\nSi 28\n\nAtoms\n\n1 C 1 1 1\n2 1 3 "
              "3 3\n",
         "data", "Labels\n\n1 Si\n2 C\n...\n1 2 0 12 1 1 1\n2 1 0 28 3 3 3\n", "as densities"},
        {"", DATA "Atom Type Labels\n\n1 Si\n2 C\n\nAtoms\n" SPHERES, "xyz",
         "\nC 1 1 1...\nSi 3 3 3", NULL},
        {"", DUMP("2") CUBE "type typelabel x y z radius density\n2 a 1 1 1 1 1\n1 b 3 3 3 1 1\n",
         "data", "Labels\n\n1 b\n2 a\n", NULL},
    };
    assert_passes(cases, COUNT_OF(cases));
    static const char *const refusals[][2] = {
        {HEAD "2 ellipsoids\n" BOUNDS "\nAtoms\n" SPHERES, "style ellipsoid"},
        {DATA "Atoms # tri\n" SPHERES, "style tri"},
        {DATA "Atoms # hybrid\n\n1 2 1 1 1 7 1 5\n2 1 3 3 3 7 1 5\n", "hybrid...--columns"},
        {DATA "Atoms\n\n1 1 2 1 5 1 1 1\n2 1 1 1 5 3 3 3\n", "bpm/sphere,atomic"},
        {DATA "Atoms # atomic\n\n1 1 2 1 5 1.5 1 1\n2 1 1 1 5 3 3 3\n",
         "in:10:1...'1.5' is no image flag"},
        {DATA "Atom Type Labels\n\n1 a\n1 b\n\nAtoms\n" SPHERES, "in:11:1...each once"},
    };
    for (size_t i = 0; i < COUNT_OF(refusals); ++i) {
        assert_refused("radius=1", refusals[i][0], refusals[i][1]);
    }
}

TEST(an_image_flag_proves_its_axis_periodic)
{
    packing_data *data =
        read_text("", DATA "Atoms\n\n1 1 1 5 1 1 1 0 -1 0\n2 1 1 5 3 3 3 0 0 -0\n");
    int periodic[3];
    (void)packing_data_get_box(data, NULL, NULL, periodic);
    assert_memory_equal(periodic, ((const int[]){0, 1, 0}), sizeof periodic);
    packing_data_destroy(data);
}

TEST(what_an_output_cannot_hold_is_noted)
{
    static const char outside[] = DATA "Atoms\n\n1 1 1 5 -0.5 1 1\n2 1 1 5 3 3 8\n";
    static const char timed[] = "ITEM: UNITS\nsi\nITEM: TIME\n2.5\n" DUMP("1") CUBE
        "id type xu yu zu radius\n1 1 17 1 1 1\n";
    static const char keyed[] =
        "1\n\"Lattice\"=\"8 0 0 0 8 0 0 0 8\" Time=2 Properties=Z:I:1:pos:R:3:r:R:1\n8 9 1 1 1\n";
    static const passage cases[] = {
        {"", outside, "data", BOUNDS, "2 of the centres...x,z...LAMMPS loses"},
        {"", timed, "dump",
         "ITEM: UNITS\nsi\nITEM: TIME\n2.5\nITEM: TIMESTEP...ix iy iz\n1 1 1 1 1 1 2 0 0\n",
         "--keep-layout"},
        {"", timed, "xyz", "\nX 17 1 1 ", "UNITS,TIME"},
        {"", timed, "csv", "\n1,1,1,1,1,1\n", "the box...1 of the centres were wrapped"},
        {"", keyed, "xyz", ":Z:I:1 Time=2\nO 9 1 1 1 8\n", "--keep-layout"},
        {"", keyed, "data", "stands for O... 1 1 1 1 0 0\n", "numbered...Time"},
        {"radius=1", "1\nsay \"no\n C 1 1 1\n", "xyz", " comment=\"say \\\"no\"\n", NULL},
        {"", DUMP("1") "pp ff pp\n0 8\n0 8\n0 8\nITEM: ATOMS x y z radius\n1 1 1 1\n", "data",
         BOUNDS, "boundary p f p"},
    };
    assert_passes(cases, COUNT_OF(cases));
}

TEST(xyz_is_known_by_its_structure)
{
    static const passage cases[] = {
        {"radius=1", "2\n8 8 8\n1 0.5 1 1\n1 2 2 2\n", "csv", "0.5,1,1,1,1\n", "comment"},
        {"radius=1", "2\n\n6 0 0.5 1\n6 1 2 2\n", "csv", "0,0.5,1,1,6\n", NULL},
        {"radius=1", "1\n\n1 1 1 1\n1\n\n1 2 2 2\n", "csv", "type\n2,2,2,1,1\n", NULL},
        {"radius=1", "2\nx y z\nC 0 0 0\nO 1 1 1\n", "csv", "0,0,0,1,C\n", "comment"},
        {"", "1\nProperties=:pos:R:2:radius:R:1:cz:R:1\n1 2 3 4\n", "xyz",
         ":cz_column_4:R:1\nX 1 2 0 3 4\n", "--keep-layout"},
        {"", "2\nbeads\n0.5 0 0 0.25\n1.5 1 1 0.25\n", "csv", "0.5,0,0,0.25\n", "--keep-layout"},
    };
    assert_passes(cases, COUNT_OF(cases));
    assert_refused("radius=1", "2\n8 8 8\n1 0.5 1 1 0 0 0\n1 2 2 2 0 0 0\n", "--format xyz");
    assert_refused("", "# ours\n" DUMP("1") CUBE "x y z radius\n1 1 1 1\n2\n", "--format dump");
}

TEST(a_label_may_start_like_a_comment_and_span_lines)
{
    packing_data *data = read_text("", "name,x,y,r,text\n#1,0,0,1,\"a, 1, 2\n\n3,4,5,6,7\nb\"\n"
                                       "# A,1,1,1,\n#Total,1,1,1,\n%3,0,4,1,\"1\n2\"\n");
    assert_column(data, "name", "#1|%3");
    assert_column(data, "text", "a, 1, 2\n\n3,4,5,6,7\nb|1\n2");
    packing_data_destroy(data);
    data = read_text("", "id,x,y,r\n1,0,0,1\n#2,0,4,1\n3,0,8,1\n");
    assert_column(data, "id", "1|3");
    packing_data_destroy(data);
}

TEST(with_the_layout_kept_only_coordinates_change)
{
    /* The first sphere moves by -1.5 along x. */
    static const char *const cases[][2] = {
        {"\xEF\xBB\xBFMeasured\r\nD;X;Y;n\r\n1,50;1;2,0;\"a;b\"\r\n# end\r\n",
         "\xEF\xBB\xBFMeasured\r\nD;X;Y;n\r\n1,50;-0,5;2,0;\"a;b\"\r\n# end\r\n"},
        {"x,y,r\n1,\"2,5\",1\n", "x,y,r\n\"-0,5\",\"2,5\",1\n"},
        {"  1.0  2 3 0.5 # a\n4.5 5 6 0.5\n", "  -0.5  2 3 0.5 # a\n4.5 5 6 0.5\n"},
        {DUMP("1") CUBE "x y\n0 0\n" DUMP("1") CUBE "ix xs xu x y diameter\n2 0.125 17 1 1.0 1\n",
         DUMP("1") CUBE "ix xs xu x y diameter\n1 0.9375 15.5 7.5 1.0 1\n"},
        {"ITEM: UNITS\nsi\n" DUMP("1") CUBE "x y\n0 0\n" DUMP("1") CUBE "x y radius\n2 1 1\n",
         "ITEM: UNITS\nsi\n" DUMP("1") CUBE "x y radius\n0.5 1 1\n"},
        {DUMP("1") CUBE "xsu ysu ix radius\n1.125 0 1 1\n",
         DUMP("1") CUBE "xsu ysu ix radius\n0.9375 0 0 1\n"},
        {DATA "Atoms\n" SPHERES "\nPair Coeffs\n\n1 1\n",
         DATA "Atoms\n\n1 2 1 5 -0.5 1 1\n2 1 1 5 3 3 3\n\nPair Coeffs\n\n1 1\n"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); ++i) {
        packing_data *data = read_text("keep-layout=yes", cases[i][0]);
        const size_t count = packing_data_get_count(data);
        double moved[6];
        memcpy(moved, packing_data_get_positions(data),
               count * (size_t)packing_data_get_dimension(data) * sizeof *moved);
        moved[0] -= 1.5;
        assert_data_ok(data, packing_data_set_positions(data, count, moved));
        assert_written(data, NULL, cases[i][1]);
        packing_data_destroy(data);
    }
    packing_data *late = read_text("", "x,y,r\n1,2,3\n");
    assert_data_ok(late, packing_data_set_option(late, "keep-layout", "yes"));
    assert_int_equal(packing_data_write(late, "written", NULL), PACKING_ERROR_STATE);
    packing_data_destroy(late);
}

TEST(voxels_hold_periodic_images_and_a_body_wider_than_the_cell)
{
    static const struct {
        const char *input;
        char voxels[8];
    } cases[] = {
        {DUMP("1") "pp ff pp\n0 4\n0 2\n0 1\nITEM: ATOMS x y radius\n8.1 0.5 0.7\n",
         {1, 0, 0, 1, 0, 0, 0, 0}},
        {DUMP("1") "pp ff pp\n0 4\n0 2\n0 1\nITEM: ATOMS x y radius\n0.5 -99 100\n",
         {1, 1, 1, 1, 0, 0, 0, 0}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); ++i) {
        packing_data *data = read_text("voxels=4", cases[i].input);
        assert_data_ok(data, packing_data_write(data, "written", "raw"));
        size_t size = 0;
        char *bytes = slurp("written", &size);
        assert_int_equal(size, sizeof cases[i].voxels);
        assert_memory_equal(bytes, cases[i].voxels, size);
        assert_mentions(packing_data_get_notes(data), "4 x 2 x 1 voxels of side 1,");
        free(bytes);
        packing_data_destroy(data);
    }
}

TEST(a_dump_in_small_letters_is_written_as_one_that_is_detected)
{
    packing_data *data =
        read_text("format=dump",
                  "item: TIME\n2\nitem: NUMBER OF ATOMS\n1\nitem: ATOMS x y z radius\n1 2 3 4\n");
    assert_data_ok(data, packing_data_write(data, "small.dump", NULL));
    packing_data *copy = read_path("", "small.dump");
    assert_same_spheres(data, copy);
    packing_data_destroy(copy);
    packing_data_destroy(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_in_a_dump_are_those_of_lammps),
        cmocka_unit_test(a_data_file_is_read_as_read_data_does),
        cmocka_unit_test(an_image_flag_proves_its_axis_periodic),
        cmocka_unit_test(what_an_output_cannot_hold_is_noted),
        cmocka_unit_test(xyz_is_known_by_its_structure),
        cmocka_unit_test(a_label_may_start_like_a_comment_and_span_lines),
        cmocka_unit_test(with_the_layout_kept_only_coordinates_change),
        cmocka_unit_test(voxels_hold_periodic_images_and_a_body_wider_than_the_cell),
        cmocka_unit_test(a_dump_in_small_letters_is_written_as_one_that_is_detected),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
