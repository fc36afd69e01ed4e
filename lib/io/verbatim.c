#include "io/verbatim.h"

#include "support/memory.h"

#include <math.h>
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

struct span {
    size_t start; /* in the text */
    uint32_t length;
    bool quoted, present;
};

/* A cell that changes when a body turns. */
typedef struct turning_cell {
    struct span span;
    uint32_t body;
    pk_part part;
} turning_cell;

struct pk_verbatim {
    char *text;
    size_t size;
    moving_column columns[MOST_MOVING];
    size_t width;
    struct span *spans;  /* for each sphere, one for each of those columns */
    turning_cell *turns; /* in the order of the text */
    size_t turn_count, turn_capacity;
    pk_dialect turn_dialect;
    pk_file_body *bodies; /* as they were read */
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
        } else if (field->part == PK_NO_PART) {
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

bool pk_verbatim_add_part(pk_reader *reader, size_t body, pk_part part, pk_text cell)
{
    pk_verbatim *self = reader->content.source.verbatim;
    if (self == NULL || !pk_has_part(PK_ORIENTATION, part)) {
        return true;
    }
    if (!pk_reserve(&self->turns, &self->turn_capacity, self->turn_count, self->turn_count + 1,
                    sizeof *self->turns)) {
        return false;
    }
    const struct span span = {(size_t)(cell.start - reader->frame.start), (uint32_t)cell.length,
                              cell.quoted, true};
    self->turns[self->turn_count++] = (turning_cell){span, (uint32_t)body, part};
    return true;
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
    self->turn_dialect = reader->turn_dialect;
    if (self->turn_count > 0) {
        self->bodies = pk_allocate(reader->content.count, sizeof *self->bodies);
        if (self->bodies == NULL) {
            return false;
        }
        memcpy(self->bodies, reader->content.bodies, reader->content.count * sizeof *self->bodies);
    }
    self->size = reader->frame.length;
    self->text = pk_allocate(self->size, 1);
    return self->text != NULL && memcpy(self->text, reader->frame.start, self->size) != NULL;
}

void pk_verbatim_free(pk_verbatim *verbatim)
{
    if (verbatim != NULL) {
        pk_free(verbatim->text);
        pk_free(verbatim->spans);
        pk_free(verbatim->turns);
        pk_free(verbatim->bodies);
        pk_free(verbatim);
    }
}

bool pk_verbatim_has_extension(const pk_verbatim *verbatim, const char *extension)
{
    return pk_text_equal(pk_text_of(verbatim->extension), pk_text_of(extension));
}

bool pk_verbatim_has_turns(const pk_verbatim *verbatim)
{
    return verbatim->turn_count > 0;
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

/* How far the text and its turning cells have been written. */
typedef struct progress {
    size_t bytes;
    size_t turns;
} progress;

static void replace(pk_writer *writer, struct span span, pk_number_text number, progress *done)
{
    const pk_verbatim *self = writer->content->source.verbatim;
    char *point = self->decimal_comma ? strchr(number.text, '.') : NULL;
    const bool quoted = point != NULL && self->separator == ',' && !span.quoted;
    if (point != NULL) {
        *point = ',';
    }
    pk_output_write(writer->output, self->text + done->bytes, span.start - done->bytes);
    pk_put(writer, quoted ? "\"" : "");
    pk_put(writer, number.text);
    pk_put(writer, quoted ? "\"" : "");
    done->bytes = span.start + span.length;
}

/* What a unit quaternion may lose on its way through a solver that leaves it alone. */
static const double turn_rounding = 1e-14;

static void replace_turns_before(pk_writer *writer, size_t end, progress *done)
{
    const pk_content *content = writer->content;
    const pk_verbatim *self = content->source.verbatim;
    while (done->turns < self->turn_count && self->turns[done->turns].span.start < end) {
        const turning_cell *cell = &self->turns[done->turns++];
        const pk_file_body *body = &content->bodies[cell->body];
        bool turned = false;
        for (int k = 0; k < 4; ++k) {
            turned =
                turned || fabs(body->turn[k] - self->bodies[cell->body].turn[k]) > turn_rounding;
        }
        if (turned) {
            const double value = pk_part_value(body, content->radii[cell->body], writer->shapes,
                                               cell->part, self->turn_dialect);
            replace(writer, cell->span, pk_format_number(value), done);
        }
    }
}

void pk_write_verbatim(pk_writer *writer)
{
    const pk_content *content = writer->content;
    const pk_verbatim *self = content->source.verbatim;
    progress done = {0, 0};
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
        replace_turns_before(writer, span.start, &done);
        replace(writer, span, number, &done);
    }
    replace_turns_before(writer, self->size, &done);
    pk_output_write(writer->output, self->text + done.bytes, self->size - done.bytes);
    note_differences(writer);
}
