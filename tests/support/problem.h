/* A problem as the tests describe it. The checker reads this, and never asks a handle what it was
   told. To check bare arrays, start from problem_empty() and point the fields at them. */
#ifndef TESTS_PROBLEM_H
#define TESTS_PROBLEM_H

#include <packing/packing.h>
#include <stdbool.h>

enum { MAX_AXES = PACKING_MAX_DIMENSION, MAX_WALLS = 8, MAX_CLUMPS = 4 };

typedef enum objective_kind {
    OBJECTIVE_QUADRATIC,
    OBJECTIVE_NEAREST,
    OBJECTIVE_NONE,
    OBJECTIVE_FIELD,
    OBJECTIVE_CUSTOM
} objective_kind;

typedef struct problem_link {
    size_t first, second; /* indices */
    double length;
    unsigned flags;
} problem_link;

typedef struct problem_clump {
    size_t count;
    double *centres, *radii;
    double largest; /* of the radii */
} problem_clump;

typedef struct problem {
    int dimension;
    size_t count;
    double *positions; /* the start */
    double *radii;
    double *targets;    /* NULL: the start */
    double *mobilities; /* NULL: 1 */
    double *weights;    /* NULL: 1 */
    double *groups;     /* NULL: 0 */
    double *locks;      /* NULL: 0 */
    /* Bit b of entry a: groups a and b pass through each other. */
    uint64_t exempt[PACKING_GROUP_COUNT];

    /* NULL for spheres. After problem_make_bodies(), the properties of the same names. A body has
       one shape at most, and an ellipsoid's radius is the least of its semi-axes. */
    double *orientations; /* the start */
    double *lengths, *semi_axes, *clumps, *spins;
    double *rotational_mobilities; /* NULL: the default */
    size_t clump_count;
    problem_clump clump_shapes[MAX_CLUMPS];

    double lower[MAX_AXES], upper[MAX_AXES];
    int periodic[MAX_AXES];
    /* If `tilted`, edge k of the cell at `lower` is side k of the box plus this. */
    bool tilted;
    double tilt[MAX_AXES][MAX_AXES];
    double clearance, wall_clearance;
    size_t wall_count;
    packing_wall walls[MAX_WALLS];
    uint64_t wall_ids[MAX_WALLS]; /* set by problem_load() */
    size_t link_count;
    problem_link *links;

    objective_kind objective;
    double field[MAX_AXES];
    packing_objective custom;
    /* The largest |grad W| met, if it is known to be above that of the start. */
    double largest_gradient;
    double tolerance, overlap_tolerance;
    bool move_pinned;
    /* A step may list the contacts of a pose on the way, as one that starts with overlap may. */
    bool rocking;
} problem;

/* No spheres, no box, and the library's default objective and tolerances. */
problem problem_empty(int dimension);

/* `count` spheres of diameter 1 at the origin. problem_free() frees every array that it holds. */
problem problem_create(int dimension, size_t count);
void problem_free(problem *task);

void problem_set_cube(problem *task, double lower, double upper, bool periodic);
/* Gives a zeroed wall of that shape to fill in. */
packing_wall *problem_add_wall(problem *task, packing_shape shape);
void problem_add_link(problem *task, size_t first, size_t second, double length, unsigned flags);
void problem_exempt(problem *task, int first_group, int second_group);
void problem_set_mobility(problem *task, size_t sphere, double mobility);

/* Makes the spheres unturned bodies, with no shape and no spin yet. */
void problem_make_bodies(problem *task);
void problem_set_ellipsoid(problem *task, size_t body, const double *semi_axes);
/* Copies the arrays, and returns the number that a fresh handle will give the clump. */
double problem_add_clump(problem *task, size_t count, const double *centres, const double *radii);

/* Tells a fresh handle of the same dimension the whole problem. */
packing_status problem_load(problem *task, packing_solver *solver);
packing_status problem_load_cell(const problem *task, packing_solver *solver);
packing_status problem_load_objective(const problem *task, packing_solver *solver);
packing_status problem_load_clumps(const problem *task, packing_solver *solver);
packing_status problem_load_shapes(const problem *task, packing_solver *solver);
/* Takes the count, poses, shapes and spins from a handle that has made its own bodies. */
void problem_read_bodies(problem *task, const packing_solver *solver);
/* A new handle that holds the problem. Aborts with the message if the library refuses it. */
packing_solver *problem_solver(problem *task);

/* These abort when memory runs out. The caller frees what they return. */
void *allocate_zeroed(size_t count, size_t size);
double *filled(size_t count, double value);
double *copy_of(const double *values, size_t count);
double *read_positions(const packing_solver *solver);
packing_contact *read_contacts(const packing_solver *solver, size_t *count);
double *read_property(const packing_solver *solver, packing_property property);
double *read_contact_points(const packing_solver *solver, size_t count);

/* FNV-1a. */
#define HASH_START UINT64_C(0xcbf29ce484222325)
uint64_t hash_more(uint64_t hash, const void *data, size_t size);

/* Of the bits of the positions, the contacts and their forces, and the iteration count. */
uint64_t hash_of_state(const packing_solver *solver);

static inline size_t problem_coordinates(const problem *task)
{
    return task->count * (size_t)task->dimension;
}

static inline bool problem_has_bodies(const problem *task)
{
    return task->orientations != NULL;
}

static inline size_t problem_orientation_width(const problem *task)
{
    return task->dimension == 3 ? 4 : 1;
}

static inline double problem_mobility(const problem *task, size_t sphere)
{
    return task->mobilities != NULL ? task->mobilities[sphere] : 1;
}

static inline bool problem_is_locked(const problem *task, size_t sphere, int axis)
{
    return task->locks != NULL && ((unsigned)task->locks[sphere] >> axis & 1U) != 0;
}

static inline bool problem_is_free(const problem *task, size_t sphere, int axis)
{
    return problem_mobility(task, sphere) > 0 && !problem_is_locked(task, sphere, axis);
}

static inline double problem_edge(const problem *task, int edge, int axis)
{
    return task->tilt[edge][axis] + (axis == edge ? task->upper[axis] - task->lower[axis] : 0);
}

#endif
