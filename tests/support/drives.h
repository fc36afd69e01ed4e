/* Walls that move in time steps, as a host that trusts nothing would follow them. */
#ifndef TESTS_DRIVES_H
#define TESTS_DRIVES_H

#include "problem.h"

typedef struct driven_wall {
    uint64_t id; /* of a face, or one of the problem's `wall_ids` */
    packing_drive drive;
    double position[MAX_AXES]; /* as the handle last told it */
} driven_wall;

packing_status drive_wall(packing_solver *solver, driven_wall *wall);

/* After a step, moves the problem's wall as far as the handle's has gone. Returns how far that is
   from what the drive and the listed contacts call for, beside the most that they could. The
   vertices of facets must be writable. */
double follow_wall(problem *task, const packing_solver *solver, driven_wall *wall, double dt);

/* The force of the listed contacts against a wall's load, over the load. */
double carried_share(const packing_solver *solver, const driven_wall *wall);

#endif
