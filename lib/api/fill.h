/* The goals that fill a container. They drive plain solves and searches through the public calls.
 */
#ifndef PK_API_FILL_H
#define PK_API_FILL_H

#include "api/handle.h"

#include <packing/search.h>

typedef struct pk_fill pk_fill;

/* `*fill` is to be destroyed, whatever the status. */
packing_status pk_fill_create(pk_fill **fill, packing_solver *solver,
                              const packing_search_options *options);
void pk_fill_destroy(pk_fill *fill);

/* As packing_search_step. */
packing_status pk_fill_step(pk_fill *fill);
packing_search_report pk_fill_report(const pk_fill *fill);

#endif
