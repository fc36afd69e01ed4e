/* XYZ, plain or extended: for each frame a count, a line of key=value pairs, and the rows. */
#include "io/columns/columns.h"
#include "io/formats.h"
#include "io/table/table.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Where a value ends: at its closing quote or bracket, or else at a blank. */
static const char *value_end(const char *at, const char *end)
{
    int depth = 0;
    char quote = 0;
    for (const char *start = at; at < end; ++at) {
        if (*at == '\\' && at + 1 < end) {
            ++at;
        } else if (quote != 0) {
            quote = (char)(*at == quote ? 0 : quote);
        } else if (*at == '"' || (*at == '\'' && at == start)) {
            quote = *at;
        } else if (*at == '[' || *at == '{' || *at == ']' || *at == '}') {
            depth += *at == '[' || *at == '{' ? 1 : -1;
        } else if (depth <= 0 && (*at == ' ' || *at == '\t')) {
            break;
        }
    }
    return at;
}

/* The value of a key in a frame's second line; its start is NULL if the key is absent. */
static pk_text find_value(pk_text line, const char *key)
{
    const char *end = pk_text_end(line);
    const char *at = line.start;
    for (const char *sign = NULL; (sign = memchr(at, '=', (size_t)(end - at))) != NULL;) {
        const char *name_end = pk_text_end(pk_trim(pk_text_between(at, sign)));
        const char *name = name_end;
        while (name > at && name[-1] != ' ' && name[-1] != '\t') {
            --name;
        }
        const char *start = sign + 1 + pk_text_span(pk_text_between(sign + 1, end), " \t");
        at = value_end(start, end);
        if (pk_text_is(pk_text_between(name, name_end), key)) {
            return pk_text_between(start, at);
        }
    }
    return (pk_text){NULL, 0, false};
}

/* Splits an array into `reader->scratch`. Items past PK_MAX_COLUMNS are dropped. */
static const pk_cells *split_value(pk_reader *reader, pk_text value)
{
    pk_cells *items = &reader->scratch;
    items->count = 0;
    for (size_t i = 0; i < value.length && items->count < PK_MAX_COLUMNS; ++i) {
        const size_t first = i;
        while (i < value.length && strchr(" \t,\"'[]{}", value.start[i]) == NULL) {
            ++i;
        }
        if (i > first) {
            items->cell[items->count++] = pk_text_between(value.start + first, value.start + i);
        }
    }
    return items;
}

static packing_status read_numbers(pk_reader *reader, pk_text value, double *numbers, size_t *count)
{
    const pk_cells *items = split_value(reader, value);
    *count = items->count;
    for (size_t i = 0; i < items->count && i < 9; ++i) {
        PK_TRY(pk_reader_number(reader, items->cell[i], &numbers[i]));
    }
    return PACKING_OK;
}

static packing_status read_periodicity(pk_reader *reader, pk_text value, bool *periodic)
{
    const pk_cells *items = split_value(reader, value);
    for (size_t axis = 0; axis < 3; ++axis) {
        const size_t i = items->count == 1 ? 0 : axis;
        periodic[axis] = i < items->count && pk_text_is(items->cell[i], "t|true|1");
        if (items->count == 0 || items->count > 3 ||
            (i < items->count && !periodic[axis] && !pk_text_is(items->cell[i], "f|false|0"))) {
            return PK_REFUSE(reader, value.start, "pbc takes T or F for each axis, not %s",
                             pk_excerpt(value).text);
        }
    }
    return PACKING_OK;
}

/* Relative to the edge. A cell built from angles holds the rounding of cos(90 degrees). */
static const double MAX_TILT = 1e-14;

static packing_status read_box(pk_reader *reader, pk_text line)
{
    const pk_text lattice = find_value(line, "lattice");
    const pk_text origin = find_value(line, "origin");
    const pk_text pbc = find_value(line, "pbc");
    if (lattice.start == NULL) {
        return PACKING_OK;
    }
    double edges[9] = {0};
    double lower[9] = {0};
    bool periodic[3] = {true, true, true};
    size_t count = 0;
    PK_TRY(read_numbers(reader, lattice, edges, &count));
    if (count != 9 && count != 4) {
        return PK_REFUSE(reader, lattice.start, "Lattice has %zu numbers, not 9 (or 4 in 2D)",
                         count);
    }
    const size_t axes = count == 9 ? 3 : 2;
    if (origin.start != NULL) {
        PK_TRY(read_numbers(reader, origin, lower, &count));
        if (count < axes || count > 3) {
            return PK_REFUSE(reader, origin.start, "Origin has %zu numbers, not %zu", count, axes);
        }
    }
    PK_TRY(pbc.start == NULL ? PACKING_OK : read_periodicity(reader, pbc, periodic));
    for (size_t axis = 0; axis < axes; ++axis) {
        const double side = edges[axis * axes + axis];
        for (size_t other = 0; other < axes; ++other) {
            if (other != axis && fabs(edges[axis * axes + other]) > MAX_TILT * fabs(side)) {
                return pk_reader_refuse_tilt(reader, lattice.start);
            }
        }
        PK_TRY(pk_reader_set_bounds(reader, lattice.start, (int)axis, lower[axis],
                                    lower[axis] + side, periodic[axis] && side != 0));
    }
    return PACKING_OK;
}

