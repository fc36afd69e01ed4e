/* clang-format off */
/* The Arrow-Hurwicz algorithm:
       X      <- X - alpha (grad W + sum lambda grad phi)
       lambda <- max(0, lambda + beta phi(X)) */
/* clang-format on */
#include "methods/paper/paper.h"

/* Shares of the stability limits. */
static const double alpha_share = 0.1, beta_share = 0.25;

static packing_status step(pk_problem *problem, void *workspace, pk_report *report)
{
    pk_paper *paper = workspace;
    pk_settings *use = &problem->in_use;
    const double *x = pk_positions(&problem->contacts);
    double *next = pk_trial(&problem->contacts);
    pk_scales at;
    PK_TRY(pk_paper_scales(problem, paper, pk_positions(&problem->contacts), false, &at));
    pk_choose(&use->alpha, alpha_share / (at.own + at.load));
    pk_choose(&use->beta, beta_share * at.own / (at.crowd * at.squared));
    PK_TRY(paper->evaluated
               ? PACKING_OK
               : pk_paper_evaluate(problem, paper, &(pk_paper_pass){x, .pulled_at = x}));
    PK_TRY(pk_paper_check(problem, pk_dense_add(pk_problem_layout(problem), x, -use->alpha,
                                                problem->imbalance, next)));
    PK_TRY(pk_paper_evaluate(problem, paper,
                             &(pk_paper_pass){next, .pulled_at = next, .beta = use->beta}));
    return pk_paper_conclude(problem, paper, PK_EXACT, report);
}

const pk_method pk_aha_method = {sizeof(pk_paper), pk_paper_start, step,
                                 .archive = pk_archive_paper, PK_PAPER_TRAITS};
