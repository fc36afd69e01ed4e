#include "methods/archive.h"

#include "geometry/archive.h"

#include <limits.h>

static void real(pk_archive *archive, double *value)
{
    pk_archive_reals(archive, value, 1);
}

static void positive(pk_archive *archive, double *value)
{
    real(archive, value);
    pk_archive_check(archive, *value >= 1 / PK_LARGEST, "a bad state of the method");
}

/* For structs of doubles alone. */
#define REALS(archive, value) \
    pk_archive_reals(archive, (double *)&(value), sizeof(value) / sizeof(double))

static void archive_lbfgs(pk_archive *archive, pk_lbfgs *lbfgs)
{
    positive(archive, &lbfgs->length);
    positive(archive, &lbfgs->force);
    positive(archive, &lbfgs->scale);
    positive(archive, &lbfgs->limit);
    positive(archive, &lbfgs->usual);
    positive(archive, &lbfgs->most);
    pk_archive_number(archive, &lbfgs->count, PK_DEPTH);
    pk_archive_number(archive, &lbfgs->newest, PK_DEPTH - 1);
    for (size_t k = 0; k < PK_DEPTH; k++) {
        pk_archive_reals(archive, lbfgs->sy[k], PK_DEPTH);
        pk_archive_reals(archive, lbfgs->yy[k], PK_DEPTH);
    }
    REALS(archive, lbfgs->dots);
    real(archive, &lbfgs->slope);
    pk_archive_flag(archive, &lbfgs->limited);
    real(archive, &lbfgs->retreat);
    pk_archive_number(archive, &lbfgs->retreats, INT_MAX);
}

static void archive_history(pk_archive *archive, pk_problem *problem, const pk_descent *descent)
{
    pk_history *history = &problem->history;
    const size_t length = problem->world.moving * problem->world.space.dimension;
    if (archive->fault != NULL ||
        !pk_archive_allocated(archive, pk_history_reserve(history, length))) {
        return;
    }
    const unsigned stored = pk_lbfgs_rows(&descent->lbfgs);
    const unsigned trial =
        pk_descent_settled(descent) ? 0 : 1U << (descent->lbfgs.newest + 1) % PK_DEPTH;
    for (size_t k = 0; k < PK_DEPTH; k++) {
        pk_archive_items(archive, history->step[k], ((stored | trial) >> k & 1) * length,
                         sizeof(float));
        pk_archive_items(archive, history->change[k], (stored >> k & 1) * length, sizeof(float));
    }
    pk_archive_items(archive, history->gradient, length, sizeof(float));
    pk_archive_flag(archive, &history->scaled);
    pk_archive_items(archive, history->scaling, history->scaled ? length : 0, sizeof(float));
}

/* `running`: this is the descent that the next step goes on with. */
static void archive_descent(pk_archive *archive, pk_problem *problem, pk_descent *descent,
                            pk_penalty_kind kind, bool running)
{
    descent->kind = kind;
    positive(archive, &descent->spring.stiffness);
    positive(archive, &descent->spring.inflation);
    if (running && problem->current) {
        archive_lbfgs(archive, &descent->lbfgs);
        REALS(archive, descent->reading);
        real(archive, &descent->debt);
        pk_archive_flag(archive, &descent->pending);
        archive_history(archive, problem, descent);
    }
}

static void archive_separation(pk_archive *archive, pk_problem *problem, pk_separation *state)
{
    archive_descent(archive, problem, &state->descent, PK_OVERLAP_ENERGY, true);
    real(archive, &state->least_margin);
    REALS(archive, state->watch);
    pk_archive_number(archive, &state->since_margin, UINT_MAX);
    pk_archive_number(archive, &state->shakes, INT_MAX);
    pk_archive_number(archive, &state->patches, INT_MAX);
}

static void archive_lagrangian(pk_archive *archive, pk_problem *problem, pk_lagrangian *state,
                               bool running)
{
    archive_descent(archive, problem, &state->descent, PK_LAGRANGIAN, running);
    REALS(archive, state->progress);
    REALS(archive, state->watch);
    pk_archive_number(archive, &state->inner, INT_MAX);
    pk_archive_number(archive, &state->lags, INT_MAX);
    pk_archive_flag(archive, &state->springs_alone);
    pk_archive_flag(archive, &state->settling);
}

static void archive_paper(pk_archive *archive, pk_paper *state)
{
    REALS(archive, state->reading);
    positive(archive, &state->unit_slope);
    real(archive, &state->degree);
    real(archive, &state->load);
    positive(archive, &state->caution);
    real(archive, &state->steps);
    real(archive, &state->inner);
    REALS(archive, state->watch);
    pk_archive_flag(archive, &state->fresh);
}

/* What the methods take for granted, and a forged checkpoint might not have. */
static bool is_coherent(const pk_problem *problem, const pk_solve *solve)
{
    const pk_world *world = &problem->world;
    const pk_spheres *spheres = &world->spheres;
    const bool paper = problem->settings.algorithm != PK_AUTO;
    const bool pulled = paper || problem->settings.objective != PK_NO_OBJECTIVE;
    return spheres->used == spheres->count && spheres->imbalance != NULL &&
           (!pulled || (spheres->gradient != NULL && world->moving == spheres->count)) &&
           (!paper || (spheres->motion != NULL && spheres->kept != NULL)) &&
           (!(paper || solve->finishing) || spheres->anchor != NULL) &&
           (!(paper || problem->current) || spheres->spare != NULL);
}

void pk_archive_solve(pk_archive *archive, pk_problem *problem, pk_solve *solve)
{
    const pk_settings *settings = &problem->settings;
    pk_world *world = &problem->world;
    pk_archive_lists(archive, world);
    pk_archive_number(archive, &solve->retries, INT_MAX);
    pk_archive_flag(archive, &solve->started);
    if (!solve->started) {
        return;
    }
    pk_archive_flag(archive, &solve->opened);
    pk_archive_flag(archive, &solve->finishing);
    pk_archive_flag(archive, &solve->objective_changed);
    pk_archive_flag(archive, &problem->current);
    real(archive, &solve->goal);
    real(archive, &solve->pause);
    real(archive, &problem->gradient_norm);
    real(archive, &problem->curvature);
    /* These were summed before the spheres were sorted. */
    real(archive, &world->sizes.mean);
    real(archive, &world->sizes.volume);
    positive(archive, &world->sizes.unit);
    for (pk_column_name name = PK_ANCHOR; name <= PK_IMBALANCE; name++) {
        pk_archive_column(archive, &world->spheres, name);
    }
    if (!pk_archive_check(archive, is_coherent(problem, solve), "a bad state of the method")) {
        return;
    }
    if (settings->algorithm != PK_AUTO) {
        archive_paper(archive, &solve->state.paper);
    } else if (settings->objective != PK_NO_OBJECTIVE) {
        archive_lagrangian(archive, problem, &solve->state.lagrangian, !solve->finishing);
    }
    if (solve->finishing ||
        (settings->algorithm == PK_AUTO && settings->objective == PK_NO_OBJECTIVE)) {
        archive_separation(archive, problem, &solve->state.separation);
    }
}
