/* What one linearisation cannot see along the straight paths of a time step. */
#include "contacts/image_rows.h"
#include "contacts/pair_rows.h"
#include "contacts/turning_paths.h"
#include "contacts/wall_link_rows.h"

#include <inttypes.h>
#include <string.h>

/* Bounds the work on a path that is very long beside its sphere. */
enum { MOST_SAMPLES = 1 << 16 };

/* A corner of a host's wall takes a tangent for each direction, more than 11 degrees apart. */
enum { MOST_TANGENTS = 16 };
static const double same_direction = 0.98;

/* In reaches: the curvature assumed of a host's wall, and the least radius of any other. */
static const double host_wall_radius = 4, least_radius = 1e-3;

/* A path may cross the host's wall and end in the clear, so it is followed in safe strides. If it
   is anywhere half a reach deep, the row is measured at the first such place, not at the end. */
static packing_status trace(const pk_world *world, const pk_path *path, const pk_wall *wall,
                            pk_row *row)
{
    const size_t dimension = world->space.dimension;
    const double *to = world->spheres.trial + row->sphere * dimension;
    double from[PK_AXES]; /* as the wall sees it from where it ends */
    double way[PK_AXES];
    for (size_t axis = 0; axis < dimension; axis++) {
        from[axis] = path->from[row->sphere * dimension + axis] +
                     (row->drive == NULL ? 0 : path->dt * row->drive->speed[axis]);
        way[axis] = to[axis] - from[axis];
    }
    const double length = sqrt(pk_dot(dimension, way, way));
    const double least_stride = row->reach / 4;
    double deepest = row->reach / 2;
    double done = 0;
    for (size_t sample = 0; length > row->reach / 2 && done < length && sample < MOST_SAMPLES;
         sample++) {
        pk_probes probe;
        probe.count = 1;
        for (size_t axis = 0; axis < dimension; axis++) {
            probe.points[axis] = from[axis] + way[axis] * (done / length);
        }
        PK_TRY(pk_wall_measure(wall, &world->space, world->lower, &probe, world->error));
        const double depth = pk_wall_reach(world, row->sphere) - probe.distances[0];
        deepest = sample == 0 ? pk_max(deepest, depth + least_stride) : deepest;
        if (depth > deepest) {
            row->measured.gap = -depth;
            memcpy(row->measured.normal, probe.normals, dimension * sizeof(double));
            row->measured_at = done / length;
            break;
        }
        done += deepest - depth + least_stride;
    }
    return PACKING_OK;
}

/* Shifts the tangent so that it has the gap that `met` measured, at that point of the path. */
static void fit(const pk_world *world, const pk_path *path, const pk_row *met, pk_row *row)
{
    const double rate =
        pk_row_rate(row, world->space.dimension, row->tangent.normal, path->velocity);
    row->tangent.gap = met->measured.gap - met->measured_at * path->dt * rate;
}

/* Turning a loaded row turns its force, which moves the end point again. Turning only part of the
   way, as a Newton step would, keeps that from swinging. */
static void turn(const pk_world *world, const pk_path *path, double radius, const pk_row *met,
                 pk_row *row)
{
    const pk_spheres *spheres = &world->spheres;
    const double mobility = pk_mobility(spheres, row->sphere) +
                            (row->kind == PK_LINK ? pk_mobility(spheres, row->part) : 0);
    const double part = 1 / (1 + 2 * mobility * fabs(row->force) * path->dt / radius);
    double *normal = row->tangent.normal;
    for (size_t axis = 0; axis < spheres->dimension; axis++) {
        normal[axis] += part * (met->measured.normal[axis] - normal[axis]);
    }
    pk_normalise(spheres->dimension, normal);
    fit(world, path, met, row);
}

