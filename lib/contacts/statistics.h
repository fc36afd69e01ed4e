/* Figures of the contact network. */
#ifndef PK_CONTACTS_STATISTICS_H
#define PK_CONTACTS_STATISTICS_H

#include "contacts/operator.h"

#include <packing/results.h>

/* One of the read-only properties, by slot. Spheres within `contact_gap` count as touching. */
packing_status pk_statistics_property(const pk_contacts *contacts, const pk_sizes *sizes,
                                      double contact_gap, packing_property property,
                                      double *values);

/* Fills all but `size` and `worst`. */
packing_status pk_statistics_summary(const pk_contacts *contacts, const pk_sizes *sizes,
                                     double contact_gap, packing_summary *summary);

#endif
