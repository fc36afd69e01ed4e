/* The first half of the certificate, for bodies. Long capsules are cut into short ones, and a tree
   of the pieces' boxes is laid over itself and over its periodic images. */
#include "checker.h"
#include "distances.h"
#include "planes.h"

#include <float.h>
#include <stdlib.h>

enum { LEAF = 6, MOST_CUTS = 64 };

typedef struct box {
    double low[3], high[3];
} box;

typedef struct item {
    box bounds; /* moved into the cell */
    size_t part;
} item;

typedef struct placed {
    piece part;
    size_t body;
    double moves[3]; /* how many of each edge took its box into the cell */
} placed;

typedef struct node {
    box bounds;
    size_t begin, end;
    size_t children; /* the first of two, or 0 */
} node;

typedef struct forest {
    const problem *task;
    const double *positions;
    vec edges[3], duals[3]; /* 0 unless periodic */
    size_t count, node_count;
    placed *parts;
    item *items;
    node *nodes;
    double image[3], shift[3]; /* of the second tree: in edges, and as a vector */
    double gap;
} forest;

static vec in_edges(const forest *own, const double *counts)
{
    return vec_along(vec_along(vec_times(counts[0], own->edges[0]), counts[1], own->edges[1]),
                     counts[2], own->edges[2]);
}

static size_t cuts_of(const problem *task, size_t body)
{
    const double thickness = 2 * task->radii[body] + task->clearance;
    const double length = task->lengths[body];
    return length < 4 * MOST_CUTS * thickness ? 1 + (size_t)(length / (4 * thickness))
           : length > 0                       ? MOST_CUTS
                                              : 1;
}

static void place(forest *own, size_t body, piece part)
{
    const problem *task = own->task;
    placed *entry = &own->parts[own->count];
    *entry = (placed){part, body, {0, 0, 0}};
    const vec middle = vec_add(body_centre(task, own->positions, body), part.at);
    for (int k = 0; k < 3; ++k) {
        entry->moves[k] = -floor(vec_dot(own->duals[k], middle));
    }
    const vec moved = vec_add(middle, in_edges(own, entry->moves));
    item *boxed = &own->items[own->count];
    boxed->part = own->count++;
    for (int k = 0; k < 3; ++k) {
        const vec axis = {k == 0, k == 1, k == 2};
        const double width = vec_dot(surface_point(&part, axis), axis) + task->clearance / 2;
        const double safe = 1.001 * width + 8 * DBL_EPSILON * vec_length(middle);
        boxed->bounds.low[k] = vec_dot(moved, axis) - safe;
        boxed->bounds.high[k] = vec_dot(moved, axis) + safe;
    }
}

static void place_all(forest *own, const double *orientations)
{
    const problem *task = own->task;
    size_t total = 0;
    for (size_t i = 0; i < task->count; ++i) {
        total += body_piece_count(task, i) * cuts_of(task, i);
    }
    own->parts = allocate_zeroed(total, sizeof *own->parts);
    own->items = allocate_zeroed(total, sizeof *own->items);
    own->nodes = allocate_zeroed(2 * total, sizeof *own->nodes);
    for (size_t i = 0; i < task->count; ++i) {
        const size_t cuts = cuts_of(task, i);
        for (size_t k = 0; k < body_piece_count(task, i); ++k) {
            const piece whole = body_piece(task, orientations, i, k);
            piece part = whole;
            part.half = vec_times(1 / (double)cuts, whole.half);
            for (size_t c = 0; c < cuts; ++c) {
                part.at = vec_along(whole.at, (double)(2 * c + 1) - (double)cuts, part.half);
                place(own, i, part);
            }
        }
    }
}

static void enclose(box *whole, const double *low, const double *high)
{
    for (int k = 0; k < 3; ++k) {
        whole->low[k] = low[k] < whole->low[k] ? low[k] : whole->low[k];
        whole->high[k] = high[k] > whole->high[k] ? high[k] : whole->high[k];
    }
}

/* Halves the widest spread of the boxes' lower corners. */
static void build(forest *own, node *at, size_t begin, size_t end)
{
    static const box nothing = {{HUGE_VAL, HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}};
    item *items = own->items;
    box corners = nothing;
    *at = (node){nothing, begin, end, 0};
    for (size_t k = begin; k < end; ++k) {
        enclose(&at->bounds, items[k].bounds.low, items[k].bounds.high);
        enclose(&corners, items[k].bounds.low, items[k].bounds.low);
    }
    if (end - begin <= LEAF) {
        return;
    }
    int axis = 0;
    for (int k = 1; k < 3; ++k) {
        axis = corners.high[k] - corners.low[k] > corners.high[axis] - corners.low[axis] ? k : axis;
    }
    size_t middle = begin;
    for (size_t k = begin; k < end; ++k) {
        if (2 * items[k].bounds.low[axis] < corners.low[axis] + corners.high[axis]) {
            const item kept = items[middle];
            items[middle++] = items[k];
            items[k] = kept;
        }
    }
    middle = middle > begin && middle < end ? middle : (begin + end) / 2;
    at->children = own->node_count;
    own->node_count += 2;
    build(own, &own->nodes[at->children], begin, middle);
    build(own, &own->nodes[at->children + 1], middle, end);
}

static bool boxes_meet(const forest *own, const box *a, const box *b)
{
    bool meet = true;
    for (int k = 0; k < 3; ++k) {
        meet &=
            (a->low[k] <= b->high[k] + own->shift[k]) & (b->low[k] + own->shift[k] <= a->high[k]);
    }
    return meet;
}

