#include "io/text/text.h"

#include <string.h>

pk_text pk_text_of(const char *string)
{
    return (pk_text){string, strlen(string), false};
}

static bool is_blank(char letter)
{
    return letter == ' ' || letter == '\t' || letter == '\r' || letter == '\f' || letter == '\v';
}

/* The length of the blank at one end of a text, or 0. */
static size_t blank_length(pk_text text, bool at_end)
{
    static const char *const wide_blanks[] = {"\xC2\xA0", "\xEF\xBB\xBF", "\xE2\x80\x8B",
                                              "\xE2\x80\xAF", "\xE3\x80\x80"};
    if (text.length == 0) {
        return 0;
    }
    const char outer = text.start[at_end ? text.length - 1 : 0];
    if ((unsigned char)outer < 0x80) {
        return is_blank(outer);
    }
    for (size_t i = 0; i < sizeof wide_blanks / sizeof *wide_blanks; ++i) {
        const size_t length = strlen(wide_blanks[i]);
        if (length <= text.length &&
            memcmp(text.start + (at_end ? text.length - length : 0), wide_blanks[i], length) == 0) {
            return length;
        }
    }
    return 0;
}

pk_text pk_trim_blanks(pk_text text)
{
    for (size_t cut = 0; (cut = blank_length(text, false)) > 0;) {
        text.start += cut;
        text.length -= cut;
    }
    for (size_t cut = 0; (cut = blank_length(text, true)) > 0;) {
        text.length -= cut;
    }
    return text;
}

bool pk_text_equal(pk_text first, pk_text second)
{
    if (first.length != second.length) {
        return false;
    }
    for (size_t i = 0; i < first.length; ++i) {
        if (pk_lower(first.start[i]) != pk_lower(second.start[i])) {
            return false;
        }
    }
    return true;
}

bool pk_text_is(pk_text text, const char *words)
{
    for (;;) {
        const char *end = words;
        while (*end != '\0' && *end != '|') {
            ++end;
        }
        if (pk_text_equal(text, pk_text_between(words, end))) {
            return true;
        }
        if (*end == '\0') {
            return false;
        }
        words = end + 1;
    }
}

bool pk_string_is(const char *string, const char *words)
{
    return pk_text_is(pk_text_of(string), words);
}

bool pk_text_starts(pk_text text, const char *prefix)
{
    const pk_text wanted = pk_text_of(prefix);
    return wanted.length <= text.length &&
           pk_text_equal(pk_text_between(text.start, text.start + wanted.length), wanted);
}

const char *pk_text_find(pk_text text, const char *word)
{
    for (; text.length > 0; ++text.start, --text.length) {
        if (pk_text_starts(text, word)) {
            return text.start;
        }
    }
    return NULL;
}

const char *pk_extension_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *dot = strrchr(slash == NULL ? path : slash, '.');
    return dot == NULL ? NULL : dot + 1;
}

size_t pk_text_span(pk_text text, const char *set)
{
    size_t length = 0;
    while (length < text.length && strchr(set, text.start[length]) != NULL) {
        ++length;
    }
    return length;
}

static const char *line_end(const char *at, const char *end)
{
    const char *newline = memchr(at, '\n', (size_t)(end - at));
    return newline == NULL ? end : newline;
}

pk_text pk_take_line(const char **at, const char *end)
{
    const char *start = *at;
    const char *stop = line_end(start, end);
    *at = stop + (stop < end);
    return pk_trim(pk_text_between(start, stop));
}

static const char *skip_blanks(const char *at, const char *end, char kept)
{
    while (at < end && is_blank(*at) && *at != kept) {
        ++at;
    }
    return at;
}

/* Returns what follows the cell, or NULL if the quote at `at` does not open a well-formed one. */
static const char *take_quoted(const char *at, const char *end, char separator, pk_text *cell)
{
    const char *close = at + 1;
    while ((close = memchr(close, '"', (size_t)(end - close))) != NULL && close + 1 < end &&
           close[1] == '"') {
        close += 2;
    }
    if (close == NULL) {
        return NULL;
    }
    const char *next = skip_blanks(close + 1, end, separator == ' ' ? '\0' : separator);
    if (next < end && *next != '\n' &&
        (separator == ' ' ? next == close + 1 : *next != separator)) {
        return NULL;
    }
    *cell = (pk_text){at + 1, (size_t)(close - at - 1), true};
    return next;
}

