/* The shapes, orientations and clumps of a packing_data. */
#include "api/data.h"

#include "support/memory.h"
#include "support/scalar.h"

#include <string.h>

static size_t width_of(packing_property property, int dimension)
{
    switch (property) {
    case PACKING_POSITION:
    case PACKING_SEMI_AXES:
        return (size_t)dimension;
    case PACKING_ORIENTATION:
        return dimension == 3 ? 4 : 1;
    case PACKING_RADIUS:
    case PACKING_LENGTH:
    case PACKING_CLUMP:
    case PACKING_KIND:
        return 1;
    default:
        return 0;
    }
}

static packing_status check_property(packing_data *data, packing_property property, size_t count,
                                     const double *values)
{
    PK_TRY(pk_data_check_count(data, count));
    const int dimension = data->content.dimension;
    if (width_of(property, dimension) == 0) {
        return PK_FAIL(
            &data->error, PACKING_ERROR_ARGUMENT,
            "a file has no property %d; packing_data_set_column() adds any other numbers",
            (int)property);
    }
    return values != NULL || count == 0
               ? PACKING_OK
               : PK_FAIL(&data->error, PACKING_ERROR_ARGUMENT, "values is NULL");
}

static const char *change_radius(pk_file_body *body, double *radius, double value)
{
    if (body->axes[0] > 0 && (value == 0 || !pk_is_size(value))) {
        return "is an ellipsoid, whose radius must be between 1e-50 and 1e50";
    }
    for (int k = 0; k < 3 && body->axes[k] > 0 && value != *radius; ++k) {
        body->axes[k] = body->axes[k] / *radius * value;
    }
    *radius = value;
    return NULL;
}

/* A shape replaces any other, and 0 takes only its own kind away. */
static const char *change_shape(pk_file_body *body, double *radius, packing_property property,
                                size_t width, const double *values)
{
    bool any = false;
    for (size_t k = 0; k < width; ++k) {
        any = any || values[k] != 0;
    }
    if (property == PACKING_CLUMP &&
        (values[0] < 0 || values[0] > PK_MAX_SPHERES || values[0] != floor(values[0]))) {
        return "has no whole number as its clump";
    }
    if (any || property == PACKING_LENGTH) {
        body->length = property == PACKING_LENGTH ? values[0] : 0;
    }
    if (any || property == PACKING_CLUMP) {
        body->clump = property == PACKING_CLUMP ? (size_t)values[0] : 0;
    }
    for (size_t k = 0; k < 3 && (any || property == PACKING_SEMI_AXES); ++k) {
        body->axes[k] = property == PACKING_SEMI_AXES && k < width ? values[k] : 0;
    }
    *radius = body->axes[0] > 0 ? pk_file_body_least_axis(body) : *radius;
    return NULL;
}

/* Returns the fault of the body that results, or NULL. */
static const char *change(const pk_content *content, packing_property property,
                          const double *values, pk_file_body *body, double *radius)
{
    const int dimension = content->dimension;
    const char *fault = NULL;
    if (property == PACKING_RADIUS) {
        fault = change_radius(body, radius, values[0]);
    } else if (property != PACKING_ORIENTATION) {
        fault = change_shape(body, radius, property, width_of(property, dimension), values);
    } else if (dimension == 2) {
        pk_file_body_set_angle(body, values[0]);
    } else if (!pk_file_body_set_turn(body, values)) {
        fault = "has a quaternion of length 0";
    }
    return fault != NULL ? fault : pk_file_body_fault(body, *radius, dimension, content->clumps);
}

static packing_status set_bodies(packing_data *data, packing_property property,
                                 const double *values)
{
    pk_content *content = &data->content;
    const size_t width = width_of(property, content->dimension);
    for (size_t i = 0; i < content->count; ++i) {
        pk_file_body body = pk_body_at(content, i);
        double radius = content->radii[i];
        const char *fault = change(content, property, values + i * width, &body, &radius);
        if (fault != NULL) {
            return PK_FAIL(&data->error, PACKING_ERROR_ARGUMENT, "the body at index %zu %s", i,
                           fault);
        }
    }
    if (content->bodies == NULL && !pk_content_add_bodies(content, content->count)) {
        return PK_NO_MEMORY(&data->error, "the bodies");
    }
    for (size_t i = 0; i < content->count; ++i) {
        (void)change(content, property, values + i * width, &content->bodies[i],
                     &content->radii[i]);
    }
    return PACKING_OK;
}

