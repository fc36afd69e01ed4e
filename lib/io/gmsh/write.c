/* A Gmsh script of the bodies, with their periodic images, cut by the box. */
#include "io/formats.h"

#include <float.h>
#include <math.h>

/* In radii: a cap that is flatter is left on or out, since OpenCASCADE cannot cut it. */
static const double THINNEST_CAP = 1e-6;

/* OpenCASCADE's tolerance is 1e-7 in any unit, so radii beyond these are written in another. */
static const double LEAST_RADIUS = 1e-2, GREATEST_RADIUS = 1e4;

/* Of a full circle. */
enum { ELEMENTS_AROUND = 16 };

typedef struct script {
    pk_writer *writer;
    pk_box cell;
    int dimension;
    const char *entity; /* Volume or Surface */
    double unit;
    uint64_t bodies; /* their tags follow that of the cell, which is 1 */
} script;

packing_status pk_check_geo(const pk_writer *writer)
{
    const pk_content *content = writer->content;
    if (content->dimension < 2) {
        return PK_FAIL(writer->error, PACKING_ERROR_ARGUMENT,
                       "%.700s: a Gmsh geometry needs 2 or 3 axes", writer->path);
    }
    for (size_t i = 0; i < content->count; ++i) {
        for (int axis = 0; axis < content->dimension; ++axis) {
            const pk_box *box = &content->box;
            if (box->periodic[axis] && content->radii[i] > box->upper[axis] - box->lower[axis]) {
                return PK_FAIL(writer->error, PACKING_ERROR_ARGUMENT,
                               "%.700s: the radius at index %zu exceeds the periodic side along %s",
                               writer->path, i, pk_axis_name(axis));
            }
        }
    }
    return PACKING_OK;
}

static void put_entity(const script *out, const char *before, uint64_t tag, const char *after)
{
    pk_put(out->writer, before);
    pk_put(out->writer, out->entity);
    pk_put_count(out->writer, "{", tag);
    pk_put(out->writer, after);
}

static void put_point(const script *out, const char *before, const double *point, int axes)
{
    for (int axis = 0; axis < axes; ++axis) {
        pk_put_number(out->writer, axis == 0 ? before : ", ", point[axis] / out->unit);
    }
}

/* Returns whether any of the ball is in the cell. */
static bool put_image(script *out, const double *centre, double radius)
{
    double distance = 0;
    bool cut = false;
    for (int axis = 0; axis < out->dimension; ++axis) {
        const double depth =
            fmin(centre[axis] - out->cell.lower[axis], out->cell.upper[axis] - centre[axis]);
        distance = hypot(distance, fmin(depth, 0));
        cut = cut || depth < (1 - THINNEST_CAP) * radius;
    }
    if (distance >= (1 - THINNEST_CAP) * radius) {
        return false;
    }
    const uint64_t tag = 1 + ++out->bodies;
    pk_put_count(out->writer, out->dimension == 3 ? "Sphere(" : "Disk(", tag + cut);
    put_point(out, ") = {", centre, 3);
    pk_put_number(out->writer, ", ", radius / out->unit);
    pk_put(out->writer, "};\n");
    if (cut) {
        pk_put_count(out->writer, "BooleanIntersection(", tag);
        put_entity(out, ") = {", tag + 1, "}; Delete;}");
        put_entity(out, "{", 1, "};};\n");
    }
    return true;
}

/* A radius is at most a side, so the images are at most one side away. */
static bool put_body(script *out, size_t sphere)
{
    const pk_content *content = out->writer->content;
    const uint64_t before = out->bodies;
    for (int code = 0; code < 3 * 3 * 3; ++code) {
        double centre[3];
        bool exists = true;
        for (int axis = 0, rest = code; axis < 3; ++axis, rest /= 3) {
            const int shift = (rest + 1) % 3 - 1;
            exists = exists && (shift == 0 || (axis < out->dimension && out->cell.periodic[axis]));
            centre[axis] = pk_written_coordinate(content, sphere, axis) +
                           shift * (out->cell.upper[axis] - out->cell.lower[axis]);
        }
        if (exists && put_image(out, centre, content->radii[sphere])) {
            pk_put_count(out->writer, "type", out->writer->types.numbers[sphere]);
            pk_put_count(out->writer, "() += ", 1 + out->bodies);
            pk_put(out->writer, ";\n");
        }
    }
    return out->bodies > before;
}

