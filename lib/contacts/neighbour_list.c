/* Decides when the lists are stale. Each sphere has its own skin, so that neither a large sphere
   nor a fast one lengthens the lists of the others. */
#include "contacts/force_cache.h"
#include "contacts/image_rows.h"
#include "contacts/pair_rows.h"
#include "contacts/wall_link_rows.h"
#include "kernels/specialise.h"
#include "support/memory.h"

#include <string.h>

/* In radii. A list costs about ten evaluations; in many dimensions a thick skin holds most pairs.
 */
static const double planar_skin = 0.45, skin_times_dimension = 0.3 * 3, token_skin = 1e-3;

/* A new skin is this much more than a sphere's travel, and grows by degrees at most this much. */
static const double travel_headroom = 1.5, gradual_growth = 4;

/* A few spheres just beyond their skin seldom meet anything new. A lazy list is made anew when the
   lag reaches 1: after 20 updates with a stray, or at once when most spheres are strays. */
static const double lag_per_update = 0.05, lag_per_stray_share = 1.5;

/* The slots are sorted again when the share of pairs across blocks has grown by this much. */
static const double crossing_factor = 1.5, crossing_allowance = 0.05;

typedef struct checking {
    const pk_contacts *contacts;
    const pk_list_request *request;
    double least_skin; /* of a new list */
} checking;

void pk_contacts_init(pk_contacts *contacts, pk_world *world)
{
    *contacts = (pk_contacts){.world = world, .scattered = true};
}

static void release_lists(pk_contacts *contacts)
{
    pk_pairs_release(&contacts->pairs);
    pk_grid_release(&contacts->grid);
    pk_near_bodies_release(&contacts->near);
    pk_linkage_release(&contacts->linkage);
    pk_world_release_scratch(contacts->world);
    pk_contacts_invalidate(contacts);
}

void pk_contacts_release(pk_contacts *contacts)
{
    release_lists(contacts);
    pk_cache_release(&contacts->cache);
    pk_free(contacts->rows.items);
    pk_free(contacts->next_rows.items);
    pk_map_release(&contacts->loaded_rows);
}

packing_status pk_contacts_release_lists(pk_contacts *contacts)
{
    PK_TRY(pk_cache_store(contacts));
    release_lists(contacts);
    return PACKING_OK;
}

packing_status pk_contacts_trim(pk_contacts *contacts)
{
    PK_TRY(pk_contacts_release_lists(contacts));
    pk_cache_trim(&contacts->cache);
    return PACKING_OK;
}

void pk_contacts_drop_broken_lists(pk_contacts *contacts)
{
    if (!contacts->listed && !contacts->pairs.loaded) {
        release_lists(contacts);
    }
}

void pk_contacts_invalidate(pk_contacts *contacts)
{
    contacts->listed = false;
}

void pk_contacts_count_neighbours(const pk_contacts *contacts, double *by_body)
{
    memset(by_body, 0, contacts->awake * sizeof *by_body);
    for (size_t b = 0; b < contacts->pairs.block_count; b++) {
        const pk_found *pairs = &contacts->pairs.blocks[b].pairs;
        for (size_t k = 0; k < pairs->count; k++) {
            by_body[pairs->first[k]]++;
            by_body[pairs->second[k]]++;
        }
    }
}

/* The most that a clearance adds to a radius. */
static double padding_of(const pk_world *world)
{
    return pk_max(world->clearance / 2, world->wall_clearance);
}

static double travel(const pk_list_request *request, size_t dimension, size_t slot)
{
    const double *motion = request->motion + slot * dimension;
    return request->stretch * sqrt(pk_dot(dimension, motion, motion));
}

PK_INLINE size_t count_strays(size_t axes, bool plain, const checking *with, size_t begin,
                              size_t end)
{
    const pk_contacts *contacts = with->contacts;
    const double *radius = contacts->world->spheres.radius;
    const pk_list_request request = *with->request;
    const double padding = padding_of(contacts->world);
    const double farthest = contacts->pairs.imaged
                                ? pk_power(PK_IMAGE_DRIFT * contacts->world->space.shortest, 2)
                                : HUGE_VAL;
    size_t strays = 0;
    for (size_t slot = begin; slot < end; slot++) {
        double drift = 0;
        UNROLL
        for (size_t at = slot * axes; at < (slot + 1) * axes; at++) {
            const double moved = request.at[at] - contacts->reference[at];
            drift += moved * moved;
        }
        const double left = plain
                                ? contacts->skin[slot]
                                : contacts->skin[slot] - request.growth * (radius[slot] + padding) -
                                      (request.motion == NULL ? 0 : travel(&request, axes, slot));
        strays += drift > pk_min(left * fabs(left), farthest);
    }
    return strays;
}

