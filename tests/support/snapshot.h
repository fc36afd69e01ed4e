/* All that the getters tell of a handle, part by part. What is stored is compared bit for bit. Sums
   over spheres or contacts are compared to rounding, as new lists change the order of their terms.
 */
#ifndef TESTS_SNAPSHOT_H
#define TESTS_SNAPSHOT_H

#include "problem.h"

typedef enum snapshot_part {
    PART_IDS,
    PART_POSITIONS,
    PART_PROPERTIES, /* the others that can be set */
    PART_BOX,
    PART_CONTACTS, /* which bodies push on each other, with gaps and normals */
    PART_FORCES,
    PART_STATISTICS, /* the read-only properties, the walls' forces and the summary */
    PART_OBJECTIVE,
    PART_OVERLAP,
    PART_RESIDUAL,
    PART_ITERATIONS,
    PART_EVALUATIONS,
    PART_PARAMETERS, /* with the values in use */
    SNAPSHOT_PARTS
} snapshot_part;

typedef struct snapshot {
    uint64_t parts[SNAPSHOT_PARTS];
    double sums[SNAPSHOT_PARTS],
        sizes[SNAPSHOT_PARTS]; /* a weighted total, and that of the sizes */
} snapshot;

typedef struct difference {
    char text[256]; /* the names of the parts that differ; empty if none does */
} difference;

/* Reaches the host's callbacks and the library's heap. A getter's status is part of the state; the
   message is not. No getter shows a link or a wall that carries no force, or a method's history: to
   compare those, let two handles go on and compare them again. */
snapshot snapshot_of(const packing_solver *solver);

difference snapshot_compare(const snapshot *first, const snapshot *second);
difference compare_handles(const packing_solver *first, const packing_solver *second);

#endif
