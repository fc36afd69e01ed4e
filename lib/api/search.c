#include <packing/search.h>

#include "api/fill.h"
#include "search/handover.h"
#include "search/search.h"
#include "support/clock.h"
#include "support/memory.h"

#include <string.h>

struct packing_search {
    packing_solver *solver;
    packing_solver *copies[PK_MOST_WALKERS];
    packing_search_options options;
    uint64_t edits; /* of the solver, when the search last touched it */
    pk_search search;
    pk_fill *fill; /* takes its place for the goals that fill */

    /* What the budget counts. */
    int64_t steps;
    double seconds;
};

static bool is_zero_or_within(double value, double lowest, double highest)
{
    return isfinite(value) && (value == 0 || (value >= lowest && value <= highest));
}

static packing_status check_options(packing_solver *solver, const packing_search_options *options)
{
    if ((unsigned)options->goal > PACKING_SEARCH_MOST) {
        return PK_REFUSE(solver, "%d is no goal of a search", (int)options->goal);
    }
    if (!is_zero_or_within(options->effort, 0, 1e6)) {
        return PK_REFUSE(solver, "effort is %g, but must be from 0 to 1e6", options->effort);
    }
    if (!is_zero_or_within(options->precision, 1e-10, 0.01)) {
        return PK_REFUSE(solver, "precision is %g, but must be 0, or from 1e-10 to 0.01",
                         options->precision);
    }
    if (options->max_iterations < 0) {
        return PK_REFUSE(solver, "max_iterations is %lld, but must be 0 or more",
                         (long long)options->max_iterations);
    }
    if (!is_zero_or_within(options->max_seconds, 0, DBL_MAX)) {
        return PK_REFUSE(solver, "max_seconds is %g, but must be finite and 0 or more",
                         options->max_seconds);
    }
    return PACKING_OK;
}

/* Hopping gains most between walls, and with many spheres visits too few minima in its usual time.
 */
static packing_search_goal densest_goal(const pk_world *world,
                                        const packing_search_options *options)
{
    enum { MOST_HOPPED = 500 };
    const bool budgeted = options->max_seconds > 0 || options->max_iterations > 0;
    return pk_has_walls(world) && (world->spheres.count <= MOST_HOPPED || budgeted)
               ? PACKING_SEARCH_SMALLEST
               : PACKING_SEARCH_JAM;
}

static packing_status open_search(packing_search *made)
{
    packing_solver *solver = made->solver;
    pk_problem *copies[PK_MOST_WALKERS];
    PK_TRY(pk_goal_open(&made->search.goal, solver->problem, &made->options));
    for (size_t k = 0; k < pk_search_walker_count(&made->search.goal, solver->problem); k++) {
        PK_TRY(packing_clone(solver, &made->copies[k]));
        copies[k] = made->copies[k]->problem;
    }
    return pk_search_open(&made->search, copies, solver->problem);
}

packing_status packing_search_create(packing_search **search, packing_solver *solver,
                                     const packing_search_options *options)
{
    if (search != NULL) {
        *search = NULL;
    }
    PK_BEGIN_CHANGE(solver);
    PK_NEED(solver, search);
    packing_search_options own;
    PK_TRY(pk_read_sized(solver->problem->error, "search options", options,
                         PK_SIZE_THROUGH(packing_search_options, max_seconds), &own, sizeof own));
    PK_TRY(check_options(solver, &own));
    packing_search *made = pk_allocate_zeroed(1, sizeof *made);
    if (made == NULL) {
        return PK_NO_MEMORY(&solver->error, "the search");
    }
    made->solver = solver;
    made->options = own;
    if (own.goal == PACKING_SEARCH_DENSEST) {
        made->options.goal = densest_goal(&solver->problem->world, &own);
    }
    made->edits = solver->edits;
    const bool fills = own.goal == PACKING_SEARCH_FILL || own.goal == PACKING_SEARCH_MOST;
    solver->busy++;
    const packing_status status =
        fills ? pk_fill_create(&made->fill, solver, &own) : open_search(made);
    solver->busy--;
    if (status != PACKING_OK) {
        packing_search_destroy(made);
        /* No search mends what is infeasible, so here it is an error. */
        return status == PACKING_INFEASIBLE ? PACKING_ERROR_STATE : status;
    }
    *search = made;
    return PACKING_OK;
}

