/* Turns the cells round a sphere into runs of the cloud, for the scan kernel. */
#include "geometry/grid.h"

#include "kernels/specialise.h"
#include "support/memory.h"

#include <string.h>

/* Runs wait until there are so many, so that the scan is one long loop without a branch. */
enum { MOST_RUNS = 256 };

enum { HALF_STENCIL_ROWS = 5 }; /* in three dimensions */

typedef struct search {
    const pk_grid *grid;
    const pk_level *level;
    uint32_t place; /* of the sphere that seeks, in the cloud */
    const double *point;
    double extent;
    int64_t own[PK_AXES], lowest[PK_AXES], highest[PK_AXES]; /* cells, before wrapping */
    pk_run runs[MOST_RUNS + 2 * HALF_STENCIL_ROWS];
    size_t run_count;
    pk_found *found;
    bool failed;
} search;

bool pk_found_reserve(pk_found *found, size_t count)
{
    if (count <= found->capacity) {
        return true;
    }
    const size_t capacity = count + count / 4;
    if (!pk_resize(&found->first, found->count, capacity, sizeof *found->first) ||
        !pk_resize(&found->second, found->count, capacity, sizeof *found->second)) {
        return false;
    }
    found->capacity = capacity;
    return true;
}

static bool do_meet(const pk_grid_input *input, size_t first, size_t second)
{
    const size_t dimension = input->space->dimension;
    double offset[PK_AXES];
    return pk_offset(input->space, input->positions + first * dimension,
                     input->positions + second * dimension,
                     offset) < pk_grid_extent(input, first) + pk_grid_extent(input, second);
}

static void scan_runs(search *s)
{
    const pk_grid *grid = s->grid;
    pk_found *found = s->found;
    const size_t before = found->count;
    s->failed |= !pk_found_reserve(found, before + (s->run_count + 1) * PK_WIDEST);
    if (!s->failed) {
        found->count += grid->input.kernels->scan(&grid->cloud, s->runs, s->run_count,
                                                  found->first + before, found->second + before);
    }
    s->run_count = 0;
    if (grid->blurred) {
        size_t kept = before;
        for (size_t k = before; k < found->count; k++) {
            found->first[kept] = found->first[k];
            found->second[kept] = found->second[k];
            kept += do_meet(&grid->input, found->first[k], found->second[k]);
        }
        found->count = kept;
    }
}

/* Up to 2 PK_WIDEST places. Their number is too random for a branch. */
static inline pk_run *add_short_row(pk_run *next, uint32_t seeker, uint32_t begin, uint32_t count)
{
    const uint32_t lanes = (1U << count % 32) - 1;
    next[0] = (pk_run){seeker, begin, lanes % (1U << PK_WIDEST)};
    next[1] = (pk_run){seeker, begin + PK_WIDEST, lanes >> PK_WIDEST};
    return next + (count > 0) + (count > PK_WIDEST);
}

static inline void add_places(search *s, uint32_t begin, uint32_t end)
{
    uint32_t count = 0;
    do {
        if (s->run_count >= MOST_RUNS) {
            scan_runs(s);
        }
        count = end - begin < 2 * PK_WIDEST ? end - begin : 2 * PK_WIDEST;
        s->run_count =
            (size_t)(add_short_row(s->runs + s->run_count, s->place, begin, count) - s->runs);
        begin += count;
    } while (begin < end);
}

/* A neighbouring cell may share a bucket, and will have its own turn. */
static void add_hashed_cell(search *s, uint64_t cell, bool after)
{
    const pk_grid *grid = s->grid;
    const uint32_t *start = grid->start + pk_grid_bucket(s->level, cell);
    uint32_t begin = after ? s->place + 1 : start[0];
    for (uint32_t place = begin; place <= start[1] && begin < start[1]; place++) {
        if (place == start[1] || grid->cell[grid->cloud.sphere[place]] != cell) {
            add_places(s, begin, place);
            begin = place + 1;
        }
    }
}

/* Cells `first` to `last`, which lie side by side. `after`: skip the first up to the sphere. */
static inline void add_cells(search *s, uint64_t first, uint64_t last, bool after)
{
    if (!s->level->hashed) {
        const uint32_t *start = s->grid->start + s->level->first_bucket;
        add_places(s, after ? s->place + 1 : start[first], start[last + 1]);
        return;
    }
    for (uint64_t cell = first; cell != last + 1; cell++, after = false) {
        add_hashed_cell(s, cell, after);
    }
}

static inline void add_row(search *s, uint64_t row, bool half)
{
    const int64_t cells = s->level->cells[0];
    const int64_t lowest = half ? s->own[0] : s->lowest[0];
    const int64_t highest = s->highest[0];
    add_cells(s, row + (uint64_t)(lowest < 0 ? 0 : lowest),
              row + (uint64_t)(highest < cells ? highest : cells - 1), half);
    if (lowest < 0 || highest >= cells) {
        const uint64_t wrapped = row + (uint64_t)(lowest < 0 ? cells - 1 : 0);
        add_cells(s, wrapped, wrapped, false);
    }
}

