#include "api/handle.h"

#include <inttypes.h>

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
    if ((flags & ~(unsigned)(PACKING_LINK_FIXED | PACKING_LINK_NO_COLLISION)) != 0) {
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
