/* The colours of pictures, pages and plots, as 0xRRGGBB. */
#ifndef PICTURE_PALETTE_H
#define PICTURE_PALETTE_H

#include "picture.h"

enum { PALETTE_TYPES = 10 };

/* The colour of a shade from 0 to 255, or with PICTURE_TYPE of a type. */
unsigned palette_colour(picture_colouring colouring, size_t shade);

/* The colour of force chains that stands out from a colouring. */
unsigned palette_chains(picture_colouring colouring);

/* "auto", "overlap", "pressure", "type" or "size". */
const char *palette_name(picture_colouring colouring);

#endif