static void try_pair(forest *own, const placed *a, const placed *b)
{
    const problem *task = own->task;
    double moves[3];
    for (int k = 0; k < 3; ++k) {
        moves[k] = a->moves[k] - b->moves[k] - own->image[k];
    }
    const bool itself = a->body == b->body && moves[0] == 0 && moves[1] == 0 && moves[2] == 0;
    if (itself || !groups_collide(task, a->body, b->body)) {
        return;
    }
    const vec centres = vec_sub(body_centre(task, own->positions, a->body),
                                body_centre(task, own->positions, b->body));
    const vec between =
        vec_add(vec_add(centres, in_edges(own, moves)), vec_sub(a->part.at, b->part.at));
    own->gap = fmin(own->gap, gap_of_pieces(task->dimension, &a->part, &b->part, between,
                                            task->clearance, own->gap));
}

/* With `once`, the two trees are the same and unmoved, so a pair counts in one order alone. */
static void visit(forest *own, const node *a, const node *b, bool once)
{
    if ((once && b->begin >= a->end) || own->gap <= -1 ||
        !boxes_meet(own, &a->bounds, &b->bounds)) {
        return;
    }
    if (a->children != 0 && (b->children == 0 || a->end - a->begin >= b->end - b->begin)) {
        visit(own, &own->nodes[a->children], b, once);
        visit(own, &own->nodes[a->children + 1], b, once);
    } else if (b->children != 0) {
        visit(own, a, &own->nodes[b->children], once);
        visit(own, a, &own->nodes[b->children + 1], once);
    } else {
        for (size_t i = a->begin; i < a->end; ++i) {
            for (size_t j = b->begin; j < b->end && !(once && j >= i); ++j) {
                if (boxes_meet(own, &own->items[i].bounds, &own->items[j].bounds)) {
                    try_pair(own, &own->parts[own->items[i].part], &own->parts[own->items[j].part]);
                }
            }
        }
    }
}

/* Of two opposite images it takes the one whose first count other than 0 is above 0. */
static void visit_from_edge(forest *own, int edge, double reach, bool unmoved)
{
    if (edge == 3) {
        vec_store(3, in_edges(own, own->image), own->shift);
        visit(own, own->nodes, own->nodes, unmoved);
        return;
    }
    const long most = (long)ceil(2.002 * reach * vec_length(own->duals[edge]));
    for (long k = unmoved ? 0 : -most; k <= most; ++k) {
        own->image[edge] = (double)k;
        visit_from_edge(own, edge + 1, reach, unmoved && k == 0);
    }
}

static double gap_of_pairs(const problem *task, pose where)
{
    forest own = {task, where.positions, .node_count = 1};
    for (int k = 0; k < task->dimension; ++k) {
        double edge[MAX_AXES] = {0};
        double dual[MAX_AXES] = {0};
        for (int axis = 0; axis < task->dimension && task->periodic[k]; ++axis) {
            edge[axis] = problem_edge(task, k, axis);
        }
        if (task->periodic[k] && task->tilted) {
            dual_edge(task, k, dual);
        } else if (task->periodic[k]) {
            dual[k] = 1 / edge[k];
        }
        own.edges[k] = vec_load(3, edge);
        own.duals[k] = vec_load(3, dual);
    }
    place_all(&own, where.orientations);
    double reach = 0;
    for (size_t k = 0; k < own.count; ++k) {
        reach = fmax(reach, piece_reach(&own.parts[k].part) + task->clearance / 2);
    }
    build(&own, own.nodes, 0, own.count);
    visit_from_edge(&own, 0, reach, true);
    free(own.nodes);
    free(own.items);
    free(own.parts);
    return own.gap;
}

static double gap_of_wall(const problem *task, pose where, const packing_wall *wall, double gap)
{
    for (size_t i = 0; i < task->count; ++i) {
        const vec centre = body_centre(task, where.positions, i);
        for (size_t k = 0; k < body_piece_count(task, i); ++k) {
            const piece part = body_piece(task, where.orientations, i, k);
            gap = fmin(gap, gap_to_wall(task, wall, i, centre, &part, gap));
        }
        gap = gap > -1 && is_cut_off(task, wall, where, i) ? -1 : gap;
    }
    return gap;
}

static bool is_sound(const problem *task, pose where)
{
    const size_t width = problem_orientation_width(task);
    bool sound = task->link_count == 0;
    for (size_t k = 0; k < task->wall_count; ++k) {
        sound &= task->walls[k].shape != PACKING_DISTANCE;
    }
    for (size_t i = 0; i < task->count; ++i) {
        const double *q = where.orientations + i * width;
        const double square = dot((int)width, q, q);
        sound &= isfinite(vec_length(body_centre(task, where.positions, i))) && isfinite(square) &&
                 (width == 1 || square > 0);
    }
    return sound;
}

double check_body_overlap(const problem *task, const double *positions, const double *orientations)
{
    const pose where = {positions, orientations};
    if (!is_sound(task, where)) {
        return HUGE_VAL;
    }
    double gap = gap_of_pairs(task, where);
    for (uint64_t id = 0; id < 2 * (uint64_t)task->dimension; ++id) {
        packing_wall face;
        gap = box_face(task, id, &face) ? gap_of_wall(task, where, &face, gap) : gap;
    }
    for (size_t k = 0; k < task->wall_count; ++k) {
        gap = gap_of_wall(task, where, &task->walls[k], gap);
    }
    return fabs(gap);
}
