/* STL: triangles, each with its own corners. Normals are often wrong, and are not read. */
#include "io/solid/solid.h"

#include <string.h>

/* Binary: a title and a count; then for each facet a normal, three corners and two spare bytes. */
enum { TITLE = 80, WORD = 4, HEADER = TITLE + WORD, NORMAL = 3 * WORD, RECORD = 50 };

static const uint32_t EXPONENT = 0x7F800000; /* all set in a float that is not finite */

static uint32_t load(const char *at)
{
    uint32_t bits = 0;
    for (int i = WORD - 1; i >= 0; --i) {
        bits = bits << 8 | (unsigned char)at[i];
    }
    return bits;
}

bool pk_is_binary_stl(const pk_reader *reader)
{
    const size_t size = (size_t)(reader->end - reader->text);
    return size >= HEADER && size - HEADER == (uint64_t)RECORD * load(reader->text + TITLE);
}

packing_status pk_read_binary_stl(pk_reader *reader)
{
    const size_t size = (size_t)(reader->end - reader->text);
    if (size < HEADER) {
        return PK_REFUSE(reader, NULL, "the file is not text, and too short for binary STL");
    }
    const size_t count = load(reader->text + TITLE);
    const size_t room = (size - HEADER) / RECORD;
    if (count != room) {
        return PK_REFUSE(reader, NULL,
                         "as binary STL, the header claims %zu facets, but the file holds %zu: "
                         "it is %s",
                         count, room, count > room ? "cut short, or of another format" : "damaged");
    }
    reader->content.dimension = 3;
    for (size_t facet = 0; facet < count; ++facet) {
        double values[9];
        for (size_t k = 0; k < 9; ++k) {
            const size_t offset = HEADER + facet * RECORD + NORMAL + k * WORD;
            const uint32_t bits = load(reader->text + offset);
            float value = 0;
            if ((bits & EXPONENT) == EXPONENT) {
                return PK_REFUSE(reader, NULL, "facet %zu, at byte %zu: %s is not finite",
                                 facet + 1, offset, pk_axis_name((int)(k % 3)));
            }
            memcpy(&value, &bits, sizeof value);
            values[k] = (double)value;
        }
        PK_TRY(pk_solid_add(reader, (const double *[]){values, values + 3, values + 6}));
    }
    return PACKING_OK;
}

/* The title of a table may start with "solid" too. */
bool pk_is_text_stl(const pk_reader *reader)
{
    const char *at = reader->text;
    const pk_text first = pk_reader_next(reader, &at);
    const pk_text second = pk_reader_next(reader, &at);
    return pk_text_starts(first, "facet normal") ||
           (pk_text_starts(first, "solid") &&
            (second.length == 0 || pk_text_starts(second, "facet") ||
             pk_text_starts(second, "endsolid") || pk_text_starts(second, "color")));
}

static packing_status read_facet(pk_reader *reader, const char **at)
{
    const size_t number = reader->content.facet_count + 1;
    double corners[3][3];
    size_t count = 0;
    for (;;) {
        const pk_text word = pk_solid_word(at, reader->end);
        if (word.length == 0) {
            return PK_REFUSE(reader, word.start, "the file is cut short in facet %zu", number);
        }
        if (count < 3 && pk_text_is(word, "vertex")) {
            PK_TRY(pk_solid_vertex(reader, at, reader->end, corners[count++]));
        } else if (count == 3 && pk_text_is(word, "endfacet")) {
            return pk_solid_add(reader, (const double *[]){corners[0], corners[1], corners[2]});
        } else if (count == 0 ? pk_text_is(word, "facet|endloop|endfacet|endsolid")
                              : count < 3 || !pk_text_is(word, "endloop")) {
            return PK_REFUSE(reader, word.start, "facet %zu: expected %s, found '%s'", number,
                             count < 3 ? "three vertices" : "its end after three vertices",
                             pk_excerpt(word).text);
        }
    }
}

packing_status pk_read_text_stl(pk_reader *reader)
{
    const char *at = reader->text;
    bool ended = false;
    reader->content.dimension = 3;
    for (pk_text word; word = pk_solid_word(&at, reader->end), word.length > 0;) {
        ended = pk_text_starts(word, "endsolid") || pk_text_is(word, "end");
        if (pk_text_is(word, "facet")) {
            PK_TRY(read_facet(reader, &at));
        } else if (ended || pk_text_starts(word, "solid") || pk_text_is(word, "color")) {
            (void)pk_take_line(&at, reader->end);
        } else {
            return PK_REFUSE(reader, word.start, "expected facet, solid or endsolid, found '%s'",
                             pk_excerpt(word).text);
        }
    }
    return ended ? PACKING_OK
                 : PK_REFUSE(reader, reader->end,
                             "no endsolid after facet %zu: the file is cut short",
                             reader->content.facet_count);
}
