/* Closed meshes for tests and benchmarks. The caller frees `vertices`. */
#ifndef TESTS_MESHES_H
#define TESTS_MESHES_H

#include "problem.h"

typedef struct mesh {
    size_t facet_count;
    double *vertices;
} mesh;

/* About the last axis, with 2 * around * across triangles. Its seams close only to rounding. */
mesh mesh_torus(double major, double minor, size_t around, size_t across);

/* In 2D or 3D: an L of three cubes of this side from the origin, with a pillar, a fifth as wide,
   in the middle of the first if asked for. Its facets are wound both ways. */
mesh mesh_l_room(int dimension, double side, bool pillar);

/* The polygon of these corners. */
mesh mesh_polygon(size_t count, const double (*corners)[2]);

packing_wall *problem_add_solid(problem *task, mesh solid, bool inside);

#endif
