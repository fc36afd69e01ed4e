#include "geometry/wall_touch.h"

#include "geometry/container.h"

/* Newton's steps toward an ellipsoid's farthest point, and the steps uphill on its other side. */
enum { NEWTON_STEPS = 60, UPHILL_STEPS = 40 };

static bool is_hollow(const pk_wall *wall)
{
    return wall != NULL && wall->form.shape != PACKING_HALF_SPACE && pk_wall_is_container(wall);
}

pk_feature_range pk_wall_features(const pk_world *world, const pk_wall *wall, size_t slot)
{
    const packing_body_kind kind = pk_kind_of(&world->spheres, slot);
    if (kind == PACKING_BODY_CAPSULE && wall != NULL && wall->facets.count > 0) {
        return (pk_feature_range){PK_LOWER_END, PK_FIRST_RIM + (unsigned)world->space.dimension};
    }
    if ((kind == PACKING_BODY_CAPSULE && (wall == NULL || pk_wall_is_container(wall))) ||
        (kind == PACKING_BODY_ELLIPSOID && is_hollow(wall))) {
        return (pk_feature_range){PK_LOWER_END, PK_UPPER_END + 1};
    }
    if (kind == PACKING_BODY_CAPSULE && wall->form.shape == PACKING_CYLINDER) {
        return (pk_feature_range){
            PK_LOWER_END, (world->space.dimension == 3 ? PK_BETWEEN_ENDS : PK_UPPER_END) + 1};
    }
    return (pk_feature_range){0, (unsigned)pk_part_count(world, slot)};
}

/* Of a plane that lies `distance` from the part's centre or end. */
static pk_touch touch_plane(const pk_pose *pose, pk_vec normal, double distance, double clearance)
{
    const pk_part *part = &pose->part;
    if (pose->kind != PACKING_BODY_ELLIPSOID) {
        const pk_vec lever =
            pk_vec_add(pk_vec_add(part->lever, pose->end, part->half), -part->radius, normal);
        return (pk_touch){distance - part->radius, part->radius, normal, {lever}};
    }
    const pk_vec support = pk_symmetric_times(&pose->quadric.matrix, normal);
    const double width = sqrt(pk_vec_dot(support, normal));
    return (pk_touch){distance - width - clearance,
                      width + clearance,
                      normal,
                      {pk_vec_add(pk_vec_scale(-1 / width, support), -clearance, normal)}};
}

static pk_vec across_axis(pk_vec vector, pk_vec axis)
{
    return pk_vec_add(vector, -pk_vec_dot(vector, axis), axis);
}

/* The point of an ellipsoid that is farthest from the origin, in its own axes. With x its centre,
   that is x_k (squares_0 + excess) / (squares_0 - squares_k + excess) for the one excess above 0
   that puts it on the surface. More and Sorensen's iteration rises to that without passing it. */
static pk_vec farthest_point(const double *squares, double *centre)
{
    const double longest = sqrt(squares[0]);
    centre[0] = copysign(pk_max(fabs(centre[0]), DBL_EPSILON * longest), centre[0]);
    double excess = longest * fabs(centre[0]);
    for (int step = 0; step < NEWTON_STEPS; step++) {
        double square = 0;
        double slope = 0;
        for (size_t k = 0; k < 3; k++) {
            const double room = pk_max(squares[0] - squares[k], 0) + excess;
            const double own = pk_max(squares[k], 0) * pk_power(centre[k] / room, 2);
            square += own;
            slope += own / room;
        }
        const double rise = (sqrt(square) - 1) * square / slope;
        if (rise <= DBL_EPSILON * excess) {
            break;
        }
        excess += rise;
    }
    double point[3];
    for (size_t k = 0; k < 3; k++) {
        point[k] =
            centre[k] / (pk_max(squares[0] - squares[k], 0) + excess) * (squares[0] + excess);
    }
    return pk_vec_of(3, point);
}

/* The outward direction in which one side of an ellipsoid reaches farthest from a point, or from a
   line along `axis`. `pointing` tells the sides apart, and turns with the body. */
static pk_vec outward_of(const pk_frame *semi_axes, pk_vec pointing, pk_vec offset, pk_vec axis)
{
    pk_symmetric shadow = {0};
    for (size_t k = 0; k < 3; k++) {
        shadow = pk_symmetric_add(shadow, across_axis(semi_axes->axis[k], axis));
    }
    double squares[3];
    double centre[3];
    const pk_frame frame = pk_symmetric_axes(shadow, squares);
    pk_vec_put(3, pk_to_frame(&frame, offset), centre);
    pk_vec point = farthest_point(squares, centre);
    const bool other_side = point.x * copysign(1, pk_vec_dot(frame.axis[0], pointing)) < 0;
    point.x = other_side ? 2 * centre[0] - point.x : point.x;
    pk_vec outward = pk_vec_unit(pk_to_world(&frame, point));
    for (int step = 0; other_side && step < UPHILL_STEPS; step++) {
        const pk_vec support = pk_symmetric_times(&shadow, outward);
        const double width = sqrt(pk_max(pk_vec_dot(support, outward), DBL_MIN));
        outward = pk_vec_unit(pk_vec_add(offset, 1 / width, support));
    }
    return outward;
}

