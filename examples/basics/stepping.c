/* A stepping loop: films the paper's damped Arrow-Hurwicz iteration on 61 discs, in stepping.html.
   Reading the state between steps does not change the result. */
#include "picture.h"

#include <math.h>
#include <packing/packing.h>
#include <stdio.h>

enum { COUNT = 61, STEPS_PER_FRAME = 10 };

static packing_status film_solve(packing_solver *solver, picture *film)
{
    packing_status status = PACKING_RUNNING;
    picture_capture(film, solver, "The start");
    while (status == PACKING_RUNNING) {
        status = packing_step(solver);
        const int64_t iteration = packing_get_iterations(solver);
        if (status != PACKING_RUNNING || iteration % STEPS_PER_FRAME == 0) {
            picture_capture(film, solver, NULL);
            picture_add_progress(film, (double)iteration, packing_get_max_overlap(solver),
                                 packing_get_residual(solver));
        }
    }
    return status;
}

int main(void)
{
    double start[2 * COUNT];
    for (int k = 0; k < 2 * COUNT; ++k) {
        start[k] = cos(k * k);
    }
    picture *film = picture_create(2, "The damped Arrow-Hurwicz iteration");
    packing_solver *solver = NULL;
    const bool solved = packing_create(&solver, 2) == PACKING_OK &&
                        packing_set_spheres(solver, COUNT, start, NULL) == PACKING_OK &&
                        packing_set_parameter_text(solver, "algorithm", "daha") == PACKING_OK &&
                        film_solve(solver, film) == PACKING_OK;
    const bool saved = solved && picture_save(film, "stepping.html");
    if (saved) {
        printf("iterations = %lld, overlap = %.1e\n", (long long)packing_get_iterations(solver),
               packing_get_max_overlap(solver));
    } else {
        (void)fprintf(stderr, "%s\n",
                      solved ? "cannot write stepping.html" : packing_get_error_message(solver));
    }
    packing_destroy(solver);
    picture_destroy(film);
    return saved ? 0 : 1;
}
