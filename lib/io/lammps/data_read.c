/* From the sections of a data file to spheres and their columns. */
#include "io/columns/columns.h"
#include "io/formats.h"
#include "io/lammps/lammps.h"
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

typedef struct keyed_line {
    uint64_t id;
    pk_text line;
} keyed_line;

typedef struct label {
    const char *text;
    size_t number;
} label;

typedef struct data_file {
    pk_outline outline;
    keyed_line *by_id; /* the rows of the velocities, sorted */
    label *by_label;   /* sorted */
    pk_column masses;  /* by type */
} data_file;

static packing_status refuse_row(pk_reader *reader, const data_file *file, size_t row,
                                 const char *cell, const char *cause)
{
    const char *at = file->outline.sections[PK_ATOMS].rows;
    pk_text line = pk_lammps_statement(reader, &at);
    while (row-- > 0) {
        line = pk_lammps_statement(reader, &at);
    }
    return PK_REFUSE(
        reader, line.start,
        "'%s' %s; if the atom style is another, name it as in 'Atoms # full', or give --columns",
        pk_excerpt_of(cell).text, cause);
}

/* LAMMPS itself refuses such a density, so the row is of another style. */
static packing_status check_densities(pk_reader *reader, const data_file *file)
{
    const pk_column *density = pk_content_find(&reader->content, "density");
    for (size_t i = 0; density != NULL && !reader->options->has_columns && i < density->count;
         ++i) {
        const char *cell = pk_column_cell(density, i);
        double value = 0;
        if (!pk_text_number(pk_text_of(cell), 0, &value) || value <= 0) {
            return refuse_row(reader, file, i, cell, "is no density above 0");
        }
    }
    return PACKING_OK;
}

