/* One pass over the rows: measure a batch, run the kernel on it, add up its pushes. */
#include "contacts/pair_rows.h"
#include "contacts/shortlist.h"
#include "contacts/turning_sweep.h"
#include "contacts/turning_walls.h"
#include "kernels/specialise.h"
#include "support/memory.h"

#include <string.h>

typedef struct sweeping {
    const pk_contacts *contacts;
    const pk_sweep *sweep;
    bool linearising; /* the geometry that is measured is stored as the tangents */
} sweeping;

/* What a batch needs besides its list. */
typedef struct columns {
    _Alignas(64) pk_column offset[PK_AXES];
    pk_column reach, distance, gap, rate, push, weight, dry_force;
    uint32_t active[PK_CHUNK + PK_WIDEST];
} columns;

static void measure_images(const pk_contacts *contacts, const pk_pair_block *block, size_t at,
                           const double *positions, const pk_batch *pairs, columns *work)
{
    const size_t dimension = contacts->world->space.dimension;
    const size_t count = pk_padded(pairs->count);
    contacts->world->kernels->measure(&(pk_space){.dimension = dimension}, positions, pairs,
                                      work->offset, work->distance, work->gap);
    memset(work->distance, 0, count * sizeof(double));
    for (size_t axis = 0; axis < dimension; axis++) {
        const double *restrict shift = pk_shift_of(contacts, block, at, axis);
        for (size_t k = 0; k < count; k++) {
            work->offset[axis][k] = k < pairs->count ? work->offset[axis][k] + shift[k] : 0;
            work->distance[k] += work->offset[axis][k] * work->offset[axis][k];
        }
    }
    for (size_t k = 0; k < count; k++) {
        work->distance[k] = sqrt(work->distance[k]);
        work->gap[k] = work->distance[k] - pairs->reach[k];
    }
}

/* The next batch of the pairs from `at` to `end`, measured at `positions` or else as it was
   linearised. */
PK_INLINE pk_batch pair_batch(const pk_contacts *contacts, const pk_pair_block *block, size_t at,
                              size_t end, const double *positions, columns *work)
{
    pk_batch pairs = pk_pairs_batch(contacts, block, at, end);
    pairs.reach = contacts->pairs.bare ? work->reach : pairs.reach;
    pairs.gap = positions == NULL ? pairs.gap : work->gap;
    pairs.distance = positions == NULL ? NULL : work->distance;
    pairs.rate = work->rate;
    pairs.push = work->push;
    if (contacts->pairs.bare) {
        pk_pairs_find_reaches(contacts->world, &block->pairs, at, at + pairs.count, work->reach);
    }
    if (positions != NULL && contacts->pairs.imaged) {
        measure_images(contacts, block, at, positions, &pairs, work);
    } else if (positions != NULL) {
        contacts->world->kernels->measure(&contacts->world->space, positions, &pairs, work->offset,
                                          work->distance, work->gap);
    }
    return pairs;
}

static void store_tangents(size_t dimension, size_t count, columns *work, pk_column *tangents)
{
    for (size_t k = 0; k < pk_padded(count); k++) {
        tangents[0][k] = work->gap[k];
        work->weight[k] = 1 / pk_max(work->distance[k], DBL_MIN);
    }
    for (size_t axis = 0; axis < dimension; axis++) {
        for (size_t k = 0; k < pk_padded(count); k++) {
            tangents[1 + axis][k] = work->offset[axis][k] * work->weight[k];
        }
    }
}

PK_INLINE void scatter(size_t axes, const pk_batch *pairs, pk_column *offset, const columns *work,
                       size_t count, pk_pair_block *block, double *restrict imbalance)
{
    size_t sent = block->sent;
    for (size_t at = 0; at < count; at++) {
        const size_t k = work->active[at];
        const size_t first = pairs->first[k];
        const size_t second = pairs->second[k];
        double push[PK_AXES];
        UNROLL
        for (size_t axis = 0; axis < axes; axis++) {
            push[axis] = work->weight[k] * offset[axis][k];
            imbalance[first * axes + axis] -= push[axis];
        }
        if (pk_in_block(block, second)) {
            UNROLL
            for (size_t axis = 0; axis < axes; axis++) {
                imbalance[second * axes + axis] += push[axis];
            }
        } else {
            UNROLL
            for (size_t axis = 0; axis < axes; axis++) {
                block->outbox_push[sent * axes + axis] = push[axis];
            }
            block->outbox_sphere[sent++] = (uint32_t)second;
        }
    }
    block->sent = sent;
}

