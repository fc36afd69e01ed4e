/* The first half of the certificate. */
#include "checker.h"
#include "distances.h"

#include <float.h>
#include <stdlib.h>

enum { ALL_PAIRS_UP_TO = 2000, LEAF = 16 };

static double worse_pair(const problem *task, const double *positions, size_t i, size_t j,
                         double worst)
{
    double vector[MAX_AXES];
    const double distance = separation(task, positions, i, j, vector);
    const double contact = pair_contact(task, i, j);
    const bool worse = distance < contact && 1 - distance / contact > worst;
    return worse && may_collide(task, i, j) ? 1 - distance / contact : worst;
}

double overlap_of_all_pairs(const problem *task, const double *positions)
{
    double worst = 0;
    for (size_t i = 0; i < task->count; ++i) {
        for (size_t j = 0; j < i; ++j) {
            worst = worse_pair(task, positions, i, j, worst);
        }
    }
    return worst;
}

/* A k-d tree of bounding boxes. Node n has the children 2n and 2n + 1, which halve its range. */
typedef struct tree {
    const problem *task;
    const double *positions;
    size_t *order;
    double *boxes; /* for each node and axis, the least and the greatest coordinate */
    double worst;
} tree;

typedef struct branch {
    size_t node, begin, end;
} branch;

static branch child(branch parent, bool upper)
{
    const size_t middle = parent.begin + (parent.end - parent.begin) / 2;
    return upper ? (branch){2 * parent.node + 1, middle, parent.end}
                 : (branch){2 * parent.node, parent.begin, middle};
}

static double coordinate(const tree *index, size_t place, int axis)
{
    const problem *task = index->task;
    return wrapped(task, axis, index->positions[index->order[place] * task->dimension + axis]);
}

/* Hoare's selection: puts the spheres below the median before those above it. */
static void split(tree *index, branch range, int axis)
{
    const ptrdiff_t middle = (ptrdiff_t)child(range, true).begin;
    ptrdiff_t first = (ptrdiff_t)range.begin;
    ptrdiff_t last = (ptrdiff_t)range.end - 1;
    while (first < last) {
        const double pivot = coordinate(index, middle, axis);
        ptrdiff_t low = first;
        ptrdiff_t high = last;
        while (low <= high) {
            while (coordinate(index, low, axis) < pivot) {
                ++low;
            }
            while (coordinate(index, high, axis) > pivot) {
                --high;
            }
            if (low <= high) {
                const size_t kept = index->order[low];
                index->order[low++] = index->order[high];
                index->order[high--] = kept;
            }
        }
        first = high < middle ? low : first;
        last = middle < low ? high : last;
    }
}

static void build(tree *index, branch range)
{
    const problem *task = index->task;
    double *box = index->boxes + range.node * 2 * task->dimension;
    int longest = 0;
    double longest_spread = 0;
    for (int axis = 0; axis < task->dimension; ++axis) {
        double least = HUGE_VAL;
        double greatest = -HUGE_VAL;
        for (size_t place = range.begin; place < range.end; ++place) {
            const double x = coordinate(index, place, axis);
            /* The margin covers the rounding of a wrapped coordinate. */
            const double reach = (task->radii[index->order[place]] + task->clearance / 2) * 1.001 +
                                 fabs(x) * DBL_EPSILON;
            least = x - reach < least ? x - reach : least;
            greatest = x + reach > greatest ? x + reach : greatest;
        }
        box[2 * axis] = least;
        box[2 * axis + 1] = greatest;
        if (greatest - least > longest_spread) {
            longest = axis;
            longest_spread = greatest - least;
        }
    }
    if (range.end - range.begin > LEAF) {
        split(index, range, longest);
        build(index, child(range, false));
        build(index, child(range, true));
    }
}

