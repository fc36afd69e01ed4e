/* The loaded pairs, wherever their forces are at present. */
#ifndef PK_GEOMETRY_LEDGER_H
#define PK_GEOMETRY_LEDGER_H

#include "geometry/world.h"

typedef packing_status (*pk_entry_visitor)(void *context, const pk_entry *entry);

/* Visits each pair with a force or a multiplier, those of removed spheres too, until the visitor
   returns something else than PACKING_OK. */
packing_status pk_ledger_visit(const pk_world *world, pk_entry_visitor visit, void *context);

/* Moves the forces from the list into the ledger, unless they are there. */
packing_status pk_ledger_park(pk_world *world);

/* Gives parked entries their spheres' new slots, and drops those with PK_NONE. */
void pk_ledger_rename(pk_ledger *ledger, const uint32_t *new_slot);

/* Sorts parked entries by first, then second slot, with first < second, and fills `start`. */
bool pk_ledger_sort(pk_ledger *ledger, size_t slots);

void pk_ledger_trim(pk_ledger *ledger);
void pk_ledger_release(pk_ledger *ledger);

/* Whether a sorted ledger has the pair. */
static inline bool pk_ledger_has(const pk_ledger *ledger, uint32_t a, uint32_t b)
{
    const uint32_t first = a < b ? a : b;
    const uint32_t second = a < b ? b : a;
    const pk_entry *entry = ledger->entries + ledger->start[first];
    size_t count = ledger->start[first + 1] - ledger->start[first];
    while (count > 1) {
        const size_t half = count / 2;
        entry += entry[half].second <= second ? half : 0;
        count -= half;
    }
    return count == 1 && entry->second == second;
}

#endif
