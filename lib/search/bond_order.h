/* How crystalline a packing is. */
#ifndef PK_SEARCH_BOND_ORDER_H
#define PK_SEARCH_BOND_ORDER_H

#include "geometry/world.h"

/* Q6 in 3D, psi6 in 2D; NaN in other dimensions or without bonds. Changes nothing. */
packing_status pk_bond_order(const pk_world *world, const pk_sizes *sizes, double *order);

#endif
