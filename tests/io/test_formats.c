/* XYZ, the LAMMPS formats and .xyzd, and the way from each format to each other. */
#include "files.h"

#include <stdio.h>
#include <string.h>

#define DUMP_HEAD(count, box) \
    "ITEM: TIMESTEP\n5\nITEM: NUMBER OF ATOMS\n" count "\nITEM: BOX BOUNDS " box "ITEM: ATOMS "
#define DUMP_BOX "pp pp ff\n-1 3\n0 2\n0 8\n"
#define DATA_HEAD \
    "x y z r\n\n2 atoms # grains\n3 atom types\n0 4 xlo xhi\n0 4 ylo yhi\n0 4 zlo zhi\n"
#define DATA_ATOMS "\nAtoms\n\n7 1 1 2.5 1 1 1\n3 2 0.5 1e3 2 2 3\n"

static const char *const FORMATS[] = {"csv", "tsv", "txt", "xyz", "dump", "data", "xyzd"};

static void assert_reads_as(const char *options, const char *text, const char *csv)
{
    packing_data *data = read_text(options, text);
    assert_written(data, "csv", csv);
    packing_data_destroy(data);
}

TEST(xyz_columns_are_found_by_name)
{
    assert_reads_as("",
                    "1\nnote=\"a pbc=b\" Properties=diameter:R:1:Z:I:1:f:R:2:pos:R:3:species:S:1\n"
                    "3 8 0.1 0.2 1 2 3 O\n",
                    "x,y,z,radius,atomic_number,f[1],f[2],type\n1,2,3,1.5,8,0.1,0.2,O\n");
    assert_reads_as("", "1\nProperties=pos:R:2:radius:R:1\n1 2 3\n", "x,y,radius\n1,2,3\n");
    static const char plain[] = "2\nwater, in part\nO 0 0 0 15.9\nH 0 0 1 1.01\n";
    assert_refused("", plain, "--radius");
    assert_reads_as("columns=type,x,y,z,d", plain,
                    "x,y,z,radius,type\n0,0,0,7.95,O\n0,0,1,0.505,H\n");
}

TEST(xyz_gives_the_box)
{
    packing_data *data =
        read_text("radius=1", "1\nLattice=\"4 0 0 0 5 0 0 0 6\" Origin=[-1, -2, -3] "
                              "pbc=\"T F True\"\nC 7.5 9 0\n");
    double lower[3];
    double upper[3];
    int periodic[3];
    assert_int_equal(packing_data_get_box(data, lower, upper, periodic), 1);
    assert_memory_equal(lower, ((const double[]){-1, -2, -3}), sizeof lower);
    assert_memory_equal(upper, ((const double[]){3, 3, 3}), sizeof upper);
    assert_memory_equal(periodic, ((const int[]){1, 0, 1}), sizeof periodic);
    assert_written(data, "csv", "x,y,z,radius,type\n-0.5,9,0,1,C\n");
    packing_data_destroy(data);
}

TEST(the_last_frame_is_the_default)
{
    static const char frames[] = "1\n\nC 1 0 0\n1\n\nC 2 0 0\n1\n\nC 3 0 0\n\n";
    assert_reads_as("radius=1", frames, "x,y,z,radius,type\n3,0,0,1,C\n");
    assert_reads_as("radius=1 frame=1", frames, "x,y,z,radius,type\n1,0,0,1,C\n");
    assert_reads_as("radius=1 frame=-2", frames, "x,y,z,radius,type\n2,0,0,1,C\n");
    assert_refused("radius=1 frame=4", frames, "the file has 3");

    packing_data *data = NULL;
    assert_int_equal(packing_data_create(&data), PACKING_OK);
    assert_int_equal(packing_data_set_option(data, "radius", "1"), PACKING_OK);
    assert_int_equal(packing_data_set_option(data, "frame", NULL), PACKING_OK);
    assert_int_equal(packing_data_read_bytes(data, "a.xyz", frames, sizeof frames - 1), PACKING_OK);
    assert_non_null(strstr(packing_data_get_notes(data), "the last of 3 frames"));
    packing_data_destroy(data);

    static const char cut[] = DUMP_HEAD("1", DUMP_BOX) "x y radius\n1 1 1\nITEM: TIMESTEP\n";
    assert_refused("", cut, "cut short...--frame 1");
    assert_reads_as("frame=1", cut, "x,y,radius\n1,1,1\n");
}

