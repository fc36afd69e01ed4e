/* Periodic images as they are written: wrapped centres, and the columns that count the crossings
   or repeat a coordinate, which move with the spheres. */
#ifndef PK_IO_IMAGES_H
#define PK_IO_IMAGES_H

#include "io/content.h"

typedef enum pk_follower_form {
    PK_FOLLOWS_NOTHING,
    PK_IMAGE_FLAG,      /* ix */
    PK_UNWRAPPED,       /* xu */
    PK_SCALED,          /* xs */
    PK_SCALED_UNWRAPPED /* xsu */
} pk_follower_form;

typedef struct pk_follower {
    pk_follower_form form;
    int axis;
} pk_follower;

/* What a kept column follows, by its name and the family of the file that it came from. */
pk_follower pk_follower_named(const char *name, pk_family family);

/* A coordinate wrapped into the box; it is constant on a missing axis. */
double pk_written_coordinate(const pk_content *content, size_t sphere, int axis);

/* The same for the axes that the spheres have. */
pk_point pk_written_centre(const pk_content *content, size_t sphere);

/* Whether a sphere has moved since it was read in a way that may change a column of this axis. */
bool pk_has_moved(const pk_content *content, size_t sphere, int axis);

/* The nearest whole number that a file takes for an image flag. */
double pk_nearest_flag(double crossings);

/* A kept cell, true to the wrapped centre. It may lie in `buffer`. */
const char *pk_written_cell(const pk_content *content, const pk_column *column, size_t sphere,
                            pk_number_text *buffer);

/* Where the image flags of a content come from. */
typedef struct pk_images {
    const pk_column *by_axis[3]; /* flags, or else unwrapped coordinates; or NULL */
    bool in_columns;             /* some axis has one */
    bool in_positions;           /* they alone tell of a crossing */
} pk_images;

pk_images pk_images_find(const pk_content *content);

/* The image flag that goes with the wrapped centre. */
double pk_written_image(const pk_content *content, const pk_images *images, size_t sphere,
                        int axis);

/* Where the sphere is if its crossings of periodic faces are counted. */
pk_point pk_unwrapped_centre(const pk_content *content, const pk_images *images, size_t sphere);

/* How many centres lie beyond a periodic face. */
size_t pk_count_wrapped(const pk_content *content);

#endif
