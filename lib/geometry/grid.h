/* Finds the pairs of spheres whose extents meet, in time linear in the spheres and those pairs.

   Spheres of like size share a level, with cells made for the largest. Each sphere looks through
   half of its surroundings on its own level, and through all of them on the coarser ones. A level
   whose cells would far outnumber the spheres keeps them in a hash table instead. */
#ifndef PK_GEOMETRY_GRID_H
#define PK_GEOMETRY_GRID_H

#include "kernels/kernels.h"
#include "support/random.h"

enum { PK_LEVELS = 32 };

/* A sphere's cell is the first or the last along the k-th axis if these, shifted by 2k, are set. */
enum { PK_FIRST_CELL = 1, PK_LAST_CELL = 2 };

typedef struct pk_level {
    size_t count;
    double extent; /* the largest */
    bool points;   /* of radius 0, which never meet each other */
    bool merged;   /* it has more than one halving */
    size_t axis_count;
    size_t axes[PK_AXES]; /* those cut into cells; cells along the first lie side by side */
    int64_t cells[PK_AXES];
    double per_length[PK_AXES];
    bool hashed;
    size_t first_bucket, bucket_count;
    bool plain; /* cut along 2 or 3 axes, and not hashed */
} pk_level;

/* What a grid is made of. The extent of a sphere is its radius plus its skin. */
typedef struct pk_grid_input {
    const pk_space *space;
    const pk_kernels *kernels;
    pk_team *team;
    size_t count;
    const double *positions, *radii, *skin;
    double padding; /* on every radius */
} pk_grid_input;

/* It must not move in memory. A tilted cell is searched as the box that it maps onto, which finds
   some pairs too many. */
typedef struct pk_grid {
    pk_grid_input input;
    pk_space box;
    double *upright;
    size_t upright_capacity;
    double origin[PK_AXES];
    double steps[PK_AXES]; /* of the cloud, in a length of 1 along each axis */
    double per_length;     /* turns a length into the cloud's units, in which */
    double blur;           /* rounding moves a centre by up to this */
    bool blurred;          /* the scan finds too many, so its pairs are measured again */
    size_t level_count;
    pk_level *levels; /* coarsest first */
    pk_cloud cloud;
    uint64_t *cell;  /* by sphere, as are the next three */
    uint32_t *place; /* in the cloud */
    uint8_t *level, *edges;
    char *memory;    /* owns the cloud and the four above */
    uint32_t *start; /* of each bucket in the cloud */
    size_t level_capacity, memory_capacity, start_capacity;
} pk_grid;

static inline double pk_grid_extent(const pk_grid_input *input, size_t sphere)
{
    return input->radii[sphere] + input->skin[sphere] + input->padding;
}

/* Pairs as they are found. */
typedef struct pk_found {
    uint32_t *first, *second;
    size_t count, capacity;
} pk_found;

bool pk_found_reserve(pk_found *found, size_t count);

/* The input's arrays must outlive the searches. */
bool pk_grid_build(pk_grid *grid, const pk_grid_input *given);
void pk_grid_release(pk_grid *grid);

/* Appends the pairs that the spheres from `begin` to `end` are to find, each with its finder first.
   A pair has one finder. One that is within a rounding of meeting may be found too. The search may
   end early once there are more than `most`. */
bool pk_grid_search(const pk_grid *grid, size_t begin, size_t end, size_t most, pk_found *found);

/* A point's place along the k-th cut axis of a level, in cells. */
static inline double pk_grid_coordinate(const pk_grid *grid, const pk_level *level, size_t k,
                                        const double *point)
{
    const size_t axis = level->axes[k];
    const double turns = point[axis] * grid->input.space->inverse[axis];
    const double place = grid->input.space->period[axis] > 0
                             ? (turns - pk_round(turns) + 0.5) * (double)level->cells[k]
                             : (point[axis] - grid->origin[axis]) * level->per_length[k];
    return pk_clamp(place, 0, (double)level->cells[k] - 0x1p-10);
}

/* Folds the cell along the k-th axis into the name of a row of cells, from the last axis down. */
static inline uint64_t pk_grid_fold(const pk_level *level, size_t k, uint64_t row, int64_t cell)
{
    return level->hashed ? pk_mix(row + (uint64_t)cell + 1)
                         : (row + (uint64_t)cell) * (uint64_t)level->cells[k - 1];
}

static inline size_t pk_grid_bucket(const pk_level *level, uint64_t cell)
{
    return level->first_bucket + (size_t)(level->hashed ? cell & (level->bucket_count - 1) : cell);
}

#endif
