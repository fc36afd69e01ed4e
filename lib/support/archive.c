#include "support/archive.h"

#include "support/random.h"
#include "support/scalar.h"

#include <string.h>

bool pk_archive_check(pk_archive *archive, bool holds, const char *what)
{
    if (pk_archive_reading(archive) && !holds && archive->fault == NULL) {
        archive->fault = what;
    }
    return archive->fault == NULL;
}

bool pk_archive_expect(pk_archive *archive, size_t count, size_t width)
{
    return pk_archive_check(archive, count <= (archive->size - archive->at) / width,
                            "a count beyond its end");
}

bool pk_archive_allocated(pk_archive *archive, bool succeeded)
{
    archive->out_of_memory |= !succeeded && archive->fault == NULL;
    return pk_archive_check(archive, succeeded, "no memory");
}

static void copy_little_endian(unsigned char *to, const unsigned char *from, size_t count,
                               size_t width)
{
    const uint16_t probe = 1;
    if (*(const unsigned char *)&probe == 1) {
        memcpy(to, from, count * width);
        return;
    }
    for (size_t at = 0; at < count * width; at++) {
        to[at] = from[at ^ (width - 1)];
    }
}

void pk_archive_items(pk_archive *archive, void *items, size_t count, size_t width)
{
    if (count == 0 || !pk_archive_expect(archive, count, width)) {
        return;
    }
    if (archive->in != NULL) {
        copy_little_endian(items, archive->in + archive->at, count, width);
    } else if (archive->out != NULL) {
        copy_little_endian(archive->out + archive->at, items, count, width);
    }
    archive->at += count * width;
}

void pk_archive_word(pk_archive *archive, uint64_t *word)
{
    pk_archive_items(archive, word, 1, sizeof *word);
}

/* True if a value was read and is in range. */
static bool bounded(pk_archive *archive, uint64_t *word, uint64_t most)
{
    pk_archive_word(archive, word);
    return pk_archive_check(archive, *word <= most, "a number out of range") &&
           pk_archive_reading(archive);
}

void pk_archive_size(pk_archive *archive, size_t *size, size_t most)
{
    uint64_t word = *size;
    if (bounded(archive, &word, most)) {
        *size = (size_t)word;
    }
}

void pk_archive_number(pk_archive *archive, unsigned *number, unsigned most)
{
    uint64_t word = *number;
    if (bounded(archive, &word, most)) {
        *number = (unsigned)word;
    }
}

void pk_archive_flag(pk_archive *archive, bool *flag)
{
    uint64_t word = *flag;
    if (bounded(archive, &word, 1)) {
        *flag = word != 0;
    }
}

void pk_archive_reals(pk_archive *archive, double *reals, size_t count)
{
    const size_t start = archive->at;
    pk_archive_items(archive, reals, count, sizeof *reals);
    if (pk_archive_reading(archive) && archive->fault == NULL &&
        !pk_archive_check(archive, pk_first_wild(count, reals) == count,
                          "a value that is not finite")) {
        memset(reals, 0, count * sizeof *reals);
    }
    /* What a blown-up method left behind must not make the checkpoint unreadable. */
    for (size_t k = 0; archive->out != NULL && k < count; k++) {
        if (!pk_moderate(reals[k])) {
            memset(archive->out + start + k * sizeof *reals, 0, sizeof *reals);
        }
    }
}

void pk_archive_each(pk_archive *archive, double *const *reals, bool scales)
{
    for (; *reals != NULL; reals++) {
        pk_archive_reals(archive, *reals, 1);
        pk_archive_check(archive, !scales || **reals >= 1 / PK_LARGEST, "a bad scale");
    }
}

void pk_archive_text(pk_archive *archive, char *text, size_t capacity)
{
    size_t length = pk_archive_reading(archive) ? 0 : strlen(text);
    pk_archive_size(archive, &length, capacity - 1);
    pk_archive_items(archive, text, length, 1);
    text[archive->fault == NULL ? length : 0] = '\0';
}

uint64_t pk_archive_checksum(const unsigned char *bytes, size_t size)
{
    uint64_t sum = size;
    for (size_t at = 0; at < size; at += sizeof sum) {
        unsigned char padded[sizeof sum] = {0};
        uint64_t word = 0;
        if (size - at >= sizeof sum) {
            memcpy(padded, bytes + at, sizeof sum);
        } else {
            memcpy(padded, bytes + at, size - at);
        }
        copy_little_endian((unsigned char *)&word, padded, 1, sizeof word);
        sum = pk_mix(sum ^ word);
    }
    return sum;
}
