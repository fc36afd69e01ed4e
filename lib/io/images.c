#include "io/images.h"

#include <math.h>
#include <string.h>

static bool is_axis(char letter)
{
    return letter >= 'x' && letter <= 'z';
}

pk_follower pk_follower_named(const char *name, pk_family family)
{
    if (name[0] == 'i' && is_axis(name[1]) && name[2] == '\0') {
        return (pk_follower){PK_IMAGE_FLAG, name[1] - 'x'};
    }
    if (!is_axis(name[0])) {
        return (pk_follower){PK_FOLLOWS_NOTHING, 0};
    }
    const bool dumped = family == PK_LAMMPS_DUMP;
    const pk_follower_form form = strcmp(name + 1, "u") == 0              ? PK_UNWRAPPED
                                  : dumped && strcmp(name + 1, "s") == 0  ? PK_SCALED
                                  : dumped && strcmp(name + 1, "su") == 0 ? PK_SCALED_UNWRAPPED
                                                                          : PK_FOLLOWS_NOTHING;
    return (pk_follower){form, name[0] - 'x'};
}

static double side_of(const pk_box *box, int axis)
{
    return box->upper[axis] - box->lower[axis];
}

double pk_written_coordinate(const pk_content *content, size_t sphere, int axis)
{
    if (axis >= content->dimension) {
        return axis == 2 ? content->flat_z : 0;
    }
    const double value = pk_coordinate(content, sphere, axis);
    const double lower = content->box.lower[axis];
    const double upper = content->box.upper[axis];
    if (!content->box.periodic[axis] || (value >= lower && value < upper)) {
        return value;
    }
    const double offset = fmod(value - lower, upper - lower);
    const double wrapped = offset < 0 ? upper + offset : lower + offset;
    return wrapped >= lower && wrapped < upper ? wrapped : lower;
}

double pk_scaled_coordinate(const pk_content *content, int axis, double coordinate)
{
    return (coordinate - content->source.box.lower[axis]) / side_of(&content->source.box, axis);
}

/* The nearest whole number that a file takes for an image flag. */
static double usable(double flag)
{
    return fmax(fmin(round(flag), INT32_MAX), -INT32_MAX) + 0.0;
}

/* How many sides a coordinate lies beyond the sphere's wrapped centre. */
static double crossings(const pk_content *content, size_t sphere, int axis, double coordinate)
{
    const double beyond = coordinate - pk_written_coordinate(content, sphere, axis);
    return content->box.periodic[axis] ? usable(beyond / side_of(&content->box, axis)) : 0;
}

static bool parse_finite(const char *cell, double *value)
{
    return pk_parse_number(cell, strlen(cell), value) && isfinite(*value);
}

static double followed(const pk_content *content, pk_follower follower, size_t sphere, double value)
{
    const pk_source *source = &content->source;
    const int axis = follower.axis;
    const double now = pk_coordinate(content, sphere, axis);
    if (follower.form == PK_IMAGE_FLAG) {
        return (source->images_included ? 0 : value) + crossings(content, sphere, axis, now);
    }
    const size_t at = sphere * (size_t)content->dimension + (size_t)axis;
    const double moved = source->positions == NULL ? 0 : now - source->positions[at];
    if (follower.form == PK_UNWRAPPED) {
        return value + moved;
    }
    if (moved == 0 || isinf(source->box.lower[axis])) {
        return value;
    }
    return follower.form == PK_SCALED
               ? pk_scaled_coordinate(content, axis, pk_written_coordinate(content, sphere, axis))
               : value + moved / side_of(&source->box, axis);
}

const char *pk_written_cell(const pk_content *content, const pk_column *column, size_t sphere,
                            pk_number_text *buffer)
{
    const char *cell = pk_column_cell(column, sphere);
    const pk_follower follower = pk_follower_named(column->name, content->source.family);
    double value = 0;
    if (follower.form == PK_FOLLOWS_NOTHING || follower.axis >= content->dimension ||
        !parse_finite(cell, &value)) {
        return cell;
    }
    const double now = followed(content, follower, sphere, value);
    if (now == value || !isfinite(now)) {
        return cell;
    }
    *buffer = pk_format_number(now);
    return buffer->text;
}

pk_images pk_images_find(const pk_content *content)
{
    pk_images images = {{NULL}, false, false};
    for (size_t k = 0; k < content->column_count; ++k) {
        const pk_column *column = &content->columns[k];
        const pk_follower follower = pk_follower_named(column->name, content->source.family);
        if (follower.form == PK_IMAGE_FLAG ||
            (follower.form != PK_FOLLOWS_NOTHING && follower.form != PK_SCALED &&
             images.by_axis[follower.axis] == NULL)) {
            images.by_axis[follower.axis] = column;
            images.in_columns = true;
        }
    }
    images.in_positions =
        content->source.unwrapped && !images.in_columns && pk_count_wrapped(content) > 0;
    return images;
}

double pk_written_image(const pk_content *content, const pk_images *images, size_t sphere, int axis)
{
    const pk_box *given = &content->source.box;
    const pk_column *column = images->by_axis[axis];
    pk_number_text buffer;
    double value = 0;
    if (column != NULL && parse_finite(pk_written_cell(content, column, sphere, &buffer), &value)) {
        const pk_follower_form form = pk_follower_named(column->name, content->source.family).form;
        if (form == PK_IMAGE_FLAG) {
            return usable(value);
        }
        if (form == PK_UNWRAPPED) {
            return crossings(content, sphere, axis, value);
        }
        if (isfinite(given->lower[axis])) {
            return crossings(content, sphere, axis,
                             given->lower[axis] + value * side_of(given, axis));
        }
    }
    return axis < content->dimension
               ? crossings(content, sphere, axis, pk_coordinate(content, sphere, axis))
               : 0;
}

size_t pk_count_wrapped(const pk_content *content)
{
    const pk_box *box = &content->box;
    size_t count = 0;
    bool periodic = false;
    for (int axis = 0; axis < content->dimension; ++axis) {
        periodic |= box->periodic[axis];
    }
    for (size_t i = 0; periodic && i < content->count; ++i) {
        bool beyond = false;
        for (int axis = 0; axis < content->dimension; ++axis) {
            const double value = pk_coordinate(content, i, axis);
            beyond |=
                box->periodic[axis] && (value < box->lower[axis] || value >= box->upper[axis]);
        }
        count += beyond;
    }
    return count;
}
