#include "draw.h"
#include "pieces.h"

#include <stdio.h>
#include <stdlib.h>

enum { OPEN, BOX, PERIODIC, SLAB, TILTED, BALL, CYLINDER, ROOM, CONTAINERS };
enum { NO_OBSTACLE, BOULDER, PILLAR, SHEET, BLOCK, OBSTACLES };

static double log_uniform(dice *random, double lowest, double highest)
{
    return exp(dice_uniform(random, log(lowest), log(highest)));
}

/* A random walk of spheres that overlap, about a centre that need not be in any. */
static void draw_clump(problem *task, dice *random)
{
    const int dimension = task->dimension;
    const size_t count = 1 + dice_below(random, 6);
    double centres[18];
    double radii[6];
    for (size_t k = 0; k < count; ++k) {
        double *centre = centres + k * dimension;
        radii[k] = dice_uniform(random, 0.5, 1);
        dice_direction(random, dimension, centre);
        for (int axis = 0; axis < dimension && k > 0; ++axis) {
            centre[axis] = centre[axis - dimension] + radii[k] * centre[axis];
        }
    }
    problem_add_clump(task, count, centres, radii);
}

/* Returns the longest aspect ratio. */
static double draw_shapes(problem *task, int kind, double unit, dice *random)
{
    const double spread = dice_chance(random, 0.5) ? 1 : 2.5;
    const double slenderness = dice_uniform(random, 0, 1);
    double longest = 1;
    draw_clump(task, random);
    draw_clump(task, random);
    for (size_t i = 0; i < task->count; ++i) {
        const int own = kind == MIXED_KINDS ? (int)dice_below(random, 4) : kind;
        const double radius = task->radii[i] = unit * log_uniform(random, 0.5, 0.5 * spread);
        turn_at_random(task, i, random);
        if (own == PACKING_BODY_CAPSULE) {
            task->lengths[i] = 2 * radius * (pow(100, slenderness) - 1);
        } else if (own == PACKING_BODY_ELLIPSOID) {
            double axes[3] = {radius, radius,
                              radius * pow(10, slenderness * dice_uniform(random, 0, 1))};
            axes[dice_below(random, 2)] *= pow(10, slenderness);
            problem_set_ellipsoid(task, i, axes);
        } else if (own == PACKING_BODY_CLUMP) {
            task->clumps[i] = (double)(1 + dice_below(random, 2));
        }
        longest = fmax(longest, body_reach(task, i) / radius);
    }
    return longest;
}

static void draw_container(drawn *trial, int container, double side, dice *random)
{
    problem *task = &trial->task;
    const int dimension = task->dimension;
    if (container != OPEN && container != BALL && container != ROOM) {
        problem_set_cube(task, 0, side, container == PERIODIC || container == SLAB);
    }
    task->periodic[dimension - 1] &= container != SLAB;
    if (container == TILTED) {
        task->tilted = true;
        task->tilt[1][0] = side * dice_uniform(random, -0.7, 0.7);
        for (int axis = 0; axis < dimension; ++axis) {
            task->periodic[axis] = dice_chance(random, 0.6);
        }
    } else if (container == BALL || container == CYLINDER) {
        packing_wall *wall =
            problem_add_wall(task, container == BALL ? PACKING_BALL : PACKING_CYLINDER);
        wall->inside = 1;
        wall->radius = (container == BALL ? 0.65 : 0.55) * side;
        wall->point[0] = wall->point[1] = wall->point[2] = side / 2;
        wall->direction[dimension - 1] = 1;
    } else if (container == ROOM) {
        trial->facets = mesh_l_room(dimension, 0.8 * side, false);
        problem_add_solid(task, trial->facets, true);
    }
}

static void draw_obstacle(drawn *trial, int obstacle, double side, dice *random)
{
    problem *task = &trial->task;
    const int dimension = task->dimension;
    if (obstacle == BOULDER || obstacle == PILLAR) {
        packing_wall *wall =
            problem_add_wall(task, obstacle == BOULDER ? PACKING_BALL : PACKING_CYLINDER);
        wall->radius = side * dice_uniform(random, 0.02, 0.15);
        wall->point[0] = wall->point[1] = wall->point[2] = side * dice_uniform(random, 0.3, 0.7);
        wall->direction[0] = 1;
    } else if (obstacle == SHEET) {
        trial->facets = (mesh){1, filled(9, 0)};
        for (int k = 0; k < 9; ++k) {
            trial->facets.vertices[k] = side * dice_uniform(random, 0.3, 0.7);
        }
        problem_add_solid(task, trial->facets, false)->shape = PACKING_FACETS;
    } else if (obstacle == BLOCK) {
        trial->facets = mesh_l_room(dimension, 0.1 * side, false);
        for (size_t k = 0; k < trial->facets.facet_count * dimension * dimension; ++k) {
            trial->facets.vertices[k] += 0.4 * side;
        }
        problem_add_solid(task, trial->facets, false);
    }
}

