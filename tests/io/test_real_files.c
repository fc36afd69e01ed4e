/* Files from other projects, with the counts and overlaps that SciPy gives for them. */
#include "checker.h"
#include "files.h"

#include <stdio.h>
#include <unistd.h>

typedef struct sample {
    const char *name;
    const char *options;
    size_t count;
    int dimension;
    double overlap; /* to four digits */
    double side;    /* of a periodic cube that the file does not give */
} sample;

static double worst_overlap(const packing_data *data, double side)
{
    problem spheres = problem_empty(packing_data_get_dimension(data));
    spheres.count = packing_data_get_count(data);
    spheres.radii = copy_of(packing_data_get_radii(data), spheres.count);
    (void)packing_data_get_box(data, spheres.lower, spheres.upper, spheres.periodic);
    if (side > 0) {
        problem_set_cube(&spheres, 0, side, true);
    }
    for (int axis = 0; axis < spheres.dimension; ++axis) {
        if (!spheres.periodic[axis]) {
            spheres.lower[axis] = -INFINITY;
            spheres.upper[axis] = INFINITY;
        }
    }
    const double overlap = check_overlap(&spheres, packing_data_get_positions(data));
    problem_free(&spheres);
    return overlap;
}

TEST(each_file_has_its_count_and_overlap_in_every_format)
{
    static const sample samples[] = {
        {"FinneyPack4021.txt", "radius=1", 4021, 3, 0.01722, 0},
        {"cells.csv", "radius=8.413", 1300, 2, 0.9952, 0},
        {"1037particles.cloud", "", 1037, 3, 0.01634, 0},
        {"pack_six_cube_poly", "", 159, 3, 0.0007349, 0},
        {"TeddyBear.csv", "", 18, 3, 0.8978, 0},
        {"checkTestTriax.spheres", "", 100, 3, 0.0357, 0},
        {"input.data", "", 514, 3, 0.02717, 0},
        {"particles20000.dump", "", 571, 3, 0.001793, 0},
        {"glass_min.xyz", "radius=0.5", 32, 3, 0.1453, 0},
        {"packing_initial.xyzd", "", 10000, 3, 0.02208, 20.0823593086113},
        {"packing.xyzd", "", 10000, 3, 0, 20.0823593086113},
    };
    static const char *const formats[] = {"csv", "txt", "xyz", "data", "dump", "xyzd"};
    if (access(PACKING_DATA_DIR "/files", R_OK) != 0) {
        skip();
    }
    for (const sample *file = samples; file < samples + COUNT_OF(samples); ++file) {
        char path[4096];
        (void)snprintf(path, sizeof path, "%s/files/%s", PACKING_DATA_DIR, file->name);
        packing_data *data = read_path(file->options, path);
        assert_int_equal(packing_data_get_count(data), file->count);
        assert_int_equal(packing_data_get_dimension(data), file->dimension);
        assert_near(worst_overlap(data, file->side), file->overlap, 5e-4 * file->overlap + 1e-12);
        assert_data_ok(data, packing_data_set_box(data, NULL, NULL, NULL));
        for (size_t i = 0; i < COUNT_OF(formats); ++i) {
            assert_data_ok(data, packing_data_write(data, "unnamed", formats[i]));
            packing_data *copy = read_path("", "unnamed");
            assert_same_spheres(data, copy);
            packing_data_destroy(copy);
        }
        packing_data_destroy(data);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_file_has_its_count_and_overlap_in_every_format),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
