#include "contacts/turning_walls.h"

#include "geometry/wall_touch.h"

/* A row knows its image by the body's rough offset from the wall, in these parts of the shortest
   period. That outlasts a tilt of the cell and a wrapping of the positions. */
enum { PARTS = 4, MOST_PARTS = INT16_MAX };

/* In shortest periods: no more images are listed however far a body may go. */
static const double farthest_images = 2;

/* Of a period, with room for rounding. */
static const double half_period = 0.5 + 1e-12;

static bool is_side(const pk_wall *wall, const pk_row *row)
{
    return wall != NULL && wall->form.shape == PACKING_SOLID && row->part == wall->facets.count;
}

static bool repeats(const pk_world *world, const pk_wall *wall)
{
    return world->space.periodic && wall != NULL && !pk_wall_is_container(wall);
}

/* From an obstacle's centre, its axis or its first vertex. */
static pk_vec offset_from(const pk_wall *wall, size_t dimension, const double *centre)
{
    const pk_vec axis = pk_vec_of(dimension, wall->form.direction);
    const pk_vec offset =
        pk_vec_add(pk_vec_of(dimension, centre), -1, pk_vec_of(dimension, wall->form.point));
    return wall->facets.count > 0
               ? pk_vec_add(offset, -1, pk_vec_of(dimension, wall->facets.vertices))
               : pk_vec_add(offset, -pk_vec_dot(offset, axis), axis);
}

static pk_vec shift_of(const pk_world *world, const pk_wall *wall, const double *centre,
                       const pk_row *row)
{
    if (!repeats(world, wall)) {
        return (pk_vec){0};
    }
    const pk_vec rough = pk_vec_scale(world->space.shortest / PARTS,
                                      (pk_vec){row->image[0], row->image[1], row->image[2]});
    const pk_vec error = pk_vec_add(offset_from(wall, world->space.dimension, centre), -1, rough);
    double shortened[PK_AXES] = {error.x, error.y, error.z};
    pk_shorten(&world->space, shortened);
    return pk_vec_add(pk_vec_of(3, shortened), -1, error);
}

static const pk_wall *wall_of(const pk_world *world, const pk_row *row)
{
    return row->wall < PK_FIRST_WALL ? NULL : pk_walls_find(&world->walls, row->wall);
}

bool pk_turning_row_exists(const pk_world *world, const pk_row *row)
{
    const pk_wall *wall = wall_of(world, row);
    const pk_feature_range features = pk_wall_features(world, wall, row->sphere);
    return (wall == NULL ||
            (wall->form.shape != PACKING_DISTANCE && (row->part == 0 || wall->facets.count > 0))) &&
           (is_side(wall, row) || (row->feature >= features.begin && row->feature < features.end));
}

/* A solid's side counts for a body whose centre is on the wrong one. */
static pk_touch touch_side(const pk_world *world, const pk_wall *wall, const double *centre,
                           double reach)
{
    if (!pk_wall_excludes(wall, &world->space, centre)) {
        return (pk_touch){PK_IDLE_GAP * reach, reach, .normal = {0}};
    }
    double inward[PK_AXES] = {0};
    const double depth = pk_wall_nearest_facet(wall, &world->space, centre, HUGE_VAL, inward);
    return (pk_touch){-depth - reach, reach, .normal = pk_vec_scale(-1, pk_vec_of(3, inward))};
}

/* What must be undone first. A body's rows of a lower rank on the same wall would hinder that. */
typedef enum rank { TOUCHING, PIERCED, ASTRAY } rank;

static rank measure(const pk_world *world, const double *positions, const pk_wall *wall,
                    pk_row *row, double *spoke)
{
    const double *centre = positions + row->sphere * world->spheres.width;
    const bool side = is_side(wall, row);
    const pk_wall_touch found =
        side ? (pk_wall_touch){touch_side(world, wall, centre, row->reach), false, 0}
             : pk_touch_wall(
                   world, positions, row->sphere, row->feature,
                   &(pk_wall_site){row->wall, wall, row->part, shift_of(world, wall, centre, row)});
    row->reach = found.touch.reach > 0 ? found.touch.reach : row->reach;
    row->measured.gap = found.touch.gap;
    row->measured.turning =
        (pk_turning_plane){found.touch.normal, found.touch.lever[0],
                           1 / pk_arm_of(&world->spheres, positions, row->sphere), found.touch.gap};
    *spoke = found.spoke;
    return side && found.touch.gap < 0 ? ASTRAY : found.pierced ? PIERCED : TOUCHING;
}

