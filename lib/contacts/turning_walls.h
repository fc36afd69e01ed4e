/* The rows of walls where bodies turn: one for each feature of a body, facet and image. */
#ifndef PK_CONTACTS_TURNING_WALLS_H
#define PK_CONTACTS_TURNING_WALLS_H

#include "contacts/near_rows.h"

/* What pk_rows_near and pk_rows_measure do for such bodies. */
packing_status pk_turning_rows_near(const pk_world *world, const pk_vicinity *vicinity,
                                    pk_row_visitor visit, void *context);
void pk_turning_rows_measure(const pk_world *world, const double *positions, pk_row *rows,
                             size_t count);

/* Whether the row's body still has its feature. */
bool pk_turning_row_exists(const pk_world *world, const pk_row *row);

/* Of a unit force along the plane's normal, per arm. */
static inline pk_vec pk_plane_torque(const pk_plane *plane)
{
    return pk_vec_scale(plane->turning.per_arm,
                        pk_vec_cross(plane->turning.lever, plane->turning.normal));
}

/* The rate at which twists open the row's gap. */
static inline double pk_turning_row_rate(const pk_row *row, size_t dimension, const pk_plane *plane,
                                         const double *twists)
{
    const double *own = twists + row->sphere * pk_turning_width(dimension);
    const pk_vec wall = row->drive == NULL ? (pk_vec){0} : pk_vec_of(dimension, row->drive->speed);
    return pk_vec_dot(plane->turning.normal, pk_vec_add(pk_vec_of(dimension, own), -1, wall)) +
           pk_vec_dot(pk_plane_torque(plane), pk_spin_of(dimension, own + dimension));
}

#endif
