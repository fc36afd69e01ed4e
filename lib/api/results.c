#include "api/handle.h"
#include "contacts/force_cache.h"
#include "contacts/query.h"
#include "contacts/statistics.h"
#include "problem/certificate.h"
#include "problem/objective.h"
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

typedef packing_status (*measurement)(const packing_solver *solver, const pk_sizes *sizes,
                                      void *result);

/* Any of them may reach a callback. */
static packing_status measure(const packing_solver *solver, measurement take, void *result)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    const pk_sizes sizes = pk_problem_measure_sizes(solver->problem);
    pk_handle_for_reading(solver)->busy++;
    const packing_status status = take(solver, &sizes, result);
    pk_handle_for_reading(solver)->busy--;
    return status;
}

static double figure(const packing_solver *solver, measurement take)
{
    double value = 0;
    return measure(solver, take, &value) == PACKING_OK ? value : (double)NAN;
}

static packing_status take_objective(const packing_solver *solver, const pk_sizes *sizes,
                                     void *value)
{
    (void)sizes;
    return pk_objective_value(solver->problem, value);
}

double packing_get_objective_value(const packing_solver *solver)
{
    return figure(solver, take_objective);
}

static packing_status take_overlap(const packing_solver *solver, const pk_sizes *sizes, void *value)
{
    pk_contact worst;
    PK_TRY(pk_query_worst(&solver->problem->world, sizes, &worst));
    *(double *)value = fabs(worst.gap);
    return PACKING_OK;
}

double packing_get_max_overlap(const packing_solver *solver)
{
    return solver != NULL && solver->problem->outcome.measured
               ? fabs(solver->problem->outcome.certificate.overlap)
               : figure(solver, take_overlap);
}

static packing_status take_residual(const packing_solver *solver, const pk_sizes *sizes,
                                    void *value)
{
    return pk_query_residual(solver->problem, sizes, value);
}

double packing_get_residual(const packing_solver *solver)
{
    return solver != NULL && solver->problem->outcome.measured
               ? solver->problem->outcome.certificate.residual
               : figure(solver, take_residual);
}

int64_t packing_get_iterations(const packing_solver *solver)
{
    return solver == NULL ? 0 : solver->problem->iterations;
}

int64_t packing_get_evaluations(const packing_solver *solver)
{
    return solver == NULL ? 0 : solver->problem->contacts.evaluations;
}

static packing_contact contact_of(const pk_world *world, const pk_contact *found)
{
    const pk_spheres *spheres = &world->spheres;
    packing_contact contact = {.kind = PACKING_CONTACT_WALL,
                               .first = spheres->index[found->first],
                               .second = found->second,
                               .force = found->force,
                               .gap = found->gap};
    memcpy(contact.normal, found->normal, sizeof contact.normal);
    if (found->kind == PK_WALL) {
        const pk_wall *wall = pk_walls_find(&world->walls, found->wall);
        contact.wall = found->wall;
        contact.second = wall != NULL && wall->facets.count > 0 ? contact.second : 0;
        return contact;
    }
    contact.kind = found->kind == PK_PAIR ? PACKING_CONTACT_PAIR : PACKING_CONTACT_LINK;
    contact.kind = found->through_image ? PACKING_CONTACT_IMAGE : contact.kind;
    contact.second = spheres->index[found->second];
    const bool turned = contact.first > contact.second;
    for (size_t axis = 0; axis < spheres->dimension; axis++) {
        contact.normal[axis] = turned ? -contact.normal[axis] : contact.normal[axis];
    }
    contact.second = turned ? contact.first : contact.second;
    contact.first = turned ? spheres->index[found->second] : contact.first;
    return contact;
}

/* Counts, and also writes when `items` is not NULL. */
typedef struct collection {
    const pk_world *world;
    void *items;
    size_t count;
    bool located; /* the items of contacts are of that type */
} collection;

static int order_of(uint64_t a, uint64_t b)
{
    return (a > b) - (a < b);
}

