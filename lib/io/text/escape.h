/* How text from the input stays text in an output, and comes back as it was. */
#ifndef PK_IO_ESCAPE_H
#define PK_IO_ESCAPE_H

#include "support/file.h"

#include <stdbool.h>

/* A table's cell: in quotes where needed, and behind an apostrophe if a spreadsheet would take it
   for a formula. */
void pk_put_cell(pk_output *output, const char *text, char separator);
void pk_restore_cell(char *text, bool quoted);

/* One word of a format that has no quotes. Blanks, and any letter in `reserved`, are written as in
   a URL ("%20"), and the empty text as "%00". */
void pk_put_word(pk_output *output, const char *text, const char *reserved);
void pk_restore_word(char *text);

#endif
