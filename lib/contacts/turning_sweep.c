#include "contacts/turning_sweep.h"

#include "contacts/pair_rows.h"
#include "contacts/shortlist.h"
#include "contacts/turning_pairs.h"
#include "kernels/specialise.h"

#include <string.h>

/* In reaches: what a constraint module is told of the distance where there is none. */
static const double least_distance = 1e-9;

typedef struct converting {
    size_t dimension;
    const double *at, *from;
    double *to;
} converting;

/* A quaternion u of length 2 arm changes at the rate (arm omega) u / |u|, and that map keeps
   lengths. So it also takes a torque per arm to the force on u. */
PK_INLINE void convert(size_t axes, bool to_twists, const converting *with, size_t begin,
                       size_t end)
{
    const size_t width = pk_turning_width(axes);
    for (size_t at = begin * width; at < end * width; at += width) {
        const pk_quaternion turn = pk_quaternion_of(axes, with->at + at + axes);
        const pk_quaternion unit = pk_quaternion_scale(1 / sqrt(pk_quaternion_square(turn)), turn);
        const double *from = with->from + at + axes;
        if (to_twists) {
            const pk_quaternion spin =
                pk_quaternion_times(pk_quaternion_of(axes, from), pk_quaternion_conjugate(unit));
            pk_vec_put(axes, pk_vec_of(axes, with->from + at), with->to + at);
            pk_spin_put(axes, spin.v, with->to + at + axes);
        } else {
            pk_quaternion_put(axes,
                              pk_quaternion_times((pk_quaternion){0, pk_spin_of(axes, from)}, unit),
                              with->to + at + axes);
        }
    }
}

static void to_twists_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const converting *with = context;
    (void)totals;
    PK_IN_2D_OR_3D(with->dimension, convert(axes, true, with, begin, end));
}

static void from_torques_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const converting *with = context;
    (void)totals;
    PK_IN_2D_OR_3D(with->dimension, convert(axes, false, with, begin, end));
}

const double *pk_turning_begin_sweep(const pk_contacts *contacts, const pk_sweep *sweep)
{
    const pk_world *world = contacts->world;
    pk_poses_set(&contacts->near.poses, world, sweep->at, world->team);
    if (sweep->velocity == NULL) {
        return NULL;
    }
    pk_parallel(
        world->team, contacts->awake, pk_block_size(contacts->awake), to_twists_task,
        &(converting){world->space.dimension, sweep->at, sweep->velocity, contacts->twists});
    return contacts->twists;
}

void pk_turning_end_sweep(const pk_contacts *contacts, const pk_sweep *sweep)
{
    const pk_world *world = contacts->world;
    if (sweep->imbalance != NULL) {
        pk_parallel(
            world->team, contacts->awake, pk_block_size(contacts->awake), from_torques_task,
            &(converting){world->space.dimension, sweep->at, sweep->imbalance, sweep->imbalance});
    }
}

PK_INLINE void project(size_t axes, const double *twists, const pk_batch *pairs, pk_column *row,
                       double *restrict rate)
{
    const size_t spins = pk_spin_count(axes);
    for (size_t k = 0; k < pk_padded(pairs->count); k++) {
        const double *first = twists + pairs->first[k] * pk_turning_width(axes);
        const double *second = twists + pairs->second[k] * pk_turning_width(axes);
        double sum = 0;
        UNROLL
        for (size_t axis = 0; axis < axes; axis++) {
            sum += row[axis][k] * (first[axis] - second[axis]);
        }
        UNROLL
        for (size_t spin = axes; spin < axes + spins; spin++) {
            sum += row[spin][k] * first[spin] + row[spin + spins][k] * second[spin];
        }
        rate[k] = sum;
    }
}

void pk_turning_project(size_t dimension, const double *twists, const pk_batch *pairs,
                        pk_column *row, double *rate)
{
    PK_IN_2D_OR_3D(dimension, project(axes, twists, pairs, row, rate));
}

PK_INLINE void scatter(size_t axes, const pk_batch *pairs, pk_column *row, const uint32_t *active,
                       size_t count, pk_pair_block *block, double *restrict imbalance)
{
    const size_t spins = pk_spin_count(axes);
    const size_t width = pk_turning_width(axes);
    size_t sent = block->sent;
    for (size_t at = 0; at < count; at++) {
        const size_t k = active[at];
        const double push = pairs->push[k];
        double *first = imbalance + pairs->first[k] * width;
        double *second = imbalance + pairs->second[k] * width;
        if (!pk_in_block(block, pairs->second[k])) {
            second = memset(block->outbox_push + sent * width, 0, width * sizeof *second);
            block->outbox_sphere[sent++] = pairs->second[k];
        }
        UNROLL
        for (size_t axis = 0; axis < axes; axis++) {
            first[axis] -= push * row[axis][k];
            second[axis] += push * row[axis][k];
        }
        UNROLL
        for (size_t spin = axes; spin < axes + spins; spin++) {
            first[spin] -= push * row[spin][k];
            second[spin] -= push * row[spin + spins][k];
        }
    }
    block->sent = sent;
}

