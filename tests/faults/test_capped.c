/* Counts that are too large, in a process whose address space is capped. */
#include "solving.h"

#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

static void cap_growth_at(size_t bytes)
{
    char line[256];
    FILE *sizes = fopen("/proc/self/statm", "r");
    assert_non_null(sizes);
    assert_non_null(fgets(line, sizeof line, sizes));
    (void)fclose(sizes);
    struct rlimit limit;
    assert_int_equal(getrlimit(RLIMIT_AS, &limit), 0);
    limit.rlim_cur = strtoull(line, NULL, 10) * sysconf(_SC_PAGESIZE) + bytes;
    assert_int_equal(setrlimit(RLIMIT_AS, &limit), 0);
}

TEST(too_many_spheres_are_refused_and_the_handle_works_on)
{
    /* Pages of zeros that take no memory. Beyond our indices a count is refused unread. */
    const size_t many = 50000000;
    const size_t counts[] = {many, (size_t)1 << 33, SIZE_MAX / 8, SIZE_MAX};
    double *zeros =
        mmap(NULL, many * 2 * sizeof *zeros, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_true(zeros != MAP_FAILED);
    problem task = scene_cluster(2, 20, 1);
    packing_solver *solver = problem_solver(&task);
    step_times(solver, 10);
    cap_growth_at(256 << 20);
    for (size_t k = 0; k < COUNT_OF(counts); ++k) {
        const packing_wall wall = {.size = sizeof wall,
                                   .shape = PACKING_FACETS,
                                   .facet_count = k == 0 ? many / 2 : counts[k],
                                   .vertices = zeros};
        assert_status(solver, packing_set_spheres(solver, counts[k], zeros, NULL),
                      PACKING_ERROR_MEMORY);
        assert_status(solver, packing_add_spheres(solver, counts[k], zeros, NULL, NULL),
                      PACKING_ERROR_MEMORY);
        assert_status(solver, packing_add_wall(solver, &wall, NULL), PACKING_ERROR_MEMORY);
    }
    assert_solves(&task, solver);
    finish(&task, solver);
}

/* The paper's methods may not spread a start, so they must list its 4e8 overlapping pairs. */
TEST(too_many_pairs_are_an_error_that_the_default_method_avoids)
{
    problem task = scene_cluster(2, 30000, 2);
    for (size_t i = 0; i < task.count; ++i) {
        task.radii[i] = 10;
    }
    task.objective = OBJECTIVE_NONE;
    packing_solver *solver = problem_solver(&task);
    cap_growth_at(256 << 20);
    set_word(solver, "algorithm", "daha");
    assert_refused(solver, packing_step(solver), PACKING_ERROR_MEMORY, "memory");
    set_word(solver, "algorithm", "auto");
    assert_solves(&task, solver);
    finish(&task, solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(too_many_spheres_are_refused_and_the_handle_works_on),
        cmocka_unit_test(too_many_pairs_are_an_error_that_the_default_method_avoids),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
