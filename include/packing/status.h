/** @file
 *  What a call returns. */
#ifndef PACKING_STATUS_H
#define PACKING_STATUS_H

#include <packing/export.h>

/** Positive values say why a solve stopped; negative values are errors. An error leaves the handle
 *  as it was before the call (after a failed run: at its last whole step). Every status above
 *  #PACKING_RUNNING and every error leaves a message in the handle. */
typedef enum packing_status {
    PACKING_OK = 0,              /**< The call worked. From a solve: the certificate holds. */
    PACKING_RUNNING = 1,         /**< Step again. */
    PACKING_LIMIT = 2,           /**< `max_iterations` or `max_seconds` was reached. */
    PACKING_INFEASIBLE = 3,      /**< The problem provably has no solution. */
    PACKING_DIVERGED = 4,        /**< The iteration blew up; the last finite positions remain. */
    PACKING_STALLED = 5,         /**< No more progress, as when jammed with overlap left. */
    PACKING_SMALL_STEP = 6,      /**< The paper's stopping rule fired without the certificate. */
    PACKING_CANCELLED = 7,       /**< The host asked to stop. */
    PACKING_ERROR_ARGUMENT = -1, /**< An argument is NULL, out of range or not finite. */
    PACKING_ERROR_STATE = -2,    /**< The settings do not go together, or the call is untimely. */
    PACKING_ERROR_MEMORY = -3,   /**< Memory ran out, or a count is too large to index. */
    PACKING_ERROR_CALLBACK = -4, /**< A callback failed or gave a value that is not finite. */
    PACKING_ERROR_FILE = -5,     /**< A file could not be opened, read or written. */
    PACKING_ERROR_FORMAT = -6    /**< A file or checkpoint is damaged, cut short or ambiguous. */
} packing_status;

/** A status as a static lower-case word, such as "ok" or "small_step"; "unknown" for any other
 *  number. Safe on any thread. */
PACKING_API const char *packing_status_name(packing_status status);

#endif