pk_batch pk_turning_batch(const pk_contacts *contacts, const pk_pair_block *block, size_t at,
                          size_t end, pk_touches *touches, double *distance)
{
    pk_batch pairs = pk_pairs_batch(contacts, block, at, end);
    pk_turning_measure(contacts, block, at, end, touches);
    for (size_t k = 0; k < pk_padded(pairs.count); k++) {
        distance[k] =
            pk_max(touches->gap[k] + touches->reach[k], least_distance * touches->reach[k]);
    }
    pairs.reach = touches->reach;
    pairs.gap = touches->gap;
    pairs.distance = distance;
    return pairs;
}

static void move_to_surfaces(const pk_world *world, const pk_batch *pairs, pk_touches *touches)
{
    const size_t spins = pk_spin_count(world->space.dimension);
    for (size_t column = 0; column < 2 * spins; column++) {
        const uint32_t *bodies = column < spins ? pairs->first : pairs->second;
        for (size_t k = 0; k < pairs->count; k++) {
            touches->row[world->space.dimension + column][k] *=
                pk_to_surface(world, bodies[k], touches->gap[k], touches->reach[k]);
        }
    }
}

/* An ellipsoid's reach changes as it turns, so the rows keep the one of their tangents. */
static void store_tangents(size_t dimension, const pk_touches *touches, size_t count, double *reach,
                           pk_column *tangents)
{
    const size_t size = pk_padded(count) * sizeof(double);
    memcpy(reach, touches->reach, size);
    memcpy(tangents[PK_GAP_TANGENT], touches->gap, size);
    memcpy(tangents[PK_FIRST_GAP_TANGENT], touches->gap, size);
    memcpy(tangents[PK_NEXT_GAP_TANGENT], touches->gap, size);
    for (size_t column = 0; column < pk_row_width(dimension); column++) {
        memcpy(tangents[PK_ROW_TANGENTS + column], touches->row[column], count * sizeof(double));
        memset(tangents[PK_ROW_TANGENTS + column] + count, 0, size - count * sizeof(double));
    }
}

void pk_turning_sweep_block(const pk_contacts *contacts, const pk_sweep *sweep, bool linearising,
                            pk_pair_block *block, size_t end, pk_totals *totals)
{
    const size_t dimension = contacts->world->space.dimension;
    pk_touches touches;
    _Alignas(64) pk_column distance, rate, push, weight, dry_force;
    uint32_t active[PK_CHUNK + PK_WIDEST];
    for (size_t at = 0; at < end; at += PK_CHUNK) {
        pk_column *tangents = pk_tangents_of(contacts, block, at);
        pk_batch pairs = pk_pairs_batch(contacts, block, at, end);
        pk_column *row = touches.row;
        if (sweep->at != NULL) {
            pairs = pk_turning_batch(contacts, block, at, end, &touches, distance);
            if (linearising && tangents != NULL) {
                move_to_surfaces(contacts->world, &pairs, &touches);
                store_tangents(dimension, &touches, pairs.count, block->reach + at, tangents);
            }
        } else if (tangents != NULL) {
            row = tangents + PK_ROW_TANGENTS;
        } else {
            memset(touches.row, 0, sizeof touches.row);
        }
        pairs.rate = rate;
        pairs.push = push;
        pairs.torques = row + dimension;
        pairs.torque_count = pk_spin_count(dimension);
        if (sweep->velocity != NULL) {
            pk_turning_project(dimension, sweep->velocity, &pairs, row, rate);
        }
        if (sweep->dry && pairs.force != NULL) {
            pairs.force = memcpy(dry_force, pairs.force, pk_padded(pairs.count) * sizeof(double));
        }
        sweep->kernel(sweep->context, &pairs, totals);
        if (sweep->scope == PK_NEW_SHORTLIST) {
            pk_shortlist_add(contacts, block, at, &pairs);
        }
        if (sweep->imbalance == NULL) {
            continue;
        }
        const size_t count = contacts->world->kernels->weigh(&pairs, NULL, weight, active);
        PK_IN_2D_OR_3D(dimension,
                       scatter(axes, &pairs, row, active, count, block, sweep->imbalance));
        for (size_t k = 0; sweep->at != NULL && k < count; k++) {
            totals->sum[PK_DILATION] += push[active[k]] * touches.span[active[k]];
        }
    }
}
