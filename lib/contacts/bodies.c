#include "contacts/operator.h"

#include <string.h>

static packing_status allocated(const pk_contacts *contacts, bool succeeded)
{
    return succeeded ? PACKING_OK : PK_NO_MEMORY(contacts->world->error, "the method's vectors");
}

packing_status pk_contacts_prepare_trial(pk_contacts *contacts)
{
    pk_spheres *spheres = &contacts->world->spheres;
    PK_TRY(allocated(contacts, pk_spheres_require(spheres, PK_TRIAL)));
    /* A method writes only the moving bodies, and the two columns trade places. */
    const size_t moved = contacts->moving * spheres->width;
    memcpy(spheres->trial + moved, spheres->position + moved,
           (spheres->used * spheres->width - moved) * sizeof(double));
    return PACKING_OK;
}

void pk_contacts_accept(pk_contacts *contacts)
{
    pk_swap(&contacts->world->spheres.position, &contacts->world->spheres.trial);
}

void pk_archive_trial(pk_archive *archive, pk_contacts *contacts)
{
    pk_spheres *spheres = &contacts->world->spheres;
    if (pk_archive_allocated(archive, pk_spheres_require(spheres, PK_TRIAL))) {
        pk_archive_reals(archive, spheres->trial, spheres->used * spheres->width);
    }
}

packing_status pk_contacts_attach(pk_contacts *contacts, double **vector, pk_vector_kind kind)
{
    pk_spheres *spheres = &contacts->world->spheres;
    return allocated(contacts,
                     pk_spheres_attach(spheres, vector, kind < PK_STATE_SCALARS,
                                       kind == PK_STATE_VECTOR || kind == PK_STATE_SCALARS));
}

packing_status pk_contacts_attach_zeros(pk_contacts *contacts, double **state_vector)
{
    PK_TRY(pk_contacts_attach(contacts, state_vector, PK_STATE_VECTOR));
    memset(*state_vector, 0, pk_length(pk_contacts_layout(contacts)) * sizeof(double));
    return PACKING_OK;
}

void pk_contacts_detach(pk_contacts *contacts, const void *owner, size_t size)
{
    pk_spheres_detach(&contacts->world->spheres, owner, size);
}

void pk_archive_vector(pk_archive *archive, pk_contacts *contacts, double **vector,
                       pk_vector_kind kind)
{
    const pk_spheres *spheres = &contacts->world->spheres;
    if (archive->fault == NULL &&
        pk_archive_allocated(archive, pk_contacts_attach(contacts, vector, kind) == PACKING_OK)) {
        pk_archive_reals(archive, *vector,
                         spheres->used * (kind >= PK_STATE_SCALARS ? 1 : spheres->width));
    }
}

void pk_contacts_import(const pk_contacts *contacts, const double *by_index, size_t width,
                        double *vector)
{
    const pk_spheres *spheres = &contacts->world->spheres;
    for (size_t index = 0; index < spheres->count; index++) {
        for (size_t k = 0; k < spheres->width; k++) {
            vector[spheres->slot[index] * spheres->width + k] =
                k < width ? by_index[index * width + k] : 0;
        }
    }
}

/* Copies the held coordinates from a vector; from NULL, zeros. */
static void reset_held(const pk_contacts *contacts, pk_holds holds, const double *from, double *to)
{
    const pk_spheres *spheres = &contacts->world->spheres;
    const pk_sizes *sizes = &contacts->world->sizes;
    const bool any = holds == PK_LOCKS_ALONE ? sizes->locked : sizes->pinned;
    for (size_t slot = 0; any && slot < contacts->moving; slot++) {
        unsigned held = holds == PK_PINS_AND_LOCKS && pk_is_pinned(spheres, slot)
                            ? (1U << spheres->width) - 1
                            : pk_locks(spheres, slot);
        for (size_t at = slot * spheres->width; held != 0; held >>= 1, at++) {
            to[at] = (held & 1) == 0 ? to[at] : from == NULL ? 0 : from[at];
        }
    }
}

void pk_contacts_mask(const pk_contacts *contacts, pk_holds holds, double *vector)
{
    reset_held(contacts, holds, NULL, vector);
}

void pk_contacts_hold(const pk_contacts *contacts, pk_holds holds)
{
    reset_held(contacts, holds, pk_positions(contacts), pk_trial(contacts));
}

double pk_contacts_longest_move(const pk_contacts *contacts, const double *displacement)
{
    const size_t width = contacts->world->spheres.width;
    double square = 0;
    for (size_t slot = 0; slot < contacts->moving; slot++) {
        const double *own = displacement + slot * width;
        square = pk_max(square, pk_dot(width, own, own));
    }
    return sqrt(square);
}

double pk_contacts_safe_step(const pk_contacts *contacts)
{
    const pk_world *world = contacts->world;
    const bool thin = pk_has_wall(world, PACKING_FACETS) || pk_has_wall(world, PACKING_DISTANCE) ||
                      (pk_turns(&world->spheres) && pk_has_wall(world, PACKING_SOLID));
    return thin ? world->sizes.smallest / 2 / sqrt((double)world->space.dimension) : HUGE_VAL;
}

double pk_contacts_rounding(const pk_contacts *contacts)
{
    enum { ULPS = 4 }; /* in two coordinates, their difference and its length */
    const pk_world *world = contacts->world;
    const pk_layout layout = pk_contacts_layout(contacts);
    double farthest = world->sizes.largest;
    if (layout.count > 0) {
        double lowest[PK_AXES];
        double highest[PK_AXES];
        pk_dense_bounds(layout, world->spheres.position, lowest, highest);
        for (size_t axis = 0; axis < layout.width; axis++) {
            farthest = pk_max(farthest, pk_max(-lowest[axis], highest[axis]));
        }
    }
    return ULPS * DBL_EPSILON * farthest / world->sizes.smallest;
}

bool pk_contacts_have_obstacles(const pk_contacts *contacts)
{
    const pk_world *world = contacts->world;
    bool found = world->sizes.pinned;
    for (size_t k = 0; k < world->walls.count; k++) {
        found |= !pk_wall_is_container(&world->walls.items[k]);
    }
    return found;
}
