/* The section Ellipsoids of a data file: an id, three diameters and a quaternion w, i, j, k. */
#include "io/bodies/bodies.h"
#include "io/lammps/lammps.h"
#include "io/verbatim.h"
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

static const pk_part PARTS[] = {PK_PART_A,  PK_PART_B,  PK_PART_C, PK_PART_QW,
                                PK_PART_QX, PK_PART_QY, PK_PART_QZ};

enum { PART_COUNT = sizeof PARTS / sizeof *PARTS };

typedef struct flagged_atom {
    uint64_t id;
    size_t index;
    bool shaped;
} flagged_atom;

static int compare_ids(const void *first, const void *second)
{
    const uint64_t a = ((const flagged_atom *)first)->id;
    const uint64_t b = ((const flagged_atom *)second)->id;
    return (a > b) - (a < b);
}

void pk_lammps_expect_ellipsoids(pk_reader *reader)
{
    for (size_t i = 0; i < reader->field_count; ++i) {
        if ((reader->options->shapes & PK_ELLIPSOIDS) != 0 &&
            strcmp(reader->fields[i].name, "ellipsoidflag") == 0) {
            reader->parts_apart = true;
            reader->parts = PK_AXES | PK_QUATERNION;
            reader->axis_dialect = reader->turn_dialect = PK_LAMMPS_NAMES;
        }
    }
}

/* Lists the atoms whose flag is 1, by id. */
static packing_status find_flagged(pk_reader *reader, const pk_outline *file, flagged_atom *atoms,
                                   size_t *count)
{
    const pk_column *ids = pk_content_find(&reader->content, "id");
    const pk_column *flags = pk_content_find(&reader->content, "ellipsoidflag");
    if (ids == NULL || flags == NULL) {
        return PK_REFUSE(reader, file->sections[PK_ATOMS].title.start,
                         "--columns must keep id and ellipsoidflag, which lead to the ellipsoids");
    }
    const char *at = file->sections[PK_ATOMS].rows;
    for (size_t i = 0; i < file->count; ++i) {
        const pk_text line = pk_lammps_statement(reader, &at);
        const char *flag = pk_column_cell(flags, i);
        atoms[*count] = (flagged_atom){.index = i};
        if (!pk_string_is(flag, "0|1") ||
            !pk_text_count(pk_text_of(pk_column_cell(ids, i)), &atoms[*count].id)) {
            return PK_REFUSE(reader, line.start,
                             "expected an id, and 0 or 1 as the ellipsoid flag");
        }
        *count += flag[0] == '1';
    }
    qsort(atoms, *count, sizeof *atoms, compare_ids);
    pk_content_remove_column(&reader->content, flags);
    return PACKING_OK;
}

static packing_status read_row(pk_reader *reader, pk_text line, flagged_atom *atoms, size_t count)
{
    const pk_cells *words = pk_reader_words(reader, line);
    flagged_atom key = {0};
    if (words->count != 1 + PART_COUNT || !pk_text_count(words->cell[0], &key.id)) {
        return PK_REFUSE(reader, line.start,
                         "expected an id, three diameters and a quaternion, found '%s'",
                         pk_excerpt(line).text);
    }
    flagged_atom *atom = bsearch(&key, atoms, count, sizeof key, compare_ids);
    if (atom == NULL || atom->shaped) {
        return PK_REFUSE(reader, line.start, "the id %s %s", pk_excerpt(words->cell[0]).text,
                         atom == NULL ? "is of no atom whose ellipsoid flag is 1" : "comes twice");
    }
    atom->shaped = true;
    pk_body_row row = {.at = line.start, .given = reader->parts, .sized = true};
    for (size_t k = 0; k < PART_COUNT; ++k) {
        PK_TRY(pk_reader_number(reader, words->cell[1 + k], &row.values[PARTS[k]]));
        if (!pk_verbatim_add_part(reader, atom->index, PARTS[k], words->cell[1 + k])) {
            return PK_NO_MEMORY(reader->error, "the ellipsoids");
        }
    }
    return pk_bodies_take(reader, atom->index, &row);
}

static packing_status read_section(pk_reader *reader, const pk_outline *file, flagged_atom *atoms)
{
    const pk_section *section = &file->sections[PK_ELLIPSOID_SHAPES];
    size_t count = 0;
    PK_TRY(find_flagged(reader, file, atoms, &count));
    if (section->count != count) {
        return PK_REFUSE(
            reader, section->count > 0 ? section->title.start : reader->end,
            "%zu atoms have the ellipsoid flag, and the section Ellipsoids has %zu rows", count,
            section->count);
    }
    const char *at = section->rows;
    for (size_t k = 0; k < count; ++k) {
        PK_TRY(read_row(reader, pk_lammps_statement(reader, &at), atoms, count));
    }
    return PACKING_OK;
}

packing_status pk_lammps_read_ellipsoids(pk_reader *reader, const pk_outline *file)
{
    flagged_atom *atoms = pk_allocate(file->count, sizeof *atoms);
    const packing_status status = atoms != NULL ? read_section(reader, file, atoms)
                                                : PK_NO_MEMORY(reader->error, "the ellipsoids");
    pk_free(atoms);
    return status;
}

size_t pk_lammps_count_ellipsoids(const pk_content *content)
{
    size_t count = 0;
    for (size_t i = 0; i < content->count; ++i) {
        count += content->radii[i] > 0;
    }
    return count;
}

double pk_lammps_semi_axis(const pk_content *content, size_t atom, int axis)
{
    const double own = content->bodies == NULL ? 0 : content->bodies[atom].axes[axis];
    return own > 0 ? own : content->radii[atom];
}

void pk_lammps_put_ellipsoids(pk_writer *writer)
{
    const pk_content *content = writer->content;
    pk_put(writer, pk_lammps_count_ellipsoids(content) > 0 ? "\n\nEllipsoids\n" : "");
    for (size_t i = 0; i < content->count; ++i) {
        if (content->radii[i] == 0) {
            continue;
        }
        pk_put_count(writer, "\n", writer->ids.numbers[i]);
        for (int axis = 0; axis < 3; ++axis) {
            pk_put_number(writer, " ", 2 * pk_lammps_semi_axis(content, i, axis));
        }
        for (int k = 0; k < 4; ++k) {
            pk_put_number(writer, " ", content->bodies[i].turn[k]);
        }
    }
}
