#include "geometry/container.h"

#include <string.h>

packing_status pk_world_set_box(pk_world *world, const double *lower, const double *upper,
                                const int *periodic)
{
    pk_space space = {.dimension = world->space.dimension};
    for (size_t axis = 0; axis < space.dimension; axis++) {
        const bool finite = pk_moderate(lower[axis]) && pk_moderate(upper[axis]);
        const bool valid = (pk_moderate(lower[axis]) || isinf(lower[axis])) &&
                           (pk_moderate(upper[axis]) || isinf(upper[axis]));
        if (!valid || lower[axis] >= upper[axis] || upper[axis] - lower[axis] < 1 / PK_LARGEST) {
            return PK_FAIL(world->error, PACKING_ERROR_ARGUMENT,
                           "the box needs lower < upper on axis %zu, each infinite or within "
                           "1e100, not %g and %g",
                           axis, lower[axis], upper[axis]);
        }
        if (periodic != NULL && periodic[axis] != 0) {
            if (!finite) {
                return PK_FAIL(world->error, PACKING_ERROR_ARGUMENT,
                               "the periodic axis %zu of the box needs finite bounds", axis);
            }
            space.period[axis] = upper[axis] - lower[axis];
            space.shortest = pk_min(space.period[axis], space.periodic ? space.shortest : HUGE_VAL);
            space.periodic = true;
            space.inverse[axis] = 1 / space.period[axis];
        }
    }
    world->space = space;
    for (size_t axis = 0; axis < space.dimension; axis++) {
        world->lower[axis] = lower[axis];
        world->upper[axis] = upper[axis];
    }
    return PACKING_OK;
}

static bool is_upright(size_t dimension, const double *edges)
{
    bool upright = true;
    for (size_t at = 0; at < dimension * dimension; at++) {
        upright &= at % (dimension + 1) == 0 ? edges[at] >= 0 : edges[at] == 0;
    }
    return upright;
}

packing_status pk_world_set_cell(pk_world *world, const double *origin, const double *edges,
                                 const int *periodic)
{
    const size_t dimension = world->space.dimension;
    if (pk_first_wild(dimension, origin) < dimension ||
        pk_first_wild(dimension * dimension, edges) < dimension * dimension) {
        return PK_FAIL(world->error, PACKING_ERROR_ARGUMENT,
                       "the cell's origin and edges must be finite and within 1e100");
    }
    pk_cell cell = {.skew = 0};
    pk_space space = {.dimension = dimension};
    for (size_t axis = 0; axis < dimension; axis++) {
        cell.origin[axis] = origin[axis];
        memcpy(cell.edges[axis], edges + axis * dimension, dimension * sizeof *edges);
    }
    if (!pk_cell_derive(&cell, periodic, &space)) {
        return PK_FAIL(world->error, PACKING_ERROR_ARGUMENT,
                       "the cell has no volume: an edge lies in the plane of the others, or a "
                       "periodic one is 0");
    }
    const bool upright = is_upright(dimension, edges);
    double lower[PK_AXES] = {0};
    double upper[PK_AXES] = {0};
    for (size_t axis = 0; axis < dimension; axis++) {
        const bool open = pk_dot(dimension, cell.edges[axis], cell.edges[axis]) == 0;
        const double place = upright ? origin[axis] : pk_dot(dimension, cell.normal[axis], origin);
        lower[axis] = open ? -HUGE_VAL : place;
        upper[axis] =
            open ? HUGE_VAL : place + (upright ? cell.edges[axis][axis] : cell.height[axis]);
    }
    PK_TRY(pk_world_set_box(world, lower, upper, periodic));
    if (!upright) {
        world->cell = cell;
        world->space = space;
        world->space.tilted = &world->cell;
    }
    return PACKING_OK;
}

