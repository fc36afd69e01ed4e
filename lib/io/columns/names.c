#include "io/columns/names.h"

#include <string.h>

const char *pk_axis_name(int axis)
{
    static const char *const names[] = {"x", "y", "z", "x4", "x5", "x6", "x7", "x8"};
    return names[axis];
}

const char *pk_length_unit(pk_text text)
{
    static const char *const units[][2] = {
        {"m", "m|meter|meters|metre|metres"},
        {"cm", "cm"},
        {"mm", "mm|millimeter|millimeters|millimetre|millimetres"},
        {"um", "um|\xC2\xB5m|\xCE\xBCm|micron|microns|micrometer|micrometers|micrometre"},
        {"nm", "nm"},
        {"km", "km"},
        {"angstrom", "angstrom|\xC3\x85|\xE2\x84\xAB"},
        {"in", "in|inch|inches"},
        {"ft", "ft"},
        {"px", "px|pixel|pixels|vx|voxel|voxels"},
    };
    for (size_t i = 0; i < sizeof units / sizeof *units; ++i) {
        if (pk_text_is(text, units[i][1])) {
            return units[i][0];
        }
    }
    return NULL;
}

pk_text pk_unbracket(pk_text text)
{
    if (text.length >= 2 && ((text.start[0] == '(' && pk_text_end(text)[-1] == ')') ||
                             (text.start[0] == '[' && pk_text_end(text)[-1] == ']'))) {
        return pk_trim(pk_text_between(text.start + 1, pk_text_end(text) - 1));
    }
    return text;
}

static bool is_delimiter(char letter)
{
    return letter != '\0' && strchr(" _-.:/'\r\n", letter) != NULL;
}

pk_text pk_cut_unit(pk_text *name)
{
    const char *end = pk_text_end(*name);
    for (const char *at = name->start + 1; at < end; ++at) {
        pk_text unit = pk_text_between(at, end);
        uint64_t index = 0;
        if (*at == '(' || *at == '[') {
            unit = pk_unbracket(unit);
            if (unit.start == at || pk_text_count(unit, &index)) {
                break;
            }
        } else if (!is_delimiter(at[-1]) || pk_length_unit(unit) == NULL) {
            continue;
        }
        *name = pk_text_between(name->start, at);
        if (name->length > 4 && pk_text_is(pk_text_between(at - 4, at), " in ")) {
            name->length -= 4;
        }
        return unit;
    }
    return pk_text_between(end, end);
}

static pk_meaning axis_meaning(pk_text word)
{
    static const char stems[] = "pos|position|positions|coord|coords|coordinate|coordinates|center|"
                                "centre|centroid|loc|location|point|points|c";
    for (int axis = 0; axis < PACKING_MAX_DIMENSION; ++axis) {
        if (pk_text_is(word, pk_axis_name(axis))) {
            return (pk_meaning){.role = (pk_role)axis, .rank = PK_RANK_EXACT};
        }
    }
    if (word.length < 2) {
        return (pk_meaning){.role = PK_ROLE_NONE};
    }
    const pk_text head = {word.start, word.length - 1, false};
    const pk_text tail = pk_text_from(word, 1);
    const int first = word.start[0] - 'x';
    const int last = word.start[head.length] - 'x';
    const int index = word.start[head.length] - '0';
    if (last >= 0 && last < 3 && pk_text_is(head, stems)) {
        return (pk_meaning){.role = (pk_role)last, .rank = PK_RANK_GOOD};
    }
    if (first >= 0 && first < 3 && pk_text_is(tail, stems)) {
        return (pk_meaning){.role = (pk_role)first, .rank = PK_RANK_GOOD};
    }
    if (first >= 0 && first < 3 && pk_text_is(tail, "u|s|su")) { /* LAMMPS: unwrapped, scaled */
        const bool scaled = tail.start[0] == 's';
        const bool unwrapped = pk_text_end(tail)[-1] == 'u';
        return (pk_meaning){.role = (pk_role)first,
                            .rank = !scaled     ? PK_RANK_WEAK
                                    : unwrapped ? PK_RANK_LAST
                                                : PK_RANK_POOR,
                            .scaled = scaled,
                            .unwrapped = unwrapped};
    }
    if (index >= 0 && index < 3 && pk_text_is(head, "points")) { /* ParaView's Points:0 */
        return (pk_meaning){.role = (pk_role)index, .rank = PK_RANK_GOOD};
    }
    return (pk_meaning){.role = PK_ROLE_NONE};
}

pk_meaning pk_meaning_of(pk_text name)
{
    static const struct {
        const char *words;
        pk_role role;
        pk_rank rank;
    } known[] = {
        {"radius", PK_ROLE_RADIUS, PK_RANK_EXACT},
        {"diameter", PK_ROLE_DIAMETER, PK_RANK_GOOD},
        {"radii|particleradius|sphereradius|grainradius|cellradius", PK_ROLE_RADIUS, PK_RANK_FAIR},
        {"diameters|diam|dia|particlediameter|spherediameter|graindiameter|celldiameter",
         PK_ROLE_DIAMETER, PK_RANK_FAIR},
        {"r|rad", PK_ROLE_RADIUS, PK_RANK_WEAK},
        {"d", PK_ROLE_DIAMETER, PK_RANK_WEAK},
        {"id", PK_ROLE_ID, PK_RANK_EXACT},
        {"type", PK_ROLE_TYPE, PK_RANK_EXACT},
    };
    name = pk_trim(name);
    if (pk_text_starts(name, "#")) { /* a spreadsheet took the comment sign into the first name */
        name = pk_trim(pk_text_from(name, 1));
    }
    char letters[48];
    if (name.length == 0 || name.length > sizeof letters) {
        return (pk_meaning){.role = PK_ROLE_NONE, .unit = {name.start, 0, false}};
    }
    const pk_text unit = pk_cut_unit(&name);
    name = pk_trim(name);
    pk_text word = {letters, 0, false};
    for (size_t i = 0; i < name.length; ++i) {
        if (!is_delimiter(name.start[i])) {
            letters[word.length++] = pk_lower(name.start[i]);
        }
    }
    pk_meaning meaning = axis_meaning(word);
    for (size_t i = 0; meaning.role == PK_ROLE_NONE && i < sizeof known / sizeof *known; ++i) {
        if (pk_text_is(word, known[i].words)) {
            meaning.role = known[i].role;
            meaning.rank = known[i].rank;
        }
    }
    meaning.unit = unit;
    return meaning;
}
