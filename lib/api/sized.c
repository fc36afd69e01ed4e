#include "api/sized.h"

#include "support/scalar.h"

#include <string.h>

/* `size` becomes the bytes of the whole fields that both sides have. */
static packing_status check(pk_error *error, const char *what, const void *given, size_t least,
                            size_t *size)
{
    size_t given_size = 0;
    if (given == NULL) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT, "the %s is NULL", what);
    }
    memcpy(&given_size, given, sizeof given_size);
    if (given_size < least) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                       "the `size` of the %s is %zu, but must be at least %zu: set it with sizeof",
                       what, given_size, least);
    }
    *size = pk_fewer(given_size, *size) / sizeof(size_t) * sizeof(size_t);
    return PACKING_OK;
}

packing_status pk_read_sized(pk_error *error, const char *what, const void *given, size_t least,
                             void *copy, size_t size)
{
    memset(copy, 0, size);
    PK_TRY(check(error, what, given, least, &size));
    memcpy(copy, given, size);
    return PACKING_OK;
}

packing_status pk_write_sized(pk_error *error, const char *what, void *given, size_t least,
                              const void *filled, size_t size)
{
    PK_TRY(check(error, what, given, least, &size));
    memcpy((char *)given + sizeof size, (const char *)filled + sizeof size, size - sizeof size);
    return PACKING_OK;
}
