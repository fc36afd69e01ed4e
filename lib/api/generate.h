/* What packing_scatter shares with the search for the most spheres. */
#ifndef PK_API_GENERATE_H
#define PK_API_GENERATE_H

#include "api/handle.h"

#include <packing/generate.h>

/* Copies and checks the caller's sizes; their tables are not copied. */
packing_status pk_read_sizes(const packing_sizes *given, packing_sizes *sizes, pk_error *error);

/* As pk_room_measure, but refuses a container that is open or has no room. */
packing_status pk_measure_container(packing_solver *solver, double unit, double *room);

#endif
