/* The second half of the certificate, and the verdict. */
#include "checker.h"
#include "body_forces.h"
#include "distances.h"
#include "planes.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static double custom_objective(const problem *task, const double *positions, double *gradient)
{
    const packing_objective *table = &task->custom;
    if (gradient != NULL &&
        table->gradient(table->user, task->dimension, task->count, positions, gradient) != 0) {
        gradient[0] = HUGE_VAL;
    }
    double value = NAN;
    if (table->value != NULL) {
        table->value(table->user, task->dimension, task->count, positions, &value);
    }
    return value;
}

double check_objective(const problem *task, const double *positions, double *gradient)
{
    if (task->objective == OBJECTIVE_CUSTOM) {
        return custom_objective(task, positions, gradient);
    }
    const int dimension = task->dimension;
    const double *targets = task->targets != NULL ? task->targets : task->positions;
    double value = 0;
    for (int axis = 0; axis < dimension; ++axis) {
        /* Taken from the first sphere, so that it stays exact far from the origin. */
        double mean = 0;
        for (size_t i = 0; i < task->count; ++i) {
            mean += (positions[i * dimension + axis] - positions[axis]) / (double)task->count;
        }
        for (size_t i = 0; i < task->count; ++i) {
            const size_t k = i * dimension + axis;
            double slope = 0;
            if (task->objective == OBJECTIVE_FIELD) {
                slope = -task->field[axis] * (task->weights != NULL ? task->weights[i] : 1);
                value += slope * positions[k];
            } else if (task->objective != OBJECTIVE_NONE) {
                slope = task->objective == OBJECTIVE_NEAREST
                            ? positions[k] - targets[k]
                            : positions[k] - positions[axis] - mean;
                value += slope * slope / 2;
            }
            if (gradient != NULL) {
                gradient[k] = slope;
            }
        }
    }
    return value;
}

static double movable_norm(const problem *task, const double *vectors)
{
    double sum = 0;
    for (size_t k = 0; k < problem_coordinates(task); ++k) {
        sum += problem_is_free(task, k / task->dimension, (int)(k % task->dimension))
                   ? vectors[k] * vectors[k]
                   : 0;
    }
    return sqrt(sum);
}

double check_gradient_norm(const problem *task, const double *positions)
{
    double *gradient = filled(problem_coordinates(task), 0);
    check_objective(task, positions, gradient);
    const double norm = movable_norm(task, gradient);
    free(gradient);
    return norm;
}

typedef struct aligning {
    int dimension;
    const double *normal;
    double *best;
} aligning;

static void keep_aligned(void *context, const double *image)
{
    const aligning *with = context;
    const double length = sqrt(dot(with->dimension, image, image));
    const double best_length = sqrt(dot(with->dimension, with->best, with->best));
    if (dot(with->dimension, image, with->normal) * best_length >
        (dot(with->dimension, with->best, with->normal) + 1e-9 * best_length) * length) {
        memcpy(with->best, image, with->dimension * sizeof *image);
    }
}

/* A pair's linearised distance through the image that lay along the normal before a time step.
   After a long one, that need not be near any more. */
static double along_first_image(const problem *task, const double *before, const double *after,
                                const packing_contact *contact)
{
    double vector[MAX_AXES];
    double nearest[MAX_AXES];
    const double distance = separation(task, before, contact->first, contact->second, nearest);
    memcpy(vector, nearest, sizeof vector);
    if (dot(task->dimension, nearest, contact->normal) < (1 - 1e-9) * distance) {
        visit_images(task, nearest, distance + pair_contact(task, contact->first, contact->second),
                     keep_aligned, &(aligning){task->dimension, contact->normal, vector});
    }
    for (int axis = 0; axis < task->dimension; ++axis) {
        const size_t a = contact->first * task->dimension + axis;
        const size_t b = contact->second * task->dimension + axis;
        vector[axis] += (after[a] - before[a]) - (after[b] - before[b]);
    }
    return dot(task->dimension, contact->normal, vector);
}

