#include "api/handle.h"
#include "contacts/query.h"

#include <inttypes.h>
#include <stdlib.h>

static packing_status find_ends(const packing_solver *solver, uint64_t first, uint64_t second,
                                size_t indices[2])
{
    PK_TRY(pk_handle_find(solver, first, &indices[0]));
    PK_TRY(pk_handle_find(solver, second, &indices[1]));
    if (first == second) {
        return PK_REFUSE(solver,
                         "sphere %zu, with the id %" PRIu64 ", cannot have a link to itself",
                         indices[0], first);
    }
    return PACKING_OK;
}

packing_status packing_add_links(packing_solver *solver, size_t count, const uint64_t *first,
                                 const uint64_t *second, const double *lengths, unsigned flags)
{
    PK_BEGIN_CHANGE(solver);
    pk_links *links = &solver->problem->world.links;
    if ((flags & ~(unsigned)PK_LINK_FLAGS) != 0) {
        return PK_REFUSE(solver, "%#x is not a set of link flags", flags);
    }
    if (count == 0) {
        return PACKING_OK;
    }
    PK_NEED(solver, first);
    PK_NEED(solver, second);
    PK_NEED(solver, lengths);
    if (count >= PK_NONE || !pk_links_reserve(links, links->count + count)) {
        return PK_FAIL(&solver->error, PACKING_ERROR_MEMORY, "out of memory for %zu links", count);
    }
    for (size_t k = 0; k < count; k++) {
        size_t ends[2] = {0};
        PK_TRY(find_ends(solver, first[k], second[k], ends));
        if (!pk_is_size(lengths[k]) || lengths[k] == 0) {
            return PK_REFUSE(solver,
                             "the length of the link between spheres %zu and %zu is %g, but must "
                             "be from 1e-50 to 1e50",
                             ends[0], ends[1], lengths[k]);
        }
    }
    for (size_t k = 0; k < count; k++) {
        pk_links_put(links, first[k], second[k], lengths[k], flags);
    }
    pk_handle_reshaped(solver);
    return PACKING_OK;
}

packing_status packing_remove_links(packing_solver *solver, size_t count, const uint64_t *first,
                                    const uint64_t *second)
{
    PK_BEGIN_CHANGE(solver);
    pk_links *links = &solver->problem->world.links;
    if (count == 0) {
        return PACKING_OK;
    }
    PK_NEED(solver, first);
    PK_NEED(solver, second);
    for (size_t k = 0; k < count; k++) {
        size_t ends[2] = {0};
        PK_TRY(find_ends(solver, first[k], second[k], ends));
        if (pk_links_find(links, first[k], second[k]) == NULL) {
            return PK_REFUSE(solver, "there is no link between spheres %zu and %zu", ends[0],
                             ends[1]);
        }
    }
    for (size_t k = 0; k < count; k++) {
        pk_links_remove(links, first[k], second[k]);
    }
    pk_handle_reshaped(solver);
    return PACKING_OK;
}

static int compare_links(const void *left, const void *right)
{
    const packing_link *a = left;
    const packing_link *b = right;
    return a->first != b->first ? (a->first > b->first) - (a->first < b->first)
                                : (a->second > b->second) - (a->second < b->second);
}

typedef struct link_list {
    const pk_spheres *spheres;
    packing_link *items;
    size_t count;
} link_list;

/* A link outlives its spheres until the next solve. With `items` NULL it only counts. */
static link_list collect_links(const pk_world *world, packing_link *items)
{
    const pk_spheres *spheres = &world->spheres;
    link_list list = {spheres, items, 0};
    for (size_t k = 0; k < world->links.count; k++) {
        const pk_link *link = &world->links.items[k];
        const uint32_t first = pk_spheres_find(spheres, link->first);
        const uint32_t second = pk_spheres_find(spheres, link->second);
        if (first == PK_NONE || second == PK_NONE) {
            continue;
        }
        const uint32_t a = spheres->slot[first];
        const uint32_t b = spheres->slot[second];
        if (items != NULL) {
            double offset[PK_AXES];
            items[list.count] = (packing_link){
                .first = link->first,
                .second = link->second,
                .length = pk_link_length(link, spheres->radius[a] + spheres->radius[b]),
                .distance =
                    pk_offset(&world->space, pk_centre(spheres, a), pk_centre(spheres, b), offset),
                .flags = link->flags};
        }
        list.count++;
    }
    return list;
}

static packing_status note_tension(void *context, const pk_contact *contact)
{
    const link_list *list = context;
    const pk_spheres *spheres = list->spheres;
    const uint64_t a = spheres->id[spheres->index[contact->first]];
    const uint64_t b = spheres->id[spheres->index[contact->second]];
    const packing_link key = {.first = a < b ? a : b, .second = a < b ? b : a};
    packing_link *link = bsearch(&key, list->items, list->count, sizeof key, compare_links);
    if (link != NULL && contact->kind == PK_LINK) {
        link->tension = -contact->force;
    }
    return PACKING_OK;
}

packing_status packing_list_links(const packing_solver *solver, size_t capacity,
                                  packing_link *links, size_t *count)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    PK_NEED(solver, count);
    *count = collect_links(&solver->problem->world, NULL).count;
    if (links == NULL) {
        return PACKING_OK;
    }
    if (capacity < *count) {
        return PK_REFUSE(solver, "the capacity is %zu, but there are %zu links", capacity, *count);
    }
    link_list list = collect_links(&solver->problem->world, links);
    qsort(links, list.count, sizeof *links, compare_links);
    return pk_query_link_forces(&solver->problem->contacts, note_tension, &list);
}
