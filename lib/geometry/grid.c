/* Sorts the spheres into levels and cells. grid_search.c reads the result. */
#include "geometry/grid.h"

#include "kernels/dense.h"
#include "kernels/images.h"
#include "kernels/specialise.h"
#include "support/memory.h"
#include "support/random.h"

#include <string.h>

/* So few spheres are faster to scan than to look up. */
enum { UNCUT = 48 };

uint64_t pk_grid_fold(const pk_level *level, size_t k, uint64_t row, int64_t cell)
{
    return level->hashed ? pk_mix(row + (uint64_t)cell + 1)
                         : (row + (uint64_t)cell) * (uint64_t)level->cells[k - 1];
}

static bool make_room(pk_grid *grid)
{
    const size_t dimension = grid->input.space->dimension;
    const size_t count = grid->input.count;
    const size_t room = (count / PK_WIDEST + 2) * PK_WIDEST;
    const size_t width = (dimension + 2) * sizeof(double) + 2 * sizeof(uint32_t) + 2;
    if (!pk_reserve(&grid->memory, &grid->memory_capacity, 0, room * width, 1)) {
        return false;
    }
    double *doubles = (void *)grid->memory;
    for (size_t axis = 0; axis <= dimension; axis++, doubles += room) {
        *(axis < dimension ? &grid->cloud.centre[axis] : &grid->cloud.extent) = doubles;
        memset(doubles + count, 0, PK_WIDEST * sizeof *doubles);
    }
    grid->cell = (void *)doubles;
    grid->cloud.sphere = (void *)(grid->cell + room);
    grid->place = grid->cloud.sphere + room;
    grid->level = (void *)(grid->place + room);
    grid->inner = grid->level + room;
    memset(grid->cloud.sphere + count, 0, PK_WIDEST * sizeof(uint32_t));
    return true;
}

enum { WIDEST, NARROWEST_INVERSE, HAS_POINTS };

static void extent_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const pk_grid_input *input = context;
    double widest = 0;
    double narrowest = PK_LARGEST;
    double least_radius = PK_LARGEST;
    for (size_t i = begin; i < end; i++) {
        widest = pk_max(widest, pk_grid_extent(input, i));
        narrowest = pk_min(narrowest, pk_grid_extent(input, i));
        least_radius = pk_min(least_radius, input->radii[i]);
    }
    totals->max[WIDEST] = widest;
    totals->max[NARROWEST_INVERSE] = pk_ratio(1, narrowest);
    totals->max[HAS_POINTS] = least_radius + input->padding == 0;
}

/* One level for each halving of the extent that occurs, and another for its points. */
static bool assign_levels(pk_grid *grid)
{
    const pk_grid_input *input = &grid->input;
    const pk_totals sizes = pk_parallel(input->team, input->count, PK_BLOCK, extent_task, input);
    const double widest = sizes.max[WIDEST];
    size_t counts[PK_LEVELS] = {0};
    double extents[PK_LEVELS] = {0};
    const bool alike = sizes.max[HAS_POINTS] == 0 && widest * sizes.max[NARROWEST_INVERSE] <= 2;
    if (alike) {
        memset(grid->level, 0, input->count);
        counts[0] = input->count;
        extents[0] = widest;
    }
    for (size_t i = 0; !alike && i < input->count; i++) {
        const double extent = pk_grid_extent(input, i);
        const size_t halvings = extent * 0x1p15 <= widest ? 15 : (size_t)ilogb(widest / extent);
        const size_t kind = 2 * halvings + (input->radii[i] + input->padding == 0);
        grid->level[i] = (uint8_t)kind;
        counts[kind]++;
        extents[kind] = pk_max(extents[kind], extent);
    }
    uint8_t level_of[PK_LEVELS] = {0};
    grid->level_count = 0;
    for (size_t kind = 0; kind < PK_LEVELS; kind++) {
        level_of[kind] = (uint8_t)grid->level_count;
        grid->level_count += counts[kind] > 0;
    }
    if (grid->level_count > grid->level_capacity) {
        if (!pk_resize(&grid->levels, 0, grid->level_count + 2, sizeof *grid->levels)) {
            return false;
        }
        grid->level_capacity = grid->level_count + 2;
    }
    for (size_t kind = 0; kind < PK_LEVELS; kind++) {
        if (counts[kind] > 0) {
            grid->levels[level_of[kind]] =
                (pk_level){.count = counts[kind], .extent = extents[kind], .points = kind % 2 == 1};
        }
    }
    for (size_t i = 0; !alike && i < input->count; i++) {
        grid->level[i] = level_of[grid->level[i]];
    }
    return true;
}

