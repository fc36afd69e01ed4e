/* Reading a file whole, and replacing one in a single step. The path "-" is descriptor 0 or 1. */
#ifndef PK_SUPPORT_FILE_H
#define PK_SUPPORT_FILE_H

#include "support/error.h"

#include <stddef.h>

/* The caller frees `*bytes` with pk_free. On an error it is NULL. */
packing_status pk_file_read(const char *path, unsigned char **bytes, size_t *size, pk_error *error);

/* After an error the old file is whole, and errno holds the cause. */
packing_status pk_file_replace(const char *path, const void *bytes, size_t size, pk_error *error);

/* Whether pk_file_replace could start. It leaves the file as it is. */
packing_status pk_file_check_writable(const char *path, pk_error *error);

/* pk_file_replace in pieces. The bytes go to a new file beside the target, which takes the target's
   name at the end. A device, a pipe or an open descriptor is written directly. */
typedef struct pk_output pk_output;

/* `path` must outlive the output, which ends with pk_output_finish. */
packing_status pk_output_open(pk_output **output, const char *path, pk_error *error);

/* A failure is remembered, and reported by pk_output_finish. */
void pk_output_write(pk_output *output, const void *bytes, size_t size);

/* Frees the output. With `status` PACKING_OK it puts the file in place; with any other it discards
   the file and returns that status. */
packing_status pk_output_finish(pk_output *output, packing_status status, pk_error *error);

#endif
