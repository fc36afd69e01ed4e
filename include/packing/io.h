/** @file
 *  Files of spheres and other bodies: tables, extended XYZ, LAMMPS data and dump, `.xyzd`, VTK,
 *  voxels and Gmsh. The rules in solver.h apply, with a #packing_data in the solver's place. A
 *  pointer that a getter returns is the handle's, and holds until the handle is changed or
 *  destroyed.
 *
 *  Formats are named `table` (or `csv`, `tsv`, `txt`, which differ in the separator written),
 *  `xyz`, `data`, `dump`, `xyzd`, and for writing alone `vtk`, `raw`, `vti` and `geo`.
 *  The path `-` is file descriptor 0 or 1. */
#ifndef PACKING_IO_H
#define PACKING_IO_H

#include <packing/spheres.h>

/** Spheres as a file holds them: centres, radii, a box, and the columns that a solver has no use
 *  for, which are kept as text and written back. */
typedef struct packing_data packing_data;

/** Makes an empty handle. The caller ends it with packing_data_destroy(). On an error `*data` is
 *  NULL. */
PACKING_API packing_status packing_data_create(packing_data **data);

/** Frees a handle. NULL is fine. */
PACKING_API void packing_data_destroy(packing_data *data);

/** Settles, for all later reads and writes, what a file leaves open. A NULL value restores the
 *  default, which is to go by the content. Messages spell an option as the command does, as in
 *  `--radius`.
 *
 *  - `format`: the name of a format.
 *  - `columns`: a table's column names, as in `id,x,y,z,r`; `_` stands for one with no role.
 *  - `radius`: the radius of every sphere, in place of any in the file.
 *  - `dimension`: the number of axes; 3 keeps a file whose z are all equal in 3D.
 *  - `frame`: which of several; 1 is the first, and -1, the default, the last.
 *  - `separator`: `comma`, `semicolon`, `tab`, `bar` or `space`.
 *  - `decimal`: `point` or `comma`.
 *  - `encoding`: `utf-8`, `utf-16le`, `utf-16be`, `utf-32le`, `utf-32be` or `windows-1252`.
 *  - `keep-layout`: `yes`, set before the read, writes a file of the same format back as it was but
 *    for the coordinates and orientations. The default is `no`.
 *  - `voxels`: how many a grid has along the first axis. The default is 100.
 *  - `tilted`: `yes` reads files whose cell is tilted, for a caller that asks
 *    packing_data_get_edges(). With `no`, the default, they are refused.
 *  - `solid`: `yes` reads a solid in place of spheres: STL, OBJ, or a table of a polygon's corners.
 *    See packing_data_get_solid(). The default is `no`.
 *  - `shape`: `capsule`, `ellipsoid` or `clump`, or several with commas, reads such bodies from the
 *    columns that describe them. `capsule:L` and `ellipsoid:A:B[:C]` also give a file of spheres
 *    that shape, in the units of packing_form. The default is `sphere`.
 *
 *  An unknown name or a bad value gives #PACKING_ERROR_ARGUMENT. */
PACKING_API packing_status packing_data_set_option(packing_data *data, const char *name,
                                                   const char *value);

/** Replaces the content with a file's. Gives #PACKING_ERROR_FILE if the file cannot be read, and
 *  #PACKING_ERROR_FORMAT if it is damaged, cut short or ambiguous, or has no spheres or no radii.
 *  The message then reads `file:line:column: cause`, and names the option that would help. */
PACKING_API packing_status packing_data_read(packing_data *data, const char *path);

/** As packing_data_read(), from `size` bytes in memory. `name` stands for the file in messages. */
PACKING_API packing_status packing_data_read_bytes(packing_data *data, const char *name,
                                                   const void *bytes, size_t size);

/** Replaces the content with bare spheres and no box. A value that is not finite or a negative
 *  radius gives #PACKING_ERROR_ARGUMENT. */
PACKING_API packing_status packing_data_set_spheres(packing_data *data, int dimension, size_t count,
                                                    const double *positions, const double *radii);

/** Moves the spheres and keeps all else. `count` must be their number. */
PACKING_API packing_status packing_data_set_positions(packing_data *data, size_t count,
                                                      const double *positions);

/** Resizes the spheres and keeps all else. A file read with `keep-layout` cannot take that, and
 *  gives #PACKING_ERROR_STATE. */
PACKING_API packing_status packing_data_set_radii(packing_data *data, size_t count,
                                                  const double *radii);

/** Sets a property of all bodies, as packing_set_property() does: #PACKING_POSITION,
 *  #PACKING_RADIUS, #PACKING_ORIENTATION, #PACKING_LENGTH, #PACKING_SEMI_AXES or #PACKING_CLUMP.
 * Any other, or a bad value, gives #PACKING_ERROR_ARGUMENT. A file read with `keep-layout` takes
 * only positions and orientations, and else gives #PACKING_ERROR_STATE. */
PACKING_API packing_status packing_data_set_property(packing_data *data, packing_property property,
                                                     size_t count, const double *values);

/** Reads one of those, or #PACKING_KIND, of all bodies. It changes only the handle's message. */
PACKING_API packing_status packing_data_get_property(packing_data *data, packing_property property,
                                                     size_t count, double *values);

/** Defines a clump as packing_add_clump() does, for as long as the handle lasts. A table gives only
 *  a clump's number, so define it before the read. One whose z are all 0, or of `dimension` 2,
 *  serves in both 2D and 3D. `clump` may be NULL. */
