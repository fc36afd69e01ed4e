#include "starts/start.h"

#include "contacts/near_rows.h"
#include "problem/undo.h"
#include "starts/lattice.h"
#include "starts/rehouse.h"
#include "starts/spread.h"

#include <string.h>

enum { MOST_ROUNDS = 6 }; /* of spreading, each of which may crowd another region */

/* In radii: the nudge that parts coincident centres, and the shake that unfolds a flat cluster. */
static const double parting_nudge = 1e-2, unfolding_shake = 0.5;

/* A start is flat if a principal axis has less than this share of its variance. */
static const double flat_variance = 1e-4;

/* A cluster is laid out anew unless its moment is within these multiples of a jammed ball's. */
static const double tightest_cluster = 0.4, loosest_cluster = 3;

static void nudge(const pk_world *world, pk_random *random, double length, size_t slot,
                  double *positions)
{
    double *centre = positions + slot * world->spheres.width;
    const bool shaped = pk_kind_of(&world->spheres, slot) != PACKING_BODY_SPHERE;
    const double arm = shaped ? pk_arm_of(&world->spheres, positions, slot) : 0;
    for (size_t axis = 0; axis < (shaped ? world->spheres.width : world->space.dimension); axis++) {
        const double way = length * (2 * pk_random_uniform(random) - 1);
        centre[axis] = pk_is_free(&world->spheres, slot, axis) ? centre[axis] + way : centre[axis];
    }
    if (shaped) {
        pk_set_arm(&world->spheres, arm, slot, positions);
    }
}

void pk_start_shake(pk_problem *problem, double share)
{
    const pk_world *world = &problem->world;
    pk_random random = pk_problem_random(problem);
    for (size_t slot = 0; slot < problem->contacts.moving; slot++) {
        if (!pk_is_pinned(&world->spheres, slot)) {
            nudge(world, &random, share * (world->spheres.radius[slot] + world->clearance / 2),
                  slot, world->spheres.position);
        }
    }
}

bool pk_start_unthread(pk_problem *problem, double overlap)
{
    /* In lengths of the link, on each axis; but no sphere is thrown across a thin wall. */
    static const double throw_length = 2;
    const pk_world *world = &problem->world;
    const pk_contacts *contacts = &problem->contacts;
    bool thrown = false;
    for (size_t k = 0; k < contacts->rows.count; k++) {
        const pk_row *row = &contacts->rows.items[k];
        if (row->kind != PK_LINK || pk_row_overlap(row) <= overlap) {
            continue;
        }
        const double length = pk_min(throw_length * row->reach, pk_contacts_safe_step(contacts));
        const pk_random same_way = pk_problem_random(problem);
        const uint32_t ends[] = {row->sphere, row->part};
        for (size_t end = 0; end < 2; end++) {
            pk_random random = same_way;
            if (!pk_is_held(contacts, ends[end])) {
                nudge(world, &random, length, ends[end], world->spheres.position);
            }
        }
        thrown = true;
    }
    return thrown;
}

typedef struct parting {
    const pk_contacts *contacts;
    double *positions;
    pk_random random;
    bool parted;
    double closest; /* as a share of the reach */
} parting;

/* Whether two spheres are level on every axis along which this one can move. */
static bool is_level(const parting *with, size_t slot, size_t other)
{
    const pk_spheres *spheres = &with->contacts->world->spheres;
    bool level = true;
    bool movable = false;
    for (size_t axis = 0; axis < spheres->dimension; axis++) {
        const bool own = pk_is_free(spheres, slot, axis);
        movable |= own;
        level &= !own || with->positions[slot * spheres->width + axis] ==
                             with->positions[other * spheres->width + axis];
    }
    return level && movable && !pk_is_held(with->contacts, slot);
}

static packing_status part_pairs(void *context, const pk_batch *pairs)
{
    parting *with = context;
    const pk_world *world = with->contacts->world;
    for (size_t k = 0; k < pairs->count; k++) {
        const size_t a = pairs->first[k];
        const size_t b = pairs->second[k];
        if (pairs->distance[k] <= with->closest * pairs->reach[k] ||
            (world->sizes.locked && pairs->gap[k] < 0 &&
             (is_level(with, a, b) || is_level(with, b, a)))) {
            const bool second =
                is_level(with, b, a) || (!is_level(with, a, b) && !pk_is_held(with->contacts, b));
            const size_t slot = second ? b : a;
            nudge(world, &with->random,
                  parting_nudge * pk_max(world->spheres.radius[slot], world->sizes.smallest), slot,
                  with->positions);
            with->parted = true;
        }
    }
    return PACKING_OK;
}

