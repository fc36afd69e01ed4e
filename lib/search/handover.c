#include "search/handover.h"

#include "contacts/query.h"
#include "problem/certificate.h"
#include "problem/undo.h"

packing_status pk_result_check(const pk_problem *host)
{
    const pk_sizes sizes = pk_problem_measure_sizes(host);
    pk_contact worst;
    double residual = 0;
    PK_TRY(pk_query_worst(&host->world, &sizes, &worst));
    PK_TRY(pk_query_residual(host, &sizes, &residual));
    if (pk_certificate_holds(host, (pk_certificate){-worst.gap, residual})) {
        return PACKING_OK;
    }
    return PK_FAIL(host->error, PACKING_ERROR_STATE,
                   "the search's result has the overlap %g and the residual %g, so a callback must "
                   "have changed: create a new search",
                   fabs(worst.gap), residual);
}

static packing_status put(const pk_problem *walker, double size, pk_problem *host,
                          pk_snapshot *found)
{
    PK_TRY(pk_undo_keep_positions(host));
    if (pk_snapshot_take_forces(found, &walker->contacts) != PACKING_OK ||
        pk_snapshot_take_positions(found, &walker->contacts) != PACKING_OK) {
        return PK_NO_MEMORY(host->error, "the result of the search");
    }
    for (size_t at = 0; at < host->world.spheres.count * host->world.spheres.width; at++) {
        found->positions[at] /= size;
    }
    PK_TRY(pk_world_shrink(&walker->world, size, &host->world));
    pk_snapshot_restore(found, &host->contacts);
    pk_contacts_scatter(&host->contacts);
    host->peak_gradient = pk_max(host->peak_gradient, walker->peak_gradient);
    host->outcome = (pk_outcome){0};
    return pk_result_check(host);
}

packing_status pk_hand_over(const pk_problem *walker, double size, double size_before,
                            pk_problem *host)
{
    pk_snapshot found = {0};
    pk_undo_begin(host);
    const packing_status status = put(walker, size, host, &found);
    pk_snapshot_release(&found);
    pk_undo_end(host, status, true);
    if (status != PACKING_OK) {
        (void)pk_world_shrink(&walker->world, size_before, &host->world);
    }
    return status;
}
