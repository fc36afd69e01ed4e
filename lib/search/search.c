#include "search/search.h"

#include "kernels/parallel.h"
#include "search/handover.h"

/* A fit of more spheres than this gains nothing from hopping in any reasonable time. */
enum { MOST_FITTED_BY_HOPPING = 200 };

/* Walkers times spheres. Few walkers get further each, but leave threads idle. */
enum { SPHERES_OF_ALL_WALKERS = 1024 };

/* In patiences: the plain solve with which a search for the least W begins. */
enum { PLAIN_SOLVE = 100 };

/* A step is this many ticks times spheres, up to the ticks. Hopping takes a multiple, as its
   threads wait for each other. */
static const double slice_work = 1e4, most_slice = 100, hopping_slices = 4;

/* The usual ticks of hopping grow with the square of the count, between the fewest and what this
   much work affords. A tick costs as much as some spheres more. A fit gets a share of them. */
static const double ticks_per_square = 1000, fewest_ticks = 5e4, usual_work = 2e8,
                    tick_overhead = 30;
enum { FEWEST_STEPS = 4, FITTING_DIVISOR = 4 };

static bool hops(const pk_goal *goal, const pk_problem *problem)
{
    return goal->fitting ? problem->world.spheres.count <= MOST_FITTED_BY_HOPPING
                         : goal->kind != PACKING_SEARCH_JAM;
}

size_t pk_search_walker_count(const pk_goal *goal, const pk_problem *problem)
{
    const size_t count = problem->world.spheres.count;
    /* From four blocks on, the pair loops of one walker keep the threads busy. */
    if (!hops(goal, problem) || count > 2 * (size_t)PK_BLOCK) {
        return 1;
    }
    size_t walkers = 2;
    while (walkers < PK_MOST_WALKERS && 2 * walkers * count <= SPHERES_OF_ALL_WALKERS) {
        walkers *= 2;
    }
    return walkers;
}

static packing_status pass_on(const pk_walker *walker, packing_status status, pk_problem *host)
{
    if (status != PACKING_OK) {
        *host->error = *walker->problem->error;
    }
    return status;
}

packing_status pk_search_open(pk_search *search, pk_problem *const *copies, pk_problem *host)
{
    const pk_goal *goal = &search->goal;
    search->walker_count = pk_search_walker_count(goal, host);
    search->compressing = goal->fitting || goal->kind == PACKING_SEARCH_JAM;
    /* The host's callbacks run on the calling thread. */
    search->threads = pk_problem_calls_host(host)
                          ? 1
                          : (int)pk_fewer((size_t)host->team.threads, search->walker_count);
    for (size_t k = 0; k < search->walker_count; k++) {
        pk_walker *walker = &search->walkers[k];
        copies[k]->world.team = search->walker_count > 1 ? NULL : &copies[k]->team;
        PK_TRY(pass_on(walker, pk_walker_open(walker, copies[k], goal, k), host));
    }
    /* So that the result is never worse than that of a plain solve. */
    if (!goal->sizing) {
        pk_walker_solve(&search->walkers[0], PLAIN_SOLVE * pk_walker_patience(&search->walkers[0]));
    }
    return PACKING_OK;
}

/* The ticks of each walker in a step. */
static int64_t slice_of(const pk_search *search, bool compressing)
{
    const double count = (double)search->walkers[0].problem->world.spheres.count;
    const double longer = compressing ? 1 : hopping_slices;
    return (int64_t)pk_clamp(longer * slice_work / count, 1, longer * most_slice);
}

static packing_status walk(pk_search *search, size_t k)
{
    pk_walker *walker = &search->walkers[k];
    const int64_t slice = slice_of(search, search->compressing);
    for (int64_t tick = 0; tick < slice && !walker->has_best; tick++) {
        if (walker->activity == PK_IDLE && !search->compressing) {
            pk_hopping_plan(&search->hoppings[k], walker);
        } else if (walker->activity == PK_IDLE &&
                   !pk_compression_plan(&search->compression, walker)) {
            search->compressed = true;
            break;
        }
        PK_TRY(pk_walker_tick(walker));
    }
    return PACKING_OK;
}

static packing_status walk_all(pk_search *search, pk_problem *host)
{
    const size_t count = search->compressing ? 1 : search->walker_count;
    packing_status statuses[PK_MOST_WALKERS];
    if (count > 1 && search->threads > 1) {
#pragma omp parallel for schedule(dynamic) num_threads(search->threads)
        for (size_t k = 0; k < count; k++) {
            statuses[k] = walk(search, k);
        }
    } else {
        for (size_t k = 0; k < count; k++) {
            statuses[k] = walk(search, k);
        }
    }
    for (size_t k = 0; k < count; k++) {
        PK_TRY(pass_on(&search->walkers[k], statuses[k], host));
    }
    return PACKING_OK;
}

