/* What bodies.c does for the other functions of the API. */
#ifndef PK_API_BODIES_H
#define PK_API_BODIES_H

#include "api/handle.h"

#include <packing/bodies.h>

/* Gives the handle's bodies orientations, unless they have them. */
packing_status pk_handle_let_turn(packing_solver *solver);

/* Copies and checks the caller's form. NULL is that of spheres. */
packing_status pk_read_form(const packing_solver *solver, const packing_form *given,
                            packing_form *form);

/* packing_set_spheres, for bodies that are to get orientations if `turning`. */
packing_status pk_handle_set_spheres(packing_solver *solver, size_t count, const double *positions,
                                     const double *radii, bool turning);

/* The properties from PACKING_ORIENTATION on, in body_properties.c. The ids have been checked. */
packing_status pk_set_body_property(packing_solver *solver, packing_property property, size_t count,
                                    const uint64_t *ids, const double *values);
packing_status pk_get_body_property(const packing_solver *solver, packing_property property,
                                    size_t count, const uint64_t *ids, double *values);

static inline size_t pk_index_among(const pk_spheres *spheres, const uint64_t *ids, size_t k)
{
    return ids == NULL ? k : pk_spheres_find(spheres, ids[k]);
}

#endif
