/* The gaps between pieces and walls. */
#include "distances.h"
#include "planes.h"

/* A point of an ellipsoid, in its own axes, and how far it is from a point at `-offset`. Over the
   octant that faces away, the squared distance is concave in the squares of the coordinates. So it
   has one maximum along each of two angles, and golden sections find that. */
typedef struct octant {
    double offset[3], axes[3]; /* none below 0 */
    double angles[2];          /* the tangents of their halves, from 0 to 1 */
    vec way;                   /* to the point that was tried last */
} octant;

static double farthest_from(octant *own, int level);

static double try_angle(octant *own, int level, double angle)
{
    own->angles[level] = angle;
    return farthest_from(own, level + 1);
}

/* The greatest squared distance over the angles from `level` on. */
static double farthest_from(octant *own, int level)
{
    if (level == 2) {
        const double s = own->angles[0];
        const double t = own->angles[1];
        const double ring = (1 - s * s) / ((1 + s * s) * (1 + t * t));
        own->way = (vec){own->offset[0] + own->axes[0] * ring * (1 - t * t),
                         own->offset[1] + own->axes[1] * ring * 2 * t,
                         own->offset[2] + own->axes[2] * 2 * s / (1 + s * s)};
        return vec_dot(own->way, own->way);
    }
    if (level == 0 && own->axes[2] == 0) {
        return try_angle(own, level, 0);
    }
    const double golden = (sqrt(5) - 1) / 2;
    double low = 0;
    double high = 1;
    double inner = golden;
    double best = try_angle(own, level, inner);
    for (int k = 0; k < 38; ++k) {
        const bool below = inner - low > high - inner;
        const double other = inner + (1 - golden) * ((below ? low : high) - inner);
        const double value = try_angle(own, level, other);
        const double worse = value > best ? inner : other;
        inner = value > best ? other : inner;
        best = value > best ? value : best;
        *(worse < inner ? &low : &high) = worse;
    }
    return try_angle(own, level, inner);
}

/* The way to an oval's farthest point from a point at `-offset`. Its spans are at right angles. */
static vec way_to_farthest(const piece *part, vec offset)
{
    octant own = {.way = {0, 0, 0}};
    vec frame[3] = {vec_unit(part->spans[0]), vec_unit(part->spans[1]), vec_unit(part->spans[2])};
    for (int k = 0; k < 3; ++k) {
        frame[k] = vec_times(copysign(1, vec_dot(frame[k], offset)), frame[k]);
        own.offset[k] = vec_dot(frame[k], offset);
        own.axes[k] = vec_length(part->spans[k]);
    }
    farthest_from(&own, 0);
    return vec_along(vec_along(vec_times(own.way.x, frame[0]), own.way.y, frame[1]), own.way.z,
                     frame[2]);
}

/* A piece as it looks along an axis. */
static piece shadow_of(const piece *part, vec axis)
{
    piece shadow = *part;
    shadow.half = vec_across(part->half, axis);
    if (part->kind == PIECE_OVAL) {
        const vec u = vec_beside(axis);
        const vec v = vec_cross(axis, u);
        double uneven = 0;
        double mixed = 0;
        for (int k = 0; k < 3; ++k) {
            uneven += pow(vec_dot(part->spans[k], u), 2) - pow(vec_dot(part->spans[k], v), 2);
            mixed += 2 * vec_dot(part->spans[k], u) * vec_dot(part->spans[k], v);
        }
        const double angle = atan2(mixed, uneven) / 2;
        const vec major = vec_along(vec_times(cos(angle), u), sin(angle), v);
        const vec minor = vec_cross(axis, major);
        shadow.spans[0] = vec_times(skin_width(part, major), major);
        shadow.spans[1] = vec_times(skin_width(part, minor), minor);
        shadow.spans[2] = (vec){0, 0, 0};
    }
    return shadow;
}

typedef struct meeting {
    const problem *task;
    size_t body;
    piece part, wall;
    vec axis; /* of a cylinder, or 0 */
    double gap;
} meeting;

/* The gap to a plane with this normal, which is `distance` from the piece's middle. */
static double gap_to_plane(const meeting *with, vec normal, double distance)
{
    const double contact = skin_width(&with->part, normal) + with->task->wall_clearance;
    const double room = distance - fabs(vec_dot(with->part.half, normal)) - contact;
    return room / (contact > 0 ? contact : wall_scale(with->task, with->body));
}

static double gap_in_ball(const meeting *with, vec offset, double radius)
{
    const piece *part = &with->part;
    const double least = radius - vec_length(offset) - piece_reach(part);
    const double widest = skin_reach(part) + with->task->wall_clearance;
    if (least - with->task->wall_clearance > fmax(with->gap, 0) * widest) {
        return with->gap;
    }
    vec outward = vec_unit(part->kind == PIECE_OVAL ? way_to_farthest(part, offset)
                                                    : vec_add(offset, core_point(part, offset)));
    outward = vec_length(outward) > 0
                  ? outward
                  : vec_beside(vec_length(with->axis) > 0 ? with->axis : (vec){1, 0, 0});
    return gap_to_plane(with, outward, radius - vec_dot(offset, outward));
}

