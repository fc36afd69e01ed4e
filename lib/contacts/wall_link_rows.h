/* The rows of walls and links. They are few beside the pairs, so their loops are plain. */
#ifndef PK_CONTACTS_WALL_LINK_ROWS_H
#define PK_CONTACTS_WALL_LINK_ROWS_H

#include "contacts/operator.h"

/* Makes the list for `reference` and `skin`. Loaded rows stay, with their forces. */
packing_status pk_rows_list(pk_contacts *contacts);

bool pk_rows_append(pk_rows *rows, const pk_row *row);

/* False if an edit has ended the row; else brings its reach and traits up to date. */
bool pk_row_refresh(const pk_world *world, double point_reach, pk_row *row);

/* Sets `measured` of each. */
packing_status pk_rows_measure(const pk_world *world, const double *positions, pk_row *rows,
                               size_t count);

/* The same from a probe of its wall. */
void pk_row_read_probe(const pk_world *world, const pk_probes *probes, size_t k, pk_row *row);

/* Gives them their spheres' new slots, and drops those with PK_NONE. */
void pk_rows_rename(pk_rows *rows, const uint32_t *new_slot);

pk_contact pk_row_contact(const pk_row *row, const pk_world *world);

/* Relative, as measured. */
static inline double pk_row_overlap(const pk_row *row)
{
    return (row->bilateral ? fabs(row->measured.gap) : -row->measured.gap) / row->reach;
}

/* The rate at which a velocity opens the row's gap along a normal. */
static inline double pk_row_rate(const pk_row *row, size_t dimension, const double *normal,
                                 const double *velocity)
{
    const double own = pk_dot(dimension, normal, velocity + row->sphere * dimension);
    const double *other = row->kind == PK_LINK ? velocity + row->part * dimension
                          : row->drive != NULL ? row->drive->speed
                                               : NULL;
    return other == NULL ? own : own - pk_dot(dimension, normal, other);
}

#endif
