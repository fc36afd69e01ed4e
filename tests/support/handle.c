/* All that the checker has to do with a handle: telling it a problem, and reading its answer. */
#include "checker.h"

#include <stdio.h>
#include <stdlib.h>

#define TRY(call)                             \
    do {                                      \
        const packing_status tried_ = (call); \
        if (tried_ != PACKING_OK) {           \
            return tried_;                    \
        }                                     \
    } while (0)

static void require(packing_status status, const packing_solver *solver)
{
    if (status != PACKING_OK) {
        (void)fprintf(stderr, "%s: %s\n", packing_status_name(status),
                      packing_get_error_message(solver));
        abort();
    }
}

static packing_status load_spheres(const problem *task, packing_solver *solver)
{
    TRY(packing_set_spheres(solver, task->count, task->positions, task->radii));
    const packing_property names[] = {PACKING_TARGET, PACKING_MOBILITY, PACKING_WEIGHT,
                                      PACKING_GROUP, PACKING_LOCKED_AXES};
    const double *values[] = {task->targets, task->mobilities, task->weights, task->groups,
                              task->locks};
    for (size_t k = 0; k < sizeof names / sizeof *names; ++k) {
        if (values[k] != NULL) {
            TRY(packing_set_property(solver, names[k], task->count, NULL, values[k]));
        }
    }
    for (int a = 0; a < PACKING_GROUP_COUNT; ++a) {
        for (int b = a; b < PACKING_GROUP_COUNT && task->exempt[a] != 0; ++b) {
            TRY(packing_set_collision(solver, a, b, !(task->exempt[a] >> b & 1)));
        }
    }
    for (size_t k = 0; k < task->link_count; ++k) {
        const problem_link *link = &task->links[k];
        uint64_t first = 0;
        uint64_t second = 0;
        TRY(packing_get_id(solver, link->first, &first));
        TRY(packing_get_id(solver, link->second, &second));
        TRY(packing_add_links(solver, 1, &first, &second, &link->length, link->flags));
    }
    return PACKING_OK;
}

packing_status problem_load_objective(const problem *task, packing_solver *solver)
{
    static const char *const words[] = {"quadratic", "nearest", "none"};
    switch (task->objective) {
    case OBJECTIVE_FIELD:
        return packing_set_field(solver, task->field);
    case OBJECTIVE_CUSTOM:
        return packing_set_objective(solver, &task->custom);
    default:
        return packing_set_parameter_text(solver, "objective", words[task->objective]);
    }
}

packing_status problem_load_cell(const problem *task, packing_solver *solver)
{
    if (!task->tilted) {
        return packing_set_box(solver, task->lower, task->upper, task->periodic);
    }
    double edges[MAX_AXES * MAX_AXES];
    for (int at = 0; at < task->dimension * task->dimension; ++at) {
        edges[at] = problem_edge(task, at / task->dimension, at % task->dimension);
    }
    return packing_set_cell(solver, task->lower, edges, task->periodic);
}

packing_status problem_load(problem *task, packing_solver *solver)
{
    TRY(load_spheres(task, solver));
    TRY(problem_load_clumps(task, solver));
    TRY(problem_load_shapes(task, solver));
    TRY(problem_load_cell(task, solver));
    TRY(task->clearance > 0 ? packing_set_parameter(solver, "clearance", task->clearance)
                            : PACKING_OK);
    TRY(task->wall_clearance > 0
            ? packing_set_parameter(solver, "wall_clearance", task->wall_clearance)
            : PACKING_OK);
    for (size_t k = 0; k < task->wall_count; ++k) {
        TRY(packing_add_wall(solver, &task->walls[k], &task->wall_ids[k]));
    }
    TRY(packing_set_parameter(solver, "tolerance", task->tolerance));
    TRY(packing_set_parameter(solver, "overlap_tolerance", task->overlap_tolerance));
    TRY(task->move_pinned ? packing_set_parameter(solver, "move_pinned", 1) : PACKING_OK);
    return problem_load_objective(task, solver);
}

packing_solver *problem_solver(problem *task)
{
    packing_solver *solver = NULL;
    require(packing_create(&solver, task->dimension), NULL);
    require(problem_load(task, solver), solver);
    return solver;
}

double *read_positions(const packing_solver *solver)
{
    const size_t count = packing_get_sphere_count(solver);
    double *positions = filled(count * (size_t)packing_get_dimension(solver), 0);
    require(packing_get_positions(solver, count, positions), solver);
    return positions;
}

packing_contact *read_contacts(const packing_solver *solver, size_t *count)
{
    require(packing_list_contacts(solver, 0, NULL, count), solver);
    packing_contact *contacts = allocate_zeroed(*count, sizeof *contacts);
    require(packing_list_contacts(solver, *count, contacts, count), solver);
    return contacts;
}

uint64_t hash_more(uint64_t hash, const void *data, size_t size)
{
    for (size_t k = 0; k < size; ++k) {
        hash = (hash ^ ((const unsigned char *)data)[k]) * 0x100000001b3U;
    }
    return hash;
}

uint64_t hash_of_state(const packing_solver *solver)
{
    const size_t vector = (size_t)packing_get_dimension(solver) * sizeof(double);
    double *positions = read_positions(solver);
    uint64_t hash = hash_more(HASH_START + (uint64_t)packing_get_iterations(solver), positions,
                              packing_get_sphere_count(solver) * vector);
    size_t count = 0;
    packing_contact *contacts = read_contacts(solver, &count);
    for (size_t k = 0; k < count; ++k) {
        const uint64_t bodies[] = {contacts[k].kind, contacts[k].first, contacts[k].second};
        hash = hash_more(hash, bodies, sizeof bodies);
        hash = hash_more(hash, &contacts[k].force, sizeof(double));
    }
    free(contacts);
    free(positions);
    return hash;
}

static verdict judge(const problem *task, const packing_solver *solver, const time_step *step)
{
    if (packing_get_sphere_count(solver) != task->count) {
        return (verdict){.text = "the handle holds another number of spheres"};
    }
    body_answer given = {0};
    double *positions = read_positions(solver);
    /* With no objective the certificate of a run asks nothing of the forces. */
    const bool needs_forces = step != NULL || task->objective != OBJECTIVE_NONE;
    packing_contact *contacts = needs_forces ? read_contacts(solver, &given.contact_count) : NULL;
    given.positions = positions;
    given.contacts = contacts;
    const bool bodies = problem_has_bodies(task);
    double *orientations = bodies ? read_property(solver, PACKING_ORIENTATION) : NULL;
    double *points =
        bodies && needs_forces ? read_contact_points(solver, given.contact_count) : NULL;
    given.orientations = orientations;
    given.points = points;
    const verdict result = check_body_answer(task, &given, step);
    free(points);
    free(orientations);
    free(contacts);
    free(positions);
    return result;
}

verdict check_run(const problem *task, const packing_solver *solver)
{
    return judge(task, solver, NULL);
}

verdict check_advance(const problem *task, const packing_solver *solver, const double *before,
                      double dt, const double *wishes)
{
    return judge(task, solver, &(time_step){before, dt, wishes});
}
