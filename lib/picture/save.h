/* Puts a file in place whole, or not at all. */
#ifndef PICTURE_SAVE_H
#define PICTURE_SAVE_H

#include <stdbool.h>
#include <stdio.h>

/* Returns false with errno set to give up. Errors of the stream itself need no check. */
typedef bool (*save_writer)(const void *content, FILE *file);

/* Writes as packing_data_write_bytes() does. On failure errno says why. */
bool save_file(const char *path, save_writer write_content, const void *content);

/* The writers of a `picture`. */
bool save_svg(const void *content, FILE *file);
bool save_html(const void *content, FILE *file);

#endif
