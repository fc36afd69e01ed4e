/* The rows of the near pairs. */
#ifndef PK_CONTACTS_PAIR_ROWS_H
#define PK_CONTACTS_PAIR_ROWS_H

#include "contacts/operator.h"

/* Lists the awake pairs that could touch while each sphere stays within its skin. The forces are in
   the cache. */
packing_status pk_pairs_list(pk_contacts *contacts, const pk_list_request *request);

/* In 3D, capsules that are pressed together roll out of parallel, unless a wall or a load holds
   them so. */
static inline pk_capsule_rows pk_pairs_capsule_rows(const pk_world *world, bool with_forces)
{
    return pk_turns(&world->spheres) &&
                   (world->space.dimension == 2 || with_forces || pk_has_walls(world))
               ? PK_ENDS_TOO
               : PK_NEAREST_POINTS;
}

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

/* Where bodies turn, the tangents have the gaps before any refit, and those of the next, ahead of
   the rows of J. Else they are the gaps and the normals. */
enum { PK_GAP_TANGENT, PK_FIRST_GAP_TANGENT, PK_NEXT_GAP_TANGENT, PK_ROW_TANGENTS };

static inline size_t pk_tangent_count(const pk_contacts *contacts)
{
    const pk_spheres *spheres = &contacts->world->spheres;
    return pk_turns(spheres) ? PK_ROW_TANGENTS + pk_row_width(spheres->dimension)
                             : 1 + spheres->dimension;
}

/* Those of the batch that starts at pair `at`; NULL if there are none. */
static inline pk_column *pk_tangents_of(const pk_contacts *contacts, const pk_pair_block *block,
                                        size_t at)
{
    const size_t first = at / PK_CHUNK * pk_tangent_count(contacts);
    return first < block->tangent_capacity ? block->tangents + first : NULL;
}

/* The next batch of the pairs from `at` to `end`, as it is stored. */
static inline pk_batch pk_pairs_batch(const pk_contacts *contacts, const pk_pair_block *block,
                                      size_t at, size_t end)
{
    const size_t notes = contacts->note_count;
    return (pk_batch){.count = pk_fewer(PK_CHUNK, end - at),
                      .kind = PK_PAIR,
                      .first = block->pairs.first + at,
                      .second = block->pairs.second + at,
                      .reach = contacts->pairs.bare ? NULL : block->reach + at,
                      .gap = (const void *)pk_tangents_of(contacts, block, at),
                      .multiplier = contacts->pairs.loaded ? block->multiplier + at : NULL,
                      .force = contacts->pairs.loaded ? block->force + at : NULL,
                      .notes = notes > 0 ? block->notes + at / PK_CHUNK * notes : NULL};
}

void pk_pairs_release(pk_pairs *pairs);

#endif
