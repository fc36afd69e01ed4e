#include "io/table/table.h"

#include <string.h>

enum { UTF8_LETTER = 0xC3 }; /* lower lead bytes encode the Latin-1 symbols */

static void skip_line(pk_skipped *skipped, pk_text line)
{
    if (skipped->count++ == 0 || line.start < skipped->first.start) {
        skipped->first = line;
    }
}

static pk_text first_filled(const pk_cells *row)
{
    size_t i = 0;
    while (i < row->count && row->cell[i].length == 0) {
        ++i;
    }
    return i < row->count ? row->cell[i] : (pk_text){row->start, 0, false};
}

/* Refuses a second header that differs from the first, as the rows below it would be misread. */
static packing_status skip_repeated_header(pk_reader *reader, pk_scan *scan, pk_text names)
{
    const char *header = scan->table->header;
    if (header == NULL || !pk_text_equal(names, pk_take_line(&header, reader->end))) {
        return PK_REFUSE(reader, names.start,
                         "the names '%s' stand below other rows; a file holds one table, with one "
                         "header above it",
                         pk_excerpt(names).text);
    }
    skip_line(&scan->headers, names);
    return PACKING_OK;
}

static packing_status skip_comment(pk_reader *reader, pk_scan *scan, pk_text line)
{
    const pk_text rest = pk_trim(pk_text_from(line, pk_comment_length(line)));
    const pk_tally tally = pk_tally_cells(pk_reader_split(reader, rest, scan->table->separator));
    if (tally.values >= 2 && 2 * tally.values > tally.filled) {
        skip_line(&scan->commented_rows, line);
    }
    const bool may_rename =
        scan->table->header_is_comment && scan->rows > 0 && reader->scratch.count == scan->width;
    return may_rename && pk_header_separator(reader, rest.start) != 0
               ? skip_repeated_header(reader, scan, rest)
               : PACKING_OK;
}

static bool is_units_row(const pk_cells *row)
{
    size_t units = 0;
    for (size_t i = 0; i < row->count; ++i) {
        const pk_text inside = pk_unbracket(row->cell[i]);
        units += pk_length_unit(inside) != NULL ||
                 (inside.start != row->cell[i].start && !pk_text_is_value(inside)) ||
                 pk_text_is(inside, "unit|units|a.u.|-");
    }
    return units > 0 && pk_tally_cells(row).values == 0;
}

/* Whether a record is prose, as opposed to a row or a damaged row. */
static bool is_title(pk_reader *reader, const pk_scan *scan, pk_text line)
{
    const pk_cells *row = &reader->row;
    const pk_tally tally = pk_tally_cells(row);
    const pk_text first = first_filled(row);
    const pk_tally words = pk_tally_cells(pk_reader_split(reader, line, ' '));
    const bool lettered =
        pk_is_letter(first.start[0]) || (unsigned char)first.start[0] >= UTF8_LETTER;
    const bool worded = !pk_text_is_value(first) && pk_trim(first).length > 0 &&
                        (lettered || (words.filled > 1 && words.filled >= 2 * words.values &&
                                      pk_is_letter(reader->scratch.cell[1].start[0])));
    if (!worded || (scan->label_first && (tally.values > 0 || row->end == reader->end))) {
        return false;
    }
    if (scan->table->separator == ' ') {
        return 2 * tally.values <= tally.filled && tally.filled != scan->width;
    }
    const bool narrow = tally.filled == 1 || (tally.values == 0 && tally.filled < scan->width);
    return narrow && 2 * words.values <= words.filled;
}

static bool has_two_values(const pk_cells *row)
{
    size_t values = 0;
    for (size_t i = row->count; i-- > 0 && values < 2;) {
        values += pk_text_is_value(row->cell[i]);
    }
    return values == 2;
}

/* Decides on a record that does not start with a number. */
static packing_status classify(pk_reader *reader, pk_scan *scan, pk_text line, bool *is_row)
{
    const pk_cells *row = &reader->row;
    const pk_text first = first_filled(row);
    *is_row = false;
    if (first.length == 0 || pk_is_decoration(line)) {
        return PACKING_OK;
    }
    if (pk_is_summary(first) && scan->rows > 0 && pk_tally_cells(row).values > 0) {
        return PK_REFUSE(reader, first.start,
                         "the row '%s' looks like a summary; remove it, or put # before it",
                         pk_excerpt(first).text);
    }
    if (row->start == scan->table->first_row ||
        (row->count == scan->width && has_two_values(row))) {
        *is_row = true;
        return PACKING_OK;
    }
    if (pk_header_separator(reader, line.start) != 0) {
        return skip_repeated_header(reader, scan, line);
    }
    if (scan->rows == 0 && scan->units.length == 0 && is_units_row(row)) {
        scan->units = pk_text_between(row->start, row->end);
        skip_line(&scan->titles, line);
    } else if (is_title(reader, scan, line)) {
        skip_line(&scan->titles, line);
    } else {
        *is_row = true;
    }
    return PACKING_OK;
}