packing_status packing_data_set_property(packing_data *data, packing_property property,
                                         size_t count, const double *values)
{
    PK_TRY(check_property(data, property, count, values));
    const pk_content *content = &data->content;
    if (property == PACKING_POSITION) {
        return packing_data_set_positions(data, count, values);
    }
    if (property == PACKING_RADIUS && content->bodies == NULL) {
        return packing_data_set_radii(data, count, values);
    }
    if (property == PACKING_KIND) {
        return PK_FAIL(&data->error, PACKING_ERROR_ARGUMENT, "a body's kind is read only");
    }
    if (content->dimension != 2 && content->dimension != 3) {
        return PK_FAIL(&data->error, PACKING_ERROR_ARGUMENT,
                       "bodies have shapes and orientations in 2D and 3D, not in %dD",
                       content->dimension);
    }
    if (content->source.verbatim != NULL && property != PACKING_ORIENTATION) {
        return PK_FAIL(&data->error, PACKING_ERROR_STATE,
                       "--keep-layout changes only the coordinates and the orientations, so sizes "
                       "and shapes must stay");
    }
    PK_TRY(pk_data_check_values(data, "values", count, width_of(property, content->dimension),
                                values, property == PACKING_RADIUS ? 0 : -PK_MAX_LENGTH));
    return set_bodies(data, property, values);
}

packing_status packing_data_get_property(packing_data *data, packing_property property,
                                         size_t count, double *values)
{
    PK_TRY(check_property(data, property, count, values));
    const pk_content *content = &data->content;
    const size_t width = width_of(property, content->dimension);
    for (size_t i = 0; i < count; ++i) {
        const pk_file_body body = pk_body_at(content, i);
        double found[PACKING_MAX_DIMENSION] = {0};
        if (property == PACKING_POSITION) {
            memcpy(found, content->positions + i * width, width * sizeof *found);
        } else if (property == PACKING_SEMI_AXES) {
            memcpy(found, body.axes, sizeof body.axes);
        } else if (property == PACKING_ORIENTATION && width == 4) {
            memcpy(found, body.turn, sizeof body.turn);
        } else {
            found[0] = property == PACKING_ORIENTATION ? body.angle
                       : property == PACKING_RADIUS    ? content->radii[i]
                       : property == PACKING_LENGTH    ? body.length
                       : property == PACKING_CLUMP     ? (double)body.clump
                                                       : (double)pk_file_body_kind(&body);
        }
        memcpy(values + i * width, found, width * sizeof *found);
    }
    return PACKING_OK;
}

static packing_status check_clump(packing_data *data, int dimension, size_t count,
                                  const double *centres, const double *radii)
{
    if ((dimension != 2 && dimension != 3) || count == 0 || count > PACKING_MAX_CLUMP) {
        return PK_FAIL(&data->error, PACKING_ERROR_ARGUMENT,
                       "a clump has 1 to %d spheres in 2D or 3D, not %zu in %dD", PACKING_MAX_CLUMP,
                       count, dimension);
    }
    const size_t axes = (size_t)dimension;
    PK_TRY(pk_data_check_values(data, "centres", count, axes, centres, -PK_MAX_LENGTH));
    PK_TRY(pk_data_check_values(data, "radii", count, 1, radii, 0));
    for (size_t k = 0; k < count; ++k) {
        if (radii[k] == 0 || !pk_is_size(radii[k]) ||
            pk_first_wild(axes, centres + k * axes) < axes) {
            return PK_FAIL(&data->error, PACKING_ERROR_ARGUMENT,
                           "the clump's sphere at index %zu needs a radius between 1e-50 and 1e50, "
                           "and a centre within 1e100",
                           k);
        }
    }
    return PACKING_OK;
}

packing_status packing_data_add_clump(packing_data *data, int dimension, size_t count,
                                      const double *centres, const double *radii, size_t *clump)
{
    PK_TRY(data == NULL ? PACKING_ERROR_ARGUMENT
                        : check_clump(data, dimension, count, centres, radii));
    pk_file_clumps *clumps = &data->clumps;
    pk_file_clump made = {count, pk_allocate_zeroed(count, sizeof *made.spheres), 0, 0, true};
    if (made.spheres == NULL || !pk_reserve(&clumps->list, &clumps->capacity, clumps->count,
                                            clumps->count + 1, sizeof made)) {
        pk_free(made.spheres);
        return PK_NO_MEMORY(&data->error, "the clump");
    }
    for (size_t k = 0; k < count; ++k) {
        double *sphere = made.spheres[k];
        memcpy(sphere, centres + k * (size_t)dimension, (size_t)dimension * sizeof *sphere);
        sphere[3] = radii[k];
        made.radius = pk_max(made.radius, radii[k]);
        made.reach = pk_max(made.reach, sqrt(pk_dot(3, sphere, sphere)) + radii[k]);
        made.flat = made.flat && sphere[2] == 0;
    }
    clumps->list[clumps->count++] = made;
    if (clump != NULL) {
        *clump = clumps->count;
    }
    return PACKING_OK;
}
