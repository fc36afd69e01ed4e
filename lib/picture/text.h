/* Writes text of unknown origin so that it stays text. Invalid UTF-8 becomes U+FFFD. */
#ifndef PICTURE_TEXT_H
#define PICTURE_TEXT_H

#include <stdio.h>

/* As the content of an XML or HTML element. */
void text_write_markup(FILE *file, const char *text);

/* As a JSON string with its quotes, which is also safe inside a script element. */
void text_write_json(FILE *file, const char *text);

/* As the shortest JSON number that reads back the same, or null if it is not finite. */
void text_write_json_number(FILE *file, double value);

#endif