static const char *take_plain(const char *at, const char *stop, char separator, pk_text *cell)
{
    const char *next = at;
    if (separator == ' ') {
        while (next < stop && ((unsigned char)*next > ' ' || !is_blank(*next))) {
            ++next;
        }
    } else {
        next = memchr(at, separator, (size_t)(stop - at));
        next = next == NULL ? stop : next;
    }
    *cell = pk_trim(pk_text_between(at, next));
    return next;
}

/* A colour such as #ff8000 and an error such as #N/A are cells. */
static bool opens_comment(pk_text word)
{
    bool colour = word.length == 7;
    for (size_t i = 1; colour && i < word.length; ++i) {
        const char letter = pk_lower(word.start[i]);
        colour = pk_is_digit(letter) || (letter >= 'a' && letter <= 'f');
    }
    return !colour && !pk_text_is_value(word);
}

/* Between separators only a number can have a comment after it: "grain #3" is a label. */
static bool cut_comment(pk_text *cell)
{
    const char *mark = memchr(cell->start, '#', cell->length);
    if (mark == NULL || mark == cell->start || !is_blank(mark[-1])) {
        return false;
    }
    const pk_text before = pk_trim(pk_text_between(cell->start, mark));
    if (!pk_text_is_value(before)) {
        return false;
    }
    *cell = before;
    return true;
}

/* Most lines hold only cells such as numbers, with one separator between each two. */
static bool split_fast(const char *at, const char *stop, char separator, pk_cells *cells)
{
    stop -= stop > at && stop[-1] == '\r';
    for (size_t count = 0; count < PK_MAX_COLUMNS; ++at) {
        while (separator == ' ' && at < stop && *at == ' ') {
            ++at;
        }
        const char *start = at;
        while (at != stop && *at != separator && *at > '#' && *at < 0x7F) {
            ++at;
        }
        if (at == start || (at < stop && *at != separator)) {
            return false;
        }
        cells->cell[count++] = pk_text_between(start, at);
        if (at == stop) {
            cells->count = count;
            return true;
        }
    }
    return false;
}

const char *pk_split(const char *at, const char *end, char separator, pk_cells *cells)
{
    const bool spaced = separator == ' ';
    const char *stop = line_end(at, end);
    cells->count = 0;
    cells->overflow = false;
    cells->start = at;
    for (bool more = !split_fast(at, stop, separator, cells); more;) {
        at = skip_blanks(at, stop, spaced ? '\0' : separator);
        if (spaced && at == stop) {
            break;
        }
        pk_text cell = {at, 0, false};
        const char *next = at < stop && *at == '"' ? take_quoted(at, end, separator, &cell) : NULL;
        if (next == NULL) {
            next = take_plain(at, stop, separator, &cell);
            if (spaced && *at == '#' && opens_comment(cell)) {
                break;
            }
            more = spaced || !cut_comment(&cell);
        } else if (next > stop) {
            stop = line_end(next, end);
        }
        if (cells->count == PK_MAX_COLUMNS) {
            cells->overflow = true;
            break;
        }
        cells->cell[cells->count++] = cell;
        more = more && next < stop;
        at = next + (more && !spaced);
    }
    cells->end = stop;
    return stop + (stop < end);
}

/* Whether the mark at `at` has one to three digits before it and exactly three after. */
static bool groups_thousands(pk_text text, size_t at)
{
    size_t before = 0;
    while (before < at && pk_is_digit(text.start[at - before - 1])) {
        ++before;
    }
    const size_t after = pk_text_span(pk_text_from(text, at + 1), PK_DIGITS);
    const bool leads = before == at || (text.start[at - before - 1] != text.start[at]);
    return after == 3 && before >= 1 && before <= 3 && !(leads && text.start[at - before] == '0');
}

