/* Escapes that let any text survive a write and a read. */
#include "io/formats.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static bool is_formula(const char *text)
{
    text += strspn(text, "' ");
    return *text != '\0' && strchr("=+-@\t\r\n", *text) != NULL;
}

void pk_put_cell(pk_writer *writer, const char *before, const char *text)
{
    pk_output *output = writer->output;
    const bool spaced = *writer->format->separator == ' ';
    const pk_text whole = pk_text_of(text);
    double value = 0;
    pk_put(writer, before);
    if (pk_parse_number(text, whole.length, &value) && isfinite(value)) {
        pk_output_write(output, text, whole.length);
        return;
    }
    const bool quoted = strpbrk(text, ",;|\"#\t\r\n\f\v") != NULL || text[0] == '%' ||
                        text[0] == '/' || text[0] == '`' || pk_trim(whole).length != whole.length ||
                        (spaced && (whole.length == 0 || strpbrk(text, " ([") != NULL));
    pk_output_write(output, "\"", quoted);
    pk_output_write(output, "'", is_formula(text));
    for (const char *quote = NULL; (quote = strchr(text, '"')) != NULL; text = quote + 1) {
        pk_output_write(output, text, (size_t)(quote - text));
        pk_output_write(output, "\"\"", 2);
    }
    pk_output_write(output, text, strlen(text));
    pk_output_write(output, "\"", quoted);
}

static void unescape_cell(char *text, bool quoted)
{
    const char *from = text + (text[0] == '\'' && is_formula(text));
    if (!quoted && from == text) {
        return;
    }
    for (; *from != '\0'; ++from) {
        from += quoted && from[0] == '"' && from[1] == '"';
        *text++ = *from;
    }
    *text = '\0';
}

/* The ASCII code that the text starts with, in the form "%2F", or -1. */
static int escaped_code(const char *text)
{
    static const char digits[] = "0123456789ABCDEF";
    if (text[0] != '%' || text[1] < '0' || text[1] > '7' || text[2] == '\0') {
        return -1;
    }
    const char *low = strchr(digits, text[2]);
    return low == NULL ? -1 : 16 * (text[1] - '0') + (int)(low - digits);
}

/* The length of the space outside ASCII that the text starts with, or 0. Python splits at these. */
static size_t wide_space_length(const unsigned char *text)
{
    if (text[0] == 0xC2) {
        return text[1] == 0x85 || text[1] == 0xA0 ? 2 : 0;
    }
    if (text[0] < 0xE1 || text[0] > 0xEF || text[1] == 0 || text[2] == 0) {
        return 0;
    }
    const unsigned code = (text[0] & 0xFU) << 12 | (text[1] & 0x3FU) << 6 | (text[2] & 0x3FU);
    const bool space = (code >= 0x2000 && code <= 0x200B) || code == 0x1680 || code == 0x2028 ||
                       code == 0x2029 || code == 0x202F || code == 0x205F || code == 0x3000 ||
                       code == 0xFEFF;
    return space ? 3 : 0;
}

void pk_put_word(pk_writer *writer, const char *before, const char *text, const char *reserved)
{
    pk_output *output = writer->output;
    pk_put(writer, before);
    pk_output_write(output, "%00", *text == '\0' ? 3 : 0);
    const char *plain = text;
    while (*text != '\0') {
        const size_t space = wide_space_length((const unsigned char *)text);
        const unsigned char letter = space > 0 ? ' ' : (unsigned char)*text;
        if (letter <= ' ' || letter == '#' || letter == '"' || escaped_code(text) >= 0 ||
            (*reserved != '\0' && strchr(reserved, letter) != NULL)) {
            char code[4];
            (void)snprintf(code, sizeof code, "%%%02X", letter);
            pk_output_write(output, plain, (size_t)(text - plain));
            pk_output_write(output, code, 3);
            text += space > 0 ? space : 1;
            plain = text;
        } else {
            ++text;
        }
    }
    pk_output_write(output, plain, (size_t)(text - plain));
}

void pk_unescape(char *text, pk_family family, bool quoted)
{
    if (family == PK_TABLE) {
        unescape_cell(text, quoted);
        return;
    }
    for (const char *from = text; *from != '\0';) {
        const int code = escaped_code(from);
        if (code != 0) {
            *text++ = (char)(code < 0 ? *from : code);
        }
        from += code < 0 ? 1 : 3;
    }
    *text = '\0';
}
