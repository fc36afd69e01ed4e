/* Each kernel in each instruction set, on arrays far larger than the caches, and the bandwidth that
   one core gets from memory. A kernel's bytes are those that it must read or write once. */
#include "kernels/kernels.h"
#include "measure.h"
#include "scenes.h"

#include <stdlib.h>
#include <string.h>

enum { PASSES = 3, RUN_LENGTH = PK_WIDEST, GAP = PK_ASCENT_NOTES, NORMAL };

/* A shaken close-packed lattice in row order. Each sphere is listed with half its neighbours. */
typedef struct workload {
    pk_space space;
    size_t spheres, pairs;
    size_t stride_count, strides[6];
    double *positions;
    pk_cloud cloud;
    pk_fixed *fixed;
    pk_quad *pushes;
    uint32_t *first, *second;
    double *reach, *multiplier, *force;
    pk_column *notes; /* of each batch: those of the ascent, the gaps, then the normals */
} workload;

static void place_spheres(workload *load, size_t row)
{
    static const double bases[2][3][3] = {{{1, 0, 0}, {0.5, 0.866, 0}},
                                          {{1, 0, 0}, {0.5, 0.866, 0}, {0.5, 0.289, 0.816}}};
    const size_t dimension = load->space.dimension;
    dice random = {1};
    load->positions = filled(load->spheres * dimension + PK_WIDEST, 0);
    const double steps = 0x1p32 / (2.0 * (double)row); /* in a length of 1 */
    load->fixed = allocate_zeroed(load->spheres, sizeof(pk_fixed));
    load->pushes = allocate_zeroed(load->spheres, sizeof(pk_quad));
    load->cloud.dimension = dimension;
    load->cloud.extent = allocate_zeroed(load->spheres + PK_WIDEST, sizeof(float));
    load->cloud.sphere = allocate_zeroed(load->spheres + PK_WIDEST, sizeof(uint32_t));
    for (size_t axis = 0; axis < dimension; ++axis) {
        load->space.period[axis] = 2.0 * (double)row;
        load->space.inverse[axis] = 1 / load->space.period[axis];
        load->cloud.centre[axis] = allocate_zeroed(load->spheres + PK_WIDEST, sizeof(uint32_t));
        load->cloud.step[axis] = (float)(1 / steps);
        for (size_t i = 0; i < load->spheres; ++i) {
            double x = dice_uniform(&random, -0.05, 0.05);
            for (size_t k = 0, digits = i; k < dimension; ++k, digits /= row) {
                x += (double)(digits % row) * bases[dimension - 2][k][axis];
            }
            load->positions[i * dimension + axis] = x;
            load->fixed[i].value[axis] = load->cloud.centre[axis][i] =
                (uint32_t)(int64_t)(x * steps);
            load->fixed[i].value[PK_QUAD - 1] = (uint32_t)(steps / 2);
            load->cloud.extent[i] = 0.6F;
            load->cloud.sphere[i] = (uint32_t)i;
        }
    }
}

static workload make_workload(size_t dimension)
{
    const size_t row = dimension == 2 ? 2048 : 128;
    const size_t layer = row * row;
    workload load = {.space = {.dimension = dimension, .periodic = true},
                     .spheres = dimension == 2 ? layer : layer * row,
                     .stride_count = dimension == 2 ? 3 : 6,
                     .strides = {1, row - 1, row, layer - row, layer - 1, layer}};
    place_spheres(&load, row);
    load.pairs = load.spheres * load.stride_count;
    load.first = allocate_zeroed(load.pairs, sizeof(uint32_t));
    load.second = allocate_zeroed(load.pairs, sizeof(uint32_t));
    for (size_t k = 0; k < load.pairs; ++k) {
        load.first[k] = (uint32_t)(k / load.stride_count);
        load.second[k] =
            (uint32_t)((load.first[k] + load.strides[k % load.stride_count]) % load.spheres);
    }
    load.reach = filled(load.pairs, 1);
    load.multiplier = filled(load.pairs, 0.01);
    load.force = filled(load.pairs, 0.02);
    load.notes = (pk_column *)filled(load.pairs * (NORMAL + dimension), 0.25);
    return load;
}

static void free_workload(workload *load)
{
    void *blocks[] = {load->positions,       load->cloud.extent,    load->cloud.sphere,
                      load->first,           load->second,          load->reach,
                      load->multiplier,      load->force,           load->notes,
                      load->cloud.centre[0], load->cloud.centre[1], load->cloud.centre[2],
                      load->fixed,           load->pushes};
    for (size_t k = 0; k < sizeof blocks / sizeof *blocks; ++k) {
        free(blocks[k]);
    }
}

typedef enum kernel {
    MEASURE,
    PROJECT,
    SPRING,
    LOADED_SPRING,
    ASCEND,
    SCAN,
    REPEL,
    KERNEL_COUNT
} kernel;

static const char *const kernel_names[] = {
    "measure", "project", "spring", "spring with multipliers", "ascend", "scan", "repel"};

static double bytes_of_pass(const workload *load, kernel which)
{
    const size_t vector = load->space.dimension * sizeof(double);
    /* Two indices are 8 bytes, and so is each column read and each column written. */
    const size_t per_pair[] = {[MEASURE] = 16,       [PROJECT] = 8 + vector, [SPRING] = 16,
                               [LOADED_SPRING] = 32, [ASCEND] = 72 + vector, [SCAN] = 0,
                               [REPEL] = 8};
    const size_t per_sphere = which == SCAN    ? vector / 2 + 8
                              : which == REPEL ? 3 * sizeof(pk_quad)
                                               : vector;
    return (double)(load->pairs * per_pair[which] + load->spheres * per_sphere);
}

