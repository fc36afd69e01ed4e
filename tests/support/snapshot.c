#include "snapshot.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const part_names[SNAPSHOT_PARTS] = {
    "ids",       "positions", "properties", "box",        "contacts",    "forces",    "statistics",
    "objective", "overlap",   "residual",   "iterations", "evaluations", "parameters"};

static void add_whole(uint64_t *hash, uint64_t value)
{
    *hash = hash_more(*hash, &value, sizeof value);
}

static void add_reals(uint64_t *hash, size_t count, const double *values)
{
    *hash = hash_more(*hash, values, count * sizeof *values);
}

static void add_real(uint64_t *hash, double value)
{
    add_reals(hash, 1, &value);
}

static void add_sums(snapshot *shot, snapshot_part part, size_t count, const double *values)
{
    for (size_t k = 0; k < count; ++k) {
        add_whole(&shot->parts[part], isfinite(values[k]));
        const double weight = 1 + (double)(shot->parts[part] >> 54) / 1024;
        shot->sums[part] += isfinite(values[k]) ? weight * values[k] : 0;
        shot->sizes[part] += isfinite(values[k]) ? fabs(values[k]) : 0;
    }
}

static void add_spheres(snapshot *shot, const packing_solver *solver)
{
    const size_t count = packing_get_sphere_count(solver);
    const size_t dimension = (size_t)packing_get_dimension(solver);
    for (size_t i = 0; i < count; ++i) {
        uint64_t id = 0;
        add_whole(&shot->parts[PART_IDS], packing_get_id(solver, i, &id));
        add_whole(&shot->parts[PART_IDS], id);
    }
    for (packing_property name = PACKING_POSITION; name <= PACKING_RATTLER; ++name) {
        const snapshot_part part = name == PACKING_POSITION ? PART_POSITIONS
                                   : name < PACKING_OVERLAP ? PART_PROPERTIES
                                                            : PART_STATISTICS;
        const size_t width = name == PACKING_POSITION || name == PACKING_TARGET ? dimension : 1;
        double *values = filled(count * width, 0);
        add_whole(&shot->parts[part], packing_get_property(solver, name, count, NULL, values));
        if (part == PART_STATISTICS) {
            add_sums(shot, part, count, values);
        } else {
            add_reals(&shot->parts[part], count * width, values);
        }
        free(values);
    }
}

static void add_shapes(uint64_t *hash, const packing_solver *solver)
{
    const size_t count = packing_get_sphere_count(solver);
    const bool turns = packing_get_dimension(solver) == 2 || packing_get_dimension(solver) == 3;
    double *values = filled(4 * count, 0);
    for (packing_property name = PACKING_ORIENTATION; name <= PACKING_KIND && turns; ++name) {
        add_whole(hash, packing_get_property(solver, name, count, NULL, values));
        add_reals(hash, 4 * count, values);
    }
    free(values);
}

static void add_box(uint64_t *hash, const packing_solver *solver)
{
    double lower[MAX_AXES] = {0};
    double upper[MAX_AXES] = {0};
    int periodic[MAX_AXES] = {0};
    add_whole(hash, packing_get_box(solver, lower, upper, periodic));
    add_whole(hash, packing_get_dimension(solver));
    add_reals(hash, MAX_AXES, lower);
    add_reals(hash, MAX_AXES, upper);
    *hash = hash_more(*hash, periodic, sizeof periodic);
}

/* Field by field, as the struct has padding. */
static void add_contact(uint64_t *hash, const packing_contact *contact, size_t dimension)
{
    add_whole(hash, contact->kind);
    add_whole(hash, contact->first);
    add_whole(hash, contact->second);
    add_whole(hash, contact->wall);
    add_real(hash, contact->gap);
    add_reals(hash, dimension, contact->normal);
}

