/* What all SVG files share. */
#ifndef PICTURE_SVG_H
#define PICTURE_SVG_H

#include <stdio.h>

/* The size of a picture's SVG in pixels; the height is the most it can be. */
enum { SVG_WIDTH = 800, SVG_HEIGHT = 880 };

/* Opens the svg element, with a white ground and the default type. */
void svg_begin(FILE *file, double width, double height);

#endif
