/* clang-format off */
/* The damped Arrow-Hurwicz algorithm. With the last step U = X^n - X^(n-1):
       (1 + c/2) U <- (1 - c/2) U - alpha^2 (grad W + sum lambda grad phi)
                                  - gamma^2 sum phi lambda grad phi
       X           <- X + U
       lambda      <- max(0, lambda + beta phi(X)) */
/* clang-format on */
#include "methods/paper/paper.h"

/* A contact's stiffness over its force per diameter; shares of the stability limits; and the range
   of c in which those limits grow with it. */
static const double firmness = 6, alpha_share = 1.2, beta_share = 0.2;
static const double least_damping = 0.01, most_damping = 2;

typedef struct daha {
    pk_paper paper;
    double *last_step; /* U */
} daha;

static packing_status start(pk_problem *problem, void *workspace, const pk_residuals *found)
{
    PK_TRY(pk_contacts_attach_zeros(&problem->contacts, &((daha *)workspace)->last_step));
    return pk_paper_start(problem, workspace, found);
}

static void choose(pk_problem *problem, const pk_paper *paper, pk_scales at)
{
    pk_settings *use = &problem->in_use;
    const double stiffest =
        at.own + firmness * (at.load + at.own) * at.crowd / pk_max(paper->degree, 2);
    const bool both_given = !isnan(use->alpha) && !isnan(use->beta);
    pk_choose(&use->alpha,
              sqrt(alpha_share * pk_clamp(use->damping, least_damping, most_damping) / stiffest));
    pk_choose(&use->beta, beta_share * (at.own + at.load) / at.crowd / at.squared);
    pk_choose(&use->gamma, both_given
                               ? sqrt(use->alpha * use->beta)
                               : use->alpha * sqrt(firmness / (paper->unit_slope *
                                                               pk_problem_sizes(problem)->unit)));
}

static packing_status step(pk_problem *problem, void *workspace, pk_report *report)
{
    daha *own = workspace;
    const pk_layout layout = pk_problem_layout(problem);
    const pk_settings *use = &problem->in_use;
    const double *x = pk_positions(&problem->contacts);
    double *next = pk_trial(&problem->contacts);
    pk_scales at;
    PK_TRY(pk_paper_scales(problem, &own->paper, pk_positions(&problem->contacts), false, &at));
    choose(problem, &own->paper, at);
    const double c = use->damping;
    const double stiffening = pk_power(use->gamma / use->alpha, 2);
    PK_TRY(own->paper.evaluated ? PACKING_OK
                                : pk_paper_evaluate(problem, &own->paper,
                                                    &(pk_paper_pass){x, NULL, x, 0, stiffening}));
    double square =
        pk_dense_add(layout, x, -use->alpha * use->alpha / (1 + c / 2), problem->imbalance, next);
    if (c != 2 && isfinite(square)) {
        square = pk_dense_add(layout, next, (1 - c / 2) / (1 + c / 2), own->last_step, next);
    }
    PK_TRY(pk_paper_check(problem, square));
    PK_TRY(pk_paper_evaluate(problem, &own->paper,
                             &(pk_paper_pass){next, NULL, next, use->beta, stiffening}));
    pk_dense_add(layout, next, -1, x, own->last_step);
    return pk_paper_conclude(problem, &own->paper, PK_ROUGH, report);
}

static void archive_daha(pk_archive *archive, pk_problem *problem, void *workspace)
{
    pk_archive_paper(archive, problem, workspace);
    pk_archive_vector(archive, &problem->contacts, &((daha *)workspace)->last_step,
                      PK_STATE_VECTOR);
}

const pk_method pk_daha_method = {sizeof(daha), start, step, .archive = archive_daha,
                                  PK_PAPER_TRAITS};
