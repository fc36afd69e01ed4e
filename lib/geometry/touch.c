#include "geometry/touch.h"

double pk_nearest_on_segments(pk_vec d, const pk_part *a, const pk_part *b, double places[2])
{
    const pk_vec across = pk_vec_cross(a->half, b->half);
    const double lines = pk_vec_dot(pk_vec_cross(b->half, d), across);
    const double both = pk_vec_dot(a->half, b->half);
    const double s = lines / pk_max(pk_max(pk_vec_dot(across, across), fabs(lines)), DBL_MIN);
    places[1] = pk_clamp((pk_vec_dot(d, b->half) + s * both) * b->per_square, -1, 1);
    places[0] = pk_clamp((places[1] * both - pk_vec_dot(d, a->half)) * a->per_square, -1, 1);
    const pk_vec between = pk_vec_add(pk_vec_add(d, places[0], a->half), -places[1], b->half);
    return pk_vec_dot(between, between);
}

static pk_vec offset_of(const pk_pose *first, const pk_pose *second, pk_vec shift)
{
    return pk_vec_add(pk_vec_add(first->part.centre, -1, second->part.centre), 1, shift);
}

/* Of round parts, at these places along their segments. */
static pk_touch touch_at(const pk_part *a, const pk_part *b, const double *places, pk_vec normal,
                         double distance)
{
    return (pk_touch){distance - (a->radius + b->radius),
                      a->radius + b->radius,
                      normal,
                      {pk_vec_add(pk_vec_add(a->lever, places[0], a->half), -a->radius, normal),
                       pk_vec_add(pk_vec_add(b->lever, places[1], b->half), b->radius, normal)}};
}

/* Segments that meet are parted at right angles to both or, failing that, to the one that is met
   between its ends. The sign is the same for all rows of the pair. */
static pk_touch touch_meeting(size_t dimension, const pk_pose *first, const pk_pose *second,
                              pk_vec d)
{
    const pk_part *a = &first->part;
    const pk_part *b = &second->part;
    double places[2];
    (void)pk_nearest_on_segments(d, a, b, places);
    const pk_vec common = dimension == 3 ? pk_vec_cross(a->half, b->half) : (pk_vec){0};
    const bool along_second = a->per_square == 0 || (fabs(first->end) == 1 && b->per_square > 0);
    pk_vec normal = pk_vec_dot(common, common) * a->per_square * b->per_square > DBL_EPSILON
                        ? pk_vec_unit(common)
                        : pk_vec_across(along_second ? b->half : a->half);
    const double side = pk_vec_dot(normal, d);
    if (side != 0 ? side < 0 : normal.y != 0 ? normal.y < 0 : normal.x < 0) {
        normal = pk_vec_scale(-1, normal);
    }
    places[0] =
        fabs(first->end) == 1 ? first->end
        : fabs(second->end) == 1
            ? pk_clamp(pk_vec_dot(pk_vec_add(d, -second->end, b->half), a->half) * -a->per_square,
                       -1, 1)
            : places[0];
    places[1] =
        pk_clamp(pk_vec_dot(pk_vec_add(d, places[0], a->half), b->half) * b->per_square, -1, 1);
    return touch_at(a, b, places, normal, 0);
}

/* Segments that cross in 2D are parted the shortest way: by taking back the end that is least far
   across. Their distance is minus that. The rows of the other ends would hold them crossed. */
