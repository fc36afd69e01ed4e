#include "io/table/table.h"

#include <string.h>

enum {
    LOOKAHEAD = 50, /* lines searched for a header past the first numbers, which may be a title */
    SAMPLE_ROWS = 200,       /* enough to tell tabs that separate from tabs that align */
    MAX_TITLE_LINES = 100000 /* bounds the time spent on a file that is no table */
};

static const char SEPARATORS[] = "\t;|, ";

pk_tally pk_tally_cells(const pk_cells *cells)
{
    pk_tally tally = {0, 0};
    for (size_t i = 0; i < cells->count; ++i) {
        tally.filled += cells->cell[i].length > 0;
        tally.values += cells->cell[i].length > 0 && pk_text_is_value(cells->cell[i]);
    }
    return tally;
}

size_t pk_comment_length(pk_text line)
{
    if (line.length == 0 || (line.start[0] != '#' && line.start[0] != '%')) {
        return line.length >= 2 && line.start[0] == '/' && line.start[1] == '/' ? 2 : 0;
    }
    pk_text word = {line.start, 0, false};
    while (word.length < line.length && strchr(SEPARATORS, line.start[word.length]) == NULL) {
        ++word.length;
    }
    const size_t length = pk_text_span(line, line.start[0] == '#' ? "#" : "%");
    /* A spreadsheet shows a run of # for a number too wide for its cell. */
    const bool too_wide =
        length >= 3 && length < line.length && line.start[length] != ' ' && length == word.length;
    return too_wide || pk_text_is_value(word) ? 0 : length;
}

bool pk_is_decoration(pk_text line)
{
    const size_t strokes = pk_text_span(line, "-=_*~+|: \t");
    const bool ruled =
        strokes == line.length && strokes >= 3 &&
        (pk_text_find(line, "--") != NULL || memchr(line.start, '-', strokes) == NULL);
    return line.length == 0 || ruled || pk_text_starts(line, "```");
}

bool pk_is_labelled(pk_text line)
{
    size_t letters = 0;
    while (letters < line.length && pk_is_letter(line.start[letters])) {
        ++letters;
    }
    return letters > 0 && pk_text_starts(pk_text_from(line, letters), ": ");
}

const char *pk_split_names(pk_reader *reader, const char *at, char separator)
{
    pk_cells *names = &reader->scratch;
    const char *next = pk_split(at, reader->end, separator, names);
    if (separator != ' ') {
        return next;
    }
    /* Blanks also stand between a name and its unit, and after a lead-in such as "columns:". */
    size_t count = 0;
    for (size_t i = 0; i < names->count; ++i) {
        const pk_text word = names->cell[i];
        pk_text *last = &names->cell[count > 0 ? count - 1 : 0];
        if (count > 0 && !word.quoted && !last->quoted && pk_unbracket(word).start != word.start) {
            *last = pk_text_between(last->start, pk_text_end(word));
        } else if (i > 0 || word.length == 0 || pk_text_end(word)[-1] != ':') {
            names->cell[count++] = word;
        }
    }
    names->count = count;
    return next;
}

bool pk_is_summary(pk_text label)
{
    return pk_text_is(label, "total|totals|sum|mean|average");
}

bool pk_starts_with_label(pk_reader *reader, const pk_table *table, const char *start, pk_text line)
{
    const pk_text rest = pk_text_from(line, pk_comment_length(line));
    const char separator =
        (char)(table->separator != 0 ? table->separator : table->header_separator);
    if (table->header == NULL || separator == ' ' || rest.length == 0 || rest.start[0] == ' ' ||
        rest.start[0] == '\t') {
        return false;
    }
    const pk_cells *cells = &reader->scratch;
    (void)pk_split_names(reader, table->header, table->header_separator);
    const size_t names = cells->count;
    bool is_length[PK_MAX_COLUMNS] = {false};
    for (size_t i = 0; i < names; ++i) {
        is_length[i] = pk_role_is_length(pk_meaning_of(cells->cell[i]).role);
    }
    (void)pk_split(table->first_row != NULL ? table->first_row : start, reader->end, separator,
                   &reader->scratch);
    bool fits = !is_length[0] && !pk_text_is_value(cells->cell[0]);
    (void)pk_split(rest.start, reader->end, separator, &reader->scratch);
    fits = fits && cells->count == names && !pk_is_summary(cells->cell[0]);
    for (size_t i = 0; fits && i < names; ++i) {
        double value = 0;
        fits = !is_length[i] || pk_text_number(cells->cell[i], reader->options->decimal, &value);
    }
    return fits;
}

