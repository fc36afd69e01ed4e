/* The state of one write, and the pieces that the formats share. */
#ifndef PK_IO_WRITER_H
#define PK_IO_WRITER_H

#include "io/content.h"
#include "io/notes.h"
#include "support/file.h"

typedef struct pk_numbering {
    const pk_column *column; /* NULL if the content has none */
    uint32_t *numbers;       /* one per sphere */
    uint32_t highest;
    bool changed; /* the column's cells were unusable, and were renumbered */
} pk_numbering;

typedef struct pk_writer {
    const struct pk_format *format;
    const pk_content *content;
    pk_output *output;
    pk_notes notes;
    pk_error *error;
    pk_numbering ids, types; /* if the format asks for them; the caller frees their numbers */
} pk_writer;

void pk_put(pk_writer *writer, const char *text);

/* Each of these writes `before`, then the value. */
void pk_put_number(pk_writer *writer, const char *before, double value);
void pk_put_count(pk_writer *writer, const char *before, uint64_t count);

/* A table's cell: in quotes where needed, and behind an apostrophe if a spreadsheet would take it
   for a formula. */
void pk_put_cell(pk_writer *writer, const char *before, const char *text);

/* One word of a format that has no quotes. Blanks, and any letter in `reserved`, are written as in
   a URL ("%20"), and the empty text as "%00". */
void pk_put_word(pk_writer *writer, const char *before, const char *text, const char *reserved);

/* A sphere's x, y and z with blanks between them, after `before`. */
void pk_put_xyz(pk_writer *writer, const char *before, size_t sphere);

/* Ends a sphere's line with its kept cells as words, but for two columns, which may be NULL. */
void pk_put_words(pk_writer *writer, size_t sphere, const pk_column *skip,
                  const pk_column *skip_too);

/* A coordinate as it is written: wrapped into the box, and constant on a missing axis. */
double pk_written_coordinate(const pk_content *content, size_t sphere, int axis);

/* A kept cell as it is written: image flags include the wrapping. It may lie in `buffer`. */
const char *pk_written_cell(const pk_content *content, const pk_column *column, size_t sphere,
                            pk_number_text *buffer);

/* Finite bounds on three axes that hold every centre: the box's where they do. */
pk_box pk_written_box(const pk_content *content);

/* The narrowest kind that all of a column's cells have. */
typedef enum pk_kind { PK_INTEGERS, PK_REALS, PK_WORDS } pk_kind;

/* PK_INTEGERS fit 32 bits, and PK_REALS lose no digit of a whole number. */
pk_kind pk_column_kind(const pk_column *column, size_t count);

/* Notes the kept columns in a list as not written, if there are any. */
void pk_note_left_out(pk_writer *writer, const char *format, const pk_list *names);

/* numbering.c */

/* The ids if they are distinct positive numbers, or else 1, 2, 3 and so on. False for no memory. */
bool pk_number_ids(const pk_content *content, pk_numbering *ids);

/* The types if they are small positive numbers, or else their ranks in sorted order. */
bool pk_number_types(const pk_content *content, pk_numbering *types);

#endif
