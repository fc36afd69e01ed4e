/* From the names of a file's columns to their roles. */
#ifndef PK_IO_FIELDS_H
#define PK_IO_FIELDS_H

#include "io/reader.h"

/* Appends a column's name, as the file spells it. An empty name stands for none. */
packing_status pk_fields_add(pk_reader *reader, const char *at, pk_text name);

/* Appends each name of a list such as "id,x,y". */
packing_status pk_fields_add_list(pk_reader *reader, const char *at, const char *names);

/* Appends columns with no name until there are `width`. */
packing_status pk_fields_pad(pk_reader *reader, const char *at, size_t width);

/* Puts the user's names in place of the file's, gives each column its role, and makes room for
   `capacity` spheres. `at` is the place for a message. */
packing_status pk_fields_settle(pk_reader *reader, const char *at, size_t capacity);

#endif