/* The next line that is neither a comment nor a decoration; NULL if there is none. */
static const char *next_content(const pk_reader *reader, const char **at, size_t lines_left)
{
    for (; *at < reader->end && lines_left > 0; --lines_left) {
        const char *start = *at;
        const pk_text line = pk_take_line(at, reader->end);
        if (!pk_is_decoration(line) && pk_comment_length(line) == 0) {
            return start;
        }
    }
    return NULL;
}

static pk_tally tally_at(pk_reader *reader, const char *at, char separator)
{
    (void)pk_split(at, reader->end, separator, &reader->scratch);
    return pk_tally_cells(&reader->scratch);
}

/* The number of known column names in a record; 0 unless they make it a header. */
static size_t count_known_names(pk_reader *reader, const char *at, char separator)
{
    const char *next = pk_split_names(reader, at, separator);
    const pk_cells *names = &reader->scratch;
    const size_t count = names->count;
    size_t known = 0;
    size_t numbers = 0;
    bool has[PK_ROLE_NONE + 1] = {false};
    for (size_t i = 0; i < count; ++i) {
        const pk_text name = names->cell[i];
        const pk_role role = pk_meaning_of(name).role;
        const size_t sign = name.length > 1 && name.start[0] == '-';
        known += role != PK_ROLE_NONE;
        numbers += name.length > 0 && pk_is_digit(name.start[sign]);
        has[role] = true;
    }
    const int axes = has[PK_ROLE_X] + has[PK_ROLE_Y] + has[PK_ROLE_Z];
    if (axes == 0 || axes + (has[PK_ROLE_RADIUS] || has[PK_ROLE_DIAMETER]) < 2 ||
        (separator == ' ' && numbers > known)) {
        return 0;
    }
    if (separator != ' ' || 2 * known > count) {
        return known;
    }
    /* A sentence may mention x and y. It is a header if it is as wide as the row below. */
    for (int tries = 0; tries < 3; ++tries) {
        const char *below = next_content(reader, &next, LOOKAHEAD);
        if (below != NULL && tally_at(reader, below, ' ').values >= 2) {
            return reader->scratch.count == count ? known : 0;
        }
    }
    return 0;
}

char pk_header_separator(pk_reader *reader, const char *at)
{
    char best = 0;
    size_t most = 0;
    for (const char *separator = SEPARATORS; *separator != '\0'; ++separator) {
        const size_t known = count_known_names(reader, at, *separator);
        if (known > most) {
            most = known;
            best = *separator;
        }
    }
    return best;
}

/* Whether some cell is two numbers with blanks between them: a sign of the wrong separator. */
static bool has_run_together(const pk_cells *cells)
{
    for (size_t i = 0; i < cells->count; ++i) {
        const pk_text cell = cells->cell[i];
        const char *first = memchr(cell.start, ' ', cell.length);
        const char *last = pk_text_end(cell);
        while (first != NULL && last[-1] != ' ') {
            --last;
        }
        if (first != NULL && !cell.quoted && pk_text_is_value(pk_text_between(cell.start, first)) &&
            pk_text_is_value(pk_text_between(last, pk_text_end(cell)))) {
            return true;
        }
    }
    return false;
}

/* The separator under which a record has two values or more, or 0. */
static char row_separator(pk_reader *reader, const char *at)
{
    const char forced = reader->options->separator;
    char best = 0;
    size_t most = 1;
    for (const char *separator = SEPARATORS; *separator != '\0'; ++separator) {
        const size_t values =
            forced == 0 || forced == *separator ? tally_at(reader, at, *separator).values : 0;
        if (values >= 2 && *separator != ' ' && !has_run_together(&reader->scratch)) {
            return *separator;
        }
        if (values > most) {
            most = values;
            best = *separator;
        }
    }
    return best;
}

