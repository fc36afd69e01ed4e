#include "search/annealing.h"

/* In units of a spring's period over 2 pi. Twelve contacts make about 0.65 unstable. */
static const double time_step = 0.4;

/* Fresh velocities keep the heat from collecting in a drift or a spin of the whole. */
enum { STEPS_PER_DRAW = 200 };

/* One sphere in this many may outrun the lists: a contact that is noticed late only adds noise. */
enum { STRAY_DIVISOR = 6 };

/* The size follows the virial's relative error at this rate, and no error counts as more than the
 * last. */
static const double barostat_rate = 0.02, greatest_error = 10;

static void draw_motion(pk_walker *walker)
{
    const pk_layout layout = pk_problem_layout(walker->problem);
    for (size_t k = 0; k < pk_length(layout); k++) {
        walker->motion[k] = pk_random_uniform(&walker->random) - 0.5;
    }
    pk_contacts_mask(&walker->problem->contacts, PK_PINS_AND_LOCKS, walker->motion);
    walker->kinetic = pk_dense_square(layout, walker->motion);
}

typedef struct leaping {
    const pk_walker *walker;
    const float *scaling; /* one over the root of the mass, or NULL */
    double thermostat;
} leaping;

static void leap_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const leaping *with = context;
    const double *restrict imbalance = with->walker->problem->imbalance;
    double *restrict motion = with->walker->motion;
    double *restrict position = pk_positions(&with->walker->problem->contacts);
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
    const pk_world *world = &problem->world;
    const pk_spheres *spheres = &world->spheres;
    if (!walker->begun || pk_contacts_sort_is_due(&problem->contacts)) {
        walker->begun = false;
        PK_TRY(pk_energy_prepare(walker));
    }
    PK_TRY(pk_energy_evaluate(walker, spheres->position, spheres->count / STRAY_DIVISOR));
    if (!walker->begun || walker->steps % STEPS_PER_DRAW == 0) {
        draw_motion(walker);
    }
    walker->begun = true;

    const pk_cooling *cooling = &walker->cooling;
    const double done = (double)walker->steps / (double)cooling->steps;
    const double load = pk_walker_load(walker);
    /* The virial is d N k T times the reduced pressure, and the motion d N k T. */
    const double wanted = load * ((1 - done) / cooling->from + done / cooling->to) *
                          ((double)spheres->width / (double)spheres->dimension);
    const leaping with = {walker,
                          walker->lbfgs.history.scaled ? walker->lbfgs.history.scaling : NULL,
                          walker->kinetic > 0 ? sqrt(wanted / walker->kinetic) : 0};
    walker->kinetic = pk_parallel(world->team, spheres->count * spheres->width,
                                  pk_block_size(spheres->count) * spheres->width, leap_task, &with)
                          .sum[0];
    pk_contacts_keep_arms(&problem->contacts);
    if (walker->goal->sizing) {
        walker->size *= exp(barostat_rate * walker->strain *
                            pk_max(1 - walker->virial / load, -greatest_error));
    }
    if (++walker->steps >= cooling->steps) {
        walker->activity = PK_IDLE;
    }
    return PACKING_OK;
}
