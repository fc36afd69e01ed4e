#include "geometry/room.h"

#include "geometry/shapes.h"

enum { SAMPLE_BITS = 17, SAMPLES = 1 << SAMPLE_BITS, MOST_DRAWS = 1 << 20 };

/* Relative: a hull's edge is the difference of two bounds. */
static const double rounding = 1e-12;

/* So many halvings keep tens of millions of points apart. */
enum { STRATA_BITS = 26 };

/* The volume that a wall's surface encloses, a cylinder's between the ends of a box; or infinity.
 */
static double enclosed_by(const pk_world *world, const pk_wall *wall, double unit, bool precise)
{
    const size_t dimension = world->space.dimension;
    const packing_wall *form = &wall->form;
    const double radius = pk_in_units(form->radius, unit);
    if (form->shape == PACKING_BALL) {
        return pk_ball_volume(dimension) * pk_power(radius, dimension);
    }
    if (form->shape == PACKING_SOLID) {
        return pk_power(
            pk_in_units(pk_solid_side(&wall->solid, &wall->facets, dimension, precise), unit),
            dimension);
    }
    for (size_t axis = 0; form->shape == PACKING_CYLINDER && axis < dimension; axis++) {
        if (fabs(form->direction[axis]) == 1 && world->space.tilted == NULL) {
            const double base = pk_ball_volume(dimension - 1) * pk_power(radius, dimension - 1);
            return base * pk_in_units(world->upper[axis] - world->lower[axis], unit);
        }
    }
    return INFINITY;
}

double pk_world_room(const pk_world *world, double unit, bool precise)
{
    double room = world->space.tilted != NULL ? world->cell.skew : 1;
    for (size_t axis = 0; axis < world->space.dimension; axis++) {
        room *= pk_in_units(world->upper[axis] - world->lower[axis], unit);
    }
    for (size_t k = 0; k < world->walls.count; k++) {
        const pk_wall *wall = &world->walls.items[k];
        room = wall->form.inside ? pk_min(room, enclosed_by(world, wall, unit, precise)) : room;
    }
    return room;
}

static packing_status measure_wall(const pk_world *world, const pk_wall *wall, const double *point,
                                   double within, bool sided, pk_plane *plane)
{
    const pk_space *space = &world->space;
    if (wall->facets.count > 0 && (sided || !pk_wall_excludes(wall, space, point))) {
        plane->gap = pk_wall_nearest_facet(wall, space, point, within, plane->normal);
        return PACKING_OK;
    }
    pk_probes probe;
    probe.count = 0;
    pk_probes_add(&probe, space->dimension, point, (uint32_t)wall->facets.count, false);
    PK_TRY(pk_wall_measure(wall, space, world->lower, &probe, world->error));
    plane->gap = probe.distances[0];
    memcpy(plane->normal, probe.normals, space->dimension * sizeof(double));
    return PACKING_OK;
}

packing_status pk_room_clearance(const pk_world *world, const double *point, double within,
                                 bool sided, pk_plane *nearest)
{
    *nearest = (pk_plane){.gap = INFINITY};
    for (uint64_t face = 0; face < 2 * world->space.dimension; face++) {
        if (pk_is_face(world, face) && pk_face_distance(world, face, point) < nearest->gap) {
            nearest->gap = pk_face_distance(world, face, point);
            pk_face_normal(world, face, nearest->normal);
        }
    }
    for (size_t k = 0; k < world->walls.count; k++) {
        pk_plane own = {0};
        PK_TRY(measure_wall(world, &world->walls.items[k], point, within, sided, &own));
        *nearest = own.gap < nearest->gap ? own : *nearest;
    }
    return PACKING_OK;
}

static packing_status is_barred(const pk_world *world, const pk_wall *wall, const double *point,
                                bool *barred)
{
    pk_plane plane = {0};
    PK_TRY(wall->facets.count > 0 ? PACKING_OK
                                  : measure_wall(world, wall, point, 0, false, &plane));
    *barred = plane.gap < 0 || pk_wall_excludes(wall, &world->space, point);
    return PACKING_OK;
}

static bool is_in_cell(const pk_world *world, const double *point)
{
    bool within = true;
    for (uint64_t face = 0; face < 2 * world->space.dimension; face++) {
        within &= !pk_is_face(world, face) || pk_face_distance(world, face, point) >= 0;
    }
    return within;
}

packing_status pk_room_holds(const pk_world *world, const double *point, bool *holds)
{
    bool barred = !is_in_cell(world, point);
    for (size_t k = 0; k < world->walls.count && !barred; k++) {
        PK_TRY(is_barred(world, &world->walls.items[k], point, &barred));
    }
    *holds = !barred;
    return PACKING_OK;
}

/* Halves the longest edge so many times, and draws a point of what is left. The bits of the point's
   number choose the halves, each flipped or not by a hash of those before it (Owen's scrambling).
 */
static void stratify(const pk_hull *hull, size_t dimension, unsigned bits, pk_sower *sower,
                     double *shares)
{
    double lower[PK_AXES] = {0};
    double widths[PK_AXES] = {0};
    double squares[PK_AXES] = {0};
    for (size_t edge = 0; edge < dimension; edge++) {
        widths[edge] = 1;
        squares[edge] =
            pk_dot(dimension, hull->edges + edge * dimension, hull->edges + edge * dimension);
    }
    const uint64_t number = sower->sown;
    sower->sown += bits > 0;
    for (uint64_t bit = 1; bit < (uint64_t)1 << bits; bit *= 2) {
        size_t longest = 0;
        for (size_t edge = 1; edge < dimension; edge++) {
            longest = squares[edge] > squares[longest] ? edge : longest;
        }
        squares[longest] /= 4;
        widths[longest] /= 2;
        const uint64_t flips = pk_mix(sower->key + (bit | (number & (bit - 1))));
        lower[longest] += ((number ^ flips) & bit) != 0 ? widths[longest] : 0;
    }
    for (size_t edge = 0; edge < dimension; edge++) {
        shares[edge] = lower[edge] + widths[edge] * pk_random_uniform(&sower->random);
    }
}

