#include "body_forces.h"
#include "distances.h"
#include "planes.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

static void read_points(const problem *task, const body_answer *given, size_t contact,
                        vec points[2])
{
    for (int k = 0; k < 2; ++k) {
        points[k] = vec_load(task->dimension, given->points + (2 * contact + k) * task->dimension);
    }
}

static const char *fault_of(const problem *task, const packing_contact *contact,
                            const vec points[2])
{
    const bool is_wall = contact->kind == PACKING_CONTACT_WALL;
    if (contact->first >= task->count || !isfinite(contact->force) ||
        !(fabs(dot(task->dimension, contact->normal, contact->normal) - 1) < 1e-9) ||
        !isfinite(vec_length(points[0]) + vec_length(points[1]))) {
        return "has no body, no force, no points or no unit normal";
    }
    if (contact->force <= 0) {
        return "does not push";
    }
    if (is_wall) {
        return vec_length(points[1]) > 0 ? "has a second point on a wall" : NULL;
    }
    const bool is_pair = contact->kind == PACKING_CONTACT_PAIR && contact->second > contact->first;
    const bool is_image =
        contact->kind == PACKING_CONTACT_IMAGE && contact->second >= contact->first;
    if (!(is_pair || is_image) || contact->second >= task->count) {
        return "names no pair";
    }
    return groups_collide(task, contact->first, contact->second)
               ? NULL
               : "joins bodies that do not collide";
}

static void blame(const packing_contact *contact, const char *fault, verdict *result)
{
    const bool is_wall = contact->kind == PACKING_CONTACT_WALL;
    (void)snprintf(result->text, sizeof result->text, "the contact of %zu and %s%zu %s",
                   contact->first, is_wall ? "wall " : "",
                   is_wall ? (size_t)contact->wall : contact->second, fault);
}

static bool add_up(const problem *task, const body_answer *given, double *forces, vec *torques,
                   verdict *result)
{
    const int dimension = task->dimension;
    for (size_t k = 0; k < given->contact_count; ++k) {
        const packing_contact *contact = &given->contacts[k];
        vec points[2];
        read_points(task, given, k, points);
        const char *fault = fault_of(task, contact, points);
        if (fault != NULL) {
            blame(contact, fault, result);
            return false;
        }
        for (int side = 0; side < (contact->kind == PACKING_CONTACT_WALL ? 1 : 2); ++side) {
            const size_t body = side == 0 ? contact->first : contact->second;
            const vec push = vec_times(side == 0 ? contact->force : -contact->force,
                                       vec_load(dimension, contact->normal));
            double *sum = forces + body * dimension;
            vec_store(dimension, vec_add(vec_load(dimension, sum), push), sum);
            torques[body] = vec_add(torques[body], vec_cross(points[side], push));
        }
    }
    return true;
}

static vec spin_of(const problem *task, size_t body)
{
    return task->dimension == 3 ? vec_load(3, task->spins + 3 * body)
                                : (vec){0, 0, task->spins[body]};
}

/* Of the rotation vectors that lead to the body's orientation, the nearest to what is expected. */
static vec turn_near(const problem *task, const body_answer *given, size_t body, vec expected)
{
    const double circle = 2 * acos(-1);
    const double size = task->dimension == 2 ? fmax(1, fabs(task->orientations[body])) : 1;
    vec turn = body_turn(task, task->orientations, given->orientations, body);
    turn = vec_length(turn) > 8 * DBL_EPSILON * size ? turn : (vec){0, 0, 0};
    const vec axis = vec_unit(vec_length(turn) > 1e-9 ? turn : expected);
    return vec_along(turn, circle * round(vec_dot(vec_sub(expected, turn), axis) / circle), axis);
}

/* Writes the turn of each body. False if one has turned that may not. */
static bool weigh_turns(const problem *task, const body_answer *given, const time_step *step,
                        const vec *torques, vec *made, turning *turns)
{
    turning squares = {0, 0, 0};
    bool held = true;
    for (size_t i = 0; i < task->count; ++i) {
        const double mobility = body_rotational_mobility(task, i);
        const vec spin = spin_of(task, i);
        const vec due = vec_along(spin, mobility, torques[i]);
        if (mobility == 0) {
            const bool forced = step != NULL && step->wishes != NULL && task->move_pinned &&
                                problem_mobility(task, i) == 0;
            const vec wished = vec_times(forced ? step->dt : 0, spin);
            made[i] = turn_near(task, given, i, wished);
            held &= vec_length(vec_sub(made[i], wished)) <= 1e-12 * vec_length(wished) ||
                    vec_length(made[i]) == 0 || body_reach(task, i) == 0;
        } else if (step != NULL) {
            made[i] = turn_near(task, given, i, vec_times(step->dt, due));
            const double weight = problem_mobility(task, i) / mobility;
            const vec rate = vec_times(1 / step->dt, made[i]);
            squares.misfit += weight * vec_dot(vec_sub(due, rate), vec_sub(due, rate));
            squares.wished += weight * vec_dot(spin, spin);
            squares.made += weight * vec_dot(rate, rate);
        } else if (vec_length(torques[i]) > 0) {
            squares.misfit += 4 * vec_dot(torques[i], torques[i]) / pow(body_reach(task, i), 2);
        }
    }
    *turns = (turning){sqrt(squares.misfit), sqrt(squares.wished), sqrt(squares.made)};
    return held;
}

static double widest_gap(const problem *task, const body_answer *given, const motion *way,
                         verdict *result)
{
    double widest = 0;
    double first_overlap = -1; /* measured only when it is needed */
    for (size_t k = 0; k < given->contact_count; ++k) {
        const packing_contact *contact = &given->contacts[k];
        vec points[2];
        double gap = HUGE_VAL;
        read_points(task, given, k, points);
        const char *fault = measure_body_contact(task, way, contact, points, false, &gap);
        if ((fault != NULL || gap > task->tolerance) && way->turns != NULL) {
            if (first_overlap < 0) {
                first_overlap =
                    check_body_overlap(task, way->start.positions, way->start.orientations);
            }
            if (task->rocking || first_overlap > task->overlap_tolerance + GAP_ACCURACY) {
                fault = measure_body_contact(task, way, contact, points, true, &gap);
            }
        }
        if (fault != NULL) {
            blame(contact, fault, result);
            return HUGE_VAL;
        }
        widest = fmax(widest, gap);
    }
    return widest;
}

double sum_body_forces(const problem *task, const body_answer *given, const time_step *step,
                       double *forces, turning *turns, verdict *result)
{
    vec *torques = allocate_zeroed(task->count, sizeof *torques);
    vec *made = allocate_zeroed(task->count, sizeof *made);
    const pose end = {given->positions, given->orientations};
    const motion way = step != NULL ? (motion){{step->before, task->orientations}, end, made}
                                    : (motion){end, end, NULL};
    double widest = HUGE_VAL;
    if (add_up(task, given, forces, torques, result)) {
        if (weigh_turns(task, given, step, torques, made, turns)) {
            widest = widest_gap(task, given, &way, result);
        } else {
            (void)snprintf(result->text, sizeof result->text, "a body has turned that may not");
        }
    }
    free(made);
    free(torques);
    return widest;
}
