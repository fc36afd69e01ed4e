/* The options and the state of one read, which the formats share. */
#ifndef PK_IO_READER_H
#define PK_IO_READER_H

#include "io/columns/names.h"
#include "io/content.h"
#include "io/notes.h"

typedef enum pk_encoding {
    PK_ANY_ENCODING,
    PK_UTF8,
    PK_UTF16LE,
    PK_UTF16BE,
    PK_UTF32LE,
    PK_UTF32BE,
    PK_WINDOWS_1252
} pk_encoding;

/* Zero stands for the default, which in reading is detection from the content. */
typedef struct pk_options {
    const struct pk_format *format;
    bool has_columns;
    char columns[4096];
    bool has_radius;
    double radius;
    int dimension;
    int64_t frame; /* from 1, or from -1 for the last */
    char separator;
    char decimal;
    pk_encoding encoding;
    bool keep_layout;
    bool tilted;
    bool solid;
    size_t voxels; /* along the first axis */
    unsigned shapes;
    bool has_form;
    pk_file_body form; /* a length in diameters, or semi-axes in radii */
    const pk_file_clumps *clumps;
} pk_options;

/* As packing_data_set_option. */
packing_status pk_options_set(pk_options *options, const char *name, const char *value,
                              pk_error *error);

/* Undoes, in place, pk_put_cell for a table and pk_put_word for the other families. */
void pk_unescape(char *text, pk_family family, bool quoted);

/* A column of the file. */
typedef struct pk_field {
    char name[PK_NAME_SIZE];
    pk_kind declared;
    bool users;         /* the name is from the option `columns` */
    bool no_axis;       /* whatever its name, as the format has the centres elsewhere */
    pk_meaning meaning; /* of its name */
    pk_role role;       /* PK_ROLE_NONE if another column won the role */
    pk_part part;       /* of a body, if it has no role */
    size_t column;      /* its kept column, if it is neither a length nor a part */
} pk_field;

/* Evidence that a point, or a comma, is the decimal mark. */
typedef struct pk_mark {
    pk_text first; /* the first number that has it; of length 0 until then */
    bool certain;  /* some number has it where it cannot group thousands */
} pk_mark;

typedef struct pk_reader {
    const char *name;
    const char *text;
    const char *end;
    size_t line_count;
    const pk_options *options;
    pk_error *error;
    pk_content content;
    pk_notes notes;
    bool marked;   /* the text followed a byte-order mark */
    char *decoded; /* owns the text, if that is not the caller's */

    pk_family family;
    pk_text frame; /* the part of the text that is read */
    size_t capacity;
    pk_mark point;
    pk_mark comma;
    bool decimal_comma;    /* what those showed in the end */
    char separator;        /* of a table */
    bool headless;         /* it has no names */
    size_t least_fraction; /* the shortest and longest fraction in the last cell of any row */
    size_t most_fraction;
    pk_field *fields;
    size_t field_count;
    size_t field_capacity;
    const pk_field *volumes; /* the one that gives the sizes as volumes or areas, or NULL */
    int volume_axes;
    unsigned parts;   /* of bodies, that the file has */
    bool parts_apart; /* they come in a section after the rows */
    pk_dialect axis_dialect, turn_dialect;
    pk_cells row;
    pk_cells scratch;
} pk_reader;

/* Leaves "file:line:column: cause" for a place in the text; with `at` NULL, "file: cause". */
void pk_reader_error(const pk_reader *reader, const char *at, const char *format, ...) PK_PRINTF(3);

#define PK_REFUSE(reader, at, ...) (pk_reader_error(reader, at, __VA_ARGS__), PACKING_ERROR_FORMAT)

/* Replaces the reader's bytes with valid UTF-8 that has no byte-order mark and no NUL, and whose
   lines end in a newline and are within the limit. Text that is so already is not copied. */
packing_status pk_decode(pk_reader *reader);

/* What a row is, for messages. */
static inline const char *pk_row_noun(const pk_reader *reader)
{
    return reader->options->solid ? "corner" : "sphere";
}

size_t pk_reader_line(const pk_reader *reader, const char *at);

/* Takes the next line that is not blank; it is empty at the end of the text. */
pk_text pk_reader_next(const pk_reader *reader, const char **at);

/* Splits one line at blanks, into `reader->row`. */
const pk_cells *pk_reader_words(pk_reader *reader, pk_text line);

/* Splits the first record of a text, into `reader->scratch`. */
const pk_cells *pk_reader_split(pk_reader *reader, pk_text text, char separator);

/* The count in a header. One that the rest of the file cannot hold is refused. */
packing_status pk_reader_count(const pk_reader *reader, pk_text word, size_t *count);

/* A finite number in a header. */
packing_status pk_reader_number(const pk_reader *reader, pk_text word, double *value);

/* Sets one axis of the box. `at` is the place for a message. */
packing_status pk_reader_set_bounds(pk_reader *reader, const char *at, int axis, double lower,
                                    double upper, bool periodic);

/* Sets the box from three edges, one after the other, at an origin. An edge of length 0 is none. */
packing_status pk_reader_set_cell(pk_reader *reader, const char *at, const double edges[9],
                                  const double origin[3], const bool periodic[3]);

/* Appends a cell to a column that is not one of the spheres'. */
packing_status pk_reader_keep(const pk_reader *reader, pk_column *column, pk_text cell);

/* Refuses a box whose edges are not along the axes, unless the options allow it. */
packing_status pk_reader_allow_tilt(const pk_reader *reader, const char *at);

/* Moves `*at` past the frame that starts there. */
typedef packing_status (*pk_frame_skipper)(pk_reader *reader, const char **at);

/* Finds the frame that the options ask for, and gives its start. */
packing_status pk_reader_find_frame(pk_reader *reader, pk_frame_skipper skip, const char **frame);

/* Moves `*at` past `count` lines that are not blank. */
packing_status pk_reader_skip_rows(const pk_reader *reader, const char **at, size_t count);

#endif
