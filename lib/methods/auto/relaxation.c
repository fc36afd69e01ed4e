#include "methods/auto/relaxation.h"

#include "starts/start.h"
#include "support/memory.h"

#include <cblas.h>
#include <string.h>

/* Fewer bodies, or overlaps that call for a narrower margin, are quick under L-BFGS. */
enum { FEWEST_BODIES = 500 };
static const double narrowest_start = 0.01;

/* The constants from here on are the flat optimum of a search over equal spheres, discs of two
   sizes and radii 1:100, for the least time. */

/* The margin starts this much wider than L-BFGS's, and falls as (delay + steps)^-power until the
   sketch can hardly resolve it. Without a scale of its own, it passes that of any density. */
static const double widening = 2.2, margin_delay = 28, margin_power = 2.4;
static const double least_margin = 10 * PK_SKETCH_ERROR;

/* The momentum is steps / (steps + delay). A step is this share of Nesterov's, and for the rest the
   heavy ball's, which is stable for stiffer springs. */
static const double momentum_delay = 3.3, look_ahead = 0.25;

/* Bodies would coast out of their skins. So the velocity of one that touches nothing is multiplied
   by the first, and none exceeds the second times sqrt(margin), in largest diameters a step. */
static const float drag = 0.35F;
static const double top_speed = 0.2;

/* A pair that the lists miss matters once it is deep beside the margin. So they are made anew when
   share * (margin / usual)^power of the bodies are beyond their skins by the slack, in radii. That
   is looked at again after a share of the steps so far. */
static const double stray_share = 0.5, usual_margin = 0.1, stray_power = 3.3, slack = 0.25;
static const double wait_share = 0.1;

/* Near a jam, the energy falls no faster than the square of the margin. */
static const pk_stall_rule no_progress = {.share = 0.9, .patience = 20, .growth = 0};

void pk_relaxation_begin(const pk_problem *problem, pk_relaxation *own, double margin)
{
    own->at_work = pk_problem_layout(problem).count >= FEWEST_BODIES && margin > narrowest_start &&
                   pk_problem_constraint(problem)->linear && pk_sketch_suits(&problem->contacts) &&
                   pk_contacts_rounding(&problem->contacts) < PK_SKETCH_ROUNDING;
    own->moving = false;
    own->thick = true;
    own->steps = own->next_look = 0;
    own->margin = widening * margin;
    own->stall = PK_NO_STALL;
    own->weight = 1;
}

static bool reserve_sum(pk_relaxation *own, pk_layout layout)
{
    return pk_reserve(&own->sum, &own->capacity, 0, pk_length(layout), sizeof *own->sum);
}

static bool needs_lists(const pk_problem *problem, const pk_relaxation *own)
{
    const pk_contacts *contacts = &problem->contacts;
    /* A body must meet a thin wall to be stopped by it. */
    if (!own->moving || !pk_contacts_are_listed(contacts) ||
        isfinite(pk_contacts_safe_step(contacts))) {
        return true;
    }
    const pk_list_request beyond = {.at = pk_positions(contacts), .growth = -slack};
    return own->steps >= own->next_look && (double)pk_contacts_strays(contacts, &beyond) >
                                               (double)pk_problem_layout(problem).count *
                                                   stray_share *
                                                   pow(own->margin / usual_margin, stray_power);
}

/* Thick skins are given up where small bodies lie together, as the lists would be long. */
static packing_status make_lists(pk_contacts *contacts, pk_relaxation *own)
{
    const pk_list_request request = {
        .at = pk_positions(contacts), .bare = true, .thick = own->thick, .sparse = own->thick};
    const packing_status status = pk_contacts_update(contacts, &request);
    if (status != PACKING_LIMIT) {
        return status;
    }
    own->thick = false;
    return pk_contacts_update(contacts, &(pk_list_request){.at = request.at, .bare = true});
}

typedef struct moving {
    const pk_problem *problem;
    const pk_relaxation *own;
    float share; /* of the sum, beside the last move */
    float limit;
    pk_brake brake;
} moving;

static void move_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const moving *with = context;
    const pk_contacts *contacts = &with->problem->contacts;
    const size_t width = pk_problem_layout(with->problem).width;
    const double unit = look_ahead * pk_problem_sizes(with->problem)->unit;
    _Alignas(64) float moves[PK_QUAD_TILE * PK_QUAD];
    _Alignas(64) float clipped[PK_QUAD_TILE * PK_QUAD];
    (void)totals;
    for (size_t body = begin; body < end; body += PK_QUAD_TILE) {
        const size_t count = pk_fewer(PK_QUAD_TILE, end - body);
        const size_t at = body * width;
        float *sum = with->own->sum + at;
        pk_sketch_yield(contacts, &with->own->sketch, body, count, with->brake, moves, sum);
        cblas_saxpy((int)(count * width), (float)with->own->weight, moves, 1, sum, 1);
        cblas_saxpy((int)(count * width), with->share, sum, 1, moves, 1);
        pk_problem_kernels(with->problem)
            ->stride(count * width, moves, with->limit, unit, pk_positions(contacts) + at, clipped,
                     pk_trial(contacts) + at);
    }
}

