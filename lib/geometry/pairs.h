/* The list of near pairs. */
#ifndef PK_GEOMETRY_PAIRS_H
#define PK_GEOMETRY_PAIRS_H

#include "geometry/world.h"

typedef enum pk_list_option {
    PK_LIST_FORCES = 1, /* carry the forces, and keep every loaded pair however far apart */
    PK_LIST_SPARSE = 2  /* give up, with PACKING_LIMIT, where the pairs are not linear in number */
} pk_list_option;

/* Lists the awake pairs that could touch while each sphere stays within its slack of `reference`.
 */
packing_status pk_pairs_list(pk_world *world, unsigned options);

/* Whether a near pair belongs in the list: it collides, and one of its spheres can move. */
bool pk_pair_counts(const pk_world *world, uint32_t first, uint32_t second);

/* Gives a list that carries no forces, while the ledger is empty, forces of 0. */
packing_status pk_pairs_load_zeros(pk_world *world);

/* Sets the number of blocks for the awake spheres. */
bool pk_pairs_prepare_blocks(pk_world *world);

/* Derives the rest of a block from its pairs; with `loaded`, the forces are 0. */
bool pk_pairs_complete_block(const pk_world *world, size_t b, bool loaded);

/* Gives each span this many columns of notes, with unknown content. */
packing_status pk_pairs_require_notes(pk_world *world, size_t columns);

void pk_pairs_release(pk_pairs *pairs);

/* The span that starts at pair `at`, a multiple of PK_CHUNK. */
static inline pk_span pk_pairs_span(const pk_pairs *pairs, const pk_pair_block *block, size_t at)
{
    return (pk_span){.count = pk_fewer(PK_CHUNK, block->pairs.count - at),
                     .first = block->pairs.first + at,
                     .second = block->pairs.second + at,
                     .reach = block->reach + at,
                     .multiplier = pairs->loaded ? block->multiplier + at : NULL,
                     .force = pairs->loaded ? block->force + at : NULL,
                     .notes = pairs->note_columns > 0
                                  ? block->notes + at / PK_CHUNK * pairs->note_columns
                                  : NULL};
}

#endif
