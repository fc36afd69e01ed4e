/* A first program: pulls 200 overlapping discs into a tight cluster, and draws first.svg. */
#include "picture.h"

#include <math.h>
#include <packing/packing.h>
#include <stdio.h>

enum { COUNT = 200 };

int main(void)
{
    double positions[2 * COUNT]; /* x0 y0 x1 y1 ... */
    for (int k = 0; k < 2 * COUNT; ++k) {
        positions[k] = 3 * sin(k * k);
    }

    packing_solver *solver = NULL;
    if (packing_create(&solver, 2) != PACKING_OK) {
        return 1;
    }
    if (packing_set_spheres(solver, COUNT, positions, NULL) != PACKING_OK ||
        packing_run(solver) != PACKING_OK ||
        packing_get_positions(solver, COUNT, positions) != PACKING_OK) {
        (void)fprintf(stderr, "%s\n", packing_get_error_message(solver));
        packing_destroy(solver);
        return 1;
    }
    printf("W = %.1f, overlap = %.1e; the first disc is at (%.3f, %.3f)\n",
           packing_get_objective_value(solver), packing_get_max_overlap(solver), positions[0],
           positions[1]);

    picture *drawing = picture_create(2, "A first cluster");
    picture_capture(drawing, solver, NULL);
    const bool saved = picture_save(drawing, "first.svg");
    if (!saved) {
        perror("first.svg");
    }
    picture_destroy(drawing);
    packing_destroy(solver);
    return saved ? 0 : 1;
}
