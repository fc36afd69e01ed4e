/* What the system tells of the cores that a process may expect. */
#ifndef PK_SUPPORT_CORES_H
#define PK_SUPPORT_CORES_H

#include <stddef.h>

/* In whole cores, 1 or more, by Linux's control groups; SIZE_MAX if none is known. `root` stands
   before each path, and is empty but in tests. */
size_t pk_core_quota(const char *root);

/* Those of the machine that no thread is running on or waiting for at this moment, by Linux's
   count; SIZE_MAX if that is not known. */
size_t pk_idle_cores(const char *root);

#endif
