#include "methods/nested.h"

void pk_nested_conclude(pk_problem *problem, pk_paper *paper, double change, pk_report *report)
{
    pk_spheres *spheres = &problem->world.spheres;
    const pk_layout layout = pk_world_layout(&problem->world);
    const pk_settings *use = &problem->in_use;
    const bool settled =
        use->inner_tolerance > 0 &&
        change < use->inner_tolerance * sqrt(pk_dense_square(layout, spheres->position));
    pk_swap(&spheres->position, &spheres->spare);
    paper->steps++;
    paper->inner++;
    report->step_ratio = -1;
    if (settled || paper->inner >= use->inner_iterations) {
        report->step_ratio = pk_paper_ratio(problem, spheres->position, spheres->anchor);
        report->worth_reading = true;
        pk_dense_copy(layout, spheres->position, spheres->anchor);
        paper->inner = 0;
        problem->current = false;
    }
}
