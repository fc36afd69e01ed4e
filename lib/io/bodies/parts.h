/* The columns that hold the parts of a body, as the formats name and measure them. */
#ifndef PK_IO_PARTS_H
#define PK_IO_PARTS_H

#include "io/bodies/body.h"
#include "io/text/text.h"

typedef enum pk_part {
    PK_NO_PART,
    PK_PART_LENGTH,
    PK_PART_A,
    PK_PART_B,
    PK_PART_C,
    PK_PART_CLUMP,
    PK_PART_QW,
    PK_PART_QX,
    PK_PART_QY,
    PK_PART_QZ,
    PK_PART_ANGLE,
    PK_PARTS
} pk_part;

/* Sets of parts. */
enum {
    PK_TWO_AXES = 1 << PK_PART_A | 1 << PK_PART_B,
    PK_AXES = PK_TWO_AXES | 1 << PK_PART_C,
    PK_QUATERNION = 1 << PK_PART_QW | 1 << PK_PART_QX | 1 << PK_PART_QY | 1 << PK_PART_QZ,
    PK_ORIENTATION = PK_QUATERNION | 1 << PK_PART_ANGLE
};

static inline bool pk_has_part(unsigned parts, pk_part part)
{
    return (parts >> part & 1) != 0;
}

/* LAMMPS gives an ellipsoid's diameters. OVITO gives a capsule's radius and length as its first and
   third semi-axis, and has it lie along its own z axis. */
typedef enum pk_dialect { PK_OWN_NAMES, PK_LAMMPS_NAMES, PK_OVITO_NAMES, PK_DIALECTS } pk_dialect;

typedef struct pk_part_meaning {
    pk_part part;
    pk_dialect dialect;
    pk_text unit;
} pk_part_meaning;

/* What a column of this name holds for a set of shapes; PK_NO_PART if they have no use for it. */
pk_part_meaning pk_part_named(const char *name, unsigned shapes);

/* NULL if the dialect has none. */
const char *pk_part_name(pk_part part, pk_dialect dialect);

/* The number for such a column, in a file of these shapes. */
double pk_part_value(const pk_file_body *body, double radius, unsigned shapes, pk_part part,
                     pk_dialect dialect);

/* Turns a capsule that was given OVITO's quaternion so that its x axis is where its z axis was. */
void pk_part_turn_from_ovito(pk_file_body *body);

#endif
