#include "problem/objective.h"

#include "support/memory.h"

#include <string.h>

/* In diameters: the step of the finite difference. */
static const double probe_length = 1e-3;

/* An objective is flat if its gradient changes by less than this share over a diameter. */
static const double flat_share = 1e-2;

static bool from_host(const pk_problem *problem)
{
    return pk_problem_objective(problem)->from_host;
}

static const packing_objective *table_of(const pk_problem *problem)
{
    return from_host(problem) ? &problem->custom_objective : &pk_problem_objective(problem)->table;
}

bool pk_objective_has_energy(const pk_problem *problem)
{
    return !pk_problem_objective(problem)->zero && table_of(problem)->value != NULL;
}

static packing_status check_attached(const pk_problem *problem)
{
    if (table_of(problem)->gradient == NULL) {
        return PK_FAIL(
            problem->error, PACKING_ERROR_STATE,
            "the objective is custom, but has no callback: attach it with packing_set_objective");
    }
    return PACKING_OK;
}

packing_status pk_objective_check(const pk_problem *problem)
{
    if (pk_problem_objective(problem)->cohesive && problem->world.space.periodic) {
        return PK_FAIL(
            problem->error, PACKING_ERROR_STATE,
            "the objective quadratic has no meaning with a periodic axis: choose nearest or none");
    }
    return check_attached(problem);
}

static const double *in_index_order(const pk_spheres *spheres, const double *column, size_t width,
                                    double *out)
{
    if (column == NULL) {
        return NULL;
    }
    pk_spheres_export(spheres, column, width, out);
    return out;
}

/* The host's module needs the caller's order, and no module can take holes or turns. */
static size_t buffer_length(const pk_problem *problem)
{
    const pk_spheres *spheres = &problem->world.spheres;
    if (spheres->used > spheres->count || pk_turns(spheres)) {
        return spheres->count * (3 * spheres->dimension + 1) + 1;
    }
    return from_host(problem) ? spheres->count * 2 * spheres->dimension + 1 : 0;
}

static packing_status check_result(const pk_problem *problem, int code, size_t count,
                                   const double *results, bool by_sphere)
{
    if (code != 0) {
        return PK_FAIL(problem->error, PACKING_ERROR_CALLBACK,
                       "the objective's callback failed with code %d", code);
    }
    const size_t wild = from_host(problem) ? pk_first_wild(count, results) : count;
    if (wild == count) {
        return PACKING_OK;
    }
    return by_sphere ? PK_FAIL(problem->error, PACKING_ERROR_CALLBACK,
                               "the objective's callback gave sphere %zu a gradient of %g, which "
                               "is not finite within 1e100",
                               wild / problem->world.space.dimension, results[wild])
                     : PK_FAIL(problem->error, PACKING_ERROR_CALLBACK,
                               "the objective's callback gave a value of %g, which is not finite "
                               "within 1e100",
                               *results);
}

/* Writes the energy or the gradient. `buffer` is NULL or of buffer_length. */
static packing_status call(const pk_problem *problem, const double *positions, double *buffer,
                           bool energy, double *result)
{
    const pk_spheres *spheres = &problem->world.spheres;
    const size_t dimension = spheres->dimension;
    const size_t length = spheres->count * dimension;
    pk_objective_data data = {spheres->target, spheres->weight, problem->field,
                              problem->world.team};
    const packing_objective *table = table_of(problem);
    void *user = from_host(problem) ? table->user : &data;
    if (buffer != NULL) {
        pk_spheres_export_centres(spheres, positions, buffer);
        positions = buffer;
    }
    if (buffer != NULL && !from_host(problem)) {
        data.targets = in_index_order(spheres, data.targets, dimension, buffer + 2 * length);
        data.weights = in_index_order(spheres, data.weights, 1, buffer + 3 * length);
    }
    if (energy) {
        *result = NAN;
        return table->value == NULL ? PACKING_OK
                                    : check_result(problem,
                                                   table->value(user, (int)dimension,
                                                                spheres->count, positions, result),
                                                   1, result, false);
    }
    double *out = buffer == NULL ? result : memset(buffer + length, 0, length * sizeof *buffer);
    PK_TRY(check_result(problem,
                        table->gradient(user, (int)dimension, spheres->count, positions, out),
                        length, out, true));
    if (buffer != NULL) {
        pk_contacts_import(&problem->contacts, out, dimension, result);
    }
    return PACKING_OK;
}

static bool reserve_host_call(pk_problem *problem)
{
    return pk_reserve(&problem->host_call, &problem->host_call_capacity, 0, buffer_length(problem),
                      sizeof(double));
}

