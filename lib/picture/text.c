#include "text.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { REPLACEMENT = 0xfffd };

/* Reads one character and moves past it. */
static unsigned next_character(const unsigned char **cursor)
{
    static const unsigned least[] = {0x80, 0x800, 0x10000};
    const unsigned lead = *(*cursor)++;
    if (lead < 0x80) {
        return lead;
    }
    if (lead < 0xc0 || lead > 0xf4) {
        return REPLACEMENT;
    }
    const unsigned more = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
    unsigned code = lead & 0x3fU >> more;
    for (unsigned k = 0; k < more; k++) {
        if ((**cursor & 0xc0U) != 0x80) {
            return REPLACEMENT;
        }
        code = code << 6U | (*(*cursor)++ & 0x3fU);
    }
    const bool reserved = (code >= 0xd800 && code < 0xe000) || code == 0xfffe || code == 0xffff;
    return code < least[more - 1] || code > 0x10ffff || reserved ? REPLACEMENT : code;
}

static bool is_plain(unsigned code)
{
    return code >= ' ' && code <= '~' && !strchr("<>&\"'\\", (int)code);
}

void text_write_markup(FILE *file, const char *text)
{
    for (const unsigned char *cursor = (const unsigned char *)text; *cursor;) {
        const unsigned code = next_character(&cursor);
        if (is_plain(code)) {
            fputc((int)code, file);
        } else {
            fprintf(file, "&#%u;", code < ' ' ? ' ' : code);
        }
    }
}

void text_write_json(FILE *file, const char *text)
{
    fputc('"', file);
    for (const unsigned char *cursor = (const unsigned char *)text; *cursor;) {
        const unsigned code = next_character(&cursor);
        if (is_plain(code) || code == '\'') {
            fputc((int)code, file);
        } else if (code < 0x10000) {
            fprintf(file, "\\u%04x", code);
        } else {
            fprintf(file, "\\u%04x\\u%04x", 0xd7c0 + (code >> 10U), 0xdc00 + (code & 0x3ffU));
        }
    }
    fputc('"', file);
}

void text_write_json_number(FILE *file, double value)
{
    char digits[32] = "null";
    for (int precision = DBL_DIG; isfinite(value) && precision <= DBL_DECIMAL_DIG; precision++) {
        snprintf(digits, sizeof digits, "%.*g", precision, value);
        if (strtod(digits, NULL) == value) {
            break;
        }
    }
    fputs(digits, file);
}
