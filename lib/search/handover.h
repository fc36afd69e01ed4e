/* Puts a walker's candidate into the problem that it is a copy of. */
#ifndef PK_SEARCH_HANDOVER_H
#define PK_SEARCH_HANDOVER_H

#include "problem/problem.h"

/* Copies positions, container and forces, with every length divided by `size`, and checks the
   certificate there. If it does not hold, which gives PACKING_STALLED, or after an error, the host
   is as it was, with the container of `size_before`. */
packing_status pk_hand_over(const pk_problem *walker, double size, double size_before,
                            pk_problem *host);

#endif
