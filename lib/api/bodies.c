/* Clumps, forms and alignment. */
#include "api/bodies.h"

#include "search/forms.h"

#include <string.h>

/* Apart from the streams of solves, radii and centres. */
enum { TURNS_STREAM = 0x7475726e };

packing_status pk_handle_let_turn(packing_solver *solver)
{
    pk_problem *problem = solver->problem;
    if (pk_turns(&problem->world.spheres)) {
        return PACKING_OK;
    }
    PK_TRY(pk_check_can_turn(&problem->world));
    /* The lists are laid out for spheres, and the method's vectors too. */
    pk_solve_end(&solver->solve);
    pk_solve_release(problem, &solver->solve);
    PK_TRY(pk_contacts_release_lists(&problem->contacts));
    if (!pk_spheres_let_turn(&problem->world.spheres)) {
        return PK_NO_MEMORY(&solver->error, "the orientations");
    }
    pk_contacts_unanchor(&problem->contacts);
    pk_handle_reshaped(solver);
    return PACKING_OK;
}

packing_status packing_add_clump(packing_solver *solver, size_t count, const double *centres,
                                 const double *radii, size_t *clump)
{
    PK_BEGIN_CHANGE(solver);
    pk_world *world = &solver->problem->world;
    PK_NEED_ARRAY(solver, count, centres);
    PK_NEED_ARRAY(solver, count, radii);
    PK_NEED(solver, clump);
    PK_TRY(pk_check_can_turn(world));
    PK_TRY(
        pk_clumps_add(&world->clumps, world->space.dimension, count, centres, radii, world->error));
    *clump = world->clumps.count;
    return PACKING_OK;
}

packing_status packing_get_clump(const packing_solver *solver, size_t clump, size_t capacity,
                                 double *centres, double *radii, size_t *count)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    PK_NEED(solver, count);
    const pk_world *world = &solver->problem->world;
    if (clump - 1 >= world->clumps.count) {
        return PK_REFUSE(solver, "there is no clump %zu: the handle has %zu", clump,
                         world->clumps.count);
    }
    const pk_clump *found = &world->clumps.items[clump - 1];
    *count = found->count;
    if ((centres != NULL || radii != NULL) && capacity < found->count) {
        return PK_REFUSE(solver, "the capacity is %zu, but the clump has %zu spheres", capacity,
                         found->count);
    }
    if (centres != NULL) {
        memcpy(centres, found->centres, found->count * world->space.dimension * sizeof *centres);
    }
    if (radii != NULL) {
        memcpy(radii, found->radii, found->count * sizeof *radii);
    }
    return PACKING_OK;
}

packing_status pk_read_form(const packing_solver *solver, const packing_form *given,
                            packing_form *form)
{
    *form = (packing_form){.size = sizeof *form};
    if (given == NULL) {
        return PACKING_OK;
    }
    PK_TRY(pk_read_sized(solver->problem->error, "form", given,
                         PK_SIZE_THROUGH(packing_form, alignment), form, sizeof *form));
    return pk_form_check(&solver->problem->world, form);
}

packing_status packing_set_form(packing_solver *solver, const packing_form *form)
{
    PK_BEGIN_CHANGE(solver);
    PK_NEED(solver, form);
    pk_problem *problem = solver->problem;
    packing_form own;
    PK_TRY(pk_read_form(solver, form, &own));
    if (own.kind == PACKING_BODY_SPHERE && !pk_turns(&problem->world.spheres)) {
        return PACKING_OK;
    }
    PK_TRY(pk_handle_let_turn(solver));
    pk_random random = pk_random_stream((uint64_t)problem->settings.seed, TURNS_STREAM);
    pk_form_apply(&problem->world, &own, &random);
    pk_contacts_unanchor(&problem->contacts);
    pk_handle_reshaped(solver);
    return PACKING_OK;
}

packing_status packing_get_orientation_tensor(const packing_solver *solver, double *tensor,
                                              double *order)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    const size_t dimension = solver->problem->world.space.dimension;
    pk_symmetric mean;
    const double nematic = pk_orientation_tensor(&solver->problem->world, &mean);
    const double entries[3][3] = {
        {mean.xx, mean.xy, mean.xz}, {mean.xy, mean.yy, mean.yz}, {mean.xz, mean.yz, mean.zz}};
    for (size_t at = 0; tensor != NULL && at < dimension * dimension; at++) {
        tensor[at] = dimension <= 3 ? entries[at / dimension][at % dimension] : 0;
    }
    if (order != NULL) {
        *order = nematic;
    }
    return PACKING_OK;
}
