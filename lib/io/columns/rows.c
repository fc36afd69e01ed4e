#include "io/columns/columns.h"

#include "io/bodies/bodies.h"
#include "io/verbatim.h"

#include <math.h>
#include <string.h>

enum {
    MANY_ROWS = 16,  /* enough to show how the file writes its numbers */
    DIGIT_MARGIN = 2 /* trailing zeros that a complete number may have dropped */
};

static packing_status refuse_cell(const pk_reader *reader, size_t index, pk_text cell,
                                  const char *cause)
{
    return PK_REFUSE(reader, cell.start, "column %zu (%s): '%s' %s", index + 1,
                     pk_excerpt_of(reader->fields[index].name).text, pk_excerpt(cell).text, cause);
}

/* A mark is certain once a number has it that the other convention cannot read. */
static void record_mark(pk_mark *mark, char letter, pk_text cell)
{
    if (!mark->certain && memchr(cell.start, letter, cell.length) != NULL) {
        double value = 0;
        mark->first = mark->first.length == 0 ? cell : mark->first;
        mark->certain = !pk_text_number(cell, letter == '.' ? ',' : '.', &value);
    }
}

/* A number such as 1,234.5 shows by itself which mark is which, unless the user has said. */
static packing_status take_grouped(pk_reader *reader, size_t index, pk_text cell, double *value)
{
    if (cell.length == 0) {
        return PK_REFUSE(reader, cell.start, "column %zu (%s) is empty", index + 1,
                         pk_excerpt_of(reader->fields[index].name).text);
    }
    const bool pointed = pk_text_number(cell, '.', value);
    if (!pointed && !pk_text_number(cell, ',', value)) {
        return refuse_cell(reader, index, cell, "is not a number");
    }
    if (reader->options->decimal != 0) {
        return refuse_cell(reader, index, cell,
                           pointed ? "is a number only with --decimal point"
                                   : "is a number only with --decimal comma");
    }
    pk_mark *mark = pointed ? &reader->point : &reader->comma;
    *mark = (pk_mark){mark->first.length == 0 ? cell : mark->first, true};
    return PACKING_OK;
}

static packing_status take_length(pk_reader *reader, size_t index, pk_text cell, double *value)
{
    const char decimal = reader->options->decimal;
    if (decimal != ',' && pk_parse_number(cell.start, cell.length, value)) {
        record_mark(&reader->point, '.', cell);
    } else if (pk_text_number(cell, decimal, value)) {
        record_mark(&reader->point, '.', cell);
        record_mark(&reader->comma, ',', cell);
    } else {
        PK_TRY(take_grouped(reader, index, cell, value));
    }
    const pk_field *field = &reader->fields[index];
    if (field->meaning.scaled && !reader->content.box.tilted) { /* else the whole row is needed */
        const pk_box *box = &reader->content.box;
        if (isinf(box->lower[field->role])) {
            return refuse_cell(reader, index, cell, "is scaled, but the file has no box");
        }
        *value =
            box->lower[field->role] + *value * (box->upper[field->role] - box->lower[field->role]);
    }
    *value *= field->role == PK_ROLE_DIAMETER ? 0.5 : 1;
    if (fabs(*value) > PK_MAX_LENGTH) {
        return refuse_cell(reader, index, cell,
                           isinf(*value) ? "is not finite" : "is past the limit of 1e300");
    }
    if (field->role >= PK_ROLE_RADIUS && !pk_has_part(PK_ORIENTATION, field->part) && *value < 0) {
        return refuse_cell(reader, index, cell, "is negative");
    }
    return PACKING_OK;
}

static packing_status keep_cell(pk_reader *reader, const pk_field *field, pk_text cell)
{
    pk_content *content = &reader->content;
    if (cell.length == 0 && field->name[0] == '\0') {
        return PACKING_OK;
    }
    char *copy = pk_column_put(&content->columns[field->column], content->count, cell);
    if (copy == NULL) {
        return PK_NO_MEMORY(reader->error, "the kept columns");
    }
    pk_unescape(copy, reader->family, cell.quoted);
    return PACKING_OK;
}

