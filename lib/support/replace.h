/* What it takes for a new file to stand in for an old one. */
#ifndef PK_SUPPORT_REPLACE_H
#define PK_SUPPORT_REPLACE_H

#include <sys/stat.h>

/* Why no file can be renamed over this one, though it may be written; NULL if one can. */
const char *pk_replacement_obstacle(const char *path, const char *folder, const struct stat *old);

/* Gives an open file the old one's owner, group, mode and extended attributes, access lists among
   them, as far as the user may and the file system can. */
void pk_inherit_rights(int descriptor, const char *path, const struct stat *old);

#endif