/* The same through that image or the nearest at the end, whichever is closer to touching. */
static double along_step(const problem *task, const double *before, const double *after,
                         const packing_contact *contact)
{
    double nearest[MAX_AXES];
    separation(task, after, contact->first, contact->second, nearest);
    const double closed = pair_contact(task, contact->first, contact->second);
    const double first = along_first_image(task, before, after, contact);
    const double last = dot(task->dimension, contact->normal, nearest);
    return contact->kind != PACKING_CONTACT_LINK && fabs(last - closed) < fabs(first - closed)
               ? last
               : first;
}

/* A point can rest on a solid from the wrong side, as it has no radius. It is too near to have a
   normal of its own, and a time step holds it off the facet where it began, like any sphere. */
static clearance from_wrong_side(const problem *task, const packing_wall *wall, const double *start,
                                 const double *end, const double *normal)
{
    size_t first = 0;
    double at_start = HUGE_VAL;
    double at_end = HUGE_VAL;
    for (size_t facet = 0; facet < wall->facet_count; ++facet) {
        const double distance = wall_clearance(task, wall, facet, start, NULL).distance;
        first = distance < at_start ? facet : first;
        at_start = fmin(at_start, distance);
        at_end = fmin(at_end, wall_clearance(task, wall, facet, end, NULL).distance);
    }
    return (clearance){.distance = at_end,
                       .linearised = wall_clearance(task, wall, first, end, normal).linearised};
}

/* As separation(), by the image that is nearest to touching along the contact's normal. */
static double separation_along(const problem *task, const double *positions,
                               const packing_contact *contact, double *vector)
{
    const double closed = contact->kind == PACKING_CONTACT_LINK
                              ? 0
                              : pair_contact(task, contact->first, contact->second);
    double rest[MAX_AXES];
    double shortened[MAX_AXES];
    separation(task, positions, contact->first, contact->second, vector);
    for (int axis = 0; axis < task->dimension; ++axis) {
        shortened[axis] = rest[axis] = vector[axis] - closed * contact->normal[axis];
    }
    shorten(task, shortened);
    for (int axis = 0; axis < task->dimension; ++axis) {
        vector[axis] += shortened[axis] - rest[axis];
    }
    return sqrt(dot(task->dimension, vector, vector));
}

/* Turns a contact's two distances into relative gaps, and gives its true normal. Returns what is
   wrong with the contact, or NULL. */
static const char *measure(const problem *task, const double *before, const double *positions,
                           const packing_contact *contact, clearance *gap)
{
    const int dimension = task->dimension;
    const size_t i = contact->first;
    const size_t j = contact->second;
    double closed = wall_contact(task, i); /* the distance at which the gap is 0 */
    double scale = 0;
    double followed = HUGE_VAL;
    if (contact->kind == PACKING_CONTACT_WALL) {
        packing_wall wall;
        if (!find_wall(task, contact->wall, &wall) ||
            (has_facets(&wall) &&
             j >= wall.facet_count + (wall.shape == PACKING_SOLID && closed == 0))) {
            return "names no wall";
        }
        *gap = has_facets(&wall) && j == wall.facet_count
                   ? from_wrong_side(task, &wall,
                                     (before != NULL ? before : positions) + i * dimension,
                                     positions + i * dimension, contact->normal)
                   : wall_clearance(task, &wall, j, positions + i * dimension, contact->normal);
        scale = wall_scale(task, i);
    } else {
        if (j <= i || j >= task->count) {
            return "names no pair";
        }
        gap->distance = separation_along(task, positions, contact, gap->normal);
        gap->linearised = dot(dimension, contact->normal, gap->normal);
        followed = before != NULL ? along_step(task, before, positions, contact) : HUGE_VAL;
        for (int axis = 0; axis < dimension && gap->distance > 0; ++axis) {
            gap->normal[axis] /= gap->distance;
        }
        scale = closed = pair_contact(task, i, j);
    }
    if (contact->kind == PACKING_CONTACT_LINK) {
        const problem_link *link = find_link(task, i, j);
        if (link == NULL || (contact->force > 0 && !(link->flags & PACKING_LINK_FIXED))) {
            return "is no link, or one that cannot push";
        }
        closed = link->length;
        /* A fixed link has no gap: what it is off by counts as overlap. */
        scale = link->flags & PACKING_LINK_FIXED ? HUGE_VAL : -closed;
    } else if (contact->force < 0) {
        return "pulls";
    } else if (contact->kind != PACKING_CONTACT_WALL && !may_collide(task, i, j)) {
        return "joins spheres that do not collide";
    }
    if (fabs(followed - closed) < fabs(gap->linearised - closed)) {
        gap->linearised = followed;
    }
    gap->distance = (gap->distance - closed) / scale;
    gap->linearised = (gap->linearised - closed) / scale;
    return NULL;
}

