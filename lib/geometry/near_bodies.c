#include "geometry/near_bodies.h"

#include "support/memory.h"

/* A capsule's pieces are this many times as long as they are thick, skin included. Shorter ones
   are more, and longer ones meet more. */
static const double piece_aspect = 3;
enum { MOST_PIECES = 256 };

/* Bodies whose pieces are looked up together. */
enum { GROUP = 64 };

/* In shortest periods: no more images are listed however thick the skins are. */
static const double farthest_images = 2;

static size_t piece_count(const pk_near_bodies *near, size_t slot)
{
    const pk_part *part = &near->poses.parts[near->poses.first_part[slot]];
    if (part->per_square == 0) {
        return pk_part_count(near->world, slot);
    }
    const double thickness = part->radius + pk_max(near->skin[slot], 0);
    return (size_t)pk_min(ceil(pk_ratio(pk_vec_length(part->half), piece_aspect * thickness)),
                          MOST_PIECES);
}

/* The radius about a part's segment that holds it. */
static double thickness_of(const pk_near_bodies *near, size_t slot, const pk_part *part)
{
    return pk_kind_of(&near->world->spheres, slot) == PACKING_BODY_ELLIPSOID
               ? near->world->swelling * pk_body_bound(near->world, slot)
               : part->radius;
}

static void cut_into_pieces(const pk_near_bodies *near, size_t slot, size_t total)
{
    const size_t dimension = near->world->space.dimension;
    const size_t first = near->first_piece[slot];
    const size_t count = near->first_piece[slot + 1] - first;
    const pk_part *parts = &near->poses.parts[near->poses.first_part[slot]];
    for (size_t k = 0; k < count; k++) {
        const pk_part *part = parts->per_square == 0 ? &parts[k] : parts;
        const double place = (double)(2 * k + 1) / (double)count - 1;
        near->owner[first + k] = (uint32_t)slot;
        pk_vec_put(dimension, pk_vec_add(part->centre, place, part->half),
                   near->pieces + (first + k) * dimension);
        near->pieces[total * dimension + first + k] =
            thickness_of(near, slot, part) + pk_vec_length(part->half) / (double)count;
        near->pieces[total * (dimension + 1) + first + k] = near->skin[slot];
    }
}

bool pk_near_bodies_open(pk_near_bodies *near, const pk_world *world, size_t count,
                         const double *unknowns, const double *skin, pk_team *team)
{
    const size_t dimension = world->space.dimension;
    near->world = world;
    near->skin = skin;
    if (!pk_poses_reserve(&near->poses, world, count) ||
        !pk_reserve(&near->first_piece, &near->body_capacity, 0, count + 1, sizeof(uint32_t))) {
        return false;
    }
    pk_poses_set(&near->poses, world, unknowns, team);
    size_t total = 0;
    for (size_t slot = 0; slot < count; slot++) {
        near->first_piece[slot] = (uint32_t)total;
        total += piece_count(near, slot);
    }
    near->first_piece[count] = (uint32_t)total;
    if (total > PK_MOST_SPHERES ||
        !pk_reserve(&near->owner, &near->owner_capacity, 0, total + 1, sizeof(uint32_t)) ||
        !pk_reserve(&near->pieces, &near->piece_capacity, 0, total * (dimension + 2) + 1,
                    sizeof(double))) {
        return false;
    }
    for (size_t slot = 0; slot < count; slot++) {
        cut_into_pieces(near, slot, total);
    }
    const double *radii = near->pieces + total * dimension;
    return pk_grid_build(&near->grid, &(pk_grid_input){&world->space, world->kernels, team, total,
                                                       near->pieces, radii, radii + total, 0});
}

void pk_near_bodies_release(pk_near_bodies *near)
{
    pk_poses_release(&near->poses);
    pk_grid_release(&near->grid);
    pk_free(near->first_piece);
    pk_free(near->owner);
    pk_free(near->pieces);
    *near = (pk_near_bodies){0};
}

/* Rows wait here until they can be measured as a batch. */
typedef struct search {
    const pk_near_bodies *near;
    const pk_near_request *request;
    size_t count;
    uint32_t body[2][PK_CHUNK];
    pk_features features[PK_CHUNK];
    _Alignas(64) pk_column shift[3];
} search;

