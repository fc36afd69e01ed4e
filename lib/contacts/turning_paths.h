/* The paths of bodies that turn through a time step: each about a fixed axis, at a fixed rate. */
#ifndef PK_CONTACTS_TURNING_PATHS_H
#define PK_CONTACTS_TURNING_PATHS_H

#include "contacts/operator.h"

/* What pk_contacts_refit does for such bodies. */
void pk_turning_refit(pk_contacts *contacts, const pk_path *path, double overlap, double gap,
                      double *error, bool *changed);

#endif
