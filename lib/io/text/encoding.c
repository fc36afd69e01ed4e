/* From the bytes of a file to text. */
#include "io/reader.h"

#include "support/memory.h"

#include <string.h>

enum {
    REPLACEMENT = 0xFFFD,
    END_OF_FILE_MARK = 0x1A,
    SAMPLE_BYTES = 1024, /* enough to tell wide encodings apart */
    MAX_LINE = 1 << 20   /* bounds the work on one line */
};

typedef struct decoder {
    const unsigned char *at;
    const unsigned char *end;
    pk_encoding encoding;
    bool guessed; /* some byte was taken for Windows-1252 */
} decoder;

static size_t unit_size(pk_encoding encoding)
{
    if (encoding == PK_UTF16LE || encoding == PK_UTF16BE) {
        return 2;
    }
    return encoding == PK_UTF32LE || encoding == PK_UTF32BE ? 4 : 1;
}

static uint32_t unit_at(const unsigned char *at, pk_encoding encoding)
{
    const size_t size = unit_size(encoding);
    const bool big = encoding == PK_UTF16BE || encoding == PK_UTF32BE;
    uint32_t unit = 0;
    for (size_t i = 0; i < size; ++i) {
        unit = unit << 8 | at[big ? i : size - 1 - i];
    }
    return unit;
}

/* By the byte-order mark, or else by a start that is mostly ASCII in wide units. */
static pk_encoding detect(const unsigned char *bytes, size_t size)
{
    static const pk_encoding wide[] = {PK_UTF32LE, PK_UTF32BE, PK_UTF16LE, PK_UTF16BE};
    for (size_t i = 0; i < sizeof wide / sizeof *wide; ++i) {
        const size_t step = unit_size(wide[i]);
        const size_t units = (size < SAMPLE_BYTES ? size : SAMPLE_BYTES) / step;
        size_t ascii = 0;
        for (size_t k = 0; k < units; ++k) {
            const uint32_t unit = unit_at(bytes + k * step, wide[i]);
            ascii += unit >= '\t' && unit < 0x7F;
        }
        if (units > 0 && (unit_at(bytes, wide[i]) == 0xFEFF || 4 * ascii > 3 * units)) {
            return wide[i];
        }
    }
    return PK_ANY_ENCODING;
}

/* The length of the valid UTF-8 sequence at `at`, or 0. */
static size_t utf8_sequence(const unsigned char *at, const unsigned char *end, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    *code = *at;
    if (*at < 0x80) {
        return 1;
    }
    const size_t length = *at < 0xC0 || *at > 0xF4 ? 0 : 2U + (*at >= 0xE0) + (*at >= 0xF0);
    if (length == 0 || length > (size_t)(end - at)) {
        return 0;
    }
    *code &= 0x7FU >> length;
    for (size_t i = 1; i < length; ++i) {
        if ((at[i] & 0xC0) != 0x80) {
            return 0;
        }
        *code = *code << 6 | (at[i] & 0x3FU);
    }
    return *code >= least[length] && *code <= 0x10FFFF && *code >> 11 != 0x1B ? length : 0;
}

static bool is_utf8(const unsigned char *at, const unsigned char *end)
{
    while (at < end) {
        uint64_t word = UINT64_MAX;
        if (end - at >= 8) {
            memcpy(&word, at, sizeof word);
        }
        uint32_t code = 0;
        const size_t step = (word & 0x8080808080808080U) == 0 ? 8 : utf8_sequence(at, end, &code);
        if (step == 0) {
            return false;
        }
        at += step;
    }
    return true;
}

static uint32_t from_windows_1252(unsigned char byte)
{
    static const uint16_t block[] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? block[byte - 0x80] : byte;
}

