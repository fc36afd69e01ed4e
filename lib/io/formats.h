/* The table of file formats, with their readers and writers. */
#ifndef PK_IO_FORMATS_H
#define PK_IO_FORMATS_H

#include "io/reader.h"
#include "io/writer.h"

typedef struct pk_format {
    const char *names; /* as an option or an extension, in the form "one|two" */
    const char *title;
    pk_family family;
    int max_dimension;
    packing_status (*read)(pk_reader *reader); /* NULL if it is only written */
    packing_status (*write)(pk_writer *writer);
    const char *separator; /* between the cells of a table that is written */
    packing_status (*check)(const pk_writer *writer); /* NULL if it can write any content */
} pk_format;

/* NULL if there is none. */
const pk_format *pk_format_named(const char *name);

/* Prepares a writer, up to opening its output, for the format named, or with `name` NULL that of
   the path's extension. The content may be empty. */
packing_status pk_writer_prepare(pk_writer *writer, const char *path, const char *name,
                                 const pk_options *options);

/* Writes the file that was prepared. */
packing_status pk_write_content(pk_writer *writer);

/* Replaces `content` and `notes`; after an error neither. */
packing_status pk_read_content(const char *name, const void *bytes, size_t size,
                               const pk_options *options, pk_content *content, pk_notes *notes,
                               pk_error *error);

packing_status pk_read_table(pk_reader *reader);
packing_status pk_write_table(pk_writer *writer);

/* Whether a file has the count, the comment line and the rows of XYZ; and whether it is that rather
   than a table below a count and a title. */
bool pk_may_be_xyz(pk_reader *reader);
bool pk_is_xyz(pk_reader *reader);
packing_status pk_read_xyz(pk_reader *reader);
packing_status pk_write_xyz(pk_writer *writer);

packing_status pk_check_lammps(const pk_writer *writer);

bool pk_is_lammps_data(pk_reader *reader);
packing_status pk_read_lammps_data(pk_reader *reader);
packing_status pk_write_lammps_data(pk_writer *writer);

bool pk_is_lammps_dump(const pk_reader *reader);
packing_status pk_read_lammps_dump(pk_reader *reader);
packing_status pk_write_lammps_dump(pk_writer *writer);

/* These two see the bytes as they are, not decoded. */
bool pk_is_xyzd(const pk_reader *reader);
packing_status pk_read_xyzd(pk_reader *reader);
packing_status pk_write_xyzd(pk_writer *writer);

packing_status pk_write_vtk(pk_writer *writer);

packing_status pk_check_voxels(const pk_writer *writer);
packing_status pk_write_raw(pk_writer *writer);
packing_status pk_write_vti(pk_writer *writer);

packing_status pk_check_geo(const pk_writer *writer);
packing_status pk_write_geo(pk_writer *writer);

#endif
