/* Molecular dynamics of the soft spheres at constant strain and falling temperature. */
#ifndef PK_SEARCH_ANNEALING_H
#define PK_SEARCH_ANNEALING_H

#include "search/energy.h"

packing_status pk_annealing_tick(pk_walker *walker);

#endif