static void meet_image(void *context, const double *image)
{
    meeting *with = context;
    const problem *task = with->task;
    const vec between = vec_across(vec_load(task->dimension, image), with->axis);
    double gap = HUGE_VAL;
    if (with->wall.kind == PIECE_OBSTACLE && with->part.radius + task->wall_clearance == 0) {
        /* With no skin of its own, it borrows the obstacle's. */
        const piece ball = {PIECE_ROUND, .radius = with->wall.radius};
        gap = gap_of_pieces(task->dimension, &with->part, &ball, between, 0, HUGE_VAL) *
              ball.radius / wall_scale(task, with->body);
    } else {
        gap = gap_of_pieces(task->dimension, &with->part, &with->wall, between,
                            task->wall_clearance, with->gap);
    }
    with->gap = fmin(with->gap, gap);
}

static void visit_near(const problem *task, vec offset, double radius, image_visitor visit,
                       void *context)
{
    const double vector[MAX_AXES] = {offset.x, offset.y, offset.z};
    if (task->periodic[0] || task->periodic[1] || task->periodic[task->dimension - 1] ||
        vec_dot(offset, offset) <= radius * radius) {
        visit_images(task, vector, radius, visit, context);
    }
}

/* A facet about the mean of its corners. In 2D the last corner is given twice. */
static piece facet_of(int dimension, const packing_wall *wall, size_t facet)
{
    const double *corners = wall->vertices + facet * dimension * dimension;
    piece part = {.kind = PIECE_FACET};
    for (int k = 0; k < 3; ++k) {
        part.spans[k] = vec_load(dimension, corners + (k < dimension ? k : 1) * dimension);
        part.at = vec_along(part.at, 1.0 / 3, part.spans[k]);
    }
    double square = 0;
    for (int k = 0; k < 3; ++k) {
        part.spans[k] = vec_sub(part.spans[k], part.at);
        square = fmax(square, vec_dot(part.spans[k], part.spans[k]));
    }
    part.radius = sqrt(square);
    return part;
}

static double longest_period(const problem *task)
{
    double square = 0;
    for (int edge = 0; edge < task->dimension; ++edge) {
        double sum = 0;
        for (int axis = 0; axis < task->dimension && task->periodic[edge]; ++axis) {
            sum += pow(problem_edge(task, edge, axis), 2);
        }
        square = fmax(square, sum);
    }
    return sqrt(square);
}

double gap_to_wall(const problem *task, const packing_wall *wall, size_t body, vec centre,
                   const piece *part, double enough)
{
    const int dimension = task->dimension;
    meeting with = {task, body, *part, .gap = enough};
    const double reach = piece_reach(part) + task->wall_clearance +
                         fmax(enough, 0) * (skin_reach(part) + task->wall_clearance);
    if (has_facets(wall)) {
        for (size_t k = 0; k < wall->facet_count; ++k) {
            with.wall = facet_of(dimension, wall, k);
            visit_near(task, vec_add(vec_sub(centre, with.wall.at), part->at),
                       reach + with.wall.radius, meet_image, &with);
        }
        return with.gap;
    }
    vec offset = vec_add(vec_sub(centre, vec_load(dimension, wall->point)), part->at);
    const vec direction = vec_unit(vec_load(dimension, wall->direction));
    if (wall->shape == PACKING_HALF_SPACE) {
        return gap_to_plane(&with, direction, vec_dot(offset, direction));
    }
    double slide = 0; /* how far along a cylinder the nearest of its like images may be */
    if (wall->shape == PACKING_CYLINDER) {
        with.axis = direction;
        with.part = shadow_of(part, direction);
        offset = vec_across(offset, direction);
        slide = longest_period(task);
    }
    if (wall->inside) {
        return gap_in_ball(&with, offset, wall->radius);
    }
    with.wall = (piece){PIECE_OBSTACLE, .radius = wall->radius};
    visit_near(task, offset, hypot(reach + wall->radius, slide), meet_image, &with);
    return with.gap;
}

typedef struct spoke {
    int dimension;
    piece facet;
    vec way;
    bool crosses;
} spoke;

static double volume(vec a, vec b, vec c)
{
    return vec_dot(a, vec_cross(b, c));
}

/* It crosses if it is a sum of the ways to the corners, with weights of more than 1 in all and none
   below 0. */
static void cross_image(void *context, const double *image)
{
    spoke *line = context;
    const vec start = vec_load(line->dimension, image);
    const vec a = vec_sub(line->facet.spans[0], start);
    const vec b = vec_sub(line->facet.spans[1], start);
    const vec c = line->dimension == 3 ? vec_sub(line->facet.spans[2], start) : (vec){0, 0, 1};
    const double whole = volume(a, b, c);
    const vec weights =
        vec_times(copysign(1, whole),
                  (vec){volume(line->way, b, c), volume(a, line->way, c), volume(a, b, line->way)});
    line->crosses |= weights.x >= 0 && weights.y >= 0 && weights.z >= 0 && whole != 0 &&
                     weights.x + weights.y + weights.z > fabs(whole);
}

bool is_cut_off(const problem *task, const packing_wall *wall, pose where, size_t body)
{
    const vec centre = body_centre(task, where.positions, body);
    spoke line = {.dimension = task->dimension};
    for (size_t p = 0; p < body_piece_count(task, body) && has_facets(wall); ++p) {
        line.way = body_piece(task, where.orientations, body, p).at;
        const double length = vec_length(line.way);
        for (size_t k = 0; k < wall->facet_count && length > 0; ++k) {
            line.facet = facet_of(task->dimension, wall, k);
            visit_near(task, vec_sub(centre, line.facet.at), length + line.facet.radius,
                       cross_image, &line);
        }
    }
    return line.crosses || is_astray(task, wall, where.positions + body * task->dimension);
}
