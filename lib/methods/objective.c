#include "methods/objective.h"

#include "modules/objectives.h"
#include "support/memory.h"

#include <string.h>

static const packing_objective *const built_in[] = {[PK_QUADRATIC] = &pk_quadratic_objective,
                                                    [PK_NEAREST] = &pk_nearest_objective,
                                                    [PK_NO_OBJECTIVE] = &pk_none_objective,
                                                    [PK_FIELD] = &pk_field_objective};

static bool is_custom(const pk_problem *problem)
{
    return problem->settings.objective == PK_CUSTOM_OBJECTIVE;
}

static packing_status check_attached(const pk_problem *problem)
{
    if (is_custom(problem) && problem->custom_objective.gradient == NULL) {
        return PK_FAIL(
            problem->world.error, PACKING_ERROR_STATE,
            "the objective is custom, but has no callback: attach it with packing_set_objective");
    }
    return PACKING_OK;
}

packing_status pk_objective_check(const pk_problem *problem)
{
    if (problem->settings.objective == PK_QUADRATIC && problem->world.space.periodic) {
        return PK_FAIL(
            problem->world.error, PACKING_ERROR_STATE,
            "the objective quadratic has no meaning with a periodic axis: choose nearest or none");
    }
    return check_attached(problem);
}

static const double *in_index_order(const pk_spheres *spheres, const double *column, size_t width,
                                    double *out)
{
    for (size_t index = 0; column != NULL && index < spheres->count; index++) {
        for (size_t k = 0; k < width; k++) {
            out[index * width + k] = column[spheres->slot[index] * width + k];
        }
    }
    return column == NULL ? NULL : out;
}

/* The host's module needs the caller's order, and no module can take holes. */
static size_t buffer_length(const pk_problem *problem)
{
    const pk_spheres *spheres = &problem->world.spheres;
    if (spheres->used > spheres->count) {
        return spheres->count * (3 * spheres->dimension + 1) + 1;
    }
    return is_custom(problem) ? spheres->count * 2 * spheres->dimension + 1 : 0;
}

static packing_status check_result(const pk_problem *problem, int code, size_t count,
                                   const double *results, bool by_sphere)
{
    if (code != 0) {
        return PK_FAIL(problem->world.error, PACKING_ERROR_CALLBACK,
                       "the objective's callback failed with code %d", code);
    }
    const size_t wild = is_custom(problem) ? pk_first_wild(count, results) : count;
    if (wild == count) {
        return PACKING_OK;
    }
    return by_sphere ? PK_FAIL(problem->world.error, PACKING_ERROR_CALLBACK,
                               "the objective's callback gave sphere %zu a gradient of %g, which "
                               "is not finite within 1e100",
                               wild / problem->world.space.dimension, results[wild])
                     : PK_FAIL(problem->world.error, PACKING_ERROR_CALLBACK,
                               "the objective's callback gave a value of %g, which is not finite "
                               "within 1e100",
                               *results);
}

/* Writes the value or else, where that is NULL, the gradient. `buffer` is NULL or of buffer_length.
 */
static packing_status call(const pk_problem *problem, const double *positions, double *buffer,
                           double *gradient, double *value)
{
    const pk_spheres *spheres = &problem->world.spheres;
    const size_t dimension = spheres->dimension;
    const size_t length = spheres->count * dimension;
    pk_objective_data data = {spheres->target, spheres->weight, problem->field,
                              problem->world.threads};
    const packing_objective *table =
        is_custom(problem) ? &problem->custom_objective : built_in[problem->settings.objective];
    void *user = is_custom(problem) ? table->user : &data;
    if (buffer != NULL) {
        in_index_order(spheres, positions, dimension, buffer);
        positions = buffer;
    }
    if (buffer != NULL && !is_custom(problem)) {
        data.targets = in_index_order(spheres, data.targets, dimension, buffer + 2 * length);
        data.weights = in_index_order(spheres, data.weights, 1, buffer + 3 * length);
    }
    if (value != NULL) {
        *value = NAN;
        return table->value == NULL ? PACKING_OK
                                    : check_result(problem,
                                                   table->value(user, (int)dimension,
                                                                spheres->count, positions, value),
                                                   1, value, false);
    }
    double *out = buffer == NULL ? gradient : memset(buffer + length, 0, length * sizeof *buffer);
    PK_TRY(check_result(problem,
                        table->gradient(user, (int)dimension, spheres->count, positions, out),
                        length, out, true));
    for (size_t index = 0; buffer != NULL && index < spheres->count; index++) {
        for (size_t axis = 0; axis < dimension; axis++) {
            gradient[spheres->slot[index] * dimension + axis] = out[index * dimension + axis];
        }
    }
    return PACKING_OK;
}

