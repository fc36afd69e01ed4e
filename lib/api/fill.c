#include "api/fill.h"

#include "api/most.h"
#include "search/handover.h"
#include "search/mixing.h"
#include "support/clock.h"
#include "support/memory.h"

/* A solve that needs more iterations is close to jamming, where annealing is faster. */
enum { PLAIN_ITERATIONS = 500 };

typedef enum stage { SEPARATING, FITTING, COUNTING, MIXING, CHECKING } stage;

struct pk_fill {
    packing_solver *solver;
    packing_search_options options;
    stage stage;
    packing_search_report report; /* without the mixing */

    int64_t plain_steps;
    double seconds;
    bool plain_only; /* the host chose the method, or the problem suits no search */
    packing_search *fit;
    pk_most most;
    pk_mixing mixing;
};

packing_status pk_fill_create(pk_fill **fill, packing_solver *solver,
                              const packing_search_options *options)
{
    const pk_problem *problem = solver->problem;
    const pk_settings *settings = &problem->settings;
    if (!pk_problem_objective(problem)->zero || problem->world.links.count > 0) {
        return PK_FAIL(
            &solver->error, PACKING_ERROR_STATE,
            "a search that fills the container needs the objective none, and takes no link");
    }
    *fill = pk_allocate_zeroed(1, sizeof **fill);
    if (*fill == NULL) {
        return PK_NO_MEMORY(&solver->error, "the search");
    }
    const bool counts = options->goal == PACKING_SEARCH_MOST;
    **fill = (pk_fill){solver,
                       *options,
                       counts ? COUNTING : SEPARATING,
                       {sizeof(packing_search_report), .scale = 1, .pressure = NAN},
                       .plain_only = settings->algorithm != PK_ALGORITHM_auto ||
                                     !isnan(settings->max_iterations) ||
                                     isfinite(settings->max_seconds)};
    return counts ? pk_most_open(&(*fill)->most, solver, options) : PACKING_OK;
}

void pk_fill_destroy(pk_fill *fill)
{
    if (fill != NULL) {
        packing_search_destroy(fill->fit);
        pk_most_release(&fill->most);
        pk_mixing_release(&fill->mixing);
        pk_free(fill);
    }
}

/* `plain` is how the solve stands. That is the answer where there can be no search. */
static packing_status begin_fitting(pk_fill *fill, packing_status plain)
{
    packing_solver *solver = fill->solver;
    const pk_error cause = solver->error;
    packing_search_options options = fill->options;
    options.goal = PACKING_SEARCH_FIT;
    options.max_seconds =
        options.max_seconds > 0 ? pk_max(options.max_seconds - fill->seconds, DBL_MIN) : 0;
    const packing_status status = packing_search_create(&fill->fit, solver, &options);
    if (status == PACKING_ERROR_STATE) {
        solver->error = cause;
        fill->plain_only = true;
        return plain;
    }
    PK_TRY(status);
    fill->stage = FITTING;
    return PACKING_RUNNING;
}

static packing_status separate(pk_fill *fill)
{
    const bool late = fill->options.max_seconds > 0 && fill->seconds >= fill->options.max_seconds;
    if (!fill->plain_only && (fill->plain_steps >= PLAIN_ITERATIONS || late)) {
        return begin_fitting(fill, PACKING_RUNNING);
    }
    const double began = pk_clock();
    const packing_status status = packing_step(fill->solver);
    fill->seconds += pk_clock() - began;
    fill->plain_steps += status >= 0;
    fill->report.results += status == PACKING_OK;
    const bool ended = status > 0 && status != PACKING_RUNNING && status != PACKING_CANCELLED &&
                       status != PACKING_LIMIT;
    if (status == PACKING_RUNNING && late && fill->plain_only) {
        fill->seconds = 0;
        return PK_FAIL(&fill->solver->error, PACKING_LIMIT,
                       "the budget was used before the spheres fit");
    }
    return ended ? begin_fitting(fill, status) : status;
}

static packing_status mix(pk_fill *fill)
{
    packing_solver *solver = fill->solver;
    pk_mixing *mixing = &fill->mixing;
    PK_TRY(pk_search_heed_cancel(solver));
    if (mixing->probed == NULL) {
        pk_mixing_release(mixing);
        PK_TRY(pk_mixing_open(mixing, solver->problem,
                              fill->options.effort > 0 ? fill->options.effort : 1));
    }
    solver->busy++;
    const packing_status status = pk_mixing_step(mixing, solver->problem);
    solver->busy--;
    pk_contacts_clear_forces(&solver->problem->contacts);
    pk_handle_reshaped(solver);
    PK_TRY(status);
    fill->report.pressure = NAN;
    fill->stage = mixing->rounds < mixing->most_rounds ? MIXING : CHECKING;
    PK_TRY(pk_search_tell_progress(solver));
    return PACKING_RUNNING;
}

static packing_status check(packing_solver *solver)
{
    solver->busy++;
    const packing_status status = pk_result_check(solver->problem);
    solver->busy--;
    if (status == PACKING_OK) {
        solver->error.text[0] = '\0';
    }
    return status;
}

packing_status pk_fill_step(pk_fill *fill)
{
    packing_status status = PACKING_OK;
    switch (fill->stage) {
    case SEPARATING:
        status = separate(fill);
        break;
    case FITTING:
        status = packing_search_step(fill->fit);
        (void)packing_search_get_report(fill->fit, &fill->report);
        break;
    case COUNTING:
        status = pk_most_step(&fill->most, fill->solver, &fill->report);
        break;
    case MIXING:
        return mix(fill);
    case CHECKING:
        return check(fill->solver);
    }
    if (status != PACKING_OK) {
        return status;
    }
    /* A solve and a fit have checked their result. */
    const bool checked = fill->stage != COUNTING;
    packing_search_destroy(fill->fit);
    fill->fit = NULL;
    fill->stage = fill->options.quick ? CHECKING : MIXING;
    return fill->options.quick && checked ? PACKING_OK : PACKING_RUNNING;
}

packing_search_report pk_fill_report(const pk_fill *fill)
{
    packing_search_report report = fill->report;
    report.iterations += fill->mixing.rounds;
    report.evaluations += fill->mixing.sweeps;
    return report;
}
