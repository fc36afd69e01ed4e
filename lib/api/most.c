#include "api/most.h"

#include "api/bodies.h"
#include "api/generate.h"
#include "search/forms.h"
#include "search/goal.h"
#include "search/sizes.h"
#include "support/clock.h"
#include "support/memory.h"

#include <packing/results.h>

/* Shares of a count: the search ends this near to one that fails, which is about the scatter of
   jamming from start to start. It begins at a part of a jam that gives a result at once, and until
   a count fails goes up by the growth. */
static const double resolution = 0.002, first_share = 0.7, growth = 0.5;

/* A fit that fails need not be polished: its pressure tells how far it is from jamming. */
static const double rough_precision = 0.01;

/* That is only a guess, so after it has fitted the count goes up by strides that grow this fast. */
enum { STRIDE_GROWTH = 3 };

static packing_status copy_tables(pk_most *most, pk_error *error)
{
    packing_sizes *sizes = &most->sizes;
    const bool has_shares =
        sizes->law == PACKING_SIZES_MIXTURE || sizes->law == PACKING_SIZES_SIEVE;
    if (!has_shares && sizes->law != PACKING_SIZES_LIST) {
        return PACKING_OK;
    }
    most->table = pk_allocate(sizes->count, 2 * sizeof(double));
    if (most->table == NULL) {
        return PK_NO_MEMORY(error, "the sizes");
    }
    sizes->radii = memcpy(most->table, sizes->radii, sizes->count * sizeof(double));
    sizes->shares = has_shares ? memcpy(most->table + sizes->count, sizes->shares,
                                        sizes->count * sizeof(double))
                               : NULL;
    return PACKING_OK;
}

packing_status pk_most_open(pk_most *most, packing_solver *solver,
                            const packing_search_options *options)
{
    const pk_world *world = &solver->problem->world;
    const size_t dimension = world->space.dimension;
    most->options = *options;
    PK_TRY(pk_read_sizes(options->sizes, &most->sizes, &solver->error));
    PK_TRY(copy_tables(most, &solver->error));
    const bool formed = most->sizes.form != NULL;
    PK_TRY(pk_read_form(solver, most->sizes.form, &most->form));
    most->sizes.form = formed ? &most->form : NULL;
    const double unit = pk_radii_unit(&most->sizes, dimension);
    double room = 0;
    PK_TRY(pk_measure_container(solver, unit, &room));
    const double fraction =
        first_share * pk_jamming_fraction(dimension) /
        (pk_power(1 + world->clearance / unit, dimension) * pk_form_volume(world, &most->form) *
         pk_looseness(pk_form_elongation(world, &most->form)));
    PK_TRY(pk_radii_count(&most->sizes, dimension, unit, fraction * room, &most->tried,
                          &solver->error));
    PK_TRY(packing_clone(solver, &most->trial));
    return packing_set_progress(most->trial, NULL, NULL);
}

void pk_most_release(pk_most *most)
{
    packing_search_destroy(most->attempt);
    packing_destroy(most->trial);
    pk_free(most->table);
}

/* A fit that failed has left the container larger. */
static packing_status begin_attempt(pk_most *most, const packing_solver *solver)
{
    const packing_search_options options = {sizeof options, PACKING_SEARCH_FILL,
                                            most->options.effort, rough_precision, .quick = 1};
    PK_TRY(pk_world_shrink(&solver->problem->world, 1, &most->trial->problem->world));
    PK_TRY(packing_scatter(most->trial, &most->sizes, most->tried, 0, NULL));
    return packing_search_create(&most->attempt, most->trial, &options);
}

