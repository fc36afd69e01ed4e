/* clang-format off */
/* The nested algorithms. With phi^p linearised at X^p, the inner loop of NAP is
       X      <- X - alpha (grad W(X) + sum lambda grad phi^p)
       lambda <- max(0, lambda + beta phi^p(X))
   and that of NAV, after Maury, whose contacts hold lambda = tau mu, is
       V      <- V - alpha (V + grad W(X^p) + tau sum mu grad phi^p)
       mu     <- max(0, mu + beta phi^p(X^p + tau V)) */
/* clang-format on */
#include "methods/paper/paper.h"

/* Both are Arrow-Hurwicz on a convex problem, stable while alpha beta crowd < 4 - 2 alpha; this is
   the product chosen. In the objective's units alpha is a rate over the breadth, up to a bound. */
static const double stable_product = 1.5, alpha_rate = 1.5, most_alpha = 0.6;

/* An inner loop lasts this many times 1 / alpha, or ends at this share of step_tolerance. NAV's tau
   is this share of the objective's own time. */
static const double inner_length = 8, inner_share = 1e-3, tau_share = 0.5;

/* From deep overlap the linearised constraints may contradict each other. The multipliers then
   build up a stress that throws the bodies once it is linearised anew. With parameters left open,
   `auto` takes over at a step this much longer than any of the first loop, and than a radius a
   body. */
static const double throwing_step = 3;

typedef struct nested {
    pk_paper paper;
    double inner;        /* steps since the last linearisation */
    double longest_step; /* in the first loop */
    bool first_loop;
    double *anchor;       /* X^p */
    double *displacement; /* X - X^p */
    double *velocity;     /* NAV's V */
} nested;

static packing_status start_nap(pk_problem *problem, void *workspace, const pk_residuals *found)
{
    nested *own = workspace;
    PK_TRY(pk_paper_start(problem, workspace, found));
    PK_TRY(pk_contacts_attach(&problem->contacts, &own->anchor, PK_STATE_VECTOR));
    pk_dense_copy(pk_problem_layout(problem), pk_positions(&problem->contacts), own->anchor);
    own->inner = own->longest_step = 0;
    own->first_loop = true;
    return PACKING_OK;
}

static packing_status start_nav(pk_problem *problem, void *workspace, const pk_residuals *found)
{
    PK_TRY(pk_contacts_attach_zeros(&problem->contacts, &((nested *)workspace)->velocity));
    return start_nap(problem, workspace, found);
}

/* Chooses the inner loop's parameters, and gives the scales and alpha in the objective's units. */
static packing_status prepare(pk_problem *problem, nested *own, pk_scales *at, double *alpha)
{
    PK_TRY(pk_contacts_attach(&problem->contacts, &own->displacement, PK_WORK_VECTOR));
    PK_TRY(pk_paper_scales(problem, &own->paper, own->anchor,
                           !pk_problem_constraint(problem)->linear, at));
    *alpha = pk_min(alpha_rate / pk_problem_sizes(problem)->breadth, most_alpha);
    pk_choose(&problem->in_use.inner_iterations, ceil(inner_length / *alpha));
    pk_choose(&problem->in_use.inner_tolerance, inner_share * problem->settings.step_tolerance);
    return PACKING_OK;
}

/* Looks at a step of this length before it is taken, and asks for `auto` instead if need be. */
static bool would_throw(pk_problem *problem, nested *own, double change, pk_report *report)
{
    const pk_sizes *sizes = pk_problem_sizes(problem);
    own->longest_step = pk_max(own->longest_step, own->first_loop ? change : 0);
    if (!pk_paper_is_open(problem) || problem->settings.tolerance == 0 ||
        change <=
            pk_max(throwing_step * own->longest_step, sizes->mean * sqrt((double)sizes->count))) {
        return false;
    }
    pk_contacts_clear_forces(&problem->contacts);
    report->advice = PK_HAND_OVER;
    return true;
}

/* `change` is the length of this step. */
static packing_status conclude(pk_problem *problem, nested *own, double change, pk_report *report)
{
    const pk_layout layout = pk_problem_layout(problem);
    const pk_settings *use = &problem->in_use;
    const bool settled =
        use->inner_tolerance > 0 &&
        change <
            use->inner_tolerance * sqrt(pk_dense_square(layout, pk_positions(&problem->contacts)));
    const packing_status status = pk_paper_conclude(problem, &own->paper, PK_UNMEASURED, report);
    if (settled || ++own->inner >= use->inner_iterations) {
        report->step_ratio = pk_step_ratio(problem, own->anchor);
        report->accuracy = PK_WORTH_MEASURING;
        pk_dense_copy(layout, pk_positions(&problem->contacts), own->anchor);
        own->inner = 0;
        own->first_loop = false;
        own->paper.evaluated = false;
    }
    return status;
}

