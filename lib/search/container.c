#include "search/container.h"

#include "support/random.h"

/* The room is looked for in ever larger balls about the walls' points, since a ball far larger than
   the room costs precision. It is open if it outgrows the last. */
enum { BALLS = 4, BALL_GROWTH = 100 };

/* Cuts for each squared dimension: each hundred shrink the ellipsoid's mean axis by e^50. */
enum { CUTS = 200, SAMPLES = 1 << 14 };

/* Whether the point is outside. If so, `inward` is the normal of a surface that it is beyond. */
static bool is_outside(const pk_world *world, const double *point, double *inward)
{
    const size_t dimension = world->space.dimension;
    for (size_t face = 0; face < dimension; face++) {
        if (point[face] < world->lower[face] || point[face] > world->upper[face]) {
            for (size_t axis = 0; axis < dimension; axis++) {
                inward[axis] = axis != face ? 0 : point[face] < world->lower[face] ? 1 : -1;
            }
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
        if (!is_outside(world, centre, kept)) {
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
    for (size_t axis = 0; axis < dimension; axis++) {
        for (size_t k = 0; k < walls->count; k++) {
            middle[axis] += walls->items[k].form.point[axis] / (double)walls->count;
        }
        middle[axis] = pk_clamp(middle[axis], world->lower[axis], world->upper[axis]);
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

/* Where no formula gives it, points are drawn in the room's bounding box. */
double pk_container_room(const pk_world *world, double unit)
{
    const size_t dimension = world->space.dimension;
    double room = pk_world_room(world, unit);
    double lowest[PK_AXES];
    double side[PK_AXES];
    if (isfinite(room) || !find_bounds(world, unit, lowest, side)) {
        return room;
    }
    room = 1;
    for (size_t axis = 0; axis < dimension; axis++) {
        room *= pk_clamp(side[axis] / unit, 1 / PK_WIDEST_RATIO, PK_WIDEST_RATIO);
    }
    pk_random random = {0};
    double inside = 1;
    for (size_t sample = 1; sample < SAMPLES; sample++) {
        double point[PK_AXES];
        double inward[PK_AXES];
        for (size_t axis = 0; axis < dimension; axis++) {
            point[axis] = lowest[axis] + side[axis] * pk_random_uniform(&random);
        }
        inside += !is_outside(world, point, inward);
    }
    return room * inside / SAMPLES;
}
