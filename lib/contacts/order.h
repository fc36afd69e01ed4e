/* Which sphere is in which slot. */
#ifndef PK_CONTACTS_ORDER_H
#define PK_CONTACTS_ORDER_H

#include "contacts/operator.h"

/* Puts the sphere of slot order[k] in slot k, with its forces. `order` names every live slot, and
   `scratch` is as long as the slots in use. */
packing_status pk_order_apply(pk_contacts *contacts, const uint32_t *order, uint32_t *scratch);

#endif
