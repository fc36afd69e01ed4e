/* A LAMMPS or LIGGGHTS data file: a title, a header of counts and bounds, then named sections. */
#include "io/columns/columns.h"
#include "io/formats.h"
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    DETECTION_LINES = 200, /* longer than a header */
    MAX_LABEL = 4096       /* each sphere gets a copy */
};

typedef struct section {
    pk_text title; /* its first line; of length 0 if the file has no such section */
    const char *rows;
} section;

typedef struct keyed_line {
    uint64_t id;
    pk_text line;
} keyed_line;

typedef struct data_file {
    size_t count;
    bool molecular; /* it has masses by type or bonds, which sphere style has not */
    section atoms;
    section velocities;
    keyed_line *by_id; /* the rows of the velocities, sorted */
    pk_column labels;  /* the types' names, from our own comments */
    pk_list skipped;
} data_file;

static pk_text without_comment(pk_text line)
{
    const char *mark = memchr(line.start, '#', line.length);
    return mark == NULL ? line : pk_trim(pk_text_between(line.start, mark));
}

/* Takes the next line that is more than a comment; it is empty at the end of the text. */
static pk_text next_statement(const pk_reader *reader, const char **at)
{
    pk_text line;
    do {
        line = pk_reader_next(reader, at);
    } while (line.length > 0 && line.start[0] == '#');
    return line;
}

/* "# type 2 stands for M0%20macrophage" */
static packing_status read_label(pk_reader *reader, pk_text comment, pk_column *labels)
{
    const pk_cells *words = pk_reader_words(reader, pk_text_from(comment, 1));
    uint64_t number = 0;
    if (words->count == 5 && pk_text_is(words->cell[0], "type") &&
        pk_text_count(words->cell[1], &number) && number == labels->count + 1 &&
        pk_text_is(words->cell[2], "stands") && pk_text_is(words->cell[3], "for")) {
        char *label =
            pk_column_put(labels, labels->count, pk_text_limit(words->cell[4], MAX_LABEL));
        if (label == NULL) {
            return PK_NO_MEMORY(reader->error, "the types");
        }
        pk_unescape(label, PK_WORD_SYNTAX, false);
    }
    return PACKING_OK;
}

static packing_status read_header_line(pk_reader *reader, pk_text line, data_file *file)
{
    static const char *const lows[] = {"xlo", "ylo", "zlo"};
    const pk_cells *words = pk_reader_words(reader, without_comment(line));
    const pk_text *word = words->cell;
    uint64_t number = 0;
    double values[3] = {0, 0, 0};
    if (words->count < 2) {
        return PK_REFUSE(reader, line.start, "'%s' is no line of a data file's header",
                         pk_excerpt(line).text);
    }
    if (words->count == 2 && pk_text_is(word[1], "atoms")) {
        return pk_reader_count(reader, word[0], &file->count);
    }
    if (pk_text_is(word[1], "atom|bonds") && pk_text_count(word[0], &number)) {
        file->molecular = file->molecular || (words->count == 2 && number > 0);
        reader->content.type_count = words->count == 3 ? number : reader->content.type_count;
    }
    for (int axis = 0; axis < 3; ++axis) {
        if (words->count == 4 && pk_text_is(word[2], lows[axis])) {
            PK_TRY(pk_reader_number(reader, word[0], &values[0]));
            PK_TRY(pk_reader_number(reader, word[1], &values[1]));
            return pk_reader_set_bounds(reader, line.start, axis, values[0], values[1], false);
        }
    }
    if (words->count >= 4 && pk_text_is(word[3], "xy|avec|bvec|cvec")) {
        for (size_t i = 0; i < 3; ++i) {
            PK_TRY(pk_reader_number(reader, word[i], &values[i]));
            if (values[i] != 0) {
                return pk_reader_refuse_tilt(reader, word[i].start);
            }
        }
    }
    return PACKING_OK;
}

