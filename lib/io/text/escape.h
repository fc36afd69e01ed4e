/* Escapes that let any text survive a write and a read. */
#ifndef PK_IO_ESCAPE_H
#define PK_IO_ESCAPE_H

#include "support/file.h"

#include <stdbool.h>

/* A table's cell: in quotes where needed, and behind an apostrophe if a spreadsheet would take it
   for a formula. */
void pk_put_cell(pk_output *output, const char *text, char separator);

/* One word of a format that has no quotes. Blanks, and any letter in `reserved`, are written as in
   a URL ("%20"), and the empty text as "%00". */
void pk_put_word(pk_output *output, const char *text, const char *reserved);

typedef enum pk_syntax { PK_TABLE_SYNTAX, PK_WORD_SYNTAX, PK_DUMP_SYNTAX } pk_syntax;

/* Undoes, in place, pk_put_cell for a table and pk_put_word for the other syntaxes. */
void pk_unescape(char *text, pk_syntax syntax, bool quoted);

#endif
