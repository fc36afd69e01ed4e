/* The built-in objectives. They are ordinary packing_objective tables, whose `user` is a
   pk_objective_data; as they do not depend on the spheres' order, they get them by slot. */
#ifndef PK_MODULES_OBJECTIVES_H
#define PK_MODULES_OBJECTIVES_H

#include <packing/modules.h>

typedef struct pk_objective_data {
    const double *targets;
    const double *weights; /* NULL: all 1 */
    const double *field;
    int threads;
} pk_objective_data;

extern const packing_objective pk_quadratic_objective, pk_nearest_objective, pk_none_objective,
    pk_field_objective;

#endif
