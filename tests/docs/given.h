/* What a block of the manual may use without declaring it, unless it is a whole program. */
#include <math.h>
#include <packing/packing.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern packing_solver *solver;
extern packing_status status;
extern size_t count;
extern double dt;
extern double *positions, *radii, *targets, *velocities;
extern uint64_t *ids;