static packing_status hand_over(const packing_solver *trial, packing_solver *solver)
{
    const pk_spheres *spheres = &trial->problem->world.spheres;
    double *radii = pk_allocate(spheres->count, (1 + spheres->dimension) * sizeof *radii);
    if (radii == NULL) {
        return PK_NO_MEMORY(&solver->error, "the result of the search");
    }
    pk_spheres_export(spheres, spheres->radius, 1, radii);
    pk_spheres_export_centres(spheres, spheres->position, radii + spheres->count);
    const packing_status status = pk_handle_set_spheres(
        solver, spheres->count, radii + spheres->count, radii, pk_turns(spheres));
    pk_free(radii);
    if (status == PACKING_OK &&
        pk_turns(spheres)) { /* new bodies have the slots of their indices */
        const pk_spheres *own = &solver->problem->world.spheres;
        pk_spheres_export(spheres, spheres->position, spheres->width, own->position);
        pk_spheres_export(spheres, spheres->extent, 3, own->extent);
        for (size_t index = 0; index < spheres->count; index++) {
            own->shape[index] = spheres->shape[spheres->slot[index]];
        }
    }
    return status;
}

static void end_attempt(pk_most *most, packing_search_report *report)
{
    packing_search_report own = {.size = sizeof own};
    (void)packing_search_get_report(most->attempt, &own);
    packing_search_destroy(most->attempt);
    most->attempt = NULL;
    report->results += most->has_fitted;
    report->minima += own.minima;
    report->evaluations += own.evaluations + packing_get_evaluations(most->trial);
    const double tried = (double)most->tried;
    double next = ceil(tried * (1 + growth));
    const double halfway =
        floor((double)(most->tried + (most->has_fitted ? most->too_many : most->fitted)) / 2);
    most->too_many = most->has_fitted ? most->too_many : most->tried;
    if (most->has_fitted) {
        most->fitted = most->tried;
        most->stride = pk_max(STRIDE_GROWTH * most->stride, resolution * tried + 1);
        next = most->too_many > 0 ? pk_min(floor(tried + most->stride), halfway) : next;
    } else if (own.results > 0) {
        const size_t dimension = most->trial->problem->world.space.dimension;
        const double share_of_jam =
            isnan(own.pressure) ? 1 : pk_max(1 - (double)dimension / own.pressure, first_share);
        next = floor(tried / pk_max(pk_power(own.scale, dimension) * share_of_jam, 1));
        next = next > (double)most->fitted ? next : halfway;
        most->stride = 0;
    } else {
        next = halfway;
    }
    const double lowest = (double)most->fitted + ceil(pk_max(resolution * (double)most->fitted, 1));
    most->tried = (size_t)pk_max(
        most->too_many > 0 ? pk_min(next, (double)most->too_many - 1) : next, lowest);
    most->has_fitted = false;
}

static packing_status go_on(pk_most *most, packing_solver *solver, packing_search_report *report)
{
    solver->busy++; /* the copy shares its callbacks */
    packing_status status = most->attempt == NULL ? begin_attempt(most, solver) : PACKING_OK;
    if (status == PACKING_OK && !most->has_fitted) {
        status = packing_search_step(most->attempt);
    }
    solver->busy--;
    if (status < 0) {
        solver->error = most->trial->error;
        return status;
    }
    most->has_fitted = status == PACKING_OK;
    PK_TRY(most->has_fitted ? hand_over(most->trial, solver) : PACKING_OK);
    if (status != PACKING_RUNNING) {
        end_attempt(most, report);
    }
    return PACKING_OK;
}

packing_status pk_most_step(pk_most *most, packing_solver *solver, packing_search_report *report)
{
    const packing_search_options *options = &most->options;
    PK_TRY(pk_search_heed_cancel(solver));
    const bool spent = (options->max_iterations > 0 && most->steps >= options->max_iterations) ||
                       (options->max_seconds > 0 && most->seconds >= options->max_seconds);
    if (spent || (most->too_many > 0 && most->tried >= most->too_many)) {
        most->steps = 0;
        most->seconds = 0;
        if (most->fitted > 0) {
            return PACKING_OK;
        }
        return spent ? PK_FAIL(&solver->error, PACKING_LIMIT,
                               "the budget was used before any count fitted")
                     : PK_FAIL(&solver->error, PACKING_STALLED,
                               "not even one sphere fits into the container");
    }
    const double began = pk_clock();
    PK_TRY(go_on(most, solver, report));
    most->seconds += pk_clock() - began;
    most->steps++;
    report->iterations++;
    PK_TRY(pk_search_tell_progress(solver));
    return PACKING_RUNNING;
}
