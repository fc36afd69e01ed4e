#include "io/table/table.h"

#include "io/columns/columns.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_WIDTH = 12, /* a wider table needs names */
    MANY_ROWS = 8,  /* enough for a pattern not to be chance */
    MAX_SCHEMAS = 4 /* with and without an id, each with and without a radius */
};

/* Larger values are not summed, so that the sum over all rows is finite. */
static const double MAX_SUMMED = 1e290;

typedef struct column_stats {
    size_t values; /* such as NaN */
    size_t words;
    size_t numbers;
    double least;
    double most;
    double sum;
    double latest;
    bool fractional;
    bool unordered; /* some value is not above the one before */
} column_stats;

typedef struct table_stats {
    size_t rows;
    size_t width;
    column_stats columns[MAX_WIDTH];
    size_t numeric_count;
    const column_stats *numeric[MAX_WIDTH];
} table_stats;

/* One way to assign roles to the numeric columns. */
typedef struct schema {
    const char *lead; /* the name of a first column that is no coordinate, or NULL */
    int dimension;
    bool has_radius;
} schema;

typedef struct schemas {
    size_t count;
    schema list[MAX_SCHEMAS];
} schemas;

static void add_cell(column_stats *column, pk_text cell, char decimal)
{
    double value = 0;
    const bool read = pk_text_number(cell, decimal, &value) || pk_text_number(cell, '.', &value) ||
                      pk_text_number(cell, ',', &value);
    if (!read || fabs(value) > MAX_SUMMED) {
        const bool is_value = pk_text_is_value(cell);
        column->values += is_value;
        column->words += !is_value && cell.length > 0;
        return;
    }
    const bool first = column->numbers++ == 0;
    column->least = first || value < column->least ? value : column->least;
    column->most = first || value > column->most ? value : column->most;
    column->fractional = column->fractional || value != floor(value);
    column->unordered = column->unordered || (!first && value <= column->latest);
    column->sum += value;
    column->latest = value;
}

/* One number makes a column numeric: a damaged coordinate must not pass for a label. */
static bool is_numeric(const column_stats *column)
{
    return column->numbers > 0 || (column->values > 0 && column->words == 0);
}

static packing_status gather_stats(pk_reader *reader, const pk_table *table, table_stats *stats)
{
    pk_scan scan = {.table = table, .at = table->body};
    packing_status status = PACKING_OK;
    while ((status = pk_scan_next(reader, &scan)) == PACKING_RUNNING) {
        for (size_t i = 0; i < stats->width && i < reader->row.count; ++i) {
            add_cell(&stats->columns[i], reader->row.cell[i], reader->options->decimal);
        }
    }
    PK_TRY(status);
    stats->rows = scan.rows;
    for (size_t i = 0; i < stats->width; ++i) {
        if (is_numeric(&stats->columns[i])) {
            stats->numeric[stats->numeric_count++] = &stats->columns[i];
        }
    }
    return pk_scan_check_above(reader, &scan);
}

/* Whether a column is a row index from 0 or 1. Only a long table may have gaps or be shuffled. */
static bool counts_rows(const column_stats *column, size_t rows)
{
    if (column->fractional || rows < 2 || (column->least != 0 && column->least != 1)) {
        return false;
    }
    const double count = (double)rows;
    const double span = column->most - column->least + 1;
    if (column->unordered) {
        return rows >= MANY_ROWS && span == count &&
               column->sum == count * (column->least + column->most) / 2;
    }
    return span == count || (rows >= MANY_ROWS && span <= 2 * count);
}

/* Whole numbers beside fractions are more likely an id or a type than a coordinate. */
static bool is_label_like(const table_stats *stats, size_t index)
{
    return index + 1 < stats->numeric_count && !stats->numeric[index]->fractional &&
           stats->numeric[index]->least >= 0 && stats->numeric[index]->most > 0 &&
           stats->numeric[index + 1]->fractional;
}

