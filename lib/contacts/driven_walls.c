/* Where the driven walls are during a time step, and how fast the forces let them go. */
#include "contacts/wall_link_rows.h"

#include <inttypes.h>
#include <string.h>

/* The lists let a wall go this much farther than it seems about to. */
static const double range_headroom = 1.5;

/* A velocity with no more than this share across its load is along it. */
static const double parallel_rounding = 1e-12;

packing_status pk_drives_begin(pk_contacts *contacts)
{
    const pk_world *world = contacts->world;
    for (size_t k = 0; k < world->drives.count; k++) {
        pk_drive *drive = &world->drives.items[k];
        if (drive->wall < PK_FIRST_WALL && !pk_is_face(world, drive->wall)) {
            return PK_FAIL(world->error, PACKING_ERROR_STATE,
                           "wall %" PRIu64 " has a drive, but that side of the box is open or "
                           "periodic",
                           drive->wall);
        }
        if (drive->wall < PK_FIRST_WALL && world->space.tilted != NULL) {
            return PK_FAIL(world->error, PACKING_ERROR_STATE,
                           "wall %" PRIu64
                           " has a drive, but the cell is tilted: drive a half-space",
                           drive->wall);
        }
        pk_world_locate_wall(world, drive->wall, drive->start);
        memcpy(drive->origin, drive->start, sizeof drive->origin);
        memcpy(drive->speed, drive->form.velocity, sizeof drive->speed);
        pk_contacts_invalidate(contacts);
    }
    contacts->driving = world->drives.count > 0;
    return PACKING_OK;
}

void pk_drives_steer(pk_contacts *contacts, double dt)
{
    const size_t dimension = contacts->world->space.dimension;
    const pk_drives *drives = &contacts->world->drives;
    for (size_t k = 0; k < drives->count; k++) {
        drives->items[k].carried = drives->items[k].rows = 0;
    }
    for (size_t k = 0; drives->count > 0 && k < contacts->rows.count; k++) {
        const pk_row *row = &contacts->rows.items[k];
        if (row->drive != NULL) {
            row->drive->carried +=
                row->force * pk_dot(dimension, row->tangent.normal, row->drive->form.load);
            row->drive->rows += row->force != 0 || row->tangent.gap < row->reach / 2;
        }
    }
    for (size_t k = 0; k < drives->count; k++) {
        pk_drive *drive = &drives->items[k];
        const packing_drive *form = &drive->form;
        const double left = 1 - pk_ratio(drive->carried, pk_dot(dimension, form->load, form->load));
        for (size_t axis = 0; axis < dimension; axis++) {
            drive->speed[axis] = form->velocity[axis] + form->mobility * left * form->load[axis] -
                                 (drive->origin[axis] - drive->start[axis]) / dt;
        }
    }
}

static double length_of(const pk_contacts *contacts, const double *vector)
{
    return sqrt(pk_dot(contacts->world->space.dimension, vector, vector));
}

pk_drive_speeds pk_drives_measure(const pk_contacts *contacts)
{
    const pk_drives *drives = &contacts->world->drives;
    pk_drive_speeds fastest = {0};
    for (size_t k = 0; k < drives->count; k++) {
        const packing_drive *form = &drives->items[k].form;
        const size_t dimension = contacts->world->space.dimension;
        const double along = pk_ratio(pk_dot(dimension, form->velocity, form->load),
                                      pk_dot(dimension, form->load, form->load));
        double across[PK_AXES];
        for (size_t axis = 0; axis < dimension; axis++) {
            across[axis] = form->velocity[axis] - along * form->load[axis];
        }
        const double forced = length_of(contacts, across);
        const bool real = forced > parallel_rounding * length_of(contacts, form->velocity);
        fastest.forced = pk_max(fastest.forced, real ? forced : 0);
        fastest.present = pk_max(fastest.present, length_of(contacts, drives->items[k].speed));
        fastest.loaded = pk_max(fastest.loaded, form->mobility * length_of(contacts, form->load));
        fastest.wished = pk_max(fastest.wished, length_of(contacts, form->velocity));
    }
    return fastest;
}

bool pk_drives_stray(const pk_contacts *contacts, double time)
{
    const pk_drives *drives = &contacts->world->drives;
    bool stray = false;
    for (size_t k = 0; contacts->driving && k < drives->count; k++) {
        stray |= time * length_of(contacts, drives->items[k].speed) > drives->items[k].range;
    }
    return stray;
}

void pk_drives_set_ranges(pk_contacts *contacts, double time)
{
    const pk_world *world = contacts->world;
    for (size_t k = 0; k < world->drives.count; k++) {
        pk_drive *drive = &world->drives.items[k];
        const double guess = drive->form.mobility > 0 ? world->sizes.smallest / 2 : 0;
        drive->range = contacts->driving
                           ? range_headroom * time * length_of(contacts, drive->speed) + guess
                           : 0;
    }
}

void pk_drives_place(const pk_contacts *contacts, double time)
{
    pk_world *world = contacts->world;
    for (size_t k = 0; k < world->drives.count; k++) {
        const pk_drive *drive = &world->drives.items[k];
        double point[PK_AXES];
        for (size_t axis = 0; axis < world->space.dimension; axis++) {
            point[axis] = drive->origin[axis] + time * drive->speed[axis];
        }
        pk_world_place_wall(world, drive->wall, point);
    }
}

void pk_drives_move_origin(pk_contacts *contacts)
{
    const pk_world *world = contacts->world;
    for (size_t k = 0; k < world->drives.count; k++) {
        pk_world_locate_wall(world, world->drives.items[k].wall, world->drives.items[k].origin);
    }
}

void pk_drives_rewind(pk_contacts *contacts)
{
    const pk_drives *drives = &contacts->world->drives;
    for (size_t k = 0; k < drives->count; k++) {
        memcpy(drives->items[k].origin, drives->items[k].start, sizeof drives->items[k].origin);
    }
}

void pk_drives_end(pk_contacts *contacts, bool moved)
{
    pk_world *world = contacts->world;
    for (size_t k = 0; contacts->driving && k < world->drives.count; k++) {
        pk_drive *drive = &world->drives.items[k];
        if (!moved) {
            pk_world_place_wall(world, drive->wall, drive->start);
        }
        memset(drive->speed, 0, sizeof drive->speed);
        pk_contacts_invalidate(contacts);
    }
    for (size_t k = 0; contacts->driving && k < contacts->rows.count; k++) {
        contacts->rows.items[k].drive = NULL;
    }
    contacts->driving = false;
}
