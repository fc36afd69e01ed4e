/* The objectives. Each is an ordinary packing_objective table with traits, and the rest of the
   library asks about the traits alone. */
#ifndef PK_MODULES_OBJECTIVES_H
#define PK_MODULES_OBJECTIVES_H

#include "kernels/team.h"

#include <packing/modules.h>
#include <stdbool.h>

/* The `user` of a built-in table. These do not depend on the spheres' order, and get them by slot.
 */
typedef struct pk_objective_data {
    const double *targets;
    const double *weights; /* NULL: all 1 */
    const double *field;
    pk_team *team;
} pk_objective_data;

typedef struct pk_objective {
    packing_objective table;
    double curvature;     /* of W: force per length */
    bool from_host;       /* the handle has the table, and the curvature is to be measured */
    bool zero;            /* it exerts no force, so the contacts carry none */
    bool cohesive;        /* it is unchanged by translation, and draws the spheres together */
    bool interchangeable; /* it is unchanged when two spheres trade places */
} pk_objective;

/* A test defines this to add rows. */
#ifndef PK_MORE_OBJECTIVES
#define PK_MORE_OBJECTIVES(ROW)
#endif

/* The row NAME is the word for pk_NAME_objective. Checkpoints store places: add rows at the end. */
#define PK_OBJECTIVES(ROW) \
    ROW(quadratic) ROW(nearest) ROW(none) ROW(field) ROW(custom) PK_MORE_OBJECTIVES(ROW)

#define PK_OBJECTIVE_PLACE(name) PK_OBJECTIVE_##name,
enum { PK_OBJECTIVES(PK_OBJECTIVE_PLACE) PK_OBJECTIVE_COUNT };

#define PK_DECLARE_OBJECTIVE(name) extern const pk_objective pk_##name##_objective;
PK_OBJECTIVES(PK_DECLARE_OBJECTIVE)

extern const pk_objective *const pk_objectives[];

#endif
