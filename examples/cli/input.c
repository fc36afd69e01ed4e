#include "input.h"

#include "console.h"
#include <string.h>

void show_notes(const packing_data *data, const char *path)
{
    for (const char *line = packing_data_get_notes(data); *line;) {
        const size_t length = strcspn(line, "\n");
        note("%s: %.*s", path, (int)length, line);
        line += length + (line[length] ? 1 : 0);
    }
}

#ifndef HAVE_ZLIB

packing_status read_input(packing_data *data, const char *path)
{
    return packing_data_read(data, path);
}

#else

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { PIECE = 1 << 17 };

/* As for any stream: a small file may unpack without end. */
static const uint64_t most_bytes = (uint64_t)4 << 30;

/* Only a regular file can be looked into and then read again. */
static bool may_be_compressed(int descriptor)
{
    struct stat facts;
    unsigned char magic[2] = {0};
    return fstat(descriptor, &facts) == 0 && !S_ISDIR(facts.st_mode) &&
           (!S_ISREG(facts.st_mode) || (pread(descriptor, magic, sizeof magic,
                                              lseek(descriptor, 0, SEEK_CUR)) == sizeof magic &&
                                        magic[0] == 0x1F && magic[1] == 0x8B));
}

/* zlib passes on as it is what is not compressed. */
static char *unpack(gzFile file, const char *name, size_t *size)
{
    char *bytes = NULL;
    size_t capacity = 0;
    for (int got = PIECE; got > 0; *size += got > 0 ? (size_t)got : 0) {
        if (*size > most_bytes) {
            fail("%s: a stream may hold 4 GiB at most; read it from an unpacked file", name);
        }
        if (capacity - *size < PIECE) {
            capacity += capacity / 2 + PIECE;
            char *grown = realloc(bytes, capacity);
            if (!grown) {
                fail("out of memory for %s", name);
            }
            bytes = grown;
        }
        got = gzread(file, bytes + *size, PIECE);
    }
    int error = Z_OK;
    (void)gzerror(file, &error);
    if (error != Z_OK) {
        fail("%s: cannot read: %s", name,
             error == Z_ERRNO       ? strerror(errno)
             : error == Z_BUF_ERROR ? "the gzip data is cut short"
             : error == Z_MEM_ERROR ? "out of memory"
                                    : "the gzip data is damaged");
    }
    return bytes;
}

packing_status read_input(packing_data *data, const char *path)
{
    const bool standard = strcmp(path, "-") == 0;
    const int descriptor = standard ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    gzFile file =
        descriptor >= 0 && may_be_compressed(descriptor) ? gzdopen(descriptor, "rb") : NULL;
    if (!file) {
        if (descriptor >= 0) {
            close(descriptor);
        }
        return packing_data_read(data, path);
    }
    const char *name = standard ? "standard input" : path;
    size_t size = 0;
    char *bytes = unpack(file, name, &size);
    gzclose(file);
    const packing_status status = packing_data_read_bytes(data, name, bytes, size);
    free(bytes);
    return status;
}

#endif
