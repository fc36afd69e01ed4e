#include "problem/problem.h"

#include "support/memory.h"

pk_problem *pk_problem_create(size_t dimension, pk_error *error)
{
    pk_problem *problem = pk_allocate_zeroed(1, sizeof *problem);
    if (problem != NULL) {
        problem->error = error;
        pk_team_resize(&problem->team, 1);
        pk_world_init(&problem->world, dimension, error);
        pk_contacts_init(&problem->contacts, &problem->world);
    }
    return problem;
}

void pk_problem_destroy(pk_problem *problem)
{
    if (problem != NULL) {
        pk_contacts_release(&problem->contacts);
        pk_world_release(&problem->world);
        pk_snapshot_release(&problem->undo.snapshot);
        pk_free(problem->host_call);
        pk_free(problem);
    }
}

void pk_problem_apply_settings(pk_problem *problem)
{
    pk_team_resize(&problem->team, (int)problem->settings.threads);
    problem->world.team = &problem->team;
    problem->world.clearance = problem->settings.clearance;
    problem->world.wall_clearance = problem->settings.wall_clearance;
}

pk_sizes pk_problem_measure_sizes(const pk_problem *problem)
{
    const double diameter = problem->settings.diameter;
    return pk_world_sizes(&problem->world, diameter > 0 ? diameter : 1);
}

bool pk_problem_calls_host(const pk_problem *problem)
{
    return pk_problem_objective(problem)->from_host || pk_problem_constraint(problem)->from_host ||
           pk_has_wall(&problem->world, PACKING_DISTANCE);
}

double pk_problem_balance(pk_problem *problem)
{
    pk_contacts_mask(&problem->contacts, PK_PINS_AND_LOCKS, problem->imbalance);
    return sqrt(pk_dense_add(pk_problem_layout(problem), problem->imbalance, 1, problem->gradient,
                             problem->imbalance));
}

pk_residuals pk_residuals_of(const pk_totals *totals)
{
    return (pk_residuals){.overlap = totals->max[PK_OVERLAP],
                          .gap = totals->max[PK_GAP],
                          .force_squares = totals->sum[PK_FORCE_SQUARES],
                          .virial = totals->sum[PK_VIRIAL],
                          .dilation = totals->sum[PK_DILATION]};
}