/* Reads the header, finds the sections, and checks that the per-sphere ones are complete. */
static packing_status read_outline(pk_reader *reader, data_file *file)
{
    const char *at = reader->text;
    (void)pk_take_line(&at, reader->end);
    pk_text line = pk_reader_next(reader, &at);
    for (; line.length > 0 && !pk_is_letter(line.start[0]); line = pk_reader_next(reader, &at)) {
        PK_TRY(line.start[0] == '#' ? read_label(reader, line, &file->labels)
                                    : read_header_line(reader, line, file));
    }
    while (line.length > 0) {
        const pk_text opening = line;
        const pk_text name = without_comment(opening);
        const char *first_row = at;
        size_t rows = 0;
        while (line = next_statement(reader, &at),
               line.length > 0 && !pk_is_letter(line.start[0])) {
            ++rows;
        }
        const bool is_atoms = pk_text_is(name, "atoms");
        const bool per_sphere = is_atoms || pk_text_is(name, "velocities");
        section *target = is_atoms ? &file->atoms : &file->velocities;
        if (per_sphere ? rows != file->count : rows == 0) {
            return PK_REFUSE(reader, line.length == 0 ? reader->end : line.start,
                             "the section '%s' ends after %zu rows, and the header has %zu atoms%s",
                             pk_excerpt(name).text, rows, file->count,
                             line.length == 0 && rows < file->count ? ": the file is cut short"
                                                                    : "");
        }
        if (per_sphere && target->title.length > 0) {
            return PK_REFUSE(reader, name.start, "a second section '%s'", pk_excerpt(name).text);
        }
        if (per_sphere) {
            *target = (section){opening, first_row};
        } else {
            file->molecular = file->molecular || pk_text_is(name, "masses");
            pk_list_add(&file->skipped, pk_excerpt(name).text);
        }
    }
    return file->atoms.title.length > 0
               ? PACKING_OK
               : PK_REFUSE(reader, reader->end, "the file has no Atoms section: is it cut short?");
}

static packing_status name_atom_columns(pk_reader *reader, const data_file *file)
{
    static const struct {
        const char *names;
        size_t width;
        const char *columns;
    } styles[] = {
        {"sphere|granular", 7, "id,type,diameter,density,x,y,z"},
        {"bpm/sphere", 8, "id,mol,type,diameter,density,x,y,z"},
        {"atomic", 5, "id,type,x,y,z"},
        {"charge", 6, "id,type,q,x,y,z"},
        {"bond|angle|molecular", 6, "id,mol,type,x,y,z"},
        {"full", 7, "id,mol,type,q,x,y,z"},
    };
    const char *at = file->atoms.rows;
    const pk_text first = next_statement(reader, &at);
    const size_t width = pk_reader_words(reader, first)->count;
    const pk_text title = file->atoms.title;
    const char *mark = memchr(title.start, '#', title.length);
    const char *end = pk_text_end(title);
    const pk_cells *hint =
        pk_reader_words(reader, pk_text_between(mark == NULL ? end : mark + 1, end));
    /* With no style given, 7 columns may also be style full, whose charge is no density. */
    pk_text style = pk_text_of(width == 5 || width == 8 ? "atomic"
                               : file->molecular        ? ""
                                                        : "sphere");
    if (hint->count > 0) {
        style = hint->cell[0];
    }
    for (size_t i = 0; i < sizeof styles / sizeof *styles; ++i) {
        if (pk_text_is(style, styles[i].names) &&
            (width == styles[i].width || width == styles[i].width + 3)) {
            PK_TRY(pk_fields_add_list(reader, first.start, styles[i].columns));
            return width == styles[i].width ? PACKING_OK
                                            : pk_fields_add_list(reader, first.start, "ix,iy,iz");
        }
    }
    if (!reader->options->has_columns) {
        return PK_REFUSE(reader, first.start,
                         "the file does not show that these %zu values are of a known atom style; "
                         "name them with --columns, which for style sphere is --columns "
                         "id,type,diameter,density,x,y,z",
                         width);
    }
    return pk_fields_pad(reader, first.start, width);
}

/* LAMMPS itself refuses such a density, so the row is of another style. */
static packing_status check_densities(pk_reader *reader, const data_file *file)
{
    const pk_column *density = pk_content_find(&reader->content, "density");
    const char *at = file->atoms.rows;
    for (size_t i = 0; density != NULL && !reader->options->has_columns && i < file->count; ++i) {
        const pk_text line = next_statement(reader, &at);
        const pk_text cell = pk_text_of(pk_column_cell(density, i));
        double value = 0;
        if (!pk_text_number(cell, 0, &value) || value <= 0) {
            return PK_REFUSE(reader, line.start,
                             "the density '%s' is not above 0; if the style is not sphere, name "
                             "the columns with --columns",
                             pk_excerpt(cell).text);
        }
    }
    return PACKING_OK;
}

static int compare_ids(const void *first, const void *second)
{
    const uint64_t a = ((const keyed_line *)first)->id;
    const uint64_t b = ((const keyed_line *)second)->id;
    return (a > b) - (a < b);
}

static packing_status index_velocities(pk_reader *reader, data_file *file, size_t *width)
{
    keyed_line *lines = file->by_id = pk_allocate(file->count, sizeof *lines);
    if (lines == NULL) {
        return PK_NO_MEMORY(reader->error, "the velocities");
    }
    const char *at = file->velocities.rows;
    for (size_t i = 0; i < file->count; ++i) {
        lines[i].line = next_statement(reader, &at);
        const pk_cells *words = pk_reader_words(reader, lines[i].line);
        *width = i == 0 ? words->count : *width;
        double value = 0;
        if (words->count != *width || *width < 4 || !pk_text_count(words->cell[0], &lines[i].id)) {
            return PK_REFUSE(reader, lines[i].line.start,
                             "expected an id and its velocities, found '%s'",
                             pk_excerpt(lines[i].line).text);
        }
        for (size_t k = 1; k < *width; ++k) {
            PK_TRY(pk_reader_number(reader, words->cell[k], &value));
        }
    }
    qsort(lines, file->count, sizeof *lines, compare_ids);
    return PACKING_OK;
}