static void add_contacts(snapshot *shot, const packing_solver *solver)
{
    const size_t dimension = (size_t)packing_get_dimension(solver);
    uint64_t *forces = &shot->parts[PART_FORCES];
    size_t count = 0;
    packing_contact *contacts = read_contacts(solver, &count);
    for (size_t k = 0; k < count; ++k) {
        add_contact(&shot->parts[PART_CONTACTS], &contacts[k], dimension);
        add_real(forces, contacts[k].force);
        if (contacts[k].kind == PACKING_CONTACT_WALL) {
            double total[MAX_AXES] = {0};
            add_whole(forces, packing_get_wall_force(solver, contacts[k].wall, total));
            add_sums(shot, PART_STATISTICS, dimension, total);
        }
    }
    free(contacts);

    const size_t pairs = packing_get_contact_count(solver);
    double *pushes = filled(pairs, 0);
    add_whole(forces, packing_get_contacts(solver, pairs, NULL, NULL, pushes));
    add_reals(forces, pairs, pushes);
    free(pushes);
}

static void add_summary(snapshot *shot, const packing_solver *solver)
{
    uint64_t *hash = &shot->parts[PART_STATISTICS];
    const size_t dimension = (size_t)packing_get_dimension(solver);
    packing_summary summary = {.size = sizeof summary};
    add_whole(hash, packing_get_summary(solver, &summary));
    add_sums(shot, PART_STATISTICS, 3,
             (double[]){summary.volume, summary.fraction, summary.pressure});
    add_sums(shot, PART_STATISTICS, dimension * dimension, summary.stress);
    add_real(hash, summary.contacts_per_sphere);
    add_real(hash, summary.backbone_contacts);
    add_whole(hash, summary.rattlers);
    add_real(hash, summary.worst.gap); /* of equally bad contacts, any may be named */
}

static void add_parameters(uint64_t *hash, const packing_solver *solver)
{
    for (size_t k = 0; packing_describe_parameter(k) != NULL; ++k) {
        double value = 0;
        add_whole(hash, packing_get_parameter(solver, packing_describe_parameter(k)->name, &value));
        add_real(hash, value);
    }
}

snapshot snapshot_of(const packing_solver *solver)
{
    snapshot shot = {0};
    for (size_t k = 0; k < SNAPSHOT_PARTS; ++k) {
        shot.parts[k] = HASH_START;
    }
    add_spheres(&shot, solver);
    add_shapes(&shot.parts[PART_PROPERTIES], solver);
    add_box(&shot.parts[PART_BOX], solver);
    add_contacts(&shot, solver);
    add_summary(&shot, solver);
    add_sums(&shot, PART_OBJECTIVE, 1, (double[]){packing_get_objective_value(solver)});
    add_real(&shot.parts[PART_OVERLAP], packing_get_max_overlap(solver));
    add_sums(&shot, PART_RESIDUAL, 1, (double[]){packing_get_residual(solver)});
    add_whole(&shot.parts[PART_ITERATIONS], packing_get_iterations(solver));
    add_whole(&shot.parts[PART_EVALUATIONS], packing_get_evaluations(solver));
    add_parameters(&shot.parts[PART_PARAMETERS], solver);
    return shot;
}

difference snapshot_compare(const snapshot *first, const snapshot *second)
{
    difference found = {""};
    for (size_t k = 0; k < SNAPSHOT_PARTS; ++k) {
        if (first->parts[k] != second->parts[k] ||
            fabs(first->sums[k] - second->sums[k]) > 1e-13 * (1 + first->sizes[k])) {
            const size_t used = strlen(found.text);
            (void)snprintf(found.text + used, sizeof found.text - used, "%s%s",
                           used > 0 ? ", " : "", part_names[k]);
        }
    }
    return found;
}

difference compare_handles(const packing_solver *first, const packing_solver *second)
{
    const snapshot shots[] = {snapshot_of(first), snapshot_of(second)};
    return snapshot_compare(&shots[0], &shots[1]);
}
