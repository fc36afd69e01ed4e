/* What a file of spheres holds, whatever its format. */
#ifndef PK_IO_CONTENT_H
#define PK_IO_CONTENT_H

#include "io/bodies/parts.h"
#include "io/box.h"
#include "io/text/text.h"

/* A name is cut to PK_STEM_SIZE before it gets a suffix such as "[2]". */
enum { PK_MAX_SPHERES = INT32_MAX, PK_NAME_SIZE = 256, PK_STEM_SIZE = 200 };

/* Lengths and the bounds of a box stay below these, so that sums of a few are finite. */
#define PK_MAX_LENGTH 1e300
#define PK_MAX_BOUND 1e305

/* What the cells of a column are. Words hold reals, which hold integers. */
typedef enum pk_kind { PK_UNDECLARED, PK_INTEGERS, PK_REALS, PK_WORDS, PK_LOGICALS } pk_kind;

/* A column that the solver has no use for. The cells of rows past `count` are empty. */
typedef struct pk_column {
    char name[PK_NAME_SIZE];
    pk_kind declared; /* by the file or its format */
    size_t place;     /* among the file's columns, from 1; 0 if it had none */
    char *text;       /* the cells, each with a NUL after it */
    size_t size;
    size_t text_capacity;
    size_t *starts;
    size_t count;
    size_t capacity;
} pk_column;

typedef struct pk_pair {
    size_t first;
    size_t second;
    double force;
} pk_pair;

/* Formats that differ in their separator alone are one family. */
typedef enum pk_family {
    PK_NO_FAMILY,
    PK_TABLE,
    PK_XYZ,
    PK_LAMMPS_DATA,
    PK_LAMMPS_DUMP,
    PK_XYZD,
    PK_VTK,
    PK_VOXELS,
    PK_GMSH
} pk_family;

/* What a file said besides its spheres, which a writer carries on or reports as lost. */
typedef struct pk_source {
    pk_family family;
    pk_box box;
    double *positions; /* as they were read; NULL unless something follows their movement */
    size_t places[PACKING_MAX_DIMENSION + 1]; /* of the axes, then the radius, as a column's */
    size_t part_places[PK_PARTS];
    bool reworded;        /* it had no header, or other names for its lengths than we write */
    bool unwrapped;       /* the positions count their crossings of periodic faces */
    bool outside;         /* some lie beyond a periodic face */
    bool images_included; /* in the positions, although there may be image flags too */
    struct pk_verbatim *verbatim; /* NULL unless the layout is to be kept */

    /* XYZ: key=value pairs; those of the box apart. A dump: ITEM lines, each with its value. */
    pk_column keys, box_keys;
    bool typed_by_species; /* the column `type` was a species, or a dump's `element` */

    /* LAMMPS */
    uint64_t timestep;
    uint64_t type_count;   /* as a data file declares it */
    pk_column type_labels; /* of all those types, in order */
    bool triclinic;        /* it had tilts, if only of 0 so that it may be sheared later */
    double bounds[3][2];   /* as the header of a tilted cell has them; else 0 */
    char boundaries[3][3]; /* such as "fm"; or empty */
} pk_source;

typedef struct pk_content {
    int dimension;
    size_t count;
    double *positions;
    double *radii;
    pk_file_body *bodies;         /* NULL while there are only spheres */
    const pk_file_clumps *clumps; /* the handle's */
    bool flat;                    /* the file had a third axis with one value, `flat_z` */
    double flat_z;
    pk_box box; /* also for the third axis of flat data */
    pk_column *columns;
    size_t column_count;
    size_t column_capacity;
    bool columns_set; /* by the caller */
    pk_pair *pairs;
    size_t pair_count;
    double *facets; /* of a solid, in place of spheres: `dimension` corners each */
    size_t facet_count;
    size_t facet_capacity;
    pk_source source;
} pk_content;

pk_content pk_no_content(void);
void pk_content_free(pk_content *content);

/* Room for the spheres of an empty content. Each function that returns a bool fails only for lack
   of memory. */
bool pk_content_allocate(pk_content *content, int dimension, size_t capacity);

/* Gives a content that has no bodies so many, each a sphere that is not turned. */
bool pk_content_add_bodies(pk_content *content, size_t capacity);

/* An empty column at the end, or NULL. It invalidates pointers to the others. */
pk_column *pk_content_add_column(pk_content *content, const char *name);
void pk_content_remove_column(pk_content *content, const pk_column *column);
pk_column *pk_content_find(const pk_content *content, const char *name);

/* Puts a column in place of the one of its name, or at the end, and takes over its memory. */
bool pk_content_put_column(pk_content *content, pk_column *column);

/* The same for a caller's column. New types end the file's numbering of the old ones, and a species
   that stood for those gets its own name back. */
bool pk_content_set_column(pk_content *content, pk_column *column);

static inline double pk_coordinate(const pk_content *content, size_t sphere, int axis)
{
    return content->positions[sphere * (size_t)content->dimension + (size_t)axis];
}

static inline pk_file_body pk_body_at(const pk_content *content, size_t index)
{
    return content->bodies == NULL ? PK_PLAIN_BODY : content->bodies[index];
}

/* From a body's centre to its farthest point. */
double pk_reach_at(const pk_content *content, size_t index);

/* 0 on the missing axes. */
pk_point pk_centre(const pk_content *content, size_t sphere);

/* Makes 3D spheres whose z are all equal into 2D ones, and says whether it did. */
bool pk_content_flatten(pk_content *content);

/* Copies a cell for a row past all earlier ones. Returns the copy, which the caller may shorten in
   place, or NULL. */
char *pk_column_put(pk_column *column, size_t row, pk_text cell);
const char *pk_column_cell(const pk_column *column, size_t row);
void pk_column_free(pk_column *column);

#endif