static pk_touch touch_crossed(size_t dimension, const pk_pose *first, const pk_pose *second,
                              pk_vec d)
{
    const pk_part *parts[] = {&first->part, &second->part};
    const double sine = pk_vec_cross(parts[0]->half, parts[1]->half).z;
    const double crossing[] = {pk_vec_cross(parts[1]->half, d).z,
                               pk_vec_cross(parts[0]->half, d).z};
    if (dimension == 3 || pk_max(fabs(crossing[0]), fabs(crossing[1])) >= fabs(sine)) {
        return touch_meeting(dimension, first, second, d);
    }
    const double depths[] = {(fabs(sine) - fabs(crossing[0])) * sqrt(parts[1]->per_square),
                             (fabs(sine) - fabs(crossing[1])) * sqrt(parts[0]->per_square)};
    const size_t side = depths[1] < depths[0];
    const pk_part *other = parts[1 - side];
    const double sign = side == 0 ? 1 : -1;
    double places[2];
    places[side] = crossing[side] * sine >= 0 ? 1 : -1;
    const pk_vec outward = pk_vec_scale(places[side], parts[side]->half);
    places[1 - side] =
        pk_clamp(pk_vec_dot(pk_vec_add(outward, sign, d), other->half) * other->per_square, -1, 1);
    const pk_vec across = pk_vec_across(other->half);
    pk_touch touch = touch_at(parts[0], parts[1], places,
                              pk_vec_scale(pk_vec_dot(across, outward) > 0 ? -sign : sign, across),
                              -depths[side]);
    const double ends[] = {first->end, second->end};
    if (ends[0] + ends[1] != 0 && ends[side] != places[side]) {
        touch.gap = PK_IDLE_GAP * touch.reach;
    }
    return touch;
}

pk_touch pk_touch_in(size_t dimension, const pk_touches *touches, size_t k)
{
    pk_touch touch = {touches->gap[k], touches->reach[k],
                      .normal = {touches->row[0][k], touches->row[1][k],
                                 dimension == 3 ? touches->row[2][k] : 0}};
    for (size_t side = 0; side < 2; side++) {
        touch.lever[side] = (pk_vec){touches->lever[side][0][k], touches->lever[side][1][k],
                                     touches->lever[side][2][k]};
    }
    return touch;
}

/* A batch of one, for a kernel of one lane. */
static pk_touch touch_by(pk_contact_kernel kernel, size_t dimension, const pk_pose *first,
                         const pk_pose *second, pk_vec d)
{
    pk_part parts[] = {first->part, second->part};
    const pk_quadric quadrics[] = {first->quadric, second->quadric};
    pk_column ends[2];
    pk_touches out;
    parts[0].centre = d;
    parts[1].centre = (pk_vec){0};
    ends[0][0] = first->end;
    ends[1][0] = second->end;
    out.with_levers = true;
    kernel(
        &(pk_part_pairs){
            dimension, 1, parts, quadrics, {&(uint32_t){0}, &(uint32_t){1}}, NULL, ends},
        &out);
    return out.crossed_count > 0 ? touch_crossed(dimension, first, second, d)
                                 : pk_touch_in(dimension, &out, 0);
}

static pk_touch round_and_round(size_t dimension, const pk_pose *first, const pk_pose *second,
                                pk_vec d)
{
    return touch_by(pk_portable_kernels.segments, dimension, first, second, d);
}

static pk_touch ellipsoid_and_ellipsoid(size_t dimension, const pk_pose *first,
                                        const pk_pose *second, pk_vec d)
{
    return touch_by(pk_portable_kernels.ellipsoids, dimension, first, second, d);
}

static pk_touch ellipsoid_and_sphere(size_t dimension, const pk_pose *first, const pk_pose *second,
                                     pk_vec d)
{
    pk_pose ball = *second;
    ball.quadric = pk_ball_quadric(ball.part.radius, first->part.radius);
    pk_touch touch = ellipsoid_and_ellipsoid(dimension, first, &ball, d);
    touch.lever[1] = pk_vec_add(ball.part.lever, ball.part.radius, touch.normal);
    return touch;
}

/* The worst of the spheres along the capsule. Seen along the capsule's line, the ellipsoid's shadow
   touches a circle at the right place; if that is beyond an end, the end is the worst. */
