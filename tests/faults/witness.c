/* Each constraint in turn moves its spheres until it holds. */
#include "witness.h"
#include "checker.h"
#include "distances.h"

#include <string.h>

/* The second attempt starts from a grid, and the later ones from random points. */
enum { ATTEMPTS = 4, SWEEPS = 60 };

/* Spheres are parted by a little more than they need, so that the sweeps come to an end. */
static const double slack = 1.02;

static void move(trial *drawn, size_t sphere, const double *direction, double length)
{
    const problem *task = &drawn->task;
    for (int axis = 0; axis < task->dimension; ++axis) {
        if (problem_is_free(task, sphere, axis)) {
            drawn->witness[sphere * task->dimension + axis] += length * direction[axis];
        }
    }
}

/* Returns whether the pair was out of these bounds on its distance. */
static bool bound_pair(trial *drawn, size_t i, size_t j, double least, double most)
{
    const problem *task = &drawn->task;
    double vector[MAX_AXES];
    const double distance = separation(task, drawn->witness, i, j, vector);
    const double margin = 0.5 * task->overlap_tolerance * distance;
    if ((distance >= least - margin && distance <= most + margin) ||
        (most == HUGE_VAL && !may_collide(task, i, j))) {
        return false;
    }
    const double wanted = distance < least ? fmin(least * slack, most) : fmax(most / slack, least);
    const bool both_move = problem_mobility(task, i) > 0 && problem_mobility(task, j) > 0;
    const double share = (wanted - distance) / (both_move ? 2 : 1) / (distance > 0 ? distance : 1);
    vector[0] = distance > 0 ? vector[0] : 1;
    move(drawn, i, vector, share);
    move(drawn, j, vector, -share);
    return true;
}

static bool clear_wall(trial *drawn, dice *random, const packing_wall *wall)
{
    const problem *task = &drawn->task;
    const size_t facets = has_facets(wall) ? wall->facet_count : 1;
    bool moved = false;
    for (size_t i = 0; i < task->count; ++i) {
        double *centre = drawn->witness + i * task->dimension;
        if (is_astray(task, wall, centre)) {
            double way[MAX_AXES];
            trial_point(drawn, random, way);
            for (int axis = 0; axis < task->dimension; ++axis) {
                way[axis] -= centre[axis];
            }
            move(drawn, i, way, 1);
            moved = true;
        }
        for (size_t facet = 0; facet < facets; ++facet) {
            const clearance gap = wall_clearance(task, wall, facet, centre, NULL);
            if (gap.distance < wall_contact(task, i)) {
                const double wanted = wall_contact(task, i) + (slack - 1) * wall_scale(task, i);
                move(drawn, i, gap.normal, wanted - gap.distance);
                moved = true;
            }
        }
    }
    return moved;
}

/* Returns whether any constraint was broken. */
static bool sweep(trial *drawn, dice *random)
{
    const problem *task = &drawn->task;
    bool moved = false;
    for (size_t i = 0; i < task->count; ++i) {
        for (size_t j = 0; j < i; ++j) {
            moved |= bound_pair(drawn, i, j, pair_contact(task, i, j), HUGE_VAL);
        }
    }
    for (size_t k = 0; k < task->link_count; ++k) {
        const problem_link *link = &task->links[k];
        const double least = link->flags & PACKING_LINK_FIXED ? link->length : 0;
        moved |= bound_pair(drawn, link->first, link->second, least, link->length);
    }
    for (uint64_t id = 0; id < 2 * (uint64_t)task->dimension; ++id) {
        packing_wall face;
        moved |= box_face(task, id, &face) && clear_wall(drawn, random, &face);
    }
    for (size_t k = 0; k < task->wall_count; ++k) {
        moved |= clear_wall(drawn, random, &task->walls[k]);
    }
    return moved;
}

static void place_on_grid(const trial *drawn, size_t sphere, double *point)
{
    const problem *task = &drawn->task;
    const size_t row = (size_t)ceil(pow((double)task->count, 1.0 / task->dimension) - 1e-9);
    for (int axis = 0; axis < task->dimension; ++axis, sphere /= row) {
        const double x = ((double)(sphere % row) + 0.5) / (double)row - 0.5;
        point[axis] = x * drawn->side * drawn->scale + drawn->offset;
    }
}

static void begin_attempt(trial *drawn, int attempt)
{
    const problem *task = &drawn->task;
    dice random = {(uint64_t)attempt};
    for (size_t i = 0; i < task->count; ++i) {
        double *point = drawn->witness + i * task->dimension;
        if (attempt == 1) {
            place_on_grid(drawn, i, point);
        } else if (attempt > 1 && problem_mobility(task, i) > 0) {
            trial_point(drawn, &random, point);
        }
        for (int axis = 0; axis < task->dimension; ++axis) {
            point[axis] = problem_is_free(task, i, axis)
                              ? point[axis]
                              : task->positions[i * task->dimension + axis];
        }
    }
}

static bool holds(const trial *drawn, const double *positions)
{
    return check_overlap(&drawn->task, positions) <= drawn->task.overlap_tolerance;
}

bool witness_find(trial *drawn)
{
    const problem *task = &drawn->task;
    if (holds(drawn, task->positions)) {
        memcpy(drawn->witness, task->positions, problem_coordinates(task) * sizeof(double));
        return true;
    }
    for (int attempt = 0; attempt < ATTEMPTS; ++attempt) {
        begin_attempt(drawn, attempt);
        bool broken = !holds(drawn, drawn->witness);
        for (int k = 0; k < SWEEPS && broken; ++k) {
            broken = sweep(drawn, &(dice){(uint64_t)(attempt * SWEEPS + k)});
        }
        if (holds(drawn, drawn->witness)) {
            return true;
        }
    }
    return false;
}
