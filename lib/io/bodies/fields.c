/* From column names to the parts of bodies. */
#include "io/bodies/bodies.h"

#include <stdio.h>

enum { ALL_SHAPES = PK_CAPSULES | PK_ELLIPSOIDS | PK_CLUMPS };

static pk_part_meaning meaning_of(const pk_field *field, unsigned shapes)
{
    return pk_part_named(field->role == PK_ROLE_NONE ? field->name : "", shapes);
}

static packing_status assign_field(pk_reader *reader, const char *at, pk_field *field)
{
    const pk_part_meaning meaning = meaning_of(field, reader->options->shapes);
    const pk_part part = meaning.part;
    if (part == PK_NO_PART) {
        return PACKING_OK;
    }
    const bool turns = pk_has_part(PK_ORIENTATION, part);
    const bool spans = pk_has_part(PK_AXES, part);
    const unsigned kin = reader->parts & (turns ? PK_QUATERNION : spans ? PK_AXES : 0);
    pk_dialect *dialect = turns ? &reader->turn_dialect : &reader->axis_dialect;
    if (pk_has_part(reader->parts, part) || (kin != 0 && meaning.dialect != *dialect) ||
        (turns &&
         (reader->parts & (part == PK_PART_ANGLE ? PK_QUATERNION : 1U << PK_PART_ANGLE)))) {
        return PK_REFUSE(reader, at,
                         "column %td ('%s') and an earlier one name the same thing; --columns "
                         "settles it, with another name for the one to leave aside",
                         field - reader->fields + 1, pk_excerpt_of(field->name).text);
    }
    if (part == PK_PART_ANGLE && !pk_text_is(meaning.unit, "|rad|radian|radians")) {
        return PK_REFUSE(reader, at, "the column '%s' must be in radians",
                         pk_excerpt_of(field->name).text);
    }
    if (turns || spans) {
        *dialect = meaning.dialect;
    }
    if (spans || part == PK_PART_LENGTH) {
        field->meaning.unit = meaning.unit;
    }
    field->part = part;
    reader->parts |= 1U << part;
    return PACKING_OK;
}

/* Refuses a file that has some of a set of parts, but not those that are needed. */
static packing_status check_whole(const pk_reader *reader, const char *at, unsigned set,
                                  unsigned needed, pk_dialect dialect)
{
    for (pk_part part = PK_PART_LENGTH; (reader->parts & set) != 0 && part < PK_PARTS; ++part) {
        if (pk_has_part(needed & ~reader->parts, part)) {
            return PK_REFUSE(reader, at, "no column is named %s; name the columns with --columns",
                             pk_part_name(part, dialect));
        }
    }
    return PACKING_OK;
}

static packing_status check_parts(const pk_reader *reader, const char *at)
{
    const pk_options *options = reader->options;
    const bool ovito = reader->axis_dialect == PK_OVITO_NAMES;
    PK_TRY(check_whole(reader, at, PK_QUATERNION, PK_QUATERNION, reader->turn_dialect));
    PK_TRY(check_whole(reader, at, PK_AXES, ovito ? PK_AXES : PK_TWO_AXES, reader->axis_dialect));
    if ((options->shapes & PK_CAPSULES) != 0 && !options->has_form && !ovito &&
        !pk_has_part(reader->parts, PK_PART_LENGTH)) {
        return PK_REFUSE(reader, at,
                         "capsules need a column named length; name it with --columns, or give "
                         "the length in diameters, as in --shape capsule:3");
    }
    if ((options->shapes & PK_ELLIPSOIDS) != 0 && !options->has_form &&
        (reader->parts & PK_AXES) == 0) {
        return PK_REFUSE(
            reader, at,
            "ellipsoids need columns named a, b and in 3D c; name them with "
            "--columns, or give the semi-axes in radii, as in --shape ellipsoid:2:1:1");
    }
    return PACKING_OK;
}

packing_status pk_bodies_assign(pk_reader *reader, const char *at)
{
    const unsigned shapes = reader->options->shapes;
    if ((shapes & PK_CLUMPS) != 0 && reader->family != PK_TABLE) {
        return PK_REFUSE(reader, NULL,
                         "only a table holds clumps; other formats hold their spheres, which are "
                         "read without --shape");
    }
    if (shapes == 0 || reader->parts_apart) {
        return PACKING_OK;
    }
    for (size_t i = 0; i < reader->field_count; ++i) {
        PK_TRY(assign_field(reader, at, &reader->fields[i]));
    }
    return check_parts(reader, at);
}

bool pk_bodies_have_sizes(const pk_reader *reader)
{
    return (reader->parts & PK_AXES) != 0 || (reader->options->shapes & PK_CLUMPS) != 0;
}

pk_hint pk_bodies_hint(const pk_reader *reader)
{
    pk_hint hint = {""};
    pk_list names = {{0}};
    unsigned idle = 0;
    bool ovito = false;
    for (size_t i = 0; i < reader->field_count && !reader->options->solid; ++i) {
        const pk_part_meaning meaning = meaning_of(&reader->fields[i], ALL_SHAPES);
        if (meaning.part != PK_NO_PART && reader->fields[i].part == PK_NO_PART) {
            idle |= 1U << meaning.part;
            ovito |= meaning.dialect == PK_OVITO_NAMES;
            pk_list_add(&names, pk_excerpt_of(reader->fields[i].name).text);
        }
    }
    const unsigned all = idle | reader->parts;
    const bool turned = (all & PK_QUATERNION) == PK_QUATERNION || pk_has_part(all, PK_PART_ANGLE);
    const bool axes = (idle & PK_AXES) == PK_AXES || (turned && (idle & PK_AXES) == PK_TWO_AXES);
    const bool lengths = pk_has_part(idle, PK_PART_LENGTH);
    const bool clumps = turned && reader->family == PK_TABLE &&
                        (reader->options->shapes == 0 || pk_has_part(idle, PK_PART_CLUMP));
    const char *option = axes && ovito     ? "ellipsoid or --shape capsule"
                         : axes && lengths ? "capsule,ellipsoid"
                         : axes            ? "ellipsoid"
                         : lengths         ? "capsule"
                         : clumps          ? "clump"
                                           : NULL;
    if (option != NULL) {
        (void)snprintf(hint.text, sizeof hint.text,
                       "no body is shaped by %s; that takes %s--shape %s", names.text,
                       reader->options->shapes == 0 ? "" : "also ", option);
    }
    return hint;
}
