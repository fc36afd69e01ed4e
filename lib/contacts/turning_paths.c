#include "contacts/turning_paths.h"

#include "contacts/pair_rows.h"
#include "contacts/turning_sweep.h"
#include "contacts/turning_walls.h"

#include <string.h>

void pk_contacts_set_arms(pk_contacts *contacts, bool for_time_step)
{
    pk_set_arms(contacts->world, for_time_step ? PK_ARMS_BY_MOBILITY : PK_USUAL_ARMS);
}

static void keep_arms_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const pk_world *world = context;
    (void)totals;
    for (size_t slot = begin; slot < end; slot++) {
        pk_set_arm(&world->spheres, pk_usual_arm(world, slot, world->sizes.unit), slot,
                   world->spheres.position);
    }
}

void pk_contacts_keep_arms(pk_contacts *contacts)
{
    if (pk_contacts_turn(contacts)) {
        pk_parallel(contacts->world->team, contacts->moving, pk_block_size(contacts->moving),
                    keep_arms_task, contacts->world);
    }
}

void pk_contacts_add_spins(const pk_contacts *contacts, double *twists)
{
    const pk_spheres *spheres = &contacts->world->spheres;
    for (size_t slot = 0; spheres->spin != NULL && slot < contacts->moving; slot++) {
        const double arm = pk_arm_of(spheres, spheres->position, slot);
        pk_spin_put(spheres->dimension,
                    pk_vec_scale(arm, pk_spin_of(spheres->dimension, spheres->spin + 3 * slot)),
                    twists + slot * spheres->width + spheres->dimension);
    }
}

/* The rotation vector from the body's present orientation to this one, times its arm. */
static pk_vec turned_by(const pk_spheres *spheres, const double *unknowns, size_t slot)
{
    const pk_quaternion back =
        pk_quaternion_conjugate(pk_turn_of(spheres, spheres->position, slot));
    return pk_vec_scale(
        pk_arm_of(spheres, spheres->position, slot),
        pk_rotation_vector(pk_quaternion_times(pk_turn_of(spheres, unknowns, slot), back)));
}

typedef struct following {
    const pk_spheres *spheres;
    const pk_path *path;
} following;

/* Rotation vectors add, so that the whole step is one turn at the spin that the torques give. */
static void turn_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const following *with = context;
    const pk_spheres *spheres = with->spheres;
    (void)totals;
    for (size_t slot = begin; slot < end; slot++) {
        const pk_vec spin = pk_spin_of(
            spheres->dimension, with->path->velocity + slot * spheres->width + spheres->dimension);
        const pk_vec made =
            with->path->partway ? turned_by(spheres, with->path->from, slot) : (pk_vec){0};
        const pk_vec turn = pk_vec_scale(1 / pk_arm_of(spheres, spheres->position, slot),
                                         pk_vec_add(made, with->path->dt, spin));
        pk_put_turn(spheres,
                    pk_quaternion_times(pk_quaternion_about(turn),
                                        pk_turn_of(spheres, spheres->position, slot)),
                    slot, spheres->trial);
    }
}

void pk_contacts_follow(const pk_contacts *contacts, const pk_path *path)
{
    const pk_layout layout = pk_contacts_layout(contacts);
    pk_dense_add(layout, path->from, path->dt, path->velocity, pk_trial(contacts));
    if (pk_turns(&contacts->world->spheres)) {
        pk_parallel(layout.team, layout.count, pk_block_size(layout.count), turn_task,
                    &(following){&contacts->world->spheres, path});
    }
}

void pk_contacts_way(const pk_contacts *contacts, const double *from, const double *to, double *way)
{
    const pk_spheres *spheres = &contacts->world->spheres;
    const size_t dimension = spheres->dimension;
    if (!pk_turns(spheres)) {
        pk_dense_add(pk_contacts_layout(contacts), to, -1, from, way);
        return;
    }
    for (size_t slot = 0; slot < contacts->moving; slot++) {
        const size_t at = slot * spheres->width;
        const pk_vec turn =
            pk_vec_add(turned_by(spheres, to, slot), -1, turned_by(spheres, from, slot));
        pk_vec_put(dimension,
                   pk_vec_add(pk_vec_of(dimension, to + at), -1, pk_vec_of(dimension, from + at)),
                   way + at);
        pk_spin_put(dimension, turn, way + at + dimension);
        way[at + spheres->width - 1] = 0;
    }
}

/* A row as it was linearised, and as it is at the end of the paths. */
typedef struct ending {
    double first_gap, opening; /* at the origin, and what the tangent adds to it */
    double gap, reach, cosine; /* the last between the two normals */
    double force;
    bool balls; /* both sides are balls about their nearest points */
} ending;

typedef struct refitting {
    const pk_contacts *contacts;
    const pk_path *path;
    double gap;
} refitting;

enum { OVERLAP, LOOSENESS, PASSAGE };

/* Bodies that overlap by less than this share have a side of each other to stay on. */
static const double sided_overlap = 0.5;

/* The gap that gives the tangent the true one at the end, where that is the narrower. The tangent
   itself always holds, so that no body passes through another. But a caller cannot check a tangent
   from partway, so that one is also no narrower than the gap along its normal. */
