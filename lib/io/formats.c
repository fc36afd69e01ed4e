#include "io/formats.h"

#include "io/bodies/bodies.h"
#include "io/solid/solid.h"
#include "io/verbatim.h"
#include "support/memory.h"

#include <stdio.h>
#include <string.h>

enum { ALL_AXES = PACKING_MAX_DIMENSION };

static const pk_format FORMATS[] = {
    {"csv|table", "a table", PK_TABLE, ALL_AXES, pk_read_table, pk_write_table, ",", NULL},
    {"tsv|tab", "a table", PK_TABLE, ALL_AXES, pk_read_table, pk_write_table, "\t", NULL},
    {"txt|dat", "a table", PK_TABLE, ALL_AXES, pk_read_table, pk_write_table, " ", NULL},
    {"xyz|extxyz|exyz", "extended XYZ", PK_XYZ, 3, pk_read_xyz, pk_write_xyz, NULL, NULL},
    {"data|lmp|lammps|lammps-data", "a LAMMPS data file", PK_LAMMPS_DATA, 3, pk_read_lammps_data,
     pk_write_lammps_data, NULL, pk_check_lammps},
    {"dump|lammpstrj|lammps-dump", "a LAMMPS dump", PK_LAMMPS_DUMP, 3, pk_read_lammps_dump,
     pk_write_lammps_dump, NULL, pk_check_lammps},
    {"xyzd", ".xyzd", PK_XYZD, 3, pk_read_xyzd, pk_write_xyzd, NULL, NULL},
    {"vtk", "VTK", PK_VTK, 3, NULL, pk_write_vtk, NULL, NULL},
    {"raw", "a grid of voxels", PK_VOXELS, 3, NULL, pk_write_raw, NULL, pk_check_voxels},
    {"vti", "a grid of voxels", PK_VOXELS, 3, NULL, pk_write_vti, NULL, pk_check_voxels},
    {"geo", "a Gmsh geometry", PK_GMSH, 3, NULL, pk_write_geo, NULL, pk_check_geo},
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

static const pk_format *format_of(pk_family family)
{
    const pk_format *format = FORMATS;
    while (format->family != family) {
        ++format;
    }
    return format;
}

/* Where the layout is kept, a path that names no other format stands for the input's. */
packing_status pk_writer_prepare(pk_writer *writer, const char *path, const char *name,
                                 const pk_options *options)
{
    const pk_content *content = writer->content;
    const pk_source *source = &content->source;
    const char *word = name != NULL ? name : pk_extension_of(path);
    const pk_format *format = word == NULL ? NULL : pk_format_named(word);
    const bool keeping = options->keep_layout && source->family != PK_NO_FAMILY;
    if (word != NULL && pk_string_is(word, "gz|bz2|xz|zst|zip")) {
        return PK_FAIL(writer->error, PACKING_ERROR_ARGUMENT,
                       "%.700s: compressed files are not written; write to - and pipe that", path);
    }
    if (keeping && source->verbatim == NULL && source->family != PK_XYZD) {
        return PK_FAIL(writer->error, PACKING_ERROR_STATE,
                       "--keep-layout must be set before the file is read");
    }
    if (keeping && name == NULL &&
        (format == NULL ||
         (source->verbatim != NULL && pk_verbatim_has_extension(source->verbatim, word)))) {
        format = format_of(source->family);
    }
    const bool unread = options->keep_layout && name == NULL && content->dimension == 0;
    format = format == NULL && (word == NULL || unread) ? FORMATS : format;
    if (format == NULL) {
        return PK_FAIL(writer->error, PACKING_ERROR_ARGUMENT,
                       "%.700s: unknown format '%s'; spheres are written as csv, tsv, txt, xyz, "
                       "data, dump, xyzd, vtk, raw, vti or geo",
                       path, pk_excerpt_of(word).text);
    }
    if (content->dimension > format->max_dimension) {
        return PK_FAIL(writer->error, PACKING_ERROR_ARGUMENT,
                       "%.700s: %s holds %d axes at most, not %d; a table holds them all", path,
                       format->title, format->max_dimension, content->dimension);
    }
    if (content->box.tilted && (format->family == PK_VOXELS || format->family == PK_GMSH)) {
        return PK_FAIL(writer->error, PACKING_ERROR_ARGUMENT,
                       "%.700s: %s cannot hold a tilted cell; xyz, data and dump can", path,
                       format->title);
    }
    writer->path = path;
    writer->format = format;
    writer->voxels = options->voxels;
    writer->verbatim = keeping && source->verbatim != NULL && format->family == source->family;
    PK_TRY(pk_bodies_prepare(writer, options->shapes));
    if (writer->verbatim && writer->shapes != 0 && !pk_verbatim_has_turns(source->verbatim)) {
        return PK_FAIL(writer->error, PACKING_ERROR_ARGUMENT,
                       "%.700s: --keep-layout adds no column, and the input has none for the "
                       "orientations",
                       path);
    }
    if (keeping && format->family != source->family && format->read != NULL) {
        pk_note(&writer->notes, "--keep-layout holds only for %s, as the input is",
                format_of(source->family)->title);
    }
    return format->check == NULL || content->dimension == 0 || writer->verbatim
               ? PACKING_OK
               : format->check(writer);
}

static packing_status write_anew(pk_writer *writer)
{
    writer->images = pk_images_find(writer->content);
    const packing_status status = writer->format->write(writer);
    pk_note_losses(writer);
    return status;
}

packing_status pk_write_content(pk_writer *writer)
{
    PK_TRY(pk_output_open(&writer->output, writer->path, writer->error));
    packing_status status = PACKING_OK;
    if (writer->verbatim) {
        pk_write_verbatim(writer);
    } else if ((writer->shapes & PK_CLUMPS) != 0 && writer->format->family != PK_TABLE) {
        status = pk_write_clumps_as_spheres(writer, write_anew);
    } else {
        status = write_anew(writer);
    }
    pk_free(writer->ids.numbers);
    pk_free(writer->types.numbers);
    return pk_output_finish(writer->output, status, writer->error);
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

/* A file that fails as a table may be a damaged or unusual one of another format. */
static packing_status read_presumed_table(pk_reader *reader)
{
    const packing_status status = pk_read_table(reader);
    if (status == PACKING_OK && reader->headless && pk_may_be_xyz(reader)) {
        pk_note(&reader->notes,
                "read as a table below a count and a title; if it is XYZ, give --format xyz");
    }
    if (status != PACKING_ERROR_FORMAT) {
        return status;
    }
    enum { HEADER_BYTES = 4096 };
    const pk_text head = pk_text_limit(pk_text_between(reader->text, reader->end), HEADER_BYTES);
    const char *other = pk_text_find(head, "ITEM: ") != NULL    ? "dump"
                        : pk_text_find(head, "xlo xhi") != NULL ? "data"
                        : pk_may_be_xyz(reader)                 ? "xyz"
                                                                : NULL;
    if (other != NULL) {
        const pk_error as_table = *reader->error;
        return PK_REFUSE(reader, NULL,
                         "this may be %s, which --format %s reads; as a table it fails: %.500s",
                         pk_format_named(other)->title, other, as_table.text);
    }
    return status;
}

static packing_status read_any(pk_reader *reader)
{
    const pk_format *format = reader->options->format;
    if (reader->text == reader->end) {
        return PK_REFUSE(reader, NULL, "no spheres: the file is empty");
    }
    if (format == NULL && reader->options->encoding == PK_ANY_ENCODING) {
        const char *extension = pk_extension_of(reader->name);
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
    reader->frame = pk_text_between(reader->text, reader->end);
    if (format != NULL) {
        return format->read(reader);
    }
    if (pk_is_lammps_dump(reader)) {
        return pk_read_lammps_dump(reader);
    }
    if (pk_is_lammps_data(reader)) {
        return pk_read_lammps_data(reader);
    }
    return pk_is_xyz(reader) ? pk_read_xyz(reader) : read_presumed_table(reader);
}

static packing_status resolve_dimension(pk_reader *reader)
{
    pk_content *content = &reader->content;
    const int asked = reader->options->dimension;
    if (content->count == 0) {
        return PK_REFUSE(reader, NULL, "no spheres: the count is 0");
    }
    pk_box flat_box = content->box;
    const bool may_flatten = pk_box_flatten(&flat_box);
    if (!may_flatten && (content->dimension == 2 || asked == 2)) {
        return PK_REFUSE(reader, NULL,
                         "the cell is tilted out of the plane of x and y, so it is not 2D");
    }
    if (content->dimension == 3 && (asked == 2 || (asked == 0 && content->count > 1)) &&
        may_flatten && pk_bodies_may_flatten(reader) && pk_content_flatten(content) && asked == 0) {
        pk_note(&reader->notes, "every z is %s, so the %s in 2D; --dimension 3 keeps them in 3D",
                pk_format_number(content->flat_z).text,
                content->bodies == NULL ? "spheres are discs" : "bodies are");
    }
    if (content->dimension == 2) {
        content->box = flat_box;
    }
    if (reader->volume_axes == 2 && content->dimension != 2) {
        return PK_REFUSE(reader, NULL,
                         "an area gives a size only in 2D; give --radius, or name a radius, a "
                         "diameter or a volume with --columns");
    }
    if (asked != 0 && asked != content->dimension) {
        return PK_REFUSE(reader, NULL,
                         "--dimension is %d, but the spheres in the file span %d axes", asked,
                         content->dimension);
    }
    return PACKING_OK;
}

static packing_status record_source(pk_reader *reader)
{
    pk_content *content = &reader->content;
    pk_source *source = &content->source;
    source->family = reader->family;
    source->box = content->box;
    source->outside = pk_count_wrapped(content) > 0;
    bool followed = source->verbatim != NULL;
    bool flagged = false;
    for (size_t k = 0; k < content->column_count; ++k) {
        const pk_follower follower = pk_follower_named(content->columns[k].name, source->family);
        followed |= follower.form > PK_IMAGE_FLAG;
        flagged |= follower.form == PK_IMAGE_FLAG;
    }
    /* XYZ has no mark for unwrapped positions, and its programs write them freely. */
    source->unwrapped |= source->family == PK_XYZ && source->outside && !flagged;
    if (!followed) {
        return PACKING_OK;
    }
    const size_t length = content->count * (size_t)content->dimension;
    source->positions = pk_allocate(length, sizeof(double));
    if (source->positions == NULL || (source->verbatim != NULL && !pk_verbatim_end(reader))) {
        return PK_NO_MEMORY(reader->error, reader->name);
    }
    memcpy(source->positions, content->positions, length * sizeof(double));
    return PACKING_OK;
}

static packing_status read_spheres(pk_reader *reader)
{
    PK_TRY(read_any(reader));
    PK_TRY(resolve_dimension(reader));
    PK_TRY(pk_bodies_finish(reader));
    return record_source(reader);
}

static packing_status read_any_solid(pk_reader *reader)
{
    const pk_text bytes = pk_text_between(reader->text, reader->end);
    if (pk_is_binary_stl(reader)) {
        return pk_read_binary_stl(reader);
    }
    PK_TRY(refuse_unsupported(reader));
    const packing_status decoded = pk_decode(reader);
    const bool binary = memchr(bytes.start, 0, bytes.length) != NULL;
    const char *extension = pk_extension_of(reader->name);
    if (decoded == PACKING_OK && pk_is_text_stl(reader)) {
        return pk_read_text_stl(reader);
    }
    const bool named = extension != NULL && pk_string_is(extension, "stl");
    if (binary && (named || decoded == PACKING_ERROR_FORMAT)) {
        reader->text = bytes.start;
        reader->end = pk_text_end(bytes);
        return pk_read_binary_stl(reader);
    }
    PK_TRY(decoded);
    return named               ? pk_read_text_stl(reader)
           : pk_is_obj(reader) ? pk_read_obj(reader)
                               : pk_read_polygon(reader);
}

static packing_status read_solid(pk_reader *reader)
{
    if (reader->text == reader->end) {
        return PK_REFUSE(reader, NULL, "no solid: the file is empty");
    }
    PK_TRY(read_any_solid(reader));
    return reader->content.facet_count > 0
               ? PACKING_OK
               : PK_REFUSE(reader, NULL, "no solid: the file has no facets or faces");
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
    reader->content.clumps = options->clumps;
    const packing_status status = options->solid ? read_solid(reader) : read_spheres(reader);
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
