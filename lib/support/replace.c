#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* NOLINT: the name is the system's */
#endif

#include "support/replace.h"

#include "support/memory.h"

#include <fcntl.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/xattr.h>
#endif

const char *pk_replacement_obstacle(const char *path, const char *folder, const struct stat *old)
{
    const uid_t user = geteuid();
    struct stat around;
    if (stat(folder, &around) == 0 && (around.st_mode & S_ISVTX) != 0 && user != 0 &&
        user != old->st_uid && user != around.st_uid) {
        return "it is another user's, in a folder with the sticky bit";
    }
#ifdef STATX_ATTR_MOUNT_ROOT
    struct statx facts;
    const bool known = statx(AT_FDCWD, path, 0, 0, &facts) == 0;
    if (known && (facts.stx_attributes & STATX_ATTR_MOUNT_ROOT) != 0) {
        return "it is a mount point";
    }
    if (known && (facts.stx_attributes & STATX_ATTR_APPEND) != 0) {
        return "it may only be appended to";
    }
#endif
    (void)path;
    return NULL;
}

static void copy_attributes(int descriptor, const char *path)
{
#ifdef __linux__
    enum { MOST_BYTES = 1 << 16 }; /* of the names, and of a value: the kernel's limits */
    /* The folder may have handed down an access list that the old file lacks. */
    (void)fremovexattr(descriptor, "system.posix_acl_access");
    char *names = listxattr(path, NULL, 0) > 0 ? pk_allocate(2, MOST_BYTES) : NULL;
    const ssize_t length = names == NULL ? 0 : listxattr(path, names, MOST_BYTES);
    for (ssize_t at = 0; at < length; at += (ssize_t)strlen(names + at) + 1) {
        char *value = names + MOST_BYTES;
        const ssize_t size = getxattr(path, names + at, value, MOST_BYTES);
        if (size >= 0) {
            (void)fsetxattr(descriptor, names + at, value, (size_t)size, 0);
        }
    }
    pk_free(names);
#endif
    (void)descriptor;
    (void)path;
}

void pk_inherit_rights(int descriptor, const char *path, const struct stat *old)
{
    const bool same_group = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                            fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
    copy_attributes(descriptor, path);
    /* Another group gets no more than everyone had. */
    const mode_t group = same_group ? S_IRWXG : (old->st_mode & S_IRWXO) << 3;
    (void)fchmod(descriptor, old->st_mode & (S_IRWXU | group | S_IRWXO));
}
