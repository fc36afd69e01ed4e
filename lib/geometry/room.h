/* The room that the container and the obstacles leave. Volumes are in units of unit^dimension. */
#ifndef PK_GEOMETRY_ROOM_H
#define PK_GEOMETRY_ROOM_H

#include "geometry/hull.h"
#include "support/random.h"

/* The least volume that a formula gives for the cell or for one container; or infinity. `precise`
   is as for pk_solid_side. */
double pk_world_room(const pk_world *world, double unit, bool precise);

/* The volume itself; infinity if there is a way out. It is exact for one container with obstacles
   that are apart within it, and otherwise good to about a thousandth of the hull's. */
packing_status pk_room_measure(const pk_world *world, double unit, double *volume);

packing_status pk_room_holds(const pk_world *world, const double *point, bool *holds);

/* A source of points. Each is equally likely anywhere. A share of them is independent, and the
   others avoid each other: any run of them fills the two halves of the hull alike, and so on. */
typedef struct pk_sower {
    pk_random random;
    double independent;
    uint64_t key, sown; /* these decide the places of the others */
} pk_sower;

/* Draws a point from the room, at least `margin` from the walls. `found` is false if very many
 * tries missed it. */
packing_status pk_room_draw(const pk_world *world, const pk_hull *hull, pk_sower *sower,
                            double margin, double *point, bool *found);

/* The signed distance to the nearest wall, and its gradient. Beyond `within` it may be too large.
   `sided`: the point is known to be on the right side of the solids. */
packing_status pk_room_clearance(const pk_world *world, const double *point, double within,
                                 bool sided, pk_plane *nearest);

/* Writes the bounds of the spheres, and returns their volume. A periodic axis counts in full. */
double pk_room_of_spheres(const pk_world *world, double unit, double *lowest, double *highest);

#endif