/* The length of a number from its decimal mark on; 0 for a cell that has no such mark. */
static size_t fraction_length(pk_text cell)
{
    size_t whole = cell.length > 0 && cell.start[0] == '-';
    while (whole < cell.length && pk_is_digit(cell.start[whole])) {
        ++whole;
    }
    const bool marked =
        whole < cell.length && (cell.start[whole] == '.' || cell.start[whole] == ',');
    return marked ? cell.length - whole : 0;
}

/* A file with no final newline may be cut inside its last number. Refuses it if that fraction is
   shorter than those of all rows above, or if a radius of 0 follows a positive one. */
static packing_status check_truncation(pk_reader *reader, const pk_cells *row)
{
    const size_t index = row->count - 1;
    const pk_text cell = row->cell[index];
    const size_t length = fraction_length(cell);
    const size_t above = reader->content.count;
    if (pk_text_end(cell) == reader->end && index < reader->field_count) {
        const pk_role role = reader->fields[index].role;
        const double *radii = reader->content.radii;
        const bool zero_radius = (role == PK_ROLE_RADIUS || role == PK_ROLE_DIAMETER) &&
                                 above > 0 && radii[above] == 0 && radii[above - 1] > 0;
        const size_t margin = reader->least_fraction == reader->most_fraction ? 0 : DIGIT_MARGIN;
        if (zero_radius || (above >= MANY_ROWS && length + margin < reader->least_fraction)) {
            return refuse_cell(reader, index, cell,
                               "ends the file and looks cut short; if it is whole, end the line");
        }
        pk_note(&reader->notes,
                "the last line has no line end; its last value, '%s', was taken to be whole",
                pk_excerpt(cell).text);
    }
    if (above == 0 || length < reader->least_fraction) {
        reader->least_fraction = length;
    }
    if (length > reader->most_fraction) {
        reader->most_fraction = length;
    }
    return PACKING_OK;
}

static packing_status take_volume(pk_reader *reader, const pk_cells *row, double *radius)
{
    const size_t index = (size_t)(reader->volumes - reader->fields);
    const pk_text none = pk_text_between(row->end, row->end);
    PK_TRY(take_length(reader, index, index < row->count ? row->cell[index] : none, radius));
    *radius = pk_radius_of_volume(*radius, reader->volume_axes);
    return PACKING_OK;
}

/* An empty cell is a part, or a radius, that this kind of body does not have. */
static packing_status take_body(pk_reader *reader, const pk_cells *row)
{
    const size_t index = reader->content.count;
    pk_body_row body = {.at = row->start, .sized = reader->options->has_radius};
    for (size_t i = 0; i < reader->field_count && i < row->count; ++i) {
        const pk_field *field = &reader->fields[i];
        const pk_text cell = row->cell[i];
        body.sized |=
            cell.length > 0 && (field->role == PK_ROLE_RADIUS || field->role == PK_ROLE_DIAMETER);
        if (field->part == PK_NO_PART || cell.length == 0) {
            continue;
        }
        PK_TRY(take_length(reader, i, cell, &body.values[field->part]));
        body.given |= 1U << field->part;
        if (!pk_verbatim_add_part(reader, index, field->part, cell)) {
            return PK_NO_MEMORY(reader->error, "the orientations");
        }
    }
    return pk_bodies_take(reader, index, &body);
}

