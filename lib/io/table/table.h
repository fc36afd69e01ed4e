/* The steps of reading a table: find its layout, scan its rows, infer missing names. */
#ifndef PK_IO_TABLE_H
#define PK_IO_TABLE_H

#include "io/reader.h"

/* read.c */

/* Reads the table. Unless `rows` is NULL, it has room for every line, and gets each row's text. */
packing_status pk_table_read(pk_reader *reader, pk_text *rows);

/* layout.c */

typedef struct pk_table {
    char separator;
    const char *header; /* the first name, past any comment sign; NULL if there are no names */
    char header_separator;
    bool header_is_comment;
    const char *first_row; /* the first line that is surely a row, or NULL */
    const char *body;      /* past the header, or else the first row */
} pk_table;

packing_status pk_table_find_layout(pk_reader *reader, pk_table *table);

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

/* Whether a row's label, such as "Total", says that it is no sphere. */
bool pk_is_summary(pk_text label);

/* Whether the record at `start` is a row although its trimmed first line starts with a comment
   sign, as with the label #2: the first column holds labels, and the record has the header's cells.
 */
bool pk_starts_with_label(pk_reader *reader, const pk_table *table, const char *start,
                          pk_text line);

/* Splits a header into `reader->scratch`, and returns the start of the next record. */
const char *pk_split_names(pk_reader *reader, const char *at, char separator);

/* The separator under which the record at `at` names coordinates, or 0. */
char pk_header_separator(pk_reader *reader, const char *at);

/* scan.c */

typedef struct pk_skipped {
    size_t count;
    pk_text first;
} pk_skipped;

/* A cursor over the rows, which skips the comments and titles between them. */
typedef struct pk_scan {
    const pk_table *table;
    const char *at; /* starts at the table's body */
    size_t rows;
    size_t width;       /* of the first row */
    size_t value_width; /* up to its last value */
    bool label_first;   /* its first cell is text */
    pk_text units;      /* the row of units below the header, if there is one */
    pk_skipped titles;
    pk_skipped commented_rows; /* comments that look like rows */
    pk_skipped headers;
    pk_skipped signed_labels; /* rows that look like comments, and were not skipped */
} pk_scan;

/* Puts the next row into `reader->row`, and gives PACKING_RUNNING; PACKING_OK after the last. A
   line that cannot be classified is refused. */
packing_status pk_scan_next(pk_reader *reader, pk_scan *scan);

/* Checks that nothing above the table's body is a row, and counts the titles there. */
packing_status pk_scan_check_above(pk_reader *reader, pk_scan *scan);

/* Tells the user of each kind of line that was skipped. */
void pk_scan_report(pk_reader *reader, const pk_scan *scan);

/* infer.c */

/* Names the reader's `width` fields from the values in all rows, and notes what it assumed. If
   several schemas fit, it refuses and lists them. */
packing_status pk_table_infer_names(pk_reader *reader, const pk_table *table, size_t width);

#endif
