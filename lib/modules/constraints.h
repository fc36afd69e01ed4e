/* The constraints: ordinary packing_constraint tables, with traits. */
#ifndef PK_MODULES_CONSTRAINTS_H
#define PK_MODULES_CONSTRAINTS_H

#include <packing/modules.h>
#include <stdbool.h>

typedef struct pk_constraint {
    packing_constraint table;
    bool from_host; /* the handle has the table */
    bool linear;    /* phi is minus the gap, so the table need not be called */
} pk_constraint;

/* As PK_OBJECTIVES. */
#define PK_CONSTRAINTS(ROW) ROW(nonsmooth) ROW(smooth) ROW(custom)

#define PK_CONSTRAINT_PLACE(name) PK_CONSTRAINT_##name,
enum { PK_CONSTRAINTS(PK_CONSTRAINT_PLACE) PK_CONSTRAINT_COUNT };

#define PK_DECLARE_CONSTRAINT(name) extern const pk_constraint pk_##name##_constraint;
PK_CONSTRAINTS(PK_DECLARE_CONSTRAINT)

extern const pk_constraint *const pk_constraints[];

#endif
