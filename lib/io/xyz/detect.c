/* Plain XYZ has no keyword, and a table may start with a count and a title too. */
#include "io/formats.h"
#include "io/table/table.h"
#include "io/xyz/xyz.h"

enum { SAMPLE_ROWS = 4096 };

/* The first frame, if the file is XYZ. */
typedef struct outline {
    bool counted; /* the first line is a number */
    pk_text comment;
    bool extended;  /* which settles it */
    size_t width;   /* of the first row; 0 if that lacks three numbers */
    bool whole;     /* the rows are as many as the count says */
    bool repeated;  /* another count follows them */
    bool named;     /* the first row starts with a word */
    bool numbered;  /* the sampled rows start with whole numbers, which do not count the rows */
    bool fractions; /* and some x or y after those is not whole */
} outline;

static outline find_outline(pk_reader *reader)
{
    outline found = {0};
    const char *at = reader->text;
    const pk_text first = pk_reader_next(reader, &at);
    double number = 0;
    found.counted = pk_parse_number(first.start, first.length, &number);
    found.comment = pk_take_line(&at, reader->end);
    const char *peek = at;
    const pk_cells *row = pk_reader_words(reader, pk_take_line(&peek, reader->end));
    found.extended =
        found.counted && pk_find_value(found.comment, "properties|lattice").start != NULL;
    if (!found.counted || found.extended || pk_tally_cells(row).values < 3) {
        return found;
    }
    found.width = row->count;
    found.named = !pk_text_is_value(row->cell[0]);
    uint64_t count = 0;
    uint64_t rows = 0;
    bool counting = true;
    found.whole = found.numbered = pk_text_count(first, &count);
    for (uint64_t lead = 0, start = 0; found.whole && rows < count; ++rows) {
        const pk_text line = pk_reader_next(reader, &at);
        found.whole = line.length > 0;
        if (rows < SAMPLE_ROWS && found.whole) {
            row = pk_reader_words(reader, line);
            found.whole = row->count == found.width;
            found.numbered &= found.whole && pk_text_count(row->cell[0], &lead);
            found.fractions |= found.whole && (pk_text_find(row->cell[1], ".") != NULL ||
                                               pk_text_find(row->cell[2], ".") != NULL);
            start = rows == 0 ? lead : start;
            counting &= lead == start + rows;
        }
    }
    const pk_text next = pk_reader_next(reader, &at);
    found.repeated = found.whole && pk_text_count(next, &rows);
    found.whole &= found.repeated || next.length == 0;
    found.numbered &= !counting || count == 1;
    return found;
}

bool pk_may_be_xyz(pk_reader *reader)
{
    const outline found = find_outline(reader);
    return found.width > 0 && (found.whole || found.named);
}

bool pk_is_xyz(pk_reader *reader)
{
    const outline found = find_outline(reader);
    if (found.extended) {
        return true;
    }
    if (found.width == 0 || found.repeated) {
        return found.repeated;
    }
    /* What LAMMPS writes. */
    if (pk_text_starts(found.comment, "Atoms. Timestep:")) {
        return true;
    }
    const char *names = found.comment.start + pk_comment_length(found.comment);
    const char separator = pk_header_separator(reader, names);
    if (separator != 0) {
        (void)pk_split_names(reader, names, separator);
        if (reader->scratch.count == found.width || !found.named || !found.whole) {
            return false;
        }
    }
    if (found.whole) {
        return found.named || (found.width == 4 && found.numbered && found.fractions);
    }
    /* A damaged file of XYZ, unless the comment is a row like the others. */
    return found.named &&
           pk_tally_cells(pk_reader_words(reader, found.comment)).values + 1 != found.width;
}
