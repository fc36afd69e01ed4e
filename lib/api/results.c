#include "api/handle.h"
#include "geometry/ledger.h"
#include "geometry/statistics.h"
#include "geometry/survey.h"
#include "methods/objective.h"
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
    const pk_sizes sizes = pk_handle_sizes(solver);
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
    return pk_objective_value(&solver->problem, value);
}

double packing_get_objective_value(const packing_solver *solver)
{
    return figure(solver, take_objective);
}

static packing_status take_overlap(const packing_solver *solver, const pk_sizes *sizes, void *value)
{
    pk_touch worst;
    PK_TRY(pk_survey_worst(&solver->problem.world, sizes, &worst));
    *(double *)value = fabs(worst.gap);
    return PACKING_OK;
}

double packing_get_max_overlap(const packing_solver *solver)
{
    return solver != NULL && solver->solve.measured ? fabs(solver->solve.certificate.overlap)
                                                    : figure(solver, take_overlap);
}

static packing_status take_residual(const packing_solver *solver, const pk_sizes *sizes,
                                    void *value)
{
    return solver->problem.settings.objective == PK_NO_OBJECTIVE
               ? PACKING_OK
               : pk_residual_aside(&solver->problem, sizes, value);
}

double packing_get_residual(const packing_solver *solver)
{
    return solver != NULL && solver->solve.measured ? solver->solve.certificate.residual
                                                    : figure(solver, take_residual);
}

int64_t packing_get_iterations(const packing_solver *solver)
{
    return solver == NULL ? 0 : solver->problem.iterations;
}

int64_t packing_get_evaluations(const packing_solver *solver)
{
    return solver == NULL ? 0 : solver->problem.evaluations;
}

static packing_contact contact_of(const pk_world *world, const pk_touch *touch)
{
    const pk_spheres *spheres = &world->spheres;
    packing_contact contact = {.kind = PACKING_CONTACT_WALL,
                               .first = spheres->index[touch->first],
                               .second = touch->second,
                               .force = touch->force,
                               .gap = touch->gap};
    memcpy(contact.normal, touch->normal, sizeof contact.normal);
    if (!touch->pair && touch->wall != PK_LINK) {
        const pk_wall *wall = pk_walls_find(&world->walls, touch->wall);
        contact.wall = touch->wall;
        contact.second = wall != NULL && wall->facets.count > 0 ? contact.second : 0;
        return contact;
    }
    contact.kind = touch->pair ? PACKING_CONTACT_PAIR : PACKING_CONTACT_LINK;
    contact.second = spheres->index[touch->second];
    const bool turned = contact.first > contact.second;
    for (size_t axis = 0; axis < spheres->dimension; axis++) {
        const double plain =
            pk_centre(spheres, touch->first)[axis] - pk_centre(spheres, touch->second)[axis];
        if (touch->pair && pk_nearest_image(&world->space, axis, plain) != plain) {
            contact.kind = PACKING_CONTACT_IMAGE;
        }
        contact.normal[axis] = turned ? -contact.normal[axis] : contact.normal[axis];
    }
    contact.second = turned ? contact.first : contact.second;
    contact.first = turned ? spheres->index[touch->second] : contact.first;
    return contact;
}

/* Counts, and also writes when `items` is not NULL. */
typedef struct collection {
    const pk_world *world;
    void *items;
    size_t count;
} collection;

static int order_of(uint64_t a, uint64_t b)
{
    return (a > b) - (a < b);
}

/* An entry by index, not by slot. */
static packing_status collect_pair(void *context, const pk_entry *entry)
{
    collection *pairs = context;
    const uint32_t first = pairs->world->spheres.index[entry->first];
    const uint32_t second = pairs->world->spheres.index[entry->second];
    if (entry->force > 0 && first != PK_NONE && second != PK_NONE &&
        pk_collide(pairs->world, entry->first, entry->second)) {
        if (pairs->items != NULL) {
            ((pk_entry *)pairs->items)[pairs->count] = (pk_entry){
                first < second ? first : second, first < second ? second : first, 0, entry->force};
        }
        pairs->count++;
    }
    return PACKING_OK;
}

static int compare_pairs(const void *left, const void *right)
{
    const pk_entry *a = left;
    const pk_entry *b = right;
    return a->first != b->first ? order_of(a->first, b->first) : order_of(a->second, b->second);
}

size_t packing_get_contact_count(const packing_solver *solver)
{
    if (solver == NULL) {
        return 0;
    }
    collection pairs = {&solver->problem.world, NULL, 0};
    (void)pk_ledger_visit(pairs.world, collect_pair, &pairs);
    return pairs.count;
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
    pk_entry *entries = pk_allocate(count, sizeof *entries);
    if (entries == NULL) {
        return PK_NO_MEMORY(solver->problem.world.error, "the contacts");
    }
    (void)pk_ledger_visit(&solver->problem.world, collect_pair,
                          &(collection){&solver->problem.world, entries, 0});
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

static packing_status collect_contact(void *context, const pk_touch *touch)
{
    collection *contacts = context;
    if (contacts->items != NULL) {
        ((packing_contact *)contacts->items)[contacts->count] = contact_of(contacts->world, touch);
    }
    contacts->count++;
    return PACKING_OK;
}

static packing_status take_contacts(const packing_solver *solver, const pk_sizes *sizes,
                                    void *contacts)
{
    return pk_survey_loaded(&solver->problem.world, sizes, collect_contact, contacts);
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
    return orders[k];
}

packing_status packing_list_contacts(const packing_solver *solver, size_t capacity,
                                     packing_contact *contacts, size_t *count)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    PK_NEED(solver, count);
    collection all = {&solver->problem.world, NULL, 0};
    PK_TRY(measure(solver, take_contacts, &all));
    *count = all.count;
    if (contacts != NULL) {
        PK_TRY(check_capacity(solver, capacity, all.count));
        PK_TRY(measure(solver, take_contacts, &(collection){all.world, contacts, 0}));
        qsort(contacts, all.count, sizeof *contacts, compare_contacts);
    }
    return PACKING_OK;
}

static packing_status take_summary(const packing_solver *solver, const pk_sizes *sizes,
                                   void *result)
{
    const pk_world *world = &solver->problem.world;
    packing_summary *summary = result;
    pk_touch worst;
    PK_TRY(pk_statistics_summary(world, sizes, solver->problem.settings.contact_gap, summary));
    PK_TRY(pk_survey_worst(world, sizes, &worst));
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
    size_t size = 0;
    PK_TRY(pk_handle_read_sized(solver, "summary", summary,
                                offsetof(packing_summary, worst) + sizeof(packing_contact), &size,
                                sizeof size));
    packing_summary filled = {.size = size};
    PK_TRY(measure(solver, take_summary, &filled));
    memcpy(summary, &filled, pk_fewer(size, sizeof filled));
    return PACKING_OK;
}
