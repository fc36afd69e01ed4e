/* What the text formats share: from column names to roles, then from rows to spheres. */
#ifndef PK_IO_COLUMNS_H
#define PK_IO_COLUMNS_H

#include "io/reader.h"

/* fields.c */

/* Appends a column's name, as the file spells it. An empty name stands for none. */
packing_status pk_fields_add(pk_reader *reader, const char *at, pk_text name);

/* Appends each name of a list such as "id,x,y". */
packing_status pk_fields_add_list(pk_reader *reader, const char *at, const char *names);

/* Appends columns with no name until there are `width`. */
packing_status pk_fields_pad(pk_reader *reader, const char *at, size_t width);

/* Puts the user's names in place of the file's, gives each column its role, and makes room for
   `capacity` spheres. `at` is the place for a message. */
packing_status pk_fields_resolve(pk_reader *reader, const char *at, size_t capacity);

/* volumes.c */

/* The field that gives the sizes of a table that has no other, with a note; or NULL. */
const pk_field *pk_volumes_find(pk_reader *reader, int dimension);

double pk_radius_of_volume(double volume, int axes);

/* rows.c */

/* Appends the sphere in a row. The row may lack kept cells at its end. */
packing_status pk_rows_take(pk_reader *reader, const pk_cells *row);

/* Appends `count` spheres from the lines at `*at`, each with one word for each column. */
packing_status pk_rows_take_block(pk_reader *reader, const char **at, size_t count);

/* After the last row: makes sure of the decimal mark, and writes it as a point in the kept cells.
   `point_may_group` says that a point may group thousands, as it does where semicolons separate. */
packing_status pk_rows_finish(pk_reader *reader, bool point_may_group);

#endif