static uint32_t take_code(decoder *from)
{
    const size_t step = unit_size(from->encoding);
    uint32_t code = 0;
    if (step == 1) {
        const size_t length =
            from->encoding == PK_WINDOWS_1252 ? 0 : utf8_sequence(from->at, from->end, &code);
        if (length == 0) {
            code = from->encoding == PK_UTF8 ? REPLACEMENT : from_windows_1252(*from->at);
            from->guessed = from->encoding == PK_ANY_ENCODING;
        }
        from->at += length == 0 ? 1 : length;
        return code;
    }
    code = unit_at(from->at, from->encoding);
    from->at += step;
    if (step == 2 && code >> 10 == 0x36 && from->at < from->end) {
        const uint32_t low = unit_at(from->at, from->encoding);
        if (low >> 10 == 0x37) {
            from->at += step;
            return 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
        }
    }
    return code > 0x10FFFF || code >> 11 == 0x1B ? REPLACEMENT : code;
}

/* Returns the length in UTF-8. With `out` NULL it only measures. */
static size_t transcode(decoder *from, char *out)
{
    static const unsigned lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t size = 0;
    while (from->at < from->end) {
        const uint32_t code = take_code(from);
        const size_t length = 1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
        for (size_t i = 0; out != NULL && i < length; ++i) {
            const uint32_t bits = code >> 6 * (length - 1 - i);
            out[size + i] = (char)(i == 0 ? lead[length] | bits : 0x80 | (bits & 0x3F));
        }
        size += length;
    }
    return size;
}

/* The next carriage return that ends a line by itself, as on old Macs. */
static const char *find_bare_return(const char *at, const char *end)
{
    while ((at = memchr(at, '\r', (size_t)(end - at))) != NULL) {
        const char *first = at;
        while (at < end && *at == '\r') {
            ++at;
        }
        if (at == end || *at != '\n') {
            return first;
        }
    }
    return NULL;
}

static packing_status convert(pk_reader *reader, decoder from)
{
    decoder trial = from;
    const size_t size = transcode(&trial, NULL);
    char *text = pk_allocate(size, 1);
    if (text == NULL) {
        return PK_NO_MEMORY(reader->error, reader->name);
    }
    (void)transcode(&from, text);
    reader->text = reader->decoded = text;
    reader->end = text + size;
    for (const char *at = text; (at = find_bare_return(at, reader->end)) != NULL;) {
        for (; at < reader->end && *at == '\r'; ++at) {
            text[at - text] = '\n';
        }
    }
    if (from.guessed) {
        pk_note(&reader->notes, "the text is not UTF-8, so it was read as Windows-1252; labels in "
                                "another code page come out wrong, but no number does");
    }
    return PACKING_OK;
}

static packing_status check_lines(pk_reader *reader)
{
    for (const char *at = reader->text; at < reader->end; ++reader->line_count) {
        const char *start = at;
        (void)pk_take_line(&at, reader->end);
        const char *nul = memchr(start, '\0', (size_t)(at - start));
        if (nul != NULL) {
            return PK_REFUSE(reader, nul,
                             "a NUL byte: the file is damaged or is not text; if it is whole, "
                             "--encoding or --format says what it is");
        }
        if (at - start > MAX_LINE) {
            return PK_REFUSE(reader, start, "the line is longer than the limit of %d bytes",
                             MAX_LINE);
        }
    }
    return PACKING_OK;
}

packing_status pk_decode(pk_reader *reader)
{
    decoder from = {(const unsigned char *)reader->text, (const unsigned char *)reader->end,
                    reader->options->encoding, false};
    const size_t size = (size_t)(from.end - from.at);
    if (from.encoding == PK_ANY_ENCODING) {
        from.encoding = detect(from.at, size);
    }
    if (size % unit_size(from.encoding) != 0) {
        return PK_REFUSE(reader, NULL, "the file is cut short inside a UTF-%zu character",
                         8 * unit_size(from.encoding));
    }
    if (from.encoding > PK_UTF8 || !is_utf8(from.at, from.end) ||
        find_bare_return(reader->text, reader->end) != NULL) {
        PK_TRY(convert(reader, from));
    }
    pk_text text = pk_text_between(reader->text, reader->end);
    if (pk_text_starts(text, "\xEF\xBB\xBF")) {
        text = pk_text_between(text.start + 3, reader->end);
        reader->marked = true;
    }
    if (text.length > 0 && text.start[text.length - 1] == END_OF_FILE_MARK) {
        --text.length;
    }
    reader->text = text.start;
    reader->end = pk_text_end(text);
    return check_lines(reader);
}
