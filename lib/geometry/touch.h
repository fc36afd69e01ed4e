/* The contact functions: the gap, the normal and the points of contact of two convex parts. */
#ifndef PK_GEOMETRY_TOUCH_H
#define PK_GEOMETRY_TOUCH_H

#include "geometry/poses.h"

/* In reaches: the gap of a row that does not count for now, since another one of the same bodies
   has to undo a crossing first. */
#define PK_IDLE_GAP 1e3

/* The fields are those of pk_touches. */
typedef struct pk_touch {
    double gap, reach;
    pk_vec normal, lever[2];
} pk_touch;

static inline bool pk_is_idle(double gap, double reach)
{
    return gap == PK_IDLE_GAP * reach;
}

/* `shift` is added to the place of the first. */
pk_touch pk_touch_of(size_t dimension, const pk_pose *first, const pk_pose *second, pk_vec shift);

/* The features of a row's two bodies. */
typedef struct pk_features {
    uint16_t of[2];
} pk_features;

/* Up to PK_CHUNK rows, padded as pk_part_pairs are. */
typedef struct pk_body_pairs {
    size_t count;
    const uint32_t *body[2];
    const pk_features *features;
    pk_column *shift;
} pk_body_pairs;

static inline pk_vec pk_row_shift(size_t dimension, const pk_body_pairs *pairs, size_t k)
{
    pk_column *shift = pairs->shift;
    return shift == NULL ? (pk_vec){0}
                         : (pk_vec){shift[0][k], shift[1][k], dimension == 3 ? shift[2][k] : 0};
}

/* Row k of touches that have their levers. */
pk_touch pk_touch_in(size_t dimension, const pk_touches *touches, size_t k);

void pk_touch_pairs(const pk_world *world, const pk_poses *poses, const pk_body_pairs *pairs,
                    pk_touches *out);

/* Writes the s and t in [-1, 1] of the least |d + s a - t b|, and returns its square. */
double pk_nearest_on_segments(pk_vec d, const pk_part *a, const pk_part *b, double places[2]);

/* An ellipsoid's lever leads to where it would touch if scaled. This factor takes it to the
   surface, whose motion is what closes a gap in a time step. */
static inline double pk_to_surface(const pk_world *world, size_t slot, double gap, double reach)
{
    return pk_kind_of(&world->spheres, slot) == PACKING_BODY_ELLIPSOID && gap + reach > 0
               ? reach / (gap + reach)
               : 1;
}

#endif
