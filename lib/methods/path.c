#include "methods/path.h"

#include "geometry/restraints.h"
#include "geometry/sweep.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_SAMPLES = 1 << 16 };

/* A path may cross the host's wall and end in the clear, so it is followed in safe strides.
   Replaces `met`, measured at the end, by the first place that is deep in the wall, and gives how
   much of the path lies before it. */
static packing_status trace(const pk_world *world, const pk_wall *wall, pk_restraint *met,
                            double *share)
{
    const size_t dimension = world->space.dimension;
    const double *from = world->spheres.anchor + met->sphere * dimension;
    const double *to = world->spheres.spare + met->sphere * dimension;
    const double radius = world->spheres.radius[met->sphere];
    double way[PK_AXES];
    for (size_t axis = 0; axis < dimension; axis++) {
        way[axis] = to[axis] - from[axis];
    }
    const double length = sqrt(pk_dot(dimension, way, way));
    double deepest = met->length / 2;
    double done = 0;
    for (size_t sample = 0; length > met->length / 2 && done < length && sample < MOST_SAMPLES;
         sample++) {
        pk_probes probe;
        probe.count = 1;
        for (size_t axis = 0; axis < dimension; axis++) {
            probe.points[axis] = from[axis] + way[axis] * (done / length);
        }
        PK_TRY(pk_wall_measure(wall, &world->space, world->lower, &probe, world->error));
        const double depth = radius - probe.distances[0];
        deepest = sample == 0 ? pk_max(deepest, depth + met->length / 4) : deepest;
        if (depth > deepest) {
            met->depth = depth;
            memcpy(met->normal, probe.normals, dimension * sizeof(double));
            *share = done / length;
            break;
        }
        done += deepest - depth + met->length / 4;
    }
    return PACKING_OK;
}

/* Makes the row's value, `share` of the way along the step, what was measured there. */
static void fit(const pk_world *world, double dt, double share, double depth, pk_restraint *row)
{
    row->notes[PK_ROW_GAP] =
        -depth -
        share * dt * pk_restraint_project(row, world->space.dimension, world->spheres.motion);
}

/* Turning a loaded row turns its force, which moves the end point again. Turning only part of the
   way, as a Newton step would, keeps that from swinging. */
static void turn(const pk_world *world, double dt, double bend_radius, const pk_restraint *met,
                 pk_restraint *row)
{
    const pk_spheres *spheres = &world->spheres;
    const double mobility = pk_mobility(spheres, row->sphere) +
                            (row->wall == PK_LINK ? pk_mobility(spheres, row->part) : 0);
    const double part = 1 / (1 + 2 * mobility * fabs(row->force) * dt / bend_radius);
    for (size_t axis = 0; axis < spheres->dimension; axis++) {
        row->normal[axis] += part * (met->normal[axis] - row->normal[axis]);
    }
    pk_normalise(spheres->dimension, row->normal);
    fit(world, dt, 1, met->depth, row);
}

/* The host's wall may have corners, so a sphere gets a plane for each direction in which it met it.
 */
static packing_status place_plane(pk_world *world, size_t own, double dt, double share,
                                  const pk_restraint *met)
{
    pk_restraints *restraints = &world->restraints;
    const size_t dimension = world->space.dimension;
    pk_restraint *nearest = &restraints->items[own];
    uint32_t planes = 1;
    for (size_t k = restraints->count; k-- > 0 && restraints->items[k].part > 0;) {
        pk_restraint *row = &restraints->items[k];
        if (row->wall == met->wall && row->sphere == met->sphere) {
            planes++;
            nearest = pk_dot(dimension, row->normal, met->normal) >
                              pk_dot(dimension, nearest->normal, met->normal)
                          ? row
                          : nearest;
        }
    }
    if (pk_dot(dimension, nearest->normal, met->normal) < 0.98 && planes < 16) {
        pk_restraint plane = *met;
        plane.part = planes;
        plane.force = 0;
        if (!pk_restraints_append(restraints, &plane)) {
            return PK_NO_MEMORY(world->error, "the contacts with walls");
        }
        nearest = &restraints->items[restraints->count - 1];
        world->planes_added = true;
    }
    if (share < 1) {
        memcpy(nearest->normal, met->normal, sizeof met->normal);
        fit(world, dt, share, met->depth, nearest);
    } else {
        turn(world, dt, 4 * met->length, met, nearest);
    }
    return PACKING_OK;
}

static const pk_wall *wall_of(const pk_world *world, const pk_restraint *restraint)
{
    return restraint->wall == PK_LINK ? NULL : pk_walls_find(&world->walls, restraint->wall);
}

static bool is_curved(const pk_restraint *restraint)
{
    return !restraint->safe && (restraint->wall == PK_LINK || restraint->part == 0);
}

