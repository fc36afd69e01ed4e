/* Measured and simulated packings from other projects. Skipped where the files are absent. */
#include "solving.h"

#include <stdio.h>

typedef struct sample {
    const char *name;
    int dimension;
    size_t count;
    int first_column; /* of the coordinates */
    double radius;    /* 0: in the column after them */
    double overlap;   /* as the data's own description gives it */
    double nearest;   /* the W to be within 2% of, or below */
} sample;

static problem read_sample(const sample *file)
{
    char line[4096];
    (void)snprintf(line, sizeof line, "%s/files/%s", PACKING_DATA_DIR, file->name);
    FILE *stream = fopen(line, "r");
    if (stream == NULL) {
        skip();
    }
    problem task = problem_create(file->dimension, file->count);
    size_t rows = 0;
    while (fgets(line, sizeof line, stream) != NULL) {
        double numbers[5] = {0};
        char *at = line;
        for (size_t k = 0; k < COUNT_OF(numbers); ++k) {
            numbers[k] = strtod(at, &at);
            at += *at == ',';
        }
        if (at != line) {
            assert_true(rows < file->count);
            memcpy(task.positions + rows * file->dimension, numbers + file->first_column,
                   file->dimension * sizeof *numbers);
            task.radii[rows++] = file->radius > 0 ? file->radius : numbers[3];
        }
    }
    (void)fclose(stream);
    assert_int_equal(rows, file->count);
    return task;
}

static void separate(sample file)
{
    problem task = read_sample(&file);
    assert_near(check_overlap(&task, task.positions), file.overlap, 1e-3 * file.overlap);
    task.objective = OBJECTIVE_NONE;
    solve_and_free(task);
    task = read_sample(&file);
    task.objective = OBJECTIVE_NEAREST;
    assert_at_most(solve_and_free(task), 1.02 * file.nearest);
}

TEST(finneys_ball_bearings)
{
    separate((sample){"FinneyPack4021.txt", 3, 4021, 1, 1, 0.01722, 0.0463});
}

TEST(a_sintering_cloud)
{
    separate((sample){"1037particles.cloud", 3, 1037, 0, 0, 0.01634, 1971});
}

TEST(cells_in_a_plane)
{
    separate((sample){"cells.csv", 2, 1300, 0, 8.413, 0.9952, 387700});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finneys_ball_bearings),
        cmocka_unit_test(a_sintering_cloud),
        cmocka_unit_test(cells_in_a_plane),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
