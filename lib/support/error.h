/* The message that goes with a status. */
#ifndef PK_SUPPORT_ERROR_H
#define PK_SUPPORT_ERROR_H

#include <packing/status.h>

#if defined(__GNUC__)
#define PK_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#else
#define PK_PRINTF(format_at)
#endif

typedef struct pk_error {
    char text[1024];
} pk_error;

void pk_error_write(pk_error *error, const char *format, ...) PK_PRINTF(2);

/* Leaves a message and gives the status. A macro, so that the analyzer sees which status it is. */
#define PK_FAIL(error, status, ...) (pk_error_write((error), __VA_ARGS__), (status))

#define PK_NO_MEMORY(error, what) PK_FAIL(error, PACKING_ERROR_MEMORY, "out of memory for %s", what)

/* Returns from the caller with any status but PACKING_OK. */
#define PK_TRY(call)                          \
    do {                                      \
        const packing_status tried_ = (call); \
        if (tried_ != PACKING_OK) {           \
            return tried_;                    \
        }                                     \
    } while (0)

#endif
