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

double pk_written_coordinate(const pk_content *content, size_t sphere, int axis)
{
    if (axis >= content->dimension) {
        return axis == 2 ? content->flat_z : 0;
    }
    if (content->box.tilted) {
        return pk_written_centre(content, sphere).at[axis];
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

pk_point pk_written_centre(const pk_content *content, size_t sphere)
{
    pk_point centre = pk_centre(content, sphere);
    if (content->box.tilted) {
        (void)pk_box_wrap(&content->box, &centre);
        return centre;
    }
    for (int axis = 0; axis < content->dimension; ++axis) {
        centre.at[axis] = pk_written_coordinate(content, sphere, axis);
    }
    return centre;
}

static pk_point centre_as_read(const pk_content *content, size_t sphere)
{
    const size_t axes = (size_t)content->dimension;
    pk_point centre = pk_centre(content, sphere);
    if (content->source.positions != NULL) {
        memcpy(centre.at, content->source.positions + sphere * axes, axes * sizeof *centre.at);
    }
    return centre;
}

bool pk_has_moved(const pk_content *content, size_t sphere, int axis)
{
    const bool coupled = content->box.tilted || content->source.box.tilted;
    const pk_point before = centre_as_read(content, sphere);
    bool moved = false;
    for (int k = 0; k < content->dimension; ++k) {
        moved |= (coupled || k == axis) && pk_coordinate(content, sphere, k) != before.at[k];
    }
    return moved;
}

double pk_nearest_flag(double crossings)
{
    return fmax(fmin(round(crossings), INT32_MAX), -INT32_MAX) + 0.0;
}

/* How many edges a point lies beyond the sphere's wrapped centre. */
static double crossings(const pk_content *content, size_t sphere, int axis, const pk_point *point)
{
    if (!content->box.periodic[axis]) {
        return 0;
    }
    pk_point wrapped = {{0}};
    if (axis < content->box.tilted) {
        wrapped = pk_written_centre(content, sphere);
    } else {
        wrapped.at[axis] = pk_written_coordinate(content, sphere, axis);
    }
    return pk_nearest_flag(pk_box_span(&content->box, axis, &wrapped, point));
}

static bool parse_finite(const char *cell, double *value)
{
    return pk_parse_number(cell, strlen(cell), value) && isfinite(*value);
}

static double followed(const pk_content *content, pk_follower follower, size_t sphere, double value)
{
    const pk_source *source = &content->source;
    const int axis = follower.axis;
    const pk_point now = pk_centre(content, sphere);
    if (follower.form == PK_IMAGE_FLAG) {
        return (source->images_included ? 0 : value) + crossings(content, sphere, axis, &now);
    }
    const pk_point before = centre_as_read(content, sphere);
    if (follower.form == PK_UNWRAPPED) {
        return value + (now.at[axis] - before.at[axis]);
    }
    if (!pk_has_moved(content, sphere, axis) || !pk_box_has_side(&source->box, axis)) {
        return value;
    }
    const pk_point wrapped = pk_written_centre(content, sphere);
    return follower.form == PK_SCALED ? pk_box_fraction(&source->box, axis, &wrapped)
                                      : value + pk_box_span(&source->box, axis, &before, &now);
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

/* The number in the column that tells of an axis's images, and its form. */
static pk_follower_form image_cell(const pk_content *content, const pk_images *images,
                                   size_t sphere, int axis, double *value)
{
    const pk_column *column = images->by_axis[axis];
    pk_number_text buffer;
    return column != NULL && parse_finite(pk_written_cell(content, column, sphere, &buffer), value)
               ? pk_follower_named(column->name, content->source.family).form
               : PK_FOLLOWS_NOTHING;
}

/* The centre, with what the columns of unwrapped coordinates say in place of its own. */
static pk_point centre_by_columns(const pk_content *content, const pk_images *images, size_t sphere)
{
    const pk_box *given = &content->source.box;
    pk_point centre = pk_centre(content, sphere);
    centre.at[2] = content->dimension < 3 ? content->flat_z : centre.at[2];
    const pk_point start = centre;
    for (int axis = 0; axis < 3; ++axis) {
        double value = 0;
        const pk_follower_form form = image_cell(content, images, sphere, axis, &value);
        if (form == PK_UNWRAPPED) {
            centre.at[axis] = value;
        } else if (form == PK_SCALED_UNWRAPPED && pk_box_has_side(given, axis)) {
            pk_box_shift(given, axis, value - pk_box_fraction(given, axis, &start), &centre);
        }
    }
    return centre;
}

double pk_written_image(const pk_content *content, const pk_images *images, size_t sphere, int axis)
{
    double value = 0;
    if (image_cell(content, images, sphere, axis, &value) == PK_IMAGE_FLAG) {
        return pk_nearest_flag(value);
    }
    const pk_point centre = centre_by_columns(content, images, sphere);
    return crossings(content, sphere, axis, &centre);
}

pk_point pk_unwrapped_centre(const pk_content *content, const pk_images *images, size_t sphere)
{
    pk_point centre = centre_by_columns(content, images, sphere);
    for (int axis = 0; axis < content->dimension && axis < 3; ++axis) {
        double flag = 0;
        if (image_cell(content, images, sphere, axis, &flag) == PK_IMAGE_FLAG &&
            pk_box_has_side(&content->box, axis)) {
            const double counted = crossings(content, sphere, axis, &centre);
            pk_box_shift(&content->box, axis, pk_nearest_flag(flag) - counted, &centre);
        }
    }
    return centre;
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
        if (box->tilted) {
            pk_point centre = pk_centre(content, i);
            count += pk_box_wrap(box, &centre);
            continue;
        }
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