static void make_idle(pk_row *rows, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        rows[k].measured.gap = rows[k].measured.turning.first_gap = PK_IDLE_GAP * rows[k].reach;
    }
}

void pk_turning_rows_measure(const pk_world *world, const double *positions, pk_row *rows,
                             size_t count)
{
    size_t first = 0; /* of the rows of this body and wall */
    rank highest = TOUCHING;
    const pk_wall *wall = NULL;
    for (size_t k = 0; k < count; k++) {
        const bool same_wall = k > 0 && rows[k].wall == rows[first].wall;
        wall = same_wall ? wall : wall_of(world, &rows[k]);
        if (!same_wall || rows[k].sphere != rows[first].sphere) {
            first = k;
            highest = TOUCHING;
        }
        const rank own = measure(world, positions, wall, &rows[k], &(double){0});
        make_idle(rows + first, own > highest ? k - first : 0);
        make_idle(rows + k, own < highest);
        highest = own > highest ? own : highest;
    }
}

typedef struct walk {
    const pk_world *world;
    const pk_vicinity *vicinity;
    pk_row_visitor visit;
    void *context;
    const pk_wall *wall;
    pk_row row;    /* all but its facet and its feature */
    pk_vec centre; /* of the body's image */
    double play;   /* how far the body and the wall may move against each other */
    double extent; /* from the centre: beyond, no wall is near */
} walk;

/* An ellipsoid's two rows in a hollow may trade places, so both are listed or neither. */
static packing_status walk_features(const walk *w, uint32_t facet)
{
    const pk_world *world = w->world;
    const pk_feature_range features = pk_wall_features(world, w->wall, w->row.sphere);
    const bool together = pk_kind_of(&world->spheres, w->row.sphere) == PACKING_BODY_ELLIPSOID &&
                          features.end > features.begin + 1;
    bool any = false;
    for (int reporting = !together; reporting < 2; reporting++) {
        for (unsigned feature = features.begin; feature < features.end; feature++) {
            pk_row row = w->row;
            double spoke = 0;
            row.part = facet;
            row.feature = (uint16_t)feature;
            (void)measure(world, w->vicinity->positions, w->wall, &row, &spoke);
            const bool near = pk_min(row.measured.gap, spoke) <= w->play;
            any |= near && together;
            PK_TRY(reporting && (near || any) ? w->visit(w->context, &row) : PACKING_OK);
        }
    }
    return PACKING_OK;
}

static packing_status walk_facet(void *context, uint32_t facet)
{
    const walk *w = context;
    const size_t dimension = w->world->space.dimension;
    double point[3];
    double normal[3];
    pk_vec_put(3, pk_vec_add(w->centre, -1, pk_vec_of(dimension, w->wall->form.point)), point);
    return pk_facets_distance(&w->wall->facets, &(pk_space){.dimension = dimension}, point, facet,
                              normal) <= w->extent
               ? walk_features(w, facet)
               : PACKING_OK;
}

static packing_status walk_image(walk *w)
{
    const pk_world *world = w->world;
    const pk_space flat = {.dimension = world->space.dimension};
    double point[PK_AXES] = {w->centre.x, w->centre.y, w->centre.z};
    double normal[PK_AXES];
    if (w->wall == NULL || w->wall->facets.count == 0) {
        const double distance = w->wall == NULL ? pk_face_distance(world, w->row.wall, point)
                                                : pk_wall_distance(w->wall, &flat, point, normal);
        return distance <= w->extent ? walk_features(w, 0) : PACKING_OK;
    }
    const pk_vec half =
        pk_pose_of(world, w->vicinity->positions, w->row.sphere, PK_WHOLE, 0).part.half;
    const pk_bounds box = {{point[0], point[1], point[2]},
                           {fabs(half.x), fabs(half.y), fabs(half.z)}};
    return pk_wall_facets_near(w->wall, &flat, box, w->extent - pk_vec_length(half), walk_facet, w);
}

/* About the point of offset_from, what holds an obstacle; and of a cylinder that runs along a
   periodic edge, that edge's length. */
typedef struct obstacle {
    double radius, period;
} obstacle;

