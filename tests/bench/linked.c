/* Hosts with links: a tumour of adhering cells, and shaken chains of beads. */
#include "commands.h"
#include "measure.h"
#include "scenes.h"
#include "steps.h"

#include <math.h>
#include <stdlib.h>

static const double dividing_radius = 0.6;
static const double mean_growth = 0.01;  /* of the radius, a step: a cell divides every 23 steps */
static const double tearing_tension = 1; /* which would move a free cell by a diameter a step */

static const double shake = 0.05; /* the deviation of each coordinate of a wish */
enum { BEADS = 100, CHAIN_STEPS = 100 };

typedef struct tumour {
    problem cells; /* the host's copy, with room for `limit` cells and links */
    size_t limit;
    packing_solver *solver;
    dice random;
} tumour;

/* Two daughters of half the volume, which start overlapping, and adhere. One keeps the mother's
   links. */
static void divide(tumour *self, size_t mother)
{
    problem *cells = &self->cells;
    const size_t daughter = cells->count++;
    const double radius = cells->radii[mother] / cbrt(2);
    cells->radii[mother] = cells->radii[daughter] = radius;
    double shift[3];
    dice_direction(&self->random, 3, shift);
    double *centre = cells->positions + 3 * mother;
    double *other = cells->positions + 3 * daughter;
    for (int axis = 0; axis < 3; ++axis) {
        other[axis] = centre[axis] + 0.5 * radius * shift[axis];
        centre[axis] -= 0.5 * radius * shift[axis];
    }
    uint64_t ids[2] = {0};
    expect_ok(packing_get_id(self->solver, mother, &ids[0]), self->solver);
    expect_ok(packing_set_property(self->solver, PACKING_POSITION, 1, ids, centre), self->solver);
    expect_ok(packing_add_spheres(self->solver, 1, other, &radius, &ids[1]), self->solver);
    expect_ok(
        packing_add_links(self->solver, 1, &ids[0], &ids[1], &(double){1}, PACKING_LINK_RELATIVE),
        self->solver);
}

/* Tears the links that were pulled too hard, and gives the checker the others. */
static void tear(tumour *self)
{
    problem *cells = &self->cells;
    packing_link *links = allocate_zeroed(self->limit, sizeof *links);
    size_t count = 0;
    expect_ok(packing_list_links(self->solver, self->limit, links, &count), self->solver);
    cells->link_count = 0;
    for (const packing_link *link = links; link < links + count; ++link) {
        if (link->tension > tearing_tension) {
            expect_ok(packing_remove_links(self->solver, 1, &link->first, &link->second),
                      self->solver);
            continue;
        }
        problem_link *own = &cells->links[cells->link_count++];
        expect_ok(packing_get_index(self->solver, link->first, &own->first), self->solver);
        expect_ok(packing_get_index(self->solver, link->second, &own->second), self->solver);
        own->length = cells->radii[own->first] + cells->radii[own->second];
    }
    free(links);
}

bool bench_tumour(const request *asked)
{
    tumour self = {problem_create(3, asked->count), asked->count, NULL, {asked->seed}};
    problem *cells = &self.cells;
    cells->count = 1;
    cells->objective = OBJECTIVE_NONE;
    cells->links = allocate_zeroed(asked->count, sizeof *cells->links);
    self.solver = prepare_solver(cells, asked);
    double *at_rest = filled(3 * asked->count, 0);
    step_tally tally = {0};
    while (cells->count < self.limit) {
        for (size_t i = cells->count; i-- > 0;) {
            cells->radii[i] *= 1 + dice_uniform(&self.random, 0, 2 * mean_growth);
            if (cells->radii[i] > dividing_radius && cells->count < self.limit) {
                divide(&self, i);
            }
        }
        expect_ok(
            packing_set_property(self.solver, PACKING_RADIUS, cells->count, NULL, cells->radii),
            self.solver);
        tear(&self);
        checked_advance(cells, self.solver, at_rest, &tally);
    }
    record_open("grown");
    record_tally(&tally);
    record_number("links", (double)cells->link_count);
    record_close();
    packing_destroy(self.solver);
    problem_free(cells);
    free(at_rest);
    return tally.failures == 0;
}

static bool shake_chains(const request *asked, const char *name, bool coiled)
{
    const size_t beads = asked->count < BEADS ? asked->count : BEADS;
    problem task = scene_chains(asked->count / beads, beads, coiled, asked->seed);
    packing_solver *solver = prepare_solver(&task, asked);
    expect_ok(packing_run(solver), solver);
    expect_ok(packing_get_positions(solver, task.count, task.positions), solver);
    double *wishes = filled(problem_coordinates(&task), 0);
    dice random = {asked->seed};
    step_tally tally = {0};
    while (tally.steps < CHAIN_STEPS) {
        for (size_t k = 0; k < problem_coordinates(&task); ++k) {
            wishes[k] = shake * dice_gaussian(&random);
        }
        checked_advance(&task, solver, wishes, &tally);
    }
    record_open(name);
    record_tally(&tally);
    record_close();
    packing_destroy(solver);
    problem_free(&task);
    free(wishes);
    return tally.failures == 0;
}

bool bench_chains(const request *asked)
{
    const bool certified = shake_chains(asked, "straight", false);
    return shake_chains(asked, "coiled", true) && certified;
}
