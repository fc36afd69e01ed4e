/* Discs that grow and divide, from one to the count asked for. Then nine in ten die. */
#include "commands.h"
#include "measure.h"
#include "scenes.h"
#include "steps.h"

#include <math.h>
#include <stdlib.h>

static const double dividing_radius = 0.6;
static const double mean_growth = 0.01; /* of the radius, a step: a cell divides every 35 steps */
enum { STEPS_AFTER_CULL = 5 };

typedef struct colony {
    problem cells; /* the host's copy, with room for `limit` */
    size_t limit;
    packing_solver *solver;
    double *at_rest; /* wishes of 0 */
    dice random;
    step_tally tally;
    double host_bytes;
} colony;

/* Two daughters of half the area, which start overlapping. */
static void divide(colony *self, size_t mother)
{
    problem *cells = &self->cells;
    const size_t daughter = cells->count++;
    const double radius = cells->radii[mother] / sqrt(2);
    cells->radii[mother] = cells->radii[daughter] = radius;
    const double angle = dice_uniform(&self->random, 0, acos(-1));
    const double shift[] = {0.5 * radius * cos(angle), 0.5 * radius * sin(angle)};
    double *centre = cells->positions + 2 * mother;
    double *other = cells->positions + 2 * daughter;
    for (int axis = 0; axis < 2; ++axis) {
        other[axis] = centre[axis] + shift[axis];
        centre[axis] -= shift[axis];
    }
    uint64_t id = 0;
    expect_ok(packing_get_id(self->solver, mother, &id), self->solver);
    expect_ok(packing_set_property(self->solver, PACKING_POSITION, 1, &id, centre), self->solver);
    expect_ok(packing_add_spheres(self->solver, 1, other, &radius, NULL), self->solver);
}

static void grow(colony *self)
{
    problem *cells = &self->cells;
    const double began = wall_seconds();
    for (size_t i = cells->count; i-- > 0;) {
        cells->radii[i] *= 1 + dice_uniform(&self->random, 0, 2 * mean_growth);
        if (cells->radii[i] > dividing_radius && cells->count < self->limit) {
            divide(self, i);
        }
    }
    expect_ok(packing_set_property(self->solver, PACKING_RADIUS, cells->count, NULL, cells->radii),
              self->solver);
    self->tally.seconds += wall_seconds() - began;
    checked_advance(cells, self->solver, self->at_rest, &self->tally);
}

/* The youngest die, so the others keep their indices. */
static void cull(colony *self, size_t survivors)
{
    while (self->cells.count > survivors) {
        uint64_t id = 0;
        expect_ok(packing_get_id(self->solver, --self->cells.count, &id), self->solver);
        expect_ok(packing_remove_spheres(self->solver, 1, &id), self->solver);
    }
}

static void report_stage(const colony *self, const char *name)
{
    const double count = (double)self->cells.count;
    const double bytes = allocated_bytes() - self->host_bytes;
    record_open(name);
    record_tally(&self->tally);
    record_number("count", count);
    record_number("bytes_per_sphere", bytes / count);
    record_close();
}

bool bench_colony(const request *asked)
{
    colony self = {.cells = problem_create(2, asked->count),
                   .limit = asked->count,
                   .at_rest = filled(2 * asked->count, 0),
                   .random = {asked->seed}};
    self.cells.count = 1;
    self.cells.objective = OBJECTIVE_NONE;
    self.host_bytes = allocated_bytes();
    self.solver = prepare_solver(&self.cells, asked);

    const size_t tenth = (asked->count + 9) / 10;
    while (self.cells.count < tenth) {
        grow(&self);
    }
    report_stage(&self, "young");
    while (self.cells.count < self.limit) {
        grow(&self);
    }
    report_stage(&self, "grown");
    cull(&self, tenth);
    self.limit = tenth;
    for (int step = 0; step < STEPS_AFTER_CULL; ++step) {
        grow(&self);
    }
    report_stage(&self, "culled");

    packing_destroy(self.solver);
    free(self.at_rest);
    problem_free(&self.cells);
    return self.tally.failures == 0;
}