static bool may_be_radius(const column_stats *column)
{
    return column->least >= 0 && column->most > 0;
}

/* False if the last column may be types, or masses: its mean exceeds the packing's extent. */
static bool is_surely_radius(const table_stats *stats, size_t first_axis)
{
    const column_stats *last = stats->numeric[stats->numeric_count - 1];
    double extent = 0;
    bool fractional = false;
    for (size_t i = first_axis; i + 1 < stats->numeric_count; ++i) {
        extent = fmax(extent, stats->numeric[i]->most - stats->numeric[i]->least);
        fractional = fractional || stats->numeric[i]->fractional;
    }
    const bool like_types = !last->fractional && last->least < last->most && fractional;
    const bool huge = stats->rows >= MANY_ROWS && last->sum / (double)stats->rows > extent;
    return may_be_radius(last) && !like_types && !huge;
}

static void add_schemas(const table_stats *stats, const pk_options *options, const char *lead,
                        schemas *found)
{
    const size_t first_axis = lead != NULL;
    const int left = (int)(stats->numeric_count - first_axis);
    const bool sizable = may_be_radius(stats->numeric[stats->numeric_count - 1]);
    int dimension = options->dimension;
    if (lead != NULL && left > 3 && is_label_like(stats, 1)) {
        return;
    }
    if (dimension == 0 && left == 3 && sizable && !options->has_radius) {
        found->list[found->count++] = (schema){lead, 2, true};
    }
    if (dimension == 0 && left >= 2) {
        dimension = left < 3 ? left : 3;
    }
    if (dimension == 0 || left < dimension || left > dimension + 1) {
        return;
    }
    const bool has_radius = left > dimension && sizable && !options->has_radius;
    if (has_radius) {
        found->list[found->count++] = (schema){lead, dimension, true};
    }
    if (!has_radius || !is_surely_radius(stats, first_axis)) {
        found->list[found->count++] = (schema){lead, dimension, false};
    }
}

/* If not, the first column is a coordinate, or else all spheres would coincide. */
static bool varies_after_first(const table_stats *stats)
{
    for (size_t i = 1; i < stats->numeric_count; ++i) {
        if (stats->numeric[i]->least < stats->numeric[i]->most) {
            return true;
        }
    }
    return false;
}

static schemas find_schemas(const table_stats *stats, const pk_options *options)
{
    schemas found = {0};
    if (stats->numeric_count < 2) {
        return found;
    }
    const column_stats *first = stats->numeric[0];
    const bool may_lead =
        stats->numeric_count > 2 && (stats->numeric_count > 4 || varies_after_first(stats));
    const bool counts = may_lead && counts_rows(first, stats->rows);
    if (counts || (may_lead && is_label_like(stats, 0))) {
        const bool distinct = first->most - first->least + 1 >= (double)stats->rows;
        add_schemas(stats, options, distinct ? "id" : "type", &found);
    }
    /* Spheres in a row, one unit apart, count up too; then y is whole as well. */
    const bool collinear =
        !stats->numeric[1]->fractional || stats->numeric[1]->least == stats->numeric[1]->most;
    if (!counts || collinear || (stats->numeric_count == 4 && found.count > 1)) {
        add_schemas(stats, options, NULL, &found);
    }
    return found;
}

static pk_list schema_names(const table_stats *stats, schema chosen)
{
    pk_list names = {{0}};
    int axis = chosen.lead == NULL ? 0 : -1;
    bool typed = chosen.lead != NULL && strcmp(chosen.lead, "type") == 0;
    for (size_t i = 0; i < stats->width; ++i) {
        const char *name = "_";
        if (is_numeric(&stats->columns[i])) {
            if (axis < chosen.dimension) {
                name = axis < 0 ? chosen.lead : pk_axis_name(axis);
            } else if (chosen.has_radius) {
                name = "r";
            }
            ++axis;
        } else if (!typed && stats->columns[i].words > 0) {
            name = "type";
            typed = true;
        }
        pk_list_add(&names, name);
    }
    return names;
}

