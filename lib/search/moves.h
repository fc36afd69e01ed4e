/* Ways to leave a minimum. They move no pinned sphere, and cannot fail. */
#ifndef PK_SEARCH_MOVES_H
#define PK_SEARCH_MOVES_H

#include "search/walker.h"

/* Forgets the arrangement, and keeps only the room that it takes. */
void pk_move_scramble(pk_walker *walker);

/* One move of a kind chosen at random: spheres to holes, a swap, or a shake of about `diameters`.
   Under an objective, `gradient` is that of the present positions. */
void pk_move_at_random(pk_walker *walker, double diameters);

#endif