/* Within a solve, where there are no holes. */
static packing_status gradient_at(pk_problem *problem, const double *positions, double *gradient)
{
    problem->host_call_is_whole = false;
    if (!reserve_host_call(problem)) {
        return PK_NO_MEMORY(problem->error, "the objective");
    }
    PK_TRY(call(problem, positions, buffer_length(problem) > 0 ? problem->host_call : NULL, false,
                gradient));
    problem->host_call_is_whole = from_host(problem);
    pk_contacts_mask(&problem->contacts, PK_PINS_AND_LOCKS, gradient);
    return PACKING_OK;
}

packing_status pk_objective_update(pk_problem *problem, const double *positions)
{
    PK_TRY(pk_contacts_attach(&problem->contacts, &problem->gradient, PK_WORK_VECTOR));
    PK_TRY(gradient_at(problem, positions, problem->gradient));
    problem->gradient_norm = sqrt(pk_dense_square(pk_problem_layout(problem), problem->gradient));
    problem->peak_gradient = pk_max(problem->peak_gradient, problem->gradient_norm);
    return PACKING_OK;
}

packing_status pk_objective_recheck(pk_problem *problem, bool *changed)
{
    const pk_sizes *sizes = pk_problem_sizes(problem);
    const size_t length = sizes->count * sizes->dimension;
    const packing_objective *table = table_of(problem);
    *changed = false;
    if (!problem->host_call_is_whole) {
        return PACKING_OK;
    }
    double *answer = problem->host_call + length;
    const uint64_t before = pk_archive_checksum((void *)answer, length * sizeof *answer);
    memset(answer, 0, length * sizeof *answer);
    const int code = table->gradient(table->user, (int)sizes->dimension, sizes->count,
                                     problem->host_call, answer);
    problem->host_call_is_whole = false;
    PK_TRY(check_result(problem, code, length, answer, true));
    problem->host_call_is_whole = true;
    *changed = before != pk_archive_checksum((void *)answer, length * sizeof *answer);
    return PACKING_OK;
}

void pk_archive_objective(pk_archive *archive, pk_problem *problem)
{
    pk_sizes *sizes = &problem->world.sizes;
    PK_ARCHIVE_REALS(archive, &sizes->mean, &sizes->volume, &problem->gradient_norm,
                     &problem->curvature);
    PK_ARCHIVE_SCALES(archive, &sizes->unit);
    pk_archive_flag(archive, &problem->host_call_is_whole);
    if (problem->host_call_is_whole &&
        pk_archive_check(archive, from_host(problem), "a bad call") &&
        pk_archive_allocated(archive, reserve_host_call(problem))) {
        pk_archive_reals(archive, problem->host_call, 2 * sizes->count * sizes->dimension);
    }
}

static packing_status call_aside(const pk_problem *problem, bool energy, double *result)
{
    PK_TRY(check_attached(problem));
    const size_t length = buffer_length(problem);
    double *buffer = length > 0 ? pk_allocate(length, sizeof *buffer) : NULL;
    if (length > 0 && buffer == NULL) {
        return PK_NO_MEMORY(problem->error, "the objective");
    }
    const packing_status status =
        call(problem, problem->world.spheres.position, buffer, energy, result);
    pk_free(buffer);
    return status;
}

packing_status pk_objective_gradient(const pk_problem *problem, double *gradient)
{
    return call_aside(problem, false, gradient);
}

packing_status pk_objective_value(const pk_problem *problem, double *value)
{
    return call_aside(problem, true, value);
}

packing_status pk_objective_probe(pk_problem *problem)
{
    pk_contacts *contacts = &problem->contacts;
    const pk_layout layout = pk_problem_layout(problem);
    const double distance = probe_length * pk_problem_sizes(problem)->unit;
    problem->curvature = pk_problem_objective(problem)->curvature;
    if (!from_host(problem) || layout.count == 0) {
        return PACKING_OK;
    }
    PK_TRY(pk_contacts_prepare_trial(contacts));
    pk_random signs = {0};
    for (size_t at = 0; at < pk_length(layout); at++) {
        pk_trial(contacts)[at] =
            pk_positions(contacts)[at] + (pk_random_bits(&signs) % 2 == 0 ? distance : -distance);
    }
    pk_contacts_hold(contacts, PK_PINS_AND_LOCKS);
    PK_TRY(gradient_at(problem, pk_trial(contacts), problem->imbalance));
    const double square = pk_dense_add(layout, problem->imbalance, -1, problem->gradient, NULL);
    problem->curvature = sqrt(square / (double)pk_length(layout)) / distance;
    return PACKING_OK;
}

double pk_objective_stiffness(const pk_problem *problem)
{
    const pk_sizes *sizes = pk_problem_sizes(problem);
    if (pk_problem_objective(problem)->curvature > 0) {
        return pk_problem_objective(problem)->curvature;
    }
    const double pull = pk_ratio(problem->peak_gradient, sqrt((double)sizes->count)) / sizes->unit;
    const double stiffness = problem->curvature > flat_share * pull ? problem->curvature : pull;
    return stiffness > 1 / PK_LARGEST ? stiffness : 1;
}