void pk_world_get_cell(const pk_world *world, double *origin, double *edges)
{
    const size_t dimension = world->space.dimension;
    const pk_cell *cell = world->space.tilted;
    for (size_t axis = 0; axis < dimension; axis++) {
        const double side = world->upper[axis] - world->lower[axis];
        origin[axis] = cell != NULL ? cell->origin[axis] : isinf(side) ? 0 : world->lower[axis];
        for (size_t k = 0; k < dimension; k++) {
            edges[axis * dimension + k] = cell != NULL                  ? cell->edges[axis][k]
                                          : k == axis && isfinite(side) ? side
                                                                        : 0;
        }
    }
}

void pk_world_get_box(const pk_world *world, double *lower, double *upper)
{
    const size_t dimension = world->space.dimension;
    const pk_cell *cell = world->space.tilted;
    for (size_t axis = 0; axis < dimension; axis++) {
        lower[axis] = cell == NULL ? world->lower[axis] : cell->origin[axis];
        upper[axis] = cell == NULL ? world->upper[axis] : cell->origin[axis];
        for (size_t k = 0; cell != NULL && k < dimension; k++) {
            const double open = isinf(world->lower[k]) && cell->normal[k][axis] != 0 ? HUGE_VAL : 0;
            lower[axis] += pk_min(cell->edges[k][axis], 0) - open;
            upper[axis] += pk_max(cell->edges[k][axis], 0) + open;
        }
    }
}

packing_status pk_world_shrink(const pk_world *given, double size, pk_world *world)
{
    const size_t dimension = world->space.dimension;
    const bool tilted = given->space.tilted != NULL;
    double first[PK_AXES] = {0};
    double second[PK_AXES * PK_AXES] = {0};
    int periodic[PK_AXES] = {0};
    (tilted ? pk_world_get_cell : pk_world_get_box)(given, first, second);
    for (size_t at = 0; at < dimension * dimension; at++) {
        second[at] /= size;
    }
    for (size_t axis = 0; axis < dimension; axis++) {
        first[axis] /= size;
        periodic[axis] = given->space.period[axis] > 0;
    }
    PK_TRY((tilted ? pk_world_set_cell : pk_world_set_box)(world, first, second, periodic));
    for (size_t k = 0; k < world->walls.count; k++) {
        pk_wall_shrink(&given->walls.items[k], dimension, size, &world->walls.items[k]);
    }
    return PACKING_OK;
}

bool pk_is_face(const pk_world *world, uint64_t id)
{
    return id / 2 < world->space.dimension && world->space.period[id / 2] == 0 &&
           isfinite((id % 2 == 0 ? world->lower : world->upper)[id / 2]);
}

bool pk_has_walls(const pk_world *world)
{
    bool walled = world->walls.count > 0;
    for (uint64_t face = 0; face < 2 * world->space.dimension; face++) {
        walled |= pk_is_face(world, face);
    }
    return walled;
}

void pk_world_locate_wall(const pk_world *world, uint64_t id, double *point)
{
    const size_t size = world->space.dimension * sizeof *point;
    if (id < PK_FIRST_WALL) {
        const double bound = (id % 2 == 0 ? world->lower : world->upper)[id / 2];
        double normal[PK_AXES];
        pk_face_normal(world, id - id % 2, normal);
        for (size_t axis = 0; axis < world->space.dimension; axis++) {
            point[axis] = normal[axis] == 0 ? 0 : normal[axis] * bound;
        }
    } else {
        memcpy(point, pk_walls_find(&world->walls, id)->form.point, size);
    }
}

void pk_world_place_wall(pk_world *world, uint64_t id, const double *point)
{
    if (id < PK_FIRST_WALL) {
        (id % 2 == 0 ? world->lower : world->upper)[id / 2] = point[id / 2];
    } else {
        memcpy(pk_walls_find(&world->walls, id)->form.point, point,
               world->space.dimension * sizeof *point);
    }
}

double pk_world_width(const pk_world *world)
{
    double width = INFINITY;
    for (size_t axis = 0; axis < world->space.dimension; axis++) {
        const double side = world->upper[axis] - world->lower[axis];
        width = world->space.period[axis] > 0 ? width : pk_min(width, side);
    }
    for (size_t k = 0; k < world->walls.count; k++) {
        width = pk_min(width, pk_wall_width(&world->walls.items[k], world->space.dimension));
    }
    return width;
}
