#include "io/notes.h"

#include "io/text/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void pk_note(pk_notes *notes, const char *format, ...)
{
    const size_t used = strlen(notes->text);
    const size_t room = sizeof notes->text - used;
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(notes->text + used, room, format, arguments);
    va_end(arguments);
    if (length > 0 && (size_t)length + 2 <= room) {
        memcpy(notes->text + used + length, "\n", 2);
    } else {
        notes->text[used] = '\0';
    }
}

void pk_list_add(pk_list *list, const char *name)
{
    const size_t used = strlen(list->text);
    const size_t room = sizeof list->text - used;
    const pk_short_text shown = pk_excerpt_of(name);
    if (room > sizeof shown.text + sizeof ",...") {
        (void)snprintf(list->text + used, room, "%s%s", used > 0 ? "," : "", shown.text);
    } else if (strcmp(list->text + used - 4, ",...") != 0) {
        (void)snprintf(list->text + used, room, ",...");
    }
}
