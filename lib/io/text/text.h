/* Views of UTF-8 text: lines, cells and the numbers in them. */
#ifndef PK_IO_TEXT_H
#define PK_IO_TEXT_H

#include "support/number.h"

enum { PK_MAX_COLUMNS = 1024 };

typedef struct pk_text {
    const char *start;
    size_t length;
    bool quoted; /* it stood between quotes, so a quote inside is doubled */
} pk_text;

/* One record, which is one line unless a quoted cell holds a line break. */
typedef struct pk_cells {
    size_t count;
    bool overflow;     /* there were more than PK_MAX_COLUMNS */
    const char *start; /* of the record */
    const char *end;   /* its newline, or the end of the text */
    pk_text cell[PK_MAX_COLUMNS];
} pk_cells;

/* ctype.h follows the locale. */
static inline char pk_lower(char letter)
{
    return (char)(letter >= 'A' && letter <= 'Z' ? letter + ('a' - 'A') : letter);
}

static inline bool pk_is_letter(char letter)
{
    return pk_lower(letter) >= 'a' && pk_lower(letter) <= 'z';
}

static inline const char *pk_text_end(pk_text text)
{
    return text.start + text.length;
}

static inline pk_text pk_text_between(const char *start, const char *end)
{
    return (pk_text){start, (size_t)(end - start), false};
}

static inline pk_text pk_text_from(pk_text text, size_t offset)
{
    return pk_text_between(text.start + offset, pk_text_end(text));
}

pk_text pk_text_of(const char *string);

static inline bool pk_is_visible_ascii(char letter)
{
    return (unsigned char)letter > ' ' && (unsigned char)letter < 0x80;
}

pk_text pk_trim_blanks(pk_text text);

/* Without blanks, no-break spaces and byte-order marks at its ends. */
static inline pk_text pk_trim(pk_text text)
{
    const bool bare = text.length > 0 && pk_is_visible_ascii(text.start[0]) &&
                      pk_is_visible_ascii(text.start[text.length - 1]);
    return bare ? text : pk_trim_blanks(text);
}

/* These ignore the case of ASCII letters. `words` is a list such as "one|two". */
bool pk_text_equal(pk_text first, pk_text second);
bool pk_text_is(pk_text text, const char *words);
bool pk_string_is(const char *string, const char *words);
bool pk_text_starts(pk_text text, const char *prefix);
const char *pk_text_find(pk_text text, const char *word);

/* What follows the last dot of a file's name; NULL if it has none. */
const char *pk_extension_of(const char *path);

/* As strspn. */
size_t pk_text_span(pk_text text, const char *set);
#define PK_DIGITS "0123456789"

/* Takes the line at `*at`, trimmed. It is empty at the end of the text. */
pk_text pk_take_line(const char **at, const char *end);

/* Splits the record at `at` and returns the start of the next. The separator ' ' stands for any run
   of blanks. A comment at the end of the line is left out. */
const char *pk_split(const char *at, const char *end, char separator, pk_cells *cells);

/* A number as people write it: with a typographic minus, a Fortran exponent or, where `decimal` is
   0, either decimal mark. Where `decimal` names the mark, the other one may group thousands. */
bool pk_text_number(pk_text text, char decimal, double *value);

/* Digits alone. A value past 64 bits gives UINT64_MAX. */
bool pk_text_count(pk_text text, uint64_t *count);

/* A number, or what programs write in place of one: NaN, n/a, a spreadsheet's error. */
bool pk_text_is_value(pk_text text);

/* The longest start of the text that has at most `limit` bytes and ends on a whole character. */
pk_text pk_text_limit(pk_text text, size_t limit);

/* A text made short and safe for a message: pk_excerpt(cell).text */
typedef struct pk_short_text {
    char text[64];
} pk_short_text;

pk_short_text pk_excerpt(pk_text text);
pk_short_text pk_excerpt_of(const char *string);

#endif
