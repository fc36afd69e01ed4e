/* Random hosts that step from a start without overlap: with links of every length, walls and pinned
   spheres that drive, and budgets. Each step is certified, or keeps the promise of one that is not.

   test_hosts CASES [FIRST_SEED]  tries other seeds */
#include "distances.h"
#include "drives.h"
#include "solving.h"

#include <fenv.h>
#include <stdio.h>

enum { STEPS = 12, MOST_SPHERES = 90, PLACING_TRIES = 50 };

static uint64_t cases = 300, first_seed;

/* The share of steps that may stall though they have no budget and nothing forces them. */
static const double stall_rate = 0.002;
static const double wall_rounding = 1e-9;

typedef struct host {
    dice random;
    problem task;
    packing_solver *solver;
    double side, speed, dt;
    double vertices[9];
    driven_wall wall;
    bool driven, forced, budgeted;
} host;

typedef struct score {
    size_t free_steps, stalls, unfinished, unfinished_moves, driven_steps, refusals;
} score;

static void draw_wall(host *self)
{
    problem *task = &self->task;
    const int dimension = task->dimension;
    static const packing_shape shapes[] = {PACKING_HALF_SPACE, PACKING_BALL, PACKING_FACETS};
    packing_wall *wall = problem_add_wall(
        task, shapes[dice_below(&self->random, dimension == 2 || dimension == 3 ? 3 : 2)]);
    dice_direction(&self->random, dimension, wall->direction);
    wall->inside = dice_chance(&self->random, 0.5);
    wall->radius = self->side * (wall->inside ? 0.6 : 0.15);
    for (int axis = 0; axis < dimension && wall->shape == PACKING_HALF_SPACE; ++axis) {
        wall->point[axis] = -0.3 * self->side * wall->direction[axis];
    }
    wall->facet_count = 1;
    wall->vertices = self->vertices;
    for (size_t k = 0; k < COUNT_OF(self->vertices); ++k) {
        self->vertices[k] = dice_uniform(&self->random, -0.4, 0.4) * self->side;
    }
}

static void link_as_they_are(host *self, size_t i, size_t j, unsigned flags)
{
    double vector[MAX_AXES];
    problem_add_link(&self->task, i, j, separation(&self->task, self->task.positions, i, j, vector),
                     flags);
}

/* A new sphere goes anywhere, or at a link's length from an old one. It may close a triangle. */
static void try_sphere(host *self, double linked)
{
    static const double lengths[] = {1, 1, 1, 1.0001, 1.002, 1.02, 1.5};
    problem *task = &self->task;
    dice *random = &self->random;
    const size_t i = task->count++;
    const size_t links = task->link_count;
    double *centre = task->positions + i * task->dimension;
    task->radii[i] = dice_uniform(random, 0.3, 0.5);
    for (int axis = 0; axis < task->dimension; ++axis) {
        centre[axis] = dice_uniform(random, -0.5, 0.5) * self->side;
    }
    if (i > 0 && dice_chance(random, linked)) {
        const size_t j = dice_chance(random, 0.7) ? i - 1 : dice_below(random, i);
        const double length =
            (task->radii[i] + task->radii[j]) * lengths[dice_below(random, COUNT_OF(lengths))];
        dice_direction(random, task->dimension, centre);
        for (int axis = 0; axis < task->dimension; ++axis) {
            centre[axis] = task->positions[j * task->dimension + axis] + length * centre[axis];
        }
        problem_add_link(task, j, i, length, (unsigned)dice_below(random, 4));
        if (j > 0 && find_link(task, j - 1, j) != NULL && dice_chance(random, 0.15)) {
            link_as_they_are(self, j - 1, i, PACKING_LINK_FIXED);
        }
    }
    if (check_overlap(task, task->positions) > 1e-12) {
        --task->count;
        task->link_count = links;
    }
}

static void draw_drive(host *self)
{
    const problem *task = &self->task;
    packing_drive *drive = &self->wall.drive;
    double way[MAX_AXES] = {1};
    self->wall.id = task->wall_count > 0 ? task->wall_ids[0] : PACKING_BOX_WALL(0, 0);
    if (task->wall_count > 0) {
        dice_direction(&self->random, task->dimension, way);
    }
    const bool loaded = dice_chance(&self->random, 0.5);
    drive->mobility = loaded ? pow(10, dice_uniform(&self->random, -2, 0)) : 0;
    for (int axis = 0; axis < task->dimension; ++axis) {
        drive->velocity[axis] = loaded ? 0 : self->speed * way[axis];
        drive->load[axis] = loaded ? self->speed * way[axis] / drive->mobility : 0;
    }
    self->forced |= !loaded;
    assert_ok(self->solver, drive_wall(self->solver, &self->wall));
}