static packing_status refuse_schemas(const pk_reader *reader, const pk_table *table,
                                     const table_stats *stats, const schemas *found)
{
    if (found->count == 0) {
        return PK_REFUSE(reader, table->body,
                         "the %zu columns have no names, and their values do not show which is "
                         "which; name them with --columns, such as --columns id,x,y,z,r with _ for "
                         "any other",
                         stats->width);
    }
    char choices[512] = "";
    for (size_t i = 0; i < found->count; ++i) {
        const size_t used = strlen(choices);
        const bool lacking = !found->list[i].has_radius && !reader->options->has_radius;
        (void)snprintf(choices + used, sizeof choices - used, "\n  --columns %.80s%s",
                       schema_names(stats, found->list[i]).text, lacking ? " --radius R" : "");
    }
    return PK_REFUSE(reader, table->body,
                     "the columns have no names, and can be read in more than one way; give one "
                     "of%s",
                     choices);
}

/* A word above the table that suggests the last column is a diameter, a mass or a charge. */
static const char *find_size_hint(const pk_reader *reader, const pk_table *table)
{
    const pk_text above = pk_text_between(reader->text, table->body);
    const char *hint = pk_text_find(above, "diam");
    for (const char *at = above.start + 1; hint == NULL && at + 1 < table->body; ++at) {
        if (pk_lower(*at) == 'd' && strchr(" \t,;", at[-1]) != NULL &&
            strchr(" \t,;\r\n[(", at[1]) != NULL) {
            hint = at;
        }
    }
    if (hint == NULL && pk_text_find(above, "radi") == NULL) {
        hint = pk_text_find(above, "mass");
        hint = hint != NULL ? hint : pk_text_find(above, "charge");
    }
    return hint;
}

/* pandas writes 0,1,2,3 above columns that have no names. */
static bool numbers_its_columns(pk_reader *reader, const pk_table *table)
{
    const pk_cells *row =
        pk_reader_split(reader, pk_text_between(table->body, reader->end), table->separator);
    const size_t skip = row->count > 0 && row->cell[0].length == 0;
    for (size_t i = skip; i < row->count; ++i) {
        uint64_t number = 0;
        if (!pk_text_count(row->cell[i], &number) || number != i - skip) {
            return false;
        }
    }
    return row->count >= 3;
}

packing_status pk_table_infer_names(pk_reader *reader, const pk_table *table, size_t width)
{
    if (numbers_its_columns(reader, table)) {
        return PK_REFUSE(reader, table->body,
                         "this row may only number the columns; put # before it if so, or give "
                         "--columns if it is a sphere");
    }
    table_stats stats = {.width = width};
    schemas found = {0};
    if (width <= MAX_WIDTH) {
        PK_TRY(gather_stats(reader, table, &stats));
        found = find_schemas(&stats, reader->options);
    }
    if (found.count != 1) {
        return refuse_schemas(reader, table, &stats, &found);
    }
    const pk_list names = schema_names(&stats, found.list[0]);
    if (!found.list[0].has_radius && !reader->options->has_radius) {
        return PK_REFUSE(reader, table->body,
                         "the columns have no names and look like %s, with no radius; give "
                         "--radius, or name them with --columns",
                         names.text);
    }
    const char *hint = found.list[0].has_radius ? find_size_hint(reader, table) : NULL;
    if (hint != NULL) {
        return PK_REFUSE(
            reader, hint,
            "this may speak of the last of the columns, which have no names; give --columns %s if "
            "that is a radius, or with d in place of r if it is a diameter",
            names.text);
    }
    pk_note(&reader->notes, "the columns have no names; assumed --columns %s", names.text);
    PK_TRY(pk_fields_add_list(reader, table->body, names.text));
    for (size_t i = 0; i < reader->field_count; ++i) {
        if (strcmp(reader->fields[i].name, "_") == 0) {
            reader->fields[i].name[0] = '\0';
        }
    }
    return PACKING_OK;
}