packing_status pk_objective_update(pk_problem *problem, const double *positions)
{
    const size_t length = buffer_length(problem);
    double *gradient = problem->world.spheres.gradient;
    if (length > 0 &&
        !pk_reserve(&problem->by_index, &problem->by_index_capacity, 0, length, sizeof(double))) {
        return PK_NO_MEMORY(problem->world.error, "the objective");
    }
    PK_TRY(call(problem, positions, length > 0 ? problem->by_index : NULL, gradient, NULL));
    pk_problem_mask(problem, gradient);
    problem->gradient_norm = sqrt(pk_dense_square(pk_world_layout(&problem->world), gradient));
    problem->peak_gradient = pk_max(problem->peak_gradient, problem->gradient_norm);
    return PACKING_OK;
}

static packing_status call_aside(const pk_problem *problem, double *gradient, double *value)
{
    PK_TRY(check_attached(problem));
    const size_t length = buffer_length(problem);
    double *buffer = length > 0 ? pk_allocate(length, sizeof *buffer) : NULL;
    if (length > 0 && buffer == NULL) {
        return PK_NO_MEMORY(problem->world.error, "the objective");
    }
    const packing_status status =
        call(problem, problem->world.spheres.position, buffer, gradient, value);
    pk_free(buffer);
    return status;
}

packing_status pk_objective_gradient(const pk_problem *problem, double *gradient)
{
    return call_aside(problem, gradient, NULL);
}

packing_status pk_objective_value(const pk_problem *problem, double *value)
{
    return call_aside(problem, NULL, value);
}

packing_status pk_objective_probe(pk_problem *problem)
{
    const pk_world *world = &problem->world;
    const pk_spheres *spheres = &world->spheres;
    const pk_layout layout = pk_world_layout(world);
    const double distance = 1e-3 * world->sizes.unit;
    problem->curvature = problem->settings.objective == PK_FIELD ? 0 : 1;
    if (!is_custom(problem) || spheres->count == 0) {
        return PACKING_OK;
    }
    PK_TRY(pk_problem_require(problem, (pk_column_name[]){PK_SPARE, PK_COLUMN_COUNT}));
    pk_random signs = {0};
    for (size_t at = 0; at < layout.count * layout.dimension; at++) {
        spheres->spare[at] =
            spheres->position[at] + (pk_random_bits(&signs) % 2 == 0 ? distance : -distance);
    }
    pk_problem_hold(problem, spheres->spare);
    /* The update at the start of the solve has made room, and left the gradient to compare with. */
    PK_TRY(call(problem, spheres->spare, problem->by_index, spheres->imbalance, NULL));
    pk_problem_mask(problem, spheres->imbalance);
    problem->curvature =
        sqrt(pk_ratio(pk_dense_add(layout, spheres->imbalance, -1, spheres->gradient, NULL),
                      (double)(layout.count * layout.dimension))) /
        distance;
    return PACKING_OK;
}

double pk_objective_stiffness(const pk_problem *problem)
{
    const pk_world *world = &problem->world;
    if (problem->settings.objective < PK_FIELD) {
        return 1;
    }
    const double pull =
        pk_ratio(problem->peak_gradient, sqrt((double)world->spheres.count)) / world->sizes.unit;
    const double stiffness = problem->curvature > 1e-2 * pull ? problem->curvature : pull;
    return stiffness > 1 / PK_LARGEST ? stiffness : 1;
}
