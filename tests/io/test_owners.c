/* Our files in their owners' readers, which write what they saw in a form that we read back. */
#include "files.h"

#include <stdio.h>
#include <string.h>

#define PYTHON "/usr/bin/python3"
#define READ_WITH PYTHON " '" PACKING_SOURCE_DIR "/tests/io/read_with.py' "

static void need(const char *probe, const char *package)
{
    char command[128];
    (void)snprintf(command, sizeof command, "%s >/dev/null 2>&1", probe);
    if (system(command) != 0) {
        print_message("Debian's package %s is not installed.\n", package);
        skip();
    }
}

/* Ids out of order, types and a column with blanks in them, a periodic x, and no round number. */
static packing_data *make_sample(int dimension)
{
    packing_data *data =
        read_text(dimension == 2 ? "columns=id,x,y,_,r" : "",
                  "id,x,y,z,r,type,density,vx,free text\n"
                  "7,0.1,-2.0000000000000004,3e-7,0.30000000000000004,T cell,2.5,1,\n"
                  "3,-0.9999999999999999,5,0.3333333333333333,0.1,B,1e3,-2,a b\n"
                  "12,2.718281828459045,0,-8,1e-3,T cell,0.125,0.5,\"\"\"\"\n");
    assert_data_ok(data, packing_data_set_box(data, (const double[]){-1, -INFINITY, -8},
                                              (const double[]){3, INFINITY, 0.5},
                                              (const int[]){1, 0, 0}));
    return data;
}

/* Both LAMMPS runs end by writing a dump in the order of the sample. */
static packing_data *run_lammps(int dimension, const char *commands)
{
    FILE *script = fopen("script", "w");
    assert_non_null(script);
    (void)fprintf(script,
                  "atom_style sphere\natom_modify sort 0 0\ndimension %d\nboundary p f %s\n%s\n"
                  "write_dump all custom seen id type x y z radius vx modify format float %%.17g\n",
                  dimension, dimension == 2 ? "p" : "f", commands);
    assert_int_equal(fclose(script), 0);
    assert_int_equal(system("lmp -in script -log none >log 2>&1 || { cat log; false; }"), 0);
    return read_path("", "seen");
}

static void assert_lammps_saw(const packing_data *data, packing_data *seen)
{
    assert_same_spheres(data, seen);
    assert_column(seen, "id", "7|3|12");
    assert_column(seen, "type", "2|1|2");
    assert_column(seen, "vx", "1|-2|0.5");
    packing_data_destroy(seen);
}

TEST(lammps_reads_our_data_file)
{
    need("command -v lmp", "lammps");
    for (int dimension = 2; dimension <= 3; ++dimension) {
        packing_data *data = make_sample(dimension);
        assert_data_ok(data, packing_data_write(data, "ours.data", NULL));
        assert_lammps_saw(data, run_lammps(dimension, "read_data ours.data\nwrite_data theirs"));
        packing_data *theirs = read_path("", "theirs");
        assert_int_equal(packing_data_get_count(theirs), 3);
        assert_near(strtod(packing_data_get_cell(theirs, "density", 0), NULL), 2.5, 1e-14);
        packing_data_destroy(theirs);
        packing_data_destroy(data);
    }
}

/* read_dump has no field for the radius, so that comes from a data file with the spheres elsewhere.
 */
TEST(lammps_reads_our_dump)
{
    need("command -v lmp", "lammps");
    packing_data *data = make_sample(3);
    packing_data *elsewhere = make_sample(3);
    assert_data_ok(elsewhere, packing_data_set_positions(elsewhere, 3, (const double[9]){0}));
    assert_data_ok(elsewhere, packing_data_set_column(elsewhere, "vx", 3, (const double[3]){0}));
    assert_data_ok(elsewhere, packing_data_write(elsewhere, "ours.data", NULL));
    assert_data_ok(data, packing_data_write(data, "ours.dump", NULL));
    assert_lammps_saw(data, run_lammps(3, "read_data ours.data\nread_dump ours.dump 0 x y z vx"));
    packing_data_destroy(elsewhere);
    packing_data_destroy(data);
}

