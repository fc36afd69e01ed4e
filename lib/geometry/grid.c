/* Sorts the spheres into levels and cells. grid_search.c reads the result. */
#include "geometry/grid.h"

#include "kernels/dense.h"
#include "kernels/images.h"
#include "kernels/specialise.h"
#include "support/memory.h"

#include <string.h>

/* So few spheres are faster to scan than to look up. */
enum { UNCUT = 48 };

/* Spheres in a cell: up to the first, scanning them is quicker than a search of another level. A
   merged level is split again if a sphere shares its cell with the second, on average. */
static const double sparse_cell = 6, crowded_cell = 30;

/* The blur that is let pass, as a share of an extent; and what single precision can add to one. */
static const double slight_blur = 1e-4, single_rounding = 1 + 4 * (double)FLT_EPSILON;

/* A lap is at most so many of the narrowest extent, unless that is fewer of the widest than this.
 */
static const double lap_extents = 1e5, least_lap_extents = 64;

/* In the cloud's steps: a lap, an extent that meets every other, and the most that is counted. */
static const double lap_steps = 0x1p32, widest_extent = 0x1p33, most_steps = 0x1p62;

static bool make_room(pk_grid *grid)
{
    const size_t dimension = grid->input.space->dimension;
    const size_t count = grid->input.count;
    const size_t room = (count / PK_WIDEST + 2) * PK_WIDEST;
    const size_t width = sizeof(uint64_t) + (dimension + 3) * sizeof(uint32_t) + 2;
    if (!pk_reserve(&grid->memory, &grid->memory_capacity, 0, room * width, 1)) {
        return false;
    }
    grid->cell = (void *)grid->memory;
    grid->place = (void *)(grid->cell + room);
    grid->cloud.sphere = grid->place + room;
    grid->cloud.extent = (void *)(grid->cloud.sphere + room);
    uint32_t *words = (void *)(grid->cloud.extent + room);
    for (size_t axis = 0; axis < dimension; axis++, words += room) {
        grid->cloud.centre[axis] = words;
        memset(words + count, 0, PK_WIDEST * sizeof *words);
    }
    grid->level = (void *)words;
    grid->edges = grid->level + room;
    grid->cloud.dimension = dimension;
    memset(grid->cloud.sphere + count, 0, PK_WIDEST * sizeof(uint32_t));
    memset(grid->cloud.extent + count, 0, PK_WIDEST * sizeof(float));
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

/* Up to 15. It reads the exponent, as ilogb() is a call. */
static size_t halvings(double widest, double extent)
{
    enum { MOST = PK_LEVELS / 2 - 1, MANTISSA_BITS = 52, BIAS = 1023 };
    const double ratio = extent * (1 << MOST) <= widest ? 1 << MOST : widest / extent;
    uint64_t bits = 0;
    memcpy(&bits, &ratio, sizeof bits);
    return (size_t)(bits >> MANTISSA_BITS) - BIAS;
}

/* How many spheres a cell of this side holds, if they are spread evenly. */
static double occupancy(const pk_space *space, const double *spans, double side, size_t count)
{
    double share = 1;
    for (size_t axis = 0; axis < space->dimension; axis++) {
        share *= spans[axis] > side ? side / spans[axis] : 1;
    }
    return share * (double)count;
}

/* One level for each halving of the extent that occurs, and another for its points. With `merge`,
   a level takes in the next ones while its cells stay sparse, since each level costs a search. */
static bool assign_levels(pk_grid *grid, const pk_totals *sizes, const double *spans, bool merge)
{
    const pk_grid_input *input = &grid->input;
    const double widest = sizes->max[WIDEST];
    size_t counts[PK_LEVELS] = {0};
    double extents[PK_LEVELS] = {0};
    const bool alike = sizes->max[HAS_POINTS] == 0 && widest * sizes->max[NARROWEST_INVERSE] <= 2;
    if (alike) {
        memset(grid->level, 0, input->count);
        counts[0] = input->count;
        extents[0] = widest;
    }
    for (size_t i = 0; !alike && i < input->count; i++) {
        const double extent = pk_grid_extent(input, i);
        const size_t kind = 2 * halvings(widest, extent) + (input->radii[i] + input->padding == 0);
        grid->level[i] = (uint8_t)kind;
        counts[kind]++;
        extents[kind] = pk_max(extents[kind], extent);
    }
    size_t kinds = 0;
    for (size_t kind = 0; kind < PK_LEVELS; kind++) {
        kinds += counts[kind] > 0;
    }
    if (kinds > grid->level_capacity) {
        if (!pk_resize(&grid->levels, 0, kinds + 2, sizeof *grid->levels)) {
            return false;
        }
        grid->level_capacity = kinds + 2;
    }
    uint8_t level_of[PK_LEVELS] = {0};
    pk_level *last = NULL;
    for (size_t kind = 0; kind < PK_LEVELS; kind++) {
        if (counts[kind] == 0) {
            continue;
        }
        if (merge && last != NULL && !last->points && kind % 2 == 0 &&
            occupancy(input->space, spans, 2 * last->extent, last->count + counts[kind]) <
                sparse_cell) {
            last->count += counts[kind];
            last->merged = true;
        } else {
            last = last == NULL ? grid->levels : last + 1;
            *last =
                (pk_level){.count = counts[kind], .extent = extents[kind], .points = kind % 2 == 1};
        }
        level_of[kind] = (uint8_t)(last - grid->levels);
        grid->level_count = (size_t)level_of[kind] + 1;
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
        const double span = spans[axis];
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
    level->plain = !level->hashed && (level->axis_count == 2 || level->axis_count == 3);
}

PK_INLINE void locate(size_t axes, const pk_grid *grid, const pk_level *level, size_t sphere)
{
    const double *point = grid->input.positions + sphere * grid->input.space->dimension;
    uint64_t name = 0;
    unsigned edges = 0;
    UNROLL
    for (size_t k = axes; k-- > 0;) {
        const int64_t cell = (int64_t)pk_grid_coordinate(grid, level, k, point);
        edges = edges << 2 | (cell == 0 ? PK_FIRST_CELL : 0U) |
                (cell + 1 == level->cells[k] ? PK_LAST_CELL : 0U);
        name = k == 0 ? name + (uint64_t)cell : pk_grid_fold(level, k, name, cell);
    }
    grid->cell[sphere] = name;
    grid->place[sphere] = (uint32_t)pk_grid_bucket(level, name);
    grid->edges[sphere] = (uint8_t)edges;
}

/* The copies stay in registers, though a store of a byte could change any original. */
PK_INLINE void locate_alike(size_t axes, pk_grid grid, pk_level level, size_t begin, size_t end)
{
    const pk_space space = *grid.input.space;
    grid.input.space = &space;
    for (size_t i = begin; i < end; i++) {
        locate(axes, &grid, &level, i);
    }
}

static void locate_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const pk_grid *grid = context;
    (void)totals;
    if (grid->level_count == 1) {
        PK_WITH_AXES(grid->levels->axis_count,
                     locate_alike(axes, *grid, *grid->levels, begin, end));
    }
    for (size_t i = begin; grid->level_count > 1 && i < end; i++) {
        const pk_level *level = &grid->levels[grid->level[i]];
        PK_WITH_AXES(level->axis_count, locate(axes, grid, level, i));
    }
}

PK_INLINE void copy_to_cloud(size_t axes, pk_grid grid, size_t begin, size_t end)
{
    for (size_t place = begin; place < end; place++) {
        const size_t i = grid.cloud.sphere[place];
        UNROLL
        for (size_t axis = 0; axis < axes; axis++) {
            const double way = grid.input.positions[i * axes + axis] - grid.origin[axis];
            grid.cloud.centre[axis][place] = (uint32_t)(int64_t)(way * grid.steps[axis]);
        }
        const double extent = single_rounding * pk_grid_extent(&grid.input, i) * grid.per_length;
        grid.cloud.extent[place] = (float)pk_min(extent + grid.blur, widest_extent);
    }
}

static void cloud_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const pk_grid *grid = context;
    (void)totals;
    PK_WITH_AXES(grid->input.space->dimension, copy_to_cloud(axes, *grid, begin, end));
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

/* A lap is the period or, along an open axis, so long that no difference wraps. Where that would
   blur the spheres, it is a whole fraction of this, and far pairs may seem near. */
static void choose_laps(pk_grid *grid, const pk_totals *sizes, double *spans)
{
    const pk_grid_input *input = &grid->input;
    const pk_space *space = input->space;
    double laps[PK_AXES];
    const double finest = pk_max(pk_ratio(lap_extents, sizes->max[NARROWEST_INVERSE]),
                                 least_lap_extents * sizes->max[WIDEST]);
    double longest = 0;
    bool aliased = false;
    pk_dense_bounds((pk_layout){input->count, space->dimension, 0, input->team}, input->positions,
                    grid->origin, spans);
    for (size_t axis = 0; axis < space->dimension; axis++) {
        spans[axis] -= grid->origin[axis];
        const double period = space->period[axis];
        const double whole =
            period > 0 ? period : pk_max(4 * spans[axis] + sizes->max[WIDEST], 1 / PK_LARGEST);
        laps[axis] = whole / ceil(pk_max(finest > 0 ? whole / finest : 1, 1));
        aliased |= laps[axis] < whole;
        longest = pk_max(longest, laps[axis]);
    }
    grid->blur = 0;
    for (size_t axis = 0; axis < space->dimension; axis++) {
        const double steps = spans[axis] / laps[axis] * lap_steps;
        /* If the centres are in images too far apart to count the steps, the axis is left out. */
        grid->steps[axis] = steps < most_steps ? lap_steps / laps[axis] : 0;
        grid->blur += 1 + 4 * DBL_EPSILON * steps;
        grid->cloud.step[axis] = (float)(laps[axis] / longest);
        spans[axis] = space->period[axis] > 0 ? space->period[axis] : spans[axis];
    }
    grid->per_length = lap_steps / longest;
    grid->blurred =
        aliased || grid->blur * sizes->max[NARROWEST_INVERSE] > slight_blur * grid->per_length;
}

static bool sort_into_cells(pk_grid *grid, const double *spans)
{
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
    pk_parallel(grid->input.team, grid->input.count, pk_block_size(grid->input.count), locate_task,
                grid);
    sort_by_bucket(grid, buckets);
    return true;
}

/* Whether merging was a mistake, as the small spheres are gathered in places. */
static bool is_crowded(const pk_grid *grid)
{
    bool crowded = false;
    for (const pk_level *level = grid->levels; level < grid->levels + grid->level_count; level++) {
        const uint32_t *start = grid->start + level->first_bucket;
        uint64_t squares = 0;
        for (size_t k = 0; level->merged && k < level->bucket_count; k++) {
            squares += (uint64_t)(start[k + 1] - start[k]) * (start[k + 1] - start[k]);
        }
        crowded |= level->count > UNCUT && (double)squares > crowded_cell * (double)level->count;
    }
    return crowded;
}

bool pk_grid_build(pk_grid *grid, const pk_grid_input *given)
{
    const pk_grid_input *input = &grid->input;
    grid->input = *given;
    if (given->space->tilted != NULL && given->space->periodic && !make_upright(grid)) {
        return false;
    }
    if (input->count == 0) {
        return true;
    }
    const pk_totals sizes =
        pk_parallel(input->team, input->count, pk_block_size(input->count), extent_task, input);
    double spans[PK_AXES] = {0};
    choose_laps(grid, &sizes, spans);
    if (!make_room(grid) || !assign_levels(grid, &sizes, spans, true) ||
        !sort_into_cells(grid, spans) ||
        (is_crowded(grid) &&
         (!assign_levels(grid, &sizes, spans, false) || !sort_into_cells(grid, spans)))) {
        return false;
    }
    pk_parallel(input->team, input->count, pk_block_size(input->count), cloud_task, grid);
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
