#include "attempt.h"
#include "heap.h"
#include "snapshot.h"
#include "solving.h"

enum { MOST_CALLS = 1 << 14 };

/* The states before each call of the untouched scenario, and at its end. Up to the failure, every
   other playing passes through the same ones. */
static snapshot untouched[MOST_CALLS];

typedef struct playing {
    size_t calls, errors, losses;
    bool deferred; /* the allocation failed in a step that counted as done */

    /* The call under way. */
    const packing_solver *watched;
    int64_t iterations;
    snapshot before;
} playing;

static playing play;

static bool has_struck(void)
{
    return heap.fails_at > 0 && heap.calls >= heap.fails_at;
}

/* What the test itself asks of the library is neither counted nor failed. */
static heap_state suspend(void)
{
    const heap_state saved = heap;
    heap.fails_at = 0;
    return saved;
}

static void resume(heap_state saved)
{
    heap.fails_at = saved.fails_at;
    heap.calls = saved.calls;
}

static snapshot look_at(const packing_solver *solver)
{
    const heap_state saved = suspend();
    const snapshot shot = solver != NULL ? snapshot_of(solver) : (snapshot){0};
    resume(saved);
    return shot;
}

static void compare(const snapshot *expected, const snapshot *actual, const char *when)
{
    const difference found = snapshot_compare(expected, actual);
    if (found.text[0] != '\0') {
        print_message("allocation %zu, %s: other %s\n", heap.fails_at, when, found.text);
        ++play.losses;
    }
}

void attempt_begin(const packing_solver *watched)
{
    play.watched = watched;
    play.iterations = packing_get_iterations(watched);
    if (heap.fails_at == 0) {
        assert_true(play.calls < MOST_CALLS);
        untouched[play.calls++] = look_at(watched);
    } else if (!has_struck()) {
        play.before = untouched[play.calls++];
    } else if (play.errors == 0) {
        play.before = look_at(watched);
    }
}

bool attempt_failed(packing_status status, packing_status expected, const char *call,
                    const char *message)
{
    if (status == PACKING_ERROR_MEMORY && has_struck() && play.errors == 0) {
        ++play.errors;
        assert_non_null(strstr(message, "memory"));
        const snapshot after = look_at(play.watched);
        compare(&play.before, &after, call);
        return true;
    }
    if (status != expected) {
        fail_msg("allocation %zu: %s gave %s: %s", heap.fails_at, call, packing_status_name(status),
                 message);
    }
    if (has_struck() && play.errors == 0 && !play.deferred) {
        if (packing_get_iterations(play.watched) <= play.iterations) {
            fail_msg("allocation %zu: %s took no step, and hid the error", heap.fails_at, call);
        }
        play.deferred = true;
    }
    return false;
}

void attempt_steps(packing_solver *solver, int steps)
{
    for (int k = 0; k < steps; ++k) {
        ATTEMPT_WITH(solver, packing_get_error_message(solver), packing_step(solver),
                     PACKING_RUNNING);
    }
}

static packing_status step_of_run(packing_solver *solver, bool *running)
{
    const packing_status status = packing_step(solver);
    *running = status == PACKING_RUNNING;
    return *running ? PACKING_OK : status;
}

void attempt_run(packing_solver *solver)
{
    for (bool running = true; running;) {
        ATTEMPT(solver, step_of_run(solver, &running));
    }
}

void attempt_conclude(problem *task, packing_solver *solver)
{
    attempt_run(solver);
    const heap_state saved = suspend();
    assert_certified(check_run(task, solver));
    resume(saved);
    finish(task, solver);
}

size_t fail_each_allocation(void (*scenario)(void))
{
    heap = (heap_state){0};
    play = (playing){0};
    scenario();
    const size_t allocations = heap.calls;
    assert_true(allocations > 0);
    size_t losses = 0;
    for (size_t k = 1; k <= allocations; ++k) {
        heap = (heap_state){.fails_at = k};
        play = (playing){0};
        scenario();
        if ((play.errors == 0 && !play.deferred) || heap.blocks != 0) {
            fail_msg("allocation %zu of %zu: %zu errors, %zu blocks leaked", k, allocations,
                     play.errors, heap.blocks);
        }
        losses += play.losses;
    }
    heap.fails_at = 0;
    return losses;
}