/* In 2D the third is 0. */
static pk_frame semi_axes_of(const pk_world *world, const double *unknowns, size_t slot)
{
    const pk_vec extent = pk_vec_scale(world->swelling, pk_extent_of(world, slot));
    const pk_frame frame = pk_frame_of(pk_turn_of(&world->spheres, unknowns, slot));
    return (pk_frame){{pk_vec_scale(extent.x, frame.axis[0]), pk_vec_scale(extent.y, frame.axis[1]),
                       pk_vec_scale(world->space.dimension == 3 ? extent.z : 0, frame.axis[2])}};
}

static pk_touch ellipsoid_in_hollow(const pk_world *world, const pk_pose *pose,
                                    const pk_frame *semi_axes, unsigned feature,
                                    const pk_wall *wall)
{
    const size_t dimension = world->space.dimension;
    const pk_vec axis = pk_vec_of(dimension, wall->form.direction); /* 0 for a ball */
    const pk_vec offset = across_axis(
        pk_vec_add(pose->part.centre, -1, pk_vec_of(dimension, wall->form.point)), axis);
    pk_vec pointing = {0};
    for (size_t k = 0; k < 3; k++) {
        const pk_vec own = across_axis(semi_axes->axis[k], axis);
        pointing = pk_vec_dot(own, own) > pk_vec_dot(pointing, pointing) ? own : pointing;
    }
    const pk_vec outward = outward_of(
        semi_axes, pk_vec_scale(feature == PK_LOWER_END ? -1 : 1, pointing), offset, axis);
    return touch_plane(pose, pk_vec_scale(-1, outward),
                       wall->form.radius - pk_vec_dot(offset, outward),
                       world->swelling * world->wall_clearance);
}

/* A ball, or enough of a cylinder, is a part that does not move. */
static pk_touch touch_obstacle(const pk_world *world, const pk_pose *pose, const pk_wall *wall)
{
    const size_t dimension = world->space.dimension;
    const bool ellipsoid = pose->kind == PACKING_BODY_ELLIPSOID;
    const pk_symmetric *matrix = &pose->quadric.matrix;
    const pk_vec axis = pk_vec_of(dimension, wall->form.direction);
    const pk_vec offset = across_axis(
        pk_vec_add(pose->part.centre, -1, pk_vec_of(dimension, wall->form.point)), axis);
    const double size =
        ellipsoid ? sqrt(matrix->xx + matrix->yy + matrix->zz) : pk_vec_length(pose->part.half);
    const double half =
        2 * size * pk_max(pk_vec_length(offset) / wall->form.radius, 1) + wall->form.radius;
    pk_pose body = *pose;
    body.part.centre = offset;
    const double clearance = ellipsoid ? world->swelling * world->wall_clearance : 0;
    const pk_pose obstacle =
        pk_fixed_pose((pk_vec){0}, pk_vec_scale(half, axis), wall->form.radius + clearance);
    pk_touch touch = pk_touch_of(dimension, &body, &obstacle, (pk_vec){0});
    if (ellipsoid) {
        return touch_plane(pose, touch.normal, pk_vec_dot(offset, touch.normal) - wall->form.radius,
                           clearance);
    }
    touch.reach = pose->part.radius;
    return touch;
}

/* Where the ellipsoid is the unit ball, the nearest point of the facet gives the normal. */
static pk_touch ellipsoid_on_facet(size_t dimension, const pk_pose *pose, const pk_frame *semi_axes,
                                   const pk_vec *corners)
{
    pk_frame inverse = {0};
    double squeezed[9];
    for (size_t k = 0; k < dimension; k++) {
        inverse.axis[k] = pk_vec_scale(1 / pk_vec_dot(semi_axes->axis[k], semi_axes->axis[k]),
                                       semi_axes->axis[k]);
    }
    for (size_t k = 0; k < dimension; k++) {
        pk_vec_put(dimension, pk_to_frame(&inverse, pk_vec_add(corners[k], -1, pose->part.centre)),
                   squeezed + k * dimension);
    }
    double away[3];
    const double scale = pk_facet_distance(dimension, squeezed, (double[3]){0}, away);
    const pk_vec gradient = pk_to_world(&inverse, pk_vec_of(dimension, away));
    return touch_plane(pose, pk_vec_unit(gradient), scale / pk_vec_length(gradient), 0);
}

static pk_pose rim_of(size_t dimension, const pk_vec *corners, size_t rim)
{
    const pk_vec half =
        dimension == 3 ? pk_vec_scale(0.5, pk_vec_add(corners[(rim + 1) % 3], -1, corners[rim]))
                       : (pk_vec){0};
    return pk_fixed_pose(pk_vec_add(corners[rim], 1, half), half, 0);
}

