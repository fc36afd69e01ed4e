/* Keeps a file's layout by keeping its text, in which only the coordinates and the orientations are
   written anew. */
#ifndef PK_IO_VERBATIM_H
#define PK_IO_VERBATIM_H

#include "io/reader.h"
#include "io/writer.h"

typedef struct pk_verbatim pk_verbatim;

/* Once the fields have their roles. Those that return a bool fail only for lack of memory. */
bool pk_verbatim_begin(pk_reader *reader);

/* Notes where the coordinates stand in the row of the next sphere. */
void pk_verbatim_add_row(pk_reader *reader, const pk_cells *row);

/* Notes where a part of a body stands, if the layout is kept. Calls come in the text's order. */
bool pk_verbatim_add_part(pk_reader *reader, size_t body, pk_part part, pk_text cell);

/* After the last row. */
bool pk_verbatim_end(pk_reader *reader);

void pk_verbatim_free(pk_verbatim *verbatim);

/* Whether a path ends as the file's name did. */
bool pk_verbatim_has_extension(const pk_verbatim *verbatim, const char *extension);

bool pk_verbatim_has_turns(const pk_verbatim *verbatim);

void pk_write_verbatim(pk_writer *writer);

#endif
