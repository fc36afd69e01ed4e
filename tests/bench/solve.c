/* Whole solves, timed from packing_create() until the caller has the positions. */
#include "checker.h"
#include "commands.h"
#include "measure.h"
#include "starts.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A solve that is quicker than this is repeated, and the median time counts. */
static const double least_seconds = 0.2;
enum { MOST_REPEATS = 1001, TINY_STARTS = 2000 };

/* FNV-1a over the words, to compare results between processes. */
static void record_bits(const double *values, size_t count)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t k = 0; k < count; ++k) {
        uint64_t word = 0;
        memcpy(&word, values + k, sizeof word);
        hash = (hash ^ word ^ word >> 32) * 0x100000001b3U;
    }
    char text[17];
    (void)snprintf(text, sizeof text, "%016" PRIx64, hash);
    record_word("bits", text);
}

static bool accept(const problem *task, const packing_solver *solver, packing_status status,
                   verdict *found)
{
    *found = check_run(task, solver);
    if (status != PACKING_OK || !found->certified) {
        (void)fprintf(stderr, "bench: status %s (%s); the checker finds %s\n",
                      packing_status_name(status), packing_get_error_message(solver), found->text);
        return false;
    }
    return true;
}

/* Leaves the result in the problem, as its new start. */
static bool measure_solve(const char *name, problem *task, const request *asked)
{
    double *result = copy_of(task->positions, problem_coordinates(task));
    const double resident = peak_resident_bytes();
    double bytes = 0;
    double seconds[MOST_REPEATS];
    size_t repeats = 0;
    packing_solver *solver = NULL;
    packing_status status = PACKING_OK;
    const double processor_began = processor_seconds();
    for (double spent = 0; spent < least_seconds && repeats < MOST_REPEATS; ++repeats) {
        packing_destroy(solver);
        const double began = wall_seconds();
        solver = prepare_solver(task, asked);
        status = packing_run(solver);
        expect_ok(packing_get_positions(solver, task->count, result), solver);
        seconds[repeats] = wall_seconds() - began;
        spent += seconds[repeats];
        bytes = repeats == 0 ? peak_resident_bytes() - resident : bytes;
    }
    const double processor = (processor_seconds() - processor_began) / (double)repeats;

    verdict found;
    const bool certified = accept(task, solver, status, &found);
    record_open(name);
    record_word("status", packing_status_name(status));
    record_number("certified", certified);
    record_number("seconds", median(seconds, repeats));
    record_number("processor_seconds", processor);
    record_number("evaluations", (double)packing_get_evaluations(solver));
    record_number("objective", check_objective(task, result, NULL));
    record_number("overlap", found.overlap);
    record_number("residual", found.residual);
    record_number("bytes_per_sphere", bytes / (double)task->count);
    record_bits(result, problem_coordinates(task));
    record_close();
    packing_destroy(solver);
    free(task->positions);
    task->positions = result;
    return certified;
}

bool bench_solve(const request *asked)
{
    problem task = make_start(asked->start, asked->count, asked->seed);
    const bool certified = measure_solve("solve", &task, asked);
    problem_free(&task);
    return certified;
}

bool bench_patch(const request *asked)
{
    problem task = make_start("periodic", asked->count, asked->seed);
    const bool full = measure_solve("solve", &task, asked);
    if (scramble_patch(&task, asked->seed) < 2) {
        give_up("patch", "too few spheres");
    }
    const bool patch = measure_solve("patch", &task, asked);
    problem_free(&task);
    return full && patch;
}

bool bench_tiny(const request *asked)
{
    double totals[TINY_STARTS];
    double set_ups[TINY_STARTS];
    double evaluations = 0;
    bool certified = true;
    for (size_t k = 0; k < TINY_STARTS; ++k) {
        problem task = make_start(asked->start, asked->count, asked->seed * TINY_STARTS + k);
        const double began = wall_seconds();
        packing_solver *solver = prepare_solver(&task, asked);
        /* The first step counts as set-up: it allocates the method's arrays and lists the pairs. */
        packing_status status = packing_step(solver);
        const double ready = wall_seconds();
        status = status == PACKING_RUNNING ? packing_run(solver) : status;
        const double solved = wall_seconds();

        verdict found;
        certified = accept(&task, solver, status, &found) && certified;
        evaluations += (double)packing_get_evaluations(solver) / TINY_STARTS;

        const double checked = wall_seconds();
        packing_destroy(solver);
        set_ups[k] = ready - began + (wall_seconds() - checked);
        totals[k] = set_ups[k] + (solved - ready);
        problem_free(&task);
    }
    record_open("tiny");
    record_number("certified", certified);
    record_number("seconds", median(totals, TINY_STARTS));
    record_number("set_up_seconds", median(set_ups, TINY_STARTS));
    record_number("evaluations", evaluations);
    record_close();
    return certified;
}