bool pk_start_part_close(pk_problem *problem, double *positions, double closest)
{
    parting with = {&problem->contacts, positions, pk_problem_random(problem), false, closest};
    (void)pk_contacts_visit_pairs(&problem->contacts, positions, part_pairs, &with);
    return with.parted;
}

/* A sphere's second wall is mended in the next round if the first moved it. */
static packing_status return_stray(void *context, const pk_row *row)
{
    pk_contacts *contacts = context;
    const pk_world *world = contacts->world;
    const bool container =
        row->kind == PK_WALL && (row->wall < PK_FIRST_WALL ||
                                 pk_wall_is_container(pk_walls_find(&world->walls, row->wall)));
    /* Of a body with several rows, the centre must be astray, and the first row mends that. */
    pk_plane astray = row->measured;
    if (container && pk_turns(&world->spheres)) {
        PK_TRY(pk_room_clearance(world, pk_centre(&world->spheres, row->sphere), HUGE_VAL, false,
                                 &astray));
        astray.gap -= row->reach;
    }
    if (container && -astray.gap > 2 * row->reach && !pk_is_held(contacts, row->sphere)) {
        double *centre = pk_centre(&world->spheres, row->sphere);
        for (size_t axis = 0; axis < world->space.dimension; axis++) {
            if (pk_is_free(&world->spheres, row->sphere, axis)) {
                centre[axis] -= astray.gap * astray.normal[axis];
            }
        }
        pk_contacts_invalidate(contacts);
    }
    return PACKING_OK;
}

packing_status pk_start_untangle(pk_problem *problem, const pk_residuals *found)
{
    pk_world *world = &problem->world;
    pk_contacts *contacts = &problem->contacts;
    bool crowded = found == NULL;
    const bool may_catch = world->sizes.locked || pk_has_wall(world, PACKING_SOLID);
    if (!crowded && found->overlap < (may_catch ? PK_SLIGHT_OVERLAP : 1)) {
        return PACKING_OK;
    }
    PK_TRY(pk_undo_keep_positions(problem));
    for (unsigned round = 0; round == 0 || crowded; round++) {
        bool spread = false;
        PK_TRY(crowded && pk_all_collide(world) ? pk_spread_crowds(problem, &spread) : PACKING_OK);
        const pk_vicinity all = {world->spheres.count, pk_positions(contacts), NULL,
                                 world->sizes.unit / 2, false};
        PK_TRY(pk_rows_near(world, &all, return_stray, contacts));
        PK_TRY(pk_rehouse_strays(problem));
        PK_TRY(pk_contacts_tidy(contacts));
        const pk_list_request request = {.at = pk_positions(contacts),
                                         .forces = !pk_problem_objective(problem)->zero,
                                         .bare = true,
                                         .sparse = round < MOST_ROUNDS && (round == 0 || spread)};
        const packing_status status = pk_contacts_update(contacts, &request);
        crowded = status == PACKING_LIMIT;
        PK_TRY(crowded ? PACKING_OK : status);
    }
    pk_start_part_coincident(problem, pk_positions(contacts));
    return PACKING_OK;
}

typedef struct shape {
    double moment; /* the mean of |X - mean|^2 */
    bool flat;     /* the spheres span fewer dimensions than they could, or nearly */
} shape;

/* Cholesky with pivoting on the covariance, for as many pivots as the spheres could give. */
static bool lacks_rank(size_t dimension, double covariance[PK_AXES][PK_AXES], size_t rank,
                       double trace)
{
    for (size_t step = 0; step < rank; step++) {
        size_t pivot = 0;
        for (size_t axis = 1; axis < dimension; axis++) {
            pivot = covariance[axis][axis] > covariance[pivot][pivot] ? axis : pivot;
        }
        if (covariance[pivot][pivot] <= flat_variance * trace) {
            return true;
        }
        double row[PK_AXES];
        memcpy(row, covariance[pivot], sizeof row);
        for (size_t a = 0; a < dimension; a++) {
            for (size_t b = 0; b < dimension; b++) {
                covariance[a][b] -= row[a] / row[pivot] * row[b];
            }
        }
    }
    return false;
}

