#include "io/reader.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

size_t pk_reader_line(const pk_reader *reader, const char *at)
{
    size_t line = 1;
    for (const char *from = reader->text; (from = memchr(from, '\n', (size_t)(at - from))) != NULL;
         ++from) {
        ++line;
    }
    return line;
}

void pk_reader_error(const pk_reader *reader, const char *at, const char *format, ...)
{
    char cause[720];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    const int name_length = (int)pk_text_limit(pk_text_of(reader->name), 256).length;
    if (at == NULL) {
        pk_error_write(reader->error, "%.*s: %s", name_length, reader->name, cause);
        return;
    }
    size_t column = 1;
    for (const char *back = at; back > reader->text && back[-1] != '\n'; --back) {
        column += ((unsigned char)back[-1] & 0xC0) != 0x80;
    }
    pk_error_write(reader->error, "%.*s:%zu:%zu: %s", name_length, reader->name,
                   pk_reader_line(reader, at), column, cause);
}

pk_text pk_reader_next(const pk_reader *reader, const char **at)
{
    pk_text line = {reader->end, 0, false};
    while (line.length == 0 && *at < reader->end) {
        line = pk_take_line(at, reader->end);
    }
    return line;
}

const pk_cells *pk_reader_words(pk_reader *reader, pk_text line)
{
    (void)pk_split(line.start, pk_text_end(line), ' ', &reader->row);
    return &reader->row;
}

const pk_cells *pk_reader_split(pk_reader *reader, pk_text text, char separator)
{
    (void)pk_split(text.start, pk_text_end(text), separator, &reader->scratch);
    return &reader->scratch;
}

packing_status pk_reader_count(const pk_reader *reader, pk_text word, size_t *count)
{
    uint64_t claimed = 0;
    double value = 0;
    if (!pk_text_count(word, &claimed)) {
        if (!pk_parse_number(word.start, word.length, &value) || value <= PK_MAX_SPHERES) {
            return PK_REFUSE(reader, word.start, "expected the number of spheres, found '%s'",
                             pk_excerpt(word).text);
        }
        claimed = UINT64_MAX;
    }
    if (claimed > PK_MAX_SPHERES) {
        return PK_REFUSE(reader, word.start, "the header claims %s spheres; the limit is %d",
                         pk_excerpt(word).text, PK_MAX_SPHERES);
    }
    if (claimed >= reader->line_count) {
        return PK_REFUSE(reader, word.start,
                         "the header claims %s spheres, but the file ends on line %zu: it is cut "
                         "short",
                         pk_excerpt(word).text, reader->line_count);
    }
    *count = (size_t)claimed;
    return PACKING_OK;
}

packing_status pk_reader_number(const pk_reader *reader, pk_text word, double *value)
{
    if (!pk_text_number(word, reader->options->decimal, value) || fabs(*value) > PK_MAX_BOUND) {
        return PK_REFUSE(reader, word.start, "expected a finite number, found '%s'",
                         pk_excerpt(word).text);
    }
    return PACKING_OK;
}

packing_status pk_reader_set_bounds(pk_reader *reader, const char *at, int axis, double lower,
                                    double upper, bool periodic)
{
    if (lower > upper || (lower == upper && periodic)) {
        return PK_REFUSE(reader, at, "the box has no room along %s: it runs from %s to %s",
                         pk_axis_name(axis), pk_format_number(lower).text,
                         pk_format_number(upper).text);
    }
    if (lower < upper) {
        pk_box *box = &reader->content.box;
        box->lower[axis] = lower;
        box->upper[axis] = upper;
        box->periodic[axis] = periodic;
    }
    return PACKING_OK;
}

packing_status pk_reader_set_cell(pk_reader *reader, const char *at, const double edges[9],
                                  const double origin[3], const bool periodic[3])
{
    pk_box *box = &reader->content.box;
    if (!pk_edges_are_upright(3, edges, PK_NO_TILT)) {
        PK_TRY(pk_reader_allow_tilt(reader, at));
        if (!pk_box_set_edges(box, 3, origin, edges)) {
            return PK_REFUSE(reader, at, "the tilted cell " PK_BAD_CELL);
        }
        for (int axis = 0; axis < 3; ++axis) {
            box->periodic[axis] = periodic[axis] && !box->open[axis];
        }
        return PACKING_OK;
    }
    for (size_t axis = 0; axis < 3; ++axis) {
        const double side = edges[3 * axis + axis];
        PK_TRY(pk_reader_set_bounds(reader, at, (int)axis, origin[axis], origin[axis] + side,
                                    periodic[axis] && side != 0));
    }
    return PACKING_OK;
}

packing_status pk_reader_keep(const pk_reader *reader, pk_column *column, pk_text cell)
{
    return pk_column_put(column, column->count, cell) != NULL
               ? PACKING_OK
               : PK_NO_MEMORY(reader->error, "the header");
}

packing_status pk_reader_allow_tilt(const pk_reader *reader, const char *at)
{
    return reader->options->tilted
               ? PACKING_OK
               : PK_REFUSE(reader, at,
                           "the box is tilted (triclinic); a program that can use such a cell sets "
                           "the option 'tilted' to yes");
}

packing_status pk_reader_skip_rows(const pk_reader *reader, const char **at, size_t count)
{
    for (size_t row = 0; row < count; ++row) {
        if (pk_reader_next(reader, at).length == 0) {
            return PK_REFUSE(reader, reader->end, "the file is cut short after %zu of %zu spheres",
                             row, count);
        }
    }
    return PACKING_OK;
}

/* Passes up to `limit` frames, and counts them. */
static packing_status skip_frames(pk_reader *reader, pk_frame_skipper skip, int64_t limit,
                                  int64_t *count)
{
    const char *at = reader->text;
    for (*count = 0; *count < limit; ++*count) {
        const char *start = at;
        const pk_text line = pk_reader_next(reader, &at);
        if (line.length == 0) {
            break;
        }
        at = line.start;
        const packing_status status = skip(reader, &at);
        if (status != PACKING_OK) {
            const size_t used = strlen(reader->error->text);
            if (*count > 0) {
                (void)snprintf(reader->error->text + used, sizeof reader->error->text - used,
                               "; --frame %lld reads the frame before this", (long long)*count);
            }
            return status;
        }
        reader->frame = pk_text_between(start, at);
    }
    return PACKING_OK;
}

packing_status pk_reader_find_frame(pk_reader *reader, pk_frame_skipper skip, const char **frame)
{
    const int64_t asked = reader->options->frame == 0 ? -1 : reader->options->frame;
    int64_t count = 0;
    PK_TRY(skip_frames(reader, skip, asked > 0 ? asked : INT64_MAX, &count));
    if (count < asked || count < -asked) {
        return PK_REFUSE(reader, NULL, "--frame %lld is out of range: the file has %lld",
                         (long long)asked, (long long)count);
    }
    if (reader->options->frame == 0 && count > 1) {
        pk_note(&reader->notes, "read the last of %lld frames; --frame chooses another",
                (long long)count);
    }
    PK_TRY(asked < -1 ? skip_frames(reader, skip, count + asked + 1, &count) : PACKING_OK);
    const char *at = reader->frame.start;
    *frame = pk_reader_next(reader, &at).start;
    return PACKING_OK;
}
