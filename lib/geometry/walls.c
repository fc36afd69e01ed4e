#include "geometry/walls.h"

#include "support/memory.h"

#include <inttypes.h>
#include <string.h>

static double half_space(const pk_wall *wall, const pk_space *space, const double *point,
                         uint32_t part, double *normal)
{
    (void)part;
    double distance = 0;
    for (size_t axis = 0; axis < space->dimension; axis++) {
        normal[axis] = wall->form.direction[axis];
        distance += normal[axis] * (point[axis] - wall->form.point[axis]);
    }
    return distance;
}

/* `normal` comes in as the offset from the centre or the axis. */
static double round_surface(const pk_wall *wall, size_t dimension, double *normal)
{
    const double outside = pk_normalise(dimension, normal) - wall->form.radius;
    for (size_t axis = 0; wall->form.inside && axis < dimension; axis++) {
        normal[axis] = -normal[axis];
    }
    return wall->form.inside ? -outside : outside;
}

static double ball(const pk_wall *wall, const pk_space *space, const double *point, uint32_t part,
                   double *normal)
{
    (void)part;
    pk_offset(space, point, wall->form.point, normal);
    return round_surface(wall, space->dimension, normal);
}

static double cylinder(const pk_wall *wall, const pk_space *space, const double *point,
                       uint32_t part, double *normal)
{
    (void)part;
    pk_offset(space, point, wall->form.point, normal);
    const double height = pk_dot(space->dimension, normal, wall->form.direction);
    for (size_t axis = 0; axis < space->dimension; axis++) {
        normal[axis] -= height * wall->form.direction[axis];
    }
    if (pk_dot(space->dimension, normal, normal) > 0) {
        return round_surface(wall, space->dimension, normal);
    }
    pk_perpendicular(space->dimension, wall->form.direction, normal);
    return wall->form.inside ? wall->form.radius : -wall->form.radius;
}

/* The point as a wall sees it that has not been moved. */
static double *unshift(const pk_wall *wall, size_t dimension, const double *point, double *own)
{
    for (size_t axis = 0; axis < dimension; axis++) {
        own[axis] = point[axis] - wall->form.point[axis];
    }
    return own;
}

static double facet(const pk_wall *wall, const pk_space *space, const double *point, uint32_t part,
                    double *normal)
{
    double own[PK_AXES];
    return pk_facets_distance(&wall->facets, space, unshift(wall, space->dimension, point, own),
                              part, normal);
}

double pk_wall_nearest_facet(const pk_wall *wall, const pk_space *space, const double *point,
                             double within, double *normal)
{
    double own[PK_AXES];
    return pk_facets_nearest(&wall->facets, space, unshift(wall, space->dimension, point, own),
                             within, normal);
}

bool pk_wall_excludes(const pk_wall *wall, const pk_space *space, const double *point)
{
    double own[PK_AXES];
    return wall->form.shape == PACKING_SOLID &&
           pk_solid_contains(&wall->solid, &wall->facets, space,
                             unshift(wall, space->dimension, point, own)) != wall->form.inside;
}

/* The parts of one point follow each other, and share a ray. */
static void measure_solid(const pk_wall *wall, const pk_space *space, pk_probes *probes)
{
    const size_t dimension = space->dimension;
    const double *tested = NULL;
    bool excluded = false;
    for (size_t k = 0; k < probes->count; k++) {
        const double *point = probes->points + k * dimension;
        double *normal = probes->normals + k * dimension;
        if (!probes->sided[k] &&
            (tested == NULL || memcmp(tested, point, dimension * sizeof *point) != 0)) {
            excluded = pk_wall_excludes(wall, space, tested = point);
        }
        const bool side = probes->parts[k] == wall->facets.count;
        if (side != (excluded && !probes->sided[k])) {
            probes->distances[k] = INFINITY;
            memset(normal, 0, dimension * sizeof *normal);
        } else if (side) {
            probes->distances[k] = -pk_wall_nearest_facet(wall, space, point, HUGE_VAL, normal);
            for (size_t axis = 0; axis < dimension; axis++) {
                normal[axis] = -normal[axis];
            }
        } else {
            probes->distances[k] = facet(wall, space, point, probes->parts[k], normal);
        }
    }
}