/* Cuts the axes into cells at least `side` long, and returns how many cells that makes. */
static double cut(const pk_space *space, const double *spans, double side, pk_level *level)
{
    double total = 1;
    size_t stencil = 1;
    level->axis_count = 0;
    for (size_t axis = 0; axis < space->dimension && level->count > UNCUT; axis++) {
        const bool wraps = space->period[axis] > 0;
        const double span = wraps ? space->period[axis] : spans[axis];
        /* Beyond 1e12 cells, rounding could misplace a sphere by more than the sides allow for. */
        const double length = pk_max(pk_max(side, span * 1e-12), DBL_MIN);
        const double cells = floor(span / length) + !wraps;
        if (cells >= 4 && (level->axis_count < 3 || 8 * stencil < level->count)) {
            level->axes[level->axis_count] = axis;
            level->cells[level->axis_count] = (int64_t)cells;
            level->per_length[level->axis_count++] = wraps ? cells / span : 1 / length;
            total *= cells;
            stencil *= 3;
        }
    }
    return total;
}

static void plan_level(const pk_grid *grid, const double *spans, double seeker, pk_level *level)
{
    const pk_space *space = grid->input.space;
    const double side = (level->extent + seeker) * 1.004;
    double cells = cut(space, spans, side, level);
    if (cells > 2 * (double)level->count) {
        const double stretch = pow(cells / (double)level->count, 1 / (double)level->axis_count);
        cells = cut(space, spans, side * pk_min(stretch, 2), level);
    }
    level->hashed = cells > 4 * (double)grid->input.count;
    level->bucket_count = level->hashed ? 4 : (size_t)cells;
    while (level->hashed && level->bucket_count < 2 * level->count) {
        level->bucket_count *= 2;
    }
    if (!level->hashed && level->axis_count == 2) {
        level->row_count = 2;
        level->rows[1] = level->cells[0];
    } else if (!level->hashed && level->axis_count == 3) {
        const int64_t row = level->cells[0];
        const int64_t layer = row * level->cells[1];
        const int64_t rows[PK_MOST_ROWS] = {0, row, layer - row, layer, layer + row};
        level->row_count = PK_MOST_ROWS;
        memcpy(level->rows, rows, sizeof rows);
    }
}

static void locate_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const pk_grid *grid = context;
    (void)totals;
    for (size_t i = begin; i < end; i++) {
        const pk_level *level = &grid->levels[grid->level[i]];
        const double *point = grid->input.positions + i * grid->input.space->dimension;
        uint64_t name = 0;
        bool inner = level->row_count > 0;
        for (size_t k = level->axis_count; k-- > 0;) {
            const int64_t cell = (int64_t)pk_grid_coordinate(grid, level, k, point);
            inner &= (uint64_t)(cell - 1) < (uint64_t)(level->cells[k] - 2);
            name = k == 0 ? name + (uint64_t)cell : pk_grid_fold(level, k, name, cell);
        }
        grid->cell[i] = name;
        grid->inner[i] = inner;
        grid->place[i] = (uint32_t)pk_grid_bucket(level, name);
    }
}

