/* From the bytes of a file to text. */
#ifndef PK_IO_ENCODING_H
#define PK_IO_ENCODING_H

#include "io/reader.h"

enum { PK_MAX_LINE = 1 << 20 };

/* Replaces the reader's bytes with valid UTF-8 that has no byte-order mark and no NUL, and whose
   lines end in a newline and are within the limit. Text that is so already is not copied. */
packing_status pk_decode(pk_reader *reader);

#endif