static shape shape_of(const pk_problem *problem)
{
    const pk_spheres *spheres = &problem->world.spheres;
    const size_t dimension = spheres->dimension;
    const double count = (double)spheres->count;
    double covariance[PK_AXES][PK_AXES] = {{0}};
    double mean[PK_AXES];
    double trace = 0;
    pk_dense_shift(pk_problem_layout(problem), spheres->position, spheres->position, NULL, mean);
    for (size_t slot = 0; slot < spheres->count; slot++) {
        double offset[PK_AXES];
        for (size_t a = 0; a < dimension; a++) {
            offset[a] = pk_centre(spheres, slot)[a] - spheres->position[a] - mean[a] / count;
            for (size_t b = 0; b <= a; b++) {
                covariance[a][b] += offset[a] * offset[b] / count;
                covariance[b][a] = covariance[a][b];
            }
        }
    }
    for (size_t axis = 0; axis < dimension; axis++) {
        trace += covariance[axis][axis];
    }
    return (shape){
        trace, lacks_rank(dimension, covariance, pk_fewer(dimension, spheres->count - 1), trace)};
}

static packing_status buckle_pairs(void *context, const pk_batch *pairs)
{
    parting *with = context;
    for (size_t k = 0; k < pairs->count; k++) {
        if (pairs->gap[k] < 0) {
            nudge(with->contacts->world, &with->random, -pairs->gap[k] / 2, pairs->first[k],
                  with->positions);
            nudge(with->contacts->world, &with->random, -pairs->gap[k] / 2, pairs->second[k],
                  with->positions);
        }
    }
    return PACKING_OK;
}

packing_status pk_start_unfold(pk_problem *problem)
{
    pk_contacts *contacts = &problem->contacts;
    if (problem->world.spheres.count < 3 || problem->world.space.dimension == 1 ||
        !shape_of(problem).flat) {
        return PACKING_OK;
    }
    PK_TRY(pk_undo_keep_positions(problem));
    parting with = {contacts, pk_positions(contacts), pk_problem_random(problem), false, 0};
    (void)pk_contacts_visit_pairs(contacts, with.positions, buckle_pairs, &with);
    return pk_contacts_update(contacts, &(pk_list_request){.at = with.positions});
}

packing_status pk_start_arrange(pk_problem *problem, const pk_residuals *found, bool *ordered)
{
    pk_world *world = &problem->world;
    const bool cluster = pk_problem_objective(problem)->cohesive;
    const bool overlapping = found == NULL || found->overlap > problem->settings.overlap_tolerance;
    if (world->spheres.count < 3 || world->sizes.largest == 0 || !(cluster || overlapping) ||
        pk_contacts_have_forces(&problem->contacts)) {
        return pk_start_untangle(problem, found);
    }
    const shape start = shape_of(problem);
    const double looseness = start.moment / pk_spread_ball_moment(world);
    if (cluster && !pk_is_confined(world) && !world->sizes.pinned && world->links.count == 0 &&
        pk_all_collide(world) &&
        (start.flat || looseness < tightest_cluster || looseness > loosest_cluster)) {
        PK_TRY(pk_undo_keep_positions(problem));
        *ordered = pk_lattice_suits(problem);
        PK_TRY(pk_spread_into_ball(problem));
        PK_TRY(pk_contacts_tidy(&problem->contacts));
        return pk_start_untangle(problem, &(pk_residuals){.overlap = 1});
    }
    PK_TRY(pk_start_untangle(problem, found));
    /* A symmetric start leads straight to a saddle, where the certificate would hold. */
    if (world->space.dimension > 1 && (cluster || start.flat)) {
        PK_TRY(pk_undo_keep_positions(problem));
        pk_start_shake(problem, start.flat && cluster ? unfolding_shake : PK_SLIGHT_SHAKE);
    }
    return PACKING_OK;
}
