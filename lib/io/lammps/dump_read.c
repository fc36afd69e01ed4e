/* A LAMMPS or LIGGGHTS text dump: frames of "ITEM:" lines, each with its values below it. */
#include "io/columns/columns.h"
#include "io/formats.h"

#include <string.h>

typedef struct frame_head {
    size_t count;
    uint64_t timestep;
    const char *box; /* its ITEM line, or NULL */
    pk_text names;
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
        head->box = is_box ? item.start : head->box;
        PK_TRY(is_count ? pk_reader_count(reader, value, &head->count) : PACKING_OK);
        if (is_step && !pk_text_count(value, &head->timestep)) {
            return PK_REFUSE(reader, value.start, "expected a timestep, found '%s'",
                             pk_excerpt(value).text);
        }
    }
}

static packing_status read_box(pk_reader *reader, const char *at)
{
    const pk_text item = pk_take_line(&at, reader->end);
    const pk_cells *words = pk_reader_words(reader, item);
    if (pk_text_find(item, "abc") != NULL) {
        return pk_reader_refuse_tilt(reader, item.start);
    }
    bool periodic[3] = {false, false, false};
    for (size_t axis = 0; axis < 3 && words->count >= 6; ++axis) {
        periodic[axis] = pk_text_is(words->cell[words->count - 3 + axis], "pp");
    }
    for (int axis = 0; axis < 3; ++axis) {
        const pk_text line = pk_reader_next(reader, &at);
        words = pk_reader_words(reader, line);
        if (words->count != 2 && words->count != 3) {
            return PK_REFUSE(reader, line.start, "expected the two bounds of %s, found '%s'",
                             pk_axis_name(axis), pk_excerpt(line).text);
        }
        double values[3] = {0, 0, 0};
        for (size_t i = 0; i < words->count; ++i) {
            PK_TRY(pk_reader_number(reader, words->cell[i], &values[i]));
        }
        if (values[2] != 0) {
            return pk_reader_refuse_tilt(reader, words->cell[2].start);
        }
        PK_TRY(
            pk_reader_set_bounds(reader, line.start, axis, values[0], values[1], periodic[axis]));
    }
    return PACKING_OK;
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

packing_status pk_read_lammps_dump(pk_reader *reader)
{
    const char *at = NULL;
    frame_head head;
    reader->syntax = PK_DUMP_SYNTAX;
    PK_TRY(pk_reader_find_frame(reader, skip_frame, &at));
    PK_TRY(read_head(reader, &at, &head));
    PK_TRY(head.box == NULL ? PACKING_OK : read_box(reader, head.box));
    const pk_cells *names = pk_reader_words(reader, head.names);
    for (size_t i = 0; i < names->count; ++i) {
        PK_TRY(pk_fields_add(reader, names->cell[i].start, names->cell[i]));
    }
    PK_TRY(pk_fields_resolve(reader, head.names.start, head.count));
    PK_TRY(pk_rows_take_block(reader, &at, head.count));
    reader->content.timestep = head.timestep;
    restore_original(&reader->content, "id", "original_id");
    restore_original(&reader->content, "type", "original_type");
    return pk_rows_finish(reader, false);
}

bool pk_is_lammps_dump(const pk_reader *reader)
{
    const char *at = reader->text;
    const pk_text line = pk_reader_next(reader, &at);
    return pk_text_starts(line, "ITEM: ") && memcmp(line.start, "ITEM", 4) == 0;
}