static void measure_first_row(pk_scan *scan, const pk_cells *row)
{
    scan->width = scan->value_width = row->count;
    while (scan->value_width > 0 && !pk_text_is_value(row->cell[scan->value_width - 1])) {
        --scan->value_width;
    }
    scan->label_first = !pk_text_is_value(first_filled(row));
}

/* Rows may differ only in text at their ends: any other difference may have shifted the cells. */
static packing_status check_width(const pk_reader *reader, const pk_scan *scan)
{
    const pk_cells *row = &reader->row;
    const bool spaced = scan->table->separator == ' ';
    const bool last = row->end == reader->end;
    bool fits = !spaced && row->count >= scan->value_width && !(last && row->count < scan->width);
    for (size_t i = scan->width; fits && i < row->count; ++i) {
        fits =
            row->cell[i].length == 0 || (scan->table->header != NULL && i < reader->field_count &&
                                         !pk_text_is_value(row->cell[i]));
    }
    if (fits) {
        return PACKING_OK;
    }
    const char *at = row->count > scan->width ? row->cell[scan->width].start : row->end;
    if (last && row->count < scan->width) {
        return PK_REFUSE(reader, at,
                         "the row has %zu cells where the first has %zu: the file is cut short",
                         row->count, scan->width);
    }
    return PK_REFUSE(
        reader, at,
        "the row has %zu cells where the first has %zu; if it is no %s, put # before it",
        row->count, scan->width, pk_row_noun(reader));
}

/* Two stray quotes, such as ditto marks, would make one cell of all the rows between them. Then the
   line of the second is a whole row by itself. */
static packing_status check_quotes(pk_reader *reader, const pk_scan *scan)
{
    const pk_cells *row = &reader->row;
    const char *last = row->end;
    while (last[-1] != '\n') {
        --last;
    }
    const pk_cells *alone =
        pk_reader_split(reader, pk_text_between(last, row->end), scan->table->separator);
    size_t open = row->count - 1;
    while (row->cell[open].start >= last) {
        --open;
    }
    bool whole = alone->count == row->count;
    size_t values = 0;
    for (size_t i = 0; whole && i < open; ++i) {
        values += pk_text_is_value(row->cell[i]);
        whole = pk_text_is_value(row->cell[i]) == pk_text_is_value(alone->cell[i]);
    }
    return whole && values > 0 ? PK_REFUSE(reader, row->cell[open].start - 1,
                                           "this quote closes only on line %zu, and takes in a row",
                                           pk_reader_line(reader, last))
                               : PACKING_OK;
}

/* Fast path: the record is as wide as the first row and starts with a number. */
static bool starts_as_row(const pk_scan *scan, const pk_cells *row)
{
    if (scan->rows == 0 || row->count != scan->width || row->cell[0].length == 0) {
        return false;
    }
    const char first = row->cell[0].start[0];
    return pk_is_digit(first) ||
           (first == '-' && row->cell[0].length > 1 && pk_is_digit(row->cell[0].start[1]));
}

packing_status pk_scan_next(pk_reader *reader, pk_scan *scan)
{
    pk_cells *row = &reader->row;
    while (scan->at < reader->end) {
        const char *start = scan->at;
        const pk_text line = pk_take_line(&scan->at, reader->end);
        if (line.length == 0) {
            continue;
        }
        const bool has_sign = pk_comment_length(line) > 0;
        if (has_sign && !pk_starts_with_label(reader, scan->table, start, line)) {
            PK_TRY(skip_comment(reader, scan, line));
            continue;
        }
        if (has_sign) {
            skip_line(&scan->signed_labels, line);
        }
        const char *next_line = scan->at;
        scan->at = pk_split(start, reader->end, scan->table->separator, row);
        if (row->overflow) {
            return PK_REFUSE(reader, start, "more columns than the limit of %d", PK_MAX_COLUMNS);
        }
        PK_TRY(scan->at == next_line ? PACKING_OK : check_quotes(reader, scan));
        bool is_row = has_sign || starts_as_row(scan, row);
        PK_TRY(is_row ? PACKING_OK : classify(reader, scan, line, &is_row));
        if (is_row) {
            if (scan->rows++ == 0) {
                measure_first_row(scan, row);
            }
            PK_TRY(row->count == scan->width ? PACKING_OK : check_width(reader, scan));
            return PACKING_RUNNING;
        }
    }
    return PACKING_OK;
}

