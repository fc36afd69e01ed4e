/* Gaps of pieces, by seeking the plane that separates them best. A gap is relative, and below 0 an
   overlap. It is right to about GAP_ACCURACY, but any below -0.999 may read as -1.

   The search ends early, with a gap of at least `enough`, once it knows that there is one. */
#ifndef TESTS_PLANES_H
#define TESTS_PLANES_H

#include "pieces.h"

#define GAP_ACCURACY 2e-12

/* `between` leads from the middle of `second` to that of `first`, which is a body's. `margin` is
   added to their skins. */
double gap_of_pieces(int dimension, const piece *first, const piece *second, vec between,
                     double margin, double enough);

/* The least over the wall's images. `centre` is that of the piece's body. It does not tell the
   sides of a facet apart. */
double gap_to_wall(const problem *task, const packing_wall *wall, size_t body, vec centre,
                   const piece *part, double enough);

/* Whether a body's centre is on the wrong side of a solid, or a facet parts it from a piece. */
bool is_cut_off(const problem *task, const packing_wall *wall, pose where, size_t body);

#endif
