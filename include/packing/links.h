/** @file
 *  Links: bounds on the distance between two centres. The rules in solver.h apply.
 *  Tensions are read with packing_list_contacts(). */
#ifndef PACKING_LINKS_H
#define PACKING_LINKS_H

#include <packing/solver.h>
#include <stdint.h>

/** Options of a link, to be joined with `|`. With none, the length is the greatest distance. */
typedef enum packing_link_flag {
    PACKING_LINK_FIXED = 1,       /**< The length is the least distance too. */
    PACKING_LINK_NO_COLLISION = 2 /**< The two spheres may overlap each other. */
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

#endif