static packing_status flush(search *own)
{
    const pk_near_bodies *near = own->near;
    const pk_body_pairs rows = {own->count,
                                {own->body[0], own->body[1]},
                                own->features,
                                near->world->space.periodic ? own->shift : NULL};
    pk_touches touches;
    touches.with_levers = own->request->with_levers;
    own->count = 0;
    pk_touch_pairs(near->world, &near->poses, &rows, &touches);
    for (size_t k = 0; k < rows.count; k++) {
        /* The gaps of these rows can change much faster than the bodies move. */
        const bool restless =
            pk_is_idle(touches.gap[k], touches.reach[k]) ||
            pk_is_between_ends(&near->world->spheres, rows.body[0][k], rows.features[k].of[0]);
        if ((restless ||
             touches.gap[k] <= near->skin[rows.body[0][k]] + near->skin[rows.body[1][k]]) &&
            touches.reach[k] > 0) {
            PK_TRY(own->request->visit(own->request->context, &rows, &touches, k));
        }
    }
    return PACKING_OK;
}

/* One side of a row. */
typedef struct side {
    uint32_t body;
    const pk_part *part;
    unsigned feature;
    size_t piece, pieces; /* of a capsule */
} side;

static packing_status propose(search *own, const side *sides, unsigned first_feature,
                              unsigned second_feature, pk_vec shift)
{
    const size_t k = own->count++;
    own->body[0][k] = sides[0].body;
    own->body[1][k] = sides[1].body;
    own->features[k] = (pk_features){{(uint16_t)first_feature, (uint16_t)second_feature}};
    own->shift[0][k] = shift.x;
    own->shift[1][k] = shift.y;
    own->shift[2][k] = shift.z;
    return own->count == PK_CHUNK ? flush(own) : PACKING_OK;
}

static packing_status propose_rows(search *own, const side *sides, pk_vec shift)
{
    const pk_part *a = sides[0].part;
    const pk_part *b = sides[1].part;
    const bool planar = own->near->world->space.dimension == 2;
    bool ends = own->request->capsule_rows == PK_ENDS_TOO && a->per_square > 0 && b->per_square > 0;
    if (ends && !planar) {
        const pk_vec across = pk_vec_cross(a->half, b->half);
        ends = pk_vec_dot(across, across) * a->per_square * b->per_square <
               pk_power(sin(2 * PK_LISTED_TURN), 2);
    }
    if (!ends) {
        return propose(own, sides, sides[0].feature, sides[1].feature, shift);
    }
    const double range =
        a->radius + b->radius + own->near->skin[sides[0].body] + own->near->skin[sides[1].body];
    if (!planar &&
        pk_nearest_on_segments(pk_vec_add(pk_vec_add(a->centre, -1, b->centre), 1, shift), a, b,
                               (double[2]){0}) > range * range) {
        return PACKING_OK;
    }
    PK_TRY(planar ? PACKING_OK : propose(own, sides, PK_BETWEEN_ENDS, PK_BETWEEN_ENDS, shift));
    for (unsigned end = PK_LOWER_END; end <= PK_UPPER_END; end++) {
        PK_TRY(propose(own, sides, end, PK_WHOLE, shift));
        PK_TRY(propose(own, sides, PK_WHOLE, end, shift));
    }
    return PACKING_OK;
}

static bool holds(const side *own, double place)
{
    return own->pieces == 1 ||
           pk_fewer((size_t)((place + 1) / 2 * (double)own->pieces), own->pieces - 1) == own->piece;
}

/* Several pairs of pieces may find two capsules. The pair that holds their nearest points reports
   them, and all compute those by the same bits: from `lower`, the side with the lower slot. */
static packing_status try_image(search *own, const side *sides, size_t lower, double range,
                                pk_vec plain, pk_vec image)
{
    double places[2];
    if (sides[0].pieces + sides[1].pieces > 2 &&
        (pk_nearest_on_segments(image, sides[lower].part, sides[1 - lower].part, places) >
             range * range ||
         !holds(&sides[lower], places[0]) || !holds(&sides[1 - lower], places[1]))) {
        return PACKING_OK;
    }
    return propose_rows(own, sides,
                        pk_vec_scale(lower == 0 ? 1 : -1, pk_vec_add(image, -1, plain)));
}

/* Of a body's own images, which come in opposite twos, one counts. */
static bool is_forward(const pk_space *space, pk_vec shift)
{
    const double least = space->shortest / 4;
    return fabs(shift.x) > least   ? shift.x > 0
           : fabs(shift.y) > least ? shift.y > 0
                                   : shift.z > least;
}

