#include "io/table/table.h"

#include "io/columns/columns.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_WIDTH = 12,  /* a wider table has no plain reading */
    MANY_ROWS = 8,   /* enough for a pattern not to be chance */
    MAX_READINGS = 4 /* with and without an id, each with and without a radius */
};

typedef struct column_facts {
    size_t values; /* such as NaN */
    size_t words;
    size_t numbers;
    double least;
    double most;
    double sum;
    double latest;
    bool fractional;
    bool unordered; /* some value is not above the one before */
} column_facts;

typedef struct table_facts {
    size_t rows;
    size_t width;
    column_facts columns[MAX_WIDTH];
    size_t numeric_count;
    const column_facts *numeric[MAX_WIDTH];
} table_facts;

typedef struct reading {
    const char *lead; /* the name of a first column that is no coordinate, or NULL */
    int dimension;
    bool sized;
} reading;

typedef struct readings {
    size_t count;
    reading list[MAX_READINGS];
} readings;

static void observe(column_facts *column, pk_text cell, char decimal)
{
    double value = 0;
    const bool read = pk_text_number(cell, decimal, &value) || pk_text_number(cell, '.', &value) ||
                      pk_text_number(cell, ',', &value);
    if (!read || fabs(value) > 1e290) {
        const bool stands_in = pk_text_is_value(cell);
        column->values += stands_in;
        column->words += !stands_in && cell.length > 0;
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
static bool is_numeric(const column_facts *column)
{
    return column->numbers > 0 || (column->values > 0 && column->words == 0);
}

static packing_status gather(pk_reader *reader, const pk_table *table, table_facts *facts)
{
    pk_walk walk = pk_walk_start(table);
    packing_status status = PACKING_OK;
    while ((status = pk_walk_next(reader, &walk)) == PACKING_RUNNING) {
        for (size_t i = 0; i < facts->width && i < reader->row.count; ++i) {
            observe(&facts->columns[i], reader->row.cell[i], reader->options->decimal);
        }
    }
    PK_TRY(status);
    facts->rows = walk.rows;
    for (size_t i = 0; i < facts->width; ++i) {
        if (is_numeric(&facts->columns[i])) {
            facts->numeric[facts->numeric_count++] = &facts->columns[i];
        }
    }
    return pk_walk_check_above(reader, &walk);
}

/* From 0 or 1 upward, with gaps only in a long table; or a long table's rows in another order. */
static bool counts_rows(const column_facts *column, size_t rows)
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
static bool stands_out(const table_facts *facts, size_t index)
{
    return index + 1 < facts->numeric_count && !facts->numeric[index]->fractional &&
           facts->numeric[index]->least >= 0 && facts->numeric[index]->most > 0 &&
           facts->numeric[index + 1]->fractional;
}

static bool may_be_radius(const column_facts *column)
{
    return column->least >= 0 && column->most > 0;
}

/* Not so a column of types, or of masses far larger than the whole packing. */
static bool is_plainly_radius(const table_facts *facts, size_t first_axis)
{
    const column_facts *last = facts->numeric[facts->numeric_count - 1];
    double extent = 0;
    bool fractional = false;
    for (size_t i = first_axis; i + 1 < facts->numeric_count; ++i) {
        extent = fmax(extent, facts->numeric[i]->most - facts->numeric[i]->least);
        fractional = fractional || facts->numeric[i]->fractional;
    }
    const bool like_types = !last->fractional && last->least < last->most && fractional;
    const bool huge = facts->rows >= MANY_ROWS && last->sum / (double)facts->rows > extent;
    return may_be_radius(last) && !like_types && !huge;
}

static void add_readings(const table_facts *facts, const pk_options *options, const char *lead,
                         readings *found)
{
    const size_t first_axis = lead != NULL;
    const int left = (int)(facts->numeric_count - first_axis);
    const bool sizable = may_be_radius(facts->numeric[facts->numeric_count - 1]);
    int dimension = options->dimension;
    if (lead != NULL && left > 3 && stands_out(facts, 1)) {
        return;
    }
    if (dimension == 0 && left == 3 && sizable && !options->has_radius) {
        found->list[found->count++] = (reading){lead, 2, true};
    }
    if (dimension == 0 && left >= 2) {
        dimension = left < 3 ? left : 3;
    }
    if (dimension == 0 || left < dimension || left > dimension + 1) {
        return;
    }
    const bool sized = left > dimension && sizable && !options->has_radius;
    if (sized) {
        found->list[found->count++] = (reading){lead, dimension, true};
    }
    if (!sized || !is_plainly_radius(facts, first_axis)) {
        found->list[found->count++] = (reading){lead, dimension, false};
    }
}

/* If not, the first column is a coordinate, or else all spheres would coincide. */
static bool varies_after_first(const table_facts *facts)
{
    for (size_t i = 1; i < facts->numeric_count; ++i) {
        if (facts->numeric[i]->least < facts->numeric[i]->most) {
            return true;
        }
    }
    return false;
}

static readings find_readings(const table_facts *facts, const pk_options *options)
{
    readings found = {0};
    if (facts->numeric_count < 2) {
        return found;
    }
    const column_facts *first = facts->numeric[0];
    const bool may_lead =
        facts->numeric_count > 2 && (facts->numeric_count > 4 || varies_after_first(facts));
    const bool counts = may_lead && counts_rows(first, facts->rows);
    if (counts || (may_lead && stands_out(facts, 0))) {
        const bool distinct = first->most - first->least + 1 >= (double)facts->rows;
        add_readings(facts, options, distinct ? "id" : "type", &found);
    }
    /* Spheres in a row, one unit apart, count up too; then y is whole as well. */
    const bool in_a_row =
        !facts->numeric[1]->fractional || facts->numeric[1]->least == facts->numeric[1]->most;
    if (!counts || in_a_row || (facts->numeric_count == 4 && found.count > 1)) {
        add_readings(facts, options, NULL, &found);
    }
    return found;
}

static pk_list spell(const table_facts *facts, reading chosen)
{
    pk_list names = {{0}};
    int axis = chosen.lead == NULL ? 0 : -1;
    bool typed = chosen.lead != NULL && strcmp(chosen.lead, "type") == 0;
    for (size_t i = 0; i < facts->width; ++i) {
        const char *name = "_";
        if (is_numeric(&facts->columns[i])) {
            if (axis < chosen.dimension) {
                name = axis < 0 ? chosen.lead : pk_axis_name(axis);
            } else if (chosen.sized) {
                name = "r";
            }
            ++axis;
        } else if (!typed && facts->columns[i].words > 0) {
            name = "type";
            typed = true;
        }
        pk_list_add(&names, name);
    }
    return names;
}

static packing_status refuse_readings(const pk_reader *reader, const pk_table *table,
                                      const table_facts *facts, const readings *found)
{
    if (found->count == 0) {
        return PK_REFUSE(reader, table->body,
                         "the %zu columns have no names, and their values do not show which is "
                         "which; name them with --columns, such as --columns id,x,y,z,r with _ for "
                         "any other",
                         facts->width);
    }
    char choices[512] = "";
    for (size_t i = 0; i < found->count; ++i) {
        const size_t used = strlen(choices);
        const bool lacking = !found->list[i].sized && !reader->options->has_radius;
        (void)snprintf(choices + used, sizeof choices - used, "\n  --columns %.80s%s",
                       spell(facts, found->list[i]).text, lacking ? " --radius R" : "");
    }
    return PK_REFUSE(reader, table->body,
                     "the columns have no names, and can be read in more than one way; give one "
                     "of%s",
                     choices);
}

/* Words above the table that cast doubt on the column that looks like a radius. */
static const char *find_doubt(const pk_reader *reader, const pk_table *table)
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

packing_status pk_table_guess(pk_reader *reader, const pk_table *table, size_t width)
{
    if (numbers_its_columns(reader, table)) {
        return PK_REFUSE(reader, table->body,
                         "this row may only number the columns; put # before it if so, or give "
                         "--columns if it is a sphere");
    }
    table_facts facts = {.width = width};
    readings found = {0};
    if (width <= MAX_WIDTH) {
        PK_TRY(gather(reader, table, &facts));
        found = find_readings(&facts, reader->options);
    }
    if (found.count != 1) {
        return refuse_readings(reader, table, &facts, &found);
    }
    const pk_list names = spell(&facts, found.list[0]);
    if (!found.list[0].sized && !reader->options->has_radius) {
        return PK_REFUSE(reader, table->body,
                         "the columns have no names and look like %s, with no radius; give "
                         "--radius, or name them with --columns",
                         names.text);
    }
    const char *hint = found.list[0].sized ? find_doubt(reader, table) : NULL;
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
