/* What is done to the forces of all rows at once, wherever they are stored. */
#include "contacts/force_cache.h"
#include "contacts/wall_link_rows.h"

static packing_status stop_at_force(void *context, const pk_pair_force *entry)
{
    (void)context;
    return entry->force > 0 ? PACKING_CANCELLED : PACKING_OK;
}

bool pk_contacts_have_forces(const pk_contacts *contacts)
{
    for (size_t k = 0; k < contacts->rows.count; k++) {
        if (contacts->rows.items[k].force != 0) {
            return true;
        }
    }
    return pk_cache_visit(contacts, stop_at_force, NULL) != PACKING_OK;
}

void pk_contacts_clear_forces(pk_contacts *contacts)
{
    contacts->pairs.loaded = false;
    contacts->cache.count = 0;
    for (size_t k = 0; k < contacts->rows.count; k++) {
        contacts->rows.items[k].force = 0;
        contacts->rows.items[k].multiplier = 0;
    }
    contacts->anchored = false;
}

void pk_contacts_clear(pk_contacts *contacts)
{
    contacts->rows.count = 0;
    pk_contacts_clear_forces(contacts);
    pk_contacts_invalidate(contacts);
}

void pk_contacts_swap_forces(pk_contacts *contacts)
{
    for (size_t b = 0; b < contacts->pairs.block_count; b++) {
        pk_swap(&contacts->pairs.blocks[b].force, &contacts->pairs.blocks[b].multiplier);
    }
    for (size_t k = 0; k < contacts->rows.count; k++) {
        pk_row *row = &contacts->rows.items[k];
        const double force = row->multiplier;
        row->multiplier = row->force;
        row->force = force;
    }
}

packing_status pk_contacts_prepare_anchor(pk_contacts *contacts)
{
    return pk_contacts_attach(contacts, &contacts->anchor, PK_STATE_VECTOR);
}

void pk_contacts_anchor(pk_contacts *contacts, double **at)
{
    pk_swap(&contacts->anchor, at);
    contacts->anchored = true;
}

void pk_contacts_unanchor(pk_contacts *contacts)
{
    contacts->anchored = false;
    if (contacts->tangents_added) {
        pk_contacts_invalidate(contacts);
    }
}

void pk_contacts_forget_link_pushes(pk_contacts *contacts)
{
    for (size_t k = 0; k < contacts->rows.count; k++) {
        pk_row *row = &contacts->rows.items[k];
        if (row->kind == PK_LINK && pk_row_refresh(contacts->world, 1, row) && !row->bilateral) {
            row->force = pk_max(row->force, 0);
            row->multiplier = pk_max(row->multiplier, 0);
        }
    }
}
