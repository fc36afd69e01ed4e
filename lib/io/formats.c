#include "io/formats.h"

#include "support/memory.h"

#include <string.h>

static const pk_format FORMATS[] = {
    {"csv|table", "a table", PACKING_MAX_DIMENSION, pk_read_table, pk_write_table, ","},
    {"tsv|tab", "a table", PACKING_MAX_DIMENSION, pk_read_table, pk_write_table, "\t"},
    {"txt|dat", "a table", PACKING_MAX_DIMENSION, pk_read_table, pk_write_table, " "},
    {"xyz|extxyz", "extended XYZ", 3, pk_read_xyz, pk_write_xyz, NULL},
    {"data|lmp|lammps|lammps-data", "a LAMMPS data file", 3, pk_read_lammps_data,
     pk_write_lammps_data, NULL},
    {"dump|lammpstrj|lammps-dump", "a LAMMPS dump", 3, pk_read_lammps_dump, pk_write_lammps_dump,
     NULL},
    {"xyzd", ".xyzd", 3, pk_read_xyzd, pk_write_xyzd, NULL},
    {"vtk", "VTK", 3, NULL, pk_write_vtk, NULL},
};

const pk_format *pk_format_named(const char *name)
{
    for (size_t i = 0; i < sizeof FORMATS / sizeof *FORMATS; ++i) {
        if (pk_string_is(name, FORMATS[i].names)) {
            return &FORMATS[i];
        }
    }
    return NULL;
}

/* NULL if the file's name has none. */
static const char *extension_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *dot = strrchr(slash == NULL ? path : slash, '.');
    return dot == NULL ? NULL : dot + 1;
}

packing_status pk_format_for_output(const char *path, const char *name, int dimension,
                                    const pk_format **format, pk_error *error)
{
    name = name != NULL ? name : extension_of(path);
    *format = pk_format_named(name != NULL ? name : "csv");
    if (*format == NULL) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                       "%.700s: unknown format '%s'; spheres are written as csv, tsv, txt, xyz, "
                       "data, dump, xyzd or vtk",
                       path, pk_excerpt_of(name).text);
    }
    if (dimension > (*format)->max_dimension) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                       "%.700s: %s holds %d axes at most, not %d; a table holds them all", path,
                       (*format)->title, (*format)->max_dimension, dimension);
    }
    return PACKING_OK;
}

/* Recognises common unsupported files by their first bytes, for a better message. */
static packing_status refuse_unsupported(const pk_reader *reader)
{
    static const char *const kinds[][2] = {
        {"\x1F\x8B\x08", "compressed with gzip; unpack it first"},
        {"BZh91AY", "compressed with bzip2; unpack it first"},
        {"\3757zXZ", "compressed with xz; unpack it first"},
        {"\x28\xB5\x2F\xFD", "compressed with zstd; unpack it first"},
        {"PK\x03\x04", "a zip archive or a workbook; save the table as CSV"},
        {"\xD0\xCF\x11\xE0", "a workbook; save the table as CSV"},
        {"\x93NUMPY", "a NumPy array; write it with savetxt"},
        {"# vtk DataFile", "VTK, which is written but not read"},
        {"<?xml", "XML, which is not read"},
        {"<!DOCTYPE", "a web page"},
    };
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; ++i) {
        if (pk_text_starts(pk_text_between(reader->text, reader->end), kinds[i][0])) {
            return PK_REFUSE(reader, NULL, "the file is %s", kinds[i][1]);
        }
    }
    return PACKING_OK;
}

static packing_status read_any(pk_reader *reader)
{
    const pk_format *format = reader->options->format;
    if (reader->text == reader->end) {
        return PK_REFUSE(reader, NULL, "no spheres: the file is empty");
    }
    if (format == NULL && reader->options->encoding == PK_ANY_ENCODING) {
        const char *extension = extension_of(reader->name);
        const bool named = extension != NULL && pk_string_is(extension, "xyzd");
        const bool binary = memchr(reader->text, 0, (size_t)(reader->end - reader->text)) != NULL;
        if (pk_is_xyzd(reader)) {
            return pk_read_xyzd(reader);
        }
        PK_TRY(refuse_unsupported(reader));
        format = named && binary ? pk_format_named("xyzd") : NULL;
    }
    if (format != NULL && format->read == pk_read_xyzd) {
        return pk_read_xyzd(reader);
    }
    PK_TRY(pk_decode(reader));
    if (format != NULL) {
        return format->read(reader);
    }
    if (pk_is_lammps_dump(reader)) {
        return pk_read_lammps_dump(reader);
    }
    if (pk_is_lammps_data(reader)) {
        return pk_read_lammps_data(reader);
    }
    return pk_is_xyz(reader) ? pk_read_xyz(reader) : pk_read_table(reader);
}

static packing_status resolve_dimension(pk_reader *reader)
{
    pk_content *content = &reader->content;
    const int asked = reader->options->dimension;
    if (content->count == 0) {
        return PK_REFUSE(reader, NULL, "no spheres: the count is 0");
    }
    if (content->dimension == 3 && (asked == 2 || (asked == 0 && content->count > 1)) &&
        pk_content_flatten(content) && asked == 0) {
        pk_note(&reader->notes,
                "every z is %s, so the spheres are discs in 2D; --dimension 3 keeps them in 3D",
                pk_format_number(content->flat_z).text);
    }
    if (asked != 0 && asked != content->dimension) {
        return PK_REFUSE(reader, NULL,
                         "--dimension is %d, but the spheres in the file span %d axes", asked,
                         content->dimension);
    }
    return PACKING_OK;
}

packing_status pk_read_content(const char *name, const void *bytes, size_t size,
                               const pk_options *options, pk_content *content, pk_notes *notes,
                               pk_error *error)
{
    pk_reader *reader = pk_allocate(1, sizeof *reader);
    if (reader == NULL) {
        return PK_NO_MEMORY(error, name);
    }
    memset(reader, 0, offsetof(pk_reader, row));
    reader->name = name;
    reader->text = size == 0 ? "" : bytes;
    reader->end = reader->text + size;
    reader->options = options;
    reader->error = error;
    reader->content = pk_no_content();
    packing_status status = read_any(reader);
    if (status == PACKING_OK) {
        status = resolve_dimension(reader);
    }
    if (status == PACKING_OK) {
        pk_content_free(content);
        *content = reader->content;
        *notes = reader->notes;
    } else {
        pk_content_free(&reader->content);
    }
    pk_free(reader->decoded);
    pk_free(reader->fields);
    pk_free(reader);
    return status;
}
