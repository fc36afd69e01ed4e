/* The command on other people's files. */
#include "shell.h"

#include <unistd.h>

typedef struct real_file {
    const char *name, *options;
    double count, overlap; /* As SciPy measures them, to four digits. */
} real_file;

static const real_file files[] = {
    {"FinneyPack4021.txt", "--radius 1", 4021, 0.01722},
    {"cells.csv", "--radius 8.413", 1300, 0.9952},
    {"1037particles.cloud", "", 1037, 0.01634},
    {"pack_six_cube_poly", "", 159, 0.0007349},
    {"TeddyBear.csv", "", 18, 0.8978},
    {"checkTestTriax.spheres", "", 100, 0.0357},
    {"input.data", "", 514, 0.02717},
    {"particles20000.dump", "", 571, 0.001793},
    {"glass_min.xyz", "--radius 0.5", 32, 0.1453},
};

TEST(each_file_is_measured_and_separated)
{
    if (access(PACKING_DATA_DIR "/files", R_OK) != 0) {
        skip();
    }
    for (const real_file *file = files; file < files + COUNT_OF(files); file++) {
        expect_exit(1, "packing check '%s/files/%s' %s --json", PACKING_DATA_DIR, file->name,
                    file->options);
        assert_near(printed_number("count"), file->count, 0);
        assert_near(printed_number("max_overlap"), file->overlap, 1e-3 * file->overlap);
        expect_exit(0, "packing separate '%s/files/%s' %s -o out.xyz", PACKING_DATA_DIR, file->name,
                    file->options);
        expect_exit(0, "packing check out.xyz --json");
        assert_near(printed_number("count"), file->count, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_file_is_measured_and_separated)};
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