TEST(dump_coordinates_are_unscaled_and_wrapped)
{
    assert_reads_as("", DUMP_HEAD("1", DUMP_BOX) "diameter xs ys zs\n3 0.25 0.5 0.75\n",
                    "x,y,z,radius\n0,1,6,1.5\n");
    assert_reads_as("", DUMP_HEAD("1", DUMP_BOX) "xu yu zu radius\n8 -0.5 9 1\n",
                    "x,y,z,radius\n0,1.5,9,1\n");
    assert_reads_as("", DUMP_HEAD("1", DUMP_BOX) "x y z radius ix iy iz\n8 -0.5 9 1 1 1 1\n",
                    "x,y,z,radius,ix,iy,iz\n0,1.5,9,1,3,0,1\n");
}

TEST(data_keeps_ids_types_densities_and_velocities)
{
    packing_data *data =
        read_text("", DATA_HEAD DATA_ATOMS "\nVelocities\n\n3 1 2 3 4 5 6\n7 -1 0 0 0 0 9\n");
    assert_written(
        data, "data",
        "LAMMPS data file written by libpacking\n\n2 atoms\n3 atom types\n\n0 4 xlo xhi\n"
        "0 4 ylo yhi\n0 4 zlo zhi\n\nAtoms # sphere\n\n7 1 1 2.5 1 1 1\n"
        "3 2 0.5 1e3 2 2 3\n\nVelocities\n\n7 -1 0 0 0 0 9\n3 1 2 3 4 5 6\n");
    assert_true(packing_data_get_radii(data)[1] == 0.25);
    packing_data_destroy(data);
}

TEST(a_charge_is_never_taken_for_a_size)
{
    static const char full[] = DATA_HEAD "\nMasses\n\n1 12\n" DATA_ATOMS;
    assert_refused("", full, "--columns");
    assert_refused("", DATA_HEAD "\nAtoms # full\n\n1 1 1 0.5 1 1 1\n2 1 1 0.5 2 2 2\n",
                   "--radius");
    assert_refused("", DATA_HEAD "\nAtoms\n\n1 1 1 0.5 1 1 1\n2 1 1 -0.5 2 2 2\n",
                   "in:12:1...density");
}

TEST(bad_headers_are_refused_by_name)
{
    static const char *const cases[][2] = {
        {"1\nLattice=\"4 0 0 1 4 0 0 0 4\"\nC 0 0 0\n", "in:2:9...tilted"},
        {DUMP_HEAD("1", "xy xz yz pp pp pp\n0 1 0\n0 1 0.5\n0 1 0\n") "x y z\n0 0 0\n",
         "in:7:5...tilted"},
        {DATA_HEAD "0 0.1 0 xy xz yz\n" DATA_ATOMS, "in:8:3...tilted"},
        {"1000000000000\n\nC 0 0 0\n", "in:1:1...limit"},
        {"2000000000\n\nC 0 0 0\n", "in:1:1...cut short"},
        {DUMP_HEAD("1e12", DUMP_BOX) "x y z\n0 0 0\n", "in:4:1...limit"},
        {"title\n1000000000000 atoms\n" DATA_ATOMS, "in:2:1...limit"},
        {DUMP_HEAD("1", "pp pp pp\n0 1\n2 1\n0 1\n") "x y z\n0 0 0\n", "in:7:1...no room"},
        {DUMP_HEAD("1", DUMP_BOX) "x y z\n0 0 0\n1 1 1\n", "in:11:1...ITEM"},
        {DATA_HEAD DATA_ATOMS "4 1 1 1 1 1 1\n", "3 rows...2 atoms"},
        {DATA_HEAD DATA_ATOMS "\nVelocities\n\n3 0 0 0\n8 0 0 0\n", "id '7'"},
        {"1\nProperties=pos:R:999999999999\n0 0 0\n", "in:2:12"},
        {"1\nProperties=pos:R:3:f:R:999999999999\n0 0 0\n", "limit of 1024"},
        {"1\nProperties=pos:R\n0 0 0\n", "name:kind:columns"},
        {"# vtk DataFile Version 4.2\n1 2 3\n", "written but not read"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); ++i) {
        assert_refused("radius=1", cases[i][0], cases[i][1]);
    }
}

