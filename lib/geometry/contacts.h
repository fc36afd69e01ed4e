/* How contacts and their forces are stored. */
#ifndef PK_GEOMETRY_CONTACTS_H
#define PK_GEOMETRY_CONTACTS_H

#include "geometry/grid.h"
#include "support/map.h"

/* Every contact has two numbers. `force` is the push along the normal, whatever the method or the
   module; it is what callers read and what survives an edit. `multiplier` belongs to the method. */

/* The near pairs whose first sphere is in one block of PK_BLOCK slots. */
typedef struct pk_pair_block {
    pk_found pairs;
    double *reach, *multiplier, *force;
    pk_column *notes;
    size_t reach_capacity, force_capacity, note_capacity;
    /* A block never writes to another's spheres: pushes on them wait here until all are done. */
    size_t crossing, sent, outbox_capacity;
    uint32_t *outbox_sphere;
    double *outbox_push;
    uint32_t lowest, highest; /* of the spheres in other blocks */
    /* The worst overlap among pairs left out because neither sphere can move. */
    double conflict;
    uint32_t conflict_first, conflict_second;
} pk_pair_block;

typedef struct pk_pairs {
    pk_pair_block *blocks;
    size_t block_count, block_capacity;
    size_t count, crossing;
    size_t note_columns;
    bool loaded; /* the forces are in the blocks; otherwise they are in the ledger */
} pk_pairs;

typedef struct pk_entry {
    uint32_t first, second; /* slots */
    double multiplier, force;
} pk_entry;

/* Holds the loaded pairs while the list is made anew, and keeps them safe if that fails. */
typedef struct pk_ledger {
    pk_entry *entries, *spare;
    uint32_t *start; /* of each first slot, once sorted */
    size_t count, capacity, spare_capacity, start_capacity;
} pk_ledger;

/* In place of a wall's id. */
#define PK_LINK UINT64_MAX

/* A sphere against a wall, or a link. It pushes `sphere` along `normal`, so a link in tension has a
   force above 0. */
typedef struct pk_restraint {
    uint64_t wall;
    uint32_t sphere;
    uint32_t part;  /* a facet, or the slot at the link's other end */
    bool two_sided; /* a fixed link, whose force takes either sign */
    bool safe;      /* one linearisation is enough */
    double length;  /* what its overlap is relative to */
    double depth;   /* above 0 when violated */
    double multiplier, force;
    double normal[PK_AXES];
    double notes[PK_ROW_NORMAL];
} pk_restraint;

typedef struct pk_restraints {
    pk_restraint *items, *spare;
    size_t count, capacity, spare_capacity;
    pk_map place; /* of the loaded ones, while the list is made anew */
} pk_restraints;

/* A contact as the getters and the messages see it. */
typedef struct pk_touch {
    bool pair;
    uint64_t wall;          /* unless a pair: an id, or PK_LINK */
    uint32_t first, second; /* slots; against a wall, `second` is the facet */
    double force;           /* along `normal` on the first; a tension is below 0 */
    double gap;             /* relative; below 0 when violated */
    double distance;        /* from the first centre to the other body's centre or surface */
    double normal[PK_AXES];
} pk_touch;

static inline double pk_restraint_overlap(const pk_restraint *restraint)
{
    return (restraint->two_sided ? fabs(restraint->depth) : restraint->depth) / restraint->length;
}

/* The nearest force that the restraint can exert. */
static inline double pk_restraint_bound(const pk_restraint *restraint, double force)
{
    return restraint->two_sided ? force : pk_max(force, 0);
}

#endif
