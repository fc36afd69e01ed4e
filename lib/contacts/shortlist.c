#include "contacts/shortlist.h"

#include "contacts/pair_rows.h"

/* Narrowing pays beyond this many pairs for each body and axis. It keeps those within the gap, in
   mean diameters, of touching. */
enum { LONG_LIST = 3 };
static const double spare_gap = 0.25;

static void swap_slots(uint32_t *slots, size_t a, size_t b)
{
    const uint32_t kept = slots[a];
    slots[a] = slots[b];
    slots[b] = kept;
}

static void swap_numbers(double *a, double *b)
{
    const double kept = *a;
    *a = *b;
    *b = kept;
}

/* Each batch has `width` columns. */
static void swap_in_columns(pk_column *columns, size_t width, size_t a, size_t b)
{
    for (size_t column = 0; column < width; column++) {
        swap_numbers(&columns[a / PK_CHUNK * width + column][a % PK_CHUNK],
                     &columns[b / PK_CHUNK * width + column][b % PK_CHUNK]);
    }
}

static void swap_pairs(const pk_contacts *contacts, pk_pair_block *block, bool linearised, size_t a,
                       size_t b)
{
    swap_slots(block->pairs.first, a, b);
    swap_slots(block->pairs.second, a, b);
    swap_numbers(&block->reach[a], &block->reach[b]);
    swap_numbers(&block->multiplier[a], &block->multiplier[b]);
    swap_numbers(&block->force[a], &block->force[b]);
    swap_in_columns(block->notes, contacts->note_count, a, b);
    swap_in_columns(block->tangents, !linearised ? 0 : pk_tangent_count(contacts), a, b);
    if (pk_turns(&contacts->world->spheres)) {
        const pk_features kept = block->features[a];
        block->features[a] = block->features[b];
        block->features[b] = kept;
    }
    swap_in_columns(block->shifts, contacts->pairs.imaged ? contacts->world->space.dimension : 0, a,
                    b);
}

void pk_shortlist_add(const pk_contacts *contacts, pk_pair_block *block, size_t at,
                      const pk_batch *pairs)
{
    for (size_t k = 0; k < pairs->count; k++) {
        if (pairs->push[k] > 0) {
            swap_pairs(contacts, block, pairs->distance == NULL, block->shortlisted++, at + k);
        }
    }
}

typedef struct choosing {
    double stretch, gap;
} choosing;

static void choose_pairs(void *context, const pk_batch *rows, pk_totals *totals)
{
    const choosing with = *(const choosing *)context;
    (void)totals;
    const pk_batch own = *rows;
    double *restrict chosen = own.push;
    for (size_t k = 0; k < own.count; k++) {
        const double closing = (fabs(own.rate[k]) - own.rate[k]) / 2;
        const double within = with.gap + with.stretch * closing - own.gap[k];
        chosen[k] = fabs(within) + within + own.force[k] + own.multiplier[k];
    }
}

static bool has_moved_on(const pk_contacts *contacts, const double *motion, double most)
{
    const size_t dimension = contacts->world->space.dimension;
    bool moved = false;
    for (size_t body = 0; body < contacts->moving && !moved; body++) {
        double square = 0;
        for (size_t at = body * dimension; at < (body + 1) * dimension; at++) {
            square += pk_power(motion[at] - contacts->narrowed_for[at], 2);
        }
        moved = square > most * most;
    }
    return moved;
}

packing_status pk_contacts_narrow(pk_contacts *contacts, const pk_list_request *request)
{
    const pk_layout layout = pk_contacts_layout(contacts);
    choosing with = {request->stretch, spare_gap * contacts->world->sizes.unit};
    /* Where bodies turn, a point may go farther than the unknowns. */
    if (contacts->pairs.count <= LONG_LIST * pk_length(layout) ||
        pk_turns(&contacts->world->spheres) ||
        (contacts->narrowed &&
         !has_moved_on(contacts, request->motion, with.gap / (2 * with.stretch)))) {
        return PACKING_OK;
    }
    const pk_sweep sweep = {request->at, request->motion, choose_pairs, &with,
                            .scope = PK_NEW_SHORTLIST};
    pk_totals totals;
    PK_TRY(pk_contacts_attach(contacts, &contacts->narrowed_for, PK_WORK_VECTOR));
    PK_TRY(pk_contacts_sweep(contacts, &sweep, &totals));
    pk_dense_copy(layout, request->motion, contacts->narrowed_for);
    contacts->narrowed = true;
    return PACKING_OK;
}