enum reads { POINT = 1, DIRECTION = 2, RADIUS = 4, VERTICES = 8 };

static const struct shape {
    const char *name;
    unsigned reads;
    size_t lowest_dimension, highest_dimension;
    /* NULL: the host's callback. */
    double (*distance)(const pk_wall *wall, const pk_space *space, const double *point,
                       uint32_t part, double *normal);
} shapes[] = {
    [PACKING_HALF_SPACE] = {"half-space", POINT | DIRECTION, 1, PK_AXES, half_space},
    [PACKING_BALL] = {"ball", POINT | RADIUS, 1, PK_AXES, ball},
    [PACKING_CYLINDER] = {"cylinder", POINT | DIRECTION | RADIUS, 2, PK_AXES, cylinder},
    [PACKING_FACETS] = {"wall of facets", VERTICES, 2, 3, facet},
    [PACKING_DISTANCE] = {"signed distance", 0, 1, PK_AXES, NULL},
    [PACKING_SOLID] = {"solid", VERTICES, 2, 3, facet},
};

static void wrap(const pk_space *space, const double *lower, double *point)
{
    const pk_cell *cell = space->tilted;
    for (size_t axis = 0; axis < space->dimension; axis++) {
        if (space->period[axis] == 0) {
            continue;
        }
        if (cell == NULL) {
            point[axis] -=
                floor((point[axis] - lower[axis]) / space->period[axis]) * space->period[axis];
        } else {
            const double turns =
                floor((pk_dot(space->dimension, cell->normal[axis], point) - lower[axis]) /
                      cell->height[axis]);
            for (size_t k = 0; k < space->dimension; k++) {
                point[k] -= turns * cell->edges[axis][k];
            }
        }
    }
}

static packing_status ask_host(const pk_wall *wall, const pk_space *space, const double *lower,
                               pk_probes *probes, pk_error *error)
{
    const size_t dimension = space->dimension;
    PK_TRY(pk_wall_check_use(wall, space, error));
    for (size_t k = 0; k < probes->count; k++) {
        double *point = probes->points + k * dimension;
        wrap(space, lower, unshift(wall, dimension, point, point));
    }
    const int code = wall->form.distance(wall->form.user, (int)dimension, probes->count,
                                         probes->points, probes->distances, probes->normals);
    if (code != 0) {
        return PK_FAIL(error, PACKING_ERROR_CALLBACK,
                       "the distance callback of wall %" PRIu64 " failed with code %d", wall->id,
                       code);
    }
    if (pk_first_wild(probes->count, probes->distances) < probes->count ||
        pk_first_wild(probes->count * dimension, probes->normals) < probes->count * dimension) {
        return PK_FAIL(error, PACKING_ERROR_CALLBACK,
                       "the distance callback of wall %" PRIu64 " gave a value that is not finite",
                       wall->id);
    }
    for (size_t k = 0; k < probes->count; k++) {
        pk_normalise(dimension, probes->normals + k * dimension);
    }
    return PACKING_OK;
}

packing_status pk_wall_measure(const pk_wall *wall, const pk_space *space, const double *lower,
                               pk_probes *probes, pk_error *error)
{
    const struct shape *shape = &shapes[wall->form.shape];
    if (shape->distance == NULL) {
        return probes->count == 0 ? PACKING_OK : ask_host(wall, space, lower, probes, error);
    }
    if (wall->form.shape == PACKING_SOLID) {
        measure_solid(wall, space, probes);
        return PACKING_OK;
    }
    for (size_t k = 0; k < probes->count; k++) {
        const size_t at = k * space->dimension;
        probes->distances[k] = shape->distance(wall, space, probes->points + at, probes->parts[k],
                                               probes->normals + at);
    }
    return PACKING_OK;
}

