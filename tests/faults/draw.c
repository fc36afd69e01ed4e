#include "draw.h"
#include "solving.h"

#include <stdio.h>

#define PICK_WITH(random, options) (options)[dice_below(random, COUNT_OF(options))]
#define PICK(drawn, options) PICK_WITH(&(drawn)->random, options)

static void note(trial *drawn, const char *word)
{
    const size_t used = strlen(drawn->summary);
    (void)snprintf(drawn->summary + used, sizeof drawn->summary - used, " %s", word);
}

static bool maybe(trial *drawn, double probability, const char *word)
{
    const bool yes = dice_chance(&drawn->random, probability);
    if (yes) {
        note(drawn, word);
    }
    return yes;
}

void trial_draw_point(trial *drawn, double *point)
{
    trial_point(drawn, &drawn->random, point);
}

/* No radius is above 0.5. */
static void draw_sizes(trial *drawn)
{
    problem *task = &drawn->task;
    const double spread =
        maybe(drawn, 0.15, "sizes-1:100") ? 100 : maybe(drawn, 0.4, "sizes-1:2") + 1;
    const double points = maybe(drawn, 0.08, "points") ? 0.3 : 0;
    for (size_t i = 0; i < task->count; ++i) {
        const bool is_point = i > 0 && dice_chance(&drawn->random, points);
        task->radii[i] = is_point ? 0 : 0.5 / pow(spread, dice_uniform(&drawn->random, 0, 1));
    }
}

static void draw_start(trial *drawn)
{
    static const char *const kinds[] = {"uniform",    "uniform",   "gaussian", "gaussian",
                                        "coincident", "collinear", "planar",   "lattice",
                                        "twins",      "outside"};
    problem *task = &drawn->task;
    const char *kind = PICK(drawn, kinds);
    note(drawn, kind);
    for (size_t i = 0; i < task->count; ++i) {
        double *x = task->positions + i * task->dimension;
        trial_draw_point(drawn, x);
        size_t digits = i;
        for (int axis = 0; axis < task->dimension; ++axis, digits /= 4) {
            if (strcmp(kind, "gaussian") == 0) {
                x[axis] = dice_gaussian(&drawn->random);
            } else if (strcmp(kind, "coincident") == 0 ||
                       (strcmp(kind, "planar") == 0 && axis > 1)) {
                x[axis] = 0;
            } else if (strcmp(kind, "collinear") == 0) {
                x[axis] = x[0];
            } else if (strcmp(kind, "lattice") == 0) {
                x[axis] = 0.75 * ((double)(digits % 4) - 1);
            } else if (strcmp(kind, "twins") == 0 && i % 2) {
                x[axis] = x[axis - task->dimension];
            } else if (strcmp(kind, "outside") == 0) {
                x[axis] += 2 * drawn->side;
            }
        }
    }
}

static packing_wall *add_round_wall(trial *drawn, packing_shape shape, bool inside, double radius)
{
    packing_wall *wall = problem_add_wall(&drawn->task, shape);
    wall->inside = inside;
    wall->radius = radius;
    wall->direction[drawn->task.dimension - 1] = 1;
    return wall;
}

/* Returns whether it holds the spheres from below, on the last axis. */
static bool draw_container(trial *drawn)
{
    problem *task = &drawn->task;
    const double half = drawn->side / 2;
    const int last = task->dimension - 1;
    if (maybe(drawn, 0.25, "open")) {
        return false;
    }
    if (maybe(drawn, 0.2, "ball")) {
        add_round_wall(drawn, PACKING_BALL, true, half * sqrt(task->dimension));
        return true;
    }
    if (last > 0 && maybe(drawn, 0.15, "cylinder")) {
        add_round_wall(drawn, PACKING_CYLINDER, true, half * sqrt(last));
        task->lower[last] = -half;
        task->upper[last] = half;
        return true;
    }
    problem_set_cube(task, -half, half, maybe(drawn, 0.4, "periodic"));
    if (task->periodic[0] && maybe(drawn, 0.3, "slab")) {
        task->periodic[last] = 0;
    } else if (!task->periodic[0] && maybe(drawn, 0.3, "slope")) {
        packing_wall *slope = problem_add_wall(task, PACKING_HALF_SPACE);
        slope->direction[0] = 0.3;
        slope->direction[last] = 1;
        slope->point[last] = -half;
        task->upper[last] = HUGE_VAL;
    }
    return !task->periodic[last];
}