static void sweep_spheres(const sweeping *with, pk_pair_block *block, size_t end, pk_totals *totals)
{
    const pk_contacts *contacts = with->contacts;
    const pk_sweep sweep = *with->sweep;
    const pk_kernels *kernels = contacts->world->kernels;
    const size_t dimension = contacts->world->space.dimension;
    columns work;
    for (size_t at = 0; at < end; at += PK_CHUNK) {
        pk_batch pairs = pair_batch(contacts, block, at, end, sweep.at, &work);
        const pk_normals normals = {sweep.at == NULL && pairs.gap != NULL
                                        ? pk_tangents_of(contacts, block, at) + 1
                                        : work.offset,
                                    pairs.distance};
        if (with->linearising) {
            store_tangents(dimension, pairs.count, &work, pk_tangents_of(contacts, block, at));
        }
        if (sweep.velocity != NULL) {
            kernels->project(dimension, sweep.velocity, &pairs, normals, work.rate);
        }
        if (sweep.dry && pairs.force != NULL) {
            pairs.force =
                memcpy(work.dry_force, pairs.force, pk_padded(pairs.count) * sizeof(double));
        }
        sweep.kernel(sweep.context, &pairs, totals);
        if (sweep.scope == PK_NEW_SHORTLIST) {
            pk_shortlist_add(contacts, block, at, &pairs);
        }
        if (sweep.imbalance != NULL) {
            const size_t count = kernels->weigh(&pairs, normals.distance, work.weight, work.active);
            PK_WITH_AXES(dimension, scatter(axes, &pairs, normals.offset, &work, count, block,
                                            sweep.imbalance));
        }
    }
}

static void block_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const sweeping *with = context;
    const pk_sweep *sweep = with->sweep;
    const pk_spheres *spheres = &with->contacts->world->spheres;
    for (size_t b = begin; b < end; b++) {
        pk_pair_block *block = &with->contacts->pairs.blocks[b];
        block->sent = 0;
        if (sweep->imbalance != NULL) {
            memset(sweep->imbalance + block->begin * spheres->width, 0,
                   (block->end - block->begin) * spheres->width * sizeof(double));
        }
        /* The kernels write whole vectors. */
        const size_t count = sweep->scope == PK_SHORTLIST
                                 ? pk_fewer(pk_padded(block->shortlisted), block->pairs.count)
                                 : block->pairs.count;
        block->shortlisted = sweep->scope == PK_NEW_SHORTLIST ? 0 : block->shortlisted;
        if (pk_turns(spheres)) {
            pk_turning_sweep_block(with->contacts, sweep, with->linearising, block, count, totals);
        } else {
            sweep_spheres(with, block, count, totals);
        }
    }
}

PK_INLINE void deliver(size_t axes, const pk_pair_block *block, size_t begin, size_t end,
                       double *restrict imbalance)
{
    for (size_t k = 0; k < block->sent; k++) {
        const size_t sphere = block->outbox_sphere[k];
        if (sphere - begin < end - begin) {
            UNROLL
            for (size_t axis = 0; axis < axes; axis++) {
                imbalance[sphere * axes + axis] += block->outbox_push[k * axes + axis];
            }
        }
    }
}

/* A sphere gets the pushes in the order of the blocks, however the spheres are shared out. */
static void deliver_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const sweeping *with = context;
    const pk_world *world = with->contacts->world;
    const pk_pairs *pairs = &with->contacts->pairs;
    const size_t lowest = pairs->blocks[begin].begin;
    const size_t beyond = pairs->blocks[end - 1].end;
    (void)totals;
    for (size_t b = 0; b < pairs->block_count; b++) {
        const pk_pair_block *block = &pairs->blocks[b];
        if (block->lowest < beyond && block->highest >= lowest) {
            PK_WITH_AXES(world->spheres.width,
                         deliver(axes, block, lowest, beyond, with->sweep->imbalance));
        }
    }
}

