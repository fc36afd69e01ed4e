/* What kind of table a text is: its separator, its header, and where its rows start. */
#ifndef PK_IO_TABLE_LAYOUT_H
#define PK_IO_TABLE_LAYOUT_H

#include "io/reader.h"

typedef struct pk_table {
    char separator;
    const char *header; /* the first name, past any comment sign; NULL if there are no names */
    char header_separator;
    bool header_is_comment;
    const char *first_row; /* the first line that is plainly a row, or NULL */
    const char *body;      /* past the header, or else the first row */
} pk_table;

packing_status pk_table_survey(pk_reader *reader, pk_table *table);

/* The cells of a record, by kind. */
typedef struct pk_tally {
    size_t filled;
    size_t values; /* as in pk_text_is_value */
} pk_tally;

pk_tally pk_tally_cells(const pk_cells *cells);

/* The length of the comment sign that a trimmed line starts with, or 0. */
size_t pk_comment_length(pk_text line);

/* Whether a trimmed line is blank, a rule such as "---", or a code fence. */
bool pk_is_decoration(pk_text line);

/* Whether a trimmed line starts as "Box: 10 x 10" does. */
bool pk_is_labelled(pk_text line);

/* Splits a header into `reader->scratch`, and returns the start of the next record. */
const char *pk_split_names(pk_reader *reader, const char *at, char separator);

/* The separator under which the record at `at` names coordinates, or 0. */
char pk_header_separator(pk_reader *reader, const char *at);

#endif
