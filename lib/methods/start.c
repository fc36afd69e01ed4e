#include "methods/start.h"

#include "geometry/cover.h"
#include "geometry/order.h"
#include "geometry/restraints.h"
#include "geometry/sweep.h"
#include "methods/lattice.h"
#include "methods/spread.h"
#include "support/memory.h"

#include <string.h>

enum { MOST_ROUNDS = 6 };

packing_status pk_start_remember(pk_problem *problem)
{
    const pk_spheres *spheres = &problem->world.spheres;
    const size_t width = spheres->dimension * sizeof(double);
    if (problem->given.positions != NULL) {
        return PACKING_OK;
    }
    problem->given.positions = pk_allocate(spheres->count, width);
    if (problem->given.positions == NULL) {
        return PK_NO_MEMORY(problem->world.error, "a copy of the start");
    }
    problem->given.unloaded = !pk_world_has_forces(&problem->world);
    for (size_t slot = 0; slot < spheres->count; slot++) {
        memcpy(problem->given.positions + spheres->index[slot] * spheres->dimension,
               pk_centre(spheres, slot), width);
    }
    return PACKING_OK;
}

bool pk_start_conclude(pk_problem *problem, bool failed)
{
    const bool undo = failed && problem->given.positions != NULL;
    const pk_spheres *spheres = &problem->world.spheres;
    for (size_t slot = 0; undo && slot < spheres->count; slot++) {
        memcpy(pk_centre(spheres, slot),
               problem->given.positions + spheres->index[slot] * spheres->dimension,
               spheres->dimension * sizeof(double));
    }
    if (undo && problem->given.unloaded) {
        pk_world_clear_forces(&problem->world);
    }
    pk_free(problem->given.positions);
    problem->given.positions = NULL;
    return undo;
}

static void nudge(const pk_world *world, pk_random *random, double length, double *centre)
{
    for (size_t axis = 0; axis < world->space.dimension; axis++) {
        centre[axis] += length * (2 * pk_random_uniform(random) - 1);
    }
}

void pk_start_shake(pk_problem *problem, double share)
{
    const pk_world *world = &problem->world;
    pk_random random = pk_problem_random(problem);
    for (size_t slot = 0; slot < world->moving; slot++) {
        if (!pk_is_held(world, slot)) {
            nudge(world, &random, share * world->spheres.radius[slot],
                  pk_centre(&world->spheres, slot));
        }
    }
    problem->current = false;
}

typedef struct parting {
    const pk_world *world;
    double *positions;
    pk_random random;
    bool parted;
} parting;

static packing_status part_span(void *context, const pk_span *span, pk_pushes *measured)
{
    parting *with = context;
    const pk_world *world = with->world;
    for (size_t k = 0; k < span->count; k++) {
        if (measured->distance[k] == 0) {
            const size_t slot =
                pk_is_held(world, span->second[k]) ? span->first[k] : span->second[k];
            nudge(world, &with->random,
                  1e-2 * pk_max(world->spheres.radius[slot], world->sizes.smallest),
                  with->positions + slot * world->space.dimension);
            with->parted = true;
        }
    }
    return PACKING_OK;
}

bool pk_start_part_coincident(pk_problem *problem, double *positions)
{
    parting with = {&problem->world, positions, pk_problem_random(problem), false};
    (void)pk_sweep_in_order(&problem->world, positions, part_span, &with);
    return with.parted;
}

/* `strays` is the world. A sphere's second wall is mended in the next round if the first moved it.
 */
static packing_status return_stray(void *strays, const pk_restraint *restraint)
{
    pk_world *world = strays;
    const bool container = restraint->wall < PK_FIRST_WALL ||
                           (restraint->wall != PK_LINK &&
                            pk_wall_is_container(pk_walls_find(&world->walls, restraint->wall)));
    if (container && restraint->depth > 2 * restraint->length &&
        !pk_is_held(world, restraint->sphere)) {
        double *centre = pk_centre(&world->spheres, restraint->sphere);
        for (size_t axis = 0; axis < world->space.dimension; axis++) {
            centre[axis] += restraint->depth * restraint->normal[axis];
        }
        world->listed = false;
    }
    return PACKING_OK;
}

static packing_status return_strays(pk_world *world)
{
    const pk_vicinity vicinity = {world->awake, world->spheres.position, world->spheres.slack,
                                  world->sizes.unit / 2};
    return pk_restraints_near(world, &vicinity, return_stray, world);
}

