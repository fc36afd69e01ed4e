/* Finds the rows of walls and links. */
#ifndef PK_CONTACTS_NEAR_ROWS_H
#define PK_CONTACTS_NEAR_ROWS_H

#include "contacts/wall_link_rows.h"

typedef packing_status (*pk_row_visitor)(void *context, const pk_row *row);

/* Where to look: at the slots below `count`, each within its skin of its position. */
typedef struct pk_vicinity {
    size_t count;
    const double *positions;
    const double *skin; /* NULL for none */
    double point_reach; /* what a point's gap is relative to */
    bool driving;       /* the walls go as far as their drives' ranges */
} pk_vicinity;

/* Visits, measured and without force, every link and each sphere that could touch a wall. */
packing_status pk_rows_near(const pk_world *world, const pk_vicinity *vicinity,
                            pk_row_visitor visit, void *context);

#endif
