#include "contacts/statistics.h"

#include "contacts/query.h"
#include "support/memory.h"

#include <string.h>

typedef struct tally {
    const pk_contacts *contacts;
    double contact_gap;
    double *values; /* by slot */
    pk_found edges; /* the touching pairs */
} tally;

static packing_status add_overlap(void *context, const pk_contact *contact)
{
    double *values = ((tally *)context)->values;
    values[contact->first] = pk_max(-contact->gap, values[contact->first]);
    if (contact->kind != PK_WALL) {
        values[contact->second] = pk_max(-contact->gap, values[contact->second]);
    }
    return PACKING_OK;
}

static void add_stress(const tally *sum, size_t slot, double force)
{
    const size_t dimension = sum->contacts->world->space.dimension;
    const double radius = sum->contacts->world->spheres.radius[slot];
    const double surface =
        (double)dimension * pk_ball_volume(dimension) * pk_power(radius, dimension - 1);
    sum->values[slot] += radius > 0 && surface > 0 ? force / surface : 0;
}

/* The force times the lever along it, over the dimension and the volume. */
static void add_body_stress(const tally *sum, size_t slot, double force, pk_vec lever,
                            pk_vec normal)
{
    const pk_world *world = sum->contacts->world;
    const double volume = (double)world->space.dimension * pk_body_volume(world, slot, 0, 1);
    sum->values[slot] += volume > 0 ? force * pk_vec_dot(lever, normal) / volume : 0;
}

static packing_status add_pressure(void *context, const pk_contact *contact)
{
    const tally *sum = context;
    if (pk_turns(&sum->contacts->world->spheres)) {
        const pk_vec normal = pk_vec_of(3, contact->normal);
        add_body_stress(sum, contact->first, -contact->force, contact->lever[0], normal);
        if (contact->kind != PK_WALL) {
            add_body_stress(sum, contact->second, contact->force, contact->lever[1], normal);
        }
        return PACKING_OK;
    }
    add_stress(context, contact->first, contact->force);
    if (contact->kind != PK_WALL) {
        add_stress(context, contact->second, contact->force);
    }
    return PACKING_OK;
}

/* Near contacts come from one query, and loaded ones beyond the gap from another. */
static packing_status add_contact(void *context, const pk_contact *contact)
{
    tally *sum = context;
    if (contact->kind == PK_LINK || (contact->force != 0 && contact->gap <= sum->contact_gap)) {
        return PACKING_OK;
    }
    sum->values[contact->first]++;
    if (contact->kind == PK_PAIR) {
        if (!pk_found_reserve(&sum->edges, sum->edges.count + 1)) {
            return PK_NO_MEMORY(sum->contacts->world->error, "the contact network");
        }
        sum->values[contact->second]++;
        sum->edges.first[sum->edges.count] = contact->first;
        sum->edges.second[sum->edges.count++] = contact->second;
    }
    return PACKING_OK;
}

static bool is_loose(const pk_spheres *spheres, const double *contacts, size_t slot)
{
    /* Two contacts can hold another shape, as its curvature keeps it from turning. */
    const size_t needed =
        pk_kind_of(spheres, slot) == PACKING_BODY_SPHERE ? spheres->dimension + 1 : 2;
    return contacts[slot] >= 0 && contacts[slot] < (double)needed && !pk_is_pinned(spheres, slot);
}

/* Takes rattlers out one after another; a rattler's count of contacts becomes -1. */
static packing_status peel(const tally *sum)
{
    const pk_spheres *spheres = &sum->contacts->world->spheres;
    const pk_found *edges = &sum->edges;
    double *contacts = sum->values;
    size_t *start = pk_allocate_zeroed(spheres->used + 2, sizeof *start);
    uint32_t *others = pk_allocate(2 * edges->count + spheres->used, sizeof *others);
    if (start == NULL || others == NULL) {
        pk_free(start);
        pk_free(others);
        return PK_NO_MEMORY(sum->contacts->world->error, "the contact network");
    }
    for (size_t k = 0; k < edges->count; k++) {
        start[edges->first[k] + 2]++;
        start[edges->second[k] + 2]++;
    }
    for (size_t slot = 0; slot < spheres->used; slot++) {
        start[slot + 2] += start[slot + 1];
    }
    for (size_t k = 0; k < edges->count; k++) {
        others[start[edges->first[k] + 1]++] = edges->second[k];
        others[start[edges->second[k] + 1]++] = edges->first[k];
    }
    uint32_t *waiting = others + 2 * edges->count;
    size_t count = 0;
    for (size_t slot = 0; slot < spheres->used; slot++) {
        if (is_loose(spheres, contacts, slot)) {
            contacts[slot] = -1;
            waiting[count++] = (uint32_t)slot;
        }
    }
    while (count > 0) {
        const uint32_t rattler = waiting[--count];
        for (size_t k = start[rattler]; k < start[rattler + 1]; k++) {
            contacts[others[k]] -= contacts[others[k]] > 0;
            if (is_loose(spheres, contacts, others[k])) {
                contacts[others[k]] = -1;
                waiting[count++] = others[k];
            }
        }
    }
    pk_free(start);
    pk_free(others);
    return PACKING_OK;
}