double pk_wall_distance(const pk_wall *wall, const pk_space *space, const double *point,
                        double *normal)
{
    return shapes[wall->form.shape].distance(wall, space, point, 0, normal);
}

packing_status pk_wall_facets_near(const pk_wall *wall, const pk_space *space, pk_bounds box,
                                   double extent, pk_facet_visitor visit, void *context)
{
    unshift(wall, space->dimension, box.centre, box.centre);
    return pk_facets_near(&wall->facets, space, &box, extent, visit, context);
}

void pk_wall_shrink(const pk_wall *given, size_t dimension, double size, pk_wall *wall)
{
    wall->form.radius = given->form.radius / size;
    for (size_t axis = 0; axis < dimension; axis++) {
        wall->form.point[axis] = given->form.point[axis] / size;
    }
    pk_facets_shrink(&given->facets, dimension, size, &wall->facets);
}

static bool is_round_container(const pk_wall *wall)
{
    return (shapes[wall->form.shape].reads & RADIUS) != 0 && wall->form.inside;
}

bool pk_wall_is_convex(const pk_wall *wall)
{
    return wall->form.shape != PACKING_DISTANCE && !is_round_container(wall);
}

bool pk_wall_is_container(const pk_wall *wall)
{
    return wall->form.shape == PACKING_HALF_SPACE || is_round_container(wall);
}

double pk_wall_width(const pk_wall *wall, size_t dimension)
{
    double half = is_round_container(wall) ? wall->form.radius : HUGE_VAL;
    for (size_t axis = 0;
         wall->form.shape == PACKING_SOLID && wall->form.inside && axis < dimension; axis++) {
        half = pk_min(half, pk_facets_bounds(&wall->facets)->half[axis]);
    }
    return 2 * half;
}

/* Whether the wall is the same in every period along an axis, or repeats without meeting itself. */
static bool suits_period(const pk_wall *wall, const pk_space *space, size_t axis)
{
    double edge[PK_AXES] = {0};
    edge[axis] = 1;
    if (space->tilted != NULL) {
        pk_normalise(space->dimension, memcpy(edge, space->tilted->edges[axis], sizeof edge));
    }
    const double rounding = space->tilted != NULL ? 8 * DBL_EPSILON : 0;
    const double along = fabs(pk_dot(space->dimension, wall->form.direction, edge));
    if (wall->form.shape == PACKING_HALF_SPACE) {
        return along <= rounding;
    }
    if (wall->form.shape == PACKING_CYLINDER) {
        return along >= 1 - rounding || (along <= rounding && !wall->form.inside);
    }
    return isinf(pk_wall_width(wall, space->dimension));
}

packing_status pk_wall_check_use(const pk_wall *wall, const pk_space *space, pk_error *error)
{
    if (wall->form.shape == PACKING_DISTANCE && wall->form.distance == NULL) {
        return PK_FAIL(error, PACKING_ERROR_STATE,
                       "wall %" PRIu64
                       " needs its distance callback: attach it with packing_set_wall",
                       wall->id);
    }
    for (size_t axis = 0; axis < space->dimension; axis++) {
        if (space->period[axis] > 0 && !suits_period(wall, space, axis)) {
            return PK_FAIL(error, PACKING_ERROR_STATE,
                           "wall %" PRIu64 ", a %s, cuts across the periodic axis %zu", wall->id,
                           shapes[wall->form.shape].name, axis);
        }
    }
    return PACKING_OK;
}

pk_wall *pk_walls_find(const pk_walls *walls, uint64_t id)
{
    size_t begin = 0;
    size_t end = walls->count;
    while (begin < end) {
        const size_t middle = (begin + end) / 2;
        if (walls->items[middle].id < id) {
            begin = middle + 1;
        } else {
            end = middle;
        }
    }
    return begin < walls->count && walls->items[begin].id == id ? &walls->items[begin] : NULL;
}

