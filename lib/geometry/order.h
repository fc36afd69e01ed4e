/* Which sphere is in which slot. */
#ifndef PK_GEOMETRY_ORDER_H
#define PK_GEOMETRY_ORDER_H

#include "geometry/world.h"

/* Puts the sphere of slot order[k] in slot k; `order` names every live slot, and `spare` is as
   long as the slots in use. Forces and the columns before PK_SPARE follow; the lists are void. */
packing_status pk_order_apply(pk_world *world, const uint32_t *order, uint32_t *spare);

/* Closes the holes, wakes every sphere and, if `scattered`, sorts along a Morton curve. */
packing_status pk_order_tidy(pk_world *world);

/* Whether pk_order_tidy would move any sphere to another slot. */
bool pk_order_is_due(const pk_world *world);

#endif