static void pass_over_pairs(const workload *load, const pk_kernels *kernels, kernel which)
{
    const size_t dimension = load->space.dimension;
    const pk_ascent ascent = {.dt = 1, .momentum = 0.5, .step_factor = 1};
    pk_totals totals = {0};
    _Alignas(64) pk_column offset[PK_AXES], distance, gap, rate, push, weight;
    uint32_t active[PK_CHUNK + PK_WIDEST];
    for (size_t k = 0; k < load->pairs; k += PK_CHUNK) {
        pk_column *notes = load->notes + k / PK_CHUNK * (NORMAL + dimension);
        const bool linearised = which == PROJECT || which == ASCEND;
        const pk_batch batch = {.count = PK_CHUNK,
                                .first = load->first + k,
                                .second = load->second + k,
                                .reach = load->reach + k,
                                .gap = linearised ? notes[GAP] : gap,
                                .rate = rate,
                                .multiplier = which == SPRING ? NULL : load->multiplier + k,
                                .force = which == SPRING ? NULL : load->force + k,
                                .notes = notes,
                                .push = push};
        if (linearised) {
            kernels->project(dimension, load->positions, &batch, (pk_normals){notes + NORMAL, NULL},
                             rate);
        } else {
            kernels->measure(&load->space, load->positions, &batch, offset, distance, gap);
        }
        if (which == ASCEND) {
            kernels->ascend(&batch, &ascent, &totals);
            kernels->weigh(&batch, NULL, weight, active);
        } else if (which == SPRING || which == LOADED_SPRING) {
            kernels->spring(&batch, (pk_spring){.stiffness = 1}, NULL, &totals);
            kernels->weigh(&batch, distance, weight, active);
        }
    }
}

static void pass_over_spheres(const workload *load, const pk_kernels *kernels)
{
    enum { GROUP = 32, MOST_RUNS = 6 * GROUP };
    uint32_t first[MOST_RUNS * PK_WIDEST];
    uint32_t second[MOST_RUNS * PK_WIDEST];
    for (size_t group = 0; group < load->spheres; group += GROUP) {
        pk_run runs[MOST_RUNS];
        size_t count = 0;
        for (size_t i = group; i < group + GROUP; ++i) {
            for (size_t k = 0; k < load->stride_count; ++k) {
                const size_t begin = i + load->strides[k];
                runs[count++] = (pk_run){
                    (uint32_t)i, (uint32_t)(begin + RUN_LENGTH <= load->spheres ? begin : 0),
                    (1U << RUN_LENGTH) - 1};
            }
        }
        kernels->scan(&load->cloud, runs, count, first, second);
    }
}

/* Pushes on other blocks are written, but not delivered. */
static void pass_in_single_precision(const workload *load, const pk_kernels *kernels)
{
    const float step = load->cloud.step[0];
    const pk_repulsion repulsion = {load->fixed, {{step, step, step, step}}, 1, 1};
    pk_totals totals = {0};
    pk_quad outbox[PK_CHUNK];
    uint32_t addressees[PK_CHUNK];
    for (size_t k = 0; k < load->pairs; k += PK_CHUNK) {
        const pk_batch batch = {
            .count = PK_CHUNK, .first = load->first + k, .second = load->second + k};
        const size_t begin = load->first[k] - load->first[k] % PK_BLOCK;
        pk_push_sums sums = {load->pushes, begin, begin + PK_BLOCK, outbox, addressees, 0};
        kernels->repel(&repulsion, &batch, &sums, &totals);
    }
}

static void measure_kernel(const workload *load, const pk_kernels *kernels, kernel which)
{
    double seconds[PASSES];
    for (int pass = 0; pass < PASSES; ++pass) {
        const double began = wall_seconds();
        if (which == SCAN) {
            pass_over_spheres(load, kernels);
        } else if (which == REPEL) {
            pass_in_single_precision(load, kernels);
        } else {
            pass_over_pairs(load, kernels, which);
        }
        seconds[pass] = wall_seconds() - began;
    }
    record_open(kernel_names[which]);
    record_word("instructions", kernels->name);
    record_number("dimension", (double)load->space.dimension);
    record_number("seconds", median(seconds, PASSES));
    record_number("pairs", (double)(load->pairs * (which == SCAN ? RUN_LENGTH : 1)));
    record_number("bytes", bytes_of_pass(load, which));
    record_close();
}

/* memcmp() reads two streams and memmove() reads and writes one in place, each with the widest
   instructions that the processor has. The faster is the limit. */
static void measure_bandwidth(void)
{
    const size_t count = (size_t)1 << 27;
    const size_t half = count / 2 * sizeof(double);
    char *block = (char *)filled(count, 1);
    double reading = HUGE_VAL;
    double updating = HUGE_VAL;
    for (int pass = 0; pass < PASSES; ++pass) {
        const double began = wall_seconds();
        if (memcmp(block, block + half, half) != 0) {
            give_up("bandwidth", "the halves differ");
        }
        const double compared = wall_seconds();
        memmove(block, block + 512, half);
        reading = fmin(reading, compared - began);
        updating = fmin(updating, wall_seconds() - compared);
    }
    free(block);
    record_open("bandwidth");
    record_number("reading", 2 * (double)half / reading);
    record_number("updating", 2 * (double)half / updating);
    record_close();
}

int main(void)
{
    measure_bandwidth();
    for (size_t dimension = 3; dimension >= 2; --dimension) {
        workload load = make_workload(dimension);
        for (kernel which = 0; which < KERNEL_COUNT; ++which) {
            for (size_t rank = 0; pk_kernels_at(dimension, rank) != NULL; ++rank) {
                measure_kernel(&load, pk_kernels_at(dimension, rank), which);
            }
        }
        free_workload(&load);
    }
    return 0;
}