static obstacle obstacle_of(const pk_world *world, const pk_wall *wall)
{
    const size_t dimension = world->space.dimension;
    obstacle found = {wall->form.radius, 0};
    for (size_t k = 0; k < wall->facets.count * dimension; k++) {
        const double *vertices = wall->facets.vertices;
        found.radius = pk_max(
            found.radius, pk_vec_length(pk_vec_add(pk_vec_of(dimension, vertices + k * dimension),
                                                   -1, pk_vec_of(dimension, vertices))));
    }
    double origin[PK_AXES];
    double edges[PK_AXES * PK_AXES];
    pk_world_get_cell(world, origin, edges);
    for (size_t axis = 0; axis < dimension; axis++) {
        const pk_vec edge = pk_vec_of(dimension, edges + axis * dimension);
        const double along = fabs(pk_vec_dot(edge, pk_vec_of(dimension, wall->form.direction)));
        found.period =
            world->space.period[axis] > 0 && 2 * along > pk_vec_length(edge) ? along : found.period;
    }
    return found;
}

static packing_status walk_images(walk *w, obstacle around, const double *centre)
{
    const pk_space *space = &w->world->space;
    const pk_vec plain = offset_from(w->wall, space->dimension, centre);
    const pk_vec axis = pk_vec_of(space->dimension, w->wall->form.direction);
    const double range =
        around.radius + w->extent - pk_max(w->play - farthest_images * space->shortest, 0);
    pk_image_walk images;
    (void)pk_images_begin(&images, space, (double[PK_AXES]){plain.x, plain.y, plain.z},
                          hypot(range, around.period / 2));
    while (pk_images_next(&images)) {
        const pk_vec image = pk_vec_of(space->dimension, images.offset);
        if (around.period > 0 && fabs(pk_vec_dot(image, axis)) > half_period * around.period) {
            continue; /* the same place along the cylinder */
        }
        for (size_t k = 0; k < space->dimension; k++) {
            w->row.image[k] = (int16_t)pk_round(
                pk_clamp(images.offset[k] * PARTS / space->shortest, -MOST_PARTS, MOST_PARTS));
        }
        w->centre =
            pk_vec_add(pk_vec_of(space->dimension, centre), 1, pk_vec_add(image, -1, plain));
        PK_TRY(walk_image(w));
    }
    return PACKING_OK;
}

static packing_status walk_side(const walk *w, const double *centre)
{
    const pk_space *space = &w->world->space;
    double normal[PK_AXES];
    if (!pk_wall_excludes(w->wall, space, centre) &&
        isinf(pk_wall_nearest_facet(w->wall, space, centre, w->play, normal))) {
        return PACKING_OK;
    }
    pk_row row = w->row;
    row.part = (uint32_t)w->wall->facets.count;
    (void)measure(w->world, w->vicinity->positions, w->wall, &row, &(double){0});
    return w->visit(w->context, &row);
}

static packing_status walk_wall(walk *w, uint64_t id, const pk_wall *wall)
{
    const pk_world *world = w->world;
    const pk_vicinity *vicinity = w->vicinity;
    pk_drive *drive = vicinity->driving ? pk_drives_find(&world->drives, id) : NULL;
    const obstacle around = repeats(world, wall) ? obstacle_of(world, wall) : (obstacle){0};
    w->wall = wall;
    for (uint32_t slot = 0; slot < vicinity->count; slot++) {
        const double *centre = vicinity->positions + slot * world->spheres.width;
        const double reach = pk_wall_reach(world, slot);
        if (world->spheres.index[slot] == PK_NONE) {
            continue;
        }
        w->row = (pk_row){.kind = PK_WALL,
                          .wall = id,
                          .sphere = slot,
                          .drive = drive,
                          .reach = reach > 0 ? reach : vicinity->point_reach};
        w->play = (drive == NULL ? 0 : drive->range) +
                  (vicinity->skin == NULL ? 0 : pk_max(vicinity->skin[slot], 0));
        w->extent =
            world->swelling * (pk_body_bound(world, slot) + world->wall_clearance) + w->play;
        w->centre = pk_vec_of(world->space.dimension, centre);
        PK_TRY(repeats(world, wall) ? walk_images(w, around, centre) : walk_image(w));
        PK_TRY(wall != NULL && wall->form.shape == PACKING_SOLID ? walk_side(w, centre)
                                                                 : PACKING_OK);
    }
    return PACKING_OK;
}

packing_status pk_turning_rows_near(const pk_world *world, const pk_vicinity *vicinity,
                                    pk_row_visitor visit, void *context)
{
    walk w = {world, vicinity, visit, .context = context};
    PK_TRY(pk_check_turning(world));
    for (uint64_t face = 0; face < 2 * world->space.dimension; face++) {
        PK_TRY(pk_is_face(world, face) ? walk_wall(&w, face, NULL) : PACKING_OK);
    }
    for (size_t k = 0; k < world->walls.count; k++) {
        PK_TRY(walk_wall(&w, world->walls.items[k].id, &world->walls.items[k]));
    }
    return PACKING_OK;
}
