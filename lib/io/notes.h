/* What a read or a write assumed or left out, as lines for the user. */
#ifndef PK_IO_NOTES_H
#define PK_IO_NOTES_H

#include "support/error.h"

typedef struct pk_notes {
    char text[4096];
} pk_notes;

/* Adds a line, if there is room for all of it. */
void pk_note(pk_notes *notes, const char *format, ...) PK_PRINTF(2);

/* Names joined by commas, which end in "..." when there are too many. */
typedef struct pk_list {
    char text[256];
} pk_list;

void pk_list_add(pk_list *list, const char *name);

#endif
