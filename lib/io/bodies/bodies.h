/* What the formats share to read and write bodies. */
#ifndef PK_IO_BODIES_H
#define PK_IO_BODIES_H

#include "io/reader.h"
#include "io/writer.h"

/* fields.c */

/* Gives the fields that have no role their parts, by the option `shape`. */
packing_status pk_bodies_assign(pk_reader *reader, const char *at);

/* Whether bodies can have a size without a column of radii. */
bool pk_bodies_have_sizes(const pk_reader *reader);

/* What to tell the user of fields that look like parts but have none; or the empty text. */
typedef struct pk_hint {
    char text[400];
} pk_hint;

pk_hint pk_bodies_hint(const pk_reader *reader);

/* read.c */

/* The numbers of one body, as the file has them. */
typedef struct pk_body_row {
    const char *at; /* the place for a message */
    unsigned given; /* the parts whose cells are not empty */
    bool sized;     /* it has a radius */
    double values[PK_PARTS];
} pk_body_row;

/* Makes a body of the sphere at an index, whose radius is in place if it has one. */
packing_status pk_bodies_take(pk_reader *reader, size_t index, const pk_body_row *row);

/* Whether bodies whose z are all equal are to be read as 2D. */
bool pk_bodies_may_flatten(const pk_reader *reader);

/* Once the dimension is settled: brings the bodies into it, or refuses them. */
packing_status pk_bodies_finish(pk_reader *reader);

/* write.c */

/* Finds the writer's shapes, and refuses those that its format cannot hold. */
packing_status pk_bodies_prepare(pk_writer *writer, unsigned asked);

/* The parts that go into the writer's table, XYZ file or dump, in their order, then PK_NO_PART. */
void pk_bodies_choose_parts(pk_writer *writer, pk_dialect dialect);

/* Each writes `before` in front of every name or number. */
void pk_put_part_names(pk_writer *writer, const char *before);
void pk_put_parts(pk_writer *writer, const char *before, size_t body);

/* Whether a kept column would be read back as a part, and so needs kept_ in front of its name. */
bool pk_is_named_as_part(const pk_writer *writer, const char *name);

/* clumps.c */

/* Calls `write` on the content with each clump replaced by its spheres. */
packing_status pk_write_clumps_as_spheres(pk_writer *writer,
                                          packing_status (*write)(pk_writer *writer));

#endif
