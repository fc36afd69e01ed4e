#include "save.h"

#include "picture.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

static bool write_and_close(FILE *file, save_writer write_content, const void *content, bool sync)
{
    bool written = write_content(content, file) && fflush(file) == 0 && !ferror(file) &&
                   (!sync || fsync(fileno(file)) == 0);
    const int error = errno;
    if (fclose(file) != 0 && written) {
        return false;
    }
    errno = error;
    return written;
}

static bool replace(const char *path, const struct stat *old, save_writer write_content,
                    const void *content)
{
    const size_t size = strlen(path) + 32;
    char *temporary = malloc(size);
    if (!temporary) {
        return false;
    }
    snprintf(temporary, size, "%s.%ld.tmp", path, (long)getpid());
    FILE *file = fopen(temporary, "wbx");
    if (file && old) {
        (void)fchmod(fileno(file), old->st_mode & (mode_t)0777);
    }
    const bool saved =
        file && write_and_close(file, write_content, content, true) && rename(temporary, path) == 0;
    const int error = errno;
    if (file && !saved) {
        remove(temporary);
    }
    free(temporary);
    errno = error;
    return saved;
}

bool save_file(const char *path, save_writer write_content, const void *content)
{
    struct stat old;
    if (stat(path, &old) != 0) {
        return replace(path, NULL, write_content, content);
    }
    if (!S_ISREG(old.st_mode)) {
        FILE *file = fopen(path, "wb");
        return file && write_and_close(file, write_content, content, false);
    }
    char *target = realpath(path, NULL);
    const bool saved = target && replace(target, &old, write_content, content);
    free(target);
    return saved;
}

static bool give_up(const void *content, FILE *file)
{
    (void)content;
    (void)file;
    errno = ECANCELED;
    return false;
}

bool save_is_possible(const char *path)
{
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && S_ISDIR(old.st_mode)) {
        errno = EISDIR;
        return false;
    }
    if (exists && (access(path, W_OK) != 0 || !S_ISREG(old.st_mode))) {
        return access(path, W_OK) == 0;
    }
    /* Only trying tells: a file system may refuse what the folder's mode allows. */
    char *target = exists ? realpath(path, NULL) : strdup(path);
    const bool possible = target && !replace(target, NULL, give_up, NULL) && errno == ECANCELED;
    free(target);
    return possible;
}

bool save_svg(const void *content, FILE *file)
{
    return picture_write_svg(content, file);
}

bool save_html(const void *content, FILE *file)
{
    return picture_write_html(content, file);
}

static save_writer writer_for(const char *path)
{
    const char *ending = strrchr(path, '.');
    if (ending && strcasecmp(ending, ".svg") == 0) {
        return save_svg;
    }
    if (ending && (strcasecmp(ending, ".html") == 0 || strcasecmp(ending, ".htm") == 0)) {
        return save_html;
    }
    return NULL;
}

bool picture_knows_path(const char *path)
{
    return writer_for(path) != NULL;
}

bool picture_save(const picture *self, const char *path)
{
    const save_writer writer = writer_for(path);
    if (!writer) {
        errno = EINVAL;
        return false;
    }
    return save_file(path, writer, self);
}
