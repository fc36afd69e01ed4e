/* A walk over the rows of a table, past the comments and titles between them. */
#ifndef PK_IO_TABLE_SCAN_H
#define PK_IO_TABLE_SCAN_H

#include "io/table/layout.h"

typedef struct pk_skipped {
    size_t count;
    pk_text first;
} pk_skipped;

typedef struct pk_walk {
    const pk_table *table;
    const char *at;
    size_t rows;
    size_t width;       /* of the first row */
    size_t value_width; /* up to its last value */
    bool label_first;   /* its first cell is text */
    pk_text units;      /* the row of units below the header, if there is one */
    pk_skipped titles;
    pk_skipped hidden_rows; /* comments that look like rows */
    pk_skipped headers;
} pk_walk;

pk_walk pk_walk_start(const pk_table *table);

/* Puts the next row into `reader->row`, and gives PACKING_RUNNING; PACKING_OK after the last. A
   line that is neither a row nor plainly something else is refused. */
packing_status pk_walk_next(pk_reader *reader, pk_walk *walk);

/* Checks that nothing above the table's body is a row, and counts the titles there. */
packing_status pk_walk_check_above(pk_reader *reader, pk_walk *walk);

/* Tells the user of each kind of line that was passed over. */
void pk_walk_report(pk_reader *reader, const pk_walk *walk);

#endif