/* The farthest that a change of the unknowns takes a point of a body that turns. A capsule also
   keeps within PK_LISTED_TURN, if rows were left out on that account. */
static double turning_travel(const pk_contacts *contacts, size_t slot, double arm,
                             const double *change)
{
    const pk_world *world = contacts->world;
    const size_t dimension = world->space.dimension;
    const bool bounded = dimension == 3 && contacts->pairs.capsule_rows == PK_ENDS_TOO &&
                         pk_kind_of(&world->spheres, slot) == PACKING_BODY_CAPSULE;
    const double lever = pk_max(
        pk_body_lever(world, slot),
        bounded ? skin_times_dimension / 3 * world->spheres.radius[slot] / PK_LISTED_TURN : 0);
    return sqrt(pk_dot(dimension, change, change)) +
           lever / arm *
               sqrt(pk_dot(world->spheres.width - dimension, change + dimension,
                           change + dimension));
}

static double turning_motion(const pk_contacts *contacts, const pk_list_request *request,
                             size_t slot)
{
    const pk_spheres *spheres = &contacts->world->spheres;
    return request->motion == NULL
               ? 0
               : request->stretch * turning_travel(contacts, slot,
                                                   pk_arm_of(spheres, request->at, slot),
                                                   request->motion + slot * spheres->width);
}

static void turning_stray_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const checking *with = context;
    const pk_contacts *contacts = with->contacts;
    const pk_list_request *request = with->request;
    const pk_world *world = contacts->world;
    const pk_spheres *spheres = &world->spheres;
    const double farthest =
        contacts->pairs.imaged ? PK_IMAGE_DRIFT * world->space.shortest : HUGE_VAL;
    for (size_t slot = begin; slot < end; slot++) {
        double change[PK_AXES];
        for (size_t k = 0; k < spheres->width; k++) {
            change[k] = request->at[slot * spheres->width + k] -
                        contacts->reference[slot * spheres->width + k];
        }
        const double square =
            pk_min(pk_quaternion_square(pk_turn_of(spheres, request->at, slot)),
                   pk_quaternion_square(pk_turn_of(spheres, contacts->reference, slot)));
        const double drift = turning_travel(contacts, slot, sqrt(square) / 2, change);
        const double swollen =
            request->growth > 0 ? request->growth * (pk_body_bound(world, slot) + padding_of(world))
                                : -request->growth * pk_body_lever(world, slot);
        totals->sum[0] +=
            drift > pk_min(contacts->skin[slot] - swollen - turning_motion(contacts, request, slot),
                           farthest);
    }
}

static void stray_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const checking *with = context;
    const bool plain = with->request->growth == 0 && with->request->motion == NULL;
    PK_WITH_AXES(with->contacts->world->space.dimension,
                 totals->sum[0] = (double)(plain ? count_strays(axes, true, with, begin, end)
                                                 : count_strays(axes, false, with, begin, end)));
}

size_t pk_contacts_strays(const pk_contacts *contacts, const pk_list_request *request)
{
    if (!contacts->listed || (request->forces && !contacts->pairs.loaded) ||
        pk_drives_stray(contacts, request->stretch)) {
        return SIZE_MAX;
    }
    return (size_t)pk_parallel(
               contacts->world->team, contacts->moving, pk_block_size(contacts->moving),
               pk_turns(&contacts->world->spheres) ? turning_stray_task : stray_task,
               &(checking){contacts, request, 0})
        .sum[0];
}

