#include "search/container.h"

#include "support/random.h"

/* A room is open if it reaches this many times as far from the origin as anything that defines it.
 */
static const double open_factor = 1e6;

/* Cuts for each squared dimension: each hundred shrink the ellipsoid's mean axis by e^50. */
enum { CUTS = 100, SAMPLES = 1 << 14 };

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

/* The greatest `sign * x[along]` in the room within `radius` of the origin, by Shor's ellipsoid
   method. The ellipsoid is centre + shape * (the unit ball). */
static double extreme(const pk_world *world, double radius, size_t along, double sign)
{
    const size_t dimension = world->space.dimension;
    const double d = (double)dimension;
    const double swelling = d / sqrt(pk_max(d * d - 1, 1));
    double centre[PK_AXES] = {0};
    double shape[PK_AXES][PK_AXES] = {{0}};
    double greatest = -radius;
    for (size_t axis = 0; axis < dimension; axis++) {
        shape[axis][axis] = radius;
    }
    for (size_t cut = 0; cut < CUTS * dimension * dimension && greatest < radius; cut++) {
        double kept[PK_AXES];
        double pole[PK_AXES] = {0};
        if (!is_outside(world, centre, kept)) {
            greatest = pk_max(greatest, sign * centre[along]);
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

/* Where no formula gives it, points are drawn in the room's bounding box. */
double pk_container_room(const pk_world *world, double unit)
{
    const size_t dimension = world->space.dimension;
    double room = pk_world_room(world, unit);
    if (isfinite(room)) {
        return room;
    }
    double far = unit;
    for (size_t axis = 0; axis < dimension; axis++) {
        far += isfinite(world->lower[axis]) ? fabs(world->lower[axis]) : 0;
        far += isfinite(world->upper[axis]) ? fabs(world->upper[axis]) : 0;
        for (size_t k = 0; k < world->walls.count; k++) {
            far += fabs(world->walls.items[k].form.point[axis]) + world->walls.items[k].form.radius;
        }
    }
    far *= open_factor;
    double lowest[PK_AXES];
    double side[PK_AXES];
    room = 1;
    for (size_t axis = 0; axis < dimension; axis++) {
        lowest[axis] = -extreme(world, 4 * far, axis, -1);
        side[axis] = extreme(world, 4 * far, axis, 1) - lowest[axis];
        if (side[axis] <= 0 || side[axis] > far) {
            return INFINITY;
        }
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
