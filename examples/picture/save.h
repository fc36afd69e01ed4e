/* Puts a file in place whole, or not at all. */
#ifndef PICTURE_SAVE_H
#define PICTURE_SAVE_H

#include <stdbool.h>
#include <stdio.h>

/* Returns false with errno set to give up. Errors of the stream itself need no check. */
typedef bool (*save_writer)(const void *content, FILE *file);

/* Writes beside `path` and renames. A link is followed, an old file's mode is kept, and a pipe or
 * device is written in place. On failure errno says why. */
bool save_file(const char *path, save_writer write_content, const void *content);

/* Whether save_file() could start; if not, errno says why. It leaves the file as it is. */
bool save_is_possible(const char *path);

/* The writers of a `picture`. */
bool save_svg(const void *content, FILE *file);
bool save_html(const void *content, FILE *file);

#endif