/* `half`: every axis above k is at the sphere's own cell, so only what lies ahead counts. */
/* NOLINTNEXTLINE(misc-no-recursion): one call deep for each axis */
static void add_rows(search *s, size_t k, uint64_t row, bool half)
{
    const int64_t cells = s->level->cells[k];
    for (int64_t cell = half ? s->own[k] : s->lowest[k]; cell <= s->highest[k]; cell++) {
        const int64_t wrapped = cell + (cell < 0 ? cells : 0) - (cell >= cells ? cells : 0);
        const uint64_t next = pk_grid_fold(s->level, k, row, wrapped);
        if (k == 1) {
            add_row(s, next, half && cell == s->own[k]);
        } else {
            add_rows(s, k - 1, next, half && cell == s->own[k]);
        }
    }
}

static void search_level(search *s, const pk_level *level, bool own)
{
    s->level = level;
    if (level->axis_count == 0) {
        add_cells(s, 0, 0, own);
        return;
    }
    for (size_t k = 0; k < level->axis_count; k++) {
        const double place = pk_grid_coordinate(s->grid, level, k, s->point);
        const double reach = (s->extent + level->extent) * level->per_length[k] + 0x1p-9;
        const int64_t cell = (int64_t)place;
        const bool wraps = s->grid->input.space->period[level->axes[k]] > 0;
        s->own[k] = cell;
        s->lowest[k] = cell - ((place - (double)cell < reach) & (wraps | (cell > 0)));
        s->highest[k] =
            cell + (((double)cell + 1 - place < reach) & (wraps | (cell + 1 < level->cells[k])));
    }
    if (level->axis_count == 1) {
        add_row(s, 0, own);
    } else {
        add_rows(s, level->axis_count - 1, 0, own);
    }
}

/* In a plain level, the half stencil is a few rows at known offsets. Every axis is taken to wrap,
   which costs an open one a few vain looks. */
PK_INLINE void search_plain_level(size_t axes, search *s, const pk_level *level, size_t sphere)
{
    const uint32_t *start = s->grid->start + level->first_bucket + s->grid->cell[sphere];
    const unsigned edges = s->grid->edges[sphere];
    const int64_t row = level->cells[0];
    const int64_t layer = row * level->cells[1];
    const int64_t up = edges & PK_LAST_CELL << 2 ? row - layer : row;
    const int64_t down = edges & PK_FIRST_CELL << 2 ? layer - row : -row;
    const int64_t ahead = edges & PK_LAST_CELL << 4 ? layer - layer * level->cells[2] : layer;
    const int64_t rows[HALF_STENCIL_ROWS] = {0, up, ahead + down, ahead, ahead + up};
    const size_t row_count = axes == 2 ? 2 : HALF_STENCIL_ROWS;
    const int64_t left = edges & PK_FIRST_CELL ? 0 : -1;
    const int64_t right = edges & PK_LAST_CELL ? 1 : 2;
    const uint32_t seeker = s->place;
    pk_run *next = s->runs + s->run_count;
    uint32_t longest = 0;
    for (size_t k = 0; k < row_count; k++) {
        const uint32_t begin = k == 0 ? seeker + 1 : start[rows[k] + left];
        const uint32_t count = start[rows[k] + right] - begin;
        next = add_short_row(next, seeker, begin, count);
        longest = count > longest ? count : longest;
    }
    if (longest <= 2 * PK_WIDEST) {
        s->run_count = (size_t)(next - s->runs);
    }
    for (size_t k = 0; longest > 2 * PK_WIDEST && k < row_count; k++) {
        add_places(s, k == 0 ? seeker + 1 : start[rows[k] + left], start[rows[k] + right]);
    }
    for (size_t k = left == 0; right - left < 3 && k < row_count; k++) {
        const uint32_t *wrapped = start + rows[k] + (left == 0 ? row - 1 : 1 - row);
        add_places(s, wrapped[0], wrapped[1]);
    }
}

bool pk_grid_search(const pk_grid *grid, size_t begin, size_t end, size_t most, pk_found *found)
{
    const pk_grid_input *input = &grid->input;
    search s; /* its arrays are too large to zero */
    s.grid = grid;
    s.run_count = 0;
    s.found = found;
    s.failed = false;
    for (size_t sphere = begin; sphere < end && found->count <= most && !s.failed; sphere++) {
        const pk_level *own = &grid->levels[grid->level[sphere]];
        if (s.run_count >= MOST_RUNS) {
            scan_runs(&s);
        }
        s.place = grid->place[sphere];
        s.point = input->positions + sphere * input->space->dimension;
        s.extent = pk_grid_extent(input, sphere);
        if (!own->points && own->plain && own->axis_count == 3) {
            search_plain_level(3, &s, own, sphere);
        } else if (!own->points && own->plain) {
            search_plain_level(2, &s, own, sphere);
        } else if (!own->points) {
            search_level(&s, own, true);
        }
        for (const pk_level *level = grid->levels; level < own; level++) {
            if (!own->points || !level->points) {
                search_level(&s, level, false);
            }
        }
    }
    scan_runs(&s);
    return !s.failed;
}
