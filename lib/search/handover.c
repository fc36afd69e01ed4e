#include "search/handover.h"

#include "geometry/ledger.h"
#include "support/memory.h"

typedef struct handing {
    const pk_world *walker;
    pk_world *host;
} handing;

static uint32_t host_slot(const handing *with, uint32_t slot)
{
    return with->host->spheres.slot[with->walker->spheres.index[slot]];
}

static packing_status count_entry(void *count, const pk_entry *entry)
{
    (void)entry;
    ++*(size_t *)count;
    return PACKING_OK;
}

static packing_status copy_entry(void *context, const pk_entry *entry)
{
    const handing *with = context;
    pk_ledger *ledger = &with->host->ledger;
    ledger->entries[ledger->count++] =
        (pk_entry){host_slot(with, entry->first), host_slot(with, entry->second), 0, entry->force};
    return PACKING_OK;
}

static void copy_forces(handing *with)
{
    const pk_restraints *from = &with->walker->restraints;
    pk_restraints *to = &with->host->restraints;
    pk_world_clear_forces(with->host);
    (void)pk_ledger_visit(with->walker, copy_entry, with);
    to->count = 0;
    for (size_t k = 0; k < from->count; k++) {
        pk_restraint restraint = from->items[k];
        restraint.sphere = host_slot(with, restraint.sphere);
        restraint.part =
            restraint.wall == PK_LINK ? host_slot(with, restraint.part) : restraint.part;
        if (restraint.force != 0) {
            to->items[to->count++] = restraint;
        }
    }
}

static packing_status copy_container(const pk_world *walker, double size, pk_world *host)
{
    const size_t dimension = host->space.dimension;
    double lower[PK_AXES];
    double upper[PK_AXES];
    int periodic[PK_AXES];
    for (size_t axis = 0; axis < dimension; axis++) {
        lower[axis] = walker->lower[axis] / size;
        upper[axis] = walker->upper[axis] / size;
        periodic[axis] = walker->space.period[axis] > 0;
    }
    PK_TRY(pk_world_set_box(host, lower, upper, periodic));
    for (size_t k = 0; k < host->walls.count; k++) {
        const packing_wall *given = &walker->walls.items[k].form;
        packing_wall *form = &host->walls.items[k].form;
        form->radius = given->radius / size;
        for (size_t axis = 0; axis < dimension; axis++) {
            form->point[axis] = given->point[axis] / size;
        }
    }
    return PACKING_OK;
}

packing_status pk_hand_over(const pk_world *walker, double size, pk_world *host)
{
    size_t entries = 0;
    (void)pk_ledger_visit(walker, count_entry, &entries);
    pk_ledger *ledger = &host->ledger;
    pk_restraints *restraints = &host->restraints;
    if (!pk_reserve(&ledger->entries, &ledger->capacity, host->pairs.loaded ? 0 : ledger->count,
                    entries, sizeof *ledger->entries) ||
        !pk_reserve(&restraints->items, &restraints->capacity, restraints->count,
                    walker->restraints.count, sizeof *restraints->items)) {
        return PK_NO_MEMORY(host->error, "the result of the search");
    }
    PK_TRY(copy_container(walker, size, host));
    handing with = {walker, host};
    copy_forces(&with);
    for (uint32_t slot = 0; slot < walker->spheres.count; slot++) {
        double *centre = pk_centre(&host->spheres, host_slot(&with, slot));
        for (size_t axis = 0; axis < host->space.dimension; axis++) {
            centre[axis] = pk_centre(&walker->spheres, slot)[axis] / size;
        }
    }
    host->scattered = true;
    return PACKING_OK;
}