/* velocity <- momentum velocity + move
   x <- x + (1 - look_ahead) velocity + look_ahead (momentum velocity + move) */
static void move(pk_problem *problem, pk_relaxation *own)
{
    pk_contacts *contacts = &problem->contacts;
    const pk_layout layout = pk_problem_layout(problem);
    const pk_sizes *sizes = pk_problem_sizes(problem);
    const double momentum = own->steps / (own->steps + momentum_delay);
    const double longest = pk_min(pk_contacts_safe_step(contacts), sizes->largest) / sizes->unit;
    const double fastest = top_speed * sqrt(own->margin) * 2 * sizes->largest / sizes->unit;
    own->weight /= momentum;
    const moving with = {problem,
                         own,
                         (float)((1 / look_ahead - 1 + momentum) / own->weight),
                         (float)(longest / look_ahead),
                         {drag, (float)(own->weight * fastest)}};
    pk_parallel(layout.team, layout.count, pk_block_size(layout.count), move_task, &with);
    pk_contacts_hold(contacts, PK_PINS_AND_LOCKS);
    pk_contacts_accept(contacts);
    pk_contacts_keep_arms(contacts);
}

packing_status pk_relaxation_step(pk_problem *problem, pk_relaxation *own, pk_report *report)
{
    pk_contacts *contacts = &problem->contacts;
    const pk_layout layout = pk_problem_layout(problem);
    if (!own->moving) {
        PK_TRY(pk_contacts_prepare_trial(contacts));
        if (!reserve_sum(own, layout)) {
            return PK_NO_MEMORY(problem->error, "the method's vectors");
        }
        memset(own->sum, 0, pk_length(layout) * sizeof *own->sum);
    }
    pk_totals totals;
    PK_TRY(needs_lists(problem, own) ? make_lists(contacts, own) : PACKING_OK);
    PK_TRY(pk_sketch_sweep(contacts, &own->sketch, own->margin, &totals));
    own->moving = true;
    if (own->steps >= own->next_look) {
        own->next_look = own->steps + 1 + floor(wait_share * own->steps);
    }
    own->steps++;
    const double strain = totals.sum[PK_FORCE_SQUARES] / pk_power(own->margin, 2);
    own->margin *= 1 - margin_power / (own->steps + margin_delay);
    own->at_work = own->margin > least_margin && !pk_has_stalled(&own->stall, strain, no_progress);
    if (totals.max[PK_OVERLAP] + PK_SKETCH_ERROR <= problem->settings.overlap_tolerance) {
        report->accuracy = PK_WORTH_MEASURING;
    } else {
        move(problem, own);
        /* Centres that the sketch cannot tell apart would move as one for ever. */
        if (totals.max[PK_OVERLAP] > 1 - PK_SKETCH_ERROR) {
            pk_start_part_close(problem, pk_positions(contacts), 2 * PK_SKETCH_ERROR);
        }
        report->step_ratio = pk_step_ratio(problem, pk_trial(contacts));
    }
    return PACKING_OK;
}

void pk_archive_relaxation(pk_archive *archive, pk_problem *problem, pk_relaxation *own)
{
    static const double greatest_weight = 1e20;
    const pk_layout layout = pk_problem_layout(problem);
    pk_archive_flag(archive, &own->at_work);
    if (!own->at_work) {
        return;
    }
    pk_archive_flag(archive, &own->moving);
    pk_archive_flag(archive, &own->thick);
    PK_ARCHIVE_REALS(archive, &own->steps, &own->next_look, &own->margin, &own->weight);
    PK_ARCHIVE_DOUBLES(archive, own->stall);
    const bool sound = own->steps >= 0 && own->margin > 0 && own->margin < 1 && own->weight >= 1 &&
                       own->weight < greatest_weight && pk_sketch_suits(&problem->contacts);
    if (pk_archive_check(archive, sound, "a bad state of the method") && own->moving &&
        pk_archive_allocated(archive, reserve_sum(own, layout))) {
        pk_archive_trial(archive, &problem->contacts);
        pk_archive_items(archive, own->sum, pk_length(layout), sizeof *own->sum);
    }
}

void pk_relaxation_release(pk_relaxation *own)
{
    pk_free(own->sum);
    pk_sketch_release(&own->sketch);
    *own = (pk_relaxation){0};
}
