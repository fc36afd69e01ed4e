#include "methods/descent/descent.h"

/* In diameters. Farther than this, doubles no longer tell a sphere from its neighbour. */
static const double farthest_step = 1e13;

/* In units of L-BFGS's force: the products of larger gradients overflow single precision. */
static const double greatest_force = 1e17;

/* Steps are scaled where the largest radius is this many mean diameters. A body keeps its full step
   up to this many neighbours for each axis. */
static const double unequal_radius = 1.5, usual_neighbours = 4;

/* Bodies that are pulled onto stiff springs would bounce, unless steps can shrink to this share. */
static const double least_step = 1e-3;

/* Under an objective, the springs carry multipliers, and their stiffness is a force per strain. */
static bool is_loaded(const pk_descent *descent)
{
    return descent->factors != NULL;
}

void pk_descent_interrupt(void *descent)
{
    ((pk_descent *)descent)->phase = PK_DESCENT_NEW;
}

void pk_descent_release(void *descent)
{
    pk_history_release(&((pk_descent *)descent)->lbfgs.history);
}

/* No result rests on a lazy list: the certificate asks for a complete one. */
static packing_status evaluate(pk_problem *problem, pk_descent *descent, const double *positions)
{
    const pk_spring_use use = !is_loaded(descent)                     ? PK_SPRINGS_ALONE
                              : descent->phase == PK_DESCENT_PROPOSED ? PK_SPRINGS_LOADED
                                                                      : PK_SPRINGS_DRY;
    const pk_list_request request = {.at = positions,
                                     .forces = !pk_problem_objective(problem)->zero,
                                     .lazy = descent->phase != PK_DESCENT_NEW};
    pk_residuals residuals;
    PK_TRY(pk_contacts_update(&problem->contacts, &request));
    PK_TRY(pk_springs_evaluate(problem, positions, descent->spring, descent->factors, use,
                               &residuals));
    const double size = residuals.imbalance + sqrt(residuals.force_squares);
    if (!pk_moderate(size) || size > greatest_force * descent->lbfgs.force) {
        return PK_FAIL(problem->error, PACKING_DIVERGED,
                       "the forces grew without bound: the objective may have no minimum");
    }
    descent->residuals = residuals;
    return PACKING_OK;
}

/* A body that is held firmly must take shorter steps. Under springs alone, that is one with many
 * neighbours. */
static packing_status scale_bodies(pk_problem *problem, pk_descent *descent)
{
    const pk_sizes *sizes = pk_problem_sizes(problem);
    const pk_layout layout = pk_problem_layout(problem);
    const double usual = usual_neighbours * (double)sizes->dimension;
    const bool unequal = is_loaded(descent) || sizes->largest > unequal_radius * sizes->unit;
    descent->lbfgs.history.scaled = unequal || sizes->pinned;
    if (unequal && !is_loaded(descent)) {
        PK_TRY(pk_contacts_attach(&problem->contacts, &descent->firmness, PK_WORK_SCALARS));
        pk_contacts_count_neighbours(&problem->contacts, descent->firmness);
        for (size_t body = 0; body < layout.count; body++) {
            descent->firmness[body] = pk_max(descent->firmness[body] / usual, 1);
        }
    }
    for (size_t body = 0; descent->lbfgs.history.scaled && body < layout.count; body++) {
        const double factor = unequal ? 1 / sqrt(descent->firmness[body]) : 1;
        for (size_t k = 0; k < layout.width; k++) {
            descent->lbfgs.history.scaling[body * layout.width + k] =
                pk_contacts_is_free(&problem->contacts, body, k) ? (float)factor : 0;
        }
    }
    return PACKING_OK;
}

static packing_status rebase(pk_problem *problem, pk_descent *descent)
{
    pk_contacts *contacts = &problem->contacts;
    const pk_sizes *sizes = pk_problem_sizes(problem);
    const double force = descent->spring.stiffness * (!is_loaded(descent) ? sizes->unit : 1);
    const bool fresh = descent->phase == PK_DESCENT_NEW;
    if (fresh) {
        PK_TRY(pk_contacts_prepare_trial(contacts));
        if (!pk_history_reserve(&descent->lbfgs.history, pk_length(pk_problem_layout(problem)))) {
            return PK_NO_MEMORY(problem->error, "the method's vectors");
        }
        pk_lbfgs_start(&descent->lbfgs, sizes->unit, force,
                       pk_max(sizes->largest / sizes->unit, 0.5),
                       pk_min(pk_contacts_safe_step(contacts) / sizes->unit, 2 * farthest_step));
        descent->lbfgs.least *= is_loaded(descent) ? least_step : 1;
    }
    PK_TRY(evaluate(problem, descent, pk_positions(contacts)));
    PK_TRY(fresh || is_loaded(descent) ? scale_bodies(problem, descent) : PACKING_OK);
    descent->rebased = descent->residuals.imbalance;
    /* Gradients are stored in units of the stiffness, so the pairs also suit a stiffer spring. */
    descent->lbfgs.force = force;
    pk_lbfgs_rebase(&descent->lbfgs, pk_problem_layout(problem), problem->imbalance);
    descent->phase = PK_DESCENT_EVALUATED;
    return PACKING_OK;
}

packing_status pk_descent_step(pk_problem *problem, pk_descent *descent, pk_report *report)
{
    pk_contacts *contacts = &problem->contacts;
    const pk_layout layout = pk_problem_layout(problem);
    PK_TRY(descent->phase < PK_DESCENT_EVALUATED ? rebase(problem, descent) : PACKING_OK);
    if (descent->lbfgs.limit > farthest_step) {
        return PK_FAIL(problem->error, PACKING_DIVERGED,
                       "the spheres move away without end: the objective has no minimum, or a wall "
                       "is missing");
    }
    if (descent->phase != PK_DESCENT_PROPOSED) {
        pk_lbfgs_propose(&descent->lbfgs, layout, pk_positions(contacts), pk_trial(contacts));
        pk_contacts_hold(contacts, PK_LOCKS_ALONE); /* a step of 0 would turn -0 into 0 */
        descent->phase = PK_DESCENT_PROPOSED;
    }
    PK_TRY(evaluate(problem, descent, pk_trial(contacts)));
    descent->phase = PK_DESCENT_EVALUATED;
    pk_contacts_accept(contacts);
    pk_lbfgs_observe(&descent->lbfgs, layout, problem->imbalance);
    if (descent->lbfgs.retreat == 0) {
        pk_contacts_keep_arms(contacts);
    }
    *report =
        (pk_report){descent->residuals, pk_contacts_are_complete(contacts) ? PK_EXACT : PK_ROUGH,
                    pk_step_ratio(problem, pk_trial(contacts)), PK_GO_ON};
    return PACKING_OK;
}

void pk_archive_descent(pk_archive *archive, pk_problem *problem, pk_descent *descent)
{
    pk_archive_number(archive, &descent->phase, PK_DESCENT_PROPOSED);
    PK_ARCHIVE_SCALES(archive, &descent->spring.stiffness);
    PK_ARCHIVE_REALS(archive, &descent->spring.margin, &descent->rebased);
    if (descent->phase != PK_DESCENT_NEW) {
        PK_ARCHIVE_DOUBLES(archive, descent->residuals);
        pk_archive_trial(archive, &problem->contacts);
        pk_archive_lbfgs(archive, &descent->lbfgs, pk_problem_layout(problem),
                         descent->phase == PK_DESCENT_PROPOSED);
    }
}
