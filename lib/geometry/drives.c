#include "geometry/drives.h"

#include "support/memory.h"

#include <inttypes.h>
#include <string.h>

pk_drive *pk_drives_find(const pk_drives *drives, uint64_t wall)
{
    for (size_t k = 0; k < drives->count; k++) {
        if (drives->items[k].wall == wall) {
            return &drives->items[k];
        }
    }
    return NULL;
}

static bool has_size(size_t dimension, const double *vector)
{
    return pk_first_wild(dimension, vector) == dimension &&
           pk_is_size(sqrt(pk_dot(dimension, vector, vector)));
}

packing_status pk_drives_put(pk_drives *drives, size_t dimension, uint64_t wall,
                             const packing_drive *form, pk_error *error)
{
    if (!has_size(dimension, form->velocity) || !has_size(dimension, form->load)) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                       "the %s of wall %" PRIu64 " must have a length of 0, or from 1e-50 to 1e50",
                       has_size(dimension, form->velocity) ? "load" : "velocity", wall);
    }
    const bool loaded = pk_dot(dimension, form->load, form->load) > 0;
    if (loaded && (!pk_is_size(form->mobility) || form->mobility == 0)) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                       "wall %" PRIu64 " has a load, so its mobility must be from 1e-50 to 1e50, "
                       "not %g",
                       wall, form->mobility);
    }
    pk_drive drive = {wall, {sizeof *form, .mobility = loaded ? form->mobility : 0}, .rows = 0};
    memcpy(drive.form.velocity, form->velocity, dimension * sizeof(double));
    memcpy(drive.form.load, form->load, dimension * sizeof(double));
    for (size_t axis = 0; wall < PK_FIRST_WALL && axis < dimension; axis++) {
        if (axis != wall / 2 && (form->velocity[axis] != 0 || form->load[axis] != 0)) {
            return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                           "wall %" PRIu64 " is a face of the box, and moves along axis %" PRIu64
                           " alone",
                           wall, wall / 2);
        }
    }
    if (!loaded && pk_dot(dimension, form->velocity, form->velocity) == 0) {
        pk_drives_remove(drives, wall);
        return PACKING_OK;
    }
    pk_drive *place = pk_drives_find(drives, wall);
    if (place == NULL && !pk_reserve(&drives->items, &drives->capacity, drives->count,
                                     drives->count + 1, sizeof *drives->items)) {
        return PK_NO_MEMORY(error, "a wall's drive");
    }
    *(place != NULL ? place : &drives->items[drives->count++]) = drive;
    return PACKING_OK;
}

void pk_drives_remove(pk_drives *drives, uint64_t wall)
{
    pk_drive *drive = pk_drives_find(drives, wall);
    if (drive != NULL) {
        *drive = drives->items[--drives->count];
    }
}

void pk_drives_release(pk_drives *drives)
{
    pk_free(drives->items);
    *drives = (pk_drives){0};
}
