#include "api/data.h"

#include "io/formats.h"
#include "support/memory.h"

#include <math.h>
#include <string.h>

static packing_status refuse_null(packing_data *data, const char *what)
{
    return data == NULL ? PACKING_ERROR_ARGUMENT
                        : PK_FAIL(&data->error, PACKING_ERROR_ARGUMENT, "%s is NULL", what);
}

static packing_status require_spheres(packing_data *data)
{
    return data->content.dimension > 0 && data->content.facets == NULL
               ? PACKING_OK
               : PK_FAIL(&data->error, PACKING_ERROR_STATE, "no spheres have been read or set");
}

packing_status pk_data_check_count(packing_data *data, size_t count)
{
    PK_TRY(data == NULL ? PACKING_ERROR_ARGUMENT : require_spheres(data));
    return count == data->content.count
               ? PACKING_OK
               : PK_FAIL(&data->error, PACKING_ERROR_ARGUMENT,
                         "the count is %zu, but there are %zu spheres", count, data->content.count);
}

packing_status pk_data_check_values(packing_data *data, const char *what, size_t count,
                                    size_t width, const double *values, double lowest)
{
    if (values == NULL && count > 0) {
        return refuse_null(data, what);
    }
    for (size_t i = 0; i < count * width; ++i) {
        if (!isfinite(values[i]) || values[i] < lowest || values[i] > PK_MAX_LENGTH) {
            return PK_FAIL(&data->error, PACKING_ERROR_ARGUMENT,
                           "%s at index %zu has %s, which is not between %s and 1e300", what,
                           i / width, pk_format_number(values[i]).text,
                           pk_format_number(lowest).text);
        }
    }
    return PACKING_OK;
}