PK_INLINE void copy_to_cloud(size_t axes, const pk_grid *grid, size_t begin, size_t end)
{
    const pk_grid_input *input = &grid->input;
    for (size_t place = begin; place < end; place++) {
        const size_t i = grid->cloud.sphere[place];
        UNROLL
        for (size_t axis = 0; axis < axes; axis++) {
            grid->cloud.centre[axis][place] = input->positions[i * axes + axis];
        }
        grid->cloud.extent[place] = pk_grid_extent(input, i);
    }
}

static void cloud_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const pk_grid *grid = context;
    (void)totals;
    PK_WITH_AXES(grid->input.space->dimension, copy_to_cloud(axes, grid, begin, end));
}

/* A counting sort; `place` holds each sphere's bucket before it. */
static void sort_by_bucket(pk_grid *grid, size_t buckets)
{
    const size_t count = grid->input.count;
    uint32_t *restrict start = grid->start;
    uint32_t *restrict place = grid->place;
    memset(start, 0, (buckets + 1) * sizeof *start);
    for (size_t i = 0; i < count; i++) {
        start[place[i]]++;
    }
    uint32_t sum = 0;
    for (size_t bucket = 0; bucket <= buckets; bucket++) {
        sum += start[bucket];
        start[bucket] = sum;
    }
    for (size_t i = count; i-- > 0;) {
        place[i] = --start[place[i]];
        grid->cloud.sphere[place[i]] = (uint32_t)i;
    }
}

static bool make_upright(pk_grid *grid)
{
    const pk_space *space = grid->input.space;
    const size_t length = grid->input.count * space->dimension;
    if (!pk_reserve(&grid->upright, &grid->upright_capacity, 0, length, sizeof *grid->upright)) {
        return false;
    }
    for (size_t at = 0; at < length; at += space->dimension) {
        pk_make_upright(space, grid->input.positions + at, grid->upright + at);
    }
    grid->box = pk_upright_space(space);
    grid->input.space = &grid->box;
    grid->input.positions = grid->upright;
    return true;
}

bool pk_grid_build(pk_grid *grid, const pk_grid_input *given)
{
    const size_t dimension = given->space->dimension;
    const pk_grid_input *input = &grid->input;
    grid->input = *given;
    if (given->space->tilted != NULL && given->space->periodic && !make_upright(grid)) {
        return false;
    }
    if (input->count == 0) {
        return true;
    }
    if (!make_room(grid) || !assign_levels(grid)) {
        return false;
    }
    double spans[PK_AXES] = {0};
    bool open = false;
    for (size_t axis = 0; axis < dimension; axis++) {
        open |= input->space->period[axis] == 0;
    }
    if (open && input->count > UNCUT) {
        pk_dense_bounds((pk_layout){input->count, dimension, 0, input->team}, input->positions,
                        grid->origin, spans);
        for (size_t axis = 0; axis < dimension; axis++) {
            spans[axis] -= grid->origin[axis];
        }
    }
    size_t buckets = 0;
    double seeker = 0; /* the largest extent that will look through the level */
    for (size_t k = grid->level_count; k-- > 0;) {
        pk_level *level = &grid->levels[k];
        seeker = pk_max(seeker, level->extent);
        plan_level(grid, spans, seeker, level);
        level->first_bucket = buckets;
        buckets += level->bucket_count;
    }
    if (buckets >= UINT32_MAX ||
        !pk_reserve(&grid->start, &grid->start_capacity, 0, buckets + 1, sizeof *grid->start)) {
        return false;
    }
    pk_parallel(input->team, input->count, PK_BLOCK, locate_task, grid);
    sort_by_bucket(grid, buckets);
    pk_parallel(input->team, input->count, PK_BLOCK, cloud_task, grid);
    return true;
}

void pk_grid_release(pk_grid *grid)
{
    pk_free(grid->upright);
    pk_free(grid->levels);
    pk_free(grid->memory);
    pk_free(grid->start);
    *grid = (pk_grid){0};
}