static bool boxes_meet(const tree *index, branch a, branch b)
{
    const problem *task = index->task;
    const double *p = index->boxes + a.node * 2 * task->dimension;
    const double *q = index->boxes + b.node * 2 * task->dimension;
    for (int axis = 0; axis < task->dimension; ++axis, p += 2, q += 2) {
        const double between = shortest(task, axis, ((p[0] - q[0]) + (p[1] - q[1])) / 2);
        if (fabs(between) > ((p[1] - p[0]) + (q[1] - q[0])) / 2) {
            return false;
        }
    }
    return true;
}

/* Visits each pair with one sphere in `a` and an earlier one in `b`. */
static void visit(tree *index, branch a, branch b)
{
    if (b.begin >= a.end || !boxes_meet(index, a, b)) {
        return;
    }
    if (a.end - a.begin > LEAF && a.end - a.begin >= b.end - b.begin) {
        visit(index, child(a, false), b);
        visit(index, child(a, true), b);
    } else if (b.end - b.begin > LEAF) {
        visit(index, a, child(b, false));
        visit(index, a, child(b, true));
    } else {
        for (size_t i = a.begin; i < a.end; ++i) {
            for (size_t j = b.begin; j < b.end && j < i; ++j) {
                index->worst = worse_pair(index->task, index->positions, index->order[i],
                                          index->order[j], index->worst);
            }
        }
    }
}

double overlap_by_tree(const problem *task, const double *positions)
{
    const size_t nodes = 4 * (task->count / LEAF + 1);
    tree index = {task, positions, allocate_zeroed(task->count, sizeof(size_t)),
                  allocate_zeroed(nodes * 2 * task->dimension, sizeof(double)), 0};
    for (size_t i = 0; i < task->count; ++i) {
        index.order[i] = i;
    }
    const branch root = {1, 0, task->count};
    build(&index, root);
    visit(&index, root, root);
    free(index.boxes);
    free(index.order);
    return index.worst;
}

static double overlap_of_wall(const problem *task, const double *positions,
                              const packing_wall *wall)
{
    if (has_facets(wall)) {
        return overlap_of_facets(task, positions, wall);
    }
    double worst = 0;
    for (size_t i = 0; i < task->count; ++i) {
        const double *centre = positions + i * task->dimension;
        const double depth =
            wall_contact(task, i) - wall_clearance(task, wall, 0, centre, NULL).distance;
        if (isnan(depth)) {
            return HUGE_VAL;
        }
        worst = depth > 0 ? fmax(worst, depth / wall_scale(task, i)) : worst;
    }
    return worst;
}

double check_overlap(const problem *task, const double *positions)
{
    if (problem_has_bodies(task)) {
        return check_body_overlap(task, positions, task->orientations);
    }
    for (size_t k = 0; k < problem_coordinates(task); ++k) {
        if (!isfinite(positions[k])) {
            return HUGE_VAL;
        }
    }
    double worst = task->count <= ALL_PAIRS_UP_TO || task->tilted
                       ? overlap_of_all_pairs(task, positions)
                       : overlap_by_tree(task, positions);
    const double period = shortest_period(task);
    for (size_t i = 0; i < task->count; ++i) {
        if (pair_contact(task, i, i) > period && may_collide(task, i, i)) {
            worst = fmax(worst, 1 - period / pair_contact(task, i, i));
        }
    }
    for (uint64_t id = 0; id < 2 * (uint64_t)task->dimension; ++id) {
        packing_wall face;
        if (box_face(task, id, &face)) {
            worst = fmax(worst, overlap_of_wall(task, positions, &face));
        }
    }
    for (size_t k = 0; k < task->wall_count; ++k) {
        worst = fmax(worst, overlap_of_wall(task, positions, &task->walls[k]));
    }
    for (size_t k = 0; k < task->link_count; ++k) {
        const problem_link *link = &task->links[k];
        double vector[MAX_AXES];
        const double excess =
            separation(task, positions, link->first, link->second, vector) / link->length - 1;
        worst = fmax(worst, link->flags & PACKING_LINK_FIXED ? fabs(excess) : excess);
    }
    return worst;
}
