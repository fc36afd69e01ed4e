/* Puts a walker's candidate into the problem that it is a copy of. */
#ifndef PK_SEARCH_HANDOVER_H
#define PK_SEARCH_HANDOVER_H

#include "problem/problem.h"

/* PACKING_ERROR_STATE unless the host holds the certificate. Changes nothing. */
packing_status pk_result_check(const pk_problem *host);

/* Copies positions, container and forces, with every length divided by `size`, and checks them
   there. After an error the host is as it was, with the container of `size_before`. */
packing_status pk_hand_over(const pk_problem *walker, double size, double size_before,
                            pk_problem *host);

#endif