static packing_status place_tangent(pk_contacts *contacts, const pk_path *path, size_t own)
{
    const pk_world *world = contacts->world;
    const size_t dimension = world->space.dimension;
    pk_rows *rows = &contacts->rows;
    pk_row met = rows->items[own];
    pk_row *nearest = &rows->items[own];
    double best = pk_dot(dimension, nearest->tangent.normal, met.measured.normal);
    met.part = 1;
    for (size_t k = rows->count; k-- > 0 && rows->items[k].part > 0;) {
        pk_row *row = &rows->items[k];
        if (row->wall == met.wall && row->sphere == met.sphere) {
            const double alignment = pk_dot(dimension, row->tangent.normal, met.measured.normal);
            nearest = alignment > best ? row : nearest;
            best = pk_max(alignment, best);
            met.part++;
        }
    }
    if (best < same_direction && met.part < MOST_TANGENTS) {
        met.force = 0;
        met.tangent = met.measured;
        if (!pk_rows_append(rows, &met)) {
            return PK_NO_MEMORY(world->error, "the contacts with walls");
        }
        nearest = &rows->items[rows->count - 1];
        contacts->tangents_added = true;
    }
    if (met.measured_at < 1) {
        nearest->tangent = met.measured;
        fit(world, path, &met, nearest);
    } else {
        turn(world, path, host_wall_radius * met.reach, &met, nearest);
    }
    return PACKING_OK;
}

/* Further tangents to a wall are refitted through the sphere's first row. */
static bool is_refitted(const pk_row *row)
{
    return row->curved && (row->kind == PK_LINK || row->part == 0);
}

static const pk_wall *wall_of(const pk_world *world, const pk_row *row)
{
    return row->kind == PK_LINK ? NULL : pk_walls_find(&world->walls, row->wall);
}

static bool is_hosts(const pk_wall *wall)
{
    return wall != NULL && wall->form.shape == PACKING_DISTANCE;
}

static void mute_pair(const pk_contacts *contacts, pk_pair_block *block, size_t k)
{
    pk_column *tangents = pk_tangents_of(contacts, block, k);
    tangents[0][k % PK_CHUNK] = block->reach[k];
    for (size_t axis = 0; axis < contacts->world->space.dimension; axis++) {
        tangents[1 + axis][k % PK_CHUNK] = 0;
    }
    block->force[k] = block->multiplier[k] = 0;
}

/* A link joins a sphere to the nearest image of the other. */
static bool is_nearest_image(const pk_contacts *contacts, const pk_pair_block *block, size_t k)
{
    pk_column *tangents = pk_tangents_of(contacts, block, k);
    double offset[PK_AXES];
    for (size_t axis = 0; axis < contacts->world->space.dimension; axis++) {
        offset[axis] =
            (tangents[0][k % PK_CHUNK] + block->reach[k]) * tangents[1 + axis][k % PK_CHUNK];
    }
    return !contacts->pairs.imaged || pk_is_shortest(&contacts->world->space, offset);
}

void pk_contacts_merge_linked_pairs(pk_contacts *contacts)
{
    const pk_links *links = &contacts->world->links;
    const pk_spheres *spheres = &contacts->world->spheres;
    for (size_t k = 0; k < contacts->rows.count; k++) {
        contacts->rows.items[k].curved |= contacts->rows.items[k].kind == PK_LINK;
    }
    for (size_t b = 0; links->count > links->exempt_count && b < contacts->pairs.block_count; b++) {
        pk_pair_block *block = &contacts->pairs.blocks[b];
        for (size_t k = 0; k < block->pairs.count; k++) {
            if (pk_links_find(links, spheres->id[spheres->index[block->pairs.first[k]]],
                              spheres->id[spheres->index[block->pairs.second[k]]]) != NULL &&
                is_nearest_image(contacts, block, k)) {
                mute_pair(contacts, block, k);
            }
        }
    }
}

/* Relative, as measured: how far a row is violated, and how far from closed it carries force. */
typedef struct misfit {
    double overlap, gap;
} misfit;

static misfit misfit_of(size_t dimension, const pk_row *row)
{
    const double distance = row->reach - row->measured.gap;
    misfit found = {pk_row_overlap(row), row->force > 0 ? -pk_row_overlap(row) : 0};
    if (row->least > 0 && !row->bilateral) {
        const double along =
            distance * pk_dot(dimension, row->tangent.normal, row->measured.normal);
        found.overlap = pk_max(found.overlap, 1 - distance / row->least);
        found.gap = row->force < 0 ? along / row->least - 1 : found.gap;
    }
    return found;
}

bool pk_contacts_have_curved_rows(const pk_contacts *contacts)
{
    bool curved = pk_turns(&contacts->world->spheres);
    for (size_t k = 0; k < contacts->rows.count; k++) {
        curved |= contacts->rows.items[k].curved;
    }
    return curved;
}

