/* Reads a frame out of a solver. */
#include "scene.h"

#include <errno.h>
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
    double *reals = calloc((SCENE_AXES + 3) * count + contacts + 1, sizeof *reals);
    size_t *indices = calloc(2 * contacts + 1, sizeof *indices);
    if (!reals || !indices) {
        free(reals);
        free(indices);
        return scene_fail(self, ENOMEM);
    }
    double *radii = reals + SCENE_AXES * count, *overlaps = radii + count;
    double *pressures = overlaps + count, *forces = pressures + count;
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
    const picture_frame frame = {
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
    const bool added = read ? picture_add_frame(self, &frame) : scene_fail(self, ENOMEM);
    free(reals);
    free(indices);
    return added;
}
