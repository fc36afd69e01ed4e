#include "api/handle.h"

#include <string.h>

packing_status packing_set_objective(packing_solver *solver, const packing_objective *objective)
{
    PK_BEGIN_CHANGE(solver);
    pk_problem *problem = solver->problem;
    packing_objective table;
    PK_TRY(pk_read_sized(solver->problem->error, "objective", objective,
                         PK_SIZE_THROUGH(packing_objective, gradient), &table, sizeof table));
    if (table.gradient == NULL) {
        return PK_REFUSE(solver, "the objective's gradient slot is NULL");
    }
    const bool awaited = problem->settings.objective == PK_OBJECTIVE_custom &&
                         problem->custom_objective.gradient == NULL;
    problem->custom_objective = table;
    problem->settings.objective = PK_OBJECTIVE_custom;
    if (!awaited) {
        pk_handle_new_objective(solver);
    }
    return PACKING_OK;
}

packing_status packing_objective_changed(packing_solver *solver)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    /* A callback may say so, hence the method is left alone until its next step. */
    solver->solve.objective_changed = true;
    solver->problem->outcome.measured = false;
    solver->edits++;
    return PACKING_OK;
}

packing_status packing_set_field(packing_solver *solver, const double *field)
{
    PK_BEGIN_CHANGE(solver);
    PK_NEED(solver, field);
    pk_problem *problem = solver->problem;
    const size_t dimension = problem->world.space.dimension;
    const size_t wild = pk_first_wild(dimension, field);
    if (wild < dimension) {
        return PK_REFUSE(solver, "the field is %g on axis %zu, but must be finite and within 1e100",
                         field[wild], wild);
    }
    memcpy(problem->field, field, dimension * sizeof *field);
    if (problem->settings.objective != PK_OBJECTIVE_field) {
        problem->settings.objective = PK_OBJECTIVE_field;
        pk_contacts_clear_forces(&problem->contacts);
    }
    problem->peak_gradient = 0;
    pk_handle_changed(solver);
    return PACKING_OK;
}

packing_status packing_set_gravity(packing_solver *solver, const double *gravity)
{
    PK_BEGIN_CHANGE(solver);
    pk_spheres *spheres = &solver->problem->world.spheres;
    const size_t dimension = spheres->dimension;
    double down[PK_AXES] = {0};
    down[dimension - 1] = -1;
    if (!pk_spheres_require(spheres, PK_WEIGHT)) {
        return PK_NO_MEMORY(&solver->error, "the weights");
    }
    PK_TRY(packing_set_field(solver, gravity != NULL ? gravity : down));
    const pk_sizes sizes = pk_problem_measure_sizes(solver->problem);
    const double per_volume =
        pk_ratio((double)spheres->count * pk_ball_volume(dimension), sizes.solid_volume);
    for (size_t slot = 0; slot < spheres->used; slot++) {
        const bool weighs = sizes.solid_volume > 0 && spheres->index[slot] != PK_NONE;
        const double volume = pk_turns(spheres)
                                  ? pk_body_volume(&solver->problem->world, slot, 0, sizes.unit) /
                                        pk_ball_volume(dimension)
                                  : pk_power(spheres->radius[slot] / sizes.unit, dimension);
        spheres->weight[slot] = weighs ? per_volume * volume : 1;
    }
    return PACKING_OK;
}

packing_status packing_set_constraint(packing_solver *solver, const packing_constraint *constraint)
{
    PK_BEGIN_CHANGE(solver);
    pk_problem *problem = solver->problem;
    packing_constraint table;
    PK_TRY(pk_read_sized(solver->problem->error, "constraint", constraint,
                         PK_SIZE_THROUGH(packing_constraint, evaluate), &table, sizeof table));
    if (table.evaluate == NULL) {
        return PK_REFUSE(solver, "the constraint's evaluate slot is NULL");
    }
    const bool awaited = problem->settings.constraint == PK_CONSTRAINT_custom &&
                         problem->custom_constraint.evaluate == NULL;
    problem->custom_constraint = table;
    problem->settings.constraint = PK_CONSTRAINT_custom;
    if (!awaited) {
        pk_handle_changed(solver);
    }
    return PACKING_OK;
}