packing_status pk_contacts_refit(pk_contacts *contacts, const pk_path *path, double overlap,
                                 double gap, double *error, bool *changed)
{
    const pk_world *world = contacts->world;
    const size_t count = contacts->rows.count;
    if (pk_turns(&world->spheres)) {
        pk_turning_refit(contacts, path, overlap, gap, error, changed);
        return PACKING_OK;
    }
    PK_TRY(pk_rows_measure(world, world->spheres.trial, contacts->rows.items, count));
    *error = 0;
    *changed = false;
    for (size_t k = 0; k < count; k++) {
        pk_row *row = &contacts->rows.items[k];
        if (!is_refitted(row)) {
            continue;
        }
        const pk_wall *wall = wall_of(world, row);
        row->measured_at = 1;
        PK_TRY(is_hosts(wall) ? trace(world, path, wall, row) : PACKING_OK);
        /* A turned tangent cuts through its wall or link, so it can be tight while that is not. */
        const misfit off = misfit_of(world->space.dimension, row);
        const bool loose = !is_hosts(wall) && off.gap > gap;
        *error = pk_max(*error, loose ? off.gap : off.overlap);
        *changed |= loose || off.overlap > overlap;
    }
    for (size_t k = 0; *changed && k < count; k++) {
        pk_row *row = &contacts->rows.items[k];
        const misfit off = misfit_of(world->space.dimension, row);
        const bool violated = off.overlap > 0;
        const pk_wall *wall = is_refitted(row) ? wall_of(world, row) : NULL;
        if (is_hosts(wall)) {
            PK_TRY(violated ? place_tangent(contacts, path, k) : PACKING_OK);
        } else if (is_refitted(row) && row->force < 0 && !row->bilateral) {
            /* Two spheres push along the line on which they began, linked or not. */
            if (violated || off.gap > gap) {
                fit(world, path, row, row);
            }
        } else if (is_refitted(row) && (violated || row->force != 0)) {
            const double radius =
                wall == NULL ? row->reach - row->measured.gap : wall->form.radius - row->reach;
            turn(world, path, pk_max(radius, least_radius * row->reach), row, row);
        }
    }
    return PACKING_OK;
}

/* Whether a pair could be nearer through another image by the end of the paths. */
static bool may_change_images(const pk_contacts *contacts, const pk_path *path)
{
    const pk_world *world = contacts->world;
    if (!world->space.periodic) {
        return false;
    }
    const double range = 2 * path->dt * pk_contacts_longest_move(contacts, path->velocity) +
                         world->sizes.largest + world->sizes.second_largest;
    return range > world->space.shortest / 2;
}

typedef struct following {
    const pk_world *world;
    const pk_path *path;
} following;

/* Writes the offset of pair k, `share` of the way along the paths, by the image that is nearest
   there. True if that is another one than at the start. */
static bool offset_along(const following *with, const pk_batch *pairs, size_t k, double share,
                         double *offset)
{
    const pk_space *space = &with->world->space;
    const double *from = with->path->from;
    const double *to = with->world->spheres.trial;
    bool other = false;
    for (size_t axis = 0; axis < space->dimension; axis++) {
        const size_t a = pairs->first[k] * space->dimension + axis;
        const size_t b = pairs->second[k] * space->dimension + axis;
        const double plain = pk_nearest_image(space, axis, from[a] - from[b]) +
                             share * ((to[a] - from[a]) - (to[b] - from[b]));
        offset[axis] = pk_nearest_image(space, axis, plain);
        other |= offset[axis] != plain;
    }
    return other;
}

static packing_status refuse_step(const pk_world *world, const pk_batch *pairs, size_t k)
{
    return PK_FAIL(world->error, PACKING_ERROR_STATE,
                   "the step is too long for the periodic box: spheres %" PRIu32 " and %" PRIu32
                   " would meet through a second image; use a smaller dt",
                   world->spheres.index[pairs->first[k]], world->spheres.index[pairs->second[k]]);
}

static double relative_travel(const following *with, const pk_batch *pairs, size_t k)
{
    const size_t dimension = with->world->space.dimension;
    const size_t width = with->world->spheres.width;
    double square = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        square += pk_power(with->path->velocity[pairs->first[k] * width + axis] -
                               with->path->velocity[pairs->second[k] * width + axis],
                           2);
    }
    return with->path->dt * sqrt(square);
}

static packing_status check_travel(void *context, const pk_batch *pairs)
{
    const following *with = context;
    for (size_t k = 0; k < pairs->count; k++) {
        if (relative_travel(with, pairs, k) > PK_IMAGE_TRAVEL * with->world->space.shortest) {
            return refuse_step(with->world, pairs, k);
        }
    }
    return PACKING_OK;
}

