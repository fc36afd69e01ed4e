/* A LAMMPS or LIGGGHTS data file: a title, a header of counts and bounds, then named sections. */
#include "io/formats.h"
#include "io/lammps/lammps.h"

enum { DETECTION_LINES = 200 /* longer than a header */ };

/* A cell that is given by its edges and origin, with the defaults of LAMMPS, or by tilts. */
typedef struct general_cell {
    const char *at; /* NULL if no line gives it */
    double vectors[12];
    const char *tilt_at; /* the first that is not 0, or NULL */
    double tilts[3];
} general_cell;

pk_text pk_lammps_statement(const pk_reader *reader, const char **at)
{
    pk_text line;
    do {
        line = pk_reader_next(reader, at);
    } while (line.length > 0 && line.start[0] == '#');
    return line;
}

static pk_text without_comment(pk_text line)
{
    const char *mark = pk_text_find(line, "#");
    return mark == NULL ? line : pk_trim(pk_text_between(line.start, mark));
}

/* "# type 2 stands for M0%20macrophage" */
static packing_status read_type_name(pk_reader *reader, pk_text comment, pk_column *names)
{
    const pk_cells *words = pk_reader_words(reader, pk_text_from(comment, 1));
    uint64_t number = 0;
    if (words->count == 5 && pk_text_is(words->cell[0], "type") &&
        pk_text_count(words->cell[1], &number) && number == names->count + 1 &&
        pk_text_is(words->cell[2], "stands") && pk_text_is(words->cell[3], "for")) {
        PK_TRY(pk_reader_keep(reader, names, pk_text_limit(words->cell[4], PK_MAX_LABEL)));
        pk_unescape(names->text + names->starts[number - 1], reader->family, false);
    }
    return PACKING_OK;
}

static void read_count(pk_reader *reader, const pk_cells *words, pk_outline *file)
{
    static const char *const shapes[][2] = {
        {"ellipsoids", "ellipsoid"}, {"lines", "line"}, {"triangles", "tri"}, {"bodies", "body"}};
    uint64_t number = 0;
    if (!pk_text_count(words->cell[0], &number)) {
        return;
    }
    if (words->count == 3 && pk_text_is(words->cell[1], "atom")) {
        reader->content.source.type_count = number;
    }
    file->bonded |= words->count == 2 && pk_text_is(words->cell[1], "bonds") && number > 0;
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; ++i) {
        file->shaped = pk_text_is(words->cell[1], shapes[i][0]) ? shapes[i][1] : file->shaped;
    }
}

static packing_status read_values(const pk_reader *reader, size_t count, double *values)
{
    for (size_t i = 0; i < count; ++i) {
        PK_TRY(pk_reader_number(reader, reader->row.cell[i], &values[i]));
    }
    return PACKING_OK;
}

static packing_status read_header_line(pk_reader *reader, pk_text line, pk_outline *file,
                                       general_cell *cell)
{
    static const char *const lows[] = {"xlo", "ylo", "zlo"};
    static const char *const vectors[] = {"avec", "bvec", "cvec", "abc"};
    const pk_cells *words = pk_reader_words(reader, without_comment(line));
    const pk_text *word = words->cell;
    double values[2] = {0, 0};
    if (words->count < 2) {
        return PK_REFUSE(reader, line.start, "'%s' is no line of a data file's header",
                         pk_excerpt(line).text);
    }
    if (words->count == 2 && pk_text_is(word[1], "atoms")) {
        return pk_reader_count(reader, word[0], &file->count);
    }
    for (int axis = 0; words->count == 4 && axis < 3; ++axis) {
        if (pk_text_is(word[2], lows[axis])) {
            PK_TRY(read_values(reader, 2, values));
            return pk_reader_set_bounds(reader, line.start, axis, values[0], values[1], false);
        }
    }
    for (size_t k = 0; words->count >= 4 && k < 4; ++k) {
        if (pk_text_is(word[3], vectors[k])) {
            cell->at = cell->at == NULL ? line.start : cell->at;
            return read_values(reader, 3, cell->vectors + 3 * k);
        }
    }
    if (words->count >= 4 && pk_text_is(word[3], "xy")) {
        PK_TRY(read_values(reader, 3, cell->tilts));
        reader->content.source.triclinic = true;
        for (size_t i = 3; i-- > 0;) {
            cell->tilt_at = cell->tilts[i] == 0 ? cell->tilt_at : word[i].start;
        }
    }
    read_count(reader, words, file);
    return PACKING_OK;
}

/* A row may start with a type's label, but has a number too. */
static bool is_row(pk_reader *reader, pk_text line)
{
    if (line.length == 0 || !pk_is_letter(line.start[0])) {
        return line.length > 0;
    }
    const pk_cells *words = pk_reader_words(reader, line);
    return words->count > 1 && pk_text_is_value(words->cell[1]);
}

