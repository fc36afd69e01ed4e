/* What a body has besides its centre and its radius: a shape and an orientation. */
#ifndef PK_IO_BODY_H
#define PK_IO_BODY_H

#include <packing/bodies.h>
#include <stdbool.h>

/* At most one of the first three is not 0. */
typedef struct pk_file_body {
    double length;
    double axes[3]; /* in 2D the last is 0 */
    size_t clump;
    double turn[4]; /* a unit quaternion w, x, y, z, also in 2D */
    double angle;   /* in 2D, what `turn` was made from */
} pk_file_body;

#define PK_PLAIN_BODY ((pk_file_body){.turn = {1, 0, 0, 0}})

/* Sets of shapes. */
enum {
    PK_CAPSULES = 1 << PACKING_BODY_CAPSULE,
    PK_ELLIPSOIDS = 1 << PACKING_BODY_ELLIPSOID,
    PK_CLUMPS = 1 << PACKING_BODY_CLUMP
};

typedef struct pk_file_clump {
    size_t count;
    double (*spheres)[4]; /* x, y, z and the radius */
    double radius;        /* the largest of those */
    double reach;         /* from the origin to the farthest point */
    bool flat;            /* every z is 0 */
} pk_file_clump;

typedef struct pk_file_clumps {
    pk_file_clump *list; /* number 1 comes first */
    size_t count;
    size_t capacity;
} pk_file_clumps;

packing_body_kind pk_file_body_kind(const pk_file_body *body);

/* Why a body of this radius cannot be, as the end of a sentence; NULL if it can. */
const char *pk_file_body_fault(const pk_file_body *body, double radius, int dimension,
                               const pk_file_clumps *clumps);

double pk_file_body_least_axis(const pk_file_body *body);

/* From its centre to its farthest point. */
double pk_file_body_reach(const pk_file_body *body, double radius, const pk_file_clumps *clumps);

/* Takes a finite quaternion of any length. False, with no change, for one of length 0. */
bool pk_file_body_set_turn(pk_file_body *body, const double *turn);
void pk_file_body_set_angle(pk_file_body *body, double angle);

/* Where the body's own axes point, one after the other. */
void pk_file_body_frame(const pk_file_body *body, double axes[3][3]);

/* Whether it is turned only about z, as far as its shape shows; and by what angle. */
bool pk_file_body_lies_flat(const pk_file_body *body, double *angle);

/* The turn by `second`, then by `first`. `product` is neither of them. */
void pk_turn_product(const double *first, const double *second, double *product);

/* The turn that takes three unit vectors, which are right-handed, to x, y and z. */
void pk_turn_onto_axes(const double *x, const double *y, const double *z, double *turn);

#endif
