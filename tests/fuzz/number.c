/* Fuzzes the conversion of numbers against the C library's. */
#include "fuzz.h"

#include "support/number.h"

#include <math.h>
#include <string.h>

static void check_printed(double value)
{
    const pk_number_text printed = pk_format_number(value);
    const double back = strtod(printed.text, NULL);
    REQUIRE(back == value && !signbit(back) == !signbit(value), printed.text);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    double value = 0;
    if (size == sizeof value) {
        memcpy(&value, bytes, size);
        check_printed(isnan(value) ? 0 : value);
    }
    if (pk_parse_number((const char *)bytes, size, &value)) {
        char *text = strndup((const char *)bytes, size);
        char *end = NULL;
        REQUIRE(text != NULL, "no memory");
        REQUIRE(strtod(text, &end) == value && end == text + size, text);
        check_printed(value);
        free(text);
    }
    return 0;
}
