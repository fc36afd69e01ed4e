/* The state of one write, and the pieces that the formats share. */
#ifndef PK_IO_WRITER_H
#define PK_IO_WRITER_H

#include "io/images.h"
#include "io/notes.h"
#include "support/file.h"

typedef struct pk_numbering {
    const pk_column *column; /* NULL if the content has none */
    uint32_t *numbers;       /* one per sphere */
    uint32_t highest;
    bool changed; /* the column's cells were unusable, and were renumbered */
} pk_numbering;

typedef struct pk_writer {
    const char *path;
    const struct pk_format *format;
    const pk_content *content;
    pk_output *output;
    pk_notes notes;
    pk_error *error;
    size_t voxels; /* as the option says */
    bool verbatim; /* in the text of the file that was read */
    unsigned shapes;
    bool as_molecules; /* the content is that of pk_write_clumps_as_spheres */
    pk_part parts[PK_PARTS];
    pk_dialect dialect; /* of those */
    pk_images images;
    bool unwrapped;          /* pk_put_xyz writes the centres so */
    size_t place;            /* of the last column that was announced */
    bool moved;              /* one of those had another place in the file that was read */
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

/* A sphere's three image flags, each after a blank. */
void pk_put_image_flags(pk_writer *writer, size_t sphere);

/* A sphere's kept cells as words, but for two columns, which may be NULL. */
void pk_put_words(pk_writer *writer, size_t sphere, const pk_column *skip,
                  const pk_column *skip_too);

/* LAMMPS's `mass` is ASE's `masses`. Any other name stays. */
const char *pk_name_of_mass(const pk_writer *writer, const char *name);

/* The room to leave around centres from `least` to `most` whose largest reach is given. */
double pk_margin(double least, double most, double radius);

/* The box's bounds; where one of the first three axes has none, that of the spheres. The open
   sides of a tilted cell stay so. */
pk_box pk_written_box(const pk_content *content);

/* The narrowest kind that all cells have, of PK_INTEGERS, which fit 32 bits, PK_REALS, which are
   finite and lose no digit of a whole number, and PK_WORDS. */
pk_kind pk_column_kind(const pk_column *column, size_t count);

/* losses.c */

/* Says that the next column had this place in the file that was read, or 0. */
void pk_announce_column(pk_writer *writer, size_t place);

/* The same for so many axes, and then the radius. */
void pk_announce_lengths(pk_writer *writer, int axes);

/* Notes what the file that was read held besides its columns, and the one written does not. */
void pk_note_losses(pk_writer *writer);

/* Notes the centres that lie beyond a face of the written box that is not periodic. */
void pk_note_strays(pk_writer *writer, const pk_box *box);

/* Notes the kept columns in a list as not written, if there are any. */
void pk_note_left_out(pk_writer *writer, const pk_list *names);

/* numbering.c */

/* The ids if they are distinct positive numbers, or else 1, 2, 3 and so on. False for no memory. */
bool pk_number_ids(const pk_content *content, pk_numbering *ids);

/* The types if they are small positive numbers, or else their ranks in sorted order. */
bool pk_number_types(const pk_content *content, pk_numbering *types);

#endif
