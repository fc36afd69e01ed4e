/* L-BFGS on the overlap energy of inflated spheres. The energy only has to get small beside that
   margin, not to vanish. Where the margin jams the spheres it has also evened out their density,
   and it is halved. Many spheres in deep overlap go through relaxation.h first. */
#include "methods/auto/separation.h"

#include "problem/certificate.h"
#include "starts/rehouse.h"
#include "starts/start.h"

#include <limits.h>

/* The first margin is this share of the typical overlap, so that a nearly good packing stays as it
   is, up to the widest. Fewer spheres than `full_margin_count` are quick anyway, and get less. */
static const double margin_per_overlap = 0.13, widest_margin = 0.06, full_margin_count = 300;

/* The least margin makes up for rounding, up to this. */
static const double widest_least_margin = 1e-3;

/* Loosenesses below which the spheres are nearly jammed, and in exact balance. In that balance they
   are stuck if the margin is a negligible share of the overlap. */
static const double nearly_jammed = 0.35, in_balance = 1e-8, negligible_share = 1e-3;
enum { STEPS_PER_MARGIN = 5 }; /* at least, before it is judged */

static const pk_stall_rule no_progress = {.share = 0.98, .patience = 100, .growth = 0.25};

/* Shakes are cheap for few spheres, and worth it for many if they balanced early. */
enum { MOST_SHAKES = 3, FEW_SPHERES = 1000, EARLY_STEPS = 100 };

/* A link that stays off by this much, and by this share of the worst overlap, is caught on
   something. It is thrown aside, or spheres out of a full pocket, up to this many times. */
static const double caught_overlap = 0.02, caught_share = 0.5;
enum { MOST_THROWS = 12 };

void pk_separation_begin(const pk_problem *problem, pk_separation *own, double margin,
                         bool may_shake)
{
    own->least_margin = pk_min(pk_contacts_rounding(&problem->contacts), widest_least_margin);
    own->descent.spring = (pk_spring){1, pk_max(margin, own->least_margin)};
    own->descent.phase = PK_DESCENT_NEW;
    own->stall = PK_NO_STALL;
    own->since_margin = own->patches = 0;
    own->shakes = may_shake ? 0 : MOST_SHAKES;
    own->throws = may_shake ? 0 : MOST_THROWS;
    own->patch_is_done = false;
}

static packing_status start(pk_problem *problem, void *workspace, const pk_residuals *found)
{
    PK_TRY(pk_start_untangle(problem, found));
    PK_TRY(pk_start_unfold(problem));
    PK_TRY(pk_contacts_focus(&problem->contacts, problem->settings.overlap_tolerance, 0));
    const double count = (double)pk_problem_layout(problem).count;
    const double typical = found == NULL ? 1
                                         : sqrt(pk_ratio(found->force_squares, count)) /
                                               pk_problem_sizes(problem)->unit;
    pk_separation_begin(problem, workspace,
                        pk_min(margin_per_overlap * typical,
                               widest_margin * pk_min(pk_power(count / full_margin_count, 2), 1)),
                        true);
    pk_separation *own = workspace;
    pk_relaxation_begin(problem, &own->relaxation, own->descent.spring.margin);
    return PACKING_OK;
}

static void interrupt(void *workspace)
{
    pk_separation *own = workspace;
    pk_descent_interrupt(&own->descent);
    own->relaxation.moving = false;
}

static void release(void *workspace)
{
    pk_separation *own = workspace;
    pk_descent_release(&own->descent);
    pk_relaxation_release(&own->relaxation);
}

/* How far the springs are from cancelling each other: near 0 when jammed. */
static double looseness(const pk_descent *descent)
{
    return pk_ratio(pk_lbfgs_gradient_norm(&descent->lbfgs),
                    sqrt(descent->residuals.force_squares));
}

/* Whether the spheres jam, or nearly, just because of the margin. */
static bool margin_hinders(const pk_separation *own)
{
    const pk_descent *descent = &own->descent;
    const double strain = pk_ratio(descent->residuals.force_squares, descent->residuals.virial);
    return descent->spring.margin > 2 * own->least_margin &&
           own->since_margin >= STEPS_PER_MARGIN && looseness(descent) < nearly_jammed &&
           strain < descent->spring.margin;
}

/* Looks at all the spheres after the work on a patch, and takes a wider one if need be. */
static packing_status leave_patch(pk_problem *problem, pk_separation *own, pk_report *report)
{
    pk_contacts *contacts = &problem->contacts;
    const double tolerance = problem->settings.overlap_tolerance;
    interrupt(own);
    PK_TRY(pk_contacts_tidy(contacts));
    /* Most likely this is the last look, which needs no skin. */
    PK_TRY(pk_contacts_update(
        contacts, &(pk_list_request){.at = pk_positions(contacts), .once = true, .bare = true}));
    PK_TRY(pk_certificate_measure(problem, false, &report->residuals));
    if (report->residuals.overlap > tolerance) {
        pk_contacts_invalidate(contacts);
        PK_TRY(pk_contacts_update(contacts,
                                  &(pk_list_request){.at = pk_positions(contacts), .bare = true}));
        PK_TRY(pk_contacts_focus(contacts, tolerance, own->patches + 1));
        own->patches++;
    }
    report->accuracy = PK_EXACT;
    own->stall = PK_NO_STALL;
    own->patch_is_done = false;
    return PACKING_OK;
}

