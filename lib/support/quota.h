/* The processor time that a container grants. */
#ifndef PK_SUPPORT_QUOTA_H
#define PK_SUPPORT_QUOTA_H

#include <stddef.h>

/* In whole cores, 1 or more, by Linux's control groups; SIZE_MAX if none is known. `root` stands
   before each path, and is empty but in tests. */
size_t pk_core_quota(const char *root);

#endif
