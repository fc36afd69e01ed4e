#include "io/formats.h"

static int count_axes(const pk_content *content)
{
    return content->flat ? 3 : content->dimension;
}

static void put_header(pk_writer *writer, const pk_column *id, const char *separator)
{
    const pk_content *content = writer->content;
    if (id != NULL) {
        pk_put(writer, "id");
        pk_announce_column(writer, id->place);
    }
    pk_announce_lengths(writer, count_axes(content));
    for (int axis = 0; axis < count_axes(content); ++axis) {
        pk_put(writer, axis > 0 || id != NULL ? separator : "");
        pk_put(writer, pk_axis_name(axis));
    }
    pk_put(writer, separator);
    pk_put(writer, "radius");
    for (size_t k = 0; k < content->column_count; ++k) {
        if (&content->columns[k] != id) {
            pk_put_cell(writer, separator, content->columns[k].name);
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
    put_header(writer, id, separator);
    for (size_t i = 0; i < content->count; ++i) {
        if (id != NULL) {
            pk_put_cell(writer, "", pk_column_cell(id, i));
        }
        for (int axis = 0; axis < count_axes(content); ++axis) {
            pk_put_number(writer, axis > 0 || id != NULL ? separator : "",
                          pk_written_coordinate(content, i, axis));
        }
        pk_put_number(writer, separator, content->radii[i]);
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
