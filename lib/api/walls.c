#include "api/handle.h"
#include "contacts/query.h"

#include <inttypes.h>
#include <string.h>

packing_status packing_set_box(packing_solver *solver, const double *lower, const double *upper,
                               const int *periodic)
{
    PK_BEGIN_CHANGE(solver);
    PK_NEED(solver, lower);
    PK_NEED(solver, upper);
    PK_TRY(pk_world_set_box(&solver->problem->world, lower, upper, periodic));
    pk_handle_reshaped(solver);
    return PACKING_OK;
}

packing_status packing_set_cell(packing_solver *solver, const double *origin, const double *edges,
                                const int *periodic)
{
    PK_BEGIN_CHANGE(solver);
    PK_NEED(solver, origin);
    PK_NEED(solver, edges);
    PK_TRY(pk_world_set_cell(&solver->problem->world, origin, edges, periodic));
    pk_handle_reshaped(solver);
    return PACKING_OK;
}

packing_status packing_get_cell(const packing_solver *solver, double *origin, double *edges)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    PK_NEED(solver, origin);
    PK_NEED(solver, edges);
    pk_world_get_cell(&solver->problem->world, origin, edges);
    return PACKING_OK;
}

packing_status packing_get_box(const packing_solver *solver, double *lower, double *upper,
                               int *periodic)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    const pk_world *world = &solver->problem->world;
    double unwanted[2][PK_AXES];
    pk_world_get_box(world, lower != NULL ? lower : unwanted[0],
                     upper != NULL ? upper : unwanted[1]);
    for (size_t axis = 0; periodic != NULL && axis < world->space.dimension; axis++) {
        periodic[axis] = world->space.period[axis] > 0;
    }
    return PACKING_OK;
}

static packing_status find_wall(const packing_solver *solver, uint64_t id, pk_wall **wall)
{
    *wall = pk_walls_find(&solver->problem->world.walls, id);
    if (*wall != NULL) {
        return PACKING_OK;
    }
    return PK_REFUSE(solver, "no wall has the id %" PRIu64 ": %s", id,
                     id < PK_FIRST_WALL ? "those below 16 are kept for the faces of the box"
                                        : "it was removed, or never given out");
}

static packing_status put_wall(packing_solver *solver, uint64_t id, const packing_wall *wall)
{
    pk_world *world = &solver->problem->world;
    packing_wall form;
    PK_TRY(pk_read_sized(solver->problem->error, "wall", wall, PK_SIZE_THROUGH(packing_wall, user),
                         &form, sizeof form));
    if (form.shape == PACKING_DISTANCE && form.distance == NULL) {
        return PK_REFUSE(solver, "the wall's distance callback is NULL");
    }
    pk_wall *old = pk_walls_find(&world->walls, id);
    const bool awaited = old != NULL && old->form.shape == PACKING_DISTANCE &&
                         old->form.distance == NULL && form.shape == PACKING_DISTANCE;
    if (awaited) {
        old->form.distance = form.distance;
        old->form.user = form.user;
        return PACKING_OK;
    }
    PK_TRY(pk_walls_put(&world->walls, world->space.dimension, id, &form, world->error));
    pk_handle_reshaped(solver);
    return PACKING_OK;
}

packing_status packing_add_wall(packing_solver *solver, const packing_wall *wall, uint64_t *id)
{
    PK_BEGIN_CHANGE(solver);
    pk_walls *walls = &solver->problem->world.walls;
    const uint64_t next = PK_FIRST_WALL + walls->added;
    PK_TRY(put_wall(solver, next, wall));
    walls->added++;
    if (id != NULL) {
        *id = next;
    }
    return PACKING_OK;
}

packing_status packing_set_wall(packing_solver *solver, uint64_t id, const packing_wall *wall)
{
    PK_BEGIN_CHANGE(solver);
    pk_wall *old = NULL;
    PK_TRY(find_wall(solver, id, &old));
    return put_wall(solver, id, wall);
}

