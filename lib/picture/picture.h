/** @file
 *  Pictures and animations of packings, for the command, the examples and Python. A static helper
 *  library: no part of libpacking's ABI.
 *
 *      picture *film = picture_create(2, "A crowd");
 *      while (...) {
 *          packing_advance(solver, ...);
 *          picture_capture(film, solver, NULL);
 *      }
 *      picture_save(film, "crowd.html");      // every frame, in a page that works offline
 *      picture_save(film, "crowd.svg");       // the last frame
 *      picture_destroy(film);
 *
 *  Arrays and strings are copied. A call that fails returns false and sets errno. The failure is
 *  remembered and also fails picture_save(), so checking that call alone is enough. */
#ifndef PICTURE_H
#define PICTURE_H

#include <packing/walls.h>
#include <stdbool.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The most axes that can be drawn. */
#define PICTURE_MAX_DIMENSION 3

/** A title, a style, a run of frames and a convergence plot. */
typedef struct picture picture;

/** What a sphere's colour shows. */
typedef enum picture_colouring {
    PICTURE_AUTO,     /**< The first of overlap, type, pressure and size that tells something. */
    PICTURE_OVERLAP,  /**< Its worst overlap, on a log scale from 1e-9 to 1. */
    PICTURE_PRESSURE, /**< Its pressure. */
    PICTURE_TYPE,     /**< Its type. */
    PICTURE_SIZE      /**< Its radius. */
} picture_colouring;

/** A clump, as packing_get_clump() gives it. */
typedef struct picture_clump {
    size_t count;
    const double *centres;
    const double *radii;
} picture_clump;

/** One state, as plain arrays. Zero it first: all but `positions` and `radii` may be NULL. */
typedef struct picture_frame {
    const char *caption;
    double time; /**< Its place on the convergence plot, in iterations. */
    size_t count;
    const double *positions; /**< Interleaved; drawn wrapped on periodic axes. */
    const double *radii;
    const double *overlaps;
    const double *pressures;
    size_t contact_count; /**< The length of the next three arrays. */
    const size_t *first;
    const size_t *second;
    const double *forces;
    const double *lower; /**< The box, as for packing_set_box(). */
    const double *upper;
    const int *periodic;
    /** A tilted cell in place of the box, as for packing_data_set_edges(); `periodic` is then for
     *  its edges. */
    const double *origin, *edges;
    /** The properties #PACKING_ORIENTATION, #PACKING_LENGTH, #PACKING_SEMI_AXES and #PACKING_CLUMP,
     *  as packing_get_property() gives them. */
    const double *orientations, *lengths, *semi_axes, *clumps;
    size_t clump_count;
    const picture_clump *clump_list; /**< Number 1 comes first. */
} picture_frame;

/** An empty picture for 1 to #PICTURE_MAX_DIMENSION axes, or NULL, which every call accepts. */
picture *picture_create(int dimension, const char *title);

void picture_destroy(picture *self);

/** Chooses the colouring and whether force chains are drawn. A page starts with these settings,
 *  and its reader can change them. */
void picture_set_style(picture *self, picture_colouring colouring, bool chains);

/** Sets the walls of the frames that follow, as packing_get_wall() gives them. One of shape
 *  #PACKING_DISTANCE is not drawn. Of a large mesh, only the outline is. */
bool picture_set_walls(picture *self, size_t count, const packing_wall *walls);

/** Gives each sphere of the frames that follow a type, from 0. `names` labels the first
 *  `name_count` types in the legend, and may be NULL. */
bool picture_set_types(picture *self, size_t count, const size_t *types, size_t name_count,
                       const char *const *names);

/** Appends a frame. The count may differ from frame to frame. Long runs are thinned out evenly to
 *  bound the page's size; the first and the last frame always stay. */
bool picture_add_frame(picture *self, const picture_frame *frame);

/** Appends the solver's present state: bodies, overlaps, pressures, forces, box and walls. */
bool picture_capture(picture *self, const packing_solver *solver, const char *caption);

/** Appends a point to the page's convergence plot. A value of NaN is left out. */
bool picture_add_progress(picture *self, double iteration, double overlap, double residual);

/** Writes the last frame as SVG; in 3D, seen from a fixed corner. */
bool picture_write_svg(const picture *self, FILE *file);

/** Writes all frames as one HTML page that needs no network. */
bool picture_write_html(const picture *self, FILE *file);

/** Whether a path ends in .svg, .html or .htm, in any letter case. */
bool picture_knows_path(const char *path);

/** Writes SVG or HTML by the path's ending. An old file is replaced atomically. */
bool picture_save(const picture *self, const char *path);

#ifdef __cplusplus
}
#endif

#endif