static void skin_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const checking *with = context;
    const pk_world *world = with->contacts->world;
    const pk_list_request request = *with->request;
    const size_t dimension = world->space.dimension;
    const double usual = dimension <= 2 ? planar_skin : skin_times_dimension / (double)dimension;
    const double least = request.once ? token_skin : usual;
    const double padding = padding_of(world);
    const double smallest = request.thick ? world->sizes.mean : 0;
    const bool turns = pk_turns(&world->spheres);
    double *skin = with->contacts->skin;
    (void)totals;
    for (size_t slot = begin; slot < end; slot++) {
        double radius = pk_max(world->spheres.radius[slot] + padding, world->sizes.smallest);
        if (turns) { /* a long body's ends go farther, and a thicker skin gives it few more rows */
            radius *= cbrt(1 + pk_body_lever(world, slot) / radius);
        }
        const double ahead =
            travel_headroom * (turns ? turning_motion(with->contacts, &request, slot)
                               : request.motion == NULL ? 0
                                                        : travel(&request, dimension, slot));
        const double allowed =
            request.gradual ? pk_clamp(ahead, skin[slot], gradual_growth * skin[slot]) : ahead;
        skin[slot] = pk_max(least * pk_max(radius, smallest), pk_max(allowed, with->least_skin)) +
                     request.growth * radius;
    }
}

/* Few pairs cross from one block to another while the slots follow the positions. */
static void judge_order(pk_contacts *contacts)
{
    const double share = pk_ratio((double)contacts->pairs.crossing, (double)contacts->pairs.count);
    contacts->sorted_crossing = contacts->just_sorted ? share : contacts->sorted_crossing;
    contacts->just_sorted = false;
    contacts->scattered |= share > crossing_factor * contacts->sorted_crossing + crossing_allowance;
}

/* While motions grow, some body that has hardly moved yet is always about to. */
static double common_travel(const pk_contacts *contacts, const pk_list_request *request)
{
    const pk_layout layout = pk_contacts_layout(contacts);
    if (!request->growing) {
        return 0;
    }
    const double typical =
        sqrt(pk_ratio(pk_dense_square(layout, request->motion), (double)layout.count));
    return pk_min(travel_headroom * request->stretch * typical, contacts->world->sizes.unit);
}

static packing_status relist(pk_contacts *contacts, const pk_list_request *request)
{
    pk_layout awake = pk_contacts_layout(contacts);
    awake.count = contacts->awake;
    PK_TRY(pk_cache_store(contacts));
    contacts->listed = contacts->narrowed = false;
    contacts->note_count = 0;
    contacts->conflict = (pk_contact){0};
    PK_TRY(pk_contacts_attach(contacts, &contacts->reference, PK_WORK_VECTOR));
    PK_TRY(pk_contacts_attach(contacts, &contacts->skin, PK_WORK_SCALARS));
    pk_dense_copy(awake, request->at, contacts->reference);
    pk_parallel(awake.team, awake.count, pk_block_size(awake.count), skin_task,
                &(checking){contacts, request, common_travel(contacts, request)});
    PK_TRY(pk_pairs_list(contacts, request));
    pk_drives_set_ranges(contacts, request->stretch);
    PK_TRY(pk_rows_list(contacts));
    contacts->listed = true;
    contacts->tangents_added = false;
    judge_order(contacts);
    return PACKING_OK;
}

packing_status pk_contacts_update(pk_contacts *contacts, const pk_list_request *request)
{
    if (contacts->listed && contacts->pairs.bare && (request->forces || !request->bare)) {
        PK_TRY(pk_pairs_complete_bare(contacts));
    }
    if (contacts->listed && request->forces && !contacts->pairs.loaded &&
        contacts->cache.count == 0 &&
        contacts->pairs.capsule_rows == pk_pairs_capsule_rows(contacts->world, true)) {
        PK_TRY(pk_pairs_load_zeros(contacts));
    }
    const size_t strays = pk_contacts_strays(contacts, request);
    const double lag = contacts->lag + lag_per_update +
                       lag_per_stray_share * pk_ratio((double)strays, (double)contacts->moving);
    /* A body must meet a thin wall to be stopped by it. */
    const bool put_off =
        strays > 0 && request->lazy && lag < 1 && isinf(pk_contacts_safe_step(contacts));
    contacts->lag = put_off ? lag : 0;
    return strays == 0 || put_off ? PACKING_OK : relist(contacts, request);
}
