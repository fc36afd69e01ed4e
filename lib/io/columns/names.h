/* What the name of a column means. */
#ifndef PK_IO_NAMES_H
#define PK_IO_NAMES_H

#include "io/text/text.h"

#include <packing/solver.h>

/* The values below PK_ROLE_RADIUS are axes. */
typedef enum pk_role {
    PK_ROLE_X,
    PK_ROLE_Y,
    PK_ROLE_Z,
    PK_ROLE_RADIUS = PACKING_MAX_DIMENSION,
    PK_ROLE_DIAMETER,
    PK_ROLE_ID,
    PK_ROLE_TYPE,
    PK_ROLE_NONE
} pk_role;

/* Of two names for one role the higher rank wins: x before pos_x before xu before xs. */
typedef enum pk_rank {
    PK_RANK_LAST,
    PK_RANK_POOR,
    PK_RANK_WEAK,
    PK_RANK_FAIR,
    PK_RANK_GOOD,
    PK_RANK_EXACT
} pk_rank;

typedef struct pk_meaning {
    pk_role role;
    pk_rank rank;   /* PK_RANK_EXACT for the names that we write */
    pk_text unit;   /* "mm" in "x [mm]" or "x_mm"; else empty */
    bool scaled;    /* a coordinate in units of the box */
    bool unwrapped; /* one that counts its crossings of periodic faces */
} pk_meaning;

static inline bool pk_role_is_length(pk_role role)
{
    return role <= PK_ROLE_DIAMETER;
}

pk_meaning pk_meaning_of(pk_text name);

/* Takes the unit off the end of a name. A number in brackets is an index, and stays. */
pk_text pk_cut_unit(pk_text *name);

/* x, y, z, x4, ... x8 */
const char *pk_axis_name(int axis);

/* The unit of length that a text names, in one spelling for each; NULL if it names none. */
const char *pk_length_unit(pk_text text);

/* The text inside round or square brackets; any other text as it is. */
pk_text pk_unbracket(pk_text text);

#endif
