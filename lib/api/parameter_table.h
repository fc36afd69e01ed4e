/* The one table of parameters. */
#ifndef PK_API_PARAMETER_TABLE_H
#define PK_API_PARAMETER_TABLE_H

#include "problem/settings.h"

#include <packing/parameters.h>
#include <stdbool.h>

/* What a new value does to a method in mid-solve. */
typedef enum pk_effect {
    PK_NO_EFFECT,
    PK_REEVALUATE, /* the paper's methods go on with it */
    PK_RECERTIFY,  /* the present state may now be certified */
    PK_RESTART,    /* the method begins anew from the forces */
    PK_NEW_RADII,
    PK_NEW_OBJECTIVE
} pk_effect;

typedef struct pk_parameter {
    packing_parameter_info info;
    size_t offset; /* in pk_settings */
    pk_effect effect;
} pk_parameter;

/* NULL past the last, or for an unknown name. */
const pk_parameter *pk_parameter_at(size_t index);
const pk_parameter *pk_parameter_named(const char *name);

bool pk_parameter_allows(const pk_parameter *parameter, double value);
double pk_parameter_read(const pk_parameter *parameter, const pk_settings *settings);
void pk_parameter_write(const pk_parameter *parameter, pk_settings *settings, double value);
void pk_settings_reset(pk_settings *settings);

#endif
