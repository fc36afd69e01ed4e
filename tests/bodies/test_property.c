/* Random problems with bodies: a run, and then time steps. One false PACKING_OK fails. A solve that
   ends uncertified is a miss, and is listed.

   test_body_property [CASES [SEED]] */
#include "cases.h"
#include "draw.h"

#include <inttypes.h>

enum { RUN, STEP, STEP_FROM_OVERLAP, SOLVES };
enum { STEPS = 4, MOST_ITERATIONS = 20000 };

static const char *const solve_names[SOLVES] = {"run", "step", "step from overlap"};

/* The share of the trials that may miss. */
static const double allowed[SOLVES] = {0.05, 0.02, 0.05};

static uint64_t case_count = 60;
static uint64_t first_seed = 0;

typedef struct tally {
    size_t trials[SOLVES], misses[SOLVES];
    size_t faults;
    size_t rocking; /* steps with no overlap that were linearised anew */
} tally;

typedef struct trial {
    uint64_t seed;
    dice random;
    drawn scene;
    packing_solver *solver;
    tally *count;
} trial;

static void tell(const trial *own, const char *what, int solve, const char *why)
{
    print_message("%s: seed %" PRIu64 " (%s), %s: %s\n", what, own->seed, own->scene.name,
                  solve_names[solve], why);
}

/* Returns whether the solve was certified, and rightly. */
static bool judge(const trial *own, int solve, packing_status status, verdict found)
{
    if (status == PACKING_OK && !found.certified) {
        tell(own, "false OK", solve, found.text);
        ++own->count->faults;
    } else if (status < 0 || status == PACKING_INFEASIBLE) {
        tell(own, "false refusal", solve, packing_get_error_message(own->solver));
        ++own->count->faults;
    } else if (status != PACKING_OK) {
        tell(own, "miss", solve, packing_get_error_message(own->solver));
        ++own->count->misses[solve];
    }
    return status == PACKING_OK && found.certified;
}

static bool take_step(trial *own, int solve)
{
    problem *task = &own->scene.task;
    const double dt = exp(dice_uniform(&own->random, -3, 3));
    const double way = own->scene.unit * exp(dice_uniform(&own->random, -4, 0));
    const size_t spins = task->dimension == 3 ? 3 : 1;
    const bool spinning = dice_chance(&own->random, 0.5);
    double *wishes = filled(problem_coordinates(task), 0);
    for (size_t k = 0; k < problem_coordinates(task); ++k) {
        wishes[k] = way / dt * dice_gaussian(&own->random);
    }
    for (size_t k = 0; k < task->count * spins; ++k) {
        const double rate = way / dt / body_reach(task, k / spins);
        task->spins[k] = spinning ? rate * dice_gaussian(&own->random) : 0;
    }
    assert_ok(own->solver,
              packing_set_property(own->solver, PACKING_SPIN, task->count, NULL, task->spins));
    const double overlap = fmax(check_overlap(task, task->positions), task->overlap_tolerance);
    const packing_status status = packing_advance(own->solver, dt, task->count, wishes);
    verdict found = check_advance(task, own->solver, task->positions, dt, wishes);
    if (status == PACKING_OK && !found.certified) {
        task->rocking = true;
        found = check_advance(task, own->solver, task->positions, dt, wishes);
        task->rocking = false;
        ++own->count->rocking;
    }
    if (status > PACKING_OK && !(found.overlap <= 1.01 * overlap)) {
        tell(own, "added overlap", solve, found.text);
        ++own->count->faults;
    }
    follow_handle(task, own->solver);
    free(wishes);
    return judge(own, solve, status, found);
}

static void grow(trial *own)
{
    problem *task = &own->scene.task;
    for (size_t i = 0; i < task->count; ++i) {
        const double factor = dice_uniform(&own->random, 1, 1.03);
        task->radii[i] *= factor;
        for (int axis = 0; axis < task->dimension; ++axis) {
            task->semi_axes[i * task->dimension + axis] *= factor;
        }
    }
    assert_ok(own->solver,
              packing_set_property(own->solver, PACKING_RADIUS, task->count, NULL, task->radii));
}

static void play(uint64_t seed, tally *count)
{
    trial own = {seed, {seed}, .count = count};
    own.scene = draw_bodies(&own.random);
    problem *task = &own.scene.task;
    own.solver = problem_solver(task);
    set_number(own.solver, "max_iterations", MOST_ITERATIONS);
    ++count->trials[RUN];
    const packing_status status = run_watched(task, own.solver);
    const verdict found = check_run(task, own.solver);
    judge(&own, RUN, status, found);
    follow_handle(task, own.solver);
    bool going = found.overlap <= task->overlap_tolerance;
    count->trials[STEP] += going;
    for (int step = 0; step < STEPS && going; ++step) {
        going = take_step(&own, STEP);
    }
    if (going) {
        grow(&own);
        ++count->trials[STEP_FROM_OVERLAP];
        take_step(&own, STEP_FROM_OVERLAP);
    }
    packing_destroy(own.solver);
    drawn_free(&own.scene);
}

TEST(random_bodies)
{
    tally count = {.faults = 0};
    for (uint64_t k = 0; k < case_count; ++k) {
        play(first_seed + k, &count);
    }
    bool few = true;
    for (int solve = 0; solve < SOLVES; ++solve) {
        const double expected = allowed[solve] * (double)count.trials[solve];
        print_message("%s: %zu of %zu trials missed\n", solve_names[solve], count.misses[solve],
                      count.trials[solve]);
        few &= (double)count.misses[solve] <= expected + 3 * sqrt(expected) + 1;
    }
    print_message("%zu steps were linearised anew\n", count.rocking);
    assert_true(count.rocking <= 2 + STEPS * count.trials[STEP] / 50);
    assert_int_equal(count.faults, 0);
    assert_true(few);
}

int main(int argc, char **argv)
{
    case_count = argc > 1 ? strtoull(argv[1], NULL, 10) : case_count;
    first_seed = argc > 2 ? strtoull(argv[2], NULL, 10) : first_seed;
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_bodies)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