static pk_walker *best_finder(pk_search *search)
{
    pk_walker *finder = NULL;
    for (pk_walker *walker = search->walkers; walker < search->walkers + search->walker_count;
         walker++) {
        if (walker->has_best &&
            (finder == NULL || walker->candidate.cost < finder->candidate.cost)) {
            finder = walker;
        }
    }
    return finder;
}

/* A candidate that the host does not certify, as for rounding far from the origin, is dropped. */
static packing_status take_best(pk_search *search, pk_problem *host)
{
    pk_candidate *best = &search->goal.best;
    for (pk_walker *finder = best_finder(search); finder != NULL; finder = best_finder(search)) {
        const pk_spheres *spheres = &finder->problem->world.spheres;
        const packing_status status =
            pk_hand_over(finder->problem, finder->candidate.size, best->size, host);
        if (status != PACKING_ERROR_STATE) {
            PK_TRY(status);
            pk_spheres_export(spheres, spheres->position, spheres->width,
                              search->goal.best_positions);
            *best = finder->candidate;
            search->results++;
            break;
        }
        finder->candidate = PK_NO_CANDIDATE;
        finder->has_best = false;
    }
    for (pk_walker *walker = search->walkers; walker < search->walkers + search->walker_count;
         walker++) {
        walker->has_best = false;
        /* A rough candidate can be exact by luck, and then no polish beats it. */
        best->polished |= walker->candidate.polished &&
                          walker->candidate.cost <= best->cost + search->goal.precision;
    }
    return PACKING_OK;
}

static bool has_fitted(const pk_goal *goal)
{
    return goal->fitting && goal->best.cost == 0;
}

/* The status of a search that has done all that it can. */
static packing_status conclude(const pk_goal *goal, bool polished, pk_error *error)
{
    if (isinf(goal->best.cost)) {
        return PK_FAIL(error, PACKING_STALLED, "the search found no packing without overlap");
    }
    if (goal->fitting) {
        return PK_FAIL(error, PACKING_STALLED,
                       "the spheres do not fit: they jam in a container %.9g times as wide",
                       1 / goal->best.size);
    }
    if (!polished) {
        return PK_FAIL(error, PACKING_STALLED, "the container's size could not be polished to %g",
                       goal->precision);
    }
    return PACKING_OK;
}

packing_status pk_search_step(pk_search *search, pk_problem *host)
{
    const pk_goal *goal = &search->goal;
    if (!has_fitted(goal) && !search->compressed) {
        PK_TRY(walk_all(search, host));
        PK_TRY(take_best(search, host));
        search->iterations++;
        search->hopped += !search->compressing;
    }
    if (has_fitted(goal)) {
        return PACKING_OK;
    }
    if (search->compressed && hops(goal, host)) {
        search->compressed = false;
        search->compressing = false;
    }
    if (search->compressed ||
        (goal->fitting && search->hopped >= pk_search_usual_steps(search) / FITTING_DIVISOR)) {
        return conclude(goal, search->walkers[0].candidate.polished, host->error);
    }
    return PACKING_RUNNING;
}

int64_t pk_search_usual_steps(const pk_search *search)
{
    const pk_spheres *spheres = &search->walkers[0].problem->world.spheres;
    const double count = (double)spheres->count;
    const double affordable = usual_work / ((count + tick_overhead) * (double)spheres->width);
    const double ticks = pk_max(pk_min(ticks_per_square * count * count, affordable), fewest_ticks);
    return FEWEST_STEPS + (int64_t)(search->goal.effort * ticks / (double)slice_of(search, false) /
                                    (double)search->walker_count);
}

packing_status pk_search_stop(const pk_search *search, pk_error *error)
{
    const pk_goal *goal = &search->goal;
    if (!search->compressing && !goal->fitting && goal->best.polished) {
        return conclude(goal, true, error);
    }
    const char *missing =
        goal->fitting ? "the spheres fit" : "the spheres were jammed to the precision";
    return PK_FAIL(error, PACKING_LIMIT, "the budget was used before %s",
                   isinf(goal->best.cost) ? "there was any result" : missing);
}

void pk_search_release(pk_search *search)
{
    for (size_t k = 0; k < search->walker_count; k++) {
        pk_walker_release(&search->walkers[k]);
    }
    pk_goal_release(&search->goal);
}
