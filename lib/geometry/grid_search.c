/* Turns the cells round a sphere into runs of the cloud, for the scan kernel. */
#include "geometry/grid.h"

#include "support/memory.h"

#include <string.h>

enum { MOST_RUNS = 32 };

typedef struct search {
    const pk_grid *grid;
    const pk_level *level;
    uint32_t sphere;
    const double *point;
    double extent;
    int64_t own[PK_AXES], lowest[PK_AXES], highest[PK_AXES]; /* cells, before wrapping */
    pk_run runs[MOST_RUNS];
    size_t run_count, candidates;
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

static inline void scan_runs(search *s)
{
    static const size_t spill = 2 * (size_t)PK_WIDEST;
    pk_found *found = s->found;
    const pk_grid_input *input = &s->grid->input;
    const size_t room = found->count + s->candidates + spill;
    if (room <= found->capacity || pk_found_reserve(found, room)) {
        const size_t count =
            input->kernels->scan(input->space, &s->grid->cloud, s->point, s->extent, s->runs,
                                 s->run_count, found->second + found->count);
        /* Whole vectors, so that the usual count takes no branch of its own. */
        const uint32_t sphere = s->sphere;
        uint32_t *first = found->first + found->count;
        for (size_t done = 0; done <= count; done += spill) {
            for (size_t k = 0; k < spill; k++) {
                first[done + k] = sphere;
            }
        }
        found->count += count;
    } else {
        s->failed = true;
    }
    s->run_count = 0;
    s->candidates = 0;
}

static inline void add_run(search *s, uint32_t begin, uint32_t end)
{
    s->runs[s->run_count++] = (pk_run){begin, end};
    s->candidates += end - begin;
}

/* Cells `first` to `last`, which lie side by side. `after`: skip the first up to the sphere. */
static void add_cells(search *s, uint64_t first, uint64_t last, bool after)
{
    const pk_grid *grid = s->grid;
    if (!s->level->hashed) {
        const uint32_t *start = grid->start + s->level->first_bucket;
        add_run(s, after ? grid->place[s->sphere] + 1 : start[first], start[last + 1]);
        if (s->run_count == MOST_RUNS) {
            scan_runs(s);
        }
        return;
    }
    for (uint64_t cell = first; cell != last + 1; cell++, after = false) {
        const uint32_t *start = grid->start + pk_grid_bucket(s->level, cell);
        const uint32_t begin = after ? grid->place[s->sphere] + 1 : start[0];
        if (begin == start[1]) {
            continue;
        }
        size_t kept = s->found->count;
        add_run(s, begin, start[1]);
        scan_runs(s);
        /* A neighbouring cell may share the bucket, and will have its own turn. */
        for (size_t k = kept; k < s->found->count; k++) {
            s->found->second[kept] = s->found->second[k];
            kept += grid->cell[s->found->second[k]] == cell;
        }
        s->found->count = kept;
    }
}

static void add_row(search *s, uint64_t row, bool half)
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
    if (k == 0) {
        add_row(s, row, half);
        return;
    }
    const int64_t cells = s->level->cells[k];
    for (int64_t cell = half ? s->own[k] : s->lowest[k]; cell <= s->highest[k]; cell++) {
        const int64_t wrapped = cell + (cell < 0 ? cells : 0) - (cell >= cells ? cells : 0);
        add_rows(s, k - 1, pk_grid_fold(s->level, k, row, wrapped), half && cell == s->own[k]);
    }
}

static void search_level(search *s, const pk_level *level, bool own)
{
    if (level->hashed && s->run_count > 0) {
        scan_runs(s);
    }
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
    add_rows(s, level->axis_count - 1, 0, own);
}

/* Away from the edges of a plain grid, the runs lie at fixed offsets. */
static inline void search_inner_cell(search *s, const pk_level *level)
{
    const uint32_t *start = s->grid->start + level->first_bucket + s->grid->cell[s->sphere];
    add_run(s, s->grid->place[s->sphere] + 1, start[2]);
    for (size_t k = 1; k < level->row_count; k++) {
        add_run(s, start[level->rows[k] - 1], start[level->rows[k] + 2]);
    }
}

bool pk_grid_search(const pk_grid *grid, uint32_t sphere, pk_found *found)
{
    const pk_grid_input *input = &grid->input;
    const pk_level *own = &grid->levels[grid->level[sphere]];
    search s; /* its arrays are too large to zero for every sphere */
    s.grid = grid;
    s.sphere = sphere;
    s.point = input->positions + sphere * input->space->dimension;
    s.extent = pk_grid_extent(input, sphere);
    s.run_count = 0;
    s.candidates = 0;
    s.found = found;
    s.failed = false;
    if (!own->points && grid->inner[sphere]) {
        search_inner_cell(&s, own);
    } else if (!own->points) {
        search_level(&s, own, true);
    }
    for (const pk_level *level = grid->levels; level < own; level++) {
        if (!own->points || !level->points) {
            search_level(&s, level, false);
        }
    }
    scan_runs(&s);
    return !s.failed;
}