/* An entry by index, not by slot. */
static packing_status collect_pair(void *context, const pk_pair_force *entry)
{
    collection *pairs = context;
    const uint32_t first = pairs->world->spheres.index[entry->first];
    const uint32_t second = pairs->world->spheres.index[entry->second];
    if (entry->force > 0 && first != PK_NONE && second != PK_NONE &&
        pk_collide(pairs->world, entry->first, entry->second) &&
        pk_entry_has_features(pairs->world, entry)) {
        if (pairs->items != NULL) {
            ((pk_pair_force *)pairs->items)[pairs->count] =
                (pk_pair_force){first < second ? first : second, first < second ? second : first,
                                .force = entry->force};
        }
        pairs->count++;
    }
    return PACKING_OK;
}

static packing_status collect_linked_pair(void *pairs, const pk_contact *found)
{
    return found->kind == PK_PAIR
               ? collect_pair(pairs,
                              &(pk_pair_force){found->first, found->second, .force = found->force})
               : PACKING_OK;
}

static size_t collect_pairs(const packing_solver *solver, pk_pair_force *entries)
{
    collection pairs = {&solver->problem->world, entries, .count = 0};
    (void)pk_cache_visit(&solver->problem->contacts, collect_pair, &pairs);
    (void)pk_query_link_forces(&solver->problem->contacts, collect_linked_pair, &pairs);
    return pairs.count;
}

static int compare_pairs(const void *left, const void *right)
{
    const pk_pair_force *a = left;
    const pk_pair_force *b = right;
    const int by_second = a->second != b->second ? order_of(a->second, b->second)
                                                 : (a->force > b->force) - (a->force < b->force);
    return a->first != b->first ? order_of(a->first, b->first) : by_second;
}

size_t packing_get_contact_count(const packing_solver *solver)
{
    return solver == NULL ? 0 : collect_pairs(solver, NULL);
}

static packing_status check_capacity(const packing_solver *solver, size_t capacity, size_t count)
{
    return capacity >= count ? PACKING_OK
                             : PK_REFUSE(solver, "the capacity is %zu, but there are %zu contacts",
                                         capacity, count);
}

packing_status packing_get_contacts(const packing_solver *solver, size_t capacity, size_t *first,
                                    size_t *second, double *forces)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    const size_t count = packing_get_contact_count(solver);
    PK_TRY(check_capacity(solver, capacity, count));
    pk_pair_force *entries = pk_allocate(count, sizeof *entries);
    if (entries == NULL) {
        return PK_NO_MEMORY(solver->problem->error, "the contacts");
    }
    collect_pairs(solver, entries);
    qsort(entries, count, sizeof *entries, compare_pairs);
    for (size_t k = 0; k < count; k++) {
        if (first != NULL) {
            first[k] = entries[k].first;
        }
        if (second != NULL) {
            second[k] = entries[k].second;
        }
        if (forces != NULL) {
            forces[k] = entries[k].force;
        }
    }
    pk_free(entries);
    return PACKING_OK;
}

/* A contact, and the way to it from the centres of its first and its second body. */
typedef struct located {
    packing_contact contact;
    double points[2][PK_AXES];
} located;

static located locate(const pk_world *world, const pk_contact *found)
{
    const pk_spheres *spheres = &world->spheres;
    located own = {.contact = contact_of(world, found)};
    const bool wall = found->kind == PK_WALL;
    const size_t turned = !wall && own.contact.first != spheres->index[found->first];
    for (size_t side = 0; side < (wall ? 1 : 2); side++) {
        const double radius = found->kind == PK_LINK ? 0
                              : wall                 ? pk_wall_reach(world, found->first)
                                     : spheres->radius[side == 0 ? found->first : found->second] +
                                           world->clearance / 2;
        double *point = own.points[side ^ turned];
        for (size_t axis = 0; axis < spheres->dimension; axis++) {
            point[axis] = (side == 0 ? -radius : radius) * found->normal[axis];
        }
        if (pk_turns(spheres)) {
            pk_vec_put(3, found->lever[side], point);
        }
    }
    return own;
}

