/* The certificate never lies, PACKING_INFEASIBLE is never said without a proof, and what has a
   solution is solved: on random problems, and through random sequences of edits.

   test_property CASES [FIRST_SEED [TESTS]]  tries other seeds, and lists each solve that misses
   test_property --store SEED                prints one of random_problems, for problems/ */
#include "draw.h"
#include "edit.h"
#include "solving.h"
#include "stored.h"
#include "tally.h"

typedef struct campaign {
    uint64_t first_seed, cases;
    bool verbose;
} campaign;

enum { STEPS_IN_A_ROW = 3, EDIT_ROUNDS = 8, MOST_EDITS_IN_A_ROUND = 4 };

static campaign plan = {.cases = 400};

/* The share of trials that may miss: about the largest that `test_property 12000 1000000` shows in
   any of its tests. Lower a rate when the library gets better. */
static const double miss_rates[UNKNOWN] = {
    [OPEN_RUN] = 0.001,    [CLEAR_RUN] = 0.04, /* a run has no paths, and may end in a tangle of
                                                  pins or links */
    [HINDERED_RUN] = 0.07, [PAPER_RUN] = 0.37, [AHA_RUN] = 0.55,      [CLEAR_STEP] = 0,
    [LINKED_STEP] = 0.03,  [OPEN_STEP] = 0,    [TANGLED_STEP] = 0.09,
};

static void use_algorithm(trial *drawn, algorithm_kind algorithm)
{
    drawn->algorithm = algorithm;
    set_word(drawn->solver, "algorithm", algorithm_names[algorithm]);
}

static outcome attempt(trial *drawn, const call *next, tally *count)
{
    const outcome end = trial_solve(drawn, next, plan.verbose);
    tally_add(count, end);
    return end;
}

/* An excused miss is not the end. `auto` takes over from the paper's algorithms, and a solve that
   is stuck begins again from the witness. */
static void pursue(trial *drawn, const call *next, tally *count)
{
    const algorithm_kind algorithm = drawn->algorithm;
    outcome end = attempt(drawn, next, count);
    if (end.status != PACKING_OK && (end.known == PAPER_RUN || end.known == AHA_RUN)) {
        if (end.status == PACKING_DIVERGED) {
            trial_move_to_witness(drawn);
        }
        use_algorithm(drawn, AUTO);
        end = attempt(drawn, next, count);
    }
    if (end.status != PACKING_OK && (end.known == HINDERED_RUN || end.known == TANGLED_STEP)) {
        trial_move_to_witness(drawn);
        attempt(drawn, next, count);
    }
    if (drawn->algorithm != algorithm) {
        use_algorithm(drawn, algorithm);
    }
}

static void solve(trial *drawn, bool by_time_step, tally *count)
{
    const call next = trial_draw_call(drawn, by_time_step);
    pursue(drawn, &next, count);
}

/* One run, or some time steps. */
static size_t draw_calls(trial *drawn, call calls[STEPS_IN_A_ROW])
{
    const bool by_time_steps = dice_chance(&drawn->random, 0.25);
    const size_t count = by_time_steps ? STEPS_IN_A_ROW : 1;
    for (size_t k = 0; k < count; ++k) {
        calls[k] = trial_draw_call(drawn, by_time_steps);
    }
    return count;
}

static void solve_as_drawn(trial *drawn, tally *count)
{
    call calls[STEPS_IN_A_ROW];
    const size_t total = draw_calls(drawn, calls);
    for (size_t k = 0; k < total; ++k) {
        pursue(drawn, &calls[k], count);
    }
}

static void edit_and_solve(trial *drawn, tally *count)
{
    for (int round = 0; round < EDIT_ROUNDS; ++round) {
        for (size_t edits = 1 + dice_below(&drawn->random, MOST_EDITS_IN_A_ROUND); edits > 0;
             --edits) {
            trial_edit(drawn);
        }
        double *x = read_positions(drawn->solver);
        assert_memory_equal(x, drawn->task.positions,
                            problem_coordinates(&drawn->task) * sizeof *x);
        free(x);
        solve(drawn, dice_chance(&drawn->random, 0.5), count);
    }
}

static void spoil_and_mend(trial *drawn, tally *count)
{
    const flaw made = trial_spoil(drawn);
    const call next = trial_draw_call(drawn, dice_chance(&drawn->random, 0.5));
    const outcome end = attempt(drawn, &next, count);
    if (end.status != PACKING_INFEASIBLE) {
        fail_msg("%s: flaw %d gave %s", drawn->summary, (int)made.kind,
                 packing_status_name(end.status));
    }
    trial_mend(drawn, made);
    solve(drawn, dice_chance(&drawn->random, 0.25), count);
}

static void try_seeds(void (*scenario)(trial *, tally *), geometry_kind geometry, uint64_t cases)
{
    tally count = {0};
    for (uint64_t k = 0; k < cases; ++k) {
        trial drawn;
        trial_draw(&drawn, plan.first_seed + k, geometry);
        scenario(&drawn, &count);
        tally_end_trial(&count);
        trial_free(&drawn);
    }
    assert_true(tally_report(&count, miss_rates));
}

TEST(random_problems)
{
    try_seeds(solve_as_drawn, PLAIN_GEOMETRY, plan.cases);
}

TEST(random_edits)
{
    try_seeds(edit_and_solve, PLAIN_GEOMETRY, (plan.cases + 4) / 5);
}

TEST(a_flaw_that_is_mended_is_forgotten)
{
    try_seeds(spoil_and_mend, PLAIN_GEOMETRY, (plan.cases + 1) / 2);
}

TEST(random_problems_of_general_geometry)
{
    try_seeds(solve_as_drawn, GENERAL_GEOMETRY, (plan.cases + 1) / 2);
}

TEST(random_edits_of_general_geometry)
{
    try_seeds(edit_and_solve, GENERAL_GEOMETRY, (plan.cases + 9) / 10);
}

static void store(uint64_t seed)
{
    trial drawn;
    call calls[STEPS_IN_A_ROW];
    trial_draw(&drawn, seed, PLAIN_GEOMETRY);
    stored_write_trial(stdout, &drawn);
    const size_t total = draw_calls(&drawn, calls);
    for (size_t k = 0; k < total; ++k) {
        stored_write_call(stdout, &drawn, &calls[k]);
    }
    trial_free(&drawn);
}

int main(int argc, char **argv)
{
    const uint64_t seed = argc > 2 ? strtoull(argv[2], NULL, 10) : 0;
    if (argc > 2 && strcmp(argv[1], "--store") == 0) {
        store(seed);
        return 0;
    }
    if (argc > 1) {
        plan = (campaign){seed, strtoull(argv[1], NULL, 10), true};
    }
    if (argc > 3) {
        cmocka_set_test_filter(argv[3]);
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_problems),
        cmocka_unit_test(random_edits),
        cmocka_unit_test(a_flaw_that_is_mended_is_forgotten),
        cmocka_unit_test(random_problems_of_general_geometry),
        cmocka_unit_test(random_edits_of_general_geometry),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
