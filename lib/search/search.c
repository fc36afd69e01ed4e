#include "search/search.h"

#include "kernels/parallel.h"
#include "search/handover.h"

#include <string.h>

/* A fit of more spheres than this gains nothing from hopping in any reasonable time. */
enum { MOST_FITTED_BY_HOPPING = 200 };

/* Walkers times spheres. Few walkers get further each, but leave threads idle. */
enum { SPHERES_OF_ALL_WALKERS = 1024 };

static bool hops(const pk_quest *quest, const pk_problem *problem)
{
    return quest->fitting ? problem->world.spheres.count <= MOST_FITTED_BY_HOPPING
                          : quest->goal != PACKING_SEARCH_JAM;
}

size_t pk_search_walker_count(const pk_quest *quest, const pk_problem *problem)
{
    const size_t count = problem->world.spheres.count;
    /* From four blocks on, the pair loops of one walker keep the threads busy. */
    if (!hops(quest, problem) || count > 3 * (size_t)PK_BLOCK) {
        return 1;
    }
    size_t walkers = 2;
    while (walkers < PK_MOST_WALKERS && 2 * walkers * count <= SPHERES_OF_ALL_WALKERS) {
        walkers *= 2;
    }
    return walkers;
}

/* The host's callbacks run on the calling thread. */
static bool calls_host(const pk_problem *problem)
{
    bool calls = problem->settings.objective == PK_CUSTOM_OBJECTIVE;
    for (size_t k = 0; k < problem->world.walls.count; k++) {
        calls |= problem->world.walls.items[k].form.shape == PACKING_DISTANCE;
    }
    return calls;
}

static packing_status pass_on(const pk_walker *walker, packing_status status, pk_problem *host)
{
    if (status != PACKING_OK) {
        *host->world.error = *walker->problem->world.error;
    }
    return status;
}

packing_status pk_search_open(pk_search *search, pk_problem *const *copies, pk_problem *host)
{
    const pk_quest *quest = &search->quest;
    search->walker_count = pk_search_walker_count(quest, host);
    search->compressing = quest->fitting || quest->goal == PACKING_SEARCH_JAM;
    search->threads =
        calls_host(host) ? 1 : (int)pk_fewer((size_t)host->world.threads, search->walker_count);
    for (size_t k = 0; k < search->walker_count; k++) {
        pk_walker *walker = &search->walkers[k];
        copies[k]->world.threads = search->walker_count > 1 ? 1 : host->world.threads;
        PK_TRY(pass_on(walker, pk_walker_open(walker, copies[k], quest, k), host));
    }
    /* So that the result is never worse than that of a plain solve. */
    if (!quest->sizing) {
        pk_walker_solve(&search->walkers[0], 100 * pk_walker_patience(&search->walkers[0]));
    }
    return PACKING_OK;
}

/* The ticks of each walker in a step. Hopping takes more, as its threads wait for each other. */
static int64_t slice_of(const pk_search *search, bool compressing)
{
    const double count = (double)search->walkers[0].problem->world.spheres.count;
    const double longer = compressing ? 1 : 4;
    return (int64_t)pk_clamp(longer * 1e4 / count, 1, longer * 100);
}

static packing_status walk(pk_search *search, size_t k)
{
    pk_walker *walker = &search->walkers[k];
    const int64_t slice = slice_of(search, search->compressing);
    for (int64_t tick = 0; tick < slice && !walker->holding; tick++) {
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

static packing_status take_best(pk_search *search, pk_problem *host)
{
    pk_find *best = &search->quest.best;
    const pk_walker *finder = NULL;
    for (size_t k = 0; k < search->walker_count; k++) {
        const pk_walker *walker = &search->walkers[k];
        /* A rough find can be exact by luck, and then no polish beats it. */
        best->polished |=
            walker->find.polished && walker->find.cost <= best->cost + search->quest.precision;
        if (walker->holding && (finder == NULL || walker->find.cost < finder->find.cost)) {
            finder = walker;
        }
    }
    if (finder == NULL) {
        return PACKING_OK;
    }
    const pk_spheres *spheres = &finder->problem->world.spheres;
    PK_TRY(pk_hand_over(&finder->problem->world, finder->find.size, &host->world));
    host->peak_gradient = pk_max(host->peak_gradient, finder->problem->peak_gradient);
    for (size_t index = 0; index < spheres->count; index++) {
        memcpy(search->quest.best_positions + index * spheres->dimension,
               pk_centre(spheres, spheres->slot[index]), spheres->dimension * sizeof(double));
    }
    *best = finder->find;
    search->results++;
    for (size_t k = 0; k < search->walker_count; k++) {
        search->walkers[k].holding = false;
    }
    return PACKING_OK;
}

static bool has_fitted(const pk_quest *quest)
{
    return quest->fitting && quest->best.cost == 0;
}

/* The status of a search that has done all that it can. */
static packing_status conclude(const pk_quest *quest, bool polished, pk_error *error)
{
    if (isinf(quest->best.cost)) {
        return PK_FAIL(error, PACKING_STALLED, "the search found no packing without overlap");
    }
    if (quest->fitting) {
        return PK_FAIL(error, PACKING_STALLED,
                       "the spheres do not fit: they jam in a container %.9g times as wide",
                       1 / quest->best.size);
    }
    if (quest->best.size > quest->most_size * (1 - 2 * quest->precision)) {
        return PK_FAIL(error, PACKING_STALLED,
                       "the periodic cell cannot shrink further, or a pair could touch through two "
                       "images: it takes more spheres to jam");
    }
    if (!polished) {
        return PK_FAIL(error, PACKING_STALLED, "the container's size could not be polished to %g",
                       quest->precision);
    }
    return PACKING_OK;
}

packing_status pk_search_step(pk_search *search, pk_problem *host)
{
    const pk_quest *quest = &search->quest;
    if (!has_fitted(quest) && !search->compressed) {
        PK_TRY(walk_all(search, host));
        PK_TRY(take_best(search, host));
        search->iterations++;
        search->hopped += !search->compressing;
    }
    if (has_fitted(quest)) {
        return PACKING_OK;
    }
    if (search->compressed && hops(quest, host)) {
        search->compressed = false;
        search->compressing = false;
    }
    if (search->compressed ||
        (quest->fitting && search->hopped >= pk_search_usual_steps(search) / 4)) {
        return conclude(quest, search->walkers[0].find.polished, host->world.error);
    }
    return PACKING_RUNNING;
}

int64_t pk_search_usual_steps(const pk_search *search)
{
    const pk_spheres *spheres = &search->walkers[0].problem->world.spheres;
    const double count = (double)spheres->count;
    const double affordable = 2e8 / ((count + 30) * (double)spheres->dimension);
    const double ticks = pk_max(pk_min(1000 * count * count, affordable), 5e4);
    return 4 + (int64_t)(search->quest.effort * ticks / (double)slice_of(search, false) /
                         (double)search->walker_count);
}

packing_status pk_search_stop(const pk_search *search, pk_error *error)
{
    const pk_quest *quest = &search->quest;
    if (!search->compressing && !quest->fitting && quest->best.polished) {
        return conclude(quest, true, error);
    }
    const char *missing =
        quest->fitting ? "the spheres fit" : "the spheres were jammed to the precision";
    return PK_FAIL(error, PACKING_LIMIT, "the budget was used before %s",
                   isinf(quest->best.cost) ? "there was any result" : missing);
}
