/* How the contact operator stores its rows and their forces. No method reads these fields. */
#ifndef PK_CONTACTS_STORAGE_H
#define PK_CONTACTS_STORAGE_H

#include "contacts/linkage.h"
#include "geometry/near_bodies.h"
#include "geometry/room.h"

/* The near pairs whose first sphere is in one block of slots. */
typedef struct pk_pair_block {
    size_t begin, end;
    pk_found pairs;
    size_t shortlisted; /* so many lead the pairs, after a sweep of PK_NEW_SHORTLIST */
    double *reach, *multiplier, *force;
    pk_column *notes;
    pk_column *tangents;   /* for each batch: see pk_tangents_of */
    pk_column *shifts;     /* where pairs have images: what is added to their offsets, by axis */
    pk_features *features; /* where bodies turn */
    size_t shift_capacity, feature_capacity;
    size_t reach_capacity, force_capacity, note_capacity, tangent_capacity;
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
    bool loaded; /* the forces are in the blocks; otherwise they are in the force cache */
    bool bare;   /* the blocks have no reaches */
    bool imaged; /* a pair has a row for each near image, and not one for the nearest */
    pk_capsule_rows capsule_rows;
} pk_pairs;

typedef struct pk_pair_force {
    uint32_t first, second;
    double multiplier, force;
    uint64_t image; /* see pk_cache_offset */
} pk_pair_force;

/* Holds the loaded pairs while the list is made anew, and keeps them safe if that fails. */
typedef struct pk_force_cache {
    pk_pair_force *entries, *sorting;
    uint32_t *start; /* of each first slot, once sorted */
    size_t count, capacity, sorting_capacity, start_capacity;
} pk_force_cache;

enum { PK_MOST_NOTES = 4 };

/* A sphere against a wall, or a link. It pushes `sphere` along the normal, so a link in tension has
   a force above 0. After a time step one that is not fixed may have a force below 0: the push of
   its two spheres' contact. The fields are those of pk_batch. */
typedef struct pk_row {
    pk_row_kind kind;
    bool bilateral;
    bool curved; /* a step that respects its tangent may still violate it */
    bool sided;  /* the centre stays on the right side of a solid while the lists hold */
    uint32_t sphere;
    uint32_t part;    /* a facet; a further tangent to a curved wall; or a link's other sphere */
    uint16_t feature; /* of a body that turns, and */
    int16_t image[3]; /* the image of the wall that it meets */
    uint64_t wall;    /* an id, for PK_WALL */
    pk_drive *drive;  /* of its wall, during a time step; or NULL */
    double reach, least, multiplier, force;
    pk_plane measured; /* in the last sweep that had positions */
    pk_plane tangent;  /* as linearised */
    double notes[PK_MOST_NOTES];
    double measured_at; /* the share of a time step's path before the point measured */
} pk_row;

typedef struct pk_rows {
    pk_row *items;
    size_t count, capacity;
} pk_rows;

/* A row as the getters and the messages see it. */
typedef struct pk_contact {
    pk_row_kind kind;
    uint64_t wall;
    uint32_t first, second; /* slots; against a wall, `second` is the facet */
    double force;           /* along `normal` on the first; a tension is below 0 */
    double gap;             /* relative; below 0 when violated */
    double distance;        /* from the first centre to the other body's centre or surface */
    double normal[PK_AXES];
    bool through_image; /* of a pair */
    pk_vec lever[2];    /* where bodies turn: from each centre to the contact */
} pk_contact;

typedef packing_status (*pk_contact_visitor)(void *context, const pk_contact *contact);

/* It must not move in memory. */
struct pk_contacts {
    pk_world *world;
    int64_t evaluations; /* sweeps */

    /* The loops see the slots below `awake`, of which those from `moving` on are held still. Both
       are the count, except while a patch is worked on. */
    size_t awake, moving;
    bool scattered;         /* the slots no longer follow the positions */
    bool just_sorted;       /* since the last list */
    double sorted_crossing; /* the share of pairs across blocks in the first list after a sort */

    pk_pairs pairs;
    pk_force_cache cache;
    pk_rows rows, next_rows; /* of walls and links; the second is where a new list is made */
    pk_map loaded_rows;      /* their places, meanwhile */
    size_t note_count;
    pk_contact conflict; /* the worst overlap that nothing movable is part of */

    bool listed;   /* the lists hold while each sphere is within its `skin` of its `reference` */
    bool narrowed; /* the shortlist holds for motions near `narrowed_for` */
    double *reference, *skin, *narrowed_for;
    double lag; /* 0 if they were complete at the last update; grows while they are not */
    pk_grid grid;
    pk_near_bodies near; /* takes its place where bodies turn */
    double *twists;      /* see turning_sweep.h */

    bool passing;   /* at the last refit, some body may have turned through another, or a wall */
    bool anchored;  /* the forces act along the tangents, which were taken at `anchor` */
    double *anchor; /* NULL before the first time step */
    bool tangents_added; /* a time step added rows, which the next solve drops */
    bool driving;        /* a time step is moving walls */
    pk_linkage linkage;
};

static inline bool pk_in_block(const pk_pair_block *block, size_t slot)
{
    return slot - block->begin < block->end - block->begin;
}

static inline void pk_block_note_conflict(pk_pair_block *block, uint32_t first, uint32_t second,
                                          double overlap)
{
    if (overlap > block->conflict) {
        block->conflict = overlap;
        block->conflict_first = first;
        block->conflict_second = second;
    }
}

static inline double *pk_shift_of(const pk_contacts *contacts, const pk_pair_block *block, size_t k,
                                  size_t axis)
{
    return &block->shifts[k / PK_CHUNK * contacts->world->space.dimension + axis][k % PK_CHUNK];
}

static inline bool pk_is_held(const pk_contacts *contacts, size_t slot)
{
    return slot >= contacts->moving || pk_is_pinned(&contacts->world->spheres, slot);
}

#endif
