/* The nested algorithm for the positions. With phi^p linearised at X^p, the inner loop is
       X      <- X - alpha (grad W(X) + sum lambda grad phi^p)
       lambda <- max(0, lambda + beta phi^p(X)) */
#include "methods/nested.h"

static packing_status evaluate(pk_problem *problem, pk_paper *paper, const double *x, double beta)
{
    const pk_spheres *spheres = &problem->world.spheres;
    pk_dense_add(pk_world_layout(&problem->world), x, -1, spheres->anchor, spheres->motion);
    const pk_paper_pass pass = {
        .positions = spheres->anchor, .motion = spheres->motion, .pulled_at = x, .beta = beta};
    return pk_paper_evaluate(problem, paper, &pass);
}

static packing_status step(pk_problem *problem, pk_state *state, pk_report *report)
{
    pk_paper *paper = &state->paper;
    const pk_spheres *spheres = &problem->world.spheres;
    const pk_settings *use = &problem->in_use;
    PK_TRY(pk_paper_choose(problem, paper));
    PK_TRY(problem->current ? PACKING_OK : evaluate(problem, paper, spheres->position, 0));
    double *next = spheres->spare;
    const double change = use->alpha * paper->reading.imbalance;
    PK_TRY(pk_paper_check(problem, pk_dense_add(pk_world_layout(&problem->world), spheres->position,
                                                -use->alpha, spheres->imbalance, next)));
    pk_problem_hold(problem, next);
    PK_TRY(evaluate(problem, paper, next, use->beta));
    pk_nested_conclude(problem, paper, change, report);
    return PACKING_OK;
}

const pk_method pk_nap_method = {pk_paper_start, step};
