/** @file
 *  Seeded radii and starting centres.
 *
 *  The calls that take no handle allocate nothing and are safe on any thread. All arrays are the
 *  caller's, and lengths are in the caller's unit. Bad input gives #PACKING_ERROR_ARGUMENT and
 *  writes nothing but the cause, into `message`: NULL, or #PACKING_GENERATE_MESSAGE_SIZE bytes. */
#ifndef PACKING_GENERATE_H
#define PACKING_GENERATE_H

#include <packing/bodies.h>
#include <stdint.h>

/** The room that a `message` needs, in bytes. */
#define PACKING_GENERATE_MESSAGE_SIZE 256

/** A law of sizes, and the fields of packing_sizes that it reads. */
typedef enum packing_size_law {
    PACKING_SIZES_EQUAL = 0,   /**< Every sphere has `radius`. */
    PACKING_SIZES_MIXTURE = 1, /**< `radii` in the proportions, by number, of `shares`. */
    PACKING_SIZES_UNIFORM = 2, /**< Radii spread evenly from `lowest` to `highest`. */
    /** The median is `radius`, and `spread` the standard deviation of the logarithm. The law is cut
     *  off at `lowest` and at `highest`, each unless it is 0. */
    PACKING_SIZES_LOG_NORMAL = 3,
    /** A sieve curve: `shares[k]` of the mass is in grains no larger than `radii[k]`. Radii rise,
     *  and shares end at 1. The curve is straight between its points on a logarithmic size axis,
     *  and what passes the finest sieve has that sieve's size. */
    PACKING_SIZES_SIEVE = 4,
    PACKING_SIZES_LIST = 5, /**< `radii` in their order, over again if more are asked for. */
    /** The mean is `radius`, and `spread` the standard deviation, before the law is cut off: at
     *  `lowest`, and at `highest` unless that is 0. */
    PACKING_SIZES_NORMAL = 6
} packing_size_law;

/** The sizes of a set of spheres. Zero it, set `size`, then set what the law reads. */
typedef struct packing_sizes {
    size_t size;          /**< `sizeof(packing_sizes)`. */
    packing_size_law law; /**< Which fields count. */
    double radius;        /**< Above 0. */
    double spread;        /**< From 0 to 10; for the normal law, to 10 radii. */
    double lowest;        /**< The least radius. */
    double highest;       /**< The greatest radius. */
    size_t count;         /**< The length of `radii` and of `shares`: 1 or more. */
    const double *radii;  /**< Each above 0. */
    const double *shares; /**< Each 0 or more. */
    /** NULL for spheres. Else packing_scatter() and the searches make bodies of this form. */
    const packing_form *form;
} packing_sizes;

/** Writes `count` radii. Each stands for an equal slice of the law, so the set follows the law as
 *  closely as `count` spheres can, and the seed decides their order alone. `dimension` relates
 *  mass to radius in a sieve curve. */
PACKING_API packing_status packing_generate_radii(const packing_sizes *sizes, int dimension,
                                                  uint64_t seed, size_t count, double *radii,
                                                  char *message);

/** How centres are scattered, and the fields of packing_region that it reads. */
typedef enum packing_region_kind {
    PACKING_REGION_GAUSSIAN = 0, /**< About `centre`, with standard deviation `radius` an axis. */
    PACKING_REGION_BOX = 1,      /**< Evenly between `lower` and `upper`. */
    PACKING_REGION_BALL = 2,     /**< Evenly within `radius` of `centre`. */
    /** Evenly within `radius` of the line through `centre` along the last axis, and between `lower`
     *  and `upper` on that axis. */
    PACKING_REGION_CYLINDER = 3
} packing_region_kind;

/** Where centres start. Zero it, set `size`, then set what the kind reads. */
typedef struct packing_region {
    size_t size;                          /**< `sizeof(packing_region)`. */
    packing_region_kind kind;             /**< Which fields count. */
    double radius;                        /**< 0 or more. */
    double centre[PACKING_MAX_DIMENSION]; /**< Finite. */
    double lower[PACKING_MAX_DIMENSION];  /**< Finite. */
    double upper[PACKING_MAX_DIMENSION];  /**< Finite, and not below `lower`. */
} packing_region;

/** Writes `count` independent centres, interleaved. The spheres around them will overlap: they are
 *  the start of a solve. */
PACKING_API packing_status packing_generate_positions(const packing_region *region, int dimension,
                                                      uint64_t seed, size_t count,
                                                      double *positions, char *message);

/** Replaces a solver's spheres, as packing_set_spheres() does, with ones of these sizes at random
 *  places in its container, spread as evenly over long distances as a fluid of them would be. They
 *  overlap, and are the start of a solve or a search. The parameter `seed` decides them. A
 *  container that is open, or has no room, gives #PACKING_ERROR_STATE.
 *
 *  - With `fraction` 0 there are `count` spheres.
 *  - With `count` 0 there are as many as come nearest to taking that fraction of
 *    packing_get_room().
 *  - With both, the box and every wall are scaled about the origin until the spheres take that
 *    fraction. `scale` receives the factor, and may be NULL. */
PACKING_API packing_status packing_scatter(packing_solver *solver, const packing_sizes *sizes,
                                           size_t count, double fraction, double *scale);

#endif
