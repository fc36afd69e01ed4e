#include "api/handle.h"
#include "api/parameter_table.h"
#include "support/number.h"

#include <stdio.h>
#include <string.h>

const packing_parameter_info *packing_describe_parameter(size_t index)
{
    const pk_parameter *parameter = pk_parameter_at(index);
    return parameter == NULL ? NULL : &parameter->info;
}

/* Levenshtein's distance, blind to case. */
static size_t edit_distance(const char *known, const char *typed)
{
    enum { LONGEST = 32, CASE_BIT = 0x20 };
    const size_t length = pk_fewer(strlen(known), LONGEST);
    size_t row[LONGEST + 1];
    for (size_t k = 0; k <= length; k++) {
        row[k] = k;
    }
    for (; *typed != '\0'; typed++) {
        size_t diagonal = row[0]++;
        for (size_t k = 1; k <= length; k++) {
            const size_t replaced = diagonal + ((known[k - 1] | CASE_BIT) != (*typed | CASE_BIT));
            diagonal = row[k];
            row[k] = pk_fewer(replaced, pk_fewer(row[k], row[k - 1]) + 1);
        }
    }
    return row[length];
}

static packing_status look_up(const packing_solver *solver, const char *name,
                              const pk_parameter **parameter)
{
    PK_NEED(solver, name);
    *parameter = pk_parameter_named(name);
    if (*parameter != NULL) {
        return PACKING_OK;
    }
    const char *nearest = "";
    size_t least = SIZE_MAX;
    for (size_t index = 0; pk_parameter_at(index) != NULL; index++) {
        const char *known = pk_parameter_at(index)->info.name;
        const bool shortened = strlen(name) >= 3 && strncmp(known, name, strlen(name)) == 0;
        const size_t distance = shortened ? 0 : edit_distance(known, name);
        nearest = distance < least ? known : nearest;
        least = pk_fewer(distance, least);
    }
    return PK_REFUSE(solver, "there is no parameter \"%.100s\"; did you mean \"%s\"?", name,
                     nearest);
}

static packing_status refuse_value(const packing_solver *solver, const packing_parameter_info *info,
                                   const char *shown)
{
    char range[160] = "";
    for (size_t k = 0; info->choices != NULL && info->choices[k] != NULL; k++) {
        const size_t used = strlen(range);
        (void)snprintf(range + used, sizeof range - used, "%s%s", k == 0 ? "one of " : ", ",
                       info->choices[k]);
    }
    if (info->choices == NULL) {
        (void)snprintf(range, sizeof range, "a %snumber %s %.16g up to %.16g%s",
                       info->kind == PACKING_PARAMETER_INTEGER ? "whole " : "",
                       info->above_lowest ? "above" : "from", info->lowest, info->highest,
                       isnan(info->initial) ? ", or auto" : "");
    }
    return PK_REFUSE(solver, "%s must be %s, not %.100s", info->name, range, shown);
}

static void follow_diameter(packing_solver *solver)
{
    const pk_spheres *spheres = &solver->problem->world.spheres;
    for (size_t slot = 0; slot < spheres->used; slot++) {
        if (spheres->follows[slot]) {
            spheres->radius[slot] = solver->problem->settings.diameter / 2;
        }
    }
    pk_handle_reshaped(solver);
}

static void take_effect(packing_solver *solver, pk_effect effect)
{
    pk_problem *problem = solver->problem;
    pk_problem_apply_settings(problem);
    solver->under_way = false;
    if (effect == PK_REEVALUATE || effect == PK_RECERTIFY) {
        pk_solve_retune(problem, &solver->solve, effect == PK_RECERTIFY);
        solver->edits += effect == PK_RECERTIFY;
    } else if (effect == PK_RESTART) {
        pk_handle_changed(solver);
        problem->in_use = problem->settings;
    } else if (effect == PK_NEW_RADII) {
        follow_diameter(solver);
    } else if (effect == PK_NEW_OBJECTIVE) {
        pk_handle_new_objective(solver);
    }
}

static packing_status assign(packing_solver *solver, const pk_parameter *parameter, double value)
{
    pk_problem *problem = solver->problem;
    const double old = pk_parameter_read(parameter, &problem->settings);
    if (old == value || (isnan(old) && isnan(value))) {
        return PACKING_OK;
    }
    pk_settings settings = problem->settings;
    pk_parameter_write(parameter, &settings, value);
    if (settings.objective != problem->settings.objective &&
        settings.objective == PK_OBJECTIVE_custom && problem->custom_objective.gradient == NULL) {
        return PK_REFUSE(solver, "the objective can be custom only after packing_set_objective");
    }
    if (settings.constraint != problem->settings.constraint &&
        settings.constraint == PK_CONSTRAINT_custom &&
        problem->custom_constraint.evaluate == NULL) {
        return PK_REFUSE(solver, "the constraint can be custom only after packing_set_constraint");
    }
    problem->settings = settings;
    pk_parameter_write(parameter, &problem->in_use, value);
    take_effect(solver, parameter->effect);
    return PACKING_OK;
}

packing_status packing_set_parameter(packing_solver *solver, const char *name, double value)
{
    PK_BEGIN_CHANGE(solver);
    const pk_parameter *parameter = NULL;
    PK_TRY(look_up(solver, name, &parameter));
    if (!pk_parameter_allows(parameter, value)) {
        char shown[32];
        (void)snprintf(shown, sizeof shown, "%g", value);
        return refuse_value(solver, &parameter->info, shown);
    }
    return assign(solver, parameter, value);
}

packing_status packing_set_parameter_text(packing_solver *solver, const char *name,
                                          const char *value)
{
    PK_BEGIN_CHANGE(solver);
    const pk_parameter *parameter = NULL;
    PK_TRY(look_up(solver, name, &parameter));
    if (value == NULL) {
        return refuse_value(solver, &parameter->info, "NULL");
    }
    const packing_parameter_info *info = &parameter->info;
    for (size_t k = 0; info->choices != NULL && info->choices[k] != NULL; k++) {
        if (strcmp(info->choices[k], value) == 0) {
            return assign(solver, parameter, (double)k);
        }
    }
    if (isnan(info->initial) && strcmp(value, "auto") == 0) {
        return assign(solver, parameter, info->initial);
    }
    double number = 0;
    if (!pk_parse_number(value, strlen(value), &number) ||
        !pk_parameter_allows(parameter, number)) {
        return refuse_value(solver, info, value);
    }
    return assign(solver, parameter, number);
}

packing_status packing_get_parameter(const packing_solver *solver, const char *name, double *value)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    const pk_parameter *parameter = NULL;
    PK_TRY(look_up(solver, name, &parameter));
    PK_NEED(solver, value);
    const double given = pk_parameter_read(parameter, &solver->problem->settings);
    *value = isnan(given) ? pk_parameter_read(parameter, &solver->problem->in_use) : given;
    return PACKING_OK;
}