static void assert_python_saw(packing_data *data, const char *format, const char *command,
                              const char *extras)
{
    assert_data_ok(data, packing_data_write(data, "ours", format));
    assert_int_equal(system(command), 0);
    packing_data *seen = read_path("", "seen");
    assert_same_spheres(data, seen);
    assert_column(seen, "id", "7|3|12");
    assert_column(seen, "density", "2.5|1000.0|0.125");
    char *text = slurp("seen", NULL);
    assert_mentions(text, extras);
    free(text);
    packing_data_destroy(seen);
    packing_data_destroy(data);
}

TEST(ase_reads_our_xyz)
{
    need(PYTHON " -c 'import ase'", "python3-ase");
    assert_python_saw(make_sample(3), "xyz", READ_WITH "ase ours >seen",
                      "# x side 4.0, periodic [True, False, False]");
    assert_python_saw(make_sample(2), "xyz", READ_WITH "ase ours >seen", "# x side 4.0");
}

/* Rotated; left-handed with large tilts; and hexagonal, where a tilt is at LAMMPS's limit. */
static const double CELLS_3D[][9] = {{6, 2, 1, -1, 7, 2, 1, -2, 8},
                                     {6, 2, 1, 17, 13, 5, 20, 9, -6},
                                     {0, 7.1, 7.1, 7.1, 0, 7.1, 7.1, 7.1, 0}};
static const double CELLS_2D[][9] = {
    {6, 2, -1, 7}, {6, 2, 19, -1}, {3.3, 5.715767664977295, -3.3, 5.715767664977295}};

/* Three spheres, of which two have crossed faces. Each one's velocity leads to the next. */
static packing_data *make_tilted(int dimension, const double *edges)
{
    packing_data *data =
        read_text("", dimension == 3 ? "xu,yu,zu,r,vx,vy,vz\n1,2,3,0.5,20,-9,1\n"
                                       "21,-7,4,0.5,-30,8,-15\n-9,1,-11,0.5,10,1,14\n"
                                     : "xu,yu,r,vx,vy\n1,2,0.5,20,-9\n"
                                       "21,-7,0.5,-30,8\n-9,1,0.5,10,1\n");
    assert_data_ok(data, packing_data_set_edges(data, (const double[]){0.1, -0.3, 0.7}, edges,
                                                (const int[]){1, 1, 1}));
    return data;
}

static double determinant(int dimension, const double *e)
{
    return dimension == 2
               ? e[0] * e[3] - e[1] * e[2]
               : e[0] * (e[4] * e[8] - e[5] * e[7]) - e[1] * (e[3] * e[8] - e[5] * e[6]) +
                     e[2] * (e[3] * e[7] - e[4] * e[6]);
}

/* The steps from the first centre to the others, and in 3D a given edge. */
static double spanned(const packing_data *data, const double *edge)
{
    const int axes = packing_data_get_dimension(data);
    const double *centres = packing_data_get_positions(data);
    double rows[9] = {[6] = edge[0], edge[1], edge[2]};
    for (int k = 0; k < 2 * axes; ++k) {
        rows[k] = centres[axes + k] - centres[k % axes];
    }
    return determinant(axes, rows);
}

/* LAMMPS unwraps by its own cell and flags, and must find the same figure, not mirrored. */
static void assert_lammps_sees_cell(int dimension, const double *edges, const char *commands)
{
    static const char *const velocities[] = {"vx", "vy", "vz"};
    packing_data *data = make_tilted(dimension, edges);
    assert_data_ok(data, packing_data_write(data, "ours.data", NULL));
    assert_data_ok(data, packing_data_write(data, "ours.dump", NULL));
    FILE *script = fopen("script", "w");
    assert_non_null(script);
    (void)fprintf(
        script,
        "atom_style sphere\ndimension %d\nread_data ours.data\n%s\nwrite_dump all custom seen "
        "id xu yu zu radius vx vy vz modify sort id format float %%.17g\n",
        dimension, commands);
    assert_int_equal(fclose(script), 0);
    assert_int_equal(system("lmp -in script -log none >log 2>&1 || { cat log; false; }"), 0);
    packing_data *seen = read_path("tilted=yes", "seen");
    const double *centres = packing_data_get_positions(seen);
    double theirs[9] = {0};
    assert_int_equal(packing_data_get_dimension(seen), dimension);
    assert_int_equal(packing_data_get_edges(seen, NULL, theirs, NULL), 1);
    assert_near(determinant(dimension, theirs), fabs(determinant(dimension, edges)), 1e-9);
    assert_near(spanned(seen, theirs), spanned(data, edges), 1e-9);
    for (int k = 0; k < 3 * dimension; ++k) {
        const char *cell =
            packing_data_get_cell(seen, velocities[k % dimension], (size_t)(k / dimension));
        assert_near(centres[k] + strtod(cell, NULL), centres[(k + dimension) % (3 * dimension)],
                    1e-12);
    }
    packing_data_destroy(seen);
    packing_data_destroy(data);
}

