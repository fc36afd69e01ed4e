/* A user's program, in the common part of C and C++: seven discs must end as a hexagon. */
#include <packing/packing.h>
#include <stdio.h>

int main(void)
{
    const double start[] = {0, 0, .6, .1, .2, .7, -.4, .5, -.7, 0, -.3, -.6, .4, -.5};
    packing_solver *solver = NULL;
    if (packing_version() != PACKING_VERSION || packing_create(&solver, 2) != PACKING_OK) {
        return 1;
    }
    packing_set_spheres(solver, 7, start, NULL);
    packing_set_parameter(solver, "tolerance", 1e-8);
    const packing_status status = packing_run(solver);
    const double value = packing_get_objective_value(solver);
    printf("%s, W = %.6f\n", packing_status_name(status), value);
    packing_destroy(solver);
    return status == PACKING_OK && value > 3 - 1e-6 && value < 3 + 1e-6 ? 0 : 1;
}
