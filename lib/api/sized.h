/* The public structs that start with their size, and may grow at their ends. */
#ifndef PK_API_SIZED_H
#define PK_API_SIZED_H

#include "support/error.h"

#include <stddef.h>

/* The size of a struct up to a field. Each struct's least size names the last field that 1.0 asked
   for, and never changes: `sizeof` would reject the older programs as soon as a field is added. */
#define PK_SIZE_THROUGH(type, field) (offsetof(type, field) + sizeof((type){0}.field))

/* Copies the caller's struct; fields that it lacks become zero. */
packing_status pk_read_sized(pk_error *error, const char *what, const void *given, size_t least,
                             void *copy, size_t size);

/* Fills what the caller's struct has of these fields, and keeps its size. */
packing_status pk_write_sized(pk_error *error, const char *what, void *given, size_t least,
                              const void *filled, size_t size);

#endif