static packing_status evaluate_nap(pk_problem *problem, nested *own, const double *x, double beta)
{
    pk_dense_add(pk_problem_layout(problem), x, -1, own->anchor, own->displacement);
    return pk_paper_evaluate(problem, &own->paper,
                             &(pk_paper_pass){own->anchor, own->displacement, x, .beta = beta});
}

static packing_status step_nap(pk_problem *problem, void *workspace, pk_report *report)
{
    nested *own = workspace;
    pk_settings *use = &problem->in_use;
    const double *x = pk_positions(&problem->contacts);
    double *next = pk_trial(&problem->contacts);
    pk_scales at;
    double alpha = 0;
    PK_TRY(prepare(problem, own, &at, &alpha));
    pk_choose(&use->alpha, alpha / at.own);
    pk_choose(&use->beta, stable_product / (at.crowd * at.squared) / use->alpha);
    PK_TRY(own->paper.evaluated ? PACKING_OK : evaluate_nap(problem, own, x, 0));
    const double change = use->alpha * own->paper.residuals.imbalance;
    if (would_throw(problem, own, change, report)) {
        return PACKING_OK;
    }
    PK_TRY(pk_paper_check(problem, pk_dense_add(pk_problem_layout(problem), x, -use->alpha,
                                                problem->imbalance, next)));
    PK_TRY(evaluate_nap(problem, own, next, use->beta));
    return conclude(problem, own, change, report);
}

static packing_status step_nav(pk_problem *problem, void *workspace, pk_report *report)
{
    nested *own = workspace;
    const pk_layout layout = pk_problem_layout(problem);
    pk_settings *use = &problem->in_use;
    double *next = pk_trial(&problem->contacts);
    pk_scales at;
    double alpha = 0;
    PK_TRY(prepare(problem, own, &at, &alpha));
    pk_choose(&use->tau, tau_share / at.own);
    pk_choose(&use->alpha, alpha);
    pk_choose(&use->beta,
              stable_product / (at.crowd * at.squared) / (use->alpha * use->tau * use->tau));
    PK_TRY(own->paper.evaluated
               ? PACKING_OK
               : pk_paper_evaluate(problem, &own->paper,
                                   &(pk_paper_pass){own->anchor, .pulled_at = own->anchor}));
    /* `next` holds the bracket of V's update for a moment. */
    const double change = use->tau * use->alpha *
                          sqrt(pk_dense_add(layout, own->velocity, 1, problem->imbalance, next));
    PK_TRY(pk_paper_check(problem, change * change));
    if (would_throw(problem, own, change, report)) {
        return PACKING_OK;
    }
    pk_dense_add(layout, own->velocity, -use->alpha, next, own->displacement);
    pk_contacts_mask(&problem->contacts, PK_PINS_AND_LOCKS, own->displacement);
    pk_dense_scale(layout, use->tau, own->displacement);
    PK_TRY(pk_paper_check(problem, pk_dense_add(layout, own->anchor, 1, own->displacement, next)));
    PK_TRY(pk_paper_evaluate(
        problem, &own->paper,
        &(pk_paper_pass){own->anchor, own->displacement, .beta = use->tau * use->beta}));
    pk_dense_scale(layout, 1 / use->tau, own->displacement);
    pk_swap(&own->velocity, &own->displacement);
    return conclude(problem, own, change, report);
}

static void archive_nap(pk_archive *archive, pk_problem *problem, void *workspace)
{
    nested *own = workspace;
    pk_archive_paper(archive, problem, workspace);
    PK_ARCHIVE_REALS(archive, &own->inner, &own->longest_step);
    pk_archive_flag(archive, &own->first_loop);
    pk_archive_vector(archive, &problem->contacts, &own->anchor, PK_STATE_VECTOR);
}

static void archive_nav(pk_archive *archive, pk_problem *problem, void *workspace)
{
    archive_nap(archive, problem, workspace);
    pk_archive_vector(archive, &problem->contacts, &((nested *)workspace)->velocity,
                      PK_STATE_VECTOR);
    pk_archive_vector(archive, &problem->contacts, &problem->gradient, PK_WORK_VECTOR);
}

const pk_method pk_nap_method = {sizeof(nested), start_nap, step_nap, .archive = archive_nap,
                                 PK_PAPER_TRAITS};
const pk_method pk_nav_method = {sizeof(nested), start_nav, step_nav, .archive = archive_nav,
                                 PK_PAPER_TRAITS};