static pk_touch ellipsoid_and_capsule(size_t dimension, const pk_pose *first, const pk_pose *second,
                                      pk_vec d)
{
    const pk_symmetric *matrix = &first->quadric.matrix;
    const pk_vec axis = pk_vec_unit(second->part.half);
    const pk_vec image = pk_symmetric_times(matrix, axis);
    const double along = pk_vec_dot(image, axis);
    const pk_vec mixed = pk_vec_add(image, -along, axis);
    pk_pose shadow = *first;
    pk_symmetric *flat = &shadow.quadric.matrix; /* less axis mixed^T and its transpose */
    *flat = (pk_symmetric){flat->xx - 2 * axis.x * mixed.x,
                           flat->yy - 2 * axis.y * mixed.y,
                           flat->zz - 2 * axis.z * mixed.z,
                           flat->xy - axis.x * mixed.y - axis.y * mixed.x,
                           flat->xz - axis.x * mixed.z - axis.z * mixed.x,
                           flat->yz - axis.y * mixed.z - axis.z * mixed.y};
    pk_vec aside = pk_vec_add(d, -pk_vec_dot(d, axis), axis);
    const double least = sqrt(DBL_EPSILON) * (pk_vec_length(d) + first->part.radius);
    aside = pk_vec_length(aside) > least ? aside : pk_vec_scale(least, pk_vec_across(axis));
    pk_touch touch = ellipsoid_and_sphere(dimension, &shadow, second, aside);
    const pk_vec support = pk_symmetric_times(matrix, touch.normal);
    const double scale = 1 + touch.gap / touch.reach;
    const pk_vec point = pk_vec_scale(-scale / sqrt(pk_vec_dot(support, touch.normal)), support);
    const double place =
        pk_vec_dot(pk_vec_add(d, 1, point), second->part.half) * second->part.per_square;
    pk_pose ball = *second;
    ball.part.lever = pk_vec_add(ball.part.lever, pk_clamp(place, -1, 1), ball.part.half);
    if (fabs(place) > 1) {
        return ellipsoid_and_sphere(dimension, first, &ball,
                                    pk_vec_add(d, -copysign(1, place), ball.part.half));
    }
    touch.lever[0] = point;
    touch.lever[1] = pk_vec_add(ball.part.lever, ball.part.radius, touch.normal);
    return touch;
}

typedef pk_touch (*contact_function)(size_t dimension, const pk_pose *first, const pk_pose *second,
                                     pk_vec offset);

/* By the kinds of the two parts, the later kind first. */
static const contact_function contact_functions[PACKING_BODY_CLUMP][PACKING_BODY_CLUMP] = {
    [PACKING_BODY_SPHERE] = {round_and_round},
    [PACKING_BODY_CAPSULE] = {round_and_round, round_and_round},
    [PACKING_BODY_ELLIPSOID] = {ellipsoid_and_sphere, ellipsoid_and_capsule,
                                ellipsoid_and_ellipsoid}};

pk_touch pk_touch_of(size_t dimension, const pk_pose *first, const pk_pose *second, pk_vec shift)
{
    const pk_vec d = offset_of(first, second, shift);
    if (first->kind >= second->kind) {
        return contact_functions[first->kind][second->kind](dimension, first, second, d);
    }
    const pk_touch turned =
        contact_functions[second->kind][first->kind](dimension, second, first, pk_vec_scale(-1, d));
    return (pk_touch){turned.gap,
                      turned.reach,
                      pk_vec_scale(-1, turned.normal),
                      {turned.lever[1], turned.lever[0]}};
}

/* The parts and the ends that a batch's features stand for. */
typedef struct resolved {
    uint32_t part[2][PK_CHUNK];
    _Alignas(64) pk_column end[2];
} resolved;

static void resolve(const pk_world *world, const pk_poses *poses, const pk_body_pairs *pairs,
                    size_t padded, resolved *out)
{
    for (size_t side = 0; side < 2; side++) {
        for (size_t k = 0; k < padded; k++) {
            const uint32_t body = pairs->body[side][k];
            const unsigned feature = k < pairs->count ? pairs->features[k].of[side] : PK_WHOLE;
            const bool clump = world->spheres.shape[body] >= PACKING_BODY_CLUMP;
            out->part[side][k] = poses->first_part[body] + (clump ? feature : 0);
            out->end[side][k] = clump ? 0 : pk_end_of(feature);
        }
    }
}