static packing_status read_velocities(pk_reader *reader, data_file *file)
{
    static const char *const names[] = {"vx", "vy", "vz", "omegax", "omegay", "omegaz"};
    pk_content *content = &reader->content;
    size_t width = 0;
    PK_TRY(index_velocities(reader, file, &width));
    const size_t kept = width == 7 ? 6 : 3;
    const size_t first = content->column_count;
    for (size_t k = 0; k < kept; ++k) {
        if (pk_content_add_column(content, names[k]) == NULL) {
            return PK_NO_MEMORY(reader->error, "the velocities");
        }
    }
    const pk_column *ids = pk_content_find(content, "id");
    for (size_t i = 0; i < content->count; ++i) {
        const pk_text id = pk_text_of(ids == NULL ? "" : pk_column_cell(ids, i));
        keyed_line key = {0, id};
        const keyed_line *found =
            pk_text_count(id, &key.id)
                ? bsearch(&key, file->by_id, file->count, sizeof key, compare_ids)
                : NULL;
        if (found == NULL) {
            return PK_REFUSE(reader, file->velocities.title.start, "no velocity has the id '%s'",
                             pk_excerpt(id).text);
        }
        const pk_cells *words = pk_reader_words(reader, found->line);
        for (size_t k = 0; k < kept; ++k) {
            if (pk_column_put(&content->columns[first + k], i, words->cell[k + 1]) == NULL) {
                return PK_NO_MEMORY(reader->error, "the velocities");
            }
        }
    }
    return PACKING_OK;
}

static packing_status apply_labels(pk_reader *reader, const pk_column *labels)
{
    pk_column *types = pk_content_find(&reader->content, "type");
    if (types == NULL || labels->count == 0) {
        return PACKING_OK;
    }
    pk_column named = {.name = "type"};
    for (size_t i = 0; i < reader->content.count; ++i) {
        const char *cell = pk_column_cell(types, i);
        uint64_t number = 0;
        if (pk_text_count(pk_text_of(cell), &number) && number >= 1 && number <= labels->count) {
            cell = pk_column_cell(labels, (size_t)number - 1);
        }
        if (pk_column_put(&named, i, pk_text_of(cell)) == NULL) {
            pk_column_free(&named);
            return PK_NO_MEMORY(reader->error, "the types");
        }
    }
    pk_column_free(types);
    *types = named;
    return PACKING_OK;
}

static packing_status read_file(pk_reader *reader, data_file *file)
{
    PK_TRY(read_outline(reader, file));
    if (file->count == 0) {
        return PACKING_OK;
    }
    const char *at = file->atoms.rows;
    PK_TRY(name_atom_columns(reader, file));
    PK_TRY(pk_fields_resolve(reader, file->atoms.title.start, file->count));
    PK_TRY(pk_rows_take_block(reader, &at, file->count));
    PK_TRY(check_densities(reader, file));
    PK_TRY(file->velocities.title.length == 0 ? PACKING_OK : read_velocities(reader, file));
    PK_TRY(apply_labels(reader, &file->labels));
    if (file->skipped.text[0] != '\0') {
        pk_note(&reader->notes, "these sections are not kept: %s", file->skipped.text);
    }
    return pk_rows_finish(reader, false);
}

packing_status pk_read_lammps_data(pk_reader *reader)
{
    data_file file = {0};
    reader->syntax = PK_WORD_SYNTAX;
    const packing_status status = read_file(reader, &file);
    pk_free(file.by_id);
    pk_column_free(&file.labels);
    return status;
}

/* A table's title may count atoms too, so a second sign is needed. */
bool pk_is_lammps_data(pk_reader *reader)
{
    const char *at = reader->text;
    bool counted = false;
    bool confirmed = false;
    for (int i = 0; i < DETECTION_LINES; ++i) {
        const pk_cells *words = pk_reader_words(reader, next_statement(reader, &at));
        const pk_text *word = words->cell;
        counted = counted ||
                  (words->count == 2 && pk_text_is(word[1], "atoms") && pk_text_is_value(word[0]));
        confirmed = confirmed || (words->count == 1 && pk_text_is(word[0], "atoms")) ||
                    (words->count == 3 && pk_text_is(word[2], "types")) ||
                    (words->count == 4 && pk_text_is(word[2], "xlo"));
    }
    return counted && confirmed;
}