static packing_status collect_contact(void *context, const pk_contact *found)
{
    collection *contacts = context;
    if (contacts->items != NULL && contacts->located) {
        ((located *)contacts->items)[contacts->count] = locate(contacts->world, found);
    } else if (contacts->items != NULL) {
        ((packing_contact *)contacts->items)[contacts->count] = contact_of(contacts->world, found);
    }
    contacts->count++;
    return PACKING_OK;
}

static packing_status take_contacts(const packing_solver *solver, const pk_sizes *sizes,
                                    void *contacts)
{
    return pk_query_loaded(&solver->problem->contacts, sizes, collect_contact, contacts);
}

static int compare_contacts(const void *left, const void *right)
{
    const packing_contact *a = left;
    const packing_contact *b = right;
    const int orders[] = {order_of(a->first, b->first), order_of(a->wall, b->wall),
                          order_of(a->second, b->second), order_of(a->kind, b->kind)};
    size_t k = 0;
    while (k < 3 && orders[k] == 0) {
        k++;
    }
    size_t axis = 0; /* between the images of a pair */
    while (axis + 1 < PK_AXES && a->normal[axis] == b->normal[axis]) {
        axis++;
    }
    const bool alike = a->normal[axis] == b->normal[axis]; /* the two ends of a capsule */
    const double values[] = {alike ? a->force : a->normal[axis],
                             alike ? b->force : b->normal[axis]};
    return orders[k] != 0 ? orders[k] : (values[0] > values[1]) - (values[0] < values[1]);
}

packing_status packing_list_contacts(const packing_solver *solver, size_t capacity,
                                     packing_contact *contacts, size_t *count)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    PK_NEED(solver, count);
    collection all = {&solver->problem->world, NULL, .count = 0};
    PK_TRY(measure(solver, take_contacts, &all));
    *count = all.count;
    if (contacts != NULL) {
        PK_TRY(check_capacity(solver, capacity, all.count));
        PK_TRY(measure(solver, take_contacts, &(collection){all.world, contacts, .count = 0}));
        qsort(contacts, all.count, sizeof *contacts, compare_contacts);
    }
    return PACKING_OK;
}

packing_status packing_list_contact_points(const packing_solver *solver, size_t capacity,
                                           double *points, size_t *count)
{
    PK_TRY(packing_list_contacts(solver, 0, NULL, count));
    if (points == NULL) {
        return PACKING_OK;
    }
    PK_TRY(check_capacity(solver, capacity, *count));
    const size_t dimension = solver->problem->world.space.dimension;
    located *all = pk_allocate(*count, sizeof *all);
    if (all == NULL) {
        return PK_NO_MEMORY(solver->problem->error, "the contacts");
    }
    const packing_status status =
        measure(solver, take_contacts, &(collection){&solver->problem->world, all, 0, true});
    if (status == PACKING_OK) {
        qsort(all, *count, sizeof *all, compare_contacts);
        for (size_t k = 0; k < 2 * *count; k++) {
            memcpy(points + k * dimension, all[k / 2].points[k % 2], dimension * sizeof *points);
        }
    }
    pk_free(all);
    return status;
}

static packing_status take_summary(const packing_solver *solver, const pk_sizes *sizes,
                                   void *result)
{
    const pk_world *world = &solver->problem->world;
    packing_summary *summary = result;
    pk_contact worst;
    PK_TRY(pk_statistics_summary(&solver->problem->contacts, sizes,
                                 solver->problem->settings.contact_gap, summary));
    PK_TRY(pk_query_worst(world, sizes, &worst));
    if (worst.gap < 0) {
        summary->worst = contact_of(world, &worst);
    }
    return PACKING_OK;
}

packing_status packing_get_summary(const packing_solver *solver, packing_summary *summary)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    packing_summary filled = {0};
    PK_TRY(measure(solver, take_summary, &filled));
    return pk_write_sized(solver->problem->error, "summary", summary,
                          PK_SIZE_THROUGH(packing_summary, worst), &filled, sizeof filled);
}
