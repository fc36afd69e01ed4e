/* The POSIX form of strerror_r, whatever the parent project defines. */
#undef _GNU_SOURCE
#ifndef _XOPEN_SOURCE
#define _XOPEN_SOURCE 700 /* NOLINT: the name is the system's */
#endif

#include "support/file.h"

#include "support/memory.h"
#include "support/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BUFFER_SIZE = 1 << 16, PATH_SIZE = 4096, MAX_LINKS = 40, MAX_NAME_TRIES = 1000 };

/* An endless device must not take the machine's memory. */
static const uint64_t MAX_STREAM_SIZE = (uint64_t)4 << 30;

struct pk_output {
    const char *path;
    int descriptor;
    int failure;          /* the first errno */
    const char *obstacle; /* to replacing the target; or NULL */
    size_t used;
    char target[PATH_SIZE];    /* the path, with links followed */
    char temporary[PATH_SIZE]; /* empty when writing directly */
    char buffer[BUFFER_SIZE];
};

static bool is_standard(const char *path)
{
    return strcmp(path, "-") == 0;
}

static packing_status refuse(pk_error *error, const char *action, const char *path, int number)
{
    char cause[256];
    if (strerror_r(number, cause, sizeof cause) != 0) {
        (void)snprintf(cause, sizeof cause, "error %d", number);
    }
    return PK_FAIL(error, PACKING_ERROR_FILE, "%.700s: cannot %s: %s", path, action, cause);
}

static packing_status read_all(int descriptor, const char *path, unsigned char **bytes,
                               size_t *size, pk_error *error)
{
    struct stat facts;
    const bool sized = fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode) &&
                       (uint64_t)facts.st_size < SIZE_MAX / 2;
    size_t capacity = 0;
    for (;;) {
        if (*size == capacity) {
            if (!sized && *size >= MAX_STREAM_SIZE) {
                return PK_FAIL(error, PACKING_ERROR_FILE,
                               "%s: a stream may hold 4 GiB at most; read it from a file", path);
            }
            const size_t first = sized ? (size_t)facts.st_size + 1 : BUFFER_SIZE;
            capacity = capacity == 0 ? first : 2 * capacity;
            if (capacity <= *size || !pk_resize(bytes, *size, capacity, 1)) {
                return PK_NO_MEMORY(error, path);
            }
        }
        const ssize_t got = read(descriptor, *bytes + *size, capacity - *size);
        if (got == 0) {
            return PACKING_OK;
        }
        if (got > 0) {
            *size += (size_t)got;
        } else if (errno != EINTR || !sized) { /* a signal ends the wait for a terminal or pipe */
            return refuse(error, "read", path, errno);
        }
    }
}

packing_status pk_file_read(const char *path, unsigned char **bytes, size_t *size, pk_error *error)
{
    *bytes = NULL;
    *size = 0;
    const bool standard = is_standard(path);
    const int descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return refuse(error, "read", path, errno);
    }
    const packing_status status = read_all(descriptor, path, bytes, size, error);
    if (!standard) {
        (void)close(descriptor);
    }
    if (status != PACKING_OK) {
        pk_free(*bytes);
        *bytes = NULL;
        *size = 0;
    }
    return status;
}

static size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash == NULL ? 0 : (size_t)(slash - path) + 1;
}

static const char *folder_of(const char *path, char *folder)
{
    (void)snprintf(folder, PATH_SIZE, "%.*s.", (int)folder_length(path), path);
    return folder;
}

typedef enum holder { NOBODY, THIS_PROCESS, ANOTHER_PROCESS } holder;