PACKING_API packing_status packing_data_add_clump(packing_data *data, int dimension, size_t count,
                                                  const double *centres, const double *radii,
                                                  size_t *clump);

/** Sets the box, as packing_set_box() does. With `lower` and `upper` NULL it removes the box.
 *  Either replaces a tilted cell. */
PACKING_API packing_status packing_data_set_box(packing_data *data, const double *lower,
                                                const double *upper, const int *periodic);

/** Sets a cell in place of the box: a corner, and from there one edge an axis, one after the other.
 *  `periodic` has a flag for each edge, or is NULL for none. An edge of zeros that is not periodic
 *  leaves the cell open across the others. Edges that point along their own axes give a plain box.
 *  A cell without volume gives #PACKING_ERROR_ARGUMENT. */
PACKING_API packing_status packing_data_set_edges(packing_data *data, const double *origin,
                                                  const double *edges, const int *periodic);

/** Adds a column of one finite number a sphere, or replaces the kept column of that name. The name
 *  of a coordinate or of the radius gives #PACKING_ERROR_ARGUMENT. */
PACKING_API packing_status packing_data_set_column(packing_data *data, const char *name,
                                                   size_t count, const double *values);

/** Sets the pairs that VTK output shows as lines, as packing_get_contacts() gives them. */
PACKING_API packing_status packing_data_set_contacts(packing_data *data, size_t count,
                                                     const size_t *first, const size_t *second,
                                                     const double *forces);

/** The number of axes; 0 while empty. It is 2 for a file whose z are all equal: that z is kept
 *  aside and written back. */
PACKING_API int packing_data_get_dimension(const packing_data *data);

/** The number of spheres. */
PACKING_API size_t packing_data_get_count(const packing_data *data);

/** The centres, interleaved, in the file's order and units; NULL while empty. */
PACKING_API const double *packing_data_get_positions(const packing_data *data);

/** The radii, also where the file gave diameters; NULL while empty. */
PACKING_API const double *packing_data_get_radii(const packing_data *data);

/** Reads the box into arrays of one entry an axis, any of which may be NULL, and returns 1. With no
 *  box it gives infinite bounds and returns 0. An axis that is not periodic has, as a rule, mere
 *  bounds and no walls. Of a tilted cell it gives the bounding box, and the flags of the edges. */
PACKING_API int packing_data_get_box(const packing_data *data, double *lower, double *upper,
                                     int *periodic);

/** Reads a tilted cell, as packing_data_set_edges() takes it, into arrays of which any may be NULL,
 *  and returns 1. With a plain box or none it writes nothing and returns 0. */
PACKING_API int packing_data_get_edges(const packing_data *data, double *origin, double *edges,
                                       int *periodic);

/** The vertices of the solid that was read, as packing_wall::vertices takes them: facet after
 *  facet, 2 points in 2D and 3 points in 3D. They are not checked for being closed. NULL if there
 *  is no solid, and then the count is 0. `facet_count` may be NULL. A handle with a solid has a
 *  dimension but no spheres, so the calls that change or write those give #PACKING_ERROR_STATE. */
PACKING_API const double *packing_data_get_solid(const packing_data *data, size_t *facet_count);

/** The name of a kept column, counted from 0, or NULL past the last. Ids and types are named `id`
 *  and `type`; the species of an XYZ file is its type unless it has another. */
PACKING_API const char *packing_data_get_column_name(const packing_data *data, size_t column);

/** A sphere's cell in the kept column of that name, as UTF-8 text from the file, which the caller
 *  must escape for its own output. NULL if there is no such column or sphere. */
PACKING_API const char *packing_data_get_cell(const packing_data *data, const char *name,
                                              size_t index);

/** What the latest read or write assumed or had to leave out, for the user to see: lines that each
 *  end in a newline. Empty if there is nothing to say, and never NULL. */
PACKING_API const char *packing_data_get_notes(const packing_data *data);

/** Tells, before a long solve, whether packing_data_write() would refuse: #PACKING_ERROR_ARGUMENT
 *  for an unknown format or one that cannot hold the handle's dimension, shapes or tilted cell,
 *  #PACKING_ERROR_FILE for a path that cannot be written or replaced, #PACKING_ERROR_MEMORY for too
 *  many voxels. It works on an empty handle too, which has the shapes of the option `shape`, and
 *  leaves the file as it is. */
PACKING_API packing_status packing_data_check_output(packing_data *data, const char *path,
                                                     const char *format);

/** Writes the spheres, wrapped into the box on periodic axes, so that each number reads back to the
 *  same bits, unless LAMMPS needs a tilted cell rotated. Positions that were read unwrapped get
 * image flags, or in XYZ stay so. `format` NULL goes by the extension, and gives CSV where there is
 * none. A file is replaced in one step, so after an error the old one is whole. The errors are
 * those of packing_data_check_output(), and #PACKING_ERROR_STATE for an empty handle. */
PACKING_API packing_status packing_data_write(packing_data *data, const char *path,
                                              const char *format);

/** Puts `size` bytes of the caller's, such as a picture, in place as packing_data_write() does. The
 *  handle only takes the message. After #PACKING_ERROR_FILE, `errno` holds the cause. */
PACKING_API packing_status packing_data_write_bytes(packing_data *data, const char *path,
                                                    const void *bytes, size_t size);

/** The cause of the latest error; never NULL. */
PACKING_API const char *packing_data_get_error_message(const packing_data *data);

#endif