static void draw_obstacle(trial *drawn)
{
    static const packing_shape shapes[] = {PACKING_BALL, PACKING_CYLINDER, PACKING_FACETS,
                                           PACKING_DISTANCE};
    static const char *const names[] = {"", "ball-obstacle", "rod", "facets", "own-obstacle"};
    const int dimension = drawn->task.dimension;
    packing_shape shape = dimension == 2 || dimension == 3 ? PICK(drawn, shapes) : PACKING_BALL;
    /* A rod would cut across a tilted edge, and the checker wraps the host's points into a box. */
    shape = drawn->task.tilted && shape != PACKING_FACETS ? PACKING_BALL : shape;
    note(drawn, names[shape]);
    packing_wall *wall = add_round_wall(drawn, shape, false, drawn->side / 8);
    wall->facet_count = 1 + dice_below(&drawn->random, 3);
    wall->vertices = drawn->vertices;
    for (size_t k = 0; k < COUNT_OF(drawn->vertices); ++k) {
        drawn->vertices[k] = dice_uniform(&drawn->random, -0.2, 0.2) * drawn->side;
    }
}

/* The tilts leave the volume as it is. */
static bool draw_cell(trial *drawn)
{
    problem *task = &drawn->task;
    const int last = task->dimension - 1;
    const bool periodic = maybe(drawn, 0.75, "periodic");
    if (periodic && maybe(drawn, 0.4, "small")) {
        drawn->side = dice_uniform(&drawn->random, 1.3, 2.5);
        task->count =
            1 + dice_below(&drawn->random, (size_t)pow(drawn->side / LOOSE_CELL, task->dimension));
    }
    problem_set_cube(task, -drawn->side / 2, drawn->side / 2, periodic);
    task->periodic[last] = periodic && !maybe(drawn, 0.3, "slab");
    task->tilted = last > 0 && maybe(drawn, 0.8, "tilted");
    const double most = periodic ? 0.8 : 0.3;
    for (int edge = 1; edge <= last && task->tilted; ++edge) {
        for (int axis = 0; axis < edge; ++axis) {
            task->tilt[edge][axis] = dice_uniform(&drawn->random, -most, most) * drawn->side;
        }
    }
    return !task->periodic[last];
}

/* An L, about the origin, that is this wide. */
static void draw_solid(trial *drawn, bool inside, double width)
{
    const size_t dimension = (size_t)drawn->task.dimension;
    drawn->solid = mesh_l_room((int)dimension, width / 2, maybe(drawn, 0.5, "pillar"));
    for (size_t at = 0; at < drawn->solid.facet_count * dimension * dimension; ++at) {
        double *x = &drawn->solid.vertices[at];
        *x = (at % dimension == 2 ? 2 * *x : *x) - 0.49 * width;
    }
    problem_add_solid(&drawn->task, drawn->solid, inside);
}

static bool draw_general_container(trial *drawn)
{
    const bool has_solids = drawn->task.dimension == 2 || drawn->task.dimension == 3;
    if (has_solids && maybe(drawn, 0.3, "in-solid")) {
        draw_solid(drawn, true, 1.4 * drawn->side);
        return true;
    }
    const bool has_floor = maybe(drawn, 0.7, "cell") ? draw_cell(drawn) : draw_container(drawn);
    if (has_solids && maybe(drawn, 0.2, "solid-obstacle")) {
        draw_solid(drawn, false, 0.35 * drawn->side);
    }
    return has_floor;
}

/* A sphere with its clearance is no larger than one without. */
static void draw_margins_and_locks(trial *drawn)
{
    problem *task = &drawn->task;
    task->clearance = maybe(drawn, 0.3, "clearance") ? dice_uniform(&drawn->random, 0, 0.2) : 0;
    task->wall_clearance =
        maybe(drawn, 0.3, "wall-clearance") ? dice_uniform(&drawn->random, 0, 0.1) : 0;
    const bool locks = task->dimension > 1 && maybe(drawn, 0.2, "locks");
    for (size_t i = 0; i < task->count; ++i) {
        task->radii[i] *= 1 - fmax(task->clearance, 2 * task->wall_clearance);
        task->locks[i] = locks && dice_chance(&drawn->random, 0.3)
                             ? 1 << dice_below(&drawn->random, (size_t)task->dimension)
                             : 0;
    }
}

static void draw_ties(trial *drawn)
{
    problem *task = &drawn->task;
    dice *random = &drawn->random;
    const bool mobilities = maybe(drawn, 0.2, "mobilities");
    const bool groups = maybe(drawn, 0.15, "groups");
    for (size_t i = 0; i < task->count; ++i) {
        task->mobilities[i] = mobilities ? pow(10, dice_uniform(random, -1, 1)) : 1;
        task->weights[i] = mobilities ? dice_uniform(random, 0.2, 2) : 1;
        task->groups[i] = groups ? (double)dice_below(random, 3) : 0;
    }
    if (groups) {
        problem_exempt(task, 1, (int)dice_below(random, 3));
    }
    if (task->count > 0 && maybe(drawn, 0.12, "pins")) {
        task->mobilities[0] = task->mobilities[dice_below(random, task->count)] = 0;
    }
    if (task->count > 1 && maybe(drawn, 0.15, "links")) {
        for (size_t i = 1; i < task->count; i += 1 + dice_below(random, 4)) {
            const size_t j = dice_below(random, i);
            const double contact = task->radii[i] + task->radii[j] + task->clearance;
            const double length = dice_uniform(random, 1, 1.2);
            problem_add_link(task, j, i, length < 1.1 && contact > 0 ? contact : length,
                             (unsigned)dice_below(random, 4));
        }
    }
}

