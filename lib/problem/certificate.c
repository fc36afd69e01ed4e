#include "problem/certificate.h"

#include "contacts/query.h"
#include "problem/objective.h"
#include "support/memory.h"

/* The floor under |grad W| in the residual, as a share of its peak; see docs/certificate.md. */
static const double floor_share = 1e-6;

/* In diameters: a gradient is negligible if the objective changes as much over this length. */
static const double negligible_length = 1e-2;

static double residual_over(const pk_problem *problem, const pk_residuals *residuals, double norm,
                            double floor)
{
    if (pk_problem_objective(problem)->zero) {
        return 0;
    }
    return pk_max(pk_ratio(residuals->imbalance, pk_max(norm, floor)), residuals->gap);
}

pk_certificate pk_certificate_of(const pk_problem *problem, const pk_residuals *residuals)
{
    return (pk_certificate){
        pk_max(residuals->overlap, -pk_contacts_conflict(&problem->contacts)->gap),
        residual_over(problem, residuals, problem->gradient_norm,
                      floor_share * problem->peak_gradient)};
}

bool pk_certificate_holds(const pk_problem *problem, pk_certificate certificate)
{
    const pk_settings *settings = &problem->settings;
    return settings->tolerance > 0 && certificate.overlap <= settings->overlap_tolerance &&
           certificate.residual <= settings->tolerance;
}

double pk_strict_residual(const pk_problem *problem, const pk_residuals *residuals)
{
    const double negligible =
        negligible_length * pk_objective_stiffness(problem) * problem->world.sizes.unit;
    return residual_over(problem, residuals, problem->gradient_norm,
                         pk_min(floor_share * problem->peak_gradient, negligible));
}

/* A spring without stiffness pushes with just its multiplier, so the forces stand in for those. */
static void push_with_forces(void *problem, const pk_batch *rows, pk_totals *totals)
{
    pk_batch loaded = *rows;
    loaded.multiplier = loaded.force;
    pk_problem_kernels(problem)->spring(&loaded, (pk_spring){0, 0}, NULL, totals);
}

packing_status pk_certificate_measure(pk_problem *problem, bool sparse, pk_residuals *residuals)
{
    pk_contacts *contacts = &problem->contacts;
    const bool forces = !pk_problem_objective(problem)->zero;
    const double *at = pk_positions(contacts);
    const pk_sweep sweep =
        forces ? (pk_sweep){at, NULL, push_with_forces, problem, .imbalance = problem->imbalance}
               : (pk_sweep){.at = at, .kernel = pk_measure_overlap, .context = contacts};
    pk_totals totals;
    PK_TRY(forces ? pk_objective_update(problem, at) : PACKING_OK);
    PK_TRY(pk_contacts_update(
        contacts, &(pk_list_request){.at = at, .forces = forces, .bare = true, .sparse = sparse}));
    PK_TRY(pk_contacts_sweep(contacts, &sweep, &totals));
    *residuals = pk_residuals_of(&totals);
    residuals->imbalance = forces ? pk_problem_balance(problem) : 0;
    return PACKING_OK;
}

packing_status pk_overlap_at(pk_problem *problem, const double *positions, double *overlap)
{
    pk_contacts *contacts = &problem->contacts;
    const pk_sweep sweep = {.at = positions, .kernel = pk_measure_overlap, .context = contacts};
    pk_totals totals;
    PK_TRY(pk_contacts_sweep(contacts, &sweep, &totals));
    *overlap = pk_max(totals.max[PK_OVERLAP], -pk_contacts_conflict(contacts)->gap);
    return PACKING_OK;
}

typedef struct balance {
    const pk_world *world;
    double unit;
    double *imbalance;
    double gap;
} balance;

static void take_from(const balance *sum, size_t slot, double force, const double *normal,
                      pk_vec lever)
{
    const pk_spheres *spheres = &sum->world->spheres;
    double *own = sum->imbalance + slot * spheres->width;
    for (size_t axis = 0; axis < spheres->dimension; axis++) {
        own[axis] -= force * normal[axis];
    }
    if (pk_turns(spheres)) {
        own += spheres->dimension;
        pk_spin_put(spheres->dimension,
                    pk_vec_add(pk_spin_of(spheres->dimension, own),
                               -force / pk_usual_arm(sum->world, slot, sum->unit),
                               pk_vec_cross(lever, pk_vec_of(3, normal))),
                    own);
    }
}

static packing_status take_off(void *context, const pk_contact *contact)
{
    balance *sum = context;
    take_from(sum, contact->first, contact->force, contact->normal, contact->lever[0]);
    if (contact->kind != PK_WALL) {
        take_from(sum, contact->second, -contact->force, contact->normal, contact->lever[1]);
    }
    sum->gap = pk_max(sum->gap, contact->gap);
    return PACKING_OK;
}

static double movable_norm(const pk_spheres *spheres, const double *vector)
{
    double square = 0;
    for (size_t slot = 0; slot < spheres->used; slot++) {
        for (size_t axis = 0; spheres->index[slot] != PK_NONE && axis < spheres->width; axis++) {
            const double own = vector[slot * spheres->width + axis];
            square += pk_is_free(spheres, slot, axis) ? own * own : 0;
        }
    }
    return sqrt(square);
}

packing_status pk_query_residual(const pk_problem *problem, const pk_sizes *sizes, double *residual)
{
    *residual = 0;
    if (pk_problem_objective(problem)->zero) {
        return PACKING_OK;
    }
    const pk_spheres *spheres = &problem->world.spheres;
    balance sum = {&problem->world, sizes->unit,
                   pk_allocate_zeroed(spheres->used, spheres->width * sizeof(double)), 0};
    if (sum.imbalance == NULL) {
        return PK_NO_MEMORY(problem->error, "the residual");
    }
    packing_status status = pk_objective_gradient(problem, sum.imbalance);
    if (status == PACKING_OK) {
        const double norm = movable_norm(spheres, sum.imbalance);
        status = pk_query_loaded(&problem->contacts, sizes, take_off, &sum);
        const pk_residuals found = {.gap = sum.gap,
                                    .imbalance = movable_norm(spheres, sum.imbalance)};
        *residual = residual_over(problem, &found, norm, floor_share * problem->peak_gradient);
    }
    pk_free(sum.imbalance);
    return status;
}
