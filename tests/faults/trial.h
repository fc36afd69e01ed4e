/* A problem of the property tests, with its settings and the handle that solves it. */
#ifndef TESTS_TRIAL_H
#define TESTS_TRIAL_H

#include "meshes.h"
#include "scenes.h"

enum { MOST_SPHERES = 120, MOST_FACETS = 3 };

/* The side of a grid's cell that holds a sphere of diameter 1 with room to spare. */
#define LOOSE_CELL 1.15

typedef enum algorithm_kind { AUTO, DAHA, AHA, NAP, NAV } algorithm_kind;
typedef enum constraint_kind { NONSMOOTH, SMOOTH, CUBIC } constraint_kind;

/* Each ends with NULL. */
extern const char *const algorithm_names[];
extern const char *const constraint_names[];

/* Holds pointers into itself, so it stays where it was made. Arrays have room for MOST_SPHERES. */
typedef struct trial {
    dice random;
    problem task;
    algorithm_kind algorithm;
    constraint_kind constraint;
    packing_solver *solver;
    double scale, offset; /* of lengths, and of the centre on each axis */
    double side;          /* of the region where things happen, before scaling */
    double vertices[MOST_FACETS * 9];
    mesh solid;
    packing_wall ball;                       /* what a wall of the host's own stands for */
    double witness[MOST_SPHERES * MAX_AXES]; /* see witness.h */
    char summary[256];
} trial;

/* A run, or a time step with its arguments. */
typedef struct call {
    bool by_time_step;
    double dt;
    double wishes[MOST_SPHERES * MAX_AXES];
} call;

/* With no spheres and no handle. */
void trial_create(trial *drawn, int dimension);
/* Makes the handle, once the problem is filled in. */
void trial_open(trial *drawn);
void trial_tell_method(trial *drawn);
void trial_free(trial *drawn);

/* A random point of the region. */
void trial_point(const trial *drawn, dice *random, double *point);

#endif
