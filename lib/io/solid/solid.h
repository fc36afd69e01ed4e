/* The readers of solids, which fill the content's facets. */
#ifndef PK_IO_SOLID_H
#define PK_IO_SOLID_H

#include "io/reader.h"

/* facets.c */

/* Appends a facet: as many corners as the content has axes. */
packing_status pk_solid_add(pk_reader *reader, const double *const *corners);

/* Takes the next word before `end`; it is empty after the last. */
pk_text pk_solid_word(const char **at, const char *end);

/* Takes the three coordinates of a vertex from the words before `end`. */
packing_status pk_solid_vertex(const pk_reader *reader, const char **at, const char *end,
                               double *vertex);

/* stl.c; the first two see the bytes as they are, not decoded */

/* Whether the length is the one that a binary file's count of facets asks for. */
bool pk_is_binary_stl(const pk_reader *reader);
packing_status pk_read_binary_stl(pk_reader *reader);

bool pk_is_text_stl(const pk_reader *reader);
packing_status pk_read_text_stl(pk_reader *reader);

/* obj.c */

bool pk_is_obj(pk_reader *reader);
packing_status pk_read_obj(pk_reader *reader);

/* ears.c */

/* A corner of a face. The caller sets `vertex`, and the rest is room to work in. */
typedef struct pk_corner {
    const double *vertex;
    double u, v;
    struct pk_corner *before, *after;
    bool convex, ear;
} pk_corner;

/* Appends triangles that cover a face of three corners or more, and are wound as it is. */
packing_status pk_solid_add_face(pk_reader *reader, pk_corner *corners, size_t count);

/* polygon.c */

packing_status pk_read_polygon(pk_reader *reader);

#endif
