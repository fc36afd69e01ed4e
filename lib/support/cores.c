#include "support/cores.h"

#include "support/scalar.h"

#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LONGEST_TEXT = 4096 };

/* A file that cannot be read is empty. */
static void read_text(const char *root, const char *mount, const char *group, const char *name,
                      char *text)
{
    char path[LONGEST_TEXT];
    const int length = snprintf(path, sizeof path, "%s%s%s/%s", root, mount, group, name);
    const int file = length < (int)sizeof path ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    const ssize_t got = file < 0 ? 0 : read(file, text, LONGEST_TEXT - 1);
    text[got > 0 ? got : 0] = '\0';
    if (file >= 0) {
        close(file);
    }
}

/* Version 2 has the quota and its period in one file, and version 1 in two. A part of a core is
   not worth a thread, which would use the quota up while it waits. */
static size_t quota_of(const char *root, const char *group, bool unified)
{
    const char *mount = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu";
    char text[LONGEST_TEXT];
    char *rest = text;
    read_text(root, mount, group, unified ? "cpu.max" : "cpu.cfs_quota_us", text);
    const long long quota = strtoll(text, &rest, 10);
    if (quota > 0 && !unified) {
        read_text(root, mount, group, "cpu.cfs_period_us", rest = text);
    }
    const long long period = quota > 0 ? strtoll(rest, NULL, 10) : 0;
    return period <= 0 ? SIZE_MAX : quota < period ? 1 : (size_t)(quota / period);
}

/* A group is bound by those above it. In a container, the mount's top is the container's own. */
static size_t least_quota(const char *root, char *group, bool unified)
{
    size_t least = quota_of(root, group, unified);
    for (char *slash = strrchr(group, '/'); slash != NULL; slash = strrchr(group, '/')) {
        *slash = '\0';
        least = pk_fewer(least, quota_of(root, group, unified));
    }
    return least;
}

static bool lists_cpu(const char *controllers)
{
    for (const char *at = controllers; *at != ':'; at += *at == ',') {
        const size_t length = strcspn(at, ",:");
        if (length == strlen("cpu") && strncmp(at, "cpu", length) == 0) {
            return true;
        }
        at += length;
    }
    return false;
}

size_t pk_core_quota(const char *root)
{
    char lines[LONGEST_TEXT];
    char *rest = NULL;
    size_t least = SIZE_MAX;
    read_text(root, "/proc/self", "", "cgroup", lines);
    /* Each line is number:controllers:group, and version 2 names no controller. */
    for (char *line = strtok_r(lines, "\n", &rest); line != NULL;
         line = strtok_r(NULL, "\n", &rest)) {
        char *controllers = strchr(line, ':');
        char *group = controllers == NULL ? NULL : strchr(controllers + 1, ':');
        if (group != NULL && (group == controllers + 1 || lists_cpu(controllers + 1))) {
            least = pk_fewer(least, least_quota(root, group + 1, group == controllers + 1));
        }
    }
    return least;
}

size_t pk_idle_cores(const char *root)
{
    char text[LONGEST_TEXT];
    read_text(root, "/proc", "", "loadavg", text);
    /* Three averages, then running/all. */
    char *slash = strchr(text, '/');
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    if (slash == NULL || cores < 1) {
        return SIZE_MAX;
    }
    *slash = '\0';
    const char *field = strrchr(text, ' ');
    const long running = strtol(field == NULL ? text : field, NULL, 10);
    return running < 1 ? SIZE_MAX : running < cores ? (size_t)(cores - running) : 0;
}
