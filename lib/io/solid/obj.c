/* Wavefront OBJ: the vertices `v`, and the faces `f` that number them. */
#include "io/solid/solid.h"
#include "support/memory.h"

#include <string.h>

enum { MOST_CORNERS = 10000 }; /* cutting a face takes a time that grows as their square */

typedef struct mesh {
    double (*vertices)[3];
    size_t count, capacity;
    pk_corner *corners;
    size_t corner_capacity;
} mesh;

/* A line with those that continue it, without its comment. */
static pk_text take_statement(const pk_reader *reader, const char **at)
{
    const char *start = *at;
    for (;;) {
        const pk_text line = pk_take_line(at, reader->end);
        const char *comment = memchr(line.start, '#', line.length);
        if (comment != NULL || line.length == 0 || pk_text_end(line)[-1] != '\\') {
            return pk_text_between(start, comment != NULL ? comment : pk_text_end(line));
        }
    }
}

/* Finds the next statement with a keyword, and gives what follows that. */
static bool find(const pk_reader *reader, const char **at, const char *keywords, pk_text *keyword,
                 pk_text *rest)
{
    while (*at < reader->end) {
        const pk_text statement = take_statement(reader, at);
        const char *from = statement.start;
        *keyword = pk_solid_word(&from, pk_text_end(statement));
        *rest = pk_text_between(from, pk_text_end(statement));
        if (pk_text_is(*keyword, keywords)) {
            return true;
        }
    }
    return false;
}

/* A table may label a corner v or f, but hardly has both with three values each. */
bool pk_is_obj(pk_reader *reader)
{
    const char *extension = pk_extension_of(reader->name);
    const char *at = reader->text;
    bool seen[2] = {false, false};
    for (pk_text keyword, rest;
         !(seen[0] && seen[1]) && find(reader, &at, "v|f", &keyword, &rest);) {
        seen[pk_text_is(keyword, "f")] |= pk_reader_words(reader, rest)->count >= 3 ||
                                          memchr(rest.start, '\\', rest.length) != NULL;
    }
    return (seen[0] && seen[1]) || (extension != NULL && pk_string_is(extension, "obj"));
}

/* A corner is v, v/vt, v//vn or v/vt/vn. A negative v counts back from the last vertex above. */
static packing_status read_face(pk_reader *reader, mesh *file, pk_text text, size_t above)
{
    const char *at = text.start;
    size_t count = 0;
    for (pk_text word; word = pk_solid_word(&at, pk_text_end(text)), word.length > 0; ++count) {
        const bool back = word.start[0] == '-';
        const char *slash = memchr(word.start, '/', word.length);
        const pk_text digits =
            pk_text_between(word.start + back, slash != NULL ? slash : pk_text_end(word));
        const size_t known = back ? above : file->count;
        uint64_t number = 0;
        if (!pk_text_count(digits, &number) || number == 0 || number > known) {
            return PK_REFUSE(reader, word.start,
                             "'%s' is none of the %zu vertices%s, which are counted from 1",
                             pk_excerpt(word).text, known, back ? " above" : "");
        }
        if (count == MOST_CORNERS) {
            return PK_REFUSE(reader, text.start, "the face has more corners than the limit of %d",
                             MOST_CORNERS);
        }
        if (!pk_reserve(&file->corners, &file->corner_capacity, count, count + 1,
                        sizeof *file->corners)) {
            return PK_NO_MEMORY(reader->error, "a face");
        }
        file->corners[count].vertex = file->vertices[back ? above - number : number - 1];
    }
    return count >= 3
               ? pk_solid_add_face(reader, file->corners, count)
               : PK_REFUSE(reader, text.start, "the face has %zu corners, not 3 or more", count);
}

/* The vertices come first, as a face may name those below it. */
static packing_status read_mesh(pk_reader *reader, mesh *file)
{
    pk_text keyword;
    pk_text rest;
    for (const char *at = reader->text; find(reader, &at, "v", &keyword, &rest); ++file->count) {
        if (!pk_reserve(&file->vertices, &file->capacity, file->count, file->count + 1,
                        sizeof *file->vertices)) {
            return PK_NO_MEMORY(reader->error, "the vertices");
        }
        const char *from = rest.start;
        PK_TRY(pk_solid_vertex(reader, &from, pk_text_end(rest), file->vertices[file->count]));
    }
    size_t above = 0;
    for (const char *at = reader->text; find(reader, &at, "v|f", &keyword, &rest);) {
        if (pk_text_is(keyword, "v")) {
            ++above;
        } else {
            PK_TRY(read_face(reader, file, rest, above));
        }
    }
    return PACKING_OK;
}

packing_status pk_read_obj(pk_reader *reader)
{
    mesh file = {0};
    reader->content.dimension = 3;
    const packing_status status = read_mesh(reader, &file);
    pk_free(file.vertices);
    pk_free(file.corners);
    return status;
}
