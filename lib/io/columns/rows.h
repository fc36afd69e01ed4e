/* From rows of cells to spheres, once the columns have their roles. */
#ifndef PK_IO_ROWS_H
#define PK_IO_ROWS_H

#include "io/reader.h"

/* Appends the sphere in a row. The row may lack kept cells at its end. */
packing_status pk_rows_take(pk_reader *reader, const pk_cells *row);

/* Appends `count` spheres from the lines at `*at`, each with one word for each column. */
packing_status pk_rows_take_block(pk_reader *reader, const char **at, size_t count);

/* After the last row: makes sure of the decimal mark, and writes it as a point in the kept cells.
   `doubt_point` says that a point may group thousands, as it does where semicolons separate. */
packing_status pk_rows_finish(pk_reader *reader, bool doubt_point);

#endif
