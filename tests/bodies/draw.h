/* Random problems with bodies. Each has room to spare, so a solve should certify it. */
#ifndef TESTS_BODIES_DRAW_H
#define TESTS_BODIES_DRAW_H

#include "body_scenes.h"
#include "meshes.h"

typedef struct drawn {
    problem task;
    mesh facets;
    double unit; /* the length by which all was scaled */
    char name[160];
} drawn;

drawn draw_bodies(dice *random);
void drawn_free(drawn *trial);

#endif