/* `total` receives the sum of the contacts before any rattler is taken out. */
static packing_status count_contacts(tally *sum, const pk_sizes *sizes, bool without_rattlers,
                                     double *total)
{
    packing_status status =
        pk_query_near(sum->contacts->world, sizes, sum->contact_gap, add_contact, sum);
    if (status == PACKING_OK) {
        status = pk_query_loaded(sum->contacts, sizes, add_contact, sum);
    }
    *total = 0;
    for (size_t slot = 0; slot < sum->contacts->world->spheres.used; slot++) {
        *total += sum->values[slot];
    }
    if (status == PACKING_OK && without_rattlers) {
        status = peel(sum);
    }
    pk_free(sum->edges.first);
    pk_free(sum->edges.second);
    return status;
}

packing_status pk_statistics_property(const pk_contacts *contacts, const pk_sizes *sizes,
                                      double contact_gap, packing_property property, double *values)
{
    tally sum = {.contacts = contacts, .contact_gap = contact_gap, .values = values};
    const size_t used = contacts->world->spheres.used;
    double total = 0;
    memset(values, 0, used * sizeof *values);
    if (property == PACKING_OVERLAP) {
        return pk_query_near(contacts->world, sizes, 0, add_overlap, &sum);
    }
    if (property == PACKING_PRESSURE) {
        return pk_query_loaded(contacts, sizes, add_pressure, &sum);
    }
    PK_TRY(count_contacts(&sum, sizes, property == PACKING_RATTLER, &total));
    for (size_t slot = 0; property == PACKING_RATTLER && slot < used; slot++) {
        values[slot] = values[slot] < 0;
    }
    return PACKING_OK;
}

static packing_status add_virial(void *context, const pk_contact *contact)
{
    const tally *sum = context;
    const size_t dimension = sum->contacts->world->space.dimension;
    const bool turns = pk_turns(&sum->contacts->world->spheres);
    double branch[3];
    pk_vec_put(3, pk_vec_add(contact->lever[1], -1, contact->lever[0]), branch);
    for (size_t at = 0; at < dimension * dimension; at++) {
        sum->values[at] +=
            (turns ? contact->force * branch[at / dimension]
                   : contact->force * contact->distance * contact->normal[at / dimension]) *
            contact->normal[at % dimension];
    }
    return PACKING_OK;
}

packing_status pk_statistics_summary(const pk_contacts *contacts, const pk_sizes *sizes,
                                     double contact_gap, packing_summary *summary)
{
    const pk_world *world = contacts->world;
    const pk_spheres *spheres = &world->spheres;
    const size_t dimension = spheres->dimension;
    const double container = pk_world_room(world, sizes->unit, true);
    double bounds[2][PK_AXES];
    const double room =
        isinf(container) ? pk_room_of_spheres(world, sizes->unit, bounds[0], bounds[1]) : container;
    summary->volume = room > 0 ? room * pk_power(sizes->unit, dimension) : 0;
    summary->fraction = pk_ratio(sizes->solid_volume, room);
    PK_TRY(pk_query_loaded(contacts, sizes, add_virial,
                           &(tally){.contacts = contacts, .values = summary->stress}));
    for (size_t at = 0; at < dimension * dimension; at++) {
        summary->stress[at] = summary->volume > 0 ? summary->stress[at] / summary->volume : 0;
        summary->pressure +=
            at % (dimension + 1) == 0 ? summary->stress[at] / (double)dimension : 0;
    }
    tally sum = {.contacts = contacts,
                 .contact_gap = contact_gap,
                 .values = pk_allocate_zeroed(spheres->used, sizeof(double))};
    if (sum.values == NULL) {
        return PK_NO_MEMORY(world->error, "the contact network");
    }
    double total = 0;
    double backbone = 0;
    const packing_status status = count_contacts(&sum, sizes, true, &total);
    for (size_t index = 0; index < spheres->count; index++) {
        summary->rattlers += sum.values[spheres->slot[index]] < 0;
        backbone += pk_max(sum.values[spheres->slot[index]], 0);
    }
    summary->contacts_per_sphere = pk_ratio(total, (double)spheres->count);
    summary->backbone_contacts = pk_ratio(backbone, (double)(spheres->count - summary->rattlers));
    pk_free(sum.values);
    return status;
}
