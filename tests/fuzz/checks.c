/* What must hold of a handle, whatever was done to it. */
#include "script.h"

#include <math.h>
#include <stdbool.h>

static double *property_of(const packing_solver *solver, packing_property property)
{
    const size_t count = packing_get_sphere_count(solver);
    double *values = calloc(count * PACKING_MAX_DIMENSION + 1, sizeof *values);
    REQUIRE(values != NULL, "no memory");
    (void)packing_get_property(solver, property, count, NULL, values);
    return values;
}

void check_pairs(const packing_solver *solver)
{
    const size_t dimension = (size_t)packing_get_dimension(solver);
    double *positions = property_of(solver, PACKING_POSITION);
    double *radii = property_of(solver, PACKING_RADIUS);
    double *groups = property_of(solver, PACKING_GROUP);
    double *clumps = property_of(solver, PACKING_CLUMP); /* other bodies hold their radius */
    double lower[PACKING_MAX_DIMENSION];
    double upper[PACKING_MAX_DIMENSION];
    int periodic[PACKING_MAX_DIMENSION];
    double edges[PACKING_MAX_DIMENSION * PACKING_MAX_DIMENSION];
    double tolerance = 0;
    (void)packing_get_cell(solver, lower, edges);
    (void)packing_get_box(solver, lower, upper, periodic);
    bool tilted = false; /* then the images are left to the property tests */
    for (size_t at = 0; at < dimension * dimension; ++at) {
        tilted = tilted || (at % (dimension + 1) != 0 && edges[at] != 0);
    }
    (void)packing_get_parameter(solver, "overlap_tolerance", &tolerance);
    for (size_t i = 0; i < packing_get_sphere_count(solver); ++i) {
        for (size_t j = 0; j < i; ++j) {
            long double squared = 0;
            for (size_t axis = 0; axis < dimension; ++axis) {
                long double span =
                    (long double)positions[i * dimension + axis] - positions[j * dimension + axis];
                if (periodic[axis] && !tilted) {
                    span = remainderl(span, (long double)upper[axis] - lower[axis]);
                }
                squared += span * span;
            }
            const long double contact = (long double)radii[i] + radii[j];
            REQUIRE(groups[i] != 0 || groups[j] != 0 || clumps[i] != 0 || clumps[j] != 0 ||
                        sqrtl(squared) >= contact * (1 - tolerance - 1e-12L),
                    "certified with an overlap");
        }
    }
    free(positions);
    free(radii);
    free(groups);
    free(clumps);
}

void read_everything(const packing_solver *solver)
{
    const size_t coordinates =
        packing_get_sphere_count(solver) * (size_t)packing_get_dimension(solver);
    double *positions = property_of(solver, PACKING_POSITION);
    for (size_t i = 0; i < coordinates; ++i) {
        REQUIRE(isfinite(positions[i]), "a position is not finite");
    }
    free(positions);
    for (int property = PACKING_RADIUS; property <= PACKING_VOLUME; ++property) {
        free(property_of(solver, (packing_property)property));
    }
    (void)packing_get_objective_value(solver);
    (void)packing_get_max_overlap(solver);
    (void)packing_get_residual(solver);
    packing_summary summary = {.size = sizeof summary};
    double force[PACKING_MAX_DIMENSION];
    (void)packing_get_summary(solver, &summary);
    (void)packing_get_wall_force(solver, PACKING_BOX_WALL(0, 0), force);
    size_t count = 0;
    if (packing_list_contacts(solver, 0, NULL, &count) == PACKING_OK) {
        packing_contact *contacts = calloc(count + 1, sizeof *contacts);
        REQUIRE(packing_list_contacts(solver, count, contacts, &count) == PACKING_OK,
                packing_get_error_message(solver));
        for (size_t k = 0; k < count; ++k) {
            REQUIRE(contacts[k].first < packing_get_sphere_count(solver),
                    "a contact has no sphere");
        }
        size_t *firsts = calloc(count + 1, sizeof *firsts);
        REQUIRE(packing_get_contacts(solver, count, firsts, NULL, NULL) == PACKING_OK,
                packing_get_error_message(solver));
        free(firsts);
        free(contacts);
    }
}

uint8_t *save(const packing_solver *solver, size_t *size)
{
    REQUIRE(packing_save(solver, 0, NULL, size) == PACKING_OK, packing_get_error_message(solver));
    uint8_t *bytes = malloc(*size);
    REQUIRE(bytes != NULL && packing_save(solver, *size, bytes, size) == PACKING_OK,
            packing_get_error_message(solver));
    return bytes;
}