/* A line above a table with no names may be a count, a damaged row, or unknown names. */
static packing_status check_title(pk_reader *reader, const pk_scan *scan, pk_text line,
                                  bool is_last)
{
    const pk_cells *cells = pk_reader_split(reader, line, scan->table->separator);
    const pk_tally tally = pk_tally_cells(cells);
    const bool named = scan->table->header != NULL;
    const bool spaced = scan->table->separator == ' ';
    const bool wide = tally.filled >= scan->value_width && cells->count <= scan->width;
    uint64_t count = 0;
    if (pk_text_count(line, &count) && (line.start == reader->text || !named)) {
        return count == scan->rows
                   ? PACKING_OK
                   : PK_REFUSE(reader, line.start,
                               "this line announces %s %ss, but %zu follow; if it is no count, "
                               "put # before it",
                               pk_excerpt(line).text, pk_row_noun(reader), scan->rows);
    }
    const bool row_like = wide && tally.values >= (spaced || named ? (tally.filled + 1) / 2 : 1);
    if (tally.values > 0 && (named ? row_like && (tally.values == tally.filled || scan->label_first)
                                   : row_like || tally.values == tally.filled)) {
        return PK_REFUSE(reader, line.start,
                         "'%s' stands above the table, but looks like a row; mend it, or put # "
                         "before it",
                         pk_excerpt(line).text);
    }
    bool names_some = !spaced;
    for (size_t i = 0; i < cells->count; ++i) {
        names_some = names_some || pk_meaning_of(cells->cell[i]).role != PK_ROLE_NONE;
    }
    if (!named && is_last && tally.filled + 1 >= scan->value_width && tally.filled > 1 &&
        cells->count + 1 >= scan->width && names_some && !reader->options->has_columns) {
        return PK_REFUSE(reader, line.start,
                         "no columns are named x and y in '%s'; name them with --columns, such as "
                         "--columns id,x,y,z,r",
                         pk_excerpt(line).text);
    }
    return PACKING_OK;
}

packing_status pk_scan_check_above(pk_reader *reader, pk_scan *scan)
{
    const pk_table *table = scan->table;
    const char *stop = table->header != NULL ? table->header : table->body;
    pk_text pending = pk_text_of("");
    for (const char *at = reader->text; at < stop;) {
        const pk_text line = pk_take_line(&at, reader->end);
        if (at > stop || pk_is_decoration(line) || pk_comment_length(line) > 0) {
            continue;
        }
        PK_TRY(pending.length == 0 ? PACKING_OK : check_title(reader, scan, pending, false));
        skip_line(&scan->titles, line);
        pending = pk_is_labelled(line) ? pk_text_of("") : line;
    }
    return pending.length == 0 ? PACKING_OK : check_title(reader, scan, pending, true);
}

static void report(pk_reader *reader, const pk_skipped *skipped, const char *kind)
{
    if (skipped->count == 1) {
        pk_note(&reader->notes, "skipped %s on line %zu: '%s'", kind,
                pk_reader_line(reader, skipped->first.start), pk_excerpt(skipped->first).text);
    } else if (skipped->count > 1) {
        pk_note(&reader->notes, "skipped %s on %zu lines, the first on line %zu: '%s'", kind,
                skipped->count, pk_reader_line(reader, skipped->first.start),
                pk_excerpt(skipped->first).text);
    }
}

void pk_scan_report(pk_reader *reader, const pk_scan *scan)
{
    report(reader, &scan->titles, "text");
    report(reader, &scan->commented_rows, "numbers in a comment");
    report(reader, &scan->headers, "a repeated header");
    if (scan->signed_labels.count > 0) {
        const pk_text first = scan->signed_labels.first;
        pk_note(
            &reader->notes,
            "took '%s' on line %zu%s for a sphere; a blank after its first sign makes it a comment",
            pk_excerpt(first).text, pk_reader_line(reader, first.start),
            scan->signed_labels.count > 1 ? ", and each line like it," : "");
    }
}
