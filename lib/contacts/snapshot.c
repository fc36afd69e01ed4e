#include "contacts/snapshot.h"

#include "contacts/force_cache.h"
#include "contacts/wall_link_rows.h"
#include "support/memory.h"

packing_status pk_snapshot_take_forces(pk_snapshot *snapshot, const pk_contacts *contacts)
{
    const pk_world *world = contacts->world;
    pk_rows *rows = &snapshot->rows;
    snapshot->has_positions = false;
    snapshot->anchored = contacts->anchored;
    rows->count = 0;
    if (!pk_cache_copy(contacts, &snapshot->pairs) ||
        (contacts->rows.count > rows->capacity &&
         !pk_reserve(&rows->items, &rows->capacity, 0, contacts->rows.capacity, sizeof(pk_row)))) {
        return PK_NO_MEMORY(world->error, "a copy of the forces");
    }
    for (size_t k = 0; k < contacts->rows.count; k++) {
        if (contacts->rows.items[k].force != 0 || contacts->rows.items[k].multiplier != 0) {
            rows->items[rows->count++] = contacts->rows.items[k];
        }
    }
    pk_cache_rename(&snapshot->pairs, world->spheres.index);
    pk_rows_rename(rows, world->spheres.index);
    return PACKING_OK;
}

packing_status pk_snapshot_take_positions(pk_snapshot *snapshot, const pk_contacts *contacts)
{
    const pk_spheres *spheres = &contacts->world->spheres;
    if (snapshot->has_positions) {
        return PACKING_OK;
    }
    if (!pk_reserve(&snapshot->positions, &snapshot->position_capacity, 0,
                    spheres->count * spheres->width, sizeof(double))) {
        return PK_NO_MEMORY(contacts->world->error, "a copy of the positions");
    }
    pk_spheres_export(spheres, spheres->position, spheres->width, snapshot->positions);
    snapshot->has_positions = true;
    return PACKING_OK;
}

void pk_snapshot_restore(pk_snapshot *snapshot, pk_contacts *contacts)
{
    const pk_spheres *spheres = &contacts->world->spheres;
    const pk_snapshot taken = *snapshot;
    pk_contacts_clear(contacts);
    snapshot->pairs = contacts->cache;
    snapshot->rows = contacts->rows;
    contacts->cache = taken.pairs;
    contacts->rows = taken.rows;
    contacts->anchored = taken.anchored;
    pk_cache_rename(&contacts->cache, spheres->slot);
    pk_rows_rename(&contacts->rows, spheres->slot);
    if (taken.has_positions) {
        pk_contacts_import(contacts, taken.positions, spheres->width, spheres->position);
    }
}

void pk_snapshot_release(pk_snapshot *snapshot)
{
    pk_cache_release(&snapshot->pairs);
    pk_free(snapshot->rows.items);
    pk_free(snapshot->positions);
    *snapshot = (pk_snapshot){0};
}
