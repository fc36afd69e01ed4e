/* Sets and reads what each sphere is like. */
#include "api/bodies.h"
#include "contacts/statistics.h"
#include "support/memory.h"

#include <string.h>

static bool is_group(double value)
{
    return pk_moderate(value) && value >= 0 && value < PACKING_GROUP_COUNT && value == floor(value);
}

static bool is_lock(double value)
{
    return pk_moderate(value) && value >= 0 && value < 1 << PK_AXES && value == floor(value);
}

/* Those that can be set; the others have no name. */
static const struct property {
    const char *name, *range;
    bool (*allows)(double value);
    pk_column_name column;
    bool vector, reshapes;
    double initial;
} properties[] = {
    [PACKING_POSITION] = {"position", "finite and within 1e100", pk_moderate, PK_POSITION, true,
                          false, 0},
    [PACKING_RADIUS] = {"radius", "0 or from 1e-50 to 1e50", pk_is_size, PK_RADIUS, false, true, 0},
    [PACKING_TARGET] = {"target", "finite and within 1e100", pk_moderate, PK_TARGET, true, false,
                        0},
    [PACKING_MOBILITY] = {"mobility", "0 or from 1e-50 to 1e50", pk_is_size, PK_MOBILITY, false,
                          true, 1},
    [PACKING_WEIGHT] = {"weight", "finite and within 1e100", pk_moderate, PK_WEIGHT, false, false,
                        1},
    [PACKING_GROUP] = {"group", "a whole number from 0 to 63", is_group, PK_GROUP, false, true, 0},
    [PACKING_LOCKED_AXES] = {"set of locked axes", "a whole number with a bit for each axis",
                             is_lock, PK_LOCKS, false, true, 0},
};

/* The further locks keep a body from turning, which is another property. */
static unsigned visible_bits(const pk_spheres *spheres, const struct property *row)
{
    return row->column == PK_LOCKS ? (1U << spheres->dimension) - 1 : UINT8_MAX;
}

static packing_status check_request(const packing_solver *solver, packing_property property,
                                    size_t count, const uint64_t *ids, const double *values)
{
    if ((unsigned)property > PACKING_VOLUME) {
        return PK_REFUSE(solver, "%d is not a property", (int)property);
    }
    PK_TRY(ids == NULL ? pk_handle_check_count(solver, count) : PACKING_OK);
    PK_NEED_ARRAY(solver, count, values);
    for (size_t k = 0; ids != NULL && k < count; k++) {
        size_t index = 0;
        PK_TRY(pk_handle_find(solver, ids[k], &index));
    }
    return PACKING_OK;
}

packing_status packing_set_property(packing_solver *solver, packing_property property, size_t count,
                                    const uint64_t *ids, const double *values)
{
    PK_BEGIN_CHANGE(solver);
    pk_world *world = &solver->problem->world;
    pk_spheres *spheres = &world->spheres;
    PK_TRY(check_request(solver, property, count, ids, values));
    if (property >= PACKING_ORIENTATION) {
        return pk_set_body_property(solver, property, count, ids, values);
    }
    if (properties[property].name == NULL) {
        return PK_REFUSE(solver, "property %d is read only", (int)property);
    }
    const struct property *row = &properties[property];
    const size_t width = row->vector ? spheres->dimension : 1;
    for (size_t at = 0; at < count * width; at++) {
        if (!row->allows(values[at]) ||
            (row->column == PK_LOCKS && values[at] >= 1 << spheres->dimension)) {
            return PK_REFUSE(solver, "the %s of sphere %zu is %g, but must be %s", row->name,
                             pk_index_among(spheres, ids, at / width), values[at], row->range);
        }
    }
    if (count == 0) {
        return PACKING_OK;
    }
    if (!pk_spheres_require(spheres, row->column)) {
        return PK_NO_MEMORY(&solver->error, "a property of the spheres");
    }
    size_t bytes = 0;
    char *column = pk_spheres_column(spheres, row->column, &bytes);
    for (size_t k = 0; k < count; k++) {
        const size_t slot = spheres->slot[pk_index_among(spheres, ids, k)];
        if (property == PACKING_RADIUS) {
            pk_resize_body(spheres, slot, values[k]);
        } else if (bytes == 1) {
            uint8_t *own = (uint8_t *)column + slot;
            *own = (uint8_t)((*own & ~visible_bits(spheres, row)) | (unsigned)values[k]);
        } else {
            memcpy(column + slot * bytes, values + k * width, width * sizeof *values);
        }
        /* The lists leave out what is between pinned spheres and walls. */
        if (row->reshapes || (property == PACKING_POSITION && pk_is_pinned(spheres, slot))) {
            pk_contacts_invalidate(&solver->problem->contacts);
        }
    }
    if (property == PACKING_POSITION) {
        pk_contacts_unanchor(&solver->problem->contacts);
    }
    pk_handle_changed(solver);
    return PACKING_OK;
}

static void copy_out(const pk_spheres *spheres, const double *column, size_t stride, size_t width,
                     size_t count, const uint64_t *ids, double *values)
{
    for (size_t k = 0; k < count; k++) {
        const double *own = column + spheres->slot[pk_index_among(spheres, ids, k)] * stride;
        for (size_t at = 0; at < width; at++) {
            values[k * width + at] = own[at];
        }
    }
}

static packing_status get_measured(const packing_solver *solver, packing_property property,
                                   size_t count, const uint64_t *ids, double *values)
{
    const pk_world *world = &solver->problem->world;
    const pk_sizes sizes = pk_problem_measure_sizes(solver->problem);
    double *column = pk_allocate(world->spheres.used, sizeof *column);
    if (column == NULL) {
        return PK_NO_MEMORY(world->error, "a property of the spheres");
    }
    pk_handle_for_reading(solver)->busy++;
    const packing_status status =
        pk_statistics_property(&solver->problem->contacts, &sizes,
                               solver->problem->settings.contact_gap, property, column);
    pk_handle_for_reading(solver)->busy--;
    if (status == PACKING_OK) {
        copy_out(&world->spheres, column, 1, 1, count, ids, values);
    }
    pk_free(column);
    return status;
}

packing_status packing_get_property(const packing_solver *solver, packing_property property,
                                    size_t count, const uint64_t *ids, double *values)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    const pk_spheres *spheres = &solver->problem->world.spheres;
    PK_TRY(check_request(solver, property, count, ids, values));
    if (property >= PACKING_ORIENTATION) {
        return pk_get_body_property(solver, property, count, ids, values);
    }
    if (properties[property].name == NULL) {
        return get_measured(solver, property, count, ids, values);
    }
    const struct property *row = &properties[property];
    size_t bytes = 0;
    const void *column = pk_spheres_column(spheres, row->column, &bytes);
    if (column != NULL && bytes > 1) {
        copy_out(spheres, column, bytes / sizeof(double), row->vector ? spheres->dimension : 1,
                 count, ids, values);
        return PACKING_OK;
    }
    for (size_t k = 0; k < count; k++) {
        values[k] =
            column == NULL
                ? row->initial
                : ((const uint8_t *)column)[spheres->slot[pk_index_among(spheres, ids, k)]] &
                      visible_bits(spheres, row);
    }
    return PACKING_OK;
}

packing_status packing_set_targets(packing_solver *solver, size_t count, const double *targets)
{
    return packing_set_property(solver, PACKING_TARGET, count, NULL, targets);
}

packing_status packing_get_positions(const packing_solver *solver, size_t count, double *positions)
{
    return packing_get_property(solver, PACKING_POSITION, count, NULL, positions);
}