/* A title may hold numbers too. A row is mostly values, or has the shape of the line below. */
static char plain_row_separator(pk_reader *reader, const char *at, const char *next)
{
    const char separator = row_separator(reader, at);
    if (separator == 0) {
        return 0;
    }
    const pk_tally tally = tally_at(reader, at, separator);
    if (2 * tally.values > tally.filled) {
        return separator;
    }
    const char *below = next_content(reader, &next, LOOKAHEAD);
    if (below == NULL) {
        return separator;
    }
    const pk_tally other = tally_at(reader, below, separator);
    return (char)(other.filled == tally.filled && other.values == tally.values ? separator : 0);
}

/* Whether the header and the first rows are all equally wide. */
static bool is_rectangular(pk_reader *reader, const pk_table *table, char separator)
{
    size_t width = 0;
    if (table->header != NULL) {
        const bool blank = table->header_separator == '\t' || table->header_separator == ' ';
        (void)pk_split_names(reader, table->header, blank ? separator : table->header_separator);
        width = reader->scratch.count;
    }
    const char *at = table->first_row;
    for (size_t i = 0; i < SAMPLE_ROWS; ++i) {
        const char *row = next_content(reader, &at, LOOKAHEAD);
        if (row != NULL && tally_at(reader, row, ' ').values >= 2) {
            (void)pk_split(row, reader->end, separator, &reader->scratch);
            if (width != 0 && reader->scratch.count != width) {
                return false;
            }
            width = reader->scratch.count;
        }
    }
    return true;
}

/* Whether a record is a row under the header's own separator, whatever its labels hold. */
static bool fits_header(pk_reader *reader, const pk_table *table, const char *at)
{
    const char separator = table->header_separator;
    (void)pk_split_names(reader, table->header, separator);
    const size_t names = reader->scratch.count;
    return tally_at(reader, at, separator).values >= 2 &&
           (separator != ' ' || reader->scratch.count == names);
}

static void resolve_separator(pk_reader *reader, pk_table *table)
{
    const char own = table->header_separator;
    if (reader->options->separator != 0) {
        table->separator = reader->options->separator;
    } else if (table->first_row == NULL) {
        table->separator = own;
    }
    /* Tabs either separate cells, some of which may be empty, or only line them up. */
    if (reader->options->separator == 0 && table->separator == '\t' && table->first_row != NULL &&
        !is_rectangular(reader, table, '\t') && is_rectangular(reader, table, ' ')) {
        table->separator = ' ';
    }
    if (table->separator == ' ' && own == '\t') {
        table->header_separator = ' ';
    }
}

packing_status pk_table_find_layout(pk_reader *reader, pk_table *table)
{
    *table = (pk_table){0};
    size_t lines_left = LOOKAHEAD;
    const char *at = reader->text;
    for (size_t lines = 0; at < reader->end && lines_left > 0 && lines < MAX_TITLE_LINES; ++lines) {
        const char *start = at;
        const pk_text line = pk_take_line(&at, reader->end);
        const size_t sign = pk_comment_length(line);
        const bool named = table->header != NULL && !table->header_is_comment;
        lines_left -= table->first_row != NULL;
        if (sign > 0 && named && pk_starts_with_label(reader, table, start, line)) {
            at = pk_split(start, reader->end, table->header_separator, &reader->scratch);
        }
        if (pk_is_decoration(line) || (sign > 0 && (named || table->first_row != NULL))) {
            continue;
        }
        if (named && fits_header(reader, table, start)) {
            table->separator = table->header_separator;
            table->first_row = start;
            break;
        }
        const char *names = sign > 0 ? pk_trim(pk_text_from(line, sign)).start : start;
        const char separator = pk_header_separator(reader, names);
        if (separator != 0) {
            *table = (pk_table){0, names, separator, sign > 0, NULL, NULL};
            at = table->body = pk_split_names(reader, names, separator);
            lines_left = LOOKAHEAD;
        } else if (sign == 0 && table->first_row == NULL && !pk_is_labelled(line)) {
            table->separator = plain_row_separator(reader, start, at);
            table->first_row = table->separator == 0 ? NULL : start;
            lines_left = table->first_row != NULL && table->header != NULL ? 0 : lines_left;
        }
    }
    if (table->header == NULL && table->first_row == NULL) {
        return PK_REFUSE(reader, reader->text,
                         "%s: no line has two numbers or names the columns x and y; "
                         "--format, --separator or --encoding may help",
                         reader->options->solid ? "not STL or OBJ, and no corners" : "no spheres");
    }
    resolve_separator(reader, table);
    table->body = table->header == NULL ? table->first_row : table->body;
    return PACKING_OK;
}