static packing_status try_parts(search *own, const side *sides)
{
    const pk_near_bodies *near = own->near;
    const pk_space *space = &near->world->space;
    const size_t lower = sides[1].body < sides[0].body;
    const pk_vec plain = pk_vec_add(sides[lower].part->centre, -1, sides[1 - lower].part->centre);
    const double skins = near->skin[sides[0].body] + near->skin[sides[1].body];
    const double thickness = thickness_of(near, sides[0].body, sides[0].part) +
                             thickness_of(near, sides[1].body, sides[1].part);
    if (!space->periodic) {
        return try_image(own, sides, lower, thickness + skins, plain, plain);
    }
    const double radius = thickness + pk_min(skins, farthest_images * space->shortest) +
                          (pk_vec_length(sides[0].part->half) + pk_vec_length(sides[1].part->half));
    double offset[PK_AXES] = {plain.x, plain.y, plain.z};
    pk_shorten(space, offset);
    const bool alone = sides[0].body == sides[1].body;
    if (!alone && pk_vec_length(pk_vec_of(3, offset)) + radius < space->shortest) {
        return try_image(own, sides, lower, thickness + skins, plain, pk_vec_of(3, offset));
    }
    pk_image_walk walk;
    (void)pk_images_begin(&walk, space, offset, radius);
    while (pk_images_next(&walk)) {
        const pk_vec image = pk_vec_of(space->dimension, walk.offset);
        PK_TRY(alone && !is_forward(space, pk_vec_add(image, -1, plain))
                   ? PACKING_OK
                   : try_image(own, sides, lower, thickness + skins, plain, image));
    }
    return PACKING_OK;
}

static side side_of(const pk_near_bodies *near, uint32_t piece)
{
    const uint32_t body = near->owner[piece];
    const pk_part *parts = &near->poses.parts[near->poses.first_part[body]];
    const uint32_t own = piece - near->first_piece[body];
    return parts->per_square == 0 ? (side){body, parts + own, own, 0, 1}
                                  : (side){body, parts, PK_WHOLE, own,
                                           near->first_piece[body + 1] - near->first_piece[body]};
}

static bool collide(const pk_world *world, size_t first, size_t second)
{
    return world->spheres.index[first] != PK_NONE && world->spheres.index[second] != PK_NONE &&
           pk_collide(world, first, second);
}

static packing_status try_own_images(search *own, uint32_t body)
{
    const pk_near_bodies *near = own->near;
    const pk_world *world = near->world;
    const double extent =
        world->swelling * (pk_body_bound(world, body) + world->clearance / 2) + near->skin[body];
    if (!world->space.periodic || 2 * extent < world->space.shortest ||
        !collide(world, body, body)) {
        return PACKING_OK;
    }
    const pk_part *parts = &near->poses.parts[near->poses.first_part[body]];
    const unsigned count = (unsigned)pk_part_count(world, body);
    for (unsigned k = 0; k < count * count; k++) {
        const side sides[] = {{body, parts + k / count, k / count, 0, 1},
                              {body, parts + k % count, k % count, 0, 1}};
        PK_TRY(try_parts(own, sides));
    }
    return PACKING_OK;
}

static packing_status search_group(search *own, size_t begin, size_t end, pk_found *found,
                                   size_t *allowed)
{
    const pk_near_bodies *near = own->near;
    found->count = 0;
    if (!pk_grid_search(&near->grid, near->first_piece[begin], near->first_piece[end], *allowed,
                        found)) {
        return PACKING_ERROR_MEMORY;
    }
    if (found->count > *allowed) {
        return PACKING_LIMIT;
    }
    *allowed -= *allowed == SIZE_MAX ? 0 : found->count;
    for (size_t k = 0; k < found->count; k++) {
        const side sides[] = {side_of(near, found->first[k]), side_of(near, found->second[k])};
        if (sides[0].body != sides[1].body && collide(near->world, sides[0].body, sides[1].body)) {
            PK_TRY(try_parts(own, sides));
        }
    }
    for (size_t body = begin; body < end; body++) {
        PK_TRY(try_own_images(own, (uint32_t)body));
    }
    return PACKING_OK;
}

packing_status pk_near_bodies_search(const pk_near_bodies *near, size_t begin, size_t end,
                                     const pk_near_request *request)
{
    search own = {.near = near, .request = request};
    pk_found found = {0};
    size_t allowed =
        request->most_neighbours == 0
            ? SIZE_MAX
            : request->most_neighbours * (near->first_piece[end] - near->first_piece[begin]);
    packing_status status = PACKING_OK;
    for (size_t at = begin; at < end && status == PACKING_OK; at += GROUP) {
        status = search_group(&own, at, pk_fewer(at + GROUP, end), &found, &allowed);
    }
    pk_free(found.first);
    pk_free(found.second);
    return status == PACKING_OK ? flush(&own) : status;
}
