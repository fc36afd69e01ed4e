#include "methods/paper/paper.h"

#include "problem/certificate.h"
#include "problem/constraint.h"
#include "problem/objective.h"
#include "problem/undo.h"
#include "starts/start.h"

/* In diameters: near enough for doubles to resolve the spheres, so that another method can take
   over. An iterate that began beyond it may grow by this factor in its square. */
static const double farthest = 1e12, tolerated_growth = 1.01;

/* These algorithms take steps in proportion to the count: before a stall, and before the limit. */
static const double patience = 20000, patience_per_body = 200;
static const double ample = 200000, ample_per_body = 500, most_ample = 5e6;

/* With parameters that were left open, `auto` takes over after this many steps without progress. A
   crowded start opens slowly, so it gets more by a factor while the overlap is deep. */
static const double creep = 500, creep_per_body = 2, deep_overlap = 0.05, deep_factor = 4;

/* It also does once a body is beyond a wall by this many times its radius and its start. */
static const double escape = 100;

typedef struct passing {
    const pk_problem *problem;
    const pk_paper *paper;
    pk_paper_pass pass;
} passing;

/* A wall or a link gets the constraint that rises as steeply as a pair's does at contact. */
static void update_rows(void *context, const pk_batch *rows, pk_totals *totals)
{
    const passing *with = context;
    const size_t count = rows->count;
    const double slope = with->paper->unit_slope;
    pk_phi phi;
    phi.value[0] = phi.slope[0] = 0;
    if (pk_constraint_shapes(with->problem, rows)) {
        pk_constraint_values(with->problem, rows, &phi);
    } else {
        for (size_t k = 0; k < count; k++) {
            phi.value[k] = -slope * rows->gap[k];
            phi.slope[k] = slope;
        }
    }
    for (size_t k = 0; k < (with->pass.motion != NULL ? count : 0); k++) {
        phi.value[k] -= phi.slope[k] * rows->rate[k];
    }
    for (size_t k = 0; with->paper->fresh && k < count; k++) {
        rows->multiplier[k] = phi.slope[k] > 0 ? rows->force[k] / phi.slope[k] : 0;
    }
    pk_problem_kernels(with->problem)
        ->multiply(rows, phi.value, phi.slope, (pk_update){with->pass.beta, with->pass.stiffening},
                   totals);
}

packing_status pk_paper_evaluate(pk_problem *problem, pk_paper *paper, const pk_paper_pass *pass)
{
    /* The linearised S of a pair can be active at twice the gap that the motion closes. */
    const double stretch = pk_problem_constraint(problem)->linear ? 1 : 2;
    const pk_list_request request = {pass->positions, pass->motion, stretch, .forces = true,
                                     .growing = pass->motion != NULL};
    PK_TRY(pass->pulled_at == NULL ? PACKING_OK : pk_objective_update(problem, pass->pulled_at));
    PK_TRY(pk_contacts_update(&problem->contacts, &request));
    PK_TRY(pass->motion == NULL ? PACKING_OK : pk_contacts_narrow(&problem->contacts, &request));
    PK_TRY(pk_constraint_prepare(problem, pass->positions));
    const pk_sweep sweep = {pass->positions,
                            pass->motion,
                            update_rows,
                            &(passing){problem, paper, *pass},
                            problem->imbalance,
                            .dry = pass->beta == 0,
                            .scope = pk_contacts_narrow_scope(&problem->contacts)};
    pk_totals totals;
    PK_TRY(pk_contacts_sweep(&problem->contacts, &sweep, &totals));
    paper->residuals = pk_residuals_of(&totals);
    paper->residuals.imbalance = pk_problem_balance(problem);
    paper->fresh = false;
    paper->evaluated = true;
    return PACKING_OK;
}

packing_status pk_paper_start(pk_problem *problem, void *workspace, const pk_residuals *found)
{
    pk_paper *paper = workspace;
    pk_contacts *contacts = &problem->contacts;
    *paper = (pk_paper){
        .fresh = true, .stall = PK_NO_STALL, .degrees = paper->degrees, .loads = paper->loads};
    PK_TRY(pk_contacts_prepare_trial(contacts));
    PK_TRY(pk_constraint_unit_slope(problem, &paper->unit_slope));
    PK_TRY(pk_contacts_update(contacts,
                              &(pk_list_request){.at = pk_positions(contacts), .forces = true}));
    if (found == NULL || found->overlap >= 1) {
        PK_TRY(pk_undo_keep_positions(problem));
        pk_start_part_coincident(problem, pk_positions(contacts));
    }
    return PACKING_OK;
}

packing_status pk_paper_check(const pk_problem *problem, double square)
{
    if (isfinite(square) &&
        (square <= pk_power(farthest * pk_problem_sizes(problem)->unit, 2) ||
         square <= tolerated_growth * pk_dense_square(pk_problem_layout(problem),
                                                      pk_positions(&problem->contacts)))) {
        pk_contacts_hold(&problem->contacts, PK_PINS_AND_LOCKS);
        return PACKING_OK;
    }
    return PK_FAIL(problem->error, PACKING_DIVERGED,
                   "the iteration blew up with alpha %g and beta %g: choose smaller ones, or the "
                   "algorithm auto",
                   problem->in_use.alpha, problem->in_use.beta);
}

packing_status pk_paper_conclude(pk_problem *problem, pk_paper *paper, pk_accuracy accuracy,
                                 pk_report *report)
{
    const double count = (double)pk_problem_sizes(problem)->count;
    const double distance =
        pk_max(pk_strict_residual(problem, &paper->residuals), paper->residuals.overlap);
    const bool open = pk_paper_is_open(problem);
    const double wait = (creep + creep_per_body * count) *
                        (paper->residuals.overlap > deep_overlap ? deep_factor : 1);
    const pk_stall_rule rule = open ? (pk_stall_rule){0.9, wait, 0}
                                    : (pk_stall_rule){0.9, patience + patience_per_body * count, 2};
    const bool escaping = open && paper->residuals.overlap > escape * pk_max(paper->stall.best, 1);
    const bool stalled = (pk_has_stalled(&paper->stall, distance, rule) || escaping) &&
                         problem->settings.tolerance > 0;
    pk_contacts_accept(&problem->contacts);
    pk_contacts_keep_arms(&problem->contacts);
    report->residuals = paper->residuals;
    report->accuracy = accuracy;
    if (accuracy != PK_UNMEASURED) {
        report->step_ratio = pk_step_ratio(problem, pk_trial(&problem->contacts));
    }
    report->advice = stalled && open ? PK_HAND_OVER : PK_GO_ON;
    return stalled && !open ? PACKING_STALLED : PACKING_OK;
}

void pk_paper_interrupt(void *workspace)
{
    ((pk_paper *)workspace)->evaluated = false;
}

void pk_archive_paper(pk_archive *archive, pk_problem *problem, void *workspace)
{
    pk_paper *paper = workspace;
    pk_archive_flag(archive, &paper->evaluated);
    pk_archive_flag(archive, &paper->fresh);
    PK_ARCHIVE_DOUBLES(archive, paper->residuals);
    PK_ARCHIVE_DOUBLES(archive, paper->stall);
    PK_ARCHIVE_SCALES(archive, &paper->unit_slope);
    PK_ARCHIVE_REALS(archive, &paper->degree, &paper->load);
    pk_archive_trial(archive, &problem->contacts);
}

double pk_paper_ample_iterations(double count)
{
    return pk_min(ample + ample_per_body * count, most_ample);
}
