#include "contacts/turning_paths.h"

#include "contacts/pair_rows.h"
#include "contacts/turning_sweep.h"
#include "contacts/turning_walls.h"

#include <string.h>

/* A row whose normal has turned beyond this cosine, of 45 degrees, needs a new origin. */
static const double same_direction = 0.7;

void pk_contacts_set_arms(pk_contacts *contacts, bool for_time_step)
{
    pk_set_arms(contacts->world, for_time_step ? PK_ARMS_BY_MOBILITY : PK_USUAL_ARMS);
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

typedef struct following {
    const pk_spheres *spheres;
    const pk_path *path;
} following;

static void turn_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const following *with = context;
    const pk_spheres *spheres = with->spheres;
    (void)totals;
    for (size_t slot = begin; slot < end; slot++) {
        const pk_vec spin = pk_spin_of(
            spheres->dimension, with->path->velocity + slot * spheres->width + spheres->dimension);
        const double per_arm = with->path->dt / pk_arm_of(spheres, with->path->from, slot);
        pk_put_turn(spheres,
                    pk_quaternion_times(pk_quaternion_about(pk_vec_scale(per_arm, spin)),
                                        pk_turn_of(spheres, with->path->from, slot)),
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

/* The rotation vector from the body's present orientation to this one, times its arm. */
static pk_vec turned_by(const pk_spheres *spheres, const double *unknowns, size_t slot)
{
    const pk_quaternion back =
        pk_quaternion_conjugate(pk_turn_of(spheres, spheres->position, slot));
    return pk_vec_scale(
        pk_arm_of(spheres, spheres->position, slot),
        pk_rotation_vector(pk_quaternion_times(pk_turn_of(spheres, unknowns, slot), back)));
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

double pk_contacts_turning_misfit(const pk_contacts *contacts, const pk_path *path)
{
    const pk_spheres *spheres = &contacts->world->spheres;
    const size_t dimension = spheres->dimension;
    double misfit = 0;
    double whole = 0;
    for (size_t slot = 0; pk_turns(spheres) && dimension == 3 && slot < contacts->moving; slot++) {
        const size_t at = slot * spheres->width;
        const pk_vec made = turned_by(spheres, spheres->trial, slot);
        const pk_vec summed = pk_vec_add(turned_by(spheres, path->from, slot), path->dt,
                                         pk_vec_of(3, path->velocity + at + 3));
        whole += pk_vec_dot(made, made) +
                 pk_power(pk_vec_length(pk_vec_add(pk_vec_of(3, spheres->trial + at), -1,
                                                   pk_vec_of(3, spheres->position + at))),
                          2);
        misfit += pk_power(pk_vec_length(pk_vec_add(made, -1, summed)), 2);
    }
    return sqrt(pk_ratio(misfit, whole));
}

/* A row as it was linearised, and as it is at the end of the paths. */
typedef struct ending {
    double first_gap, opening; /* at the origin, and what the tangent adds to it */
    double gap, reach, cosine; /* the last between the two normals */
    double force;
} ending;

typedef struct refitting {
    const pk_contacts *contacts;
    const pk_path *path;
    double gap;
} refitting;

enum { OVERLAP, LOOSENESS };

/* The gap that gives the tangent the true one at the end, where that is the narrower. The tangent
   itself always holds, so that no body passes through another. */
static double fitted_gap(const refitting *with, ending row, pk_totals *totals)
{
    const bool idle = row.first_gap > PK_IDLE_GAP / 2 * row.reach && row.gap < row.reach;
    const double fitted = idle || row.cosine < same_direction
                              ? row.first_gap
                              : pk_min(row.first_gap, row.gap - row.opening);
    const double left = (fitted + row.opening) / row.reach;
    totals->max[OVERLAP] = pk_max(totals->max[OVERLAP], -left);
    totals->max[LOOSENESS] =
        pk_max(totals->max[LOOSENESS], row.force > 0 && left > with->gap ? left : 0);
    return fitted;
}

static void fit_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const refitting *with = context;
    const pk_contacts *contacts = with->contacts;
    const size_t dimension = contacts->world->space.dimension;
    pk_touches touches;
    _Alignas(64) pk_column distance, rate;
    for (pk_pair_block *block = contacts->pairs.blocks + begin;
         block < contacts->pairs.blocks + end; block++) {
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
                tangents[PK_NEXT_GAP_TANGENT][k] =
                    fitted_gap(with,
                               (ending){tangents[PK_FIRST_GAP_TANGENT][k], with->path->dt * rate[k],
                                        pairs.gap[k], pairs.reach[k], cosine, pairs.force[k]},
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
                 row->force},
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
        (void)fitted_row(&with, &rows->items[k], &totals);
    }
    *error = pk_max(totals.max[OVERLAP], totals.max[LOOSENESS]);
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
