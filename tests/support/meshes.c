#include "meshes.h"

#include <math.h>

mesh mesh_torus(double major, double minor, size_t around, size_t across)
{
    static const size_t steps[6][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};
    const double turn = 2 * acos(-1);
    const mesh made = {2 * around * across, filled(18 * around * across, 0)};
    for (size_t k = 0; k < 6 * around * across; ++k) {
        const size_t ring = k / 6 / across + steps[k % 6][0];
        const double u = turn * (double)ring / (double)around;
        const double v = turn * (double)(k / 6 % across + steps[k % 6][1]) / (double)across;
        made.vertices[3 * k] = (major + minor * cos(v)) * cos(u);
        made.vertices[3 * k + 1] = (major + minor * cos(v)) * sin(u);
        made.vertices[3 * k + 2] = minor * sin(v);
    }
    return made;
}

mesh mesh_polygon(size_t count, const double (*corners)[2])
{
    const mesh made = {count, filled(4 * count, 0)};
    for (size_t at = 0; at < 4 * count; ++at) {
        made.vertices[at] = corners[(at / 4 + at / 2 % 2) % count][at % 2];
    }
    return made;
}

/* The room is made of the cells between these cuts, in sides, on the first two axes. */
enum { CELLS = 4 };
static const double cuts[CELLS + 1] = {0, 0.4, 0.6, 1, 2};

static bool is_room(const int *cell, bool pillar)
{
    const bool within =
        cell[0] >= 0 && cell[0] < CELLS && cell[1] >= 0 && cell[1] < CELLS && cell[2] == 0;
    return within && cell[0] + cell[1] < 6 && !(pillar && cell[0] == 1 && cell[1] == 1);
}

static double *add_face(double *next, int dimension, double side, const int *cell, int axis,
                        int upper)
{
    static const int steps[6][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {0, 1}, {1, 1}};
    for (int k = 0; k < (dimension == 2 ? 2 : 6); ++k) {
        int corner[3] = {cell[0], cell[1], 0};
        corner[axis] += upper;
        corner[(axis + 1) % dimension] += steps[k][0];
        corner[(axis + 2) % dimension] += steps[k][1];
        for (int along = 0; along < dimension; ++along) {
            *next++ = side * (along < 2 ? cuts[corner[along]] : corner[along]);
        }
    }
    return next;
}

mesh mesh_l_room(int dimension, double side, bool pillar)
{
    mesh made = {0, filled((size_t)CELLS * CELLS * 6 * 18, 0)};
    double *next = made.vertices;
    for (int k = 0; k < CELLS * CELLS * 2 * dimension; ++k) {
        const int cell[3] = {k % CELLS, k / CELLS % CELLS, 0};
        const int face = k / (CELLS * CELLS);
        int beyond[3] = {cell[0], cell[1], 0};
        beyond[face / 2] += face % 2 ? 1 : -1;
        if (is_room(cell, pillar) && !is_room(beyond, pillar)) {
            next = add_face(next, dimension, side, cell, face / 2, face % 2);
        }
    }
    made.facet_count = (size_t)(next - made.vertices) / (size_t)(dimension * dimension);
    return made;
}

packing_wall *problem_add_solid(problem *task, mesh solid, bool inside)
{
    packing_wall *wall = problem_add_wall(task, PACKING_SOLID);
    wall->inside = inside;
    wall->facet_count = solid.facet_count;
    wall->vertices = solid.vertices;
    return wall;
}
