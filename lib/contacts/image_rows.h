/* The rows of pairs in a cell that is tilted, or so small that they can touch through several
   images. Each row has its own image, which it keeps however the spheres move. */
#ifndef PK_CONTACTS_IMAGE_ROWS_H
#define PK_CONTACTS_IMAGE_ROWS_H

#include "contacts/operator.h"

/* In shortest periods: the lists miss no image while no sphere is farther than the first from where
   it was listed, and no pair moves farther against each other than the second in a time step. */
#define PK_IMAGE_DRIFT 0.5
#define PK_IMAGE_TRAVEL 1.0

/* Appends a row for each image among the cache's entries from `begin` to `end` whose pair counts.
 */
bool pk_images_list_cached(const pk_contacts *contacts, pk_pair_block *block,
                           const pk_pair_force *begin, const pk_pair_force *end);

/* Gives the rows that it appended their forces. */
void pk_images_load_cached(const pk_contacts *contacts, pk_pair_block *block,
                           const pk_pair_force *begin, const pk_pair_force *end);

/* Replaces the pairs from `begin` on with their near images, but for those in a `cache`. */
bool pk_images_list(const pk_contacts *contacts, pk_pair_block *block, size_t begin,
                    const pk_force_cache *cache);

/* Makes room for the shifts of so many rows, and keeps those that there are. */
bool pk_images_reserve(const pk_contacts *contacts, pk_pair_block *block, size_t count);

#endif
