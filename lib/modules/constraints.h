/* The built-in constraints. */
#ifndef PK_MODULES_CONSTRAINTS_H
#define PK_MODULES_CONSTRAINTS_H

#include <packing/modules.h>

/* The `spring` kernel is the fused form of the first. */
extern const packing_constraint pk_nonsmooth_constraint, pk_smooth_constraint;

#endif
