/* Where a line along x lies inside a capsule or an ellipsoid. Lengths are from the body's centre.
 */
#ifndef PK_IO_CHORDS_H
#define PK_IO_CHORDS_H

#include "io/bodies/body.h"

typedef struct pk_convex_body {
    double frame[3][3];
    double axes[3]; /* an ellipsoid's, three also in 2D */
    double radius;
    double half_length; /* above 0 for a capsule */
    double extents[3];  /* half the sides of its bounding box */
} pk_convex_body;

/* Empty if `from` is above `to`. */
typedef struct pk_chord {
    double from, to;
} pk_chord;

pk_convex_body pk_convex_body_of(const pk_file_body *body, double radius);

pk_chord pk_chord_through(const pk_convex_body *body, double y, double z);

#endif