static packing_data *random_spheres(int dimension, size_t count, int decades)
{
    uint64_t bits = 2016;
    double *values = calloc(count * (size_t)(dimension + 1), sizeof *values);
    assert_non_null(values);
    for (size_t i = 0; i < count * (size_t)(dimension + 1); ++i) {
        bits = bits * 6364136223846793005U + 1442695040888963407U;
        const int decade = (int)((bits >> 20) % (uint64_t)(2 * decades + 1)) - decades;
        values[i] =
            (double)(bits >> 11) * 0x1p-53 * pow(10, decade) * (i >= count && i % 2 ? -1 : 1);
    }
    packing_data *data = data_with("");
    assert_data_ok(data, packing_data_set_spheres(data, dimension, count, values + count, values));
    free(values);
    return data;
}

TEST(every_format_gives_back_the_same_bits)
{
    for (int dimension = 1; dimension <= PACKING_MAX_DIMENSION; ++dimension) {
        packing_data *data = random_spheres(dimension, 200, 15);
        for (size_t i = 0; i < (dimension == 2 || dimension == 3 ? COUNT_OF(FORMATS) : 3); ++i) {
            assert_data_ok(data, packing_data_write(data, "unnamed", FORMATS[i]));
            packing_data *copy = read_path("", "unnamed");
            assert_same_spheres(data, copy);
            packing_data_destroy(copy);
        }
        packing_data_destroy(data);
    }
}

TEST(ids_types_and_other_columns_survive)
{
    packing_data *data = read_text("", "id,x,y,z,r,type,cycle entry\n"
                                       "a 1,0,0,0,1,T cell,\n"
                                       "# 2,1,1,1,1,0,skipped as a comment\n"
                                       "\"#2\",1,1,1,1,\"100%20 \"\"pure\"\"\",=x\n");
    for (size_t i = 0; strcmp(FORMATS[i], "xyzd") != 0; ++i) {
        assert_data_ok(data, packing_data_write(data, "unnamed", FORMATS[i]));
        packing_data *copy = read_path("", "unnamed");
        assert_column(copy, "type", "T cell|100%20 \"pure\"");
        if (strcmp(FORMATS[i], "data") == 0) {
            assert_mentions(packing_data_get_notes(data), "cycle entry...numbered from 1");
        } else {
            assert_column(copy, "id", "a 1|#2");
            assert_column(copy, "cycle entry", "|=x");
        }
        packing_data_destroy(copy);
    }
    packing_data_destroy(data);
}

/* Nothing can tell a cut between two rows of a table, or between two records of .xyzd. */
TEST(a_cut_file_is_never_a_smaller_packing)
{
    enum { COUNT = 12 };
    packing_data *data = random_spheres(3, COUNT, 0);
    for (size_t i = 0; i < COUNT_OF(FORMATS); ++i) {
        size_t size = 0;
        assert_data_ok(data, packing_data_write(data, "unnamed", FORMATS[i]));
        char *bytes = slurp("unnamed", &size);
        packing_data *cut = data_with("");
        for (size_t length = 0; length < size; ++length) {
            if (packing_data_read_bytes(cut, "in", bytes, length) != PACKING_OK) {
                continue;
            }
            const bool binary = strcmp(FORMATS[i], "xyzd") == 0;
            const bool between = binary ? length % 32 == 0 : bytes[length - 1] == '\n';
            const bool counted = i >= 3 && !binary;
            if (!between) {
                assert_mentions(packing_data_get_notes(cut), "no line end");
            }
            assert_true(!counted || packing_data_get_count(cut) == COUNT);
        }
        packing_data_destroy(cut);
        free(bytes);
    }
    packing_data_destroy(data);
}

TEST(a_cut_last_number_is_seen_where_the_format_is_fixed)
{
    char text[512] = "x y r\n";
    for (int i = 0; i < 20; ++i) {
        (void)snprintf(text + strlen(text), 16, "%d 0 0.125\n", i);
    }
    text[strlen(text) - 2] = '\0';
    assert_refused("", text, "in:21:6...cut short");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(xyz_columns_are_found_by_name),
        cmocka_unit_test(xyz_gives_the_box),
        cmocka_unit_test(the_last_frame_is_the_default),
        cmocka_unit_test(dump_coordinates_are_unscaled_and_wrapped),
        cmocka_unit_test(data_keeps_ids_types_densities_and_velocities),
        cmocka_unit_test(a_charge_is_never_taken_for_a_size),
        cmocka_unit_test(bad_headers_are_refused_by_name),
        cmocka_unit_test(every_format_gives_back_the_same_bits),
        cmocka_unit_test(ids_types_and_other_columns_survive),
        cmocka_unit_test(a_cut_file_is_never_a_smaller_packing),
        cmocka_unit_test(a_cut_last_number_is_seen_where_the_format_is_fixed),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