/* Copies what the shape reads, so that nothing else is ever looked at. */
static packing_status read_form(size_t dimension, const packing_wall *given, packing_wall *form,
                                pk_error *error)
{
    if ((size_t)given->shape >= sizeof shapes / sizeof *shapes) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT, "%d is not a shape of wall",
                       (int)given->shape);
    }
    const struct shape *shape = &shapes[given->shape];
    const char *fault = NULL;
    *form =
        (packing_wall){.size = sizeof *form, .shape = given->shape, .inside = given->inside != 0};
    if (dimension < shape->lowest_dimension || dimension > shape->highest_dimension) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT, "a %s needs %zu to %zu dimensions, not %zu",
                       shape->name, shape->lowest_dimension, shape->highest_dimension, dimension);
    }
    if (shape->reads & POINT) {
        memcpy(form->point, given->point, dimension * sizeof(double));
        fault = pk_first_wild(dimension, form->point) < dimension ? "a finite point" : fault;
    }
    if (shape->reads & DIRECTION) {
        memcpy(form->direction, given->direction, dimension * sizeof(double));
        const bool finite = pk_first_wild(dimension, form->direction) == dimension;
        const double square = finite ? pk_dot(dimension, form->direction, form->direction) : 0;
        fault = square == 0 ? "a finite direction of length above 0" : fault;
        /* A unit vector keeps its bits, as it must when it comes from a checkpoint. */
        if (fabs(square - 1) > 16 * DBL_EPSILON && finite) {
            pk_normalise(dimension, form->direction);
        }
    }
    if (shape->reads & RADIUS) {
        form->radius = given->radius;
        fault = pk_moderate(form->radius) && form->radius > 0 ? fault : "a finite radius above 0";
    }
    if (shape->distance == NULL) {
        form->distance = given->distance;
        form->user = given->user;
    }
    return fault == NULL
               ? PACKING_OK
               : PK_FAIL(error, PACKING_ERROR_ARGUMENT, "a %s needs %s", shape->name, fault);
}

static void release_wall(pk_wall *wall)
{
    pk_facets_release(&wall->facets);
    pk_solid_release(&wall->solid);
}

packing_status pk_walls_put(pk_walls *walls, size_t dimension, uint64_t id,
                            const packing_wall *form, pk_error *error)
{
    pk_wall wall = {.id = id};
    PK_TRY(read_form(dimension, form, &wall.form, error));
    pk_wall *place = pk_walls_find(walls, id);
    if (place == NULL && !pk_reserve(&walls->items, &walls->capacity, walls->count,
                                     walls->count + 1, sizeof *walls->items)) {
        return PK_NO_MEMORY(error, "a wall");
    }
    /* A host that moves facets at each step keeps their memory. */
    if (place != NULL && form->shape == PACKING_FACETS) {
        PK_TRY(pk_facets_set(&place->facets, dimension, form->facet_count, form->vertices, error));
        wall.facets = place->facets;
        place->facets = (pk_facets){0};
    } else if (shapes[form->shape].reads & VERTICES) {
        PK_TRY(pk_facets_set(&wall.facets, dimension, form->facet_count, form->vertices, error));
    }
    const packing_status status = form->shape == PACKING_SOLID
                                      ? pk_solid_open(&wall.solid, &wall.facets, dimension, error)
                                      : PACKING_OK;
    if (status != PACKING_OK) {
        release_wall(&wall);
        return status;
    }
    if (place != NULL) {
        release_wall(place);
    }
    *(place != NULL ? place : &walls->items[walls->count++]) = wall;
    return PACKING_OK;
}

void pk_walls_remove(pk_walls *walls, pk_wall *wall)
{
    release_wall(wall);
    walls->count--;
    memmove(wall, wall + 1, (size_t)(walls->items + walls->count - wall) * sizeof *wall);
}

void pk_walls_release(pk_walls *walls)
{
    for (size_t k = 0; k < walls->count; k++) {
        release_wall(&walls->items[k]);
    }
    pk_free(walls->items);
    *walls = (pk_walls){0};
}