static void draw_objective(trial *drawn, bool has_floor, bool plain_scale)
{
    static const char *const names[] = {"quadratic", "nearest", "none", "field", "own-objective"};
    problem *task = &drawn->task;
    const bool periodic = task->periodic[0];
    const bool fits[] = {!periodic, true, true, has_floor, !periodic && plain_scale};
    do {
        task->objective = (objective_kind)dice_below(&drawn->random, COUNT_OF(fits));
    } while (!fits[task->objective]);
    note(drawn, names[task->objective]);
    task->field[task->dimension - 1] = -pow(10, dice_uniform(&drawn->random, -3, 3));
    memcpy(task->targets, task->positions, problem_coordinates(task) * sizeof(double));
    if (task->objective == OBJECTIVE_NEAREST && maybe(drawn, 0.3, "targets")) {
        for (size_t k = 0; k < problem_coordinates(task); ++k) {
            task->targets[k] += dice_gaussian(&drawn->random);
        }
    }
}

static void draw_scale(trial *drawn)
{
    drawn->scale = pow(10, dice_uniform(&drawn->random, -9, 9));
    drawn->offset = maybe(drawn, 0.3, "far") ? 1e5 * drawn->scale : 0;
    scene_transform(&drawn->task, drawn->scale, drawn->offset);
    for (size_t k = 0; k < COUNT_OF(drawn->vertices); ++k) {
        drawn->vertices[k] = drawn->vertices[k] * drawn->scale + drawn->offset;
    }
    for (size_t k = 0; k < drawn->solid.facet_count * drawn->task.dimension * drawn->task.dimension;
         ++k) {
        drawn->solid.vertices[k] = drawn->solid.vertices[k] * drawn->scale + drawn->offset;
    }
}

void trial_draw_method(trial *drawn)
{
    static const algorithm_kind papers[] = {DAHA, DAHA, NAP, NAV, AHA};
    drawn->algorithm = dice_chance(&drawn->random, 0.7) ? AUTO : PICK(drawn, papers);
    note(drawn, algorithm_names[drawn->algorithm]);
    drawn->constraint = maybe(drawn, 0.25, "smooth") ? SMOOTH : NONSMOOTH;
    drawn->constraint = maybe(drawn, 0.08, "own-constraint") ? CUBIC : drawn->constraint;
}

call trial_draw_call(trial *drawn, bool by_time_step)
{
    call next = {.by_time_step = by_time_step};
    next.dt = pow(10, dice_uniform(&drawn->random, -2, 1));
    for (size_t k = 0; k < problem_coordinates(&drawn->task); ++k) {
        next.wishes[k] = 0.1 * drawn->scale * dice_gaussian(&drawn->random) / next.dt;
    }
    return next;
}

void trial_draw(trial *drawn, uint64_t seed, geometry_kind geometry)
{
    static const int dimensions[] = {1, 1, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, 5, 6, 7, 8};
    static const size_t counts[] = {4, 12, 12, 25, 25, 40, 40, MOST_SPHERES - 20};
    dice random = {seed};
    const bool general = geometry == GENERAL_GEOMETRY;
    const int dimension = PICK_WITH(&random, dimensions);
    /* The checker tries all images, which are too many beyond four axes. */
    trial_create(drawn, general && dimension > 4 ? 3 : dimension);
    drawn->random = random;
    problem *task = &drawn->task;
    task->count = dice_below(&drawn->random, PICK(drawn, counts));
    (void)snprintf(drawn->summary, sizeof drawn->summary, "seed %llu: %dD N=%zu",
                   (unsigned long long)seed, task->dimension, task->count);

    /* A cubic grid of unit cells fits with room to spare, unless the problem is tight. */
    const bool tight = !general && maybe(drawn, 0.1, "tight");
    const double row = pow((double)task->count, 1.0 / task->dimension);
    drawn->side = fmax(2.5, tight ? 0.85 * row : LOOSE_CELL * ceil(row));
    draw_sizes(drawn);
    draw_start(drawn);
    const bool has_floor = general ? draw_general_container(drawn) : draw_container(drawn);
    if (dice_chance(&drawn->random, 0.2)) {
        draw_obstacle(drawn);
    }
    if (general) {
        draw_margins_and_locks(drawn);
    }
    draw_ties(drawn);
    const bool scaled = maybe(drawn, 0.3, "scaled");
    draw_objective(drawn, has_floor, !scaled);
    if (scaled) {
        draw_scale(drawn);
    }
    task->tolerance = maybe(drawn, 0.15, "tolerance-1e-6") ? 1e-6 : 1e-3;
    task->overlap_tolerance = maybe(drawn, 0.15, "overlap-1e-4") ? 1e-4 : 1e-9;
    trial_draw_method(drawn);
    trial_open(drawn);
}
