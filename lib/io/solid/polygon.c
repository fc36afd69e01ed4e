/* A table of corners, which make one closed ring or several. */
#include "io/solid/solid.h"
#include "io/table/table.h"
#include "support/memory.h"
#include "support/scalar.h"

/* Corners within this share of the polygon's extent are one: sin(2 pi) does not come out as 0. */
static const double SAME_CORNER = 1e-12;

enum { LEAST_CORNERS = 3 };

static bool follows_blank(const pk_text *rows, size_t index)
{
    const char *at = pk_text_end(rows[index - 1]) + 1;
    bool blank = false;
    while (!blank && at < rows[index].start) {
        const pk_text line = pk_take_line(&at, rows[index].start);
        blank = pk_text_span(line, ",;") == line.length;
    }
    return blank;
}

/* Blank lines part rings only if each part can be one; else they are mere spacing. */
static bool blanks_part_rings(const pk_text *rows, size_t count)
{
    size_t start = 0;
    for (size_t i = 1; i <= count; ++i) {
        if (i == count || follows_blank(rows, i)) {
            if (i - start < LEAST_CORNERS) {
                return false;
            }
            start = i;
        }
    }
    return true;
}

static bool is_near(const double *a, const double *b, double slack)
{
    return fabs(a[0] - b[0]) <= slack && fabs(a[1] - b[1]) <= slack;
}

static packing_status join_corners(pk_reader *reader, const pk_text *rows)
{
    const size_t count = reader->content.count;
    const double *points = reader->content.positions;
    const size_t wild = pk_first_wild(2 * count, points);
    if (wild < 2 * count) {
        return PK_REFUSE(reader, rows[wild / 2].start, "the corner is past the limit of 1e100");
    }
    double slack = 0;
    for (size_t k = 0; k < 2 * count; ++k) {
        slack = pk_max(slack, SAME_CORNER * fabs(points[k] - points[k % 2]));
    }
    const bool parted = blanks_part_rings(rows, count);
    size_t rings = 0;
    for (size_t i = 0; i < count; ++rings) {
        const char *start = rows[i].start;
        const double *first = points + 2 * i;
        const double *last = first;
        size_t corners = 1;
        bool closed = false;
        for (++i; i < count && !(parted && follows_blank(rows, i)); ++i) {
            const double *next = points + 2 * i;
            if (corners > 1 && is_near(next, first, slack)) {
                closed = true;
            } else if (closed) {
                break;
            } else if (!is_near(next, last, slack)) {
                PK_TRY(pk_solid_add(reader, (const double *[]){last, next}));
                last = next;
                ++corners;
            }
        }
        if (corners < LEAST_CORNERS) {
            return PK_REFUSE(reader, start,
                             "the ring that starts here has %zu corners, not 3 or more", corners);
        }
        PK_TRY(pk_solid_add(reader, (const double *[]){last, first}));
    }
    if (rings > 1) {
        pk_note(&reader->notes,
                "the corners make %zu rings; each ends at its first corner or at a blank line",
                rings);
    }
    return PACKING_OK;
}

static packing_status read_corners(pk_reader *reader, pk_text *rows)
{
    pk_content *content = &reader->content;
    PK_TRY(pk_table_read(reader, rows));
    if (content->source.places[PK_ROLE_RADIUS] != 0) {
        return PK_REFUSE(reader, NULL,
                         "the table has sizes, so it holds spheres, not a polygon's corners");
    }
    if (content->dimension != 2 && (content->dimension != 3 || !pk_content_flatten(content))) {
        return PK_REFUSE(
            reader, NULL,
            "the corners span %d axes, but a polygon has x and y; a solid in 3D is STL "
            "or OBJ",
            content->dimension);
    }
    return join_corners(reader, rows);
}

/* The corners are read as spheres of radius 0, of which only the facets are kept. */
packing_status pk_read_polygon(pk_reader *reader)
{
    const pk_options *given = reader->options;
    pk_options options = *given;
    options.has_radius = true;
    options.radius = 0;
    options.keep_layout = false;
    options.shapes = 0;
    pk_text *rows = pk_allocate(reader->line_count, sizeof *rows);
    reader->options = &options;
    const packing_status status =
        rows == NULL ? PK_NO_MEMORY(reader->error, "the corners") : read_corners(reader, rows);
    reader->options = given;
    pk_free(rows);
    pk_content solid = pk_no_content();
    solid.dimension = 2;
    solid.facets = reader->content.facets;
    solid.facet_count = reader->content.facet_count;
    reader->content.facets = NULL;
    pk_content_free(&reader->content);
    reader->content = solid;
    return status;
}
