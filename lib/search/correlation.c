#include "search/correlation.h"

#include "geometry/pairs.h"
#include "geometry/room.h"
#include "support/memory.h"

/* For each bin, to find the share of its shell that is in the room to about a percent. */
enum { PROBES = 4096 };

typedef struct histogram {
    const pk_world *world;
    double unit, width;
    size_t count;
    double *pairs;
    double room;
    bool open; /* the spheres' bounds stand in for the room */
    double lowest[PK_AXES], highest[PK_AXES];
} histogram;

static bool add_pair(void *context, uint32_t first, uint32_t second, const double *offset)
{
    const histogram *own = context;
    const pk_spheres *spheres = &own->world->spheres;
    const double bin = sqrt(pk_dot(spheres->dimension, offset, offset)) / own->width;
    if (bin < (double)own->count && spheres->index[first] != PK_NONE &&
        spheres->index[second] != PK_NONE) {
        own->pairs[(size_t)bin]++;
    }
    return true;
}

static packing_status holds(const histogram *own, const double *point, bool *within)
{
    const pk_space *space = &own->world->space;
    *within = true;
    for (size_t axis = 0; own->open && axis < space->dimension; axis++) {
        *within &= space->period[axis] > 0 ||
                   (point[axis] >= own->lowest[axis] && point[axis] <= own->highest[axis]);
    }
    return own->open ? PACKING_OK : pk_room_holds(own->world, point, within);
}

/* Of the points at this distance from a centre. All bins use the same centres and directions. */
static packing_status share_in_room(const histogram *own, double distance, double *share)
{
    const pk_spheres *spheres = &own->world->spheres;
    pk_random random = {0};
    *share = 0;
    for (size_t k = 0; k < PROBES; k++) {
        const double *centre = pk_centre(spheres, spheres->slot[k * spheres->count / PROBES]);
        double point[PK_AXES];
        bool within = false;
        for (size_t axis = 0; axis < spheres->dimension; axis++) {
            point[axis] = pk_random_gaussian(&random);
        }
        pk_normalise(spheres->dimension, point);
        for (size_t axis = 0; axis < spheres->dimension; axis++) {
            point[axis] = centre[axis] + distance * point[axis];
        }
        PK_TRY(holds(own, point, &within));
        *share += (double)within / PROBES;
    }
    return PACKING_OK;
}

static packing_status normalise(histogram *own)
{
    const pk_world *world = own->world;
    const size_t dimension = world->space.dimension;
    const double spheres = (double)world->spheres.count;
    PK_TRY(pk_room_measure(world, own->unit, &own->room));
    own->open = isinf(own->room);
    own->room =
        own->open ? pk_room_of_spheres(world, own->unit, own->lowest, own->highest) : own->room;
    const double cell =
        pk_ball_volume(dimension) * pk_power(pk_in_units(own->width, own->unit), dimension);
    for (size_t bin = 0; bin < own->count; bin++) {
        double share = 0;
        PK_TRY(own->pairs[bin] > 0 ? share_in_room(own, ((double)bin + 0.5) * own->width, &share)
                                   : PACKING_OK);
        const double shell =
            cell * (pk_power((double)bin + 1, dimension) - pk_power((double)bin, dimension));
        own->pairs[bin] =
            pk_ratio(own->pairs[bin] * own->room,
                     spheres * (spheres - 1) / 2 * shell * pk_max(share, 1.0 / PROBES));
    }
    return PACKING_OK;
}

packing_status pk_pair_correlation(const pk_world *world, double unit, double range, size_t count,
                                   double *values)
{
    const pk_spheres *spheres = &world->spheres;
    histogram own = {world, unit, range / (double)count, count,
                     .pairs = pk_allocate_zeroed(count, sizeof(double))};
    double *zeros = pk_allocate_zeroed(spheres->used, sizeof *zeros);
    double *centres = pk_allocate(spheres->used, spheres->dimension * sizeof *centres);
    for (size_t slot = 0; centres != NULL && slot < spheres->used; slot++) {
        memcpy(centres + slot * spheres->dimension, pk_centre(spheres, slot),
               spheres->dimension * sizeof *centres);
    }
    pk_pair_search search = {0};
    const pk_grid_input input = {&world->space, world->kernels, NULL,  spheres->used,
                                 centres,       zeros,          zeros, range / 2};
    const bool counted = own.pairs != NULL && zeros != NULL && centres != NULL &&
                         pk_visit_pairs(&search, &input, add_pair, &own);
    const packing_status status =
        counted ? normalise(&own) : PK_NO_MEMORY(world->error, "the pair correlation");
    if (counted && status == PACKING_OK) {
        memcpy(values, own.pairs, count * sizeof *values);
    }
    pk_pair_search_release(&search);
    pk_free(centres);
    pk_free(zeros);
    pk_free(own.pairs);
    return status;
}