/* Only a periodic axis has images. */
static packing_status read_image_flags(pk_reader *reader, const data_file *file)
{
    static const char *const names[] = {"ix", "iy", "iz"};
    pk_box *box = &reader->content.box;
    pk_list periodic = {{0}};
    for (int axis = 0; axis < 3; ++axis) {
        const pk_column *flags = pk_content_find(&reader->content, names[axis]);
        bool crossed = false;
        for (size_t i = 0; flags != NULL && i < flags->count; ++i) {
            const char *cell = pk_column_cell(flags, i);
            if (cell[0] == '0' && cell[1] == '\0') {
                continue;
            }
            if (!pk_lammps_is_integer(pk_text_of(cell))) {
                return refuse_row(reader, file, i, cell, "is no image flag");
            }
            crossed = crossed || strpbrk(cell, "123456789") != NULL;
        }
        if (crossed && pk_box_has_side(box, axis)) {
            box->periodic[axis] = true;
            pk_list_add(&periodic, pk_axis_name(axis));
        }
    }
    if (periodic.text[0] != '\0') {
        pk_note(&reader->notes, "image flags show that the box is periodic along %s",
                periodic.text);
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
    keyed_line *lines = file->by_id = pk_allocate(file->outline.count, sizeof *lines);
    if (lines == NULL) {
        return PK_NO_MEMORY(reader->error, "the velocities");
    }
    const char *at = file->outline.sections[PK_VELOCITIES].rows;
    for (size_t i = 0; i < file->outline.count; ++i) {
        lines[i].line = pk_lammps_statement(reader, &at);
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
    qsort(lines, file->outline.count, sizeof *lines, compare_ids);
    return PACKING_OK;
}

static packing_status read_velocities(pk_reader *reader, data_file *file)
{
    static const char *const of_spheres[] = {"vx", "vy", "vz", "omegax", "omegay", "omegaz"};
    static const char *const of_ellipsoids[] = {"vx", "vy", "vz", "angmomx", "angmomy", "angmomz"};
    const char *const *names = reader->parts_apart ? of_ellipsoids : of_spheres;
    pk_content *content = &reader->content;
    size_t width = 0;
    PK_TRY(index_velocities(reader, file, &width));
    const size_t kept = width == 7 ? 6 : 3;
    const size_t first = content->column_count;
    for (size_t k = 0; k < kept; ++k) {
        if (pk_content_add_column(content, names[k]) == NULL) {
            return PK_NO_MEMORY(reader->error, "the velocities");
        }
        content->columns[first + k].declared = PK_REALS;
    }
    if (width > 1 + kept) {
        pk_note(&reader->notes, "of the section Velocities, only vx, vy and vz are kept");
    }
    const pk_column *ids = pk_content_find(content, "id");
    for (size_t i = 0; i < content->count; ++i) {
        const pk_text id = pk_text_of(ids == NULL ? "" : pk_column_cell(ids, i));
        keyed_line key = {0, id};
        const keyed_line *found =
            pk_text_count(id, &key.id)
                ? bsearch(&key, file->by_id, file->outline.count, sizeof key, compare_ids)
                : NULL;
        if (found == NULL) {
            return PK_REFUSE(reader, file->outline.sections[PK_VELOCITIES].title.start,
                             "no velocity has the id '%s'", pk_excerpt(id).text);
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

static int compare_labels(const void *first, const void *second)
{
    return strcmp(((const label *)first)->text, ((const label *)second)->text);
}

/* The number of a type that is given by number or by label; 0 if it has none. */
static uint64_t number_of(const pk_reader *reader, const data_file *file, const char *type)
{
    const size_t count = reader->content.source.type_labels.count;
    uint64_t number = 0;
    if (pk_text_count(pk_text_of(type), &number) || file->by_label == NULL) {
        return number;
    }
    const label *found =
        bsearch(&(label){type, 0}, file->by_label, count, sizeof *found, compare_labels);
    return found == NULL ? 0 : found->number;
}

/* Reads a section of one word for each type into a column, in the order of the types. */
static packing_status read_by_type(pk_reader *reader, const data_file *file, pk_section_name name,
                                   pk_column *column)
{
    const pk_section *section = &file->outline.sections[name];
    pk_text *words = pk_allocate_zeroed(section->count, sizeof *words);
    packing_status status = words != NULL ? PACKING_OK : PK_NO_MEMORY(reader->error, "the types");
    const char *at = section->rows;
    for (size_t i = 0; status == PACKING_OK && i < section->count; ++i) {
        const pk_text line = pk_lammps_statement(reader, &at);
        const pk_cells *row = pk_reader_words(reader, line);
        char type[PK_MAX_LABEL + 1] = "";
        memcpy(type, line.start,
               row->count < 2 ? 0 : pk_text_limit(row->cell[0], PK_MAX_LABEL).length);
        const uint64_t number = number_of(reader, file, type);
        if (number == 0 || number > section->count || words[number - 1].start != NULL) {
            status = PK_REFUSE(
                reader, line.start,
                "expected one of the types 1 to %zu, each once, and its %s; found '%s'",
                section->count, name == PK_MASSES ? "mass" : "label", pk_excerpt(line).text);
        } else {
            words[number - 1] = pk_text_limit(row->cell[1], PK_MAX_LABEL);
        }
    }
    for (size_t i = 0; status == PACKING_OK && i < section->count; ++i) {
        status = pk_reader_keep(reader, column, words[i]);
    }
    pk_free(words);
    return status;
}

/* Sets a column to the entries of the spheres' types in a table; with `table` NULL, to their
   numbers. A type that has no entry stands for itself. */
static packing_status look_up_types(pk_reader *reader, const data_file *file, const char *name,
                                    const pk_column *table, pk_kind kind)
{
    pk_content *content = &reader->content;
    const pk_column *types = pk_content_find(content, "type");
    pk_column found = {.declared = kind};
    memcpy(found.name, name, strlen(name));
    bool filled = true;
    for (size_t i = 0; filled && i < content->count; ++i) {
        const char *cell = pk_column_cell(types, i);
        const uint64_t number = number_of(reader, file, cell);
        char digits[21] = "";
        if (number > 0 && table == NULL) {
            cell = pk_spell_digits(number, digits + sizeof digits - 1);
        } else if (number > 0 && number <= table->count) {
            cell = pk_column_cell(table, (size_t)number - 1);
        }
        filled = pk_column_put(&found, i, pk_text_of(cell)) != NULL;
    }
    if (!filled || !pk_content_put_column(content, &found)) {
        pk_column_free(&found);
        return PK_NO_MEMORY(reader->error, "the types");
    }
    return PACKING_OK;
}

/* The column `type` gets the numbers, and `typelabel` the labels, as in a dump. */
static packing_status read_labels(pk_reader *reader, data_file *file)
{
    pk_column *labels = &reader->content.source.type_labels;
    PK_TRY(read_by_type(reader, file, PK_TYPE_LABELS, labels));
    file->by_label = pk_allocate(labels->count, sizeof *file->by_label);
    if (file->by_label == NULL) {
        return PK_NO_MEMORY(reader->error, "the types");
    }
    for (size_t i = 0; i < labels->count; ++i) {
        file->by_label[i] = (label){pk_column_cell(labels, i), i + 1};
    }
    qsort(file->by_label, labels->count, sizeof *file->by_label, compare_labels);
    PK_TRY(look_up_types(reader, file, "type", NULL, PK_UNDECLARED));
    return look_up_types(reader, file, "typelabel", labels, PK_UNDECLARED);
}

static packing_status read_types(pk_reader *reader, data_file *file)
{
    pk_outline *outline = &file->outline;
    const bool typed = pk_content_find(&reader->content, "type") != NULL;
    if (typed && outline->sections[PK_TYPE_LABELS].count > 0) {
        PK_TRY(read_labels(reader, file));
    } else if (outline->sections[PK_TYPE_LABELS].count > 0) {
        pk_list_add(&outline->skipped, "Atom Type Labels");
    }
    const size_t masses = outline->sections[PK_MASSES].count;
    if (typed && masses > 0 && masses == reader->content.source.type_count &&
        pk_content_find(&reader->content, "density") == NULL) {
        PK_TRY(read_by_type(reader, file, PK_MASSES, &file->masses));
        PK_TRY(look_up_types(reader, file, "mass", &file->masses, PK_REALS));
    } else if (masses > 0) {
        pk_list_add(&outline->skipped, "Masses");
    }
    return typed && outline->names.count > 0
               ? look_up_types(reader, file, "type", &outline->names, PK_UNDECLARED)
               : PACKING_OK;
}

static packing_status read_file(pk_reader *reader, data_file *file)
{
    pk_outline *outline = &file->outline;
    PK_TRY(pk_lammps_read_outline(reader, outline));
    if (outline->count == 0) {
        return PACKING_OK;
    }
    const pk_section *atoms = &outline->sections[PK_ATOMS];
    const char *at = atoms->rows;
    PK_TRY(pk_lammps_name_fields(reader, outline));
    pk_lammps_declare_kinds(reader);
    pk_lammps_expect_ellipsoids(reader);
    PK_TRY(pk_fields_resolve(reader, atoms->title.start, outline->count));
    PK_TRY(pk_rows_take_block(reader, &at, outline->count));
    PK_TRY(check_densities(reader, file));
    PK_TRY(read_image_flags(reader, file));
    PK_TRY(reader->parts_apart ? pk_lammps_read_ellipsoids(reader, outline) : PACKING_OK);
    PK_TRY(outline->sections[PK_VELOCITIES].count == 0 ? PACKING_OK
                                                       : read_velocities(reader, file));
    PK_TRY(read_types(reader, file));
    if (outline->skipped.text[0] != '\0') {
        pk_note(&reader->notes, "these sections are not kept, except by --keep-layout: %s",
                outline->skipped.text);
    }
    return pk_rows_finish(reader, false);
}

packing_status pk_read_lammps_data(pk_reader *reader)
{
    data_file file = {0};
    reader->family = PK_LAMMPS_DATA;
    const packing_status status = read_file(reader, &file);
    pk_free(file.by_id);
    pk_free(file.by_label);
    pk_column_free(&file.masses);
    pk_column_free(&file.outline.names);
    return status;
}
