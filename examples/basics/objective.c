/* An objective of one's own: draws 300 discs toward a circle, W = 1/2 sum (|x| - R)^2, so that they
   form a ring. Writes objective.svg. */
#include "picture.h"

#include <math.h>
#include <packing/packing.h>
#include <stdio.h>

enum { COUNT = 300 };

static int ring_gradient(void *user, int dimension, size_t count, const double *positions,
                         double *gradient)
{
    const double ring_radius = *(const double *)user;
    if (dimension != 2) {
        return 1; /* the solve ends with PACKING_ERROR_CALLBACK */
    }
    for (size_t k = 0; k < 2 * count; k += 2) {
        const double distance = hypot(positions[k], positions[k + 1]);
        const double pull = distance > 0 ? 1 - ring_radius / distance : 0;
        gradient[k] = pull * positions[k];
        gradient[k + 1] = pull * positions[k + 1];
    }
    return 0;
}

int main(void)
{
    double ring_radius = 10;
    /* The optional slot `value` would give W itself; a solve needs only the gradient. */
    const packing_objective ring = {
        .size = sizeof ring, .user = &ring_radius, .gradient = ring_gradient};
    double start[2 * COUNT];
    for (int k = 0; k < 2 * COUNT; ++k) {
        start[k] = 12 * sin(k * k + 1);
    }

    packing_solver *solver = NULL;
    packing_status status = packing_create(&solver, 2);
    status = status == PACKING_OK ? packing_set_spheres(solver, COUNT, start, NULL) : status;
    status = status == PACKING_OK ? packing_set_objective(solver, &ring) : status;
    status = status == PACKING_OK ? packing_run(solver) : status;
    printf("%s: residual = %.1e, overlap = %.1e %s\n", packing_status_name(status),
           packing_get_residual(solver), packing_get_max_overlap(solver),
           packing_get_error_message(solver));

    picture *figure = picture_create(2, "Discs drawn toward a circle");
    picture_set_style(figure, PICTURE_PRESSURE, true);
    const bool drawn =
        picture_capture(figure, solver, NULL) && picture_save(figure, "objective.svg");
    if (!drawn) {
        perror("objective.svg");
    }
    picture_destroy(figure);
    packing_destroy(solver);
    return status == PACKING_OK && drawn ? 0 : 1;
}
