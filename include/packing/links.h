/** @file
 *  Links: bounds on the distance between two centres. The rules in solver.h apply. */
#ifndef PACKING_LINKS_H
#define PACKING_LINKS_H

#include <packing/solver.h>
#include <stdint.h>

/** Options of a link, to be joined with `|`. With none, the length is the greatest distance. */
typedef enum packing_link_flag {
    PACKING_LINK_FIXED = 1,        /**< The length is the least distance too. */
    PACKING_LINK_NO_COLLISION = 2, /**< The two spheres may overlap each other. */
    /** The length is a multiple of the sum of the two radii, and follows them: 1 is touching. */
    PACKING_LINK_RELATIVE = 4
} packing_link_flag;

/** Links the spheres with ids `first[k]` and `second[k]` at `lengths[k]`, which is above 0. A pair
 * has one link at most: naming it again changes the link and keeps its tension. On a periodic axis
 *  the nearest image counts. A stale id or a link from a sphere to itself gives
 *  #PACKING_ERROR_ARGUMENT, and none is made. */
PACKING_API packing_status packing_add_links(packing_solver *solver, size_t count,
                                             const uint64_t *first, const uint64_t *second,
                                             const double *lengths, unsigned flags);

/** Removes links. A pair that has none gives #PACKING_ERROR_ARGUMENT, and none is removed. */
PACKING_API packing_status packing_remove_links(packing_solver *solver, size_t count,
                                                const uint64_t *first, const uint64_t *second);

/** A link as it is now. The layout of this struct never changes. */
typedef struct packing_link {
    uint64_t first;  /**< The id of a sphere. */
    uint64_t second; /**< The id of the other, above `first`. */
    double length;   /**< As a distance, also with #PACKING_LINK_RELATIVE. */
    double distance; /**< Between the two centres. */
    double tension;  /**< After the last solve or time step; below 0 where a fixed link pushes. */
    unsigned flags;  /**< As given. */
} packing_link;

/** Writes every link, slack or taut, sorted by `first` and then `second`, and their number to
 *  `count`. With `links` NULL it only counts. Too small a capacity gives #PACKING_ERROR_ARGUMENT.
 */
PACKING_API packing_status packing_list_links(const packing_solver *solver, size_t capacity,
                                              packing_link *links, size_t *count);

#endif