packing_status pk_rows_take(pk_reader *reader, const pk_cells *row)
{
    pk_content *content = &reader->content;
    if (content->count == reader->capacity) {
        return PK_REFUSE(reader, row->start, "more spheres than the limit of %zu", content->count);
    }
    double *position = content->positions + content->count * (size_t)content->dimension;
    double *radius = content->radii + content->count;
    *radius = reader->options->radius;
    for (size_t i = 0; i < reader->field_count; ++i) {
        const pk_field *field = &reader->fields[i];
        if (field->part != PK_NO_PART) {
            continue;
        }
        if (!pk_role_is_length(field->role)) {
            PK_TRY(i < row->count ? keep_cell(reader, field, row->cell[i]) : PACKING_OK);
        } else if (i >= row->count) {
            return PK_REFUSE(reader, row->end, "the row ends before column %zu (%s)", i + 1,
                             pk_excerpt_of(field->name).text);
        } else if (field->role < PK_ROLE_RADIUS) {
            PK_TRY(take_length(reader, i, row->cell[i], &position[field->role]));
        } else if (!reader->options->has_radius &&
                   (row->cell[i].length > 0 || !pk_bodies_have_sizes(reader))) {
            PK_TRY(take_length(reader, i, row->cell[i], radius));
        }
    }
    PK_TRY(reader->volumes == NULL ? PACKING_OK : take_volume(reader, row, radius));
    PK_TRY(content->bodies == NULL || reader->parts_apart ? PACKING_OK : take_body(reader, row));
    PK_TRY(check_truncation(reader, row));
    if (content->source.verbatim != NULL) {
        pk_verbatim_add_row(reader, row);
    }
    ++content->count;
    return PACKING_OK;
}

packing_status pk_rows_take_block(pk_reader *reader, const char **at, size_t count)
{
    for (size_t done = 0; done < count;) {
        const pk_text line = pk_reader_next(reader, at);
        const pk_cells *row = pk_reader_words(reader, line);
        if (line.length == 0) {
            return PK_REFUSE(reader, reader->end, "the file is cut short after %zu of %zu spheres",
                             done, count);
        }
        if (row->count == 0) {
            continue; /* a comment */
        }
        if (row->count != reader->field_count || row->overflow) {
            return PK_REFUSE(
                reader, line.start,
                "expected sphere %zu of %zu with %zu values, found %zu in '%s'%s", done + 1, count,
                reader->field_count, row->count, pk_excerpt(line).text,
                *at == reader->end && row->count < reader->field_count ? ": the file is cut short"
                                                                       : "");
        }
        PK_TRY(pk_rows_take(reader, row));
        ++done;
    }
    return PACKING_OK;
}

static void commas_to_points(pk_column *column)
{
    for (size_t row = 0; row < column->count; ++row) {
        char *cell = column->text + column->starts[row];
        char *comma = strchr(cell, ',');
        double value = 0;
        if (comma != NULL && pk_text_number(pk_text_of(cell), 0, &value)) {
            *comma = '.';
        }
    }
}

packing_status pk_rows_finish(pk_reader *reader, bool point_may_group)
{
    const pk_mark *point = &reader->point;
    const pk_mark *comma = &reader->comma;
    const char decimal = reader->options->decimal;
    if (decimal == 0 && point->first.length > 0 && comma->first.length > 0) {
        return PK_REFUSE(
            reader, (point->first.start > comma->first.start ? point : comma)->first.start,
            "'%s' has a decimal point and '%s' a decimal comma; if one groups thousands, "
            "--decimal point or --decimal comma names the decimal mark",
            pk_excerpt(point->first).text, pk_excerpt(comma->first).text);
    }
    const pk_mark *seen = comma->first.length > 0 ? comma : point;
    if (decimal == 0 && seen->first.length > 0 && !seen->certain &&
        (seen == comma || point_may_group)) {
        return PK_REFUSE(reader, seen->first.start,
                         "the mark in '%s' may start the decimals or group thousands; --decimal "
                         "point or --decimal comma names the decimal mark",
                         pk_excerpt(seen->first).text);
    }
    if (decimal == ',' || (decimal == 0 && seen == comma)) {
        reader->decimal_comma = true;
        for (size_t i = 0; i < reader->content.column_count; ++i) {
            commas_to_points(&reader->content.columns[i]);
        }
    }
    return PACKING_OK;
}
