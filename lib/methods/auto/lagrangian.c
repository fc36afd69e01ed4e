/* clang-format off */
/* `auto` under an objective: an augmented Lagrangian whose springs stiffen round by round. With g a
   row's relative gap, and F the typical force near it, L-BFGS seeks the balance of
       force   = max(0, lambda + (F / strain) (band - g)).
   Then the strain shrinks, and
       lambda <- max(0, force - (F / strain) band).
   The band lies within the gaps that the certificate lets carry force. Soft springs let the bodies
   flow fast, while the multipliers keep them apart. Stiff ones bear the load alone, on more contacts
   than hard bodies would have, which ends the flow. docs/methods.md has more. */
/* clang-format on */
#include "methods/auto/loads.h"
#include "methods/auto/separation.h"
#include "problem/certificate.h"
#include "problem/objective.h"
#include "starts/start.h"

/* The first strain. Bodies pack better for being crushed first; but a body must not be squeezed
   past an obstacle, nor a lattice slip. With forces to start from, it follows the violation. */
static const double soft_strain = 0.1, firm_strain = 0.01, lattice_strain = 0.005, warm_share = 0.5;

/* Springs as soft as before would press wedged bodies into the same row again. */
static const double unwedging_share = 0.2;

/* The first F, as a share of the pulls along a chain of contacts across the packing. A disordered
   cluster is crushed harder, since it has no order to keep. */
static const double first_load = 0.45, cohesive_load = 0.08;

/* A cluster of many discs of about one size freezes into grains, which merge while the rounds shake
   them. So it starts at this load and strain, and keeps the strain for these steps for each body
   across. */
static const double annealing_load = 0.1, annealing_strain = 0.05, annealing_steps = 28;
static const double fewest_to_anneal = 64, widest_to_anneal = 1.1; /* the ratio of radii */

/* Stiff springs flow too slowly to reach a fine tolerance t at once. So t is lowered in stages from
   the first value, each time that the residual is below stage_residual * sqrt(t). It is halved
   while the springs bear the load, and else multiplied by the last value. */
static const double first_stage = 1e-3, stage_residual = 0.3, soft_stage_share = 0.01;

/* Shares of the stage's tolerance: the band, which leaves the finishing pass more contacts above
   it; the last strain; and the overlap that the finishing pass can remove. */
static const double band_share = 0.6, last_share = 0.25, overlap_share = 0.25;

/* Gaps raise W by the virial times their width, so the band is cut to cost at most this many
   tolerances of it. */
static const double band_cost = 28;

/* Removing overlap raises W likewise. So the finishing pass is left at most this many bands of it,
   but no less than a share of the usual. */
static const double overlap_bands = 1.67, least_overlap_share = 0.01;

/* Rounding blurs a spring's force by its ratio to the strain. That may be this share of the
   tolerance, and multipliers bear what such springs cannot. */
static const double blur_share = 0.5;

/* A round ends when its imbalance has shrunk to this share, or after some steps and more for each
   swing of a body on its springs, which takes 1 / sqrt(strain) down to the strain given. */
static const double round_accuracy = 0.05, round_steps = 45, steps_per_swing = 5,
                    longest_swing = 1e-5;

/* Once the gaps hold, a new round would only shake the bodies. It waits for this share of the
   tolerance as the residual, or for this share of all steps. */
static const double last_residual = 0.5, resting_share = 0.5;

/* After a round that ended in balance the stiffness doubles, what F gained included, unless the
   violation fell to this share. */
static const double enough_progress = 0.6;

/* After one that did not, the bodies still flow. The strain then falls by e in these steps for each
   body across the packing, and to no less than a share at once. */
static const double flow_steps = 45, least_flow_share = 0.7;

/* With an imbalance above this share of the forces, the bodies fall or bounce. The springs then
   soften by the factor. */
static const double loosest = 0.3, softening = 0.25;

/* In a jam the stiffness grows by this factor while the overlap does not fall to the share. The
   worst overlap of a jam wavers, so only a rise by the last factor counts as a new situation. */
static const double jam_growth = 1e4, jam_progress = 0.7, jam_wavering = 4;

