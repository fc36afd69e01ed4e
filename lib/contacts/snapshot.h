/* A copy of the forces, and perhaps of the positions. It is by index, so it outlasts a sort, and
   suits any handle with the same spheres. A zeroed struct is an empty snapshot. */
#ifndef PK_CONTACTS_SNAPSHOT_H
#define PK_CONTACTS_SNAPSHOT_H

#include "contacts/operator.h"

typedef struct pk_snapshot {
    pk_force_cache pairs;
    pk_rows rows;
    bool anchored; /* the anchor itself is not copied */
    bool has_positions;
    double *positions;
    size_t position_capacity;
} pk_snapshot;

/* Forgets any positions. */
packing_status pk_snapshot_take_forces(pk_snapshot *snapshot, const pk_contacts *contacts);

/* Adds the present positions, unless it has some. */
packing_status pk_snapshot_take_positions(pk_snapshot *snapshot, const pk_contacts *contacts);

/* It cannot fail: the forces' memory trades places, which spends the snapshot. */
void pk_snapshot_restore(pk_snapshot *snapshot, pk_contacts *contacts);

void pk_snapshot_release(pk_snapshot *snapshot);

#endif
