#include "drives.h"
#include "distances.h"

#include <float.h>
#include <stdlib.h>

packing_status drive_wall(packing_solver *solver, driven_wall *wall)
{
    wall->drive.size = sizeof wall->drive;
    const packing_status status = packing_set_wall_drive(solver, wall->id, &wall->drive);
    return status != PACKING_OK ? status
                                : packing_get_wall_position(solver, wall->id, wall->position);
}

double carried_share(const packing_solver *solver, const driven_wall *wall)
{
    const int dimension = packing_get_dimension(solver);
    const double square = dot(dimension, wall->drive.load, wall->drive.load);
    size_t count = 0;
    packing_contact *contacts = read_contacts(solver, &count);
    double share = 0;
    for (size_t k = 0; k < count && square > 0; ++k) {
        if (contacts[k].kind == PACKING_CONTACT_WALL && contacts[k].wall == wall->id) {
            share +=
                contacts[k].force * dot(dimension, contacts[k].normal, wall->drive.load) / square;
        }
    }
    free(contacts);
    return share;
}

static void shift_facets(const packing_wall *form, int dimension, int axis, double way)
{
    const union {
        const double *given;
        double *own;
    } vertices = {form->vertices};
    for (size_t k = 0; k < form->facet_count * (size_t)dimension; ++k) {
        vertices.own[k * dimension + axis] += way;
    }
}

static void move_wall(problem *task, const driven_wall *wall, int axis, double to)
{
    if (wall->id / 2 == (uint64_t)axis) {
        (wall->id % 2 == 0 ? task->lower : task->upper)[axis] = to;
    }
    for (size_t k = 0; k < task->wall_count; ++k) {
        packing_wall *form = &task->walls[k];
        if (task->wall_ids[k] != wall->id) {
            continue;
        }
        if (form->shape == PACKING_FACETS) {
            shift_facets(form, task->dimension, axis, to - wall->position[axis]);
        } else {
            form->point[axis] += to - wall->position[axis];
        }
    }
}

double follow_wall(problem *task, const packing_solver *solver, driven_wall *wall, double dt)
{
    const packing_drive *drive = &wall->drive;
    const double left = 1 - carried_share(solver, wall);
    double now[MAX_AXES];
    if (packing_get_wall_position(solver, wall->id, now) != PACKING_OK) {
        return HUGE_VAL;
    }
    double misfit = 0;
    double scale = 0;
    for (int axis = 0; axis < task->dimension; ++axis) {
        const double loaded = dt * drive->mobility * drive->load[axis];
        const double due = dt * drive->velocity[axis] + left * loaded;
        const double off = fabs(now[axis] - wall->position[axis] - due);
        misfit += fmax(0, off - 4 * DBL_EPSILON * fabs(now[axis]));
        scale += fabs(dt * drive->velocity[axis]) + fabs(loaded) * (1 + fabs(left));
        move_wall(task, wall, axis, now[axis]);
        wall->position[axis] = now[axis];
    }
    return misfit == 0 ? 0 : misfit / scale;
}
