#include "geometry/hull.h"

/* The room is looked for in ever larger balls about the walls' points, since a ball far larger than
   the room costs precision. It is open if it outgrows the last. */
enum { BALLS = 4, BALL_GROWTH = 100 };

/* Cuts for each squared dimension: each hundred shrink the ellipsoid's mean axis by e^50. */
enum { CUTS = 200 };

/* Whether the point is outside the convex walls. If so, `inward` is the normal of a surface that it
 * is beyond. */
static bool is_beyond(const pk_world *world, const double *point, double *inward)
{
    const size_t dimension = world->space.dimension;
    for (uint64_t face = 0; face < 2 * dimension; face++) {
        if (pk_face_distance(world, face, point) < 0) {
            pk_face_normal(world, face, inward);
            return true;
        }
    }
    for (size_t k = 0; k < world->walls.count; k++) {
        const pk_wall *wall = &world->walls.items[k];
        if (pk_wall_is_container(wall) &&
            pk_wall_distance(wall, &world->space, point, inward) < 0) {
            return true;
        }
    }
    return false;
}

/* The greatest `sign * (x - middle)[along]` in the room within `radius` of `middle`, by Shor's
   ellipsoid method. The ellipsoid is centre + shape * (the unit ball). */
static double extreme(const pk_world *world, const double *middle, double radius, size_t along,
                      double sign)
{
    const size_t dimension = world->space.dimension;
    const double d = (double)dimension;
    const double swelling = d / sqrt(pk_max(d * d - 1, 1));
    double centre[PK_AXES] = {0};
    double shape[PK_AXES][PK_AXES] = {{0}};
    double greatest = -radius;
    for (size_t axis = 0; axis < dimension; axis++) {
        centre[axis] = middle[axis];
        shape[axis][axis] = radius;
    }
    for (size_t cut = 0; cut < CUTS * dimension * dimension && greatest < radius; cut++) {
        double kept[PK_AXES];
        double pole[PK_AXES] = {0};
        if (!is_beyond(world, centre, kept)) {
            greatest = pk_max(greatest, sign * (centre[along] - middle[along]));
            for (size_t axis = 0; axis < dimension; axis++) {
                kept[axis] = axis == along ? sign : 0;
            }
        }
        for (size_t at = 0; at < dimension * dimension; at++) {
            pole[at % dimension] += shape[at / dimension][at % dimension] * kept[at / dimension];
        }
        pk_normalise(dimension, pole);
        for (size_t a = 0; a < dimension; a++) {
            const double shift = pk_dot(dimension, shape[a], pole);
            centre[a] += shift / (d + 1);
            for (size_t b = 0; b < dimension; b++) {
                shape[a][b] = swelling * shape[a][b] + (d / (d + 1) - swelling) * shift * pole[b];
            }
        }
    }
    return greatest;
}

/* False if the room is empty or open. */
static bool find_bounds(const pk_world *world, double unit, double *lowest, double *side)
{
    const size_t dimension = world->space.dimension;
    const pk_walls *walls = &world->walls;
    double middle[PK_AXES] = {0};
    double radius = unit;
    double lower[PK_AXES];
    double upper[PK_AXES];
    pk_world_get_box(world, lower, upper);
    for (size_t axis = 0; axis < dimension; axis++) {
        for (size_t k = 0; k < walls->count; k++) {
            middle[axis] += walls->items[k].form.point[axis] / (double)walls->count;
        }
        middle[axis] = pk_clamp(middle[axis], lower[axis], upper[axis]);
        for (size_t k = 0; k < walls->count; k++) {
            radius +=
                fabs(walls->items[k].form.point[axis] - middle[axis]) + walls->items[k].form.radius;
        }
    }
    bool within = false;
    for (size_t ball = 0; ball < BALLS && !within; ball++) {
        radius *= BALL_GROWTH;
        within = true;
        for (size_t axis = 0; axis < dimension && within; axis++) {
            const double below = extreme(world, middle, radius, axis, -1);
            const double above = extreme(world, middle, radius, axis, 1);
            lowest[axis] = middle[axis] - below;
            side[axis] = above + below;
            within = side[axis] > 0 && pk_max(below, above) < radius / (double)(2 * dimension);
        }
    }
    return within;
}

void pk_wall_bounds(const pk_wall *wall, size_t dimension, double *lower, double *upper)
{
    const packing_wall *form = &wall->form;
    for (size_t axis = 0; axis < dimension; axis++) {
        const bool round = form->shape == PACKING_BALL ||
                           (form->shape == PACKING_CYLINDER && form->direction[axis] == 0);
        double centre = form->point[axis];
        double half = round ? form->radius : HUGE_VAL;
        if (form->shape == PACKING_SOLID) {
            centre += pk_facets_bounds(&wall->facets)->centre[axis];
            half = pk_facets_bounds(&wall->facets)->half[axis];
        }
        lower[axis] = centre - half;
        upper[axis] = centre + half;
    }
}

/* The least box that the bounds of the box and of each container give. */
static double intersect_bounds(const pk_world *world, double unit, double *lowest, double *side)
{
    const size_t dimension = world->space.dimension;
    double highest[PK_AXES];
    pk_world_get_box(world, lowest, highest);
    for (size_t k = 0; k < world->walls.count; k++) {
        double lower[PK_AXES];
        double upper[PK_AXES];
        pk_wall_bounds(&world->walls.items[k], dimension, lower, upper);
        for (size_t axis = 0; world->walls.items[k].form.inside && axis < dimension; axis++) {
            lowest[axis] = pk_max(lowest[axis], lower[axis]);
            highest[axis] = pk_min(highest[axis], upper[axis]);
        }
    }
    double volume = 1;
    for (size_t axis = 0; axis < dimension; axis++) {
        side[axis] = highest[axis] - lowest[axis];
        if (side[axis] <= 0) {
            return 0;
        }
        volume *= pk_in_units(side[axis], unit);
    }
    return volume;
}

bool pk_hull_find(const pk_world *world, double unit, pk_hull *hull)
{
    const size_t dimension = world->space.dimension;
    double side[PK_AXES] = {0};
    *hull = (pk_hull){.volume = 1};
    const double of_box = intersect_bounds(world, unit, hull->origin, side);
    double of_cell = world->space.tilted != NULL ? world->cell.skew : HUGE_VAL;
    for (size_t axis = 0; axis < dimension; axis++) {
        of_cell *= pk_in_units(world->upper[axis] - world->lower[axis], unit);
    }
    if (isfinite(of_cell) && (world->space.periodic || of_cell <= of_box)) {
        hull->volume = of_cell;
        pk_world_get_cell(world, hull->origin, hull->edges);
        return true;
    }
    if (of_box == 0 || (isinf(of_box) && !find_bounds(world, unit, hull->origin, side))) {
        return false;
    }
    for (size_t axis = 0; axis < dimension; axis++) {
        hull->edges[axis * (dimension + 1)] = side[axis];
        hull->volume *= pk_in_units(side[axis], unit);
    }
    return true;
}

void pk_hull_point(const pk_hull *hull, size_t dimension, const double *shares, double *point)
{
    for (size_t axis = 0; axis < dimension; axis++) {
        point[axis] = hull->origin[axis];
        for (size_t edge = 0; edge < dimension; edge++) {
            point[axis] += hull->edges[edge * dimension + axis] * shares[edge];
        }
    }
}