static packing_status add_property(pk_reader *reader, pk_text name, uint64_t width)
{
    const bool is_centre = pk_text_is(name, "pos|positions|position");
    if (is_centre && width != 2 && width != 3) {
        return PK_REFUSE(reader, name.start, "pos must have 2 or 3 columns");
    }
    for (uint64_t k = 0; k < width; ++k) {
        char full[PK_NAME_SIZE];
        const int shown = (int)pk_text_limit(name, PK_STEM_SIZE).length;
        if (is_centre) {
            (void)snprintf(full, sizeof full, "%s", pk_axis_name((int)k));
        } else if (width > 1) {
            (void)snprintf(full, sizeof full, "%.*s[%d]", shown, name.start, (int)k + 1);
        } else if (name.length == 1 && name.start[0] == 'Z') {
            (void)snprintf(full, sizeof full, "atomic_number"); /* not the z axis */
        } else {
            (void)snprintf(full, sizeof full, "%.*s", shown, name.start);
        }
        PK_TRY(pk_fields_add(reader, name.start, pk_text_of(full)));
    }
    return PACKING_OK;
}

static packing_status read_properties(pk_reader *reader, pk_text value)
{
    const char *end = pk_text_end(value);
    const bool quoted = value.length >= 2 && value.start[0] == '"' && end[-1] == '"';
    const char *at = value.start + quoted;
    end -= quoted;
    do {
        pk_text parts[3];
        for (size_t k = 0; k < 3; ++k) {
            const char *colon = memchr(at, ':', (size_t)(end - at));
            parts[k] = pk_text_between(at, colon == NULL ? end : colon);
            at = colon == NULL ? end : colon + 1;
        }
        uint64_t width = 0;
        if (parts[0].length == 0 || !pk_text_is(parts[1], "s|r|i|l") ||
            !pk_text_count(parts[2], &width) || width == 0) {
            return PK_REFUSE(reader, parts[0].start,
                             "Properties takes name:kind:columns, such as pos:R:3, not '%s'",
                             pk_excerpt(pk_text_between(parts[0].start, end)).text);
        }
        PK_TRY(add_property(reader, parts[0], width));
    } while (at < end);
    return PACKING_OK;
}

/* Plain XYZ gives no meaning to the columns after z. */
static packing_status name_plain_columns(pk_reader *reader, const char *rows)
{
    const pk_text line = pk_reader_next(reader, &rows);
    const size_t width = pk_reader_words(reader, line)->count;
    if (!reader->options->has_columns) {
        PK_TRY(pk_fields_add_list(
            reader, line.start,
            width == 3 && pk_text_is_value(reader->row.cell[0]) ? "x,y,z" : "species,x,y,z"));
    }
    return pk_fields_pad(reader, line.start, width);
}

/* The species is the type unless there is another, and a column of only "X" is a placeholder. */
static void resolve_species(pk_content *content)
{
    pk_column *species = pk_content_find(content, "species");
    if (species == NULL) {
        return;
    }
    size_t fillers = 0;
    while (fillers < content->count && strcmp(pk_column_cell(species, fillers), "X") == 0) {
        ++fillers;
    }
    if (fillers == content->count) {
        pk_content_remove_column(content, species);
    } else if (pk_content_find(content, "type") == NULL) {
        memcpy(species->name, "type", sizeof "type");
    }
}

static packing_status read_head(pk_reader *reader, const char **at, size_t *count, pk_text *line)
{
    PK_TRY(pk_reader_count(reader, pk_take_line(at, reader->end), count));
    if (*at == reader->end) {
        return PK_REFUSE(reader, reader->end, "the file is cut short after the count of a frame");
    }
    *line = pk_take_line(at, reader->end);
    return PACKING_OK;
}

static packing_status skip_frame(pk_reader *reader, const char **at)
{
    size_t count = 0;
    pk_text line;
    PK_TRY(read_head(reader, at, &count, &line));
    return pk_reader_skip_rows(reader, at, count);
}

packing_status pk_read_xyz(pk_reader *reader)
{
    const char *at = NULL;
    size_t count = 0;
    pk_text line;
    reader->syntax = PK_WORD_SYNTAX;
    PK_TRY(pk_reader_find_frame(reader, skip_frame, &at));
    PK_TRY(read_head(reader, &at, &count, &line));
    PK_TRY(read_box(reader, line));
    const pk_text properties = find_value(line, "properties");
    PK_TRY(properties.start == NULL ? name_plain_columns(reader, at)
                                    : read_properties(reader, properties));
    PK_TRY(pk_fields_resolve(reader, properties.start == NULL ? at : properties.start, count));
    PK_TRY(pk_rows_take_block(reader, &at, count));
    resolve_species(&reader->content);
    return pk_rows_finish(reader, false);
}

/* A table may start with a count too. Its second line is then a header, or like its third. */
bool pk_is_xyz(pk_reader *reader)
{
    const char *at = reader->text;
    const pk_text first = pk_reader_next(reader, &at);
    const pk_text second = pk_take_line(&at, reader->end);
    double count = 0;
    if (!pk_parse_number(first.start, first.length, &count)) {
        return false;
    }
    if (find_value(second, "properties|lattice").start != NULL) {
        return true;
    }
    const pk_tally above = pk_tally_cells(pk_reader_words(reader, second));
    const pk_cells *row = pk_reader_words(reader, pk_take_line(&at, reader->end));
    const pk_tally tally = pk_tally_cells(row);
    if (row->count < 4 || tally.values < 3 ||
        (above.filled == tally.filled && above.values == tally.values)) {
        return false;
    }
    return !pk_text_is_value(row->cell[0]) &&
           pk_header_separator(reader, second.start + pk_comment_length(second)) == 0;
}
