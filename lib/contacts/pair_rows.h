/* The rows of the near pairs. */
#ifndef PK_CONTACTS_PAIR_ROWS_H
#define PK_CONTACTS_PAIR_ROWS_H

#include "contacts/operator.h"

/* Lists the awake pairs that could touch while each sphere stays within its skin. The forces are in
   the cache. */
packing_status pk_pairs_list(pk_contacts *contacts, const pk_list_request *request);

/* Whether a near pair belongs in the list: it collides, and one of its spheres can move. */
bool pk_pair_counts(const pk_contacts *contacts, uint32_t first, uint32_t second);

/* Writes the reaches of a range of pairs, and pads them to whole vectors. */
void pk_pairs_find_reaches(const pk_world *world, const pk_found *pairs, size_t begin, size_t end,
                           double *restrict reach);

/* Makes a bare list serve any method, or else voids it. */
packing_status pk_pairs_complete_bare(pk_contacts *contacts);

/* Gives a list that carries no forces, while the cache is empty, forces of 0. */
packing_status pk_pairs_load_zeros(pk_contacts *contacts);

/* Sets the number of blocks for the awake spheres. */
bool pk_pairs_prepare_blocks(pk_contacts *contacts);

/* Derives the rest of a block from its pairs, of which the first `within` are known not to leave
   it. With `loaded`, the forces are 0. */
bool pk_pairs_complete_block(const pk_contacts *contacts, size_t b, size_t within, bool loaded);

/* The gaps, then the normals, of the batch that starts at pair `at`; NULL if there are none. */
static inline pk_column *pk_tangents_of(const pk_contacts *contacts, const pk_pair_block *block,
                                        size_t at)
{
    const size_t first = at / PK_CHUNK * (1 + contacts->world->space.dimension);
    return first < block->tangent_capacity ? block->tangents + first : NULL;
}

void pk_pairs_release(pk_pairs *pairs);

#endif