/* Whose open descriptor a path names, as /dev/fd/1 does. */
static holder holder_of(const char *path)
{
    const char *name = path + folder_length(path);
    char folder[PATH_SIZE];
    char real[PATH_MAX];
    char own[PATH_MAX];
    if (name[0] == '\0' || name[strspn(name, "0123456789")] != '\0' ||
        realpath(folder_of(path, folder), real) == NULL) {
        return NOBODY;
    }
    static const char *const own_folders[] = {"/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"};
    for (size_t i = 0; i < sizeof own_folders / sizeof *own_folders; ++i) {
        if (realpath(own_folders[i], own) != NULL && strcmp(real, own) == 0) {
            return THIS_PROCESS;
        }
    }
    const bool listed = strncmp(real, "/proc/", strlen("/proc/")) == 0 &&
                        strcmp(real + folder_length(real), "fd") == 0;
    return listed ? ANOTHER_PROCESS : NOBODY;
}

/* A link stays a link: the file that it points to is replaced. The way ends at a descriptor, since
   the file behind that is in use. Returns an errno. */
static int follow_links(const char *path, char *target)
{
    if (snprintf(target, PATH_SIZE, "%s", path) >= PATH_SIZE) {
        return ENAMETOOLONG;
    }
    for (int depth = 0; depth < MAX_LINKS; ++depth) {
        char next[PATH_SIZE];
        const ssize_t length = readlink(target, next, sizeof next);
        if (length <= 0 || holder_of(target) != NOBODY) {
            return 0;
        }
        const size_t kept = next[0] == '/' ? 0 : folder_length(target);
        if (kept + (size_t)length >= PATH_SIZE) {
            return ENAMETOOLONG;
        }
        memcpy(target + kept, next, (size_t)length);
        target[kept + (size_t)length] = '\0';
    }
    return ELOOP;
}

/* `old` is the file to be replaced, or NULL. Returns an errno. */
static int open_temporary(pk_output *output, const struct stat *old)
{
    char folder[PATH_SIZE];
    if (old != NULL) {
        output->obstacle =
            pk_replacement_obstacle(output->target, folder_of(output->target, folder), old);
    }
    int failure = output->obstacle == NULL ? 0 : EPERM;
    for (int attempt = 0; failure == 0 && output->descriptor < 0; ++attempt) {
        if (snprintf(output->temporary, PATH_SIZE, "%.*s.packing-%ld-%d",
                     (int)folder_length(output->target), output->target, (long)getpid(),
                     attempt) >= PATH_SIZE) {
            return ENAMETOOLONG;
        }
        output->descriptor = open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                                  old == NULL ? 0666 : 0600);
        if (output->descriptor < 0 && (errno != EEXIST || attempt == MAX_NAME_TRIES)) {
            failure = errno;
        }
    }
    if (failure == 0 && old != NULL) {
        pk_inherit_rights(output->descriptor, output->target, old);
    }
    return failure;
}

/* The copy shares the descriptor's place in its file. Returns an errno. */
static int share_descriptor(pk_output *output, long number)
{
    const int flags = number > INT_MAX ? -1 : fcntl((int)number, F_GETFL);
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY) {
        return EBADF;
    }
    output->descriptor = fcntl((int)number, F_DUPFD_CLOEXEC, 0);
    return output->descriptor < 0 ? errno : 0;
}

/* Returns an errno. A probe leaves pipes closed, as their reader would see an end of file. */
static int open_target(pk_output *output, bool probe)
{
    if (is_standard(output->path) || strcmp(output->path, "/dev/stdout") == 0) {
        return share_descriptor(output, STDOUT_FILENO);
    }
    const char *path = output->target;
    const int failure = follow_links(output->path, output->target);
    if (failure != 0) {
        return failure;
    }
    const holder held_by = holder_of(path);
    if (held_by == THIS_PROCESS) {
        return share_descriptor(output, strtol(path + folder_length(path), NULL, 10));
    }
    struct stat old;
    if (stat(path, &old) != 0) {
        return errno == ENOENT && path[0] != '\0' ? open_temporary(output, NULL) : errno;
    }
    if (S_ISDIR(old.st_mode)) {
        return EISDIR;
    }
    if (access(path, W_OK) != 0) {
        return errno;
    }
    if (S_ISREG(old.st_mode) && held_by == NOBODY) {
        return open_temporary(output, &old);
    }
    output->descriptor =
        probe ? -1 : open(path, O_WRONLY | O_CLOEXEC | (S_ISREG(old.st_mode) ? O_APPEND : 0));
    return probe || output->descriptor >= 0 ? 0 : errno;
}

