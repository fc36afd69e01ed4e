/* The world's part of a checkpoint. docs/checkpoint.md has the layout. A world is read into one
   that is fresh from pk_world_init, and is fit to be released whatever was wrong. */
#ifndef PK_GEOMETRY_ARCHIVE_H
#define PK_GEOMETRY_ARCHIVE_H

#include "geometry/world.h"
#include "support/archive.h"

/* What format 1 has comes first, and never changes. */
void pk_archive_world(pk_archive *archive, uint64_t format, pk_world *world);

void pk_archive_clumps(pk_archive *archive, pk_world *world);

#endif