packing_status packing_data_create(packing_data **data)
{
    if (data == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    *data = pk_allocate_zeroed(1, sizeof **data);
    if (*data == NULL) {
        return PACKING_ERROR_MEMORY;
    }
    (*data)->content = pk_no_content();
    (*data)->options.clumps = &(*data)->clumps;
    return PACKING_OK;
}

void packing_data_destroy(packing_data *data)
{
    if (data != NULL) {
        pk_content_free(&data->content);
        for (size_t k = 0; k < data->clumps.count; ++k) {
            pk_free(data->clumps.list[k].spheres);
        }
        pk_free(data->clumps.list);
        pk_free(data);
    }
}

packing_status packing_data_set_option(packing_data *data, const char *name, const char *value)
{
    return data == NULL || name == NULL ? refuse_null(data, "the option's name")
                                        : pk_options_set(&data->options, name, value, &data->error);
}

packing_status packing_data_read_bytes(packing_data *data, const char *name, const void *bytes,
                                       size_t size)
{
    if (data == NULL || name == NULL || (bytes == NULL && size > 0)) {
        return refuse_null(data, name == NULL ? "the name" : "the bytes");
    }
    return pk_read_content(name, bytes, size, &data->options, &data->content, &data->notes,
                           &data->error);
}

packing_status packing_data_read(packing_data *data, const char *path)
{
    if (data == NULL || path == NULL) {
        return refuse_null(data, "the path");
    }
    unsigned char *bytes = NULL;
    size_t size = 0;
    PK_TRY(pk_file_read(path, &bytes, &size, &data->error));
    const packing_status status = packing_data_read_bytes(
        data, strcmp(path, "-") == 0 ? "standard input" : path, bytes, size);
    pk_free(bytes);
    return status;
}

packing_status packing_data_set_spheres(packing_data *data, int dimension, size_t count,
                                        const double *positions, const double *radii)
{
    if (data == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    if (dimension < 1 || dimension > PACKING_MAX_DIMENSION) {
        return PK_FAIL(&data->error, PACKING_ERROR_ARGUMENT, "the dimension is %d, not 1 to %d",
                       dimension, PACKING_MAX_DIMENSION);
    }
    if (count > PK_MAX_SPHERES) {
        return PK_FAIL(&data->error, PACKING_ERROR_MEMORY, "%zu spheres are past the limit of %d",
                       count, PK_MAX_SPHERES);
    }
    PK_TRY(pk_data_check_values(data, "positions", count, (size_t)dimension, positions,
                                -PK_MAX_LENGTH));
    PK_TRY(pk_data_check_values(data, "radii", count, 1, radii, 0));
    pk_content content = pk_no_content();
    if (!pk_content_allocate(&content, dimension, count)) {
        pk_content_free(&content);
        return PK_NO_MEMORY(&data->error, "the spheres");
    }
    content.count = count;
    content.clumps = &data->clumps;
    if (count > 0) {
        memcpy(content.positions, positions, count * (size_t)dimension * sizeof *positions);
        memcpy(content.radii, radii, count * sizeof *radii);
    }
    pk_content_free(&data->content);
    data->content = content;
    data->notes.text[0] = '\0';
    return PACKING_OK;
}

packing_status packing_data_set_positions(packing_data *data, size_t count, const double *positions)
{
    PK_TRY(pk_data_check_count(data, count));
    const size_t dimension = (size_t)data->content.dimension;
    PK_TRY(pk_data_check_values(data, "positions", count, dimension, positions, -PK_MAX_LENGTH));
    if (count > 0) {
        memmove(data->content.positions, positions, count * dimension * sizeof *positions);
    }
    return PACKING_OK;
}

packing_status packing_data_set_radii(packing_data *data, size_t count, const double *radii)
{
    PK_TRY(pk_data_check_count(data, count));
    PK_TRY(pk_data_check_values(data, "radii", count, 1, radii, 0));
    if (data->content.bodies != NULL) {
        return packing_data_set_property(data, PACKING_RADIUS, count, radii);
    }
    if (data->content.source.verbatim != NULL) {
        return PK_FAIL(&data->error, PACKING_ERROR_STATE,
                       "--keep-layout changes only the coordinates, so the radii must stay");
    }
    if (count > 0) {
        memmove(data->content.radii, radii, count * sizeof *radii);
    }
    return PACKING_OK;
}

static bool is_bound(double value, bool periodic)
{
    return isinf(value) ? !periodic : !isnan(value) && fabs(value) <= PK_MAX_LENGTH;
}

packing_status packing_data_set_box(packing_data *data, const double *lower, const double *upper,
                                    const int *periodic)
{
    if (data == NULL || (lower == NULL) != (upper == NULL)) {
        return refuse_null(data, "one of the bounds");
    }
    PK_TRY(require_spheres(data));
    pk_box box = lower == NULL ? pk_no_box() : data->content.box;
    box.tilted = 0;
    for (int axis = 0; lower != NULL && axis < data->content.dimension; ++axis) {
        box.lower[axis] = lower[axis];
        box.upper[axis] = upper[axis];
        box.periodic[axis] = periodic != NULL && periodic[axis] != 0;
        if (!is_bound(lower[axis], box.periodic[axis]) ||
            !is_bound(upper[axis], box.periodic[axis]) || lower[axis] >= upper[axis]) {
            return PK_FAIL(&data->error, PACKING_ERROR_ARGUMENT,
                           "the box runs from %s to %s along %s; the lower bound must be below the "
                           "upper, and both finite on a periodic axis",
                           pk_format_number(lower[axis]).text, pk_format_number(upper[axis]).text,
                           pk_axis_name(axis));
        }
    }
    data->content.box = box;
    return PACKING_OK;
}

packing_status packing_data_set_edges(packing_data *data, const double *origin, const double *edges,
                                      const int *periodic)
{
    PK_TRY(data == NULL ? PACKING_ERROR_ARGUMENT : require_spheres(data));
    const int axes = data->content.dimension;
    PK_TRY(pk_data_check_values(data, "origin", (size_t)axes, 1, origin, -PK_MAX_LENGTH));
    PK_TRY(pk_data_check_values(data, "edges", (size_t)axes, (size_t)axes, edges, -PK_MAX_LENGTH));
    pk_box box = data->content.box;
    if (!pk_box_set_edges(&box, axes, origin, edges)) {
        return PK_FAIL(&data->error, PACKING_ERROR_ARGUMENT, "the cell " PK_BAD_CELL);
    }
    for (int axis = 0; axis < axes; ++axis) {
        box.periodic[axis] = periodic != NULL && periodic[axis] != 0;
        if (box.periodic[axis] && !pk_box_has_side(&box, axis)) {
            return PK_FAIL(&data->error, PACKING_ERROR_ARGUMENT,
                           "the edge at index %d is periodic, but has no length", axis);
        }
    }
    data->content.box = box;
    return PACKING_OK;
}

packing_status packing_data_set_column(packing_data *data, const char *name, size_t count,
                                       const double *values)
{
    PK_TRY(data == NULL || name == NULL ? refuse_null(data, "the name")
                                        : pk_data_check_count(data, count));
    const size_t length = strlen(name);
    if (length == 0 || length >= PK_NAME_SIZE ||
        pk_role_is_length(pk_meaning_of(pk_text_of(name)).role)) {
        return PK_FAIL(&data->error, PACKING_ERROR_ARGUMENT,
                       "'%s' cannot name a column: it is empty, too long, or the name of a "
                       "coordinate or a size",
                       pk_excerpt_of(name).text);
    }
    PK_TRY(pk_data_check_values(data, "values", count, 1, values, -PK_MAX_LENGTH));
    pk_column fresh = {.count = 0};
    memcpy(fresh.name, name, length);
    bool filled = true;
    for (size_t i = 0; filled && i < count; ++i) {
        filled = pk_column_put(&fresh, i, pk_text_of(pk_format_number(values[i]).text)) != NULL;
    }
    if (!filled || !pk_content_set_column(&data->content, &fresh)) {
        pk_column_free(&fresh);
        return PK_NO_MEMORY(&data->error, "the column");
    }
    return PACKING_OK;
}

packing_status packing_data_set_contacts(packing_data *data, size_t count, const size_t *first,
                                         const size_t *second, const double *forces)
{
    if (data == NULL || (count > 0 && (first == NULL || second == NULL))) {
        return refuse_null(data, "an array of indices");
    }
    PK_TRY(pk_data_check_values(data, "forces", count, 1, forces, -PK_MAX_LENGTH));
    for (size_t k = 0; k < count; ++k) {
        if (first[k] >= data->content.count || second[k] >= data->content.count) {
            return PK_FAIL(&data->error, PACKING_ERROR_ARGUMENT,
                           "contact %zu joins spheres %zu and %zu, but there are %zu", k, first[k],
                           second[k], data->content.count);
        }
    }
    if (!pk_resize(&data->content.pairs, 0, count, sizeof(pk_pair))) {
        return PK_NO_MEMORY(&data->error, "the contacts");
    }
    for (size_t k = 0; k < count; ++k) {
        data->content.pairs[k] = (pk_pair){first[k], second[k], forces[k]};
    }
    data->content.pair_count = count;
    return PACKING_OK;
}

int packing_data_get_dimension(const packing_data *data)
{
    return data == NULL ? 0 : data->content.dimension;
}

size_t packing_data_get_count(const packing_data *data)
{
    return data == NULL ? 0 : data->content.count;
}

const double *packing_data_get_positions(const packing_data *data)
{
    return data == NULL ? NULL : data->content.positions;
}

const double *packing_data_get_radii(const packing_data *data)
{
    return data == NULL ? NULL : data->content.radii;
}

int packing_data_get_box(const packing_data *data, double *lower, double *upper, int *periodic)
{
    int bounded = 0;
    for (int axis = 0; axis < packing_data_get_dimension(data); ++axis) {
        const pk_box *box = &data->content.box;
        bounded |= box->tilted || isfinite(box->lower[axis]) || isfinite(box->upper[axis]);
        if (lower != NULL) {
            lower[axis] = box->lower[axis];
        }
        if (upper != NULL) {
            upper[axis] = box->upper[axis];
        }
        if (periodic != NULL) {
            periodic[axis] = box->periodic[axis];
        }
    }
    return bounded;
}

int packing_data_get_edges(const packing_data *data, double *origin, double *edges, int *periodic)
{
    double unwanted[PACKING_MAX_DIMENSION * PACKING_MAX_DIMENSION];
    if (data == NULL || !data->content.box.tilted) {
        return 0;
    }
    pk_box_get_edges(&data->content.box, data->content.dimension,
                     origin == NULL ? unwanted : origin, edges == NULL ? unwanted : edges);
    return packing_data_get_box(data, NULL, NULL, periodic);
}

const double *packing_data_get_solid(const packing_data *data, size_t *facet_count)
{
    if (facet_count != NULL) {
        *facet_count = data == NULL ? 0 : data->content.facet_count;
    }
    return data == NULL ? NULL : data->content.facets;
}

const char *packing_data_get_column_name(const packing_data *data, size_t column)
{
    return data == NULL || column >= data->content.column_count
               ? NULL
               : data->content.columns[column].name;
}

const char *packing_data_get_cell(const packing_data *data, const char *name, size_t index)
{
    const pk_column *column =
        data == NULL || name == NULL ? NULL : pk_content_find(&data->content, name);
    return column == NULL || index >= data->content.count ? NULL : pk_column_cell(column, index);
}

const char *packing_data_get_notes(const packing_data *data)
{
    return data == NULL ? "" : data->notes.text;
}

packing_status packing_data_check_output(packing_data *data, const char *path, const char *format)
{
    if (data == NULL || path == NULL) {
        return refuse_null(data, "the path");
    }
    PK_TRY(data->content.facets == NULL ? PACKING_OK : require_spheres(data));
    pk_writer writer = {.content = &data->content, .error = &data->error};
    PK_TRY(pk_writer_prepare(&writer, path, format, &data->options));
    return pk_file_check_writable(path, &data->error);
}

packing_status packing_data_write(packing_data *data, const char *path, const char *format)
{
    PK_TRY(data == NULL || path == NULL ? refuse_null(data, "the path") : require_spheres(data));
    pk_writer writer = {.content = &data->content, .error = &data->error};
    PK_TRY(pk_writer_prepare(&writer, path, format, &data->options));
    PK_TRY(pk_write_content(&writer));
    data->notes = writer.notes;
    return PACKING_OK;
}

packing_status packing_data_write_bytes(packing_data *data, const char *path, const void *bytes,
                                        size_t size)
{
    if (data == NULL || path == NULL || (bytes == NULL && size > 0)) {
        return refuse_null(data, path == NULL ? "the path" : "the bytes");
    }
    return pk_file_replace(path, bytes, size, &data->error);
}

const char *packing_data_get_error_message(const packing_data *data)
{
    return data == NULL ? "the handle is NULL" : data->error.text;
}
