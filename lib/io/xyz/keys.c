#include "io/xyz/xyz.h"

#include <string.h>

/* Where a name or a value ends: past its closing quote or bracket, at a blank or at `stop`. */
static const char *word_end(const char *at, const char *end, char stop, bool *open)
{
    int depth = 0;
    char quote = 0;
    const char *first = at;
    for (; at < end; ++at) {
        if (*at == '\\' && at + 1 < end) {
            ++at;
        } else if (quote != 0) {
            quote = (char)(*at == quote ? 0 : quote);
        } else if (*at == '"' || (*at == '\'' && at == first)) {
            quote = *at;
        } else if (*at == '[' || *at == '{' || *at == ']' || *at == '}') {
            depth += *at == '[' || *at == '{' ? 1 : -1;
        } else if (depth <= 0 && (*at == ' ' || *at == '\t' || *at == stop)) {
            break;
        }
    }
    *open |= quote != 0 || depth > 0 || (at == end && at > first && at[-1] == '\\');
    return at;
}

static const char *past_blanks(const char *at, const char *end)
{
    return at + pk_text_span(pk_text_between(at, end), " \t");
}

pk_key pk_take_key(pk_text *rest)
{
    const char *end = pk_text_end(*rest);
    const char *start = past_blanks(rest->start, end);
    pk_key key = {.broken = false};
    const char *at = word_end(start, end, '=', &key.broken);
    key.name = pk_text_between(start, at);
    key.broken |= at == start;
    if (key.name.length >= 2 && (*start == '"' || *start == '\'') && at[-1] == *start) {
        key.name = pk_text_between(start + 1, at - 1);
    }
    const char *sign = past_blanks(at, end);
    if (sign < end && *sign == '=') {
        const char *value = past_blanks(sign + 1, end);
        at = word_end(value, end, ' ', &key.broken);
        key.broken |= at == value;
        key.value = pk_text_between(value, at);
    }
    key.whole = pk_text_between(start, at);
    *rest = pk_text_between(at, end);
    return key;
}

pk_text pk_find_value(pk_text line, const char *names)
{
    for (pk_key key; key = pk_take_key(&line), key.whole.length > 0;) {
        if (key.value.start != NULL && pk_text_is(key.name, names)) {
            return key.value;
        }
    }
    return (pk_text){NULL, 0, false};
}

const pk_cells *pk_split_value(pk_text value, pk_cells *items)
{
    items->count = 0;
    for (size_t i = 0; i < value.length && items->count < PK_MAX_COLUMNS; ++i) {
        const size_t first = i;
        while (i < value.length && strchr(" \t,\"'[]{}", value.start[i]) == NULL) {
            ++i;
        }
        if (i > first) {
            items->cell[items->count++] = pk_text_between(value.start + first, value.start + i);
        }
    }
    return items;
}
