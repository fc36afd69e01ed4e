/* The contacts' part of a checkpoint, which follows the world's. docs/checkpoint.md has the layout.
 */
#ifndef PK_CONTACTS_ARCHIVE_H
#define PK_CONTACTS_ARCHIVE_H

#include "contacts/operator.h"

/* Their layout in a released format never changes. */
void pk_archive_forces(pk_archive *archive, uint64_t format, pk_contacts *contacts);

/* The lists, whose order decides the last bits. The world's sizes are set. */
void pk_archive_lists(pk_archive *archive, pk_contacts *contacts);

#endif
