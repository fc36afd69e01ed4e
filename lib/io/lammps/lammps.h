/* The steps of reading a data file, and what the LAMMPS formats share. */
#ifndef PK_IO_LAMMPS_H
#define PK_IO_LAMMPS_H

#include "io/reader.h"
#include "io/writer.h"

enum { PK_MAX_LABEL = 4096 /* bytes; each sphere gets a copy */ };

/* data_outline.c */

typedef enum pk_section_name {
    PK_ATOMS,
    PK_VELOCITIES,
    PK_MASSES,
    PK_TYPE_LABELS,
    PK_ELLIPSOID_SHAPES,
    PK_SECTIONS
} pk_section_name;

typedef struct pk_section {
    pk_text title; /* its first line; of length 0 if the file has no such section */
    const char *rows;
    size_t count;
} pk_section;

typedef struct pk_outline {
    size_t count;
    bool bonded;
    const char *shaped; /* the atom style of the shapes that the header counts; or NULL */
    pk_section sections[PK_SECTIONS];
    pk_list skipped; /* the other sections */
    pk_column names; /* of the types, from our own comments; the caller frees it */
} pk_outline;

/* Reads the header, finds the sections, and checks that the per-sphere ones are complete. */
packing_status pk_lammps_read_outline(pk_reader *reader, pk_outline *file);

/* Takes the next line that is more than a comment; it is empty at the end of the text. */
pk_text pk_lammps_statement(const pk_reader *reader, const char **at);

/* data_styles.c */

/* Names the fields of the section Atoms by the file's atom style. */
packing_status pk_lammps_name_fields(pk_reader *reader, const pk_outline *file);

/* data_ellipsoids.c */

/* Once the fields are named: notes if the section Ellipsoids is to give the bodies. */
void pk_lammps_expect_ellipsoids(pk_reader *reader);

packing_status pk_lammps_read_ellipsoids(pk_reader *reader, const pk_outline *file);

/* In this atom style a sphere is an ellipsoid too, and only a point is none. */
size_t pk_lammps_count_ellipsoids(const pk_content *content);
double pk_lammps_semi_axis(const pk_content *content, size_t atom, int axis);
void pk_lammps_put_ellipsoids(pk_writer *writer);

/* bounds.c */

/* Tilts the box, which has the header's bounds, by xy, xz and yz. `at` is the first that is not 0.
 */
packing_status pk_lammps_tilt(pk_reader *reader, const char *at, const double *tilts);

typedef struct pk_lammps_box {
    double bounds[3][2];
    double tilts[3];
    bool triclinic;
} pk_lammps_box;

/* The numbers for the writer's format. It notes what LAMMPS may not take. */
pk_lammps_box pk_lammps_header(pk_writer *writer);

/* cell.c */

/* Calls `write` on the content, with any tilted cell in the form that LAMMPS takes. */
packing_status pk_lammps_write(pk_writer *writer, packing_status (*write)(pk_writer *writer));

/* attributes.c */

/* Declares the kinds of the fields that have LAMMPS's names for real numbers. */
void pk_lammps_declare_kinds(pk_reader *reader);

bool pk_lammps_is_integer(pk_text word);

/* Numbers the ids and the types, and notes if the types' numbers are new. */
packing_status pk_lammps_number(pk_writer *writer);

#endif
