/* Fuzzes the checkpoint reader. An input is a count of edits, the edits, and then a script of calls
   whose checkpoint they damage. Its length and checksum are mended, so that the rest is reached. */
#include "script.h"

#include "support/archive.h"

#include <string.h>

enum { WORD = 8, LENGTH_AT = 2 * WORD, SHORTEST = 4 * WORD, EDIT_SIZE = 4, MAX_EDITS = 4 };

static void put_word(uint8_t *bytes, size_t at, uint64_t word)
{
    pk_archive_word(&(pk_archive){.out = bytes, .at = at}, &word);
}

/* Two bytes of place, one of kind and one of value. The place counts from the end, where the
   layout varies, so that an edit keeps its meaning when the script changes. */
static void edit(uint8_t *bytes, size_t *size, const uint8_t *how)
{
    static const uint64_t words[] = {0,
                                     1,
                                     INT32_MAX,
                                     UINT32_MAX,
                                     INT64_MAX,
                                     UINT64_MAX,
                                     0x3FF0000000000000,
                                     0xBFF0000000000000,
                                     0x7FF0000000000000,
                                     0x5F00000000000000,
                                     0x2000000000000000};
    const size_t place = (size_t)(how[0] << 8 | how[1]) % (*size - WORD);
    const size_t at = how[2] & 1 ? place : *size - WORD - 1 - place;
    switch (how[2] >> 1 & 7) {
    case 0:
        *size = at < SHORTEST ? SHORTEST : at;
        break;
    case 1:
    case 2:
        put_word(bytes, at, words[how[3] % (sizeof words / sizeof *words)]);
        break;
    case 3:
    case 4:
        bytes[at] = (uint8_t)(bytes[at] + (how[3] & 1 ? 1 : -1));
        break;
    default:
        bytes[at] = how[3];
    }
}

static void use(packing_solver *solver)
{
    read_everything(solver);
    for (int steps = 0; steps < 20 && packing_step(solver) == PACKING_RUNNING; ++steps) {
    }
    uint64_t id = 0;
    if (packing_get_id(solver, 0, &id) == PACKING_OK) {
        (void)packing_remove_spheres(solver, 1, &id);
    }
    (void)packing_add_spheres(solver, 1, (const double[PACKING_MAX_DIMENSION]){0}, NULL, NULL);
    (void)packing_step(solver);
    read_everything(solver);
    size_t size = 0;
    free(save(solver, &size));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const size_t edits = size == 0 ? 0 : 1 + bytes[0] % MAX_EDITS;
    const size_t head = 1 + edits * EDIT_SIZE;
    if (size < head) {
        return 0;
    }
    packing_solver *solver = play_script(bytes + head, size - head);
    size_t length = 0;
    uint8_t *whole = save(solver, &length);
    for (size_t k = 0; k < edits; ++k) {
        edit(whole, &length, bytes + 1 + k * EDIT_SIZE);
    }
    uint8_t *damaged = malloc(length); /* exact, so that ASan sees a read past its end */
    REQUIRE(damaged != NULL, "no memory");
    memcpy(damaged, whole, length);
    put_word(damaged, LENGTH_AT, length);
    put_word(damaged, length - WORD, pk_archive_checksum(damaged, length - WORD));
    const packing_status status = packing_load(solver, length, damaged);
    REQUIRE(status == PACKING_OK || status == PACKING_ERROR_FORMAT,
            packing_get_error_message(solver));
    use(solver);
    free(whole);
    free(damaged);
    packing_destroy(solver);
    return 0;
}
