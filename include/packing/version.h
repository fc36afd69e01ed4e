/** @file
 *  The version of the headers, and of the library that is loaded. */
#ifndef PACKING_VERSION_H
#define PACKING_VERSION_H

#include <packing/export.h>

#define PACKING_VERSION_MAJOR 1 /**< Equal to the soname. */
#define PACKING_VERSION_MINOR 1 /**< Grows when the API does. */
#define PACKING_VERSION_PATCH 0 /**< Grows with fixes alone. */

/** The headers' version as one number that can be compared: 1.2.3 is 10203. */
#define PACKING_VERSION \
    (PACKING_VERSION_MAJOR * 10000 + PACKING_VERSION_MINOR * 100 + PACKING_VERSION_PATCH)

/** The loaded library's version, in the form of #PACKING_VERSION. Safe on any thread. */
PACKING_API int packing_version(void);

#endif