/* An exact balance may be a saddle, as in a row of spheres between two walls; and a few spheres
   that are stuck may well fit another way. */
static packing_status shake(pk_problem *problem, pk_separation *own, bool balanced)
{
    const double overlap = own->descent.residuals.overlap;
    bool thrown = own->throws < MOST_THROWS &&
                  pk_start_unthread(problem, pk_max(caught_overlap, caught_share * overlap));
    /* The step has moved the spheres, so it cannot fail; and it need not, as it can stall. */
    if (own->throws < MOST_THROWS && !thrown) {
        (void)pk_rehouse_crowded(problem, &thrown);
    }
    if (thrown) {
        own->throws++;
        own->stall = PK_NO_STALL;
        own->descent.phase = PK_DESCENT_NEW;
        return PACKING_OK;
    }
    const bool worth_it = pk_problem_sizes(problem)->count <= FEW_SPHERES ||
                          (balanced && own->stall.steps < EARLY_STEPS);
    if (own->shakes == MOST_SHAKES || !worth_it || overlap <= 0) {
        return PACKING_STALLED;
    }
    own->shakes++;
    own->stall = PK_NO_STALL;
    own->descent.phase = PK_DESCENT_NEW;
    pk_start_shake(problem, pk_min(2 * sqrt(overlap), 1) * own->shakes / MOST_SHAKES);
    return PACKING_OK;
}

static packing_status relax(pk_problem *problem, pk_separation *own, pk_report *report)
{
    PK_TRY(pk_relaxation_step(problem, &own->relaxation, report));
    if (pk_contacts_are_focused(&problem->contacts) && report->accuracy != PK_UNMEASURED) {
        report->accuracy = PK_UNMEASURED;
        own->patch_is_done = true;
    }
    if (!own->relaxation.at_work) {
        pk_relaxation_release(&own->relaxation);
    }
    return PACKING_OK;
}

static packing_status step(pk_problem *problem, void *workspace, pk_report *report)
{
    pk_separation *own = workspace;
    pk_descent *descent = &own->descent;
    if (own->patch_is_done) {
        return leave_patch(problem, own, report);
    }
    if (own->relaxation.at_work) {
        return relax(problem, own, report);
    }
    if (pk_descent_settled(descent) && margin_hinders(own)) {
        descent->spring.margin /= 2;
        descent->phase = PK_DESCENT_CHANGED;
        own->since_margin = 0;
    }
    PK_TRY(pk_descent_step(problem, descent, report));
    own->since_margin++;
    const double overlap = descent->residuals.overlap;
    const double energy =
        descent->residuals.force_squares / pk_power(pk_problem_sizes(problem)->unit, 2);
    const bool apart = overlap <= problem->settings.overlap_tolerance;
    const bool balanced =
        looseness(descent) < in_balance && descent->spring.margin < negligible_share * overlap;
    const bool stuck = pk_has_stalled(&own->stall, energy, no_progress) ||
                       (balanced && pk_descent_settled(descent));
    const bool focused = pk_contacts_are_focused(&problem->contacts);
    if (!focused && (!stuck || (apart && problem->settings.tolerance > 0))) {
        return PACKING_OK;
    }
    report->accuracy = PK_UNMEASURED;
    report->step_ratio = focused && !stuck && !apart ? report->step_ratio : HUGE_VAL;
    own->patch_is_done = focused && (apart || stuck);
    return focused ? PACKING_OK : shake(problem, own, balanced);
}

static void archive_separation(pk_archive *archive, pk_problem *problem, void *workspace)
{
    pk_separation *own = workspace;
    pk_archive_descent(archive, problem, &own->descent);
    pk_archive_relaxation(archive, problem, &own->relaxation);
    PK_ARCHIVE_REALS(archive, &own->least_margin);
    PK_ARCHIVE_DOUBLES(archive, own->stall);
    pk_archive_number(archive, &own->since_margin, UINT_MAX);
    pk_archive_number(archive, &own->shakes, MOST_SHAKES);
    pk_archive_number(archive, &own->throws, MOST_THROWS);
    pk_archive_number(archive, &own->patches, INT_MAX);
    pk_archive_flag(archive, &own->patch_is_done);
}

const pk_method pk_separation_method = {
    sizeof(pk_separation), start, step, interrupt, archive_separation, release, .separates = true};