/* Finishing passes are this many steps apart, and more for each body across; or this share of all
 * steps. */
static const double finishing_steps = 10, finishing_per_breadth = 30, finishing_share = 0.08;

/* A pile can creep for thousands of steps before it settles, so a stall is the last resort. */
static const double patience = 6000, patience_per_breadth = 3000;

typedef struct lagrangian {
    pk_descent descent;
    pk_loads loads;
    double strain;
    double tolerance;              /* of this stage */
    double annealing;              /* the steps before the springs may stiffen */
    double violation;              /* at the end of the last round */
    double steps, since_finishing; /* of this round, and since a finishing pass was last advised */
    struct {
        double overlap, stiffness; /* when the overlap last fell markedly */
    } progress;
    pk_stall stall;
} lagrangian;

static void update_multipliers(void *context, const pk_batch *rows, pk_totals *totals)
{
    const pk_descent *descent = context;
    const double preload = descent->spring.stiffness * descent->spring.margin;
    const uint32_t *partners = pk_partners(rows);
    (void)totals;
    for (size_t k = 0; k < rows->count; k++) {
        const double in_band =
            preload * descent->factors[rows->first[k]] * descent->factors[partners[k]];
        rows->multiplier[k] =
            rows->bilateral ? rows->force[k] : pk_max(rows->force[k] - in_band, 0);
    }
}

static void begin_round(pk_problem *problem, lagrangian *own, double virial)
{
    const double cost = 2 * problem->curvature * virial; /* W is about |grad W|^2 / (2 curvature) */
    const double allowed =
        cost > 0 ? pk_min(band_cost * pk_power(problem->gradient_norm, 2) / cost, 1) : virial > 0;
    own->descent.spring =
        (pk_spring){own->loads.mean / own->strain, band_share * (own->tolerance * allowed)};
    own->steps = 0;
    pk_contacts_sweep_in_place(&problem->contacts,
                               (pk_sweep){.kernel = update_multipliers, .context = &own->descent});
}

static double last_strain(const pk_problem *problem, double tolerance)
{
    const double blurred = pk_contacts_rounding(&problem->contacts) /
                           (blur_share * pk_max(problem->settings.tolerance, DBL_EPSILON));
    return pk_max(last_share * tolerance, pk_min(blurred, last_share * first_stage));
}

static double first_strain(const pk_problem *problem, const pk_residuals *warm, bool ordered)
{
    if (warm != NULL) {
        return pk_min(pk_max(warm_share * pk_max(warm->overlap, warm->gap),
                             last_strain(problem, problem->settings.tolerance) / softening),
                      firm_strain);
    }
    if (problem->wedgings > 0) {
        return pk_max(firm_strain * pk_power(unwedging_share, problem->wedgings),
                      last_strain(problem, first_stage));
    }
    if (ordered) {
        return lattice_strain;
    }
    return pk_contacts_have_obstacles(&problem->contacts) ? firm_strain : soft_strain;
}

static bool can_anneal(const pk_sizes *sizes)
{
    return sizes->dimension == 2 && (double)sizes->count >= fewest_to_anneal &&
           sizes->largest <= widest_to_anneal * sizes->smallest;
}

static packing_status start(pk_problem *problem, void *workspace, const pk_residuals *found)
{
    lagrangian *own = workspace;
    const pk_sizes *sizes = pk_problem_sizes(problem);
    const pk_residuals *warm = found != NULL && found->force_squares > 0 ? found : NULL;
    bool ordered = false;
    PK_TRY(pk_start_arrange(problem, found, &ordered));
    PK_TRY(pk_objective_update(problem, pk_positions(&problem->contacts)));
    PK_TRY(pk_loads_attach(problem, &own->loads, &own->descent));
    const bool loose = pk_problem_objective(problem)->cohesive && !ordered && warm == NULL;
    const bool anneals = loose && can_anneal(sizes);
    const double share = anneals ? annealing_load : loose ? cohesive_load : first_load;
    own->annealing = anneals ? annealing_steps * sizes->breadth : 0;
    pk_loads_start(problem, &own->loads, &own->descent,
                   warm != NULL
                       ? sqrt(warm->force_squares / (double)(sizes->count * sizes->dimension))
                       : share * pk_loads_pull(problem) * sizes->breadth);
    own->strain = pk_min(first_strain(problem, warm, ordered), anneals ? annealing_strain : 1);
    own->tolerance = pk_max(problem->settings.tolerance, pk_min(own->strain, first_stage));
    begin_round(problem, own, warm != NULL ? warm->virial : 0);
    own->descent.phase = PK_DESCENT_NEW;
    own->violation = own->progress.overlap = PK_LARGEST;
    own->progress.stiffness = own->descent.spring.stiffness;
    own->since_finishing = 0;
    own->stall = PK_NO_STALL;
    return PACKING_OK;
}

