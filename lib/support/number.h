/* Doubles to and from text, the same in every locale. */
#ifndef PK_SUPPORT_NUMBER_H
#define PK_SUPPORT_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline bool pk_is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

/* The whole text as a number with a decimal point, correctly rounded. It takes "inf" and "infinity"
   in any case. False, with `*value` untouched, for all else: blanks, NaN, hexadecimal, overflow. */
bool pk_parse_number(const char *text, size_t length, double *value);

typedef struct pk_number_text {
    char text[32];
    size_t length;
} pk_number_text;

/* Text that reads back to the same bits, with 16 or 17 digits only where 15 do not. In a message:
   pk_format_number(x).text, which lives to the end of the full expression. */
pk_number_text pk_format_number(double value);

/* Writes up to 20 digits backwards from `end`, and returns the first. */
char *pk_spell_digits(uint64_t digits, char *end);

#endif
