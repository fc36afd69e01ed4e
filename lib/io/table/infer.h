/* Names for the columns of a table that has none. */
#ifndef PK_IO_TABLE_INFER_H
#define PK_IO_TABLE_INFER_H

#include "io/table/layout.h"

/* Names the reader's `width` fields from the values in all rows, and notes what it assumed. Where
   two readings are plausible it refuses, and shows both. */
packing_status pk_table_guess(pk_reader *reader, const pk_table *table, size_t width);

#endif
