/* Which spheres there are. properties.c has what each is like. */
#include "api/bodies.h"

#include <inttypes.h>

static packing_status check_spheres(const packing_solver *solver, size_t held, size_t count,
                                    const double *positions, const double *radii)
{
    if (count > PK_MOST_SPHERES - held) {
        return PK_FAIL(solver->problem->error, PACKING_ERROR_MEMORY,
                       "a count of %zu is beyond the limit of %zu spheres", count, PK_MOST_SPHERES);
    }
    PK_NEED_ARRAY(solver, count, positions);
    PK_TRY(pk_handle_check_finite(solver, "position", count, solver->problem->world.space.dimension,
                                  positions));
    for (size_t k = 0; radii != NULL && k < count; k++) {
        if (!pk_is_size(radii[k])) {
            return PK_REFUSE(solver,
                             "the radius of sphere %zu is %g, but must be 0 or from 1e-50 to 1e50",
                             k, radii[k]);
        }
    }
    return PACKING_OK;
}

/* Comes before the arrays are read, so that an absurd count is refused at once. */
static packing_status make_room(packing_solver *solver, size_t held, size_t count)
{
    if (count <= PK_MOST_SPHERES - held &&
        !pk_spheres_reserve(&solver->problem->world.spheres, held + count)) {
        return PK_FAIL(&solver->error, PACKING_ERROR_MEMORY, "out of memory for %zu spheres",
                       held + count);
    }
    return PACKING_OK;
}

packing_status pk_handle_set_spheres(packing_solver *solver, size_t count, const double *positions,
                                     const double *radii, bool turning)
{
    pk_problem *problem = solver->problem;
    pk_world *world = &problem->world;
    PK_TRY(make_room(solver, 0, count));
    PK_TRY(check_spheres(solver, 0, count, positions, radii));
    PK_TRY(turning ? pk_handle_let_turn(solver) : PACKING_OK);
    pk_spheres_clear(&world->spheres, turning);
    (void)pk_spheres_append(&world->spheres, count, positions, radii,
                            problem->settings.diameter / 2);
    pk_links_release(&world->links);
    pk_handle_new_objective(solver);
    pk_contacts_clear(&problem->contacts);
    pk_contacts_scatter(&problem->contacts);
    problem->outcome.failed = false;
    problem->in_use = problem->settings;
    problem->iterations = 0;
    problem->contacts.evaluations = 0;
    problem->draws = 0;
    return PACKING_OK;
}

packing_status packing_set_spheres(packing_solver *solver, size_t count, const double *positions,
                                   const double *radii)
{
    PK_BEGIN_CHANGE(solver);
    return pk_handle_set_spheres(solver, count, positions, radii, false);
}

packing_status packing_add_spheres(packing_solver *solver, size_t count, const double *positions,
                                   const double *radii, uint64_t *ids)
{
    PK_BEGIN_CHANGE(solver);
    pk_world *world = &solver->problem->world;
    pk_spheres *spheres = &world->spheres;
    if (count == 0) {
        return PACKING_OK;
    }
    /* A solve closes the holes, but a host may edit for ever without one. */
    enum { TOLERATED_HOLES = 1024 };
    if (spheres->used > 2 * spheres->count + TOLERATED_HOLES) {
        world->sizes = pk_problem_measure_sizes(solver->problem);
        PK_TRY(pk_contacts_tidy(&solver->problem->contacts));
    }
    PK_TRY(make_room(solver, spheres->used, count));
    PK_TRY(check_spheres(solver, spheres->used, count, positions, radii));
    if (!pk_spheres_append(spheres, count, positions, radii,
                           solver->problem->settings.diameter / 2)) {
        return PK_NO_MEMORY(&solver->error, "the spheres");
    }
    for (size_t k = 0; ids != NULL && k < count; k++) {
        ids[k] = spheres->next_id - count + k;
    }
    if (count > spheres->count / 4) {
        pk_contacts_scatter(&solver->problem->contacts);
    }
    pk_handle_reshaped(solver);
    return PACKING_OK;
}

/* Repeats are found by marking the spheres, which costs nothing for those not named. */
static packing_status check_removals(packing_solver *solver, size_t count, const uint64_t *ids)
{
    enum { NAMED = 2 };
    const pk_spheres *spheres = &solver->problem->world.spheres;
    packing_status status = PACKING_OK;
    size_t marked = 0;
    while (marked < count && status == PACKING_OK) {
        size_t index = 0;
        status = pk_handle_find(solver, ids[marked], &index);
        if (status == PACKING_OK && (spheres->follows[spheres->slot[index]] & NAMED) != 0) {
            status = PK_REFUSE(solver, "the id %" PRIu64 ", of sphere %zu, is given twice",
                               ids[marked], index);
        } else if (status == PACKING_OK) {
            spheres->follows[spheres->slot[index]] |= NAMED;
            marked++;
        }
    }
    for (size_t k = 0; k < marked; k++) {
        spheres->follows[spheres->slot[pk_spheres_find(spheres, ids[k])]] ^= NAMED;
    }
    return status;
}

packing_status packing_remove_spheres(packing_solver *solver, size_t count, const uint64_t *ids)
{
    PK_BEGIN_CHANGE(solver);
    pk_spheres *spheres = &solver->problem->world.spheres;
    if (count == 0) {
        return PACKING_OK;
    }
    PK_NEED(solver, ids);
    PK_TRY(check_removals(solver, count, ids));
    if (!pk_spheres_map_ids(spheres, spheres->count)) {
        return PK_NO_MEMORY(&solver->error, "the spheres' ids");
    }
    for (size_t k = 0; k < count; k++) {
        pk_spheres_remove(spheres, pk_spheres_find(spheres, ids[k]));
    }
    pk_handle_reshaped(solver);
    return PACKING_OK;
}

size_t packing_get_sphere_count(const packing_solver *solver)
{
    return solver == NULL ? 0 : solver->problem->world.spheres.count;
}

packing_status packing_get_id(const packing_solver *solver, size_t index, uint64_t *id)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    PK_NEED(solver, id);
    const pk_spheres *spheres = &solver->problem->world.spheres;
    if (index >= spheres->count) {
        return PK_REFUSE(solver, "there is no sphere %zu: the handle has %zu", index,
                         spheres->count);
    }
    *id = spheres->id[index];
    return PACKING_OK;
}

packing_status packing_get_index(const packing_solver *solver, uint64_t id, size_t *index)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    PK_NEED(solver, index);
    return pk_handle_find(solver, id, index);
}

packing_status packing_set_collision(packing_solver *solver, int first_group, int second_group,
                                     int collide)
{
    PK_BEGIN_CHANGE(solver);
    if (first_group < 0 || second_group < 0 || first_group >= PACKING_GROUP_COUNT ||
        second_group >= PACKING_GROUP_COUNT) {
        return PK_REFUSE(solver, "groups run from 0 to %d, and %d and %d were given",
                         PACKING_GROUP_COUNT - 1, first_group, second_group);
    }
    uint64_t *apart = solver->problem->world.apart;
    if ((apart[first_group] >> second_group & 1) == (collide != 0)) {
        apart[first_group] ^= (uint64_t)1 << second_group;
        apart[second_group] ^= (uint64_t)(first_group != second_group) << first_group;
        pk_handle_reshaped(solver);
    }
    return PACKING_OK;
}