TEST(lammps_reads_our_tilted_cells)
{
    need("command -v lmp", "lammps");
    for (size_t k = 0; k < COUNT_OF(CELLS_3D); ++k) {
        assert_lammps_sees_cell(3, CELLS_3D[k], "");
        assert_lammps_sees_cell(2, CELLS_2D[k], "");
    }
    assert_lammps_sees_cell(3, CELLS_3D[1],
                            "set atom * x 1 y 1 z 1 vx 0 image 0 0 0\nchange_box all xy final 0\n"
                            "read_dump ours.dump 0 x y z ix iy iz vx vy vz box yes");
}

TEST(ase_gives_our_tilted_cell_back)
{
    need(PYTHON " -c 'import ase'", "python3-ase");
    packing_data *data = make_tilted(3, CELLS_3D[1]);
    double edges[9];
    assert_data_ok(data, packing_data_write(data, "ours", "xyz"));
    assert_int_equal(system(READ_WITH "ase-again ours >seen"), 0);
    packing_data *seen = read_path("tilted=yes", "seen");
    assert_same_spheres(data, seen);
    assert_int_equal(packing_data_get_edges(seen, NULL, edges, NULL), 1);
    assert_memory_equal(edges, CELLS_3D[1], sizeof edges);
    packing_data_destroy(seen);
    packing_data_destroy(data);
}

TEST(meshio_reads_our_vtk)
{
    need(PYTHON " -c 'import meshio'", "python3-meshio");
    packing_data *data = make_sample(3);
    assert_data_ok(data,
                   packing_data_set_contacts(data, 2, (const size_t[]){0, 1},
                                             (const size_t[]){1, 2}, (const double[]){0.1, 9}));
    /* The second contact is through the periodic face. */
    assert_python_saw(data, "vtk", READ_WITH "meshio ours >seen", "# lines [[0, 1]], forces [0.1]");
}

/* Reads ours.data, and gives the dump of some columns, after the data file `theirs`. */
static packing_data *run_lammps_on_bodies(const char *options, const char *setup,
                                          const char *computes, const char *columns)
{
    FILE *script = fopen("script", "w");
    assert_non_null(script);
    (void)fprintf(script,
                  "%s\natom_modify sort 0 0\nread_data ours.data\n%s\n"
                  "dump 1 all custom 1 seen %s\ndump_modify 1 format float %%.17g\nrun "
                  "0\nwrite_data theirs\n",
                  setup, computes, columns);
    assert_int_equal(fclose(script), 0);
    assert_int_equal(system("lmp -in script -log none >log 2>&1 || { cat log; false; }"), 0);
    return read_path(options, "seen");
}

static double number_at(const packing_data *data, const char *name, size_t index)
{
    return strtod(packing_data_get_cell(data, name, index), NULL);
}

