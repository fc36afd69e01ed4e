/* The rows in single precision, for springs that are far deeper than its rounding. A sphere is then
   one 16-byte word, and an evaluation moves a third of the bytes. No certificate rests on it. */
#ifndef PK_CONTACTS_SKETCH_H
#define PK_CONTACTS_SKETCH_H

#include "contacts/operator.h"

/* The most by which a sketch's relative gaps are off. */
#define PK_SKETCH_ERROR 1e-4

/* It needs pk_contacts_rounding below this: centres within a million radii of the origin. */
#define PK_SKETCH_ROUNDING 1e-9

/* Lengths are in mean diameters. A zeroed one has no memory. */
typedef struct pk_sketch {
    pk_fixed *spheres;
    pk_quad *pushes;
    size_t sphere_capacity, push_capacity;
    pk_repulsion repulsion; /* of the last sweep */
} pk_sketch;

/* Whether the problem can be sketched. */
bool pk_sketch_suits(const pk_contacts *contacts);

/* One evaluation of springs that rest at a relative gap of `margin`, at the present positions and
   over the lists as they are. It gives PK_FORCE_SQUARES, as twice their energy, and PK_OVERLAP,
   from -margin up. */
packing_status pk_sketch_sweep(pk_contacts *contacts, pk_sketch *sketch, double margin,
                               pk_totals *totals);

/* After a sweep, for up to PK_QUAD_TILE bodies from `first` on: writes the moves by which each
   would relieve its springs, and brakes their velocities. `moves` has room for as many quads. */
void pk_sketch_yield(const pk_contacts *contacts, const pk_sketch *sketch, size_t first,
                     size_t count, pk_brake brake, float *moves, float *velocity);

void pk_sketch_release(pk_sketch *sketch);

#endif