/* Sums the contact forces on each sphere, and returns the widest gap that carries force. A run's
   forces act along the true normals, and those of a time step along the reported ones. */
static double sum_forces(const problem *task, const body_answer *given, const time_step *step,
                         double *forces, verdict *result)
{
    const int dimension = task->dimension;
    const bool linearised = step != NULL;
    double widest = 0;
    for (size_t k = 0; k < given->contact_count; ++k) {
        const packing_contact *contact = &given->contacts[k];
        clearance gap = {0};
        const bool sound = contact->first < task->count && isfinite(contact->force) &&
                           contact->force != 0 &&
                           fabs(dot(dimension, contact->normal, contact->normal) - 1) < 1e-9;
        const char *fault =
            sound ? measure(task, linearised ? step->before : NULL, given->positions, contact, &gap)
                  : "has no sphere, no force or no unit normal";
        if (fault != NULL) {
            (void)snprintf(result->text, sizeof result->text, "the contact of %zu and %zu %s",
                           contact->first, contact->second, fault);
            return HUGE_VAL;
        }
        /* Inside a curved wall or on a taut link the true gap is the narrower, and will do too. */
        widest = fmax(widest, linearised ? fmin(gap.linearised, gap.distance) : gap.distance);
        const bool own = !linearised && dot(dimension, gap.normal, gap.normal) > 0;
        for (int axis = 0; axis < dimension; ++axis) {
            const double push = contact->force * (own ? gap.normal : contact->normal)[axis];
            forces[contact->first * dimension + axis] += push;
            if (contact->kind != PACKING_CONTACT_WALL) {
                forces[contact->second * dimension + axis] -= push;
            }
        }
    }
    return widest;
}

static double ratio(double misfit, double scale)
{
    if (misfit == 0) {
        return 0;
    }
    return isfinite(misfit) && scale > 0 ? misfit / scale : HUGE_VAL;
}

static double imbalance_of_run(const problem *task, const double *positions, double *forces,
                               turning turns)
{
    double *gradient = filled(problem_coordinates(task), 0);
    check_objective(task, positions, gradient);
    for (size_t k = 0; k < problem_coordinates(task); ++k) {
        forces[k] -= gradient[k];
    }
    const double at_start = task->positions ? check_gradient_norm(task, task->positions) : 0;
    const double least = 1e-6 * fmax(task->largest_gradient, at_start);
    const double scale = fmax(movable_norm(task, gradient), least);
    free(gradient);
    return ratio(hypot(movable_norm(task, forces), turns.misfit), scale);
}

static double misfit_of_step(const problem *task, const double *positions, const time_step *step,
                             double *forces, turning turns)
{
    const size_t size = problem_coordinates(task);
    double *wishes = step->wishes != NULL ? copy_of(step->wishes, size) : filled(size, 0);
    double *velocities = filled(size, 0);
    if (step->wishes == NULL) {
        check_objective(task, step->before, wishes);
    }
    for (size_t k = 0; k < size; ++k) {
        const double mobility = problem_mobility(task, k / task->dimension);
        wishes[k] *= step->wishes != NULL ? 1 : -mobility;
        velocities[k] = (positions[k] - step->before[k]) / step->dt;
        forces[k] = wishes[k] + mobility * forces[k] - velocities[k];
    }
    const double scale = fmax(hypot(movable_norm(task, wishes), turns.wished),
                              hypot(movable_norm(task, velocities), turns.made));
    free(velocities);
    free(wishes);
    return ratio(hypot(movable_norm(task, forces), turns.misfit), scale);
}