static bool is_jammed(lagrangian *own)
{
    const double overlap = own->descent.residuals.overlap;
    if (overlap <= jam_progress * own->progress.overlap) {
        own->progress.overlap = overlap;
        own->progress.stiffness = own->descent.spring.stiffness;
    } else if (overlap > jam_wavering * own->progress.overlap) {
        own->progress.overlap = overlap;
    }
    return own->descent.spring.stiffness > jam_growth * own->progress.stiffness;
}

/* The factor on the strain. The time that a flow takes is fitted: it goes with the geometric mean
   of the breadth and the cube root of the count, which in 3D is the breadth. */
static double flow_share(const pk_problem *problem, const lagrangian *own)
{
    const pk_sizes *sizes = pk_problem_sizes(problem);
    const double time = flow_steps * sqrt(sizes->breadth * cbrt((double)sizes->count));
    return pk_max(exp(-own->steps / time), least_flow_share);
}

static void stiffen(const pk_problem *problem, lagrangian *own, double share)
{
    if (own->stall.steps >= own->annealing) {
        own->strain =
            pk_min(own->strain, pk_max(share * own->strain, last_strain(problem, own->tolerance)));
    }
}

/* Springs that bear the load keep their forces if the band and the strain shrink alike. */
static void next_stage(const pk_problem *problem, lagrangian *own)
{
    const bool stiff = own->strain <= own->tolerance;
    own->tolerance =
        pk_max(own->tolerance * (stiff ? 0.5 : soft_stage_share), problem->settings.tolerance);
    if (stiff) {
        stiffen(problem, own, 0.5);
    }
    own->stall.best = PK_LARGEST;
}

/* The overlap that the finishing pass may remove, as a share of the tolerance. */
static double overlap_left(const lagrangian *own)
{
    const double band = own->descent.spring.margin;
    return band > 0 ? pk_clamp(overlap_bands * pk_ratio(band, own->tolerance),
                               least_overlap_share * overlap_share, overlap_share)
                    : overlap_share;
}

static double violation_of(const lagrangian *own)
{
    const pk_residuals *found = &own->descent.residuals;
    return pk_max(found->overlap / overlap_left(own), found->gap);
}

typedef enum round_state {
    FALLING,  /* the contacts do not bear the load */
    FLOWING,  /* they do, but the gaps do not hold, and */
    BALANCED, /* the forces of this round balance */
    SETTLING, /* the gaps hold, and */
    SETTLED   /* the residual is small enough for this stage */
} round_state;

static round_state state_of(const pk_problem *problem, const lagrangian *own)
{
    const pk_residuals *found = &own->descent.residuals;
    if (found->imbalance > loosest * sqrt(found->force_squares)) {
        return FALLING;
    }
    if (violation_of(own) > own->tolerance) {
        return found->imbalance <= round_accuracy * own->descent.rebased ? BALANCED : FLOWING;
    }
    const double goal = own->tolerance > problem->settings.tolerance
                            ? stage_residual * sqrt(own->tolerance)
                            : last_residual * own->tolerance;
    return pk_strict_residual(problem, &(pk_residuals){.imbalance = found->imbalance}) <= goal
               ? SETTLED
               : SETTLING;
}