/* A ball, an end or a clump's sphere. */
static pk_wall_touch ball_on_facet(size_t dimension, const pk_pose *pose, const pk_vec *corners,
                                   pk_vec face)
{
    const pk_vec spoke = pk_vec_add(pose->part.lever, pose->end, pose->part.half);
    const pk_vec tip = pk_vec_add(pose->part.centre, pose->end, pose->part.half);
    double flat[9];
    double normal[3];
    for (size_t k = 0; k < dimension; k++) {
        pk_vec_put(dimension, pk_vec_add(corners[k], -1, tip), flat + k * dimension);
    }
    const double distance = pk_facet_distance(dimension, flat, (double[3]){0}, normal);
    pk_wall_touch found = {touch_plane(pose, pk_vec_of(dimension, normal), distance, 0), false,
                           distance};
    const pk_pose line = pk_fixed_pose(pk_vec_add(tip, -0.5, spoke), pk_vec_scale(0.5, spoke), 0);
    if (line.kind == PACKING_BODY_SPHERE) {
        return found;
    }
    const double height = pk_vec_dot(pk_vec_add(tip, -1, corners[0]), face);
    const double centre_height = height - pk_vec_dot(spoke, face);
    const bool through_plane = height * centre_height < 0;
    double point[3];
    pk_vec_put(3, pk_vec_scale(through_plane ? height / (centre_height - height) : -1, spoke),
               point);
    found.spoke = pk_min(found.spoke, pk_facet_distance(dimension, flat, point, normal));
    /* Rounding must not let the line slip between two facets. */
    const double blur =
        16 * DBL_EPSILON * (pk_vec_length(spoke) + sqrt(pk_dot(dimension * dimension, flat, flat)));
    if (through_plane && found.spoke <= blur) {
        return (pk_wall_touch){
            touch_plane(pose, pk_vec_scale(copysign(1, centre_height), face), -fabs(height), 0),
            true, 0};
    }
    for (size_t k = 0; k < dimension; k++) {
        const pk_pose rim = rim_of(dimension, corners, k);
        double places[2];
        found.spoke =
            pk_min(found.spoke,
                   sqrt(pk_nearest_on_segments(pk_vec_add(line.part.centre, -1, rim.part.centre),
                                               &line.part, &rim.part, places)));
    }
    return found;
}

static pk_wall_touch touch_facet(const pk_world *world, const double *unknowns, size_t slot,
                                 unsigned feature, const pk_pose *pose, const pk_wall_site *site)
{
    const size_t dimension = world->space.dimension;
    const pk_facets *facets = &site->wall->facets;
    pk_vec corners[3] = {0};
    for (size_t k = 0; k < dimension; k++) {
        corners[k] = pk_vec_add(
            pk_vec_of(dimension, facets->vertices + (site->facet * dimension + k) * dimension), 1,
            pk_vec_of(dimension, site->wall->form.point));
    }
    if (pose->kind == PACKING_BODY_ELLIPSOID) {
        const pk_frame semi_axes = semi_axes_of(world, unknowns, slot);
        return (pk_wall_touch){ellipsoid_on_facet(dimension, pose, &semi_axes, corners), false,
                               INFINITY};
    }
    if (pose->kind == PACKING_BODY_CAPSULE && feature >= PK_FIRST_RIM) {
        const pk_pose rim = rim_of(dimension, corners, feature - PK_FIRST_RIM);
        pk_pose whole = *pose;
        whole.end = 0;
        return (pk_wall_touch){pk_touch_of(dimension, &whole, &rim, (pk_vec){0}), false, INFINITY};
    }
    return ball_on_facet(dimension, pose, corners,
                         pk_vec_of(dimension, facets->faces[site->facet]));
}

pk_wall_touch pk_touch_wall(const pk_world *world, const double *unknowns, size_t slot,
                            unsigned feature, const pk_wall_site *site)
{
    const size_t dimension = world->space.dimension;
    const pk_wall *wall = site->wall;
    pk_pose pose = pk_pose_of(world, unknowns, slot, feature, world->wall_clearance);
    pose.part.centre = pk_vec_add(pose.part.centre, 1, site->shift);
    if (wall != NULL && wall->facets.count > 0) {
        return touch_facet(world, unknowns, slot, feature, &pose, site);
    }
    pk_wall_touch found = {.spoke = INFINITY};
    if (wall != NULL && !pk_wall_is_container(wall)) {
        found.touch = touch_obstacle(world, &pose, wall);
    } else if (pose.kind == PACKING_BODY_ELLIPSOID && is_hollow(wall)) {
        const pk_frame semi_axes = semi_axes_of(world, unknowns, slot);
        found.touch = ellipsoid_in_hollow(world, &pose, &semi_axes, feature, wall);
    } else {
        double point[PK_AXES] = {0};
        double normal[PK_AXES];
        pk_vec_put(dimension, pk_vec_add(pose.part.centre, pose.end, pose.part.half), point);
        if (wall == NULL) {
            pk_face_normal(world, site->id, normal);
        }
        const double distance =
            wall == NULL
                ? pk_face_distance(world, site->id, point)
                : pk_wall_distance(wall, &(pk_space){.dimension = dimension}, point, normal);
        found.touch = touch_plane(&pose, pk_vec_of(dimension, normal), distance,
                                  world->swelling * world->wall_clearance);
    }
    return found;
}