static void draw_host(host *self, uint64_t seed)
{
    static const int dimensions[] = {1, 2, 2, 2, 3, 3, 4};
    *self = (host){.random = {seed}};
    dice *random = &self->random;
    const int dimension = dimensions[dice_below(random, COUNT_OF(dimensions))];
    const size_t count = 2 + dice_below(random, MOST_SPHERES - 1);
    problem *task = &self->task;
    *task = problem_create(dimension, count);
    task->objective = OBJECTIVE_NONE;
    self->side = 2 + pow((double)count, 1.0 / dimension) * dice_uniform(random, 0.9, 1.4);
    problem_set_cube(task, -self->side / 2, self->side / 2, false);
    if (dice_chance(random, 0.6)) {
        draw_wall(self);
    }
    const double linked = dice_chance(random, 0.75) ? dice_uniform(random, 0.3, 1) : 0;
    const bool pins = dice_chance(random, 0.3);
    for (size_t i = 0; i < count; ++i) {
        problem_set_mobility(task, i,
                             pins && i == 0 ? 0 : pow(10, dice_uniform(random, -0.5, 0.5)));
    }
    task->count = 0;
    for (size_t tries = 0; task->count < count && tries < PLACING_TRIES * count; ++tries) {
        try_sphere(self, linked);
    }
    self->forced = task->move_pinned = pins && dice_chance(random, 0.5);
    self->dt = pow(10, dice_uniform(random, -2, 1));
    self->speed = pow(10, dice_uniform(random, -2.5, -0.7)) / self->dt;
    self->solver = problem_solver(task);
    self->driven = dice_chance(random, 0.5);
    if (self->driven) {
        draw_drive(self);
    }
    self->budgeted = dice_chance(random, 0.3);
    if (self->budgeted) {
        set_number(self->solver, "max_iterations", (double)(1 + dice_below(random, 30)));
    }
}

/* Returns what is wrong, or NULL. */
static const char *judge_step(host *self, packing_status status, const double *wishes,
                              double overlap, score *total)
{
    static verdict found;
    problem *task = &self->task;
    double x[MOST_SPHERES * MAX_AXES];
    assert_ok(self->solver, packing_get_positions(self->solver, task->count, x));
    const bool moved = memcmp(x, task->positions, problem_coordinates(task) * sizeof *x) != 0;
    const double wall_misfit =
        self->driven ? follow_wall(task, self->solver, &self->wall, self->dt) : 0;
    total->free_steps += !self->forced && !self->budgeted;
    total->stalls += !self->forced && !self->budgeted && status != PACKING_OK;
    if (status == PACKING_OK) {
        total->driven_steps += self->driven;
        found = check_advance(task, self->solver, task->positions, self->dt, wishes);
        return !found.certified              ? found.text
               : wall_misfit > wall_rounding ? "the wall is astray"
                                             : NULL;
    }
    if (status == PACKING_INFEASIBLE || (status == PACKING_STALLED && self->forced)) {
        ++total->refusals;
        return moved || (!self->forced && !self->driven)
                   ? "a refusal has moved spheres, or has no cause"
                   : NULL;
    }
    ++total->unfinished;
    total->unfinished_moves += moved;
    return status != PACKING_LIMIT && status != PACKING_STALLED
               ? "a wrong status"
               : check_unfinished(task, x, &(time_step){task->positions, self->dt, wishes}, overlap,
                                  self->driven || self->forced);
}

static void play(uint64_t seed, score *total)
{
    host self;
    draw_host(&self, seed);
    problem *task = &self.task;
    const double inward = dice_uniform(&self.random, 0, 4) / self.side;
    for (int step = 0; step < STEPS; ++step) {
        double wishes[MOST_SPHERES * MAX_AXES] = {0};
        for (size_t k = 0; k < problem_coordinates(task); ++k) {
            wishes[k] = self.speed * (dice_gaussian(&self.random) - inward * task->positions[k]);
        }
        const double overlap = check_overlap(task, task->positions);
        const size_t stalls = total->stalls;
        feclearexcept(FE_ALL_EXCEPT);
        const packing_status status = packing_advance(self.solver, self.dt, task->count, wishes);
        const char *fault = fetestexcept(FE_INVALID | FE_DIVBYZERO) != 0
                                ? "a floating-point exception"
                                : judge_step(&self, status, wishes, overlap, total);
        if (fault != NULL || total->stalls > stalls) {
            print_message("seed %llu, %dD, step %d: %s [%s] %s\n", (unsigned long long)seed,
                          task->dimension, step, packing_status_name(status),
                          fault != NULL ? fault : "no fault",
                          packing_get_error_message(self.solver));
        }
        assert_null(fault);
        assert_ok(self.solver, packing_get_positions(self.solver, task->count, task->positions));
    }
    finish(task, self.solver);
}

TEST(random_hosts)
{
    score total = {0};
    for (uint64_t k = 0; k < cases; ++k) {
        play(first_seed + k, &total);
    }
    print_message("%zu of %zu free steps stalled; %zu of %zu unfinished ones moved; %zu were "
                  "driven and %zu refused\n",
                  total.stalls, total.free_steps, total.unfinished_moves, total.unfinished,
                  total.driven_steps, total.refusals);
    assert_at_most((double)total.stalls, stall_rate * (double)total.free_steps);
    assert_true(2 * total.unfinished_moves > total.unfinished);
    assert_true(total.driven_steps > total.refusals);
}

int main(int argc, char **argv)
{
    cases = argc > 1 ? strtoull(argv[1], NULL, 10) : cases;
    first_seed = argc > 2 ? strtoull(argv[2], NULL, 10) : 0;
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_hosts)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