packing_status pk_path_bend_rows(pk_problem *problem, double dt, double allowed, bool always,
                                 double *error, bool *changed)
{
    enum { SHARE = PK_ROW_STEP }; /* a note that the copies have no use for */
    pk_world *world = &problem->world;
    const size_t count = world->restraints.count;
    pk_restraint *met = pk_restraints_copy(&world->restraints);
    if (met == NULL) {
        return PK_NO_MEMORY(world->error, "the contacts with walls");
    }
    PK_TRY(pk_restraints_measure(world, world->spheres.spare, met, count));
    *error = 0;
    *changed = always;
    for (size_t k = 0; k < count; k++) {
        const pk_wall *wall = is_curved(&met[k]) ? wall_of(world, &met[k]) : NULL;
        const bool own = wall != NULL && wall->form.shape == PACKING_DISTANCE;
        met[k].notes[SHARE] = 1;
        if (own) {
            PK_TRY(trace(world, wall, &met[k], &met[k].notes[SHARE]));
        }
        if (is_curved(&met[k])) {
            *error = pk_max(*error, pk_restraint_overlap(&met[k]));
            *changed |= pk_restraint_overlap(&met[k]) > allowed;
        }
        /* A turned row cuts through its wall or link, so it can be tight while that is slack. */
        const double slack =
            is_curved(&met[k]) && !own && met[k].force != 0 ? -pk_restraint_overlap(&met[k]) : 0;
        if (slack > 0.99 * problem->settings.tolerance) {
            *error = pk_max(*error, slack);
            *changed = true;
        }
    }
    for (size_t k = 0; *changed && k < count; k++) {
        const bool broken = pk_restraint_overlap(&met[k]) > 0;
        const pk_wall *wall = is_curved(&met[k]) ? wall_of(world, &met[k]) : NULL;
        if (wall != NULL && wall->form.shape == PACKING_DISTANCE) {
            PK_TRY(broken ? place_plane(world, k, dt, met[k].notes[SHARE], &met[k]) : PACKING_OK);
        } else if (is_curved(&met[k]) && (broken || met[k].force != 0)) {
            const double radius =
                wall == NULL ? met[k].length + met[k].depth : wall->form.radius - met[k].length;
            turn(world, dt, pk_max(radius, 1e-3 * met[k].length), &met[k],
                 &world->restraints.items[k]);
        }
    }
    return PACKING_OK;
}

/* Whether the offset, on its way, comes within reach of an image other than the one it began at. */
static bool meets_image(const pk_space *space, const double *offset, const double *move,
                        double reach)
{
    const double samples =
        pk_min(ceil(8 * sqrt(pk_dot(space->dimension, move, move)) / reach), MOST_SAMPLES);
    for (size_t sample = 1; sample <= (size_t)samples; sample++) {
        double wrapped[PK_AXES];
        bool other = false;
        for (size_t axis = 0; axis < space->dimension; axis++) {
            const double plain = offset[axis] + move[axis] * (double)sample / samples;
            wrapped[axis] = pk_nearest_image(space, axis, plain);
            other |= wrapped[axis] != plain;
        }
        if (other && pk_dot(space->dimension, wrapped, wrapped) < 0.8 * reach * reach) {
            return true;
        }
    }
    return false;
}

static bool changes_image(const pk_space *space, const double *offset, const double *move)
{
    bool changes = false;
    for (size_t axis = 0; axis < space->dimension; axis++) {
        const double plain = offset[axis] + move[axis];
        changes |= pk_nearest_image(space, axis, plain) != plain;
    }
    return changes;
}

typedef struct image_check {
    const pk_world *world;
    bool anchor_moved;
} image_check;

static packing_status check_span(void *context, const pk_span *span, pk_pushes *measured)
{
    const image_check *check = context;
    const pk_world *world = check->world;
    const pk_spheres *spheres = &world->spheres;
    for (size_t k = 0; k < span->count; k++) {
        double offset[PK_AXES] = {0};
        double move[PK_AXES] = {0};
        for (size_t axis = 0; axis < spheres->dimension; axis++) {
            const size_t first = span->first[k] * spheres->dimension + axis;
            const size_t second = span->second[k] * spheres->dimension + axis;
            offset[axis] = measured->offset[axis][k];
            move[axis] = (spheres->spare[first] - spheres->anchor[first]) -
                         (spheres->spare[second] - spheres->anchor[second]);
        }
        if (check->anchor_moved && span->force[k] > 0 &&
            changes_image(&world->space, offset, move)) {
            return PACKING_RUNNING;
        }
        if (!check->anchor_moved && meets_image(&world->space, offset, move, span->reach[k])) {
            return PK_FAIL(world->error, PACKING_ERROR_STATE,
                           "the step is too long for the periodic box: spheres %" PRIu32
                           " and %" PRIu32 " would meet through a second image; use a smaller dt",
                           spheres->index[span->first[k]], spheres->index[span->second[k]]);
        }
    }
    return PACKING_OK;
}

packing_status pk_path_check_images(const pk_problem *problem, double longest_move,
                                    bool anchor_moved)
{
    const pk_world *world = &problem->world;
    const double range = 2 * longest_move + world->sizes.largest + world->sizes.second_largest;
    for (size_t axis = 0; axis < world->space.dimension; axis++) {
        if (world->space.period[axis] > 0 && range > world->space.period[axis] / 2) {
            return pk_sweep_in_order(world, world->spheres.anchor, check_span,
                                     &(image_check){world, anchor_moved});
        }
    }
    return PACKING_OK;
}