/* Begins the next round if this one is over. */
static packing_status review(pk_problem *problem, lagrangian *own)
{
    pk_descent *descent = &own->descent;
    const round_state state = state_of(problem, own);
    const double violation = violation_of(own);
    const double longest = round_steps + steps_per_swing / sqrt(own->strain + longest_swing) +
                           (state == SETTLING ? resting_share * own->stall.steps : 0);
    if (state != BALANCED && state != SETTLED && own->steps < longest) {
        return PACKING_OK;
    }
    PK_TRY(pk_loads_attach(problem, &own->loads, descent));
    PK_TRY(is_jammed(own) ? PACKING_STALLED : PACKING_OK);
    const double load = own->loads.mean;
    if (state == FALLING) {
        own->strain = pk_max(own->strain, pk_min(own->strain / softening, firm_strain));
        pk_loads_lower(problem, &own->loads, softening);
    } else {
        pk_loads_measure(problem, &own->loads, descent);
    }
    if (state == FLOWING) {
        stiffen(problem, own, flow_share(problem, own));
    } else if (state == BALANCED && violation > enough_progress * own->violation) {
        stiffen(problem, own, pk_clamp(0.5 * pk_ratio(own->loads.mean, load), 0.5, 1));
    } else if (state == SETTLED && own->tolerance > problem->settings.tolerance) {
        next_stage(problem, own);
    }
    own->violation = violation;
    begin_round(problem, own, descent->residuals.virial);
    descent->phase = PK_DESCENT_CHANGED;
    return PACKING_OK;
}

/* Other forces can make up for a residual of about the root of the tolerance. */
static bool is_worth_finishing(const pk_problem *problem, const lagrangian *own, double residual)
{
    const pk_settings *settings = &problem->settings;
    const pk_residuals *found = &own->descent.residuals;
    const double pause =
        pk_max(finishing_steps + finishing_per_breadth * pk_problem_sizes(problem)->breadth,
               finishing_share * own->stall.steps);
    return own->since_finishing >= pause && residual < sqrt(settings->tolerance) &&
           found->gap <= settings->tolerance &&
           found->overlap <= overlap_left(own) * settings->tolerance + settings->overlap_tolerance;
}

static packing_status step(pk_problem *problem, void *workspace, pk_report *report)
{
    lagrangian *own = workspace;
    PK_TRY(pk_descent_settled(&own->descent) ? review(problem, own) : PACKING_OK);
    PK_TRY(pk_descent_step(problem, &own->descent, report));
    const double residual = pk_strict_residual(problem, &report->residuals);
    own->steps++;
    own->since_finishing++;
    if (is_worth_finishing(problem, own, residual)) {
        own->since_finishing = 0;
        report->advice = PK_TRY_FINISHING;
    }
    const pk_stall_rule rule = {
        0.9, patience + patience_per_breadth * pk_problem_sizes(problem)->breadth, 2};
    return pk_has_stalled(&own->stall, pk_max(residual, report->residuals.overlap), rule)
               ? PACKING_STALLED
               : PACKING_OK;
}

static void archive_lagrangian(pk_archive *archive, pk_problem *problem, void *workspace)
{
    lagrangian *own = workspace;
    pk_archive_descent(archive, problem, &own->descent);
    pk_archive_vector(archive, &problem->contacts, &own->descent.factors, PK_STATE_SCALARS);
    pk_archive_vector(archive, &problem->contacts, &own->descent.firmness, PK_STATE_SCALARS);
    pk_archive_vector(archive, &problem->contacts, &own->loads.typical, PK_STATE_SCALARS);
    PK_ARCHIVE_SCALES(archive, &own->loads.mean, &own->strain);
    PK_ARCHIVE_REALS(archive, &own->loads.least, &own->tolerance, &own->annealing, &own->violation,
                     &own->steps, &own->since_finishing);
    PK_ARCHIVE_DOUBLES(archive, own->progress);
    PK_ARCHIVE_DOUBLES(archive, own->stall);
}

const pk_method pk_auto_method = {sizeof(lagrangian),
                                  start,
                                  step,
                                  pk_descent_interrupt,
                                  archive_lagrangian,
                                  pk_descent_release,
                                  .without_objective = &pk_separation_method,
                                  .may_wedge = true};
