/* A start for a large cluster of equal spheres. From disorder, a descent freezes in grain
   boundaries that cost about 2% of W in 2D and 8% in 3D, and that take most of its steps to settle.
 */
#ifndef PK_STARTS_LATTICE_H
#define PK_STARTS_LATTICE_H

#include "problem/problem.h"

/* Whether the spheres are many, equal, and in two or three dimensions. */
bool pk_lattice_suits(const pk_problem *problem);

/* Puts the spheres in `slots`, keeping their order in space, on the sites of the densest lattice
   that are nearest to a random point, which becomes the origin. */
packing_status pk_lattice_fill(pk_problem *problem, uint32_t *slots);

#endif
