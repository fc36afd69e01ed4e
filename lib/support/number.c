#include "support/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    WORD_DIGITS = 19,      /* always fit 64 bits */
    MAX_POWER_OF_5 = 27,   /* the last that fits 63 bits */
    DECIDING_DIGITS = 768, /* no tie between two doubles has more */
    ROUND_TRIP_DIGITS = 17
};

/* digits * 10^exponent */
typedef struct decimal {
    uint64_t digits;
    int64_t exponent;
} decimal;

#if defined(__SIZEOF_INT128__)
__extension__ typedef unsigned __int128 wide;

static uint64_t power_of_5(int64_t exponent)
{
    static const uint64_t low[] = {1, 5, 25, 125, 625, 3125, 15625};
    static const uint64_t high[] = {1, 78125, 6103515625, 476837158203125};
    return low[exponent % 7] * high[exponent / 7];
}

/* Exact integer arithmetic, for the exponents that nearly all data has. The result is cut to 63
   bits, the lowest of which records what was cut, so that the conversion rounds correctly. */
static bool convert_quickly(decimal number, double *value)
{
    if (number.exponent < -MAX_POWER_OF_5 || number.exponent > MAX_POWER_OF_5) {
        return false;
    }
    const int lead = __builtin_clzll(number.digits);
    const uint64_t digits = number.digits << lead;
    uint64_t power = power_of_5(number.exponent < 0 ? -number.exponent : number.exponent);
    const int power_lead = __builtin_clzll(power);
    power <<= power_lead;
    uint64_t top = 0;
    int64_t binary = number.exponent - lead;
    if (number.exponent < 0) {
        const wide scaled = (wide)digits << 62;
        top = (uint64_t)(scaled / power);
        top |= (wide)top * power != scaled;
        binary += power_lead - 62;
    } else {
        const wide product = (wide)digits * power;
        top = (uint64_t)(product >> 65);
        top |= (wide)top << 65 != product;
        binary += 65 - power_lead;
    }
    const uint64_t scale_bits = (uint64_t)(binary + 1023) << 52;
    double scale = 0;
    memcpy(&scale, &scale_bits, sizeof scale);
    *value = (double)(int64_t)top * scale;
    return true;
}

/* 17 or 18 digits of a positive value, rounded to nearest, which is upward if `*raised`. */
static bool expand_quickly(double value, decimal *number, bool *raised)
{
    if (value < 1e-10 || value >= 1e15) {
        return false;
    }
    int binary = 0;
    const uint64_t mantissa = (uint64_t)(frexp(value, &binary) * 0x1p53);
    const int scale = ROUND_TRIP_DIGITS - 1 - (int)floor((binary - 1) * 0.30102999566398120);
    const wide scaled = (wide)mantissa * power_of_5(scale);
    const int shift = 53 - binary - scale;
    const uint64_t halves = (uint64_t)(scaled << 1 >> shift);
    *raised = (halves & 1) != 0;
    number->digits = (halves + 1) >> 1;
    number->exponent = -scale;
    return true;
}
#else
static bool convert_quickly(decimal number, double *value)
{
    (void)number;
    (void)value;
    return false;
}

static bool expand_quickly(double value, decimal *number, const bool *raised)
{
    (void)raised;
    (void)value;
    (void)number;
    return false;
}
#endif

/* strtod heeds the locale only in the decimal mark, so it is handed whole digits and an exponent.
 */
static double convert_slowly(const char *text, const char *end, int64_t exponent)
{
    char plain[DECIDING_DIGITS + 32];
    size_t length = 0;
    for (; text < end; ++text) {
        if (*text == '.' || (*text == '0' && length == 0)) {
            continue;
        }
        if (length <= DECIDING_DIGITS) {
            plain[length++] = *text;
            continue;
        }
        ++exponent;
        if (*text != '0') {
            plain[DECIDING_DIGITS] = '1';
        }
    }
    (void)snprintf(plain + length, sizeof plain - length, "e%lld", (long long)exponent);
    return strtod(plain, NULL);
}

static bool is_infinity(const char *text, size_t length)
{
    if (length != 3 && length != 8) {
        return false;
    }
    for (size_t i = 0; i < length; ++i) {
        if ((text[i] | 0x20) != "infinity"[i]) {
            return false;
        }
    }
    return true;
}