/* LAMMPS skips the line after a section's name, whatever it holds. It counts here only where the
   section would else be one row short. Leaves the next section's name in `line`. */
static pk_section measure_section(pk_reader *reader, const char **at, pk_text *line,
                                  uint64_t expected)
{
    const char *after_name = *at;
    const pk_text skipped = pk_take_line(at, reader->end);
    pk_section section = {*line, *at, 0};
    while (*line = pk_lammps_statement(reader, at), is_row(reader, *line)) {
        ++section.count;
    }
    if ((section.count + 1 == expected || section.count == 0) && is_row(reader, skipped) &&
        skipped.start[0] != '#') {
        pk_note(&reader->notes,
                "line %zu was read as a row, but LAMMPS needs a blank line above it",
                pk_reader_line(reader, skipped.start));
        section.rows = after_name;
        ++section.count;
    }
    return section;
}

static packing_status read_section(pk_reader *reader, const char **at, pk_text *line,
                                   pk_outline *file)
{
    static const char *const names[PK_SECTIONS] = {"atoms", "velocities", "masses",
                                                   "atom type labels", "ellipsoids"};
    const pk_text name = without_comment(*line);
    size_t k = 0;
    while (k < PK_SECTIONS && !pk_text_is(name, names[k])) {
        ++k;
    }
    if (k == PK_ELLIPSOID_SHAPES && (reader->options->shapes & PK_ELLIPSOIDS) == 0) {
        k = PK_SECTIONS;
    }
    const bool per_sphere = k == PK_ATOMS || k == PK_VELOCITIES;
    const pk_section section =
        measure_section(reader, at, line,
                        per_sphere                              ? file->count
                        : k == PK_MASSES || k == PK_TYPE_LABELS ? reader->content.source.type_count
                                                                : 0);
    if (per_sphere ? section.count != file->count : section.count == 0) {
        return PK_REFUSE(
            reader, line->length == 0 ? reader->end : line->start,
            "the section '%s' ends after %zu rows, and the header has %zu atoms%s",
            pk_excerpt(name).text, section.count, file->count,
            line->length == 0 && section.count < file->count ? ": the file is cut short" : "");
    }
    if (k == PK_SECTIONS) {
        pk_list_add(&file->skipped, pk_excerpt(name).text);
    } else if (file->sections[k].title.length > 0) {
        return PK_REFUSE(reader, name.start, "a second section '%s'", pk_excerpt(name).text);
    } else {
        file->sections[k] = section;
    }
    return PACKING_OK;
}

packing_status pk_lammps_read_outline(pk_reader *reader, pk_outline *file)
{
    general_cell cell = {.vectors = {1, 0, 0, 0, 1, 0, 0, 0, 1}};
    const char *at = reader->text;
    (void)pk_take_line(&at, reader->end);
    pk_text line = pk_reader_next(reader, &at);
    for (; line.length > 0 && !pk_is_letter(line.start[0]); line = pk_reader_next(reader, &at)) {
        PK_TRY(line.start[0] == '#' ? read_type_name(reader, line, &file->names)
                                    : read_header_line(reader, line, file, &cell));
    }
    if (cell.at != NULL && cell.tilt_at != NULL) {
        return PK_REFUSE(reader, cell.tilt_at, "the box has both tilts and edges such as avec");
    }
    PK_TRY(cell.tilt_at == NULL ? PACKING_OK : pk_lammps_tilt(reader, cell.tilt_at, cell.tilts));
    if (cell.at != NULL) {
        reader->content.source.triclinic = true;
        PK_TRY(pk_reader_set_cell(reader, cell.at, cell.vectors, cell.vectors + 9,
                                  (const bool[3]){false}));
    }
    while (line.length > 0) {
        PK_TRY(read_section(reader, &at, &line, file));
    }
    return file->sections[PK_ATOMS].title.length > 0
               ? PACKING_OK
               : PK_REFUSE(reader, reader->end, "the file has no Atoms section: is it cut short?");
}

/* A table's title may count atoms too, so a second sign is needed. */
bool pk_is_lammps_data(pk_reader *reader)
{
    const char *at = reader->text;
    bool counted = false;
    bool confirmed = false;
    for (int i = 0; i < DETECTION_LINES; ++i) {
        const pk_cells *words = pk_reader_words(reader, pk_lammps_statement(reader, &at));
        const pk_text *word = words->cell;
        counted = counted ||
                  (words->count == 2 && pk_text_is(word[1], "atoms") && pk_text_is_value(word[0]));
        confirmed = confirmed || (words->count == 1 && pk_text_is(word[0], "atoms")) ||
                    (words->count == 3 && pk_text_is(word[2], "types")) ||
                    (words->count == 4 && pk_text_is(word[2], "xlo"));
    }
    return counted && confirmed;
}
