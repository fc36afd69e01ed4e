/* The damped Arrow-Hurwicz algorithm. With the last step U = X^n - X^(n-1):
       (1 + c/2) U <- (1 - c/2) U - alpha^2 (grad W + sum lambda grad phi)
                                  - gamma^2 sum phi lambda grad phi
       X           <- X + U
       lambda      <- max(0, lambda + beta phi(X)) */
#include "methods/paper.h"

static double stiffening_of(const pk_settings *use)
{
    return pk_power(use->gamma / use->alpha, 2);
}

static packing_status step(pk_problem *problem, pk_state *state, pk_report *report)
{
    pk_paper *paper = &state->paper;
    pk_spheres *spheres = &problem->world.spheres;
    const pk_layout layout = pk_world_layout(&problem->world);
    const pk_settings *use = &problem->in_use;
    PK_TRY(pk_paper_choose(problem, paper));
    pk_paper_pass pass = {.positions = spheres->position,
                          .pulled_at = spheres->position,
                          .stiffening = stiffening_of(use)};
    if (!problem->current) {
        PK_TRY(pk_paper_evaluate(problem, paper, &pass));
    }
    const double c = use->damping;
    const double memory = (1 - c / 2) / (1 + c / 2);
    double *next = spheres->spare;
    double square = pk_dense_add(layout, spheres->position, -use->alpha * use->alpha / (1 + c / 2),
                                 spheres->imbalance, next);
    if (memory != 0 && isfinite(square)) {
        square = pk_dense_add(layout, next, memory, spheres->motion, next);
    }
    PK_TRY(pk_paper_check(problem, square));
    pk_problem_hold(problem, next);
    pass.positions = next;
    pass.pulled_at = next;
    pass.beta = use->beta;
    PK_TRY(pk_paper_evaluate(problem, paper, &pass));
    pk_dense_add(layout, next, -1, spheres->position, spheres->motion);
    pk_swap(&spheres->position, &spheres->spare);
    paper->steps++;
    report->reading = paper->reading;
    report->read = true;
    return PACKING_OK;
}

const pk_method pk_daha_method = {pk_paper_start, step};
