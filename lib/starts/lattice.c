#include "starts/lattice.h"

#include "support/memory.h"
#include "support/select.h"

#include <string.h>

enum { FEWEST = 64 }; /* the best clusters of fewer are mostly no cuts of a lattice */
enum { SITE = 4 };    /* doubles: the position, and its squared distance */

static const double equal_within = 1e-3;        /* of radii, relative */
static const double planes_per_diameter = 1.25; /* at most; 1 / sqrt(2/3) in 3D */

/* The edges of a regular tetrahedron; the first two span the hexagonal lattice. */
static const double basis[3][3] = {
    {1, 0, 0}, {0.5, 0.8660254037844386, 0}, {0.5, 0.28867513459481287, 0.816496580927726}};

bool pk_lattice_suits(const pk_problem *problem)
{
    const pk_world *world = &problem->world;
    const size_t dimension = world->space.dimension;
    return problem->settings.lattice_start != 0 && !pk_turns(&world->spheres) &&
           (dimension == 2 || dimension == 3) && world->spheres.count >= FEWEST &&
           world->sizes.smallest >= (1 - equal_within) * world->sizes.largest &&
           2 * world->sizes.smallest <= (1 + equal_within) * world->sizes.unit;
}

/* The sites, in diameters, within `radius` of the point that is `offset` along the basis. With
   `sites` NULL they are only counted. */
static size_t list_sites(size_t dimension, const double *offset, double radius, double *sites)
{
    const int64_t reach = (int64_t)(planes_per_diameter * radius) + 2;
    const int64_t side = 2 * reach + 1;
    const int64_t cells = dimension == 3 ? side * side * side : side * side;
    size_t count = 0;
    for (int64_t cell = 0; cell < cells; cell++) {
        double site[SITE] = {0};
        int64_t rest = cell;
        for (size_t k = 0; k < dimension; k++, rest /= side) {
            for (size_t axis = 0; axis < dimension; axis++) {
                site[axis] += ((double)(rest % side - reach) - offset[k]) * basis[k][axis];
            }
        }
        site[SITE - 1] = pk_dot(dimension, site, site);
        if (site[SITE - 1] <= radius * radius && sites != NULL) {
            memcpy(sites + count * SITE, site, sizeof site);
        }
        count += site[SITE - 1] <= radius * radius;
    }
    return count;
}

/* Halves the spheres and the sites alike, axis after axis. */
static void match(const pk_world *world, uint32_t *slots, const double *sites, uint32_t *chosen,
                  size_t count, size_t axis)
{
    const pk_spheres *spheres = &world->spheres;
    if (count == 1) {
        for (size_t k = 0; k < spheres->dimension; k++) {
            pk_centre(spheres, *slots)[k] = world->sizes.unit * sites[(size_t)*chosen * SITE + k];
        }
        return;
    }
    const size_t half = count / 2;
    const size_t next = (axis + 1) % spheres->dimension;
    pk_select(slots, count, half, spheres->position + axis, spheres->dimension);
    pk_select(chosen, count, half, sites + axis, SITE);
    match(world, slots, sites, chosen, half, next);
    match(world, slots + half, sites, chosen + half, count - half, next);
}

packing_status pk_lattice_fill(pk_problem *problem, uint32_t *slots)
{
    const pk_world *world = &problem->world;
    const size_t dimension = world->space.dimension == 2 ? 2 : 3;
    const size_t count = world->spheres.count;
    pk_random random = pk_problem_random(problem);
    double offset[3] = {0};
    double room = (double)count;
    for (size_t k = 0; k < dimension; k++) {
        offset[k] = pk_random_uniform(&random);
        room *= basis[k][k];
    }
    /* No point is a diameter away from every site, so this ball holds enough of them. */
    const double radius = pow(room / pk_ball_volume(dimension), 1 / (double)dimension) + 1;
    const size_t site_count = list_sites(dimension, offset, radius, NULL);
    double *sites = pk_allocate(site_count, SITE * sizeof *sites);
    uint32_t *chosen = pk_allocate(site_count, sizeof *chosen);
    const bool allocated = sites != NULL && chosen != NULL;
    if (allocated) {
        list_sites(dimension, offset, radius, sites);
        for (size_t k = 0; k < site_count; k++) {
            chosen[k] = (uint32_t)k;
        }
        pk_select(chosen, site_count, count, sites + SITE - 1, SITE);
        match(world, slots, sites, chosen, count, 0);
    }
    pk_free(sites);
    pk_free(chosen);
    return allocated ? PACKING_OK : PK_NO_MEMORY(world->error, "spreading the spheres");
}
