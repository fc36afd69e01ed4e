/* Little-endian doubles with no header: x, y, z and the diameter of each sphere. */
#include "io/formats.h"
#include "support/archive.h"

#include <math.h>
#include <string.h>

enum { RECORD = 32, SAMPLE_RECORDS = 64 };

/* Detection: text, taken as doubles, falls outside these magnitudes. */
static const double MAX_VALUE = 1e30, MIN_DIAMETER = 1e-20, MIN_COORDINATE = 1e-60;

/* False for infinity and NaN, which are told by their bits: loading a signalling NaN may trap. */
static bool load(const char *at, double *value)
{
    uint64_t bits = 0;
    for (int i = 7; i >= 0; --i) {
        bits = bits << 8 | (unsigned char)at[i];
    }
    if ((bits >> 52 & 0x7FF) == 0x7FF) {
        return false;
    }
    memcpy(value, &bits, sizeof bits);
    return true;
}

bool pk_is_xyzd(const pk_reader *reader)
{
    const size_t records = (size_t)(reader->end - reader->text) / RECORD;
    bool binary = false;
    bool nonzero = false;
    for (size_t i = 0; i < records && i < SAMPLE_RECORDS; ++i) {
        const char *record = reader->text + i * RECORD;
        for (size_t k = 0; k < 4; ++k) {
            double value = 0;
            if (!load(record + 8 * k, &value) || fabs(value) > MAX_VALUE ||
                (value != 0 && fabs(value) < (k == 3 ? MIN_DIAMETER : MIN_COORDINATE))) {
                return false;
            }
            nonzero = nonzero || value != 0;
        }
        for (size_t k = 0; k < RECORD; ++k) {
            binary = binary || (unsigned char)record[k] < '\t' || (unsigned char)record[k] >= 0x80;
        }
    }
    return binary && nonzero;
}

packing_status pk_read_xyzd(pk_reader *reader)
{
    static const char *const names[] = {"x", "y", "z", "the diameter"};
    const size_t size = (size_t)(reader->end - reader->text);
    const size_t count = size / RECORD;
    pk_content *content = &reader->content;
    reader->family = PK_XYZD;
    if (size % RECORD != 0) {
        return PK_REFUSE(reader, NULL,
                         "the file is cut short: sphere %zu has %zu of the %d bytes of .xyzd",
                         count + 1, size % RECORD, RECORD);
    }
    if (count > PK_MAX_SPHERES) {
        return PK_REFUSE(reader, NULL, "more spheres than the limit of %d", PK_MAX_SPHERES);
    }
    if (!pk_content_allocate(content, 3, count)) {
        return PK_NO_MEMORY(reader->error, "the spheres");
    }
    for (size_t i = 0; i < count; ++i) {
        double values[4] = {0};
        for (size_t k = 0; k < 4; ++k) {
            const size_t offset = i * RECORD + 8 * k;
            if (!load(reader->text + offset, &values[k]) ||
                fabs(values[k]) > (k == 3 ? 2 : 1) * PK_MAX_LENGTH || (k == 3 && values[k] < 0)) {
                return PK_REFUSE(reader, NULL, "sphere %zu, at byte %zu: %s is %s", i + 1, offset,
                                 names[k],
                                 k == 3 && values[k] < 0 ? "negative" : "not finite, or too large");
            }
        }
        memcpy(content->positions + 3 * i, values, 3 * sizeof *values);
        content->radii[i] = reader->options->has_radius ? reader->options->radius : values[3] / 2;
    }
    if (reader->options->has_radius) {
        pk_note(&reader->notes, "--radius %s replaces the diameters",
                pk_format_number(reader->options->radius).text);
    }
    content->count = count;
    return PACKING_OK;
}

packing_status pk_write_xyzd(pk_writer *writer)
{
    const pk_content *content = writer->content;
    for (size_t i = 0; i < content->count; ++i) {
        double values[4] = {[3] = 2 * content->radii[i]};
        for (int axis = 0; axis < 3; ++axis) {
            values[axis] = pk_written_coordinate(content, i, axis);
        }
        unsigned char record[RECORD];
        pk_archive_items(&(pk_archive){.out = record, .size = RECORD}, values, 4, sizeof *values);
        pk_output_write(writer->output, record, sizeof record);
    }
    pk_list names = {{0}};
    for (size_t k = 0; k < content->column_count; ++k) {
        pk_list_add(&names, content->columns[k].name);
    }
    pk_note_left_out(writer, &names);
    return PACKING_OK;
}
