/* The box and the walls that the options describe. */
#ifndef CLI_CONTAINER_H
#define CLI_CONTAINER_H

#include "bounds.h"

/* What goes with a wall. */
typedef struct wall_source {
    const char *name; /* For messages. */
    double *vertices; /* Owned. */
    uint64_t id;      /* In the solver. */
} wall_source;

typedef struct container {
    box bounds;
    size_t wall_count;
    packing_wall *walls;
    wall_source *sources;
    int wall_dimension;  /* Of the solids; 0 without one. */
    int shape_dimension; /* That the options of shapes suggest; or 0. */
    double scale;        /* The size of the solver's container over that of these walls. */
} container;

/* Reads the box, the round walls and the solids. Their number of axes may still be unknown. */
container container_parse(const request *asked);
void container_free(container *self);

/* Whether an option gives the size of a container. */
bool container_is_given(const request *asked);

/* Completes it for a file's spheres, as box_resolve() does. */
void container_fit_file(container *self, const request *asked, bool walls, packing_data *data);

/* The number of axes of new bodies: as given, as the other options imply, or else `fallback`. */
int container_choose_dimension(const container *self, const request *asked, int fallback);

/* Completes it for new spheres. Without a given size, it is the shape of --container. */
void container_fit_new(container *self, const request *asked);

/* The same where that shape is to hold a file's bodies, which reach so far from their centres. */
void container_enclose(container *self, const request *asked, const packing_data *data,
                       const double *reaches);

void container_set_on_solver(container *self, packing_solver *solver);

/* The radius of its outer round wall; or 0. */
double container_radius(const container *self);

/* What a contact's wall is called. */
const char *container_wall_name(const container *self, uint64_t id);

#endif
