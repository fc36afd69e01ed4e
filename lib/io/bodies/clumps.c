/* Writes clumps as their spheres, from a copy of the content that has a row for each. */
#include "io/bodies/bodies.h"
#include "io/formats.h"
#include "support/memory.h"

static size_t count_rows(const pk_content *content, size_t body)
{
    const size_t clump = content->bodies[body].clump;
    return clump == 0 ? 1 : content->clumps->list[clump - 1].count;
}

/* The spheres lie about the wrapped centre, and so may lie beyond a periodic face. */
static void add_rows(const pk_content *content, size_t index, pk_content *copy)
{
    const pk_file_body *body = &content->bodies[index];
    const pk_file_clump *clump = body->clump == 0 ? NULL : &content->clumps->list[body->clump - 1];
    const double own[4] = {0, 0, 0, content->radii[index]};
    const double scale = clump == NULL ? 1 : content->radii[index] / clump->radius;
    const pk_point centre = pk_written_centre(content, index);
    double axes[3][3];
    pk_file_body_frame(body, axes);
    for (size_t k = 0; k < count_rows(content, index); ++k, ++copy->count) {
        const double *sphere = clump == NULL ? own : clump->spheres[k];
        double *position = copy->positions + copy->count * (size_t)copy->dimension;
        for (int axis = 0; axis < copy->dimension; ++axis) {
            position[axis] =
                centre.at[axis] + scale * (sphere[0] * axes[0][axis] + sphere[1] * axes[1][axis] +
                                           sphere[2] * axes[2][axis]);
        }
        copy->radii[copy->count] = scale * sphere[3];
        if (copy->bodies != NULL) {
            copy->bodies[copy->count] = clump == NULL ? *body : PK_PLAIN_BODY;
        }
    }
}

/* Gives each row its body's cell, or with `column` NULL its body's number. */
static bool add_column(const pk_content *content, const pk_column *column, const char *name,
                       pk_content *copy)
{
    pk_column *made = pk_content_add_column(copy, name);
    if (made == NULL) {
        return false;
    }
    made->declared = column == NULL ? PK_INTEGERS : column->declared;
    for (size_t i = 0; i < content->count; ++i) {
        char digits[21] = "";
        const char *cell = column == NULL ? pk_spell_digits(i + 1, digits + sizeof digits - 1)
                                          : pk_column_cell(column, i);
        for (size_t k = 0; k < count_rows(content, i); ++k) {
            if (pk_column_put(made, made->count, pk_text_of(cell)) == NULL) {
                return false;
            }
        }
    }
    return true;
}

/* Ids, masses and images are a body's, and would be wrong for its spheres. */
static bool add_columns(pk_writer *writer, pk_content *copy)
{
    const pk_content *content = writer->content;
    const pk_family family = writer->format->family;
    if (family == PK_VOXELS) {
        return true;
    }
    const char *name = family == PK_LAMMPS_DATA || family == PK_LAMMPS_DUMP ? "mol" : "molecule";
    bool filled = family == PK_XYZD || add_column(content, NULL, name, copy);
    pk_list left_out = {{0}};
    for (size_t k = 0; filled && k < content->column_count; ++k) {
        const pk_column *column = &content->columns[k];
        if (pk_string_is(column->name, "id|mass|masses|mol|molecule") ||
            pk_follower_named(column->name, content->source.family).form != PK_FOLLOWS_NOTHING) {
            pk_list_add(&left_out, column->name);
        } else {
            filled = add_column(content, column, column->name, copy);
        }
    }
    pk_note(&writer->notes, "the clumps are written as their spheres%s%s; a table keeps them whole",
            family == PK_XYZD ? "" : ", with the number of the body as ",
            family == PK_XYZD ? "" : name);
    if (left_out.text[0] != '\0') {
        pk_note(&writer->notes, "the spheres do not get their bodies' %s", left_out.text);
    }
    return filled;
}

packing_status pk_write_clumps_as_spheres(pk_writer *writer,
                                          packing_status (*write)(pk_writer *writer))
{
    const pk_content *content = writer->content;
    uint64_t rows = 0;
    for (size_t i = 0; i < content->count; ++i) {
        rows += count_rows(content, i);
    }
    pk_content copy = pk_no_content();
    writer->shapes &= ~(unsigned)PK_CLUMPS;
    bool filled = rows <= PK_MAX_SPHERES &&
                  pk_content_allocate(&copy, content->dimension, (size_t)rows) &&
                  (writer->shapes == 0 || pk_content_add_bodies(&copy, (size_t)rows));
    for (size_t i = 0; filled && i < content->count; ++i) {
        add_rows(content, i, &copy);
    }
    filled = filled && add_columns(writer, &copy);
    packing_status status = PACKING_OK;
    if (filled) {
        copy.flat = content->flat;
        copy.flat_z = content->flat_z;
        copy.box = content->box;
        copy.clumps = content->clumps;
        copy.source = content->source;
        copy.source.positions = NULL;
        copy.source.unwrapped = copy.source.images_included = true;
        writer->content = &copy;
        writer->as_molecules = true;
        status = write(writer);
        writer->content = content;
        copy.source = pk_no_content().source;
    } else {
        status = PK_NO_MEMORY(writer->error, "the spheres of the clumps");
    }
    pk_content_free(&copy);
    return status;
}