packing_status packing_remove_wall(packing_solver *solver, uint64_t id)
{
    PK_BEGIN_CHANGE(solver);
    pk_wall *wall = NULL;
    PK_TRY(find_wall(solver, id, &wall));
    pk_walls_remove(&solver->problem->world.walls, wall);
    pk_drives_remove(&solver->problem->world.drives, id);
    pk_handle_reshaped(solver);
    return PACKING_OK;
}

packing_status packing_list_walls(const packing_solver *solver, size_t capacity, uint64_t *ids,
                                  size_t *count)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    PK_NEED(solver, count);
    const pk_walls *walls = &solver->problem->world.walls;
    *count = walls->count;
    if (ids != NULL && capacity < walls->count) {
        return PK_REFUSE(solver, "the capacity is %zu, but there are %zu walls", capacity,
                         walls->count);
    }
    for (size_t k = 0; ids != NULL && k < walls->count; k++) {
        ids[k] = walls->items[k].id;
    }
    return PACKING_OK;
}

packing_status packing_get_wall(const packing_solver *solver, uint64_t id, packing_wall *wall)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    pk_wall *found = NULL;
    PK_TRY(find_wall(solver, id, &found));
    packing_wall form = found->form;
    form.facet_count = found->facets.count;
    form.vertices = found->facets.vertices;
    return pk_write_sized(solver->problem->error, "wall", wall, PK_SIZE_THROUGH(packing_wall, user),
                          &form, sizeof form);
}

static packing_status check_wall_or_face(const packing_solver *solver, uint64_t id)
{
    pk_wall *wall = NULL;
    return id < 2 * solver->problem->world.space.dimension ? PACKING_OK
                                                           : find_wall(solver, id, &wall);
}

packing_status packing_set_wall_drive(packing_solver *solver, uint64_t id,
                                      const packing_drive *drive)
{
    PK_BEGIN_CHANGE(solver);
    pk_world *world = &solver->problem->world;
    packing_drive form = {0};
    PK_TRY(check_wall_or_face(solver, id));
    PK_TRY(drive == NULL
               ? PACKING_OK
               : pk_read_sized(world->error, "drive", drive,
                               PK_SIZE_THROUGH(packing_drive, mobility), &form, sizeof form));
    return pk_drives_put(&world->drives, world->space.dimension, id, &form, world->error);
}

packing_status packing_get_wall_position(const packing_solver *solver, uint64_t id, double *point)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    PK_NEED(solver, point);
    PK_TRY(check_wall_or_face(solver, id));
    pk_world_locate_wall(&solver->problem->world, id, point);
    return PACKING_OK;
}

typedef struct wall_force {
    uint64_t id;
    double sum[PK_AXES];
} wall_force;

static packing_status add_force(void *context, const pk_contact *contact)
{
    wall_force *total = context;
    for (size_t axis = 0; contact->kind == PK_WALL && contact->wall == total->id && axis < PK_AXES;
         axis++) {
        total->sum[axis] -= contact->force * contact->normal[axis];
    }
    return PACKING_OK;
}

packing_status packing_get_wall_force(const packing_solver *solver, uint64_t id, double *force)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    PK_NEED(solver, force);
    const pk_world *world = &solver->problem->world;
    PK_TRY(check_wall_or_face(solver, id));
    const pk_sizes sizes = pk_problem_measure_sizes(solver->problem);
    wall_force total = {.id = id};
    pk_handle_for_reading(solver)->busy++;
    const packing_status status =
        pk_query_loaded_rows(&solver->problem->contacts, &sizes, add_force, &total);
    pk_handle_for_reading(solver)->busy--;
    PK_TRY(status);
    memcpy(force, total.sum, world->space.dimension * sizeof *force);
    return PACKING_OK;
}

packing_status packing_get_room(const packing_solver *solver, double *volume)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    PK_NEED(solver, volume);
    const pk_world *world = &solver->problem->world;
    const double unit = pk_problem_measure_sizes(solver->problem).unit;
    double room = 0;
    pk_handle_for_reading(solver)->busy++;
    const packing_status status = pk_room_measure(world, unit, &room);
    pk_handle_for_reading(solver)->busy--;
    PK_TRY(status);
    *volume = isinf(room) || room == 0 ? room : room * pk_power(unit, world->space.dimension);
    return PACKING_OK;
}
