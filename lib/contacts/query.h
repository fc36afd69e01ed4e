/* Looks at the contacts of the present positions without the neighbour lists, and changes nothing.
   It works at any time, also between an edit and the next solve. */
#ifndef PK_CONTACTS_QUERY_H
#define PK_CONTACTS_QUERY_H

#include "contacts/operator.h"

/* Visits everything with a relative gap of at most `widest`, with force 0. */
packing_status pk_query_near(const pk_world *world, const pk_sizes *sizes, double widest,
                             pk_contact_visitor visit, void *context);

/* Visits everything that carries force. Allocates nothing. */
packing_status pk_query_loaded(const pk_contacts *contacts, const pk_sizes *sizes,
                               pk_contact_visitor visit, void *context);

/* Those of them that are in the rows of walls and links. */
packing_status pk_query_loaded_rows(const pk_contacts *contacts, const pk_sizes *sizes,
                                    pk_contact_visitor visit, void *context);

/* Those of them that links hold, with the push of a linked pair; only bodies and force are set. */
packing_status pk_query_link_forces(const pk_contacts *contacts, pk_contact_visitor visit,
                                    void *context);

/* The worst overlap; a gap of 0 if there is none. */
packing_status pk_query_worst(const pk_world *world, const pk_sizes *sizes, pk_contact *worst);

/* Names the bodies, as in "spheres 3 and 7". */
void pk_contact_describe(const pk_world *world, const pk_contact *contact, char *text,
                         size_t capacity);

#endif