static double fitted_gap(const refitting *with, ending row, pk_totals *totals)
{
    const bool was_idle = row.first_gap > PK_IDLE_GAP / 2 * row.reach;
    const bool idle = was_idle && row.gap < row.reach;
    double fitted =
        idle || row.cosine <= 0 ? row.first_gap : pk_min(row.first_gap, row.gap - row.opening);
    if (with->path->partway && !pk_is_idle(row.gap, row.reach)) {
        const double along = row.balls ? (row.gap + row.reach) * row.cosine - row.reach : row.gap;
        fitted = pk_max(fitted, pk_min(along, row.gap) - row.opening);
    }
    /* A tangent holds one point. Only a turn of the body about that can reverse the normal. */
    if (row.cosine < 0 && row.first_gap > -sided_overlap * row.reach && !was_idle) {
        totals->max[PASSAGE] = 1;
    }
    const double left = (fitted + row.opening) / row.reach;
    totals->max[OVERLAP] = pk_max(totals->max[OVERLAP], -left);
    totals->max[LOOSENESS] =
        pk_max(totals->max[LOOSENESS], row.force > 0 && left > with->gap ? left : 0);
    return fitted;
}

/* An ellipsoid's reach changes as it turns. The lesser is strict enough at both ends of the step.
 */
static void fit_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const refitting *with = context;
    const pk_contacts *contacts = with->contacts;
    const size_t dimension = contacts->world->space.dimension;
    const bool balls = !pk_poses_have(&contacts->near.poses, PACKING_BODY_ELLIPSOID);
    pk_touches touches;
    _Alignas(64) pk_column distance, rate;
    for (size_t b = begin; b < end; b++) {
        const pk_pair_block *block = &contacts->pairs.blocks[b];
        for (size_t at = 0; at < block->pairs.count; at += PK_CHUNK) {
            const pk_batch pairs =
                pk_turning_batch(contacts, block, at, block->pairs.count, &touches, distance);
            pk_column *tangents = pk_tangents_of(contacts, block, at);
            pk_turning_project(dimension, with->path->velocity, &pairs, tangents + PK_ROW_TANGENTS,
                               rate);
            for (size_t k = 0; k < pairs.count; k++) {
                double cosine = 0;
                for (size_t axis = 0; axis < dimension; axis++) {
                    cosine += touches.row[axis][k] * tangents[PK_ROW_TANGENTS + axis][k];
                }
                block->reach[at + k] = pk_min(block->reach[at + k], pairs.reach[k]);
                tangents[PK_NEXT_GAP_TANGENT][k] = fitted_gap(
                    with,
                    (ending){tangents[PK_FIRST_GAP_TANGENT][k], with->path->dt * rate[k],
                             pairs.gap[k], block->reach[at + k], cosine, pairs.force[k], balls},
                    totals);
            }
        }
    }
}

static double fitted_row(const refitting *with, const pk_row *row, pk_totals *totals)
{
    const double rate = pk_turning_row_rate(row, with->contacts->world->space.dimension,
                                            &row->tangent, with->path->velocity);
    return fitted_gap(
        with,
        (ending){row->tangent.turning.first_gap, with->path->dt * rate, row->measured.gap,
                 row->reach, pk_vec_dot(row->tangent.turning.normal, row->measured.turning.normal),
                 row->force, false},
        totals);
}

void pk_turning_refit(pk_contacts *contacts, const pk_path *path, double overlap, double gap,
                      double *error, bool *changed)
{
    const pk_world *world = contacts->world;
    const refitting with = {contacts, path, gap};
    pk_rows *rows = &contacts->rows;
    pk_poses_set(&contacts->near.poses, world, pk_trial(contacts), world->team);
    pk_turning_rows_measure(world, pk_trial(contacts), rows->items, rows->count);
    pk_totals totals = pk_parallel(world->team, contacts->pairs.block_count, 1, fit_task, &with);
    contacts->evaluations++;
    for (size_t k = 0; k < rows->count; k++) {
        pk_row *row = &rows->items[k];
        if (pk_kind_of(&world->spheres, row->sphere) == PACKING_BODY_ELLIPSOID) {
            const double first =
                -pk_vec_dot(row->tangent.turning.lever, row->tangent.turning.normal);
            row->reach = first > 0 ? pk_min(row->reach, first + world->wall_clearance) : row->reach;
        }
        (void)fitted_row(&with, row, &totals);
    }
    *error = pk_max(totals.max[OVERLAP], totals.max[LOOSENESS]);
    contacts->passing = totals.max[PASSAGE] > 0;
    *changed = totals.max[OVERLAP] > overlap || totals.max[LOOSENESS] > 0;
    for (size_t k = 0; *changed && k < rows->count; k++) {
        rows->items[k].tangent.gap = fitted_row(&with, &rows->items[k], &totals);
    }
    for (size_t b = 0; *changed && b < contacts->pairs.block_count; b++) {
        const pk_pair_block *block = &contacts->pairs.blocks[b];
        for (size_t at = 0; at < block->pairs.count; at += PK_CHUNK) {
            pk_column *tangents = pk_tangents_of(contacts, block, at);
            for (size_t k = 0; k < pk_fewer(PK_CHUNK, block->pairs.count - at); k++) {
                tangents[PK_GAP_TANGENT][k] = tangents[PK_NEXT_GAP_TANGENT][k];
            }
        }
    }
}