static void put_cell(const script *out)
{
    double corner[3];
    double sides[3];
    for (int axis = 0; axis < 3; ++axis) {
        corner[axis] = axis < out->dimension ? out->cell.lower[axis] : out->writer->content->flat_z;
        sides[axis] = out->cell.upper[axis] - out->cell.lower[axis];
    }
    put_point(out, out->dimension == 3 ? "Box(1) = {" : "Rectangle(1) = {", corner, 3);
    put_point(out, ", ", sides, out->dimension == 3 ? 3 : 2);
    pk_put(out->writer, "};\n");
}

static void put_groups(const script *out)
{
    pk_writer *writer = out->writer;
    put_entity(out, "If (matrix)\n  space() = BooleanFragments{", 1, "}; Delete;}");
    put_entity(out, "{", 2, "");
    pk_put_count(writer, ":", 1 + out->bodies);
    pk_put_count(writer, "}; Delete;};\n  space() -= {2:", 1 + out->bodies);
    pk_put(writer, "};\n  Physical ");
    pk_put(writer, out->entity);
    pk_put_count(writer, "(\"matrix\", ", writer->types.highest + 1);
    put_entity(out, ") = {space()};\nElse\n  Recursive Delete{", 1, "};}\nEndIf\n");
    for (uint32_t type = 1; type <= writer->types.highest; ++type) {
        pk_put_count(writer, "If (#type", type);
        pk_put(writer, "() > 0)\n  Physical ");
        pk_put(writer, out->entity);
        pk_put(writer, "(\"type");
        if (writer->types.changed) {
            size_t sphere = 0;
            while (writer->types.numbers[sphere] != type) {
                ++sphere;
            }
            pk_put_word(writer, " ", pk_column_cell(writer->types.column, sphere), "\\");
        } else {
            pk_put_count(writer, " ", type);
        }
        pk_put_count(writer, "\", ", type);
        pk_put_count(writer, ") = {type", type);
        pk_put(writer, "()};\nEndIf\n");
    }
}

/* A power of ten. */
static double unit_for(const pk_content *content)
{
    double mean = 0;
    for (size_t i = 0; i < content->count; ++i) {
        mean += content->radii[i] / (double)content->count;
    }
    const bool usable = mean < DBL_MIN || (mean >= LEAST_RADIUS && mean <= GREATEST_RADIUS);
    return usable ? 1 : pow(10, floor(log10(mean)));
}

packing_status pk_write_geo(pk_writer *writer)
{
    const pk_content *content = writer->content;
    script out = {writer,
                  pk_written_box(content),
                  content->dimension,
                  content->dimension == 3 ? "Volume" : "Surface",
                  unit_for(content),
                  0};
    if (!pk_number_types(content, &writer->types)) {
        return PK_NO_MEMORY(writer->error, "the types");
    }
    pk_put(writer,
           "// Written by libpacking. gmsh -setnumber matrix 1 adds the space between the bodies.\n"
           "SetFactory(\"OpenCASCADE\");\nDefineConstant[matrix = 0];\n");
    pk_put_count(writer, "Mesh.MeshSizeFromCurvature = ", ELEMENTS_AROUND);
    pk_put_number(writer, ";\nMesh.ScalingFactor = ", out.unit);
    pk_put(writer, ";\n");
    if (out.unit != 1) {
        pk_note(&writer->notes,
                "lengths are in units of %s, which OpenCASCADE can resolve; Gmsh scales the mesh "
                "back as it saves it",
                pk_format_number(out.unit).text);
    }
    for (uint32_t type = 1; type <= writer->types.highest; ++type) {
        pk_put_count(writer, "type", type);
        pk_put(writer, "() = {};\n");
    }
    put_cell(&out);
    size_t missing = 0;
    for (size_t i = 0; i < content->count; ++i) {
        missing += !put_body(&out, i);
    }
    put_groups(&out);
    if (missing > 0) {
        pk_note(&writer->notes, "%zu of the spheres are points or lie outside the box", missing);
    }
    return PACKING_OK;
}
