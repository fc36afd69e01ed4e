#include "cases.h"

#include <math.h>
#include <stdlib.h>

problem case_container(int dimension, size_t count, bool ball)
{
    problem task = problem_create(dimension, count);
    dice random = {count};
    task.objective = OBJECTIVE_NONE;
    for (size_t k = 0; k < problem_coordinates(&task); k++) {
        task.positions[k] = dice_uniform(&random, -0.5, 0.5);
        task.radii[k / (size_t)dimension] = 1;
    }
    if (ball) {
        packing_wall *wall = problem_add_wall(&task, PACKING_BALL);
        wall->inside = 1;
        wall->radius = 1;
    } else {
        problem_set_cube(&task, -1, 1, false);
    }
    return task;
}

problem case_two_sizes(size_t count, uint64_t seed)
{
    problem task = scene_cube(2, count, 0.5, 1, true, seed);
    for (size_t i = 0; i < count; i += 2) {
        task.radii[i] = 0.7;
    }
    return task;
}

packing_search_report report_of(const packing_search *search)
{
    packing_search_report report = {.size = sizeof report};
    if (packing_search_get_report(search, &report) != PACKING_OK) {
        abort();
    }
    return report;
}

packing_summary summary_of(const packing_solver *solver)
{
    packing_summary summary = {.size = sizeof summary};
    if (packing_get_summary(solver, &summary) != PACKING_OK) {
        abort();
    }
    return summary;
}

verdict check_scaled(const problem *task, const packing_solver *solver, double scale)
{
    problem scaled = *task;
    for (int axis = 0; axis < task->dimension; axis++) {
        scaled.lower[axis] *= scale;
        scaled.upper[axis] *= scale;
        for (size_t k = 0; k < task->wall_count; k++) {
            scaled.walls[k].point[axis] *= scale;
        }
    }
    for (size_t k = 0; k < task->wall_count; k++) {
        scaled.walls[k].radius *= scale;
    }
    double *vertices[MAX_WALLS] = {0};
    for (size_t k = 0; k < task->wall_count; k++) {
        const size_t length = task->walls[k].facet_count * task->dimension * task->dimension;
        scaled.walls[k].vertices = vertices[k] = filled(length, 0);
        for (size_t at = 0; at < length; at++) {
            vertices[k][at] = task->walls[k].vertices[at] * scale;
        }
    }
    for (int at = 0; at < MAX_AXES * MAX_AXES; at++) {
        scaled.tilt[at / MAX_AXES][at % MAX_AXES] *= scale;
    }
    const verdict found = check_run(&scaled, solver);
    for (size_t k = 0; k < task->wall_count; k++) {
        free(vertices[k]);
    }
    return found;
}

void adopt_spheres(problem *task, const packing_solver *solver)
{
    free(task->positions);
    free(task->radii);
    task->count = packing_get_sphere_count(solver);
    task->positions = read_positions(solver);
    task->radii = filled(task->count, 0);
    if (packing_get_property(solver, PACKING_RADIUS, task->count, NULL, task->radii) !=
        PACKING_OK) {
        abort();
    }
}
