/* One shape for all bodies, with orientations drawn at random. */
#ifndef PK_SEARCH_FORMS_H
#define PK_SEARCH_FORMS_H

#include "geometry/shapes.h"
#include "support/random.h"

packing_status pk_form_check(const pk_world *world, const packing_form *form);

/* The rest takes a form that has passed. A body's volume over that of a sphere of its radius; and
   its bound over its thickness. */
double pk_form_volume(const pk_world *world, const packing_form *form);
double pk_form_elongation(const pk_world *world, const packing_form *form);

/* The bodies can turn. */
void pk_form_apply(pk_world *world, const packing_form *form, pk_random *random);

#endif
