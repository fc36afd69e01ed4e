/* The nested algorithm for the velocities, after Maury. With phi^p linearised at X^p, the inner
   loop is V  <- V - alpha (V + grad W(X^p) + tau sum mu grad phi^p) mu <- max(0, mu + beta
   phi^p(X^p + tau V)) The contacts hold lambda = tau mu, and `spheres.kept` holds V. */
#include "methods/nested.h"

static packing_status step(pk_problem *problem, pk_state *state, pk_report *report)
{
    pk_paper *paper = &state->paper;
    pk_spheres *spheres = &problem->world.spheres;
    const pk_layout layout = pk_world_layout(&problem->world);
    const pk_settings *use = &problem->in_use;
    PK_TRY(pk_paper_choose(problem, paper));
    if (!problem->current) {
        PK_TRY(pk_paper_evaluate(
            problem, paper,
            &(pk_paper_pass){.positions = spheres->anchor, .pulled_at = spheres->anchor}));
    }
    double *slope = spheres->spare;
    double *displacement = spheres->motion; /* tau V, with the new V */
    const double change = use->tau * use->alpha *
                          sqrt(pk_dense_add(layout, spheres->kept, 1, spheres->imbalance, slope));
    PK_TRY(pk_paper_check(problem, change * change));
    pk_dense_add(layout, spheres->kept, -use->alpha, slope, displacement);
    pk_dense_scale(layout, use->tau, displacement);
    PK_TRY(pk_paper_check(problem,
                          pk_dense_add(layout, spheres->anchor, 1, displacement, spheres->spare)));
    pk_problem_hold(problem, spheres->spare);
    PK_TRY(pk_paper_evaluate(problem, paper,
                             &(pk_paper_pass){.positions = spheres->anchor,
                                              .motion = displacement,
                                              .beta = use->tau * use->beta}));
    pk_dense_scale(layout, 1 / use->tau, displacement);
    pk_swap(&spheres->kept, &spheres->motion);
    pk_nested_conclude(problem, paper, change, report);
    return PACKING_OK;
}

const pk_method pk_nav_method = {pk_paper_start, step};
