/* What the libFuzzer targets share. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include <fenv.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

#define REQUIRE(condition, message)                                                            \
    do {                                                                                       \
        if (!(condition)) {                                                                    \
            (void)fprintf(stderr, "%s:%d: %s: %s\n", __FILE__, __LINE__, #condition, message); \
            abort();                                                                           \
        }                                                                                      \
    } while (0)

/* A host may trap these, so the library must not raise them. */
enum { TRAPS = FE_INVALID | FE_DIVBYZERO };

#endif
