#include "impossible.h"
#include "distances.h"
#include "scenes.h"

/* The radius of the part of a sphere that nothing may enter. */
static double core(const problem *task, size_t sphere)
{
    return task->radii[sphere] * (1 - task->overlap_tolerance);
}

static double least_distance(const problem *task, size_t first, size_t second)
{
    return pair_contact(task, first, second) * (1 - task->overlap_tolerance);
}

static bool is_round_container(const packing_wall *wall)
{
    return wall->inside && (wall->shape == PACKING_BALL || wall->shape == PACKING_CYLINDER);
}

static bool a_sphere_is_too_wide(const problem *task)
{
    double width = HUGE_VAL;
    for (int axis = 0; axis < task->dimension; ++axis) {
        width = task->periodic[axis] ? width : fmin(width, task->upper[axis] - task->lower[axis]);
    }
    for (size_t k = 0; k < task->wall_count; ++k) {
        const packing_wall *wall = &task->walls[k];
        width = is_round_container(wall) ? fmin(width, 2 * wall->radius) : width;
    }
    for (size_t i = 0; i < task->count; ++i) {
        if (2 * core(task, i) > width || least_distance(task, i, i) > shortest_period(task)) {
            return true;
        }
    }
    return false;
}

/* Of a ball, or of a cylinder along an axis between the box's ends; else infinite. */
static double room_within(const problem *task, const packing_wall *wall)
{
    const int dimension = task->dimension;
    if (wall->shape == PACKING_BALL) {
        return ball_volume(dimension, wall->radius);
    }
    const double *along = wall->direction;
    for (int axis = 0; axis < dimension; ++axis) {
        if (along[axis] * along[axis] == dot(dimension, along, along)) {
            return ball_volume(dimension - 1, wall->radius) *
                   (task->upper[axis] - task->lower[axis]);
        }
    }
    return HUGE_VAL;
}

/* Counts a set of spheres of which each collides with every other. */
static bool the_volume_is_too_large(const problem *task)
{
    double room = 1;
    for (int axis = 0; axis < task->dimension; ++axis) {
        room *= task->upper[axis] - task->lower[axis];
    }
    for (size_t k = 0; k < task->wall_count; ++k) {
        const packing_wall *wall = &task->walls[k];
        room = is_round_container(wall) ? fmin(room, room_within(task, wall)) : room;
    }
    /* Half the clearance belongs to each sphere, unless walls let that reach through them. */
    bool walled = false;
    for (int axis = 0; axis < task->dimension; ++axis) {
        walled = walled || !task->periodic[axis];
    }
    const bool padded = !walled || 2 * task->wall_clearance >= task->clearance;
    double volume = 0;
    for (size_t i = 0; i < task->count; ++i) {
        bool solid = true;
        for (size_t j = 0; j < i && solid; ++j) {
            solid = pair_contact(task, j, j) == 0 || may_collide(task, i, j);
        }
        volume += solid ? ball_volume(task->dimension,
                                      padded ? least_distance(task, i, i) / 2 : core(task, i))
                        : 0;
    }
    return volume > room;
}

static bool a_link_is_too_short(const problem *task)
{
    for (size_t k = 0; k < task->link_count; ++k) {
        const problem_link *link = &task->links[k];
        const double longest = link->length * (1 + task->overlap_tolerance);
        if (may_collide(task, link->first, link->second) &&
            longest < least_distance(task, link->first, link->second)) {
            return true;
        }
    }
    return false;
}

static bool is_pinned(const problem *task, size_t sphere)
{
    return problem_mobility(task, sphere) == 0;
}

static bool sinks_into(const problem *task, size_t sphere, const packing_wall *wall)
{
    const double *centre = task->positions + sphere * task->dimension;
    const double least =
        wall_contact(task, sphere) - task->overlap_tolerance * wall_scale(task, sphere);
    const size_t facets = has_facets(wall) ? wall->facet_count : 1;
    for (size_t facet = 0; facet < facets; ++facet) {
        if (wall_clearance(task, wall, facet, centre, NULL).distance < least) {
            return true;
        }
    }
    return is_astray(task, wall, centre);
}

static bool is_in_a_wall(const problem *task, size_t sphere)
{
    bool inside = false;
    for (uint64_t id = 0; id < 2 * (uint64_t)task->dimension; ++id) {
        packing_wall face;
        inside = inside || (box_face(task, id, &face) && sinks_into(task, sphere, &face));
    }
    for (size_t k = 0; k < task->wall_count; ++k) {
        inside = inside || sinks_into(task, sphere, &task->walls[k]);
    }
    return inside;
}

static bool pair_is_at_fault(const problem *task, size_t i, size_t j)
{
    double vector[MAX_AXES];
    const double distance = separation(task, task->positions, i, j, vector);
    const problem_link *link = find_link(task, i, j);
    const double excess = link != NULL ? distance / link->length - 1 : 0;
    const bool fixed = link != NULL && (link->flags & PACKING_LINK_FIXED);
    return (fixed ? fabs(excess) : excess) > task->overlap_tolerance ||
           (may_collide(task, i, j) && distance < least_distance(task, i, j));
}

static bool what_is_pinned_overlaps(const problem *task)
{
    bool found = false;
    for (size_t i = 0; i < task->count; ++i) {
        found = found || (is_pinned(task, i) && is_in_a_wall(task, i));
        for (size_t j = 0; j < i && is_pinned(task, i); ++j) {
            found = found || (is_pinned(task, j) && pair_is_at_fault(task, i, j));
        }
    }
    return found;
}

bool is_impossible(const problem *task)
{
    return a_sphere_is_too_wide(task) || the_volume_is_too_large(task) ||
           a_link_is_too_short(task) || what_is_pinned_overlaps(task);
}