PK_INLINE void push_row(size_t axes, const pk_row *row, const double *normal, double push,
                        double *imbalance)
{
    UNROLL
    for (size_t axis = 0; axis < axes; axis++) {
        imbalance[row->sphere * axes + axis] -= push * normal[axis];
        if (row->kind == PK_LINK) {
            imbalance[row->part * axes + axis] += push * normal[axis];
        }
    }
}

static void push_turning_row(size_t axes, const pk_row *row, const pk_plane *plane, double push,
                             double *imbalance, pk_totals *totals)
{
    double *own = imbalance + row->sphere * pk_turning_width(axes);
    pk_vec_put(axes, pk_vec_add(pk_vec_of(axes, own), -push, plane->turning.normal), own);
    pk_spin_put(axes, pk_vec_add(pk_spin_of(axes, own + axes), -push, pk_plane_torque(plane)),
                own + axes);
    totals->sum[PK_DILATION] -= push * pk_vec_dot(plane->turning.lever, plane->turning.normal);
}

/* Sweeps the walls or links from `rows` on that make one batch, and returns their number. */
PK_INLINE size_t sweep_rows(size_t axes, bool turns, const sweeping *with, pk_row *rows,
                            size_t most, pk_totals *totals)
{
    const pk_sweep sweep = *with->sweep;
    const size_t note_count = with->contacts->note_count;
    _Alignas(64) pk_column reach, gap, rate, multiplier, force, push, extra, notes[PK_MOST_NOTES],
        torques[3];
    uint32_t first[PK_CHUNK];
    uint32_t second[PK_CHUNK];
    size_t count = 0;
    for (pk_row *row = rows;
         count < most && row->kind == rows->kind && row->bilateral == rows->bilateral;
         count++, row++) {
        const pk_plane *plane = sweep.at == NULL ? &row->tangent : &row->measured;
        if (with->linearising) {
            row->tangent = row->measured;
        }
        first[count] = row->sphere;
        second[count] = row->part;
        reach[count] = row->reach;
        extra[count] = row->drive == NULL ? row->least
                                          : row->drive->form.mobility * pk_max(row->drive->rows, 1);
        gap[count] = plane->gap;
        rate[count] = sweep.velocity == NULL ? 0
                      : turns                ? pk_turning_row_rate(row, axes, plane, sweep.velocity)
                              : pk_row_rate(row, axes, plane->normal, sweep.velocity);
        if (turns) {
            const pk_vec torque = pk_plane_torque(plane);
            torques[0][count] = torque.x;
            torques[1][count] = torque.y;
            torques[2][count] = torque.z;
        }
        multiplier[count] = row->multiplier;
        force[count] = row->force;
        for (size_t note = 0; note < note_count; note++) {
            notes[note][count] = row->notes[note];
        }
    }
    for (size_t k = count; k < pk_padded(count); k++) {
        reach[k] = 1;
        gap[k] = rate[k] = multiplier[k] = force[k] = 0;
    }
    const bool loaded = with->contacts->pairs.loaded;
    sweep.kernel(sweep.context,
                 &(pk_batch){count, rows->kind, rows->bilateral, first,
                             rows->kind == PK_LINK ? second : NULL, reach, gap, NULL, rate,
                             loaded ? multiplier : NULL, loaded ? force : NULL, notes, push,
                             rows->kind == PK_LINK ? extra : NULL,
                             rows->kind == PK_WALL ? extra : NULL, torques, turns ? 3 : 0},
                 totals);
    for (size_t k = 0; k < count; k++) {
        pk_row *row = &rows[k];
        row->multiplier = multiplier[k];
        row->force = sweep.dry ? row->force : force[k];
        for (size_t note = 0; note < note_count; note++) {
            row->notes[note] = notes[note][k];
        }
        const pk_plane *plane = sweep.at == NULL ? &row->tangent : &row->measured;
        if (sweep.imbalance != NULL && turns) {
            push_turning_row(axes, row, plane, push[k], sweep.imbalance, totals);
        } else if (sweep.imbalance != NULL) {
            push_row(axes, row, plane->normal, push[k], sweep.imbalance);
        }
    }
    return count;
}

