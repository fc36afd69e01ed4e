/* Reads a frame out of a solver. */
#include "scene.h"

#include <errno.h>
#include <packing/bodies.h>
#include <packing/results.h>
#include <packing/spheres.h>
#include <stdlib.h>

static bool read_property(const packing_solver *solver, packing_property property, double *values)
{
    const size_t count = packing_get_sphere_count(solver);
    return packing_get_property(solver, property, count, NULL, values) == PACKING_OK;
}

static bool capture_walls(picture *self, const packing_solver *solver)
{
    size_t count = 0;
    (void)packing_list_walls(solver, 0, NULL, &count);
    uint64_t *ids = calloc(count + 1, sizeof *ids);
    packing_wall *walls = calloc(count + 1, sizeof *walls);
    bool read = ids && walls && packing_list_walls(solver, count, ids, &count) == PACKING_OK;
    for (size_t k = 0; read && k < count; k++) {
        walls[k].size = sizeof *walls;
        read = packing_get_wall(solver, ids[k], &walls[k]) == PACKING_OK;
    }
    read = read && picture_set_walls(self, count, walls);
    free(ids);
    free(walls);
    return read;
}

/* The memory that a frame's shapes lie in. */
typedef struct shape_store {
    double *properties;
    picture_clump *clumps;
    double *members;
} shape_store;

static bool capture_clumps(const packing_solver *solver, picture_frame *frame, shape_store *store)
{
    const size_t dimension = (size_t)packing_get_dimension(solver);
    for (size_t i = 0; i < frame->count; i++) {
        frame->clump_count = (size_t)fmax((double)frame->clump_count, frame->clumps[i]);
    }
    picture_clump *list = store->clumps = calloc(frame->clump_count + 1, sizeof *list);
    bool read = list != NULL;
    size_t total = 0;
    for (size_t c = 0; read && c < frame->clump_count; c++) {
        read = packing_get_clump(solver, c + 1, 0, NULL, NULL, &list[c].count) == PACKING_OK;
        total += list[c].count;
    }
    double *next = store->members = calloc(total + 1, (dimension + 1) * sizeof *next);
    read = read && next;
    for (size_t c = 0; read && c < frame->clump_count; c++) {
        size_t count = list[c].count;
        list[c].radii = next;
        list[c].centres = next + count;
        read = packing_get_clump(solver, c + 1, count, next + count, next, &count) == PACKING_OK;
        next += (dimension + 1) * count;
    }
    frame->clump_list = list;
    return read;
}

/* `scratch` has room for a double a body. */
static bool capture_shapes(const packing_solver *solver, double *scratch, picture_frame *frame,
                           shape_store *store)
{
    const size_t count = frame->count;
    if (!read_property(solver, PACKING_KIND, scratch)) {
        return false;
    }
    size_t spheres = 0;
    while (spheres < count && scratch[spheres] == PACKING_BODY_SPHERE) {
        spheres++;
    }
    if (spheres == count) {
        return true;
    }
    double *lengths = store->properties =
        calloc(count, (2 + SCENE_AXES + SCENE_WIDTH) * sizeof *lengths);
    if (!lengths) {
        return false;
    }
    double *clumps = lengths + count, *axes = clumps + count, *turns = axes + SCENE_AXES * count;
    frame->lengths = lengths;
    frame->clumps = clumps;
    frame->semi_axes = axes;
    frame->orientations = turns;
    return read_property(solver, PACKING_LENGTH, lengths) &&
           read_property(solver, PACKING_CLUMP, clumps) &&
           read_property(solver, PACKING_SEMI_AXES, axes) &&
           read_property(solver, PACKING_ORIENTATION, turns) &&
           capture_clumps(solver, frame, store);
}

bool picture_capture(picture *self, const packing_solver *solver, const char *caption)
{
    if (!self) {
        return scene_fail(self, ENOMEM);
    }
    if (packing_get_dimension(solver) != self->dimension) {
        return scene_fail(self, EINVAL);
    }
    const size_t count = packing_get_sphere_count(solver);
    const size_t contacts = packing_get_contact_count(solver);
    double *reals = calloc((SCENE_AXES + 4) * count + contacts + 1, sizeof *reals);
    size_t *indices = calloc(2 * contacts + 1, sizeof *indices);
    if (!reals || !indices) {
        free(reals);
        free(indices);
        return scene_fail(self, ENOMEM);
    }
    double *radii = reals + SCENE_AXES * count, *overlaps = radii + count;
    double *pressures = overlaps + count, *kinds = pressures + count, *forces = kinds + count;
    double lower[SCENE_AXES], upper[SCENE_AXES];
    double origin[SCENE_AXES], edges[SCENE_AXES * SCENE_AXES] = {0};
    int periodic[SCENE_AXES];
    const bool read =
        capture_walls(self, solver) && read_property(solver, PACKING_POSITION, reals) &&
        read_property(solver, PACKING_RADIUS, radii) &&
        packing_get_box(solver, lower, upper, periodic) == PACKING_OK &&
        packing_get_cell(solver, origin, edges) == PACKING_OK &&
        packing_get_contacts(solver, contacts, indices, indices + contacts, forces) == PACKING_OK;
    bool tilted = false;
    for (int at = 0; at < self->dimension * self->dimension; at++) {
        tilted = tilted || (at % (self->dimension + 1) ? edges[at] != 0 : edges[at] < 0);
    }
    /* A state that cannot be measured, as after a divergence, is still worth seeing. */
    picture_frame frame = {
        .caption = caption,
        .time = (double)packing_get_iterations(solver),
        .count = count,
        .positions = reals,
        .radii = radii,
        .overlaps = read_property(solver, PACKING_OVERLAP, overlaps) ? overlaps : NULL,
        .pressures =
            contacts && read_property(solver, PACKING_PRESSURE, pressures) ? pressures : NULL,
        .contact_count = contacts,
        .first = indices,
        .second = indices + contacts,
        .forces = forces,
        .lower = lower,
        .upper = upper,
        .periodic = periodic,
        .origin = tilted ? origin : NULL,
        .edges = tilted ? edges : NULL,
    };
    shape_store store = {NULL, NULL, NULL};
    const bool added = read && capture_shapes(solver, kinds, &frame, &store)
                           ? picture_add_frame(self, &frame)
                           : scene_fail(self, ENOMEM);
    free(store.properties);
    free(store.clumps);
    free(store.members);
    free(reals);
    free(indices);
    return added;
}
