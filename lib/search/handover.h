/* Puts a walker's find into the problem that it is a copy of. */
#ifndef PK_SEARCH_HANDOVER_H
#define PK_SEARCH_HANDOVER_H

#include "geometry/world.h"

/* Copies positions, container and forces, with every length divided by `size`. After an error the
   host is as it was. */
packing_status pk_hand_over(const pk_world *walker, double size, pk_world *host);

#endif
