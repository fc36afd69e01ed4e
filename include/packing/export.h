/** @file
 *  Linkage of the public functions. */
#ifndef PACKING_EXPORT_H
#define PACKING_EXPORT_H

/** @cond */
#ifdef __cplusplus
#define PACKING_LINKAGE extern "C"
#else
#define PACKING_LINKAGE extern
#endif

#if defined(__GNUC__)
#define PACKING_API PACKING_LINKAGE __attribute__((visibility("default")))
#else
#define PACKING_API PACKING_LINKAGE
#endif
/** @endcond */

#endif
