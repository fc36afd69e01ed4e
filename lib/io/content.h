/* What a file of spheres holds, whatever its format. */
#ifndef PK_IO_CONTENT_H
#define PK_IO_CONTENT_H

#include "io/text/text.h"

#include <packing/solver.h>

/* A name is cut to PK_STEM_SIZE before it gets a suffix such as "[2]". */
enum { PK_MAX_SPHERES = INT32_MAX, PK_NAME_SIZE = 256, PK_STEM_SIZE = 200 };

/* Lengths and the bounds of a box stay below these, so that sums of a few are finite. */
#define PK_MAX_LENGTH 1e300
#define PK_MAX_BOUND 1e305

/* A column that the solver has no use for. The cells of rows past `count` are empty. */
typedef struct pk_column {
    char name[PK_NAME_SIZE];
    char *text; /* the cells, each with a NUL after it */
    size_t size;
    size_t text_capacity;
    size_t *starts;
    size_t count;
    size_t capacity;
} pk_column;

typedef struct pk_box {
    double lower[PACKING_MAX_DIMENSION];
    double upper[PACKING_MAX_DIMENSION];
    bool periodic[PACKING_MAX_DIMENSION];
} pk_box;

typedef struct pk_pair {
    size_t first;
    size_t second;
    double force;
} pk_pair;

typedef struct pk_content {
    int dimension;
    size_t count;
    double *positions;
    double *radii;
    bool flat; /* the file had a third axis with one value, `flat_z` */
    double flat_z;
    pk_box box; /* also for the third axis of flat data */
    pk_column *columns;
    size_t column_count;
    size_t column_capacity;
    pk_pair *pairs;
    size_t pair_count;
    uint64_t timestep;   /* of a dump */
    uint64_t type_count; /* as a data file declares it */
} pk_content;

/* Infinite bounds on every axis. */
pk_box pk_no_box(void);

pk_content pk_no_content(void);
void pk_content_free(pk_content *content);

/* Room for the spheres of an empty content. Each function that returns a bool fails only for lack
   of memory. */
bool pk_content_allocate(pk_content *content, int dimension, size_t capacity);

/* An empty column at the end, or NULL. It invalidates pointers to the others. */
pk_column *pk_content_add_column(pk_content *content, const char *name);
void pk_content_remove_column(pk_content *content, const pk_column *column);
pk_column *pk_content_find(const pk_content *content, const char *name);

/* Makes 3D spheres whose z are all equal into 2D ones, and says whether it did. */
bool pk_content_flatten(pk_content *content);

/* Copies a cell for a row past all earlier ones. Returns the copy, which the caller may shorten in
   place, or NULL. */
char *pk_column_put(pk_column *column, size_t row, pk_text cell);
const char *pk_column_cell(const pk_column *column, size_t row);
void pk_column_free(pk_column *column);

#endif
