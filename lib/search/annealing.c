/* Molecular dynamics of the soft spheres at constant strain and falling temperature. */
#include "search/walker.h"

#include "geometry/order.h"

/* In units of a spring's period over 2 pi. Twelve contacts make about 0.65 unstable. */
static const double time_step = 0.4;

/* Fresh velocities keep the heat from collecting in a drift or a spin of the whole. */
enum { STEPS_PER_DRAW = 200 };

/* `spheres.motion` holds each velocity times the root of its mass. */
static void draw_motion(pk_walker *walker)
{
    const pk_world *world = &walker->problem->world;
    const size_t length = world->spheres.count * world->space.dimension;
    for (size_t k = 0; k < length; k++) {
        world->spheres.motion[k] = pk_random_uniform(&walker->random) - 0.5;
    }
    pk_problem_mask(walker->problem, world->spheres.motion);
    walker->motion = pk_dense_square(pk_world_layout(world), world->spheres.motion);
}

typedef struct leaping {
    const pk_spheres *spheres;
    const float *scaling; /* one over the root of the mass, or NULL */
    double thermostat;
} leaping;

static void leap_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const leaping *with = context;
    const double *restrict imbalance = with->spheres->imbalance;
    double *restrict motion = with->spheres->motion;
    double *restrict position = with->spheres->position;
    double square = 0;
    for (size_t k = begin; k < end; k++) {
        const double step =
            with->scaling == NULL ? time_step : time_step * (double)with->scaling[k];
        motion[k] = with->thermostat * motion[k] - step * imbalance[k];
        position[k] = step > 0 ? position[k] + step * motion[k] : position[k];
        square += motion[k] * motion[k];
    }
    totals->sum[0] = square;
}

packing_status pk_annealing_tick(pk_walker *walker)
{
    pk_problem *problem = walker->problem;
    pk_world *world = &problem->world;
    const pk_spheres *spheres = &world->spheres;
    if (!walker->begun || pk_order_is_due(world)) {
        walker->begun = false;
        PK_TRY(pk_springs_prepare(walker));
    }
    /* A contact that is noticed late only adds to the noise. */
    PK_TRY(pk_springs_evaluate(walker, spheres->position, spheres->count / 6));
    if (!walker->begun || walker->steps % STEPS_PER_DRAW == 0) {
        draw_motion(walker);
    }
    walker->begun = true;

    const pk_cooling *cooling = &walker->cooling;
    const double done = (double)walker->steps / (double)cooling->steps;
    const double load = pk_walker_load(walker);
    /* The virial is d N k T times the reduced pressure, and the motion d N k T. */
    const double wanted = load * ((1 - done) / cooling->from + done / cooling->to);
    const leaping with = {spheres, problem->history.scaled ? problem->history.scaling : NULL,
                          walker->motion > 0 ? sqrt(wanted / walker->motion) : 0};
    walker->motion = pk_parallel(world->threads, spheres->count * spheres->dimension,
                                 PK_BLOCK * spheres->dimension, leap_task, &with)
                         .sum[0];
    if (walker->quest->sizing) {
        walker->size *= exp(0.02 * walker->strain * pk_max(1 - walker->virial / load, -10));
    }
    if (++walker->steps >= cooling->steps) {
        walker->activity = PK_IDLE;
    }
    return PACKING_OK;
}
