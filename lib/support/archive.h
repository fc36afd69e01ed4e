/* Bytes in a fixed order. The same calls count, write and read, so that a format is spelt out once.
 */
#ifndef PK_SUPPORT_ARCHIVE_H
#define PK_SUPPORT_ARCHIVE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct pk_archive {
    const unsigned char *in; /* set to read, */
    unsigned char *out;      /* or this to write, or neither to count */
    size_t at, size;
    const char *fault; /* what was wrong first; after that, nothing more is read */
    bool out_of_memory;
} pk_archive;

static inline bool pk_archive_reading(const pk_archive *archive)
{
    return archive->in != NULL;
}

/* Each returns whether all is still well. When reading, the first notes a fault unless `holds`, and
   the second unless `count` items of `width` bytes remain. */
bool pk_archive_check(pk_archive *archive, bool holds, const char *what);
bool pk_archive_expect(pk_archive *archive, size_t count, size_t width);
bool pk_archive_allocated(pk_archive *archive, bool succeeded);

/* Little-endian items of 1, 4 or 8 bytes. */
void pk_archive_items(pk_archive *archive, void *items, size_t count, size_t width);

/* These take 8 bytes each, and check what they read. */
void pk_archive_word(pk_archive *archive, uint64_t *word);
void pk_archive_size(pk_archive *archive, size_t *size, size_t most);
void pk_archive_number(pk_archive *archive, unsigned *number, unsigned most);
void pk_archive_flag(pk_archive *archive, bool *flag);
void pk_archive_reals(pk_archive *archive, double *reals, size_t count); /* moderate ones */

/* Reals that lie apart, by their addresses. Scales are above 0, so that one may divide by them. */
void pk_archive_each(pk_archive *archive, double *const *reals, bool scales);
#define PK_ARCHIVE_REALS(archive, ...) \
    pk_archive_each(archive, (double *[]){__VA_ARGS__, NULL}, false)
#define PK_ARCHIVE_SCALES(archive, ...) \
    pk_archive_each(archive, (double *[]){__VA_ARGS__, NULL}, true)

/* An array or a struct of doubles alone. */
#define PK_ARCHIVE_DOUBLES(archive, value) \
    pk_archive_reals(archive, (double *)&(value), sizeof(value) / (sizeof(double)))

/* A length, then that many bytes; `capacity` includes the terminator. */
void pk_archive_text(pk_archive *archive, char *text, size_t capacity);

/* Changes whenever one 8-byte word of the bytes does. */
uint64_t pk_archive_checksum(const unsigned char *bytes, size_t size);

#endif
