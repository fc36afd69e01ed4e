/* Every two spheres whose extents meet, through each image that does. */
#ifndef PK_GEOMETRY_PAIRS_H
#define PK_GEOMETRY_PAIRS_H

#include "geometry/grid.h"

/* Memory that one search leaves to the next. */
typedef struct pk_pair_search {
    pk_grid grid;
    pk_found found;
} pk_pair_search;

/* `offset` leads to the first from the image of the second. Returns false to fail. */
typedef bool (*pk_pair_visitor)(void *context, uint32_t first, uint32_t second,
                                const double *offset);

/* False without memory, or if the visitor failed. */
bool pk_visit_pairs(pk_pair_search *search, const pk_grid_input *input, pk_pair_visitor visit,
                    void *context);
void pk_pair_search_release(pk_pair_search *search);

#endif
