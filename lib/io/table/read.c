#include "io/columns/columns.h"
#include "io/formats.h"
#include "io/table/table.h"

#include <stdio.h>
#include <string.h>

/* Where blanks separate, a name of two words would shift all those after it. */
static bool names_line_up(const pk_cells *names)
{
    bool seen[PK_ROLE_NONE + 1] = {false};
    for (size_t i = 0; i < names->count; ++i) {
        const pk_role role = pk_meaning_of(names->cell[i]).role;
        if (pk_role_is_length(role) && seen[PK_ROLE_NONE]) {
            return false;
        }
        seen[role] = true;
    }
    return true;
}

/* Joins the row of units to the names of lengths, as if the header had them in brackets. */
static void attach_units(pk_reader *reader, const pk_scan *scan)
{
    const pk_cells *units = pk_reader_split(reader, scan->units, scan->table->separator);
    for (size_t i = 0; i < units->count && i < reader->field_count; ++i) {
        char *name = reader->fields[i].name;
        const pk_meaning meaning = pk_meaning_of(pk_text_of(name));
        const pk_part part = pk_part_named(name, reader->options->shapes).part;
        const bool in_degrees = part == PK_PART_ANGLE &&
                                pk_text_is(pk_unbracket(units->cell[i]), "deg|degrees|\xC2\xB0");
        const char *unit = in_degrees ? "deg" : pk_length_unit(pk_unbracket(units->cell[i]));
        if ((pk_role_is_length(meaning.role) || part != PK_NO_PART) && meaning.unit.length == 0 &&
            unit != NULL) {
            const size_t used = strlen(name);
            (void)snprintf(name + used, PK_NAME_SIZE - used, " [%s]", unit);
        }
    }
}

static packing_status name_from_header(pk_reader *reader, const pk_scan *scan)
{
    const pk_table *table = scan->table;
    const pk_cells *row = &reader->row;
    const pk_cells *names = &reader->scratch;
    const bool user_named = reader->options->has_columns;
    (void)pk_split_names(reader, table->header, table->header_separator);
    size_t filled = row->count;
    while (filled > 0 && row->cell[filled - 1].length == 0) {
        --filled;
    }
    /* R writes quoted row names, and no name above them. */
    const bool row_names = filled == names->count + 1 && row->cell[0].quoted &&
                           names->cell[0].quoted && !row->cell[filled - 1].quoted;
    const bool spaced = table->header_separator == ' ' || table->separator == ' ';
    if ((filled > names->count && !row_names) || names->overflow ||
        (names->count > row->count && spaced && !names_line_up(names))) {
        if (user_named) {
            return pk_fields_pad(reader, table->header, row->count);
        }
        return PK_REFUSE(reader, row->start,
                         "the row has %zu cells, and the header on line %zu has %zu names%s; "
                         "--columns names the cells in their order",
                         filled, pk_reader_line(reader, table->header), names->count,
                         table->separator == ',' && filled > names->count
                             ? " (a decimal comma needs quotes, or another separator)"
                             : "");
    }
    PK_TRY(pk_fields_pad(reader, table->header, row_names));
    for (size_t i = 0; i < names->count; ++i) {
        PK_TRY(pk_fields_add(reader, table->header, names->cell[i]));
    }
    if (scan->units.length > 0) {
        attach_units(reader, scan);
    }
    return pk_fields_pad(reader, table->header, row->count);
}

static packing_status name_fields(pk_reader *reader, const pk_table *table)
{
    pk_scan scan = {.table = table, .at = table->body};
    const packing_status status = pk_scan_next(reader, &scan);
    if (status == PACKING_OK) {
        return PK_REFUSE(reader, reader->end, "no %ss: no row of numbers follows the header",
                         pk_row_noun(reader));
    }
    PK_TRY(status == PACKING_RUNNING ? PACKING_OK : status);
    if (table->header != NULL) {
        return name_from_header(reader, &scan);
    }
    return reader->options->has_columns ? pk_fields_pad(reader, table->body, scan.width)
                                        : pk_table_infer_names(reader, table, scan.width);
}

packing_status pk_table_read(pk_reader *reader, pk_text *rows)
{
    pk_table table;
    reader->family = PK_TABLE;
    PK_TRY(pk_table_find_layout(reader, &table));
    reader->separator = table.separator;
    reader->content.source.reworded = reader->headless = table.header == NULL;
    PK_TRY(name_fields(reader, &table));
    PK_TRY(pk_fields_resolve(reader, table.header != NULL ? table.header : table.body,
                             reader->line_count < PK_MAX_SPHERES ? reader->line_count
                                                                 : PK_MAX_SPHERES));
    pk_scan scan = {.table = &table, .at = table.body};
    packing_status status = PACKING_OK;
    while ((status = pk_scan_next(reader, &scan)) == PACKING_RUNNING) {
        PK_TRY(pk_rows_take(reader, &reader->row));
        if (rows != NULL) {
            rows[scan.rows - 1] = pk_text_between(reader->row.start, reader->row.end);
        }
    }
    PK_TRY(status);
    PK_TRY(pk_scan_check_above(reader, &scan));
    pk_scan_report(reader, &scan);
    pk_content *content = &reader->content;
    for (size_t i = content->column_count; i-- > 0;) {
        if (content->columns[i].count == 0) {
            pk_content_remove_column(content, &content->columns[i]);
        }
    }
    return pk_rows_finish(reader, table.separator == ';');
}

packing_status pk_read_table(pk_reader *reader)
{
    return pk_table_read(reader, NULL);
}
