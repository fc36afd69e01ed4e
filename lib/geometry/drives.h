/* Walls and faces of the box that move during time steps. */
#ifndef PK_GEOMETRY_DRIVES_H
#define PK_GEOMETRY_DRIVES_H

#include "geometry/walls.h"

typedef struct pk_drive {
    uint64_t wall;
    packing_drive form; /* as given; the mobility is 0 without a load */

    /* These belong to the time step under way. */
    double start[PK_AXES];  /* where the wall began it */
    double origin[PK_AXES]; /* where the rows were linearised */
    double speed[PK_AXES];  /* from there; 0 between steps */
    double carried;         /* the spheres' force against the load, times the load */
    double rows;            /* that are close to it */
    double range;           /* how far from the origin the lists let it go */
} pk_drive;

typedef struct pk_drives {
    pk_drive *items;
    size_t count, capacity;
} pk_drives;

/* NULL if the wall stands still. */
pk_drive *pk_drives_find(const pk_drives *drives, uint64_t wall);

/* Checks the form, then adds or replaces the wall's drive; one that does nothing is removed. */
packing_status pk_drives_put(pk_drives *drives, size_t dimension, uint64_t wall,
                             const packing_drive *form, pk_error *error);
void pk_drives_remove(pk_drives *drives, uint64_t wall);
void pk_drives_release(pk_drives *drives);

#endif
