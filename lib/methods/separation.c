/* L-BFGS on the overlap energy of inflated spheres. The energy only has to get small beside that
   margin, not to vanish. Where the margin jams the spheres it has also evened out their density,
   and it is halved. */
#include "methods/separation.h"

#include "geometry/cover.h"
#include "geometry/order.h"
#include "methods/certificate.h"
#include "methods/patch.h"
#include "methods/start.h"

enum { MOST_SHAKES = 3 };
static const double widest_margin = 0.06;

static void set_up(pk_problem *problem, pk_separation *separation, double margin)
{
    const double least = pk_min(pk_problem_rounding(problem), 1e-3);
    *separation = (pk_separation){
        .descent = {.kind = PK_OVERLAP_ENERGY, .spring = {1, 1 + pk_max(margin, least)}},
        .least_margin = least,
        .watch = pk_watch_start()};
    problem->current = false;
}

void pk_finishing_start(pk_problem *problem, pk_separation *separation, double overlap)
{
    set_up(problem, separation, pk_min(overlap * 0.1, problem->settings.tolerance / 8));
    separation->shakes = MOST_SHAKES;
}

/* In proportion to the overlap of the average sphere, so that a nearly good packing stays as it is.
   A small problem is quick anyway, and can have its spheres all but touching. */
static double first_margin(const pk_world *world, const pk_reading *reading)
{
    const double count = (double)world->moving;
    const double typical =
        reading == NULL ? 1 : sqrt(pk_ratio(reading->force_squares, count)) / world->sizes.unit;
    return pk_min(0.13 * typical, widest_margin * pk_min(pk_power(count / 300, 2), 1));
}

static packing_status start(pk_problem *problem, pk_state *state, const pk_reading *reading)
{
    PK_TRY(pk_start_untangle(problem, reading));
    PK_TRY(pk_patch_focus(problem, 0));
    set_up(problem, &state->separation, first_margin(&problem->world, reading));
    state->separation.patches = 1;
    return PACKING_OK;
}

static double margin_of(const pk_separation *separation)
{
    return separation->descent.spring.inflation - 1;
}

/* How far the springs are from cancelling each other: near 0 when jammed. */
static double looseness(const pk_separation *separation)
{
    return pk_ratio(pk_lbfgs_gradient_norm(&separation->descent.lbfgs),
                    sqrt(separation->descent.reading.force_squares));
}

/* Whether the spheres jam, or nearly, just because of the margin. */
static bool margin_hinders(const pk_separation *separation)
{
    const pk_reading *reading = &separation->descent.reading;
    const double strain = pk_ratio(reading->force_squares, reading->virial);
    return margin_of(separation) > 2 * separation->least_margin && separation->since_margin >= 5 &&
           looseness(separation) < 0.35 && strain < margin_of(separation);
}

static packing_status wake_all(pk_problem *problem, pk_separation *separation, pk_report *report)
{
    problem->current = false;
    PK_TRY(pk_order_tidy(&problem->world));
    /* Most likely this is the last look, which needs no skin. */
    pk_cover cover = pk_cover_positions(&problem->world, 0);
    const double skin = cover.skin;
    cover.skin = 1e-3;
    PK_TRY(pk_cover_relist(&problem->world, &cover));
    PK_TRY(pk_certificate_read(problem, 0, &report->reading));
    report->read = true;
    report->exact = true;
    separation->watch = pk_watch_start();
    if (report->reading.overlap <= problem->settings.overlap_tolerance) {
        return PACKING_OK;
    }
    cover.skin = skin;
    PK_TRY(pk_cover_relist(&problem->world, &cover));
    return pk_patch_focus(problem, separation->patches++);
}

/* An exact balance may be a saddle, as in a row of spheres between two walls; and a few spheres
   that are stuck may well fit another way. */
static packing_status get_unstuck(pk_problem *problem, pk_separation *separation, bool balanced)
{
    const bool worth_it =
        problem->world.spheres.count <= 1000 || (balanced && separation->watch.steps < 100);
    if (separation->shakes == MOST_SHAKES || !worth_it ||
        separation->descent.reading.overlap <= 0) {
        return PACKING_STALLED;
    }
    separation->shakes++;
    separation->watch = pk_watch_start();
    pk_start_shake(problem, pk_min(2 * sqrt(separation->descent.reading.overlap), 1) *
                                separation->shakes / MOST_SHAKES);
    return PACKING_OK;
}

static packing_status step(pk_problem *problem, pk_state *state, pk_report *report)
{
    pk_separation *separation = &state->separation;
    pk_descent *descent = &separation->descent;
    const pk_world *world = &problem->world;
    if (!problem->current) {
        PK_TRY(pk_descent_start(problem, descent));
    } else if (pk_descent_settled(descent) && margin_hinders(separation)) {
        descent->spring.inflation = 1 + pk_max(margin_of(separation) / 2, separation->least_margin);
        separation->since_margin = 0;
        PK_TRY(pk_descent_refresh(problem, descent));
    }
    PK_TRY(pk_descent_step(problem, descent));
    separation->since_margin++;
    const pk_reading *reading = &descent->reading;
    const bool balanced =
        looseness(separation) < 1e-8 && margin_of(separation) < 1e-3 * reading->overlap;
    const bool stuck =
        pk_watch_stuck(&separation->watch, reading->force_squares / pk_power(world->sizes.unit, 2),
                       0.98, 100, 0.25) ||
        (balanced && pk_descent_settled(descent));
    if (world->moving < world->spheres.count) {
        const bool done = reading->overlap <= problem->settings.overlap_tolerance;
        return done || stuck ? wake_all(problem, separation, report) : PACKING_OK;
    }
    report->reading = *reading;
    report->read = true;
    report->exact = descent->debt == 0;
    if (!stuck || (reading->overlap <= problem->settings.overlap_tolerance &&
                   problem->settings.tolerance > 0)) {
        return PACKING_OK;
    }
    report->read = false;
    return get_unstuck(problem, separation, balanced);
}

const pk_method pk_separation_method = {start, step};
