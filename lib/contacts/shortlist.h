/* Moves the pairs that a method wants to iterate on to the front of their block. */
#ifndef PK_CONTACTS_SHORTLIST_H
#define PK_CONTACTS_SHORTLIST_H

#include "contacts/operator.h"

/* Adds the pairs of the batch that starts at `at` whose `push` is above 0. The list has forces. */
void pk_shortlist_add(const pk_contacts *contacts, pk_pair_block *block, size_t at,
                      const pk_batch *pairs);

#endif
