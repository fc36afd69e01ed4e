/* Capsules that lengthen and divide in the plane, from one to the count asked for. */
#include "body_scenes.h"
#include "commands.h"
#include "measure.h"
#include "steps.h"

#include <math.h>
#include <stdlib.h>

/* Tip to tip, in diameters. */
static const double dividing_length = 4;
static const double kink = 0.05; /* the most that a daughter turns at birth, in radians */
static const double tolerances = 1e-3;

/* The daughters lie tip to tip where the mother lay. */
static void divide(problem *cells, packing_solver *solver, size_t mother, dice *random)
{
    const size_t daughter = cells->count++;
    const double half = (cells->lengths[mother] + 1) / 2;
    const double heading = cells->orientations[mother];
    const double shift[] = {half / 2 * cos(heading), half / 2 * sin(heading)};
    cells->lengths[mother] = cells->lengths[daughter] = half - 1;
    cells->orientations[daughter] = heading + dice_uniform(random, -kink, kink);
    for (int axis = 0; axis < 2; ++axis) {
        cells->positions[2 * daughter + axis] = cells->positions[2 * mother + axis] + shift[axis];
        cells->positions[2 * mother + axis] -= shift[axis];
    }
    uint64_t ids[2];
    expect_ok(packing_get_id(solver, mother, &ids[0]), solver);
    expect_ok(packing_set_property(solver, PACKING_POSITION, 1, ids, cells->positions + 2 * mother),
              solver);
    expect_ok(packing_add_spheres(solver, 1, cells->positions + 2 * daughter,
                                  cells->radii + daughter, &ids[1]),
              solver);
    expect_ok(packing_set_property(solver, PACKING_ORIENTATION, 1, &ids[1],
                                   cells->orientations + daughter),
              solver);
}

bool bench_bacteria(const request *asked)
{
    problem cells = scene_bodies(2, asked->count);
    double *at_rest = filled(2 * asked->count, 0);
    dice random = {asked->seed};
    step_tally tally = {0};
    const double mean_growth = strtod(asked->start, NULL); /* of the length, a step */
    if (!(mean_growth > 0 && mean_growth < 0.1)) {
        give_up("the growth must be between 0 and 0.1", asked->start);
    }
    cells.count = 1;
    cells.lengths[0] = 1;
    cells.tolerance = cells.overlap_tolerance = tolerances;
    packing_solver *solver = prepare_solver(&cells, asked);
    while (cells.count < asked->count) {
        for (size_t i = cells.count; i-- > 0;) {
            cells.lengths[i] += (cells.lengths[i] + 1) * dice_uniform(&random, 0, 2 * mean_growth);
            if (cells.lengths[i] + 1 > dividing_length && cells.count < asked->count) {
                divide(&cells, solver, i, &random);
            }
        }
        expect_ok(packing_set_property(solver, PACKING_LENGTH, cells.count, NULL, cells.lengths),
                  solver);
        checked_advance(&cells, solver, at_rest, &tally);
    }
    record_open("grown");
    record_tally(&tally);
    record_close();
    packing_destroy(solver);
    free(at_rest);
    problem_free(&cells);
    return tally.failures == 0;
}
