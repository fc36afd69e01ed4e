/* What from_python.py times, done from C. It loads this, so that the two take turns in one process.
   Each function returns the last status, and leaves the last positions in `result`. */
#include <packing/packing.h>

packing_status separate(size_t count, const double *positions, const double *radii, double side,
                        double *result);
packing_status take_steps(packing_solver *solver, size_t steps, const double *wishes,
                          double *result);

packing_status separate(size_t count, const double *positions, const double *radii, double side,
                        double *result)
{
    packing_solver *solver = NULL;
    packing_create(&solver, 3);
    packing_set_parameter_text(solver, "objective", "none");
    packing_set_box(solver, (double[3]){0}, (double[]){side, side, side}, (int[]){1, 1, 1});
    packing_set_spheres(solver, count, positions, radii);
    const packing_status status = packing_run(solver);
    packing_get_positions(solver, count, result);
    packing_destroy(solver);
    return status;
}

packing_status take_steps(packing_solver *solver, size_t steps, const double *wishes,
                          double *result)
{
    const size_t count = packing_get_sphere_count(solver);
    packing_status status = PACKING_OK;
    for (size_t step = 0; step < steps && status == PACKING_OK; ++step) {
        status = packing_advance(solver, 1, count, wishes + 2 * count * step);
        packing_get_positions(solver, count, result);
    }
    return status;
}