static bool pins_hold(const problem *task, const double *start, const double *positions,
                      const time_step *step)
{
    const bool follow = task->move_pinned && step != NULL && step->wishes != NULL;
    for (size_t k = 0; k < problem_coordinates(task) && start != NULL; ++k) {
        const bool locked =
            problem_is_locked(task, k / task->dimension, (int)(k % task->dimension));
        const double way = follow && !locked ? step->dt * step->wishes[k] : 0;
        const double rounding = way == 0 ? 0 : 2 * DBL_EPSILON * (fabs(way) + fabs(start[k]));
        if ((locked || problem_mobility(task, k / task->dimension) == 0) &&
            !(fabs(positions[k] - (start[k] + way)) <= rounding)) {
            return false;
        }
    }
    return true;
}

/* The library's sums round otherwise than ours, so a figure may differ in its last digits. */
static bool within(double figure, double tolerance)
{
    return figure <= tolerance * (1 + 1e-6) + 4 * DBL_EPSILON;
}

verdict check_body_answer(const problem *task, const body_answer *given, const time_step *step)
{
    const bool bodies = problem_has_bodies(task);
    verdict result = {.overlap =
                          bodies ? check_body_overlap(task, given->positions, given->orientations)
                                 : check_overlap(task, given->positions)};
    const bool weighed = step != NULL || task->objective != OBJECTIVE_NONE;
    if (bodies ? isfinite(result.overlap) : weighed) {
        double *forces = filled(problem_coordinates(task), 0);
        turning turns = {0, 0, 0};
        const double widest = bodies ? sum_body_forces(task, given, step, forces, &turns, &result)
                                     : sum_forces(task, given, step, forces, &result);
        const double misfit = step != NULL
                                  ? misfit_of_step(task, given->positions, step, forces, turns)
                                  : imbalance_of_run(task, given->positions, forces, turns);
        result.residual = weighed ? fmax(widest, misfit) : 0;
        free(forces);
    }
    if (!pins_hold(task, step != NULL ? step->before : task->positions, given->positions, step)) {
        (void)snprintf(result.text, sizeof result.text,
                       "a pinned sphere, or a locked axis, has moved");
    } else if (result.text[0] == '\0') {
        (void)snprintf(result.text, sizeof result.text, "overlap %.9g of %g, residual %.9g of %g",
                       result.overlap, task->overlap_tolerance, result.residual, task->tolerance);
        result.certified =
            within(result.overlap - (bodies ? GAP_ACCURACY : 0), task->overlap_tolerance) &&
            within(result.residual, task->tolerance);
    }
    return result;
}

verdict check_answer(const problem *task, const answer *given, const time_step *step)
{
    const body_answer whole = {given->positions, NULL, given->contact_count, given->contacts, NULL};
    return problem_has_bodies(task) ? (verdict){.text = "bodies need check_body_answer()"}
                                    : check_body_answer(task, &whole, step);
}

const char *check_unfinished(const problem *task, const double *positions, const time_step *step,
                             double overlap, bool driven)
{
    if (!within(check_overlap(task, positions), fmax(overlap, task->overlap_tolerance))) {
        return "an uncertified step has added overlap";
    }
    double wished = 0;
    double made = 0;
    for (size_t k = 0; k < problem_coordinates(task); ++k) {
        const double mobility = problem_mobility(task, k / task->dimension);
        const double way = fabs(positions[k] - step->before[k]) - DBL_EPSILON * fabs(positions[k]);
        wished += mobility > 0 ? pow(step->dt * step->wishes[k], 2) / mobility : 0;
        made += mobility > 0 && way > 0 ? way * way / mobility : 0;
    }
    return driven || overlap > task->overlap_tolerance || made <= wished * (1 + 1e-9)
               ? NULL
               : "an uncertified step has gone farther than was wished";
}
