/* What reading and writing XYZ share. */
#ifndef PK_IO_XYZ_H
#define PK_IO_XYZ_H

#include "io/text/text.h"

/* keys.c: the second line of a frame */

typedef struct pk_key {
    pk_text whole; /* empty after the last */
    pk_text name;  /* without quotes */
    pk_text value; /* with them; its start is NULL for a bare word */
    bool broken;   /* a part is missing, or a quote or bracket stays open */
} pk_key;

/* Takes the next key off the front of `rest`. */
pk_key pk_take_key(pk_text *rest);

/* The value of one of these keys; its start is NULL if there is none. */
pk_text pk_find_value(pk_text line, const char *names);

/* Splits an array. Items past PK_MAX_COLUMNS are dropped. */
const pk_cells *pk_split_value(pk_text value, pk_cells *items);

/* elements.c */

/* The symbol for an atomic number, in which 0 is the placeholder X; NULL if there is none. */
const char *pk_element_symbol(const char *number);

bool pk_is_element(const char *symbol);

#endif
