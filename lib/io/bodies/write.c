/* Which formats hold which shapes, and the columns that they get for them. */
#include "io/bodies/bodies.h"
#include "io/formats.h"

#include <string.h>

/* Of all but tables and Gmsh, clumps are written as their spheres. */
static unsigned shapes_held(pk_family family)
{
    switch (family) {
    case PK_GMSH:
        return 0;
    case PK_XYZD:
        return PK_CLUMPS;
    case PK_LAMMPS_DATA:
    case PK_LAMMPS_DUMP:
        return PK_ELLIPSOIDS | PK_CLUMPS;
    default:
        return PK_CAPSULES | PK_ELLIPSOIDS | PK_CLUMPS;
    }
}

static unsigned shapes_among(const pk_content *content)
{
    unsigned kinds = 0;
    for (size_t i = 0; content->bodies != NULL && i < content->count; ++i) {
        kinds |= 1U << pk_file_body_kind(&content->bodies[i]);
    }
    return kinds & ~(1U << PACKING_BODY_SPHERE);
}

packing_status pk_bodies_prepare(pk_writer *writer, unsigned asked)
{
    const pk_content *content = writer->content;
    writer->shapes = shapes_among(content);
    if (writer->shapes == 0 && (content->bodies != NULL || content->dimension == 0)) {
        writer->shapes = asked;
    }
    const unsigned lost = writer->shapes & ~shapes_held(writer->format->family);
    if (lost == 0) {
        return PACKING_OK;
    }
    return PK_FAIL(writer->error, PACKING_ERROR_ARGUMENT,
                   "%.700s: %s cannot hold %s; tables, xyz, vtk and voxels can", writer->path,
                   writer->format->title,
                   (lost & PK_CAPSULES) != 0     ? "capsules"
                   : (lost & PK_ELLIPSOIDS) != 0 ? "ellipsoids"
                                                 : "clumps");
}

/* A table with no column `clump` has the first one in every row. */
static bool needs_clump_numbers(const pk_content *content)
{
    for (size_t i = 0; i < content->count; ++i) {
        if (content->bodies[i].clump != 1) {
            return true;
        }
    }
    return false;
}

static unsigned table_parts(const pk_writer *writer)
{
    const bool flat = writer->content->dimension == 2;
    unsigned parts = flat ? 1U << PK_PART_ANGLE : PK_QUATERNION;
    if ((writer->shapes & PK_CAPSULES) != 0) {
        parts |= 1U << PK_PART_LENGTH;
    }
    if ((writer->shapes & PK_ELLIPSOIDS) != 0) {
        parts |= flat ? PK_TWO_AXES : PK_AXES;
    }
    if ((writer->shapes & PK_CLUMPS) != 0 && needs_clump_numbers(writer->content)) {
        parts |= 1U << PK_PART_CLUMP;
    }
    return parts;
}

void pk_bodies_choose_parts(pk_writer *writer, pk_dialect dialect)
{
    static const pk_part ovito[] = {PK_PART_A,  PK_PART_B,  PK_PART_C, PK_PART_QX,
                                    PK_PART_QY, PK_PART_QZ, PK_PART_QW};
    const pk_content *content = writer->content;
    if (writer->shapes == 0) {
        return;
    }
    writer->dialect = dialect;
    if (dialect == PK_OVITO_NAMES) {
        memcpy(writer->parts, ovito, sizeof ovito);
    } else {
        const unsigned parts =
            dialect == PK_OWN_NAMES ? table_parts(writer) : PK_AXES | PK_QUATERNION;
        pk_part *next = writer->parts;
        for (pk_part part = PK_PART_LENGTH; part < PK_PARTS; ++part) {
            if (pk_has_part(parts, part)) {
                *next++ = part;
            }
        }
    }
    pk_list renamed = {{0}};
    for (size_t k = 0; k < content->column_count; ++k) {
        if (pk_is_named_as_part(writer, content->columns[k].name)) {
            pk_list_add(&renamed, content->columns[k].name);
        }
    }
    if (renamed.text[0] != '\0') {
        pk_note(&writer->notes,
                "these names have a meaning for bodies, so they got kept_ in front: %s",
                renamed.text);
    }
}

void pk_put_part_names(pk_writer *writer, const char *before)
{
    for (const pk_part *part = writer->parts; *part != PK_NO_PART; ++part) {
        pk_put(writer, before);
        pk_put(writer, pk_part_name(*part, writer->dialect));
        pk_announce_column(writer, writer->content->source.part_places[*part]);
    }
}

void pk_put_parts(pk_writer *writer, const char *before, size_t body)
{
    const pk_content *content = writer->content;
    for (const pk_part *part = writer->parts; *part != PK_NO_PART; ++part) {
        pk_put_number(writer, before,
                      pk_part_value(&content->bodies[body], content->radii[body], writer->shapes,
                                    *part, writer->dialect));
    }
}

bool pk_is_named_as_part(const pk_writer *writer, const char *name)
{
    return pk_part_named(name, writer->shapes).part != PK_NO_PART;
}