packing_status pk_start_untangle(pk_problem *problem, const pk_reading *reading)
{
    pk_world *world = &problem->world;
    const unsigned forces = problem->settings.objective == PK_NO_OBJECTIVE ? 0 : PK_LIST_FORCES;
    bool crowded = reading == NULL;
    if (!crowded && reading->overlap < 1 && world->listed) {
        return PACKING_OK;
    }
    PK_TRY(pk_start_remember(problem));
    for (unsigned round = 0; round == 0 || crowded; round++) {
        bool spread = false;
        PK_TRY(crowded && pk_all_collide(world) ? pk_spread_crowds(problem, &spread) : PACKING_OK);
        PK_TRY(return_strays(world));
        PK_TRY(pk_order_tidy(world));
        const bool last = round == MOST_ROUNDS || (round > 0 && !spread);
        const pk_cover cover = pk_cover_positions(world, forces | (last ? 0 : PK_LIST_SPARSE));
        const packing_status status = pk_cover_ensure(world, &cover);
        crowded = status == PACKING_LIMIT;
        PK_TRY(crowded ? PACKING_OK : status);
    }
    pk_start_part_coincident(problem, world->spheres.position);
    return PACKING_OK;
}

typedef struct shape {
    double moment; /* the mean of |X - mean|^2 */
    bool flat;     /* the spheres span fewer dimensions than they could, or nearly */
} shape;

/* Cholesky with pivoting on the covariance, for as many pivots as the spheres could give. */
static bool lacks_rank(size_t dimension, double covariance[PK_AXES][PK_AXES], size_t rank,
                       double trace)
{
    for (size_t step = 0; step < rank; step++) {
        size_t pivot = 0;
        for (size_t axis = 1; axis < dimension; axis++) {
            pivot = covariance[axis][axis] > covariance[pivot][pivot] ? axis : pivot;
        }
        if (covariance[pivot][pivot] <= 1e-4 * trace) {
            return true;
        }
        double row[PK_AXES];
        memcpy(row, covariance[pivot], sizeof row);
        for (size_t a = 0; a < dimension; a++) {
            for (size_t b = 0; b < dimension; b++) {
                covariance[a][b] -= row[a] / row[pivot] * row[b];
            }
        }
    }
    return false;
}

static shape shape_of(const pk_world *world)
{
    const pk_spheres *spheres = &world->spheres;
    const size_t dimension = spheres->dimension;
    const double count = (double)spheres->count;
    double covariance[PK_AXES][PK_AXES] = {{0}};
    double mean[PK_AXES];
    double trace = 0;
    pk_dense_shift(pk_world_layout(world), spheres->position, spheres->position, NULL, mean);
    for (size_t slot = 0; slot < spheres->count; slot++) {
        double offset[PK_AXES];
        for (size_t a = 0; a < dimension; a++) {
            offset[a] = pk_centre(spheres, slot)[a] - spheres->position[a] - mean[a] / count;
            for (size_t b = 0; b <= a; b++) {
                covariance[a][b] += offset[a] * offset[b] / count;
                covariance[b][a] = covariance[a][b];
            }
        }
    }
    for (size_t axis = 0; axis < dimension; axis++) {
        trace += covariance[axis][axis];
    }
    return (shape){
        trace, lacks_rank(dimension, covariance, pk_fewer(dimension, spheres->count - 1), trace)};
}

packing_status pk_start_arrange(pk_problem *problem, const pk_reading *reading, bool *ordered)
{
    pk_world *world = &problem->world;
    const bool cluster = problem->settings.objective == PK_QUADRATIC;
    const bool overlapping =
        reading == NULL || reading->overlap > problem->settings.overlap_tolerance;
    if (world->spheres.count < 3 || world->sizes.largest == 0 || !(cluster || overlapping) ||
        pk_world_has_forces(world)) {
        return pk_start_untangle(problem, reading);
    }
    const shape start = shape_of(world);
    const double looseness = start.moment / pk_spread_ball_moment(world);
    if (cluster && !pk_is_confined(world) && !world->sizes.pinned && world->links.count == 0 &&
        pk_all_collide(world) && (start.flat || looseness < 0.4 || looseness > 3)) {
        PK_TRY(pk_start_remember(problem));
        *ordered = pk_lattice_suits(world);
        PK_TRY(pk_spread_into_ball(problem));
        PK_TRY(pk_order_tidy(world));
        return pk_start_untangle(problem, &(pk_reading){.overlap = 1});
    }
    PK_TRY(pk_start_untangle(problem, reading));
    /* A symmetric start leads straight to a saddle, where the certificate would hold. */
    if (world->space.dimension > 1 && (cluster || start.flat)) {
        PK_TRY(pk_start_remember(problem));
        pk_start_shake(problem, start.flat && cluster ? 0.5 : 0.02);
    }
    return PACKING_OK;
}
