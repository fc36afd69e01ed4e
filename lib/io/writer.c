#include "io/formats.h"

#include <math.h>
#include <string.h>

void pk_put(pk_writer *writer, const char *text)
{
    pk_output_write(writer->output, text, strlen(text));
}

void pk_put_number(pk_writer *writer, const char *before, double value)
{
    const pk_number_text number = pk_format_number(value);
    pk_put(writer, before);
    pk_output_write(writer->output, number.text, number.length);
}

void pk_put_count(pk_writer *writer, const char *before, uint64_t count)
{
    char digits[21] = "";
    pk_put(writer, before);
    pk_put(writer, pk_spell_digits(count, digits + sizeof digits - 1));
}

void pk_put_xyz(pk_writer *writer, const char *before, size_t sphere)
{
    const pk_content *content = writer->content;
    for (int axis = 0; axis < 3; ++axis) {
        pk_put_number(writer, axis == 0 ? before : " ",
                      writer->unwrapped && axis < content->dimension
                          ? pk_coordinate(content, sphere, axis)
                          : pk_written_coordinate(content, sphere, axis));
    }
}

void pk_put_image_flags(pk_writer *writer, size_t sphere)
{
    for (int axis = 0; axis < 3; ++axis) {
        pk_put_number(writer, " ",
                      pk_written_image(writer->content, &writer->images, sphere, axis));
    }
}

void pk_put_words(pk_writer *writer, size_t sphere, const pk_column *skip,
                  const pk_column *skip_too)
{
    const pk_content *content = writer->content;
    for (size_t k = 0; k < content->column_count; ++k) {
        const pk_column *column = &content->columns[k];
        pk_number_text buffer;
        if (column != skip && column != skip_too) {
            pk_put_word(writer, " ", pk_written_cell(content, column, sphere, &buffer), "");
        }
    }
}

const char *pk_name_of_mass(const pk_writer *writer, const char *name)
{
    const pk_family from = writer->content->source.family;
    const bool to_ase = writer->format->family == PK_XYZ;
    const char *other = to_ase ? "masses" : "mass";
    const bool crosses = to_ase ? from == PK_LAMMPS_DUMP || from == PK_LAMMPS_DATA : from == PK_XYZ;
    return crosses && strcmp(name, to_ase ? "mass" : "masses") == 0 &&
                   pk_content_find(writer->content, other) == NULL
               ? other
               : name;
}

/* The least margins of a box: round spheres of radius 0, and a few ulps to survive rounding. */
static const double POINT_MARGIN = 0.5, RELATIVE_MARGIN = 1e-15;

double pk_margin(double least, double most, double radius)
{
    return fmax(radius > 0 ? radius : POINT_MARGIN,
                RELATIVE_MARGIN * fmax(fabs(least), fabs(most)));
}

pk_box pk_written_box(const pk_content *content)
{
    pk_box box = content->box;
    for (int axis = box.tilted; axis < 3; ++axis) {
        double least = content->count == 0 ? 0 : INFINITY;
        double most = -least;
        double margin = 0;
        for (size_t i = 0; i < content->count; ++i) {
            const double value = pk_written_coordinate(content, i, axis);
            least = fmin(least, value);
            most = fmax(most, value);
            margin = fmax(margin, pk_reach_at(content, i));
        }
        margin = pk_margin(least, most, margin);
        if (isinf(box.lower[axis])) {
            box.lower[axis] = fmin(least, box.upper[axis]) - margin;
        }
        if (isinf(box.upper[axis])) {
            box.upper[axis] = fmax(most, box.lower[axis]) + margin;
        }
    }
    return box;
}

static pk_kind kind_of(const char *cell)
{
    uint64_t size = 0;
    double value = 0;
    if (pk_text_count(pk_text_of(cell + (cell[0] == '-')), &size)) {
        return size <= INT32_MAX ? PK_INTEGERS : size <= (uint64_t)1 << 53 ? PK_REALS : PK_WORDS;
    }
    return pk_parse_number(cell, strlen(cell), &value) && isfinite(value) ? PK_REALS : PK_WORDS;
}

pk_kind pk_column_kind(const pk_column *column, size_t count)
{
    pk_kind widest = PK_INTEGERS;
    for (size_t i = 0; i < count && widest != PK_WORDS; ++i) {
        const pk_kind kind = kind_of(pk_column_cell(column, i));
        widest = kind > widest ? kind : widest;
    }
    return widest;
}
