/* What one linearisation cannot see along the straight paths from `spheres.anchor` to the ends of a
   time step, which are in `spheres.spare`. */
#ifndef PK_METHODS_PATH_H
#define PK_METHODS_PATH_H

#include "methods/problem.h"

/* Measures the links and curved walls along the paths. `error` receives the most that a row is off,
   relative to its length. If any is broken by more than `allowed`, or `always`, their rows are
   linearised anew and `changed` is set. */
packing_status pk_path_bend_rows(pk_problem *problem, double dt, double allowed, bool always,
                                 double *error, bool *changed);

/* PACKING_ERROR_STATE if two spheres would meet through a periodic image other than the nearest.
   Once the anchor has left the start, a force must instead act through the image that is nearest at
   the end, or nobody could verify it: PACKING_RUNNING if one does not. */
packing_status pk_path_check_images(const pk_problem *problem, double longest_move,
                                    bool anchor_moved);

#endif