packing_status pk_room_draw(const pk_world *world, const pk_hull *hull, pk_sower *sower,
                            double margin, double *point, bool *found)
{
    const size_t dimension = world->space.dimension;
    const bool independent = pk_random_uniform(&sower->random) < sower->independent;
    *found = false;
    for (size_t draw = 0; draw < MOST_DRAWS && !*found; draw++) {
        double shares[PK_AXES];
        stratify(hull, dimension, independent ? 0 : STRATA_BITS, sower, shares);
        pk_hull_point(hull, dimension, shares, point);
        PK_TRY(pk_room_holds(world, point, found));
        pk_plane wall = {.gap = INFINITY};
        PK_TRY(*found && margin > 0 ? pk_room_clearance(world, point, margin, true, &wall)
                                    : PACKING_OK);
        *found &= wall.gap >= margin;
    }
    return PACKING_OK;
}

double pk_room_of_spheres(const pk_world *world, double unit, double *lowest, double *highest)
{
    const pk_spheres *spheres = &world->spheres;
    double room = spheres->count > 0;
    for (size_t axis = 0; axis < spheres->dimension && spheres->count > 0; axis++) {
        lowest[axis] = INFINITY;
        highest[axis] = -INFINITY;
        for (size_t index = 0; index < spheres->count; index++) {
            const size_t slot = spheres->slot[index];
            const pk_vec along = {axis == 0, axis == 1, axis == 2};
            const double centre = pk_centre(spheres, slot)[axis];
            lowest[axis] =
                pk_min(lowest[axis], centre - pk_body_width(world, slot, pk_vec_scale(-1, along)));
            highest[axis] = pk_max(highest[axis], centre + pk_body_width(world, slot, along));
        }
        room *= pk_min((world->space.period[axis] > 0 ? world->space.period[axis]
                                                      : highest[axis] - lowest[axis]) /
                           unit,
                       PK_WIDEST_RATIO);
    }
    return room;
}

/* Whether a formula gives the volume that a wall encloses, and all of that lies in the hull, once.
 */
static bool is_held(const pk_world *world, const pk_hull *hull, const pk_wall *wall, double unit)
{
    const size_t dimension = world->space.dimension;
    double lower[PK_AXES];
    double upper[PK_AXES];
    pk_wall_bounds(wall, dimension, lower, upper);
    double diagonal = 0;
    bool held = isfinite(enclosed_by(world, wall, unit, false));
    bool wraps = true;
    for (size_t axis = 0; axis < dimension && held; axis++) {
        const double side = hull->edges[axis * (dimension + 1)];
        const double slack = rounding * (fabs(side) + fabs(hull->origin[axis]));
        diagonal += pk_power(upper[axis] - lower[axis], 2);
        wraps &= world->space.period[axis] > 0;
        if (world->space.tilted != NULL) {
            continue;
        }
        if (isinf(lower[axis])) {
            held = side >= world->upper[axis] - world->lower[axis];
        } else if (world->space.period[axis] > 0) {
            held = upper[axis] - lower[axis] <= side;
        } else {
            held = lower[axis] >= hull->origin[axis] - slack &&
                   upper[axis] <= hull->origin[axis] + side + slack;
        }
    }
    held &= world->space.tilted == NULL || (wraps && sqrt(diagonal) <= world->space.shortest);
    return held;
}

/* The formula is the least container's volume, or the hull's, less the obstacles'. Samples find
   only what that gets wrong: where walls overlap, or have no known volume. */
packing_status pk_room_measure(const pk_world *world, double unit, double *volume)
{
    const pk_walls *walls = &world->walls;
    pk_hull hull;
    *volume = INFINITY;
    if (!pk_hull_find(world, unit, &hull)) {
        *volume = isinf(pk_world_room(world, unit, false)) ? HUGE_VAL : 0;
        return PACKING_OK;
    }
    const pk_wall *container = NULL;
    double outer = hull.volume;
    double taken = 0;
    for (size_t at = 0; at < walls->count; at++) {
        const pk_wall *wall = &walls->items[at];
        const double own =
            is_held(world, &hull, wall, unit) ? enclosed_by(world, wall, unit, true) : 0;
        taken += wall->form.inside ? 0 : own;
        if (wall->form.inside && own > 0 && own <= (1 + rounding) * outer) {
            container = wall;
            outer = own;
        }
    }
    const bool plain = walls->count == (container != NULL);
    pk_sower sower = {.key = 0};
    double error = 0;
    for (size_t k = 0; k < SAMPLES && !plain; k++) {
        double point[PK_AXES];
        double shares[PK_AXES];
        stratify(&hull, world->space.dimension, SAMPLE_BITS, &sower, shares);
        pk_hull_point(&hull, world->space.dimension, shares, point);
        bool vacant = is_in_cell(world, point);
        double by_formula = 1;
        for (size_t at = 0; at < walls->count; at++) {
            const pk_wall *wall = &walls->items[at];
            bool barred = false;
            PK_TRY(is_barred(world, wall, point, &barred));
            vacant &= !barred;
            by_formula -= barred && (wall->form.inside ? wall == container
                                                       : is_held(world, &hull, wall, unit));
        }
        error += vacant - by_formula;
    }
    *volume = pk_max(outer - taken + hull.volume * error / SAMPLES, 0);
    return PACKING_OK;
}