static packing_status start(pk_output **output, const char *path, bool probe, pk_error *error)
{
    *output = NULL;
    pk_output *fresh = pk_allocate_zeroed(1, sizeof *fresh);
    if (fresh == NULL) {
        return PK_NO_MEMORY(error, path);
    }
    fresh->path = path;
    fresh->descriptor = -1;
    const int failure = open_target(fresh, probe);
    if (failure != 0) {
        const packing_status status =
            fresh->obstacle == NULL
                ? refuse(error, "write", path, failure)
                : PK_FAIL(error, PACKING_ERROR_FILE,
                          "%.700s: cannot replace the file, since %s; write another, or write to - "
                          "and redirect that",
                          path, fresh->obstacle);
        pk_free(fresh);
        errno = failure;
        return status;
    }
    *output = fresh;
    return PACKING_OK;
}

packing_status pk_output_open(pk_output **output, const char *path, pk_error *error)
{
    return start(output, path, false, error);
}

static void send_bytes(pk_output *output, const char *bytes, size_t size)
{
    while (size > 0 && output->failure == 0) {
        const ssize_t sent = write(output->descriptor, bytes, size);
        if (sent > 0) {
            bytes += sent;
            size -= (size_t)sent;
        } else if (sent < 0 && errno == EAGAIN) { /* a shared descriptor need not block */
            (void)poll(&(struct pollfd){output->descriptor, POLLOUT, 0}, 1, -1);
        } else if (sent == 0 || errno != EINTR) {
            output->failure = sent == 0 ? EIO : errno;
        }
    }
}

void pk_output_write(pk_output *output, const void *bytes, size_t size)
{
    if (size > BUFFER_SIZE - output->used) {
        send_bytes(output, output->buffer, output->used);
        output->used = 0;
    }
    if (size > BUFFER_SIZE) {
        send_bytes(output, bytes, size);
    } else if (size > 0) {
        memcpy(output->buffer + output->used, bytes, size);
        output->used += size;
    }
}

static void remember(pk_output *output, int result)
{
    if (result != 0 && output->failure == 0) {
        output->failure = errno;
    }
}

packing_status pk_output_finish(pk_output *output, packing_status status, pk_error *error)
{
    const bool replacing = output->temporary[0] != '\0';
    if (status == PACKING_OK) {
        send_bytes(output, output->buffer, output->used);
        if (replacing && fsync(output->descriptor) != 0 && errno != EINVAL) {
            remember(output, -1);
        }
    }
    if (output->descriptor >= 0) {
        remember(output, close(output->descriptor));
    }
    if (status == PACKING_OK && replacing && output->failure == 0) {
        remember(output, rename(output->temporary, output->target));
    }
    if (status == PACKING_OK && output->failure != 0) {
        status = refuse(error, "write", output->path, output->failure);
    }
    if (status != PACKING_OK && replacing) {
        (void)unlink(output->temporary);
    }
    const int failure = output->failure;
    pk_free(output);
    errno = failure != 0 ? failure : errno;
    return status;
}

packing_status pk_file_replace(const char *path, const void *bytes, size_t size, pk_error *error)
{
    pk_output *output = NULL;
    PK_TRY(pk_output_open(&output, path, error));
    pk_output_write(output, bytes, size);
    return pk_output_finish(output, PACKING_OK, error);
}

packing_status pk_file_check_writable(const char *path, pk_error *error)
{
    pk_output *output = NULL;
    PK_TRY(start(&output, path, true, error));
    (void)pk_output_finish(output, PACKING_CANCELLED, error);
    return PACKING_OK;
}
