/* XYZ, plain or extended: for each frame a count, a line of key=value pairs, and the rows. */
#include "io/columns/columns.h"
#include "io/formats.h"
#include "io/xyz/xyz.h"

#include <stdio.h>
#include <string.h>

static packing_status read_numbers(pk_reader *reader, pk_text value, double *numbers, size_t *count)
{
    const pk_cells *items = pk_split_value(value, &reader->scratch);
    *count = items->count;
    for (size_t i = 0; i < items->count && i < 9; ++i) {
        PK_TRY(pk_reader_number(reader, items->cell[i], &numbers[i]));
    }
    return PACKING_OK;
}

static packing_status read_periodicity(pk_reader *reader, pk_text value, bool *periodic)
{
    const pk_cells *items = pk_split_value(value, &reader->scratch);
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

static packing_status read_box(pk_reader *reader, pk_text line)
{
    const pk_text lattice = pk_find_value(line, "lattice");
    const pk_text origin = pk_find_value(line, "origin");
    const pk_text pbc = pk_find_value(line, "pbc");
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
    if (axes == 2) {
        memcpy(edges, (const double[9]){edges[0], edges[1], 0, edges[2], edges[3]}, sizeof edges);
    }
    return pk_reader_set_cell(reader, lattice.start, edges, lower, periodic);
}

/* A line with no key in it is kept as the value of the key `comment`. */
static packing_status keep_comment(pk_reader *reader, pk_text line)
{
    enum { MOST_BYTES = 1000 };
    char key[2 * MOST_BYTES + sizeof "comment=\"\""] = "comment=\"";
    size_t length = strlen(key);
    line = pk_text_limit(line, MOST_BYTES);
    for (size_t i = 0; i < line.length; ++i) {
        if (line.start[i] == '"' || line.start[i] == '\\') {
            key[length++] = '\\';
        }
        key[length++] = line.start[i];
    }
    key[length++] = '"';
    return pk_reader_keep(reader, &reader->content.source.keys, (pk_text){key, length, false});
}

static packing_status keep_keys(pk_reader *reader, pk_text line)
{
    pk_source *source = &reader->content.source;
    if (pk_text_find(line, "=") == NULL) {
        return line.length == 0 ? PACKING_OK : keep_comment(reader, line);
    }
    const pk_text lattice = pk_find_value(line, "lattice");
    bool whole_cell =
        lattice.start == NULL || pk_split_value(lattice, &reader->scratch)->count == 9;
    for (pk_key key; key = pk_take_key(&line), key.whole.length > 0;) {
        if (key.broken) {
            pk_note(&reader->notes, "'%s' is no whole key with its value, and is not kept",
                    pk_excerpt(key.whole).text);
            whole_cell = whole_cell && !pk_text_is(key.name, "lattice|origin|pbc");
        } else if (pk_text_is(key.name,
                              lattice.start == NULL ? "lattice|pbc" : "lattice|origin|pbc")) {
            PK_TRY(key.value.length > 0 ? pk_reader_keep(reader, &source->box_keys, key.whole)
                                        : PACKING_OK);
        } else if (!pk_text_is(key.name, "properties")) {
            PK_TRY(pk_reader_keep(reader, &source->keys, key.whole));
        }
    }
    source->box_keys.count = whole_cell ? source->box_keys.count : 0;
    return PACKING_OK;
}

static packing_status add_property(pk_reader *reader, pk_text name, pk_kind kind, uint64_t width,
                                   bool *centred)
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
        reader->fields[reader->field_count - 1].declared = kind;
        reader->fields[reader->field_count - 1].no_axis = !is_centre;
    }
    *centred |= is_centre;
    return PACKING_OK;
}

static packing_status read_properties(pk_reader *reader, pk_text value)
{
    const char *end = pk_text_end(value);
    const bool quoted =
        value.length >= 2 && strchr("\"'", value.start[0]) != NULL && end[-1] == value.start[0];
    const char *at = value.start + quoted;
    end -= quoted;
    at += at < end && *at == ':';
    bool centred = false;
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
        const char letter = pk_lower(parts[1].start[0]);
        const pk_kind kind = letter == 'i'   ? PK_INTEGERS
                             : letter == 'r' ? PK_REALS
                             : letter == 'l' ? PK_LOGICALS
                                             : PK_WORDS;
        PK_TRY(add_property(reader, parts[0], kind, width, &centred));
    } while (at < end);
    for (size_t i = 0; !centred && i < reader->field_count; ++i) {
        reader->fields[i].no_axis = false;
    }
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

/* Atomic numbers stand for a species that is missing. */
static packing_status name_elements(pk_reader *reader)
{
    pk_content *content = &reader->content;
    const pk_column *numbers = pk_content_find(content, "atomic_number");
    numbers = numbers != NULL ? numbers : pk_content_find(content, "numbers");
    bool elements = numbers != NULL && pk_content_find(content, "species") == NULL;
    for (size_t i = 0; elements && i < content->count; ++i) {
        elements = pk_element_symbol(pk_column_cell(numbers, i)) != NULL;
    }
    pk_column species = {.name = "species"};
    bool filled = true;
    for (size_t i = 0; elements && filled && i < content->count; ++i) {
        const char *symbol = pk_element_symbol(pk_column_cell(numbers, i));
        filled = pk_column_put(&species, i, pk_text_of(symbol)) != NULL;
    }
    if (elements && (!filled || !pk_content_put_column(content, &species))) {
        pk_column_free(&species);
        return PK_NO_MEMORY(reader->error, "the species");
    }
    return PACKING_OK;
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
    species->declared = PK_UNDECLARED;
    if (fillers == content->count) {
        pk_content_remove_column(content, species);
    } else if (pk_content_find(content, "type") == NULL) {
        memcpy(species->name, "type", sizeof "type");
        content->source.typed_by_species = true;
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
    reader->family = PK_XYZ;
    PK_TRY(pk_reader_find_frame(reader, skip_frame, &at));
    PK_TRY(read_head(reader, &at, &count, &line));
    PK_TRY(read_box(reader, line));
    PK_TRY(keep_keys(reader, line));
    const pk_text properties = pk_find_value(line, "properties");
    PK_TRY(properties.start == NULL ? name_plain_columns(reader, at)
                                    : read_properties(reader, properties));
    PK_TRY(pk_fields_resolve(reader, properties.start == NULL ? at : properties.start, count));
    PK_TRY(pk_rows_take_block(reader, &at, count));
    PK_TRY(name_elements(reader));
    resolve_species(&reader->content);
    return pk_rows_finish(reader, false);
}
