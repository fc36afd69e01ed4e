/* Chooses the lines that stand for a wall of facets. */
#ifndef PICTURE_MESH_H
#define PICTURE_MESH_H

#include "scene.h"

/* Appends them to the picture's. False for lack of memory. */
bool mesh_add_lines(picture *scene, const packing_wall *wall);

#endif
