/* A LAMMPS or LIGGGHTS text dump: frames of "ITEM:" lines, each with its values below it. */
#include "io/columns/columns.h"
#include "io/formats.h"
#include "io/lammps/lammps.h"
#include "support/scalar.h"

#include <string.h>

typedef struct frame_head {
    size_t count;
    uint64_t timestep;
    const char *box; /* its ITEM line, or NULL */
    pk_text names;
    pk_text units, time; /* each an ITEM line with its value, or empty */
} frame_head;

static packing_status take_value_line(pk_reader *reader, const char **at, pk_text *line)
{
    *line = pk_reader_next(reader, at);
    return line->length > 0
               ? PACKING_OK
               : PK_REFUSE(reader, reader->end, "the file is cut short in the header of a frame");
}

static packing_status read_head(pk_reader *reader, const char **at, frame_head *head)
{
    *head = (frame_head){.count = SIZE_MAX};
    for (;;) {
        pk_text item;
        pk_text value;
        PK_TRY(take_value_line(reader, at, &item));
        if (pk_text_starts(item, "ITEM: ATOMS")) {
            head->names = pk_text_from(item, strlen("ITEM: ATOMS"));
            return head->count != SIZE_MAX
                       ? PACKING_OK
                       : PK_REFUSE(reader, item.start, "the frame has no ITEM: NUMBER OF ATOMS");
        }
        const bool is_box = pk_text_starts(item, "ITEM: BOX BOUNDS");
        const bool is_count = pk_text_is(item, "ITEM: NUMBER OF ATOMS");
        const bool is_step = pk_text_is(item, "ITEM: TIMESTEP");
        if (!is_box && !is_count && !is_step && !pk_text_is(item, "ITEM: TIME|ITEM: UNITS")) {
            return PK_REFUSE(reader, item.start,
                             "expected an ITEM line of a dump of atoms, found '%s'",
                             pk_excerpt(item).text);
        }
        for (int line = 0; line < (is_box ? 3 : 1); ++line) {
            PK_TRY(take_value_line(reader, at, &value));
        }
        if (!is_box && !is_count && !is_step) {
            *(pk_text_is(item, "ITEM: TIME") ? &head->time : &head->units) =
                pk_text_between(item.start, pk_text_end(value));
        }
        head->box = is_box ? item.start : head->box;
        PK_TRY(is_count ? pk_reader_count(reader, value, &head->count) : PACKING_OK);
        if (is_step && !pk_text_count(value, &head->timestep)) {
            return PK_REFUSE(reader, value.start, "expected a timestep, found '%s'",
                             pk_excerpt(value).text);
        }
    }
}

/* A row of the box has two bounds, and perhaps a tilt; or, under "abc origin", an edge and a
   coordinate of the origin. */
static packing_status read_box(pk_reader *reader, const char *at)
{
    pk_source *source = &reader->content.source;
    const pk_text item = pk_take_line(&at, reader->end);
    const pk_cells *words = pk_reader_words(reader, item);
    const bool general = pk_text_find(item, "abc") != NULL;
    source->triclinic = general || pk_text_find(item, "xy") != NULL;
    bool periodic[3] = {false, false, false};
    for (size_t axis = 0; axis < 3 && words->count >= 6; ++axis) {
        const pk_text flags = words->cell[words->count - 3 + axis];
        periodic[axis] = pk_text_is(flags, "pp");
        if (flags.length == 2 && pk_text_span(flags, "fsm") == 2) {
            memcpy(source->boundaries[axis], flags.start, 2);
        }
    }
    double edges[9];
    double origin[3];
    double tilts[3];
    const char *tilt_at = NULL;
    for (int axis = 0; axis < 3; ++axis) {
        const pk_text line = pk_reader_next(reader, &at);
        words = pk_reader_words(reader, line);
        if (general ? words->count != 4 : words->count != 2 && words->count != 3) {
            return PK_REFUSE(reader, line.start, "expected %s of %s, found '%s'",
                             general ? "the edge and the origin" : "the two bounds",
                             pk_axis_name(axis), pk_excerpt(line).text);
        }
        double values[4] = {0};
        for (size_t i = 0; i < words->count; ++i) {
            PK_TRY(pk_reader_number(reader, words->cell[i], &values[i]));
        }
        memcpy(edges + 3 * (size_t)axis, values, 3 * sizeof *values);
        origin[axis] = values[3];
        if (!general) {
            tilts[axis] = values[2];
            tilt_at = tilt_at == NULL && values[2] != 0 ? words->cell[2].start : tilt_at;
            PK_TRY(pk_reader_set_bounds(reader, line.start, axis, values[0], values[1],
                                        periodic[axis]));
        }
    }
    PK_TRY(tilt_at == NULL ? PACKING_OK : pk_lammps_tilt(reader, tilt_at, tilts));
    return general ? pk_reader_set_cell(reader, item.start, edges, origin, periodic) : PACKING_OK;
}