static packing_status run(pk_contacts *contacts, pk_sweep sweep, bool linearising,
                          pk_totals *totals)
{
    const pk_world *world = contacts->world;
    const pk_rows *rows = &contacts->rows;
    const size_t blocks = contacts->pairs.block_count;
    const bool turns = pk_turns(&world->spheres);
    const sweeping with = {contacts, &sweep, linearising};
    PK_TRY(sweep.at == NULL ? PACKING_OK
                            : pk_rows_measure(world, sweep.at, rows->items, rows->count));
    if (turns && sweep.at != NULL) {
        sweep.velocity = pk_turning_begin_sweep(contacts, &sweep);
    }
    *totals = pk_parallel(sweep.serial ? NULL : world->team, blocks, 1, block_task, &with);
    if (sweep.imbalance != NULL && contacts->pairs.crossing > 0) {
        pk_parallel_ranges(world->team, blocks, deliver_task, &with);
    }
    for (size_t at = 0; at < rows->count;) {
        const size_t most = pk_fewer(PK_CHUNK, rows->count - at);
        if (turns) {
            at += sweep_rows(world->space.dimension, true, &with, rows->items + at, most, totals);
        } else {
            PK_WITH_AXES(world->space.dimension,
                         at += sweep_rows(axes, false, &with, rows->items + at, most, totals));
        }
    }
    if (turns && sweep.at != NULL) {
        pk_turning_end_sweep(contacts, &sweep);
    }
    contacts->evaluations++;
    return PACKING_OK;
}

packing_status pk_contacts_sweep(pk_contacts *contacts, const pk_sweep *sweep, pk_totals *totals)
{
    return run(contacts, *sweep, false, totals);
}

packing_status pk_contacts_visit_pairs(const pk_contacts *contacts, const double *at,
                                       pk_batch_visitor visit, void *context)
{
    const bool turns = pk_turns(&contacts->world->spheres);
    columns work;
    pk_touches touches;
    if (turns) {
        (void)pk_turning_begin_sweep(contacts, &(pk_sweep){.at = at});
    }
    for (size_t b = 0; b < contacts->pairs.block_count; b++) {
        const pk_pair_block *block = &contacts->pairs.blocks[b];
        for (size_t first = 0; first < block->pairs.count; first += PK_CHUNK) {
            const pk_batch pairs =
                turns ? pk_turning_batch(contacts, block, first, block->pairs.count, &touches,
                                         work.distance)
                      : pair_batch(contacts, block, first, block->pairs.count, at, &work);
            PK_TRY(visit(context, &pairs));
        }
    }
    return PACKING_OK;
}

/* Makes room for this many columns for each batch of a block. */
static bool reserve_columns(const pk_pair_block *block, pk_column **array, size_t *capacity,
                            size_t count)
{
    return pk_reserve(array, capacity, 0, (block->pairs.count / PK_CHUNK + 1) * count,
                      sizeof **array);
}

packing_status pk_contacts_require_notes(pk_contacts *contacts, size_t count)
{
    contacts->note_count = 0;
    for (size_t b = 0; b < contacts->pairs.block_count; b++) {
        pk_pair_block *block = &contacts->pairs.blocks[b];
        if (!reserve_columns(block, &block->notes, &block->note_capacity, count)) {
            return PK_NO_MEMORY(contacts->world->error, "the contacts");
        }
    }
    contacts->note_count = count;
    return PACKING_OK;
}

void pk_measure_overlap(void *contacts, const pk_batch *rows, pk_totals *totals)
{
    pk_batch unloaded = *rows;
    unloaded.force = NULL;
    ((const pk_contacts *)contacts)
        ->world->kernels->spring(&unloaded, (pk_spring){1, 0}, NULL, totals);
}

packing_status pk_contacts_linearise(pk_contacts *contacts, const double *at, double *overlap)
{
    for (size_t b = 0; b < contacts->pairs.block_count; b++) {
        pk_pair_block *block = &contacts->pairs.blocks[b];
        if (!reserve_columns(block, &block->tangents, &block->tangent_capacity,
                             pk_tangent_count(contacts))) {
            return PK_NO_MEMORY(contacts->world->error, "the contacts");
        }
    }
    const pk_sweep sweep = {.at = at, .kernel = pk_measure_overlap, .context = contacts};
    pk_totals totals;
    PK_TRY(run(contacts, sweep, true, &totals));
    *overlap = totals.max[PK_OVERLAP];
    return PACKING_OK;
}
