#include "io/verbatim.h"

#include "support/memory.h"

#include <stdio.h>
#include <string.h>

/* The three axes of LAMMPS have five forms each; a table may have further axes. */
enum { MOST_MOVING = 5 * 3 + PACKING_MAX_DIMENSION };

/* A column that changes when a sphere moves. */
typedef struct moving_column {
    size_t field;
    int axis;
    pk_meaning meaning; /* if it gave the coordinate */
    char kept[4];       /* or else the name of its kept column */
} moving_column;

struct pk_verbatim {
    char *text;
    size_t size;
    moving_column columns[MOST_MOVING];
    size_t width;
    struct span {
        size_t start; /* in the text */
        uint32_t length;
        bool quoted, present;
    } * spans; /* for each sphere, one for each of those columns */
    char separator;
    bool decimal_comma, marked, recoded, resized;
    char extension[PK_NAME_SIZE];
};

bool pk_verbatim_begin(pk_reader *reader)
{
    pk_verbatim *self = reader->content.source.verbatim = pk_allocate_zeroed(1, sizeof *self);
    if (self == NULL) {
        return false;
    }
    for (size_t i = 0; i < reader->field_count && self->width < MOST_MOVING; ++i) {
        const pk_field *field = &reader->fields[i];
        if (field->role < PK_ROLE_RADIUS) {
            self->columns[self->width++] = (moving_column){i, (int)field->role, field->meaning, ""};
        } else if (pk_role_is_length(field->role)) {
            self->resized = reader->options->has_radius;
        } else {
            const char *name = reader->content.columns[field->column].name;
            const pk_follower follower = pk_follower_named(name, reader->family);
            if (follower.form != PK_FOLLOWS_NOTHING) {
                moving_column *column = &self->columns[self->width++];
                *column = (moving_column){.field = i, .axis = follower.axis};
                memcpy(column->kept, name, strlen(name) + 1);
            }
        }
    }
    self->spans = pk_allocate(reader->capacity, self->width * sizeof *self->spans);
    return self->spans != NULL;
}

void pk_verbatim_add_row(pk_reader *reader, const pk_cells *row)
{
    const pk_verbatim *self = reader->content.source.verbatim;
    for (size_t k = 0; k < self->width; ++k) {
        const size_t field = self->columns[k].field;
        const pk_text cell = field < row->count ? row->cell[field] : reader->frame;
        self->spans[reader->content.count * self->width + k] =
            (struct span){(size_t)(cell.start - reader->frame.start), (uint32_t)cell.length,
                          cell.quoted, field < row->count};
    }
}

bool pk_verbatim_end(pk_reader *reader)
{
    pk_verbatim *self = reader->content.source.verbatim;
    const char *extension = pk_extension_of(reader->name);
    (void)snprintf(self->extension, sizeof self->extension, "%s",
                   extension == NULL ? "" : extension);
    self->separator = reader->separator;
    self->decimal_comma = reader->decimal_comma;
    self->marked = reader->marked;
    self->recoded = reader->decoded != NULL;
    self->size = reader->frame.length;
    self->text = pk_allocate(self->size, 1);
    return self->text != NULL && memcpy(self->text, reader->frame.start, self->size) != NULL;
}

void pk_verbatim_free(pk_verbatim *verbatim)
{
    if (verbatim != NULL) {
        pk_free(verbatim->text);
        pk_free(verbatim->spans);
        pk_free(verbatim);
    }
}

bool pk_verbatim_has_extension(const pk_verbatim *verbatim, const char *extension)
{
    return pk_text_equal(pk_text_of(verbatim->extension), pk_text_of(extension));
}

/* NULL if the cell stays as it is. */
static const char *new_cell(const pk_content *content, const moving_column *column, size_t sphere,
                            pk_number_text *buffer)
{
    const int axis = column->axis;
    if (axis >= content->dimension || !pk_has_moved(content, sphere, axis)) {
        return NULL;
    }
    if (column->kept[0] != '\0') {
        const pk_column *kept = pk_content_find(content, column->kept);
        const bool changed =
            kept != NULL && pk_written_cell(content, kept, sphere, buffer) == buffer->text;
        return changed ? buffer->text : NULL;
    }
    const bool unwrapped = column->meaning.unwrapped ||
                           (content->source.unwrapped && !content->source.images_included);
    const pk_point centre =
        unwrapped ? pk_centre(content, sphere) : pk_written_centre(content, sphere);
    *buffer = pk_format_number(column->meaning.scaled
                                   ? pk_box_fraction(&content->source.box, axis, &centre)
                                   : centre.at[axis]);
    return buffer->text;
}

static void note_differences(pk_writer *writer)
{
    const pk_content *content = writer->content;
    const pk_verbatim *self = content->source.verbatim;
    const bool same_bounds = pk_same_sides(&content->box, &content->source.box, content->dimension);
    const bool says_periodic = content->source.family != PK_LAMMPS_DATA;
    if (content->source.family != PK_TABLE &&
        (says_periodic ? !pk_same_box(&content->box, &content->source.box) : !same_bounds)) {
        pk_note(&writer->notes, "with --keep-layout the header keeps the input's box");
    }
    if (self->resized) {
        pk_note(&writer->notes, "with --keep-layout the sizes are the input's, not --radius");
    }
    if (self->recoded) {
        pk_note(&writer->notes, "the text is now UTF-8, and its lines end in a line feed");
    }
    if (content->columns_set) {
        pk_note(&writer->notes, "with --keep-layout no column is added or replaced");
    }
}

void pk_write_verbatim(pk_writer *writer)
{
    const pk_content *content = writer->content;
    const pk_verbatim *self = content->source.verbatim;
    size_t done = 0;
    pk_put(writer, self->marked ? "\xEF\xBB\xBF" : "");
    /* A dump has its units above its first frame alone. */
    const char *item = pk_column_cell(&content->source.keys, 0);
    if (pk_text_starts(pk_text_of(item), "ITEM: UNITS") &&
        !pk_text_starts((pk_text){self->text, self->size, false}, "ITEM: UNITS")) {
        pk_put(writer, item);
        pk_put(writer, "\n");
    }
    for (size_t at = 0; at < content->count * self->width; ++at) {
        const struct span span = self->spans[at];
        pk_number_text number;
        if (!span.present || new_cell(content, &self->columns[at % self->width], at / self->width,
                                      &number) == NULL) {
            continue;
        }
        char *point = self->decimal_comma ? strchr(number.text, '.') : NULL;
        const bool quoted = point != NULL && self->separator == ',' && !span.quoted;
        if (point != NULL) {
            *point = ',';
        }
        pk_output_write(writer->output, self->text + done, span.start - done);
        pk_put(writer, quoted ? "\"" : "");
        pk_put(writer, number.text);
        pk_put(writer, quoted ? "\"" : "");
        done = span.start + span.length;
    }
    pk_output_write(writer->output, self->text + done, self->size - done);
    note_differences(writer);
}