static void draw_objective(problem *task, int container, dice *random)
{
    const int last = task->dimension - 1;
    const bool repeats = task->periodic[0] || task->periodic[1] || task->periodic[last];
    task->objective = (objective_kind)dice_below(random, OBJECTIVE_CUSTOM);
    if ((task->objective == OBJECTIVE_QUADRATIC && repeats) ||
        (task->objective == OBJECTIVE_FIELD && (container == OPEN || task->periodic[last]))) {
        task->objective = OBJECTIVE_NEAREST;
    }
    task->field[last] = -log_uniform(random, 0.1, 10);
    task->targets = copy_of(task->positions, problem_coordinates(task));
}

static void draw_properties(problem *task, bool has_ovals, double unit, dice *random)
{
    if (!has_ovals && dice_chance(random, 0.2)) {
        task->clearance = unit * dice_uniform(random, 0, 0.3);
        task->wall_clearance = unit * dice_uniform(random, 0, 0.3);
    }
    if (dice_chance(random, 0.3)) {
        for (size_t i = 0; i < task->count; ++i) {
            problem_set_mobility(task, i, log_uniform(random, 0.2, 5));
        }
    }
    if (dice_chance(random, 0.2)) {
        double *mobilities = filled(task->count, 0);
        for (size_t i = 0; i < task->count; ++i) {
            mobilities[i] = body_rotational_mobility(task, i) * log_uniform(random, 0.2, 5);
            mobilities[i] *= dice_chance(random, 0.8);
        }
        task->rotational_mobilities = mobilities;
    }
    task->tolerance = dice_chance(random, 0.2) ? 1e-5 : 1e-3;
}

drawn draw_bodies(dice *random)
{
    static const char *const kinds[] = {"", "capsules", "ellipsoids", "clumps", "mixed bodies"};
    static const char *const containers[] = {"open",   "box",  "periodic", "slab",
                                             "tilted", "ball", "cylinder", "room"};
    static const char *const obstacles[] = {"", ", boulder", ", pillar", ", sheet", ", block"};
    static const char *const objectives[] = {"quadratic", "nearest", "none", "field"};
    const int dimension = 2 + (int)dice_below(random, 2);
    const int kind = 1 + (int)dice_below(random, 4);
    const int container = (int)dice_below(random, CONTAINERS);
    int obstacle = container < ROOM && dice_chance(random, 0.3)
                       ? 1 + (int)dice_below(random, OBSTACLES - 1)
                       : NO_OBSTACLE;
    /* A strip would part the plane, and a pillar must be square to a cell's edges. */
    obstacle = obstacle == PILLAR && (dimension == 2 || container == TILTED) ? BOULDER : obstacle;
    drawn trial = {scene_bodies(dimension, (size_t)log_uniform(random, 1, 25)), .unit = 1};
    problem *task = &trial.task;
    trial.unit = dice_chance(random, 0.3) ? log_uniform(random, 1e-6, 1e6) : 1;
    const double aspect = draw_shapes(task, kind, trial.unit, random);

    double volume = 0;
    double reach = 0;
    for (size_t i = 0; i < task->count; ++i) {
        volume += body_volume(task, i);
        reach = fmax(reach, body_reach(task, i));
    }
    const double fraction = dice_uniform(random, 0.3, 1) * fmin(0.3, 1.5 / aspect);
    const double side =
        fmax(pow(volume / fraction, 1.0 / dimension), (container == PERIODIC ? 2.2 : 3.5) * reach) *
        (obstacle == NO_OBSTACLE ? 1 : 1.4);
    for (size_t k = 0; k < problem_coordinates(task); ++k) {
        task->positions[k] = dice_uniform(random, 0, side);
    }
    draw_container(&trial, container, side, random);
    draw_obstacle(&trial, obstacle, side, random);
    draw_objective(task, container, random);
    draw_properties(task, kind == PACKING_BODY_ELLIPSOID || kind == MIXED_KINDS, trial.unit,
                    random);
    (void)snprintf(trial.name, sizeof trial.name, "%zu %s in %dD, aspect %.3g, %s%s, %s",
                   task->count, kinds[kind], dimension, aspect, containers[container],
                   obstacles[obstacle], objectives[task->objective]);
    return trial;
}

void drawn_free(drawn *trial)
{
    problem_free(&trial->task);
    free(trial->facets.vertices);
}
