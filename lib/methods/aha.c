/* The Arrow-Hurwicz algorithm:
       X      <- X - alpha (grad W + sum lambda grad phi)
       lambda <- max(0, lambda + beta phi(X)) */
#include "methods/paper.h"

static packing_status step(pk_problem *problem, pk_state *state, pk_report *report)
{
    pk_paper *paper = &state->paper;
    pk_spheres *spheres = &problem->world.spheres;
    const pk_settings *use = &problem->in_use;
    PK_TRY(pk_paper_choose(problem, paper));
    if (!problem->current) {
        PK_TRY(pk_paper_evaluate(
            problem, paper,
            &(pk_paper_pass){.positions = spheres->position, .pulled_at = spheres->position}));
    }
    double *next = spheres->spare;
    PK_TRY(pk_paper_check(problem, pk_dense_add(pk_world_layout(&problem->world), spheres->position,
                                                -use->alpha, spheres->imbalance, next)));
    pk_problem_hold(problem, next);
    PK_TRY(pk_paper_evaluate(
        problem, paper, &(pk_paper_pass){.positions = next, .pulled_at = next, .beta = use->beta}));
    pk_swap(&spheres->position, &spheres->spare);
    paper->steps++;
    report->reading = paper->reading;
    report->read = true;
    report->exact = true;
    return PACKING_OK;
}

const pk_method pk_aha_method = {pk_paper_start, step};