/* One operation on two exact doubles is correctly rounded. */
static bool convert_short(decimal number, double *value)
{
    static const double tens[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                  1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    if (FLT_EVAL_METHOD != 0 || number.digits >> 53 != 0 || number.exponent > 0 ||
        number.exponent < -15) {
        return false;
    }
    *value = (double)(int64_t)number.digits / tens[-number.exponent];
    return true;
}

static const char *take_sign(const char *text, const char *end, bool *negative)
{
    *negative = text < end && *text == '-';
    return text + (*negative || (text < end && *text == '+'));
}

static const char *take_digits(const char *text, const char *end, uint64_t *digits)
{
    uint64_t sum = *digits;
    for (; text < end && pk_is_digit(*text); ++text) {
        sum = sum * 10 + (uint64_t)(*text - '0');
    }
    *digits = sum;
    return text;
}

static bool parse_exponent(const char *text, const char *end, int64_t *exponent)
{
    if (*text != 'e' && *text != 'E') {
        return false;
    }
    bool negative = false;
    text = take_sign(text + 1, end, &negative);
    if (text == end) {
        return false;
    }
    int64_t sum = 0;
    for (; text < end && pk_is_digit(*text); ++text) {
        sum = sum < INT64_MAX / 100 ? sum * 10 + (*text - '0') : sum;
    }
    *exponent += negative ? -sum : sum;
    return text == end;
}

static ptrdiff_t count_significant(const char *text, const char *end)
{
    while (text < end && (*text == '0' || *text == '.')) {
        ++text;
    }
    return end - text - (memchr(text, '.', (size_t)(end - text)) != NULL);
}

bool pk_parse_number(const char *text, size_t length, double *value)
{
    const char *const end = text + length;
    bool negative = false;
    const char *const first = take_sign(text, end, &negative);
    decimal number = {0, 0};
    const char *last = take_digits(first, end, &number.digits);
    ptrdiff_t count = last - first;
    if (last < end && *last == '.') {
        const char *const fraction = last + 1;
        last = take_digits(fraction, end, &number.digits);
        number.exponent = fraction - last;
        count += last - fraction;
    }
    double size = 0;
    if (count == 0) {
        if (!is_infinity(first, (size_t)(end - first))) {
            return false;
        }
        size = INFINITY;
    } else {
        if (last < end && !parse_exponent(last, end, &number.exponent)) {
            return false;
        }
        const bool fits = count <= WORD_DIGITS || count_significant(first, last) <= WORD_DIGITS;
        if (!fits || (number.digits != 0 && !convert_short(number, &size) &&
                      !convert_quickly(number, &size))) {
            size = convert_slowly(first, last, number.exponent);
            if (isinf(size)) {
                return false;
            }
        }
    }
    *value = negative ? -size : size;
    return true;
}

static decimal expand_slowly(double value)
{
    char text[64];
    (void)snprintf(text, sizeof text, "%.*e", ROUND_TRIP_DIGITS - 1, value);
    decimal number = {0, 0};
    const char *mark = strrchr(text, 'e');
    for (const char *at = text; at < mark; ++at) {
        if (pk_is_digit(*at)) {
            number.digits = number.digits * 10 + (uint64_t)(*at - '0');
        }
    }
    number.exponent = strtol(mark + 1, NULL, 10) - (ROUND_TRIP_DIGITS - 1);
    return number;
}

char *pk_spell_digits(uint64_t digits, char *end)
{
    /* Four at a time, as each division waits for the last. */
    for (; digits >= 10000; digits /= 10000) {
        const unsigned high = (unsigned)(digits % 10000) / 100;
        const unsigned low = (unsigned)(digits % 10000) % 100;
        end -= 4;
        end[0] = (char)('0' + high / 10);
        end[1] = (char)('0' + high % 10);
        end[2] = (char)('0' + low / 10);
        end[3] = (char)('0' + low % 10);
    }
    do {
        *--end = (char)('0' + digits % 10);
        digits /= 10;
    } while (digits != 0);
    return end;
}

static bool reads_back(decimal number, double value)
{
    double back = 0;
    if (!convert_quickly(number, &back)) {
        char text[24];
        char *const end = text + sizeof text;
        back = convert_slowly(pk_spell_digits(number.digits, end), end, number.exponent);
    }
    return back == value;
}

static decimal shorten(double value)
{
    decimal full = {0, 0};
    bool raised = false;
    if (!expand_quickly(value, &full, &raised)) {
        full = expand_slowly(value);
    }
    const bool spare = full.digits >= 100000000000000000U;
    int64_t cut = spare ? 3 : 2;
    for (uint64_t unit = spare ? 1000 : 100; unit > 1; unit /= 10, --cut) {
        const decimal shorter = {(full.digits - raised + unit / 2) / unit, full.exponent + cut};
        /* Half an ulp of a normal number is at most 2^-53 of it, and the digits are off by 1 at
         * most. */
        const uint64_t reach = (full.digits >> DBL_MANT_DIG) + 2;
        const bool near = shorter.digits * unit + reach - full.digits <= 2 * reach;
        if ((near || value < DBL_MIN) && reads_back(shorter, value)) {
            return shorter;
        }
    }
    return full;
}

static void append(pk_number_text *out, const char *text, int64_t length)
{
    memcpy(out->text + out->length, text, (size_t)length);
    out->length += (size_t)length;
}

static void lay_out(pk_number_text *out, decimal number)
{
    static const char zeros[] = "0000000000000000";
    for (; number.digits % 10000 == 0; number.digits /= 10000) {
        number.exponent += 4;
    }
    for (; number.digits % 10 == 0; number.digits /= 10) {
        ++number.exponent;
    }
    char room[24];
    const char *digits = pk_spell_digits(number.digits, room + sizeof room);
    const int64_t count = room + sizeof room - digits;
    const int64_t whole = count + number.exponent;
    if (whole < -3 || whole > 16) {
        append(out, digits, 1);
        append(out, ".", count > 1);
        append(out, digits + 1, count - 1);
        out->length += (size_t)snprintf(out->text + out->length, sizeof out->text - out->length,
                                        "e%+03d", (int)whole - 1);
    } else if (whole <= 0) {
        append(out, "0.", 2);
        append(out, zeros, -whole);
        append(out, digits, count);
    } else if (whole < count) {
        append(out, digits, whole);
        append(out, ".", 1);
        append(out, digits + whole, count - whole);
    } else {
        append(out, digits, count);
        append(out, zeros, whole - count);
    }
}

pk_number_text pk_format_number(double value)
{
    pk_number_text out = {{0}, 0};
    if (isnan(value)) {
        append(&out, "nan", 3);
        return out;
    }
    append(&out, "-", signbit(value) != 0);
    if (isinf(value)) {
        append(&out, "inf", 3);
    } else if (value == 0) {
        append(&out, "0", 1);
    } else {
        lay_out(&out, shorten(fabs(value)));
    }
    return out;
}