/* In a tilted cell, scaled coordinates are shares of the edges, so they come all together. */
static packing_status unscale(pk_reader *reader, const char *at)
{
    pk_content *content = &reader->content;
    const pk_box *box = &content->box;
    int scaled = 0;
    bool closed = true;
    for (size_t i = 0; i < reader->field_count; ++i) {
        const pk_field *field = &reader->fields[i];
        if (field->role < PK_ROLE_RADIUS && field->meaning.scaled) {
            ++scaled;
            closed = closed && pk_box_has_side(box, (int)field->role);
        }
    }
    if (scaled > 0 && (scaled < content->dimension || !closed)) {
        return PK_REFUSE(reader, at,
                         "in a tilted cell, all coordinates must be scaled or none, and each "
                         "scaled one needs an edge");
    }
    for (size_t i = 0; scaled > 0 && i < content->count; ++i) {
        pk_point centre = box->origin;
        for (int axis = 0; axis < scaled; ++axis) {
            const double share = pk_coordinate(content, i, axis);
            if (!pk_moderate(share)) {
                return PK_REFUSE(reader, at, "sphere %zu has a scaled coordinate past 1e100",
                                 i + 1);
            }
            pk_box_shift(box, axis, share, &centre);
        }
        memcpy(content->positions + i * (size_t)scaled, centre.at, (size_t)scaled * sizeof(double));
    }
    return PACKING_OK;
}

/* LAMMPS writes the units above the first frame alone. */
static packing_status keep_items(pk_reader *reader, const frame_head *head)
{
    pk_source *source = &reader->content.source;
    const char *at = reader->text;
    frame_head first;
    PK_TRY(read_head(reader, &at, &first));
    source->timestep = head->timestep;
    PK_TRY(first.units.length == 0 ? PACKING_OK
                                   : pk_reader_keep(reader, &source->keys, first.units));
    return head->time.length == 0 ? PACKING_OK : pk_reader_keep(reader, &source->keys, head->time);
}

/* Dumps are written by programs, so a missing final newline means truncation. */
static packing_status skip_frame(pk_reader *reader, const char **at)
{
    frame_head head;
    PK_TRY(read_head(reader, at, &head));
    PK_TRY(pk_reader_skip_rows(reader, at, head.count));
    if (*at == reader->end && reader->end[-1] != '\n') {
        return PK_REFUSE(reader, reader->end, "the last line has no end: the file is cut short");
    }
    return PACKING_OK;
}

/* Our writer keeps ids and types that LAMMPS cannot take in a column beside its own numbers. */
static void restore_original(pk_content *content, const char *name, const char *original)
{
    const pk_column *numbers = pk_content_find(content, name);
    if (numbers != NULL && pk_content_find(content, original) != NULL) {
        pk_content_remove_column(content, numbers);
        memcpy(pk_content_find(content, original)->name, name, strlen(name) + 1);
    }
}

/* Elements stand for types that are missing, as the species of an XYZ file do. */
static void adopt_elements(pk_content *content)
{
    pk_column *elements = pk_content_find(content, "element");
    if (elements != NULL && pk_content_find(content, "type") == NULL) {
        memcpy(elements->name, "type", sizeof "type");
        content->source.typed_by_species = true;
    }
}

packing_status pk_read_lammps_dump(pk_reader *reader)
{
    const char *at = NULL;
    frame_head head;
    reader->family = PK_LAMMPS_DUMP;
    PK_TRY(pk_reader_find_frame(reader, skip_frame, &at));
    PK_TRY(read_head(reader, &at, &head));
    PK_TRY(head.box == NULL ? PACKING_OK : read_box(reader, head.box));
    const pk_cells *names = pk_reader_words(reader, head.names);
    for (size_t i = 0; i < names->count; ++i) {
        PK_TRY(pk_fields_add(reader, names->cell[i].start, names->cell[i]));
    }
    if (reader->field_count == 0) { /* old dumps have no names */
        const char *row = at;
        PK_TRY(pk_fields_pad(reader, at,
                             pk_reader_words(reader, pk_reader_next(reader, &row))->count));
    }
    pk_lammps_declare_kinds(reader);
    PK_TRY(pk_fields_resolve(reader, head.names.start, head.count));
    PK_TRY(pk_rows_take_block(reader, &at, head.count));
    PK_TRY(reader->content.box.tilted ? unscale(reader, head.names.start) : PACKING_OK);
    PK_TRY(keep_items(reader, &head));
    restore_original(&reader->content, "id", "original_id");
    restore_original(&reader->content, "type", "original_type");
    adopt_elements(&reader->content);
    return pk_rows_finish(reader, false);
}

bool pk_is_lammps_dump(const pk_reader *reader)
{
    const char *at = reader->text;
    const pk_text line = pk_reader_next(reader, &at);
    return pk_text_starts(line, "ITEM: ") && memcmp(line.start, "ITEM", 4) == 0;
}
