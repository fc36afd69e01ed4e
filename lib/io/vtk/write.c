/* Legacy VTK, as an unstructured grid: a vertex for each sphere and a line for each contact. */
#include "io/formats.h"

#include <math.h>

/* A contact through a periodic face would be drawn across the whole box. */
static bool is_drawn(const pk_content *content, const pk_pair *pair)
{
    const pk_point first = pk_written_centre(content, pair->first);
    const pk_point second = pk_written_centre(content, pair->second);
    for (int axis = 0; axis < content->dimension; ++axis) {
        if (content->box.periodic[axis] &&
            2 * fabs(pk_box_span(&content->box, axis, &first, &second)) > 1) {
            return false;
        }
    }
    return true;
}

static void put_repeated(pk_writer *writer, const char *text, size_t count)
{
    for (size_t i = 0; i < count; ++i) {
        pk_put(writer, text);
    }
}

static void open_scalars(pk_writer *writer, const char *name)
{
    pk_put(writer, "\nSCALARS ");
    pk_put(writer, name);
    pk_put(writer, " double 1\nLOOKUP_TABLE default");
}

static void put_cells(pk_writer *writer)
{
    const pk_content *content = writer->content;
    size_t lines = 0;
    for (size_t k = 0; k < content->pair_count; ++k) {
        lines += is_drawn(content, &content->pairs[k]);
    }
    if (lines < content->pair_count) {
        pk_note(&writer->notes, "contacts through periodic faces are not drawn: %zu of %zu",
                content->pair_count - lines, content->pair_count);
    }
    pk_put_count(writer, "\nCELLS ", content->count + lines);
    pk_put_count(writer, " ", 2 * content->count + 3 * lines);
    for (size_t i = 0; i < content->count; ++i) {
        pk_put_count(writer, "\n1 ", i);
    }
    for (size_t k = 0; k < content->pair_count; ++k) {
        if (is_drawn(content, &content->pairs[k])) {
            pk_put_count(writer, "\n2 ", content->pairs[k].first);
            pk_put_count(writer, " ", content->pairs[k].second);
        }
    }
    pk_put_count(writer, "\nCELL_TYPES ", content->count + lines);
    put_repeated(writer, "\n1", content->count);
    put_repeated(writer, "\n3", lines);
    if (lines == 0) {
        return;
    }
    pk_put_count(writer, "\nCELL_DATA ", content->count + lines);
    open_scalars(writer, "force");
    put_repeated(writer, "\n0", content->count);
    for (size_t k = 0; k < content->pair_count; ++k) {
        if (is_drawn(content, &content->pairs[k])) {
            pk_put_number(writer, "\n", content->pairs[k].force);
        }
    }
}

static packing_status put_type_ranks(pk_writer *writer)
{
    if (!pk_number_types(writer->content, &writer->types)) {
        return PK_NO_MEMORY(writer->error, "the types");
    }
    for (size_t i = 0; i < writer->content->count; ++i) {
        pk_put_count(writer, "\n", writer->types.numbers[i]);
    }
    pk_note(&writer->notes, "VTK takes numbers, so the types are numbered from 1");
    return PACKING_OK;
}

/* The arrays of bodies, which ParaView's glyphs are turned and scaled by. */
enum { AXIS, ORIENTATION, SEMI_AXES, LENGTH, BODY_ARRAYS };
static const char *const BODY_NAMES[BODY_ARRAYS] = {"axis", "orientation", "semi_axes", "length"};
static const size_t BODY_WIDTHS[BODY_ARRAYS] = {3, 4, 3, 1};

static void put_bodies(pk_writer *writer)
{
    const pk_content *content = writer->content;
    for (int array = 0; array < BODY_ARRAYS; ++array) {
        pk_put_word(writer, "\n", BODY_NAMES[array], "");
        pk_put_count(writer, " ", BODY_WIDTHS[array]);
        pk_put_count(writer, " ", content->count);
        pk_put(writer, " double");
        for (size_t i = 0; i < content->count; ++i) {
            const pk_file_body *body = &content->bodies[i];
            double frame[3][3];
            double axes[3];
            pk_file_body_frame(body, frame);
            for (int k = 0; k < 3; ++k) {
                axes[k] = body->axes[k] > 0 ? body->axes[k] : content->radii[i];
            }
            axes[0] += body->length / 2;
            const double *values[BODY_ARRAYS] = {frame[0], body->turn, axes, &body->length};
            for (size_t k = 0; k < BODY_WIDTHS[array]; ++k) {
                pk_put_number(writer, k == 0 ? "\n" : " ", values[array][k]);
            }
        }
    }
}

static bool is_named_as_array(const pk_writer *writer, const char *name)
{
    bool named = false;
    for (int array = 0; writer->shapes != 0 && array < BODY_ARRAYS; ++array) {
        named = named || pk_string_is(name, BODY_NAMES[array]);
    }
    return named;
}

/* A field, because VTK's reader loads only the first array of scalars unless it is told more. */
static packing_status put_columns(pk_writer *writer)
{
    const pk_content *content = writer->content;
    const pk_column *types = pk_content_find(content, "type");
    pk_list left_out = {{0}};
    size_t count = writer->shapes != 0 ? BODY_ARRAYS : 0;
    for (size_t k = 0; k < content->column_count; ++k) {
        const pk_column *column = &content->columns[k];
        count += column == types || pk_column_kind(column, content->count) != PK_WORDS;
    }
    if (count > 0) {
        pk_put_count(writer, "\nFIELD columns ", count);
    }
    if (writer->shapes != 0) {
        put_bodies(writer);
    }
    for (size_t k = 0; k < content->column_count; ++k) {
        const pk_column *column = &content->columns[k];
        const pk_kind kind = pk_column_kind(column, content->count);
        if (kind == PK_WORDS && column != types) {
            pk_list_add(&left_out, column->name);
            continue;
        }
        pk_put_word(writer, is_named_as_array(writer, column->name) ? "\nkept_" : "\n",
                    column->name, "%");
        pk_put_count(writer, " 1 ", content->count);
        pk_put(writer, kind == PK_REALS ? " double" : " int");
        PK_TRY(kind == PK_WORDS ? put_type_ranks(writer) : PACKING_OK);
        for (size_t i = 0; kind != PK_WORDS && i < content->count; ++i) {
            pk_number_text buffer;
            pk_put(writer, "\n");
            pk_put(writer, pk_written_cell(content, column, i, &buffer));
        }
    }
    pk_note_left_out(writer, &left_out);
    return PACKING_OK;
}

packing_status pk_write_vtk(pk_writer *writer)
{
    const pk_content *content = writer->content;
    pk_put(writer, "# vtk DataFile Version 4.2\nSpheres written by libpacking\nASCII\n"
                   "DATASET UNSTRUCTURED_GRID");
    pk_put_count(writer, "\nPOINTS ", content->count);
    pk_put(writer, " double");
    for (size_t i = 0; i < content->count; ++i) {
        pk_put_xyz(writer, "\n", i);
    }
    put_cells(writer);
    pk_put_count(writer, "\nPOINT_DATA ", content->count);
    open_scalars(writer, "radius");
    for (size_t i = 0; i < content->count; ++i) {
        pk_put_number(writer, "\n", content->radii[i]);
    }
    PK_TRY(put_columns(writer));
    pk_put(writer, "\n");
    return PACKING_OK;
}
