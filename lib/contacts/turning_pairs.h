/* The rows of pairs where bodies turn. Each row has its own features and its own image, and a body
   may meet an image of itself. */
#ifndef PK_CONTACTS_TURNING_PAIRS_H
#define PK_CONTACTS_TURNING_PAIRS_H

#include "contacts/operator.h"

/* Lists a block's rows, without forces. The search is open. It writes no message. */
packing_status pk_turning_list_block(const pk_contacts *contacts, size_t b, size_t most_neighbours);

/* Gives those rows the forces that the sorted cache has for them. */
void pk_turning_load_block(const pk_contacts *contacts, pk_pair_block *block);

/* Makes room for the features and the reaches of so many rows, and keeps those that there are. */
bool pk_turning_reserve(pk_pair_block *block, size_t count);

/* The vectors that the sweeps need, once the poses are reserved. */
packing_status pk_turning_attach(pk_contacts *contacts);

/* Measures the rows from `at` to `end`, up to a batch of them, at the poses that were last set. */
void pk_turning_measure(const pk_contacts *contacts, const pk_pair_block *block, size_t at,
                        size_t end, pk_touches *touches);

/* A loaded pair's contact, with its gap at `now` and the rest at `acting`. False if an edit has
   ended it. */
bool pk_turning_contact(const pk_world *world, const pk_pair_force *entry, const double *now,
                        const double *acting, pk_contact *contact);

/* As pk_query_near's search for pairs. */
packing_status pk_turning_near_pairs(const pk_world *world, const double *skin,
                                     pk_contact_visitor visit, void *context);

#endif