void packing_search_destroy(packing_search *search)
{
    if (search == NULL) {
        return;
    }
    pk_fill_destroy(search->fill);
    pk_search_release(&search->search);
    for (size_t k = 0; k < PK_MOST_WALKERS; k++) {
        packing_destroy(search->copies[k]);
    }
    pk_free(search);
}

static bool budget_is_used(const packing_search *search)
{
    const packing_search_options *options = &search->options;
    const pk_goal *goal = &search->search.goal;
    if (options->max_iterations > 0 || options->max_seconds > 0) {
        return (options->max_iterations > 0 && search->steps >= options->max_iterations) ||
               (options->max_seconds > 0 && search->seconds >= options->max_seconds);
    }
    /* Hopping has no end of its own. It gets longer while it has nothing finished to show. */
    enum { UNFINISHED_FACTOR = 50 };
    return goal->kind >= PACKING_SEARCH_SMALLEST &&
           search->steps >= pk_search_usual_steps(&search->search) *
                                (goal->best.polished ? 1 : UNFINISHED_FACTOR);
}

static packing_status step(packing_search *search)
{
    packing_solver *solver = search->solver;
    PK_TRY(pk_search_heed_cancel(solver));
    const double began = pk_clock();
    const int64_t results = search->search.results;
    const packing_status status = pk_search_step(&search->search, solver->problem);
    if (search->search.results > results) {
        pk_handle_changed(solver);
        search->edits++;
    }
    search->seconds += pk_clock() - began;
    search->steps += status >= 0;
    if (status != PACKING_RUNNING) {
        return status;
    }
    PK_TRY(pk_search_tell_progress(solver));
    return budget_is_used(search) ? pk_search_stop(&search->search, &solver->error)
                                  : PACKING_RUNNING;
}

packing_status packing_search_step(packing_search *search)
{
    packing_solver *solver = search == NULL ? NULL : search->solver;
    PK_BEGIN_CHANGE(solver);
    if (solver->edits != search->edits) {
        return PK_FAIL(&solver->error, PACKING_ERROR_STATE,
                       "the solver was changed or stepped during the search: create a new search");
    }
    if (search->fill != NULL) {
        const packing_status status = pk_fill_step(search->fill);
        search->edits = solver->edits;
        return status;
    }
    solver->busy++;
    packing_status status = step(search);
    status = status == PACKING_OK ? pk_result_check(solver->problem) : status;
    solver->busy--;
    if (status >= 0 && status != PACKING_RUNNING) {
        search->steps = 0;
        search->seconds = 0;
    }
    if (status == PACKING_OK) {
        solver->error.text[0] = '\0';
    }
    return status;
}

packing_status packing_search_run(packing_search *search)
{
    packing_status status = packing_search_step(search);
    while (status == PACKING_RUNNING) {
        status = packing_search_step(search);
    }
    return status;
}

packing_status packing_search_get_report(const packing_search *search,
                                         packing_search_report *report)
{
    if (search == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    const pk_search *state = &search->search;
    packing_search_report full = {.results = state->results,
                                  .scale = pk_ratio(1, state->goal.best.size),
                                  .pressure = state->goal.best.pressure,
                                  .iterations = state->iterations,
                                  .minima = state->compression.annealings};
    for (size_t k = 0; k < state->walker_count; k++) {
        full.evaluations += state->walkers[k].problem->contacts.evaluations;
        full.minima += state->hoppings[k].minima;
    }
    full = search->fill != NULL ? pk_fill_report(search->fill) : full;
    return pk_write_sized(&search->solver->error, "report", report,
                          PK_SIZE_THROUGH(packing_search_report, minima), &full, sizeof full);
}
