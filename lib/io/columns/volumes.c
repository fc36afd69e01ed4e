/* Sizes from a table's column of volumes or areas, which is kept as well. */
#include "io/columns/columns.h"

#include <math.h>
#include <string.h>

/* Whether a name is one of the words, alone or with a unit such as [mm^3] or _um2. */
static bool is_measure(pk_text name, const char *words, bool cubic, pk_text *unit)
{
    static const char *const powers[2][3] = {{"^2", "2", "\xC2\xB2"}, {"^3", "3", "\xC2\xB3"}};
    pk_text stem = {name.start, 0, false};
    while (stem.length < name.length && pk_is_letter(name.start[stem.length])) {
        ++stem.length;
    }
    const pk_text rest = pk_text_from(name, stem.length);
    *unit = pk_unbracket(pk_text_from(rest, pk_text_span(rest, " _/")));
    bool known = unit->length == 0 || pk_text_is(*unit, "voxel|voxels|pixel|pixels|px|vx");
    for (size_t k = 0; !known && k < sizeof *powers / sizeof **powers; ++k) {
        const size_t length = strlen(powers[cubic][k]);
        if (unit->length > length &&
            pk_text_is(pk_text_from(*unit, unit->length - length), powers[cubic][k])) {
            unit->length -= length;
            known = pk_length_unit(*unit) != NULL;
        }
    }
    return known && pk_text_is(stem, words);
}

/* With three axes an area may be a surface's, so a volume comes first. */
const pk_field *pk_volumes_find(pk_reader *reader, int dimension)
{
    for (int pass = 0; reader->family == PK_TABLE && dimension > 1 && pass < 2; ++pass) {
        const bool cubic = (pass == 0) == (dimension > 2);
        for (size_t i = 0; i < reader->field_count; ++i) {
            pk_field *field = &reader->fields[i];
            pk_text unit;
            if (is_measure(pk_text_of(field->name), cubic ? "volume|vol" : "area", cubic, &unit)) {
                field->meaning.unit = unit;
                reader->volume_axes = !cubic ? 2 : dimension > 3 ? dimension : 3;
                pk_note(&reader->notes, "the radii are those of %s in the column '%s'",
                        cubic ? "spheres with the volumes" : "discs with the areas",
                        pk_excerpt_of(field->name).text);
                return field;
            }
        }
    }
    return NULL;
}

double pk_radius_of_volume(double volume, int axes)
{
    static const double pi = 3.14159265358979324;
    double ball = axes % 2 == 0 ? 1 : 2; /* of radius 1, from 0 axes or 1 */
    for (int more = 2 + axes % 2; more <= axes; more += 2) {
        ball *= 2 * pi / more;
    }
    return axes == 2   ? sqrt(volume / ball)
           : axes == 3 ? cbrt(volume / ball)
                       : pow(volume / ball, 1.0 / axes);
}