/* The length of the apostrophe or no-break space at `at`, if it groups thousands; else 0. */
static size_t grouping_length(pk_text text, size_t at)
{
    const pk_text rest = pk_text_from(text, at);
    const size_t length = rest.start[0] == '\'' ? 1 : blank_length(rest, false);
    const size_t digits = pk_text_span(pk_text_from(rest, length), PK_DIGITS);
    const bool is_mark = length > 1 || rest.start[0] == '\'';
    return is_mark && digits == 3 && at > 0 && pk_is_digit(text.start[at - 1]) ? length : 0;
}

bool pk_text_number(pk_text text, char decimal, double *value)
{
    if (decimal != ',' && pk_parse_number(text.start, text.length, value)) {
        return true;
    }
    text = pk_trim(text);
    char plain[128];
    size_t length = 0;
    bool in_fraction = false;
    for (size_t i = 0; i < text.length; ++i) {
        char letter = text.start[i];
        if (length == sizeof plain) {
            return false;
        }
        const size_t grouping = in_fraction || pk_is_digit(letter) ? 0 : grouping_length(text, i);
        if (grouping > 0) {
            i += grouping - 1;
            continue;
        }
        if (letter == '.' || letter == ',') {
            if (decimal != 0 && letter != decimal) {
                if (in_fraction || !groups_thousands(text, i)) {
                    return false;
                }
                continue;
            }
            if (letter == ',' && (i + 1 == text.length || !pk_is_digit(text.start[i + 1]))) {
                return false;
            }
            in_fraction = true;
            letter = '.';
        } else if (in_fraction && pk_lower(letter) == 'd') {
            letter = 'e';
        } else if (text.length - i >= 3 && memcmp(text.start + i, "\xE2\x88\x92", 3) == 0) {
            letter = '-';
            i += 2;
        }
        plain[length++] = letter;
    }
    return length > 0 && pk_parse_number(plain, length, value);
}

bool pk_text_count(pk_text text, uint64_t *count)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < text.length; ++i) {
        if (!pk_is_digit(text.start[i])) {
            return false;
        }
        sum = sum < UINT64_MAX / 10 ? sum * 10 + (uint64_t)(text.start[i] - '0') : UINT64_MAX;
    }
    *count = sum;
    return text.length > 0;
}

bool pk_text_is_value(pk_text text)
{
    double value = 0;
    if (pk_text_number(text, 0, &value) || pk_text_number(text, '.', &value) ||
        pk_text_number(text, ',', &value) || pk_text_is(text, "nan|-nan|n/a|null|#n/a|#nv")) {
        return true;
    }
    /* "Na" is sodium. A spreadsheet's errors, in any language, run from # to ! or ?. */
    if (text.length == 2 && memcmp(text.start, "NA", 2) == 0) {
        return true;
    }
    return text.length > 3 && text.length < 12 && text.start[0] == '#' && text.start[1] >= 'A' &&
           text.start[2] >= 'A' && text.start[2] <= 'Z' &&
           (pk_text_end(text)[-1] == '!' || pk_text_end(text)[-1] == '?');
}

pk_text pk_text_limit(pk_text text, size_t limit)
{
    if (text.length > limit) {
        text.length = limit;
        while (text.length > 0 && ((unsigned char)text.start[text.length] & 0xC0) == 0x80) {
            --text.length;
        }
    }
    return text;
}

pk_short_text pk_excerpt(pk_text text)
{
    pk_short_text out = {{0}};
    const pk_text shown = pk_text_limit(text, sizeof out.text - sizeof "...");
    for (size_t i = 0; i < shown.length; ++i) {
        const unsigned char byte = (unsigned char)shown.start[i];
        out.text[i] = (char)(byte == '\t' ? ' ' : byte < ' ' || byte == 0x7F ? '?' : byte);
        if (i > 0 && byte < 0xA0 && (unsigned char)shown.start[i - 1] == 0xC2) {
            out.text[i - 1] = out.text[i] = '?'; /* a control character of two bytes */
        }
    }
    if (shown.length < text.length) {
        memcpy(out.text + shown.length, "...", sizeof "...");
    }
    return out;
}

pk_short_text pk_excerpt_of(const char *string)
{
    return pk_excerpt(pk_text_of(string));
}