static void touch_one(const pk_world *world, const pk_body_pairs *bodies,
                      const pk_part_pairs *pairs, size_t k, pk_touches *out)
{
    const size_t dimension = pairs->dimension;
    pk_pose poses[2];
    for (size_t side = 0; side < 2; side++) {
        const packing_body_kind kind = pk_kind_of(&world->spheres, bodies->body[side][k]);
        poses[side] = (pk_pose){.part = pairs->parts[pairs->part[side][k]],
                                .kind = kind == PACKING_BODY_CLUMP ? PACKING_BODY_SPHERE : kind,
                                .end = pairs->end == NULL ? 0 : pairs->end[side][k]};
        if (kind == PACKING_BODY_ELLIPSOID) {
            poses[side].quadric = pairs->quadrics[pairs->part[side][k]];
        }
    }
    const pk_touch touch =
        pk_touch_of(dimension, &poses[0], &poses[1], pk_row_shift(dimension, bodies, k));
    double row[PK_WIDEST_ROW];
    pk_vec_put(dimension, touch.normal, row);
    for (size_t side = 0; side < 2; side++) {
        const double per_arm = (side == 0 ? 1 : -1) * poses[side].part.per_arm;
        pk_spin_put(dimension, pk_vec_scale(per_arm, pk_vec_cross(touch.lever[side], touch.normal)),
                    row + dimension + side * pk_spin_count(dimension));
        out->lever[side][0][k] = touch.lever[side].x;
        out->lever[side][1][k] = touch.lever[side].y;
        out->lever[side][2][k] = touch.lever[side].z;
    }
    for (size_t column = 0; column < pk_row_width(dimension); column++) {
        out->row[column][k] = row[column];
    }
    out->gap[k] = touch.gap;
    out->reach[k] = touch.reach;
    out->span[k] = pk_vec_dot(pk_vec_add(touch.lever[1], -1, touch.lever[0]), touch.normal);
}

/* One kernel measures the whole batch. Pairs that it is not made for are then measured one by one.
 */
void pk_touch_pairs(const pk_world *world, const pk_poses *poses, const pk_body_pairs *pairs,
                    pk_touches *out)
{
    const size_t padded = pk_padded(pairs->count);
    const bool ellipsoids_alone = poses->kinds == 1U << PACKING_BODY_ELLIPSOID;
    pk_part_pairs parts = {
        world->space.dimension,           pairs->count, poses->parts, poses->quadrics,
        {pairs->body[0], pairs->body[1]}, pairs->shift, NULL};
    resolved features;
    unsigned any_feature = 0;
    for (size_t k = 0; k < pairs->count; k++) {
        any_feature |= pairs->features[k].of[0] | pairs->features[k].of[1];
    }
    if (any_feature != 0 || pk_poses_have(poses, PACKING_BODY_CLUMP)) {
        resolve(world, poses, pairs, padded, &features);
        parts.part[0] = features.part[0];
        parts.part[1] = features.part[1];
        parts.end = pk_poses_have(poses, PACKING_BODY_CAPSULE) ? features.end : NULL;
    }
    (ellipsoids_alone ? world->kernels->ellipsoids : world->kernels->segments)(&parts, out);
    for (size_t k = 0; k < out->crossed_count; k++) {
        touch_one(world, pairs, &parts, out->crossed[k], out);
    }
    for (size_t k = 0;
         !ellipsoids_alone && pk_poses_have(poses, PACKING_BODY_ELLIPSOID) && k < pairs->count;
         k++) {
        if (pk_kind_of(&world->spheres, pairs->body[0][k]) == PACKING_BODY_ELLIPSOID ||
            pk_kind_of(&world->spheres, pairs->body[1][k]) == PACKING_BODY_ELLIPSOID) {
            touch_one(world, pairs, &parts, k, out);
        }
    }
    for (size_t k = pairs->count; k < padded; k++) {
        out->gap[k] = 0;
        out->reach[k] = 1;
    }
}
