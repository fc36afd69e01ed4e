/* The convex room that the box and the container walls leave together. */
#ifndef PK_SEARCH_CONTAINER_H
#define PK_SEARCH_CONTAINER_H

#include "geometry/world.h"

/* Its volume in units of unit^dimension, which may be an estimate; infinity if it is not closed. */
double pk_container_room(const pk_world *world, double unit);

#endif