static packing_status check_meetings(void *context, const pk_batch *pairs)
{
    /* Samples an eighth of a reach apart; a graze, above this share of the squared reach, passes.
     */
    static const double samples_per_reach = 8, graze = 0.8;
    const following *with = context;
    const size_t dimension = with->world->space.dimension;
    for (size_t k = 0; k < pairs->count; k++) {
        const double reach = pairs->reach[k];
        double offset[PK_AXES];
        const double length = relative_travel(with, pairs, k);
        const double samples = pk_min(ceil(samples_per_reach * length / reach), MOST_SAMPLES);
        for (size_t sample = 1; sample <= (size_t)samples; sample++) {
            if (offset_along(with, pairs, k, (double)sample / samples, offset) &&
                pk_dot(dimension, offset, offset) < graze * reach * reach) {
                return refuse_step(with->world, pairs, k);
            }
        }
    }
    return PACKING_OK;
}

packing_status pk_contacts_check_images(const pk_contacts *contacts, const pk_path *path)
{
    return may_change_images(contacts, path)
               ? pk_contacts_visit_pairs(contacts, path->from,
                                         contacts->pairs.imaged ? check_travel : check_meetings,
                                         &(following){contacts->world, path})
               : PACKING_OK;
}

static packing_status stop_at_new_image(void *context, const pk_batch *pairs)
{
    double offset[PK_AXES];
    for (size_t k = 0; k < pairs->count; k++) {
        if (pairs->force[k] > 0 && offset_along(context, pairs, k, 1, offset)) {
            return PACKING_CANCELLED;
        }
    }
    return PACKING_OK;
}

/* A pair that slides half a period along its tangent is nearer to touching through another image.
 */
static packing_status stop_at_long_slide(void *context, const pk_batch *pairs)
{
    const following *with = context;
    for (size_t k = 0; k < pairs->count; k++) {
        const double most = pairs->force[k] > 0 ? 0.5 : PK_IMAGE_TRAVEL;
        if (relative_travel(with, pairs, k) > most * with->world->space.shortest) {
            return PACKING_CANCELLED;
        }
    }
    return PACKING_OK;
}

static bool passes_to_another_image(const pk_world *world, const pk_path *path, const pk_row *row)
{
    const pk_wall *wall = wall_of(world, row);
    const bool round =
        wall != NULL && (wall->form.shape == PACKING_BALL || wall->form.shape == PACKING_CYLINDER);
    const size_t dimension = world->space.dimension;
    const double *from = path->from + row->sphere * dimension;
    if (!round || pk_turns(&world->spheres)) { /* their rows keep their images */
        return false;
    }
    double offset[PK_AXES];
    pk_offset(&world->space, from, wall->form.point, offset);
    for (size_t axis = 0; axis < dimension; axis++) {
        offset[axis] += world->spheres.trial[row->sphere * dimension + axis] - from[axis];
    }
    const double along = pk_dot(dimension, offset, wall->form.direction);
    for (size_t axis = 0; axis < dimension; axis++) {
        offset[axis] -= along * wall->form.direction[axis];
    }
    return !pk_is_shortest(&world->space, offset);
}

bool pk_contacts_push_across(const pk_contacts *contacts, double tolerance)
{
    bool across = false;
    for (size_t k = 0; k < contacts->rows.count && !across; k++) {
        const pk_row *row = &contacts->rows.items[k];
        const pk_wall *wall =
            row->force > 0 && !row->sided && -row->tangent.gap > tolerance * row->reach
                ? wall_of(contacts->world, row)
                : NULL;
        across =
            wall != NULL && wall->form.shape == PACKING_SOLID && row->part == wall->facets.count;
    }
    return across;
}

bool pk_contacts_keep_images(const pk_contacts *contacts, const pk_path *path)
{
    for (size_t k = 0; contacts->world->space.periodic && k < contacts->rows.count; k++) {
        const pk_row *row = &contacts->rows.items[k];
        if (row->force > 0 && passes_to_another_image(contacts->world, path, row)) {
            return false;
        }
    }
    return !may_change_images(contacts, path) ||
           pk_contacts_visit_pairs(contacts, path->from,
                                   contacts->pairs.imaged ? stop_at_long_slide : stop_at_new_image,
                                   &(following){contacts->world, path}) == PACKING_OK;
}
