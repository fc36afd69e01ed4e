#include "io/bodies/bodies.h"
#include "io/formats.h"

#include <stdio.h>

static int count_axes(const pk_content *content)
{
    return content->flat ? 3 : content->dimension;
}

/* An ellipsoid has its semi-axes in place of a radius. */
static bool needs_radii(const pk_content *content)
{
    bool needed = content->bodies == NULL || content->count == 0;
    for (size_t i = 0; !needed && i < content->count; ++i) {
        needed = pk_file_body_kind(&content->bodies[i]) != PACKING_BODY_ELLIPSOID;
    }
    return needed;
}

static void put_header(pk_writer *writer, const pk_column *id, bool radii, const char *separator)
{
    const pk_content *content = writer->content;
    if (id != NULL) {
        pk_put(writer, "id");
        pk_announce_column(writer, id->place);
    }
    for (int axis = 0; axis < count_axes(content); ++axis) {
        pk_put(writer, axis > 0 || id != NULL ? separator : "");
        pk_put(writer, pk_axis_name(axis));
        pk_announce_column(writer, content->source.places[axis]);
    }
    if (radii) {
        pk_put_cell(writer, separator, "radius");
        pk_announce_column(writer, content->source.places[PK_ROLE_RADIUS]);
    }
    pk_put_part_names(writer, separator);
    for (size_t k = 0; k < content->column_count; ++k) {
        if (&content->columns[k] != id) {
            const char *name = content->columns[k].name;
            char full[sizeof "kept_" + PK_NAME_SIZE];
            (void)snprintf(full, sizeof full, "%s%s",
                           pk_is_named_as_part(writer, name) ? "kept_" : "", name);
            pk_put_cell(writer, separator, full);
            pk_announce_column(writer, content->columns[k].place);
        }
    }
    pk_put(writer, "\n");
}

packing_status pk_write_table(pk_writer *writer)
{
    const char *separator = writer->format->separator;
    const pk_content *content = writer->content;
    const pk_column *id = pk_content_find(content, "id");
    const bool radii = needs_radii(content);
    pk_bodies_choose_parts(writer, PK_OWN_NAMES);
    put_header(writer, id, radii, separator);
    for (size_t i = 0; i < content->count; ++i) {
        if (id != NULL) {
            pk_put_cell(writer, "", pk_column_cell(id, i));
        }
        for (int axis = 0; axis < count_axes(content); ++axis) {
            pk_put_number(writer, axis > 0 || id != NULL ? separator : "",
                          pk_written_coordinate(content, i, axis));
        }
        if (radii) {
            pk_put_number(writer, separator, content->radii[i]);
        }
        pk_put_parts(writer, separator, i);
        for (size_t k = 0; k < content->column_count; ++k) {
            pk_number_text buffer;
            if (&content->columns[k] != id) {
                pk_put_cell(writer, separator,
                            pk_written_cell(content, &content->columns[k], i, &buffer));
            }
        }
        pk_put(writer, "\n");
    }
    return PACKING_OK;
}
