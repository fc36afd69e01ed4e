/* Random problems that once went wrong. They are kept in problems/, in the format of stored.h. */
#include "judge.h"
#include "stored.h"
#include "testing.h"

/* No call may be at fault. With `must_certify` none may give up either. */
static void replay(const char *name, bool must_certify)
{
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/tests/faults/problems/%s.txt", PACKING_SOURCE_DIR, name);
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    trial drawn;
    stored_read_trial(file, name, &drawn);
    size_t calls = 0;
    for (call next; stored_read_call(file, &drawn, &next); ++calls) {
        const outcome end = trial_solve(&drawn, &next, must_certify);
        assert_false(end.faulty);
        if (must_certify) {
            assert_ok(drawn.solver, end.status);
        }
    }
    assert_true(calls > 0);
    assert_int_equal(fclose(file), 0);
    trial_free(&drawn);
}

/* These start deep in overlap in a tiny periodic box, and pairs change images within a step. */
TEST(forces_act_through_an_image_that_can_be_verified)
{
    replay("changing-image-1", false);
    replay("changing-image-2", false);
    replay("changing-image-3", false);
}

/* The first step of each brings spheres from far outside their box, with forces to match. */
TEST(the_forces_of_a_deep_overlap_do_not_mislead_the_next_step)
{
    replay("deep-overlap-1", true);
    replay("deep-overlap-2", true);
}

/* Their contacts buckle round after round until the springs are much stiffer than usual. */
TEST(small_isostatic_clusters_do_not_cycle)
{
    replay("isostatic-1", true);
    replay("isostatic-2", true);
    replay("isostatic-3", true);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(forces_act_through_an_image_that_can_be_verified),
        cmocka_unit_test(the_forces_of_a_deep_overlap_do_not_mislead_the_next_step),
        cmocka_unit_test(small_isostatic_clusters_do_not_cycle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
