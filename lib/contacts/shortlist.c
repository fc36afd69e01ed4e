#include "contacts/shortlist.h"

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

static void swap_pairs(const pk_contacts *contacts, pk_pair_block *block, size_t a, size_t b)
{
    swap_slots(block->pairs.first, a, b);
    swap_slots(block->pairs.second, a, b);
    swap_numbers(&block->reach[a], &block->reach[b]);
    swap_numbers(&block->multiplier[a], &block->multiplier[b]);
    swap_numbers(&block->force[a], &block->force[b]);
    swap_in_columns(block->notes, contacts->note_count, a, b);
    swap_in_columns(block->tangents, 1 + contacts->world->space.dimension, a, b);
    swap_in_columns(block->shifts, contacts->pairs.imaged ? contacts->world->space.dimension : 0, a,
                    b);
}

void pk_shortlist_add(const pk_contacts *contacts, pk_pair_block *block, size_t at,
                      const pk_batch *pairs)
{
    for (size_t k = 0; k < pairs->count; k++) {
        if (pairs->push[k] > 0) {
            swap_pairs(contacts, block, block->shortlisted++, at + k);
        }
    }
}
