/* What the readers of solids share. */
#include "io/solid/solid.h"
#include "support/memory.h"
#include "support/scalar.h"

#include <string.h>

packing_status pk_solid_add(pk_reader *reader, const double *const *corners)
{
    pk_content *content = &reader->content;
    const size_t axes = (size_t)content->dimension;
    const size_t count = content->facet_count;
    if (!pk_reserve(&content->facets, &content->facet_capacity, count, count + 1,
                    axes * axes * sizeof(double))) {
        return PK_NO_MEMORY(reader->error, "the facets");
    }
    for (size_t k = 0; k < axes; ++k) {
        memcpy(content->facets + (count * axes + k) * axes, corners[k], axes * sizeof(double));
    }
    ++content->facet_count;
    return PACKING_OK;
}

/* A backslash before white space continues a line of OBJ, so it is a gap too. */
static bool is_gap(const char *at, const char *end)
{
    return (unsigned char)*at <= ' ' ||
           (*at == '\\' && (at + 1 == end || (unsigned char)at[1] <= ' '));
}

pk_text pk_solid_word(const char **at, const char *end)
{
    while (*at < end && is_gap(*at, end)) {
        ++*at;
    }
    const char *start = *at;
    while (*at < end && !is_gap(*at, end)) {
        ++*at;
    }
    return pk_text_between(start, *at);
}

packing_status pk_solid_vertex(const pk_reader *reader, const char **at, const char *end,
                               double *vertex)
{
    for (int axis = 0; axis < 3; ++axis) {
        const pk_text word = pk_solid_word(at, end);
        if (word.length == 0) {
            return PK_REFUSE(reader, word.start, "the vertex has no %s%s", pk_axis_name(axis),
                             end == reader->end ? ": the file is cut short" : "");
        }
        if (!pk_text_number(word, reader->options->decimal, &vertex[axis]) ||
            !pk_moderate(vertex[axis])) {
            return PK_REFUSE(reader, word.start,
                             "the %s of a vertex is '%s', not a number of at most 1e100",
                             pk_axis_name(axis), pk_excerpt(word).text);
        }
    }
    return PACKING_OK;
}
