/* Ids and types as the positive whole numbers that LAMMPS and VTK need. */
#ifndef PK_IO_NUMBERING_H
#define PK_IO_NUMBERING_H

#include "io/content.h"

typedef struct pk_numbering {
    const pk_column *column; /* NULL if the content has none */
    uint32_t *numbers;       /* one a sphere; the caller frees it */
    uint32_t highest;
    bool changed; /* the column's own cells would not do */
} pk_numbering;

/* The ids if they are distinct positive numbers, or else 1, 2, 3 and so on. False for no memory. */
bool pk_number_ids(const pk_content *content, pk_numbering *ids);

/* The types if they are small positive numbers, or else their ranks in sorted order. */
bool pk_number_types(const pk_content *content, pk_numbering *types);

#endif