/* The first ellipsoid's x axis leads to the second, also once LAMMPS has the cell rotated. */
TEST(lammps_reads_our_ellipsoids)
{
    need("command -v lmp", "lammps");
    for (int dimension = 2; dimension <= 3; ++dimension) {
        packing_data *data = read_text(
            "shape=ellipsoid",
            dimension == 3
                ? "x,y,z,a,b,c,qw,qx,qy,qz,mass\n2,3,4,0.3,0.2,0.1,1,2,3,4,5\n0,5,5,0.1,0.2,0.4,1,"
                  "0,0,0,7\n"
                : "x,y,a,b,angle,mass\n2,3,0.3,0.2,0.7853981633974483,5\n3,4,0.1,0.2,0,7\n");
        assert_data_ok(data, packing_data_set_edges(data, (const double[]){-2, 0, 0},
                                                    dimension == 3 ? CELLS_3D[0] : CELLS_2D[0],
                                                    (const int[]){1, 1, 1}));
        assert_data_ok(data, packing_data_write(data, "ours.data", NULL));
        packing_data *seen = run_lammps_on_bodies(
            "tilted=yes shape=ellipsoid columns=id,x,y,z,mass,shapex,shapey,shapez,qw,qx,qy,qz",
            dimension == 3 ? "atom_style ellipsoid" : "atom_style ellipsoid\ndimension 2",
            "compute b all property/atom shapex shapey shapez quatw quati quatj quatk",
            "id x y z mass c_b[*]");
        packing_data *theirs = read_path("tilted=yes shape=ellipsoid", "theirs");
        assert_near(number_at(seen, "mass", 1), 7, 1e-13);
        for (packing_data **each = (packing_data *[]){seen, theirs, NULL}; *each != NULL; ++each) {
            double axes[6];
            double q[8];
            assert_int_equal(packing_data_get_dimension(*each), dimension);
            assert_data_ok(*each, packing_data_get_property(*each, PACKING_SEMI_AXES, 2, axes));
            assert_data_ok(*each, packing_data_get_property(*each, PACKING_ORIENTATION, 2, q));
            assert_near(axes[0], 0.3, 1e-14);
            assert_near(axes[dimension + 1], 0.2, 1e-14);
            const double *x = packing_data_get_positions(*each);
            if (dimension == 2) {
                assert_near(atan2(x[3] - x[1], x[2] - x[0]), q[0], 1e-13);
            } else {
                assert_near(x[4] - x[1], 3 * 2 * (q[1] * q[2] + q[0] * q[3]), 1e-13);
                assert_near(x[5] - x[2], 3 * 2 * (q[1] * q[3] - q[0] * q[2]), 1e-13);
            }
        }
        packing_data_destroy(theirs);
        packing_data_destroy(seen);
        packing_data_destroy(data);
    }
}

/* The first clump lies across a periodic face. */
TEST(lammps_makes_rigid_bodies_of_our_clumps)
{
    need("command -v lmp", "lammps");
    static const char table[] = "x,y,z,qw,qx,qy,qz\n0.25,5,5,1,0,0,0\n5,5,5,1,2,3,4\n";
    packing_data *data = data_with("shape=clump");
    assert_data_ok(data, packing_data_add_clump(data, 3, 2, (const double[]){-0.5, 0, 0, 0.5, 0, 0},
                                                (const double[]){1, 1}, NULL));
    assert_data_ok(data, packing_data_read_bytes(data, "table", table, strlen(table)));
    assert_data_ok(data,
                   packing_data_set_box(data, (const double[]){0, 0, 0},
                                        (const double[]){10, 10, 10}, (const int[]){1, 1, 1}));
    assert_data_ok(data, packing_data_write(data, "ours.data", NULL));
    packing_data *seen = run_lammps_on_bodies(
        "", "atom_style hybrid sphere molecular",
        "thermo_style custom step\nmass * 1\nfix 1 all rigid molecule", "id mol xu yu zu radius");
    assert_column(seen, "mol", "1|1|2|2");
    assert_near(packing_data_get_positions(seen)[0], -0.25, 1e-13);
    assert_near(packing_data_get_radii(seen)[3], 1, 0);
    char *log = slurp("log", NULL);
    assert_mentions(log, "2 rigid bodies with 4 atoms");
    free(log);
    packing_data_destroy(seen);
    packing_data_destroy(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lammps_reads_our_data_file),
        cmocka_unit_test(lammps_reads_our_dump),
        cmocka_unit_test(lammps_reads_our_ellipsoids),
        cmocka_unit_test(lammps_makes_rigid_bodies_of_our_clumps),
        cmocka_unit_test(ase_reads_our_xyz),
        cmocka_unit_test(lammps_reads_our_tilted_cells),
        cmocka_unit_test(ase_gives_our_tilted_cell_back),
        cmocka_unit_test(meshio_reads_our_vtk),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
