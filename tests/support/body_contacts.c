/* Whether a listed contact is a true one. Each point must be where its body has the contact's
   normal, and the two must face each other along it. A capsule counts as the spheres on its axis,
   since one that lands flat within a step is held at both ends, and a facet counts as its points.
 */
#include "body_forces.h"
#include "distances.h"
#include "planes.h"

/* The place on a body that a contact's point and normal name. */
typedef struct spot {
    size_t index; /* of the piece */
    piece part;
    vec point;    /* on the surface, from the body's centre */
    double width; /* of the skin along the normal */
    double miss;  /* how far the listed point is from there */
} spot;

static double clamp(double x, double lowest, double highest)
{
    return fmin(fmax(x, lowest), highest);
}

/* The listed point may lie up to `beyond` outside the surface. */
static spot find_spot(const problem *task, const double *orientations, size_t body, vec listed,
                      vec outward, double beyond)
{
    spot best = {.miss = HUGE_VAL};
    for (size_t k = 0; k < body_piece_count(task, body); ++k) {
        const piece part = body_piece(task, orientations, body, k);
        const vec middle = vec_add(part.at, skin_point(&part, outward));
        const double square = vec_dot(part.half, part.half);
        vec point = middle;
        vec off = vec_sub(listed, middle);
        double out = 0;
        for (int round = 0; round < (beyond > 0 ? 16 : 1); ++round) {
            const double along =
                vec_dot(vec_along(vec_sub(listed, middle), -out, outward), part.half);
            point = vec_along(middle, square > 0 ? clamp(along / square, -1, 1) : 0, part.half);
            out = clamp(vec_dot(vec_sub(listed, point), outward), 0, beyond);
            off = vec_along(vec_sub(listed, point), -out, outward);
        }
        if (vec_length(off) < best.miss) {
            best = (spot){k, part, point, skin_width(&part, outward), vec_length(off)};
        }
    }
    return best;
}

/* The place that reaches farthest outward, of the pieces that reach to a listed point at all. */
static spot find_front(const problem *task, const double *orientations, size_t body, vec listed,
                       vec outward, double beyond)
{
    spot best = {.miss = HUGE_VAL};
    for (size_t k = 0; k < body_piece_count(task, body); ++k) {
        const piece part = body_piece(task, orientations, body, k);
        const vec point = vec_add(part.at, surface_point(&part, outward));
        const double width = skin_width(&part, outward);
        /* Neither length depends on the orientation. */
        const double miss =
            part.kind == PIECE_OVAL
                ? vec_length(listed) - skin_reach(&part)
                : fabs(vec_length(vec_along(listed, -width, outward)) - vec_length(part.at)) -
                      vec_length(part.half);
        const double excess = fmax(miss - beyond - task->tolerance * width, 0);
        if (excess < best.miss ||
            (excess == best.miss && vec_dot(vec_sub(point, best.point), outward) > 0)) {
            best = (spot){k, part, point, width, excess};
        }
    }
    return best;
}

typedef struct touch {
    const problem *task;
    const motion *way;
    const packing_contact *contact;
    vec normal;
    spot spots[2];
    double contact_distance;
    double size; /* the same with the skins at their widest */
    bool has_oval;
    double opening; /* what the step adds to the distance, to first order */
    double gap;
} touch;

static double allowance(const problem *task)
{
    return fmax(task->tolerance, 1e-9);
}

/* Ovals meet when scaled, so their points are askew in proportion to the gap. */
static bool is_askew(const touch *own, double sideways, double distance)
{
    const double scaling = own->has_oval ? fabs(distance) / own->contact_distance : 0;
    return !(sideways <= (allowance(own->task) + scaling) * own->size);
}

static vec shift_of(const problem *task, const motion *way, size_t body)
{
    return vec_sub(body_centre(task, way->end.positions, body),
                   body_centre(task, way->start.positions, body));
}

static vec travel_of(const touch *own, size_t body, vec point)
{
    return own->way->turns == NULL ? (vec){0, 0, 0}
                                   : vec_add(shift_of(own->task, own->way, body),
                                             vec_cross(own->way->turns[body], point));
}

static vec centres_apart(const touch *own, pose where)
{
    return vec_sub(body_centre(own->task, where.positions, own->contact->first),
                   body_centre(own->task, where.positions, own->contact->second));
}

/* Visits the images of a vector that are at most `more` longer than the shortest. */
static void visit_short(touch *own, vec vector, double more, image_visitor visit)
{
    double nearest[MAX_AXES] = {vector.x, vector.y, vector.z};
    shorten(own->task, nearest);
    visit_images(own->task, nearest, 1.001 * vec_length(vec_load(3, nearest)) + more, visit, own);
}

/* The image leads from the second point to the first, at the start. */
static void face_image(void *context, const double *image)
{
    touch *own = context;
    const problem *task = own->task;
    const vec apart = vec_load(task->dimension, image);
    const double distance = vec_dot(apart, own->normal) - task->clearance;
    /* No point lies behind the other's core. */
    if (is_askew(own, vec_length(vec_across(apart, own->normal)), distance) ||
        distance < -1.001 * own->contact_distance) {
        return;
    }
    own->gap = fmin(own->gap, (distance + own->opening) / own->contact_distance);
    if (own->gap > task->tolerance && own->way->turns != NULL) {
        const size_t i = own->contact->first;
        const size_t j = own->contact->second;
        const piece a = body_piece(task, own->way->end.orientations, i, own->spots[0].index);
        const piece b = body_piece(task, own->way->end.orientations, j, own->spots[1].index);
        const vec centres =
            vec_add(vec_sub(apart, vec_sub(own->spots[0].point, own->spots[1].point)),
                    vec_sub(shift_of(task, own->way, i), shift_of(task, own->way, j)));
        own->gap = fmin(own->gap, gap_of_pieces(task->dimension, &a, &b,
                                                vec_add(centres, vec_sub(a.at, b.at)),
                                                task->clearance, own->gap));
    }
}

/* The image leads from the second body's front to the first's, at the end. */
static void part_image(void *context, const double *image)
{
    touch *own = context;
    const double distance = vec_dot(vec_load(own->task->dimension, image), own->normal);
    own->gap = fmin(own->gap, (distance - own->task->clearance) / own->contact_distance);
}

static void measure_pair(touch *own, bool anew)
{
    const vec points = vec_sub(own->spots[0].point, own->spots[1].point);
    const vec travel = vec_sub(travel_of(own, own->contact->first, own->spots[0].point),
                               travel_of(own, own->contact->second, own->spots[1].point));
    own->opening = vec_dot(travel, own->normal);
    visit_short(own, vec_add(centres_apart(own, anew ? own->way->end : own->way->start), points),
                vec_length(travel) + own->size, anew ? part_image : face_image);
}

/* How far against the normal a ray from `probe` comes nearest to the contact's facet, by thirds.
   `sideways` receives how near. */
static double ray_to_facet(const touch *own, const packing_wall *wall, vec probe, double farthest,
                           double *sideways)
{
    double ends[2] = {0, farthest};
    for (int k = 0; k < 80; ++k) {
        double ways[2];
        double misses[2];
        for (int side = 0; side < 2; ++side) {
            double point[MAX_AXES] = {0};
            ways[side] = (2 * ends[side] + ends[1 - side]) / 3;
            vec_store(3, vec_along(probe, -ways[side], own->normal), point);
            misses[side] =
                wall_clearance(own->task, wall, own->contact->second, point, NULL).distance;
        }
        const int worse = misses[1] >= misses[0];
        ends[worse] = ways[worse];
        *sideways = misses[1 - worse];
    }
    return ends[0];
}

static void measure_wall(touch *own, const packing_wall *wall, bool anew)
{
    const problem *task = own->task;
    const size_t body = own->contact->first;
    const size_t facet = own->contact->second;
    const spot *place = &own->spots[0];
    const pose where = anew ? own->way->end : own->way->start;
    if (!has_facets(wall) || facet < wall->facet_count) {
        /* The centre of a ball that has the same point and normal. */
        const double radius = place->part.radius;
        double probe[MAX_AXES] = {0};
        vec_store(3,
                  vec_add(body_centre(task, where.positions, body),
                          vec_along(place->point, radius, own->normal)),
                  probe);
        const clearance found = wall_clearance(task, wall, facet, probe, own->contact->normal);
        double distance = found.linearised - radius - task->wall_clearance;
        const vec true_normal = vec_load(task->dimension, found.normal);
        const vec travel = travel_of(own, body, place->point);
        double sideways =
            vec_length(true_normal) * vec_length(vec_sub(true_normal, own->normal)) * radius;
        if (!anew && has_facets(wall) && is_askew(own, sideways, distance)) {
            const double farthest = 2 * (own->size + vec_length(travel));
            distance = ray_to_facet(own, wall, vec_load(3, probe), farthest, &sideways) - radius -
                       task->wall_clearance;
        }
        if (!anew && is_askew(own, sideways, distance)) {
            return;
        }
        own->opening = anew ? 0 : vec_dot(travel, own->normal);
        own->gap = (distance + own->opening) / own->contact_distance;
    } else if (!anew) {
        return;
    }
    if (own->gap > task->tolerance && own->way->turns != NULL) {
        const piece part = body_piece(task, own->way->end.orientations, body, place->index);
        own->gap = fmin(own->gap, gap_to_wall(task, wall, body,
                                              body_centre(task, own->way->end.positions, body),
                                              &part, fmin(own->gap, 1e3)));
    }
}

const char *measure_body_contact(const problem *task, const motion *way,
                                 const packing_contact *contact, const vec points[2], bool anew,
                                 double *gap)
{
    const bool is_wall = contact->kind == PACKING_CONTACT_WALL;
    const double margin = is_wall ? task->wall_clearance : task->clearance;
    packing_wall wall;
    if (is_wall && (!find_wall(task, contact->wall, &wall) ||
                    (has_facets(&wall) && contact->second > wall.facet_count))) {
        return "names no wall";
    }
    touch own = {task,           way,
                 contact,        vec_load(task->dimension, contact->normal),
                 .size = margin, .contact_distance = margin,
                 .gap = HUGE_VAL};
    double miss = 0;
    for (int side = 0; side < (is_wall ? 1 : 2); ++side) {
        const spot place = (anew ? find_front : find_spot)(
            task, (anew ? way->end : way->start).orientations,
            side == 0 ? contact->first : contact->second, points[side],
            vec_times(side == 0 ? -1 : 1, own.normal), is_wall ? margin : margin / 2);
        own.spots[side] = place;
        own.contact_distance += place.width;
        own.size += skin_reach(&place.part);
        own.has_oval |= place.part.kind == PIECE_OVAL;
        miss = fmax(miss, place.miss);
    }
    if (is_wall && own.contact_distance == 0) {
        own.size = own.contact_distance = wall_scale(task, contact->first);
    }
    if (own.contact_distance == 0) {
        return "joins bodies that do not collide";
    }
    if (miss > allowance(task) * own.size) {
        return "has a point that is not where its body has that normal";
    }
    if (is_wall) {
        measure_wall(&own, &wall, anew);
    } else {
        measure_pair(&own, anew);
    }
    *gap = own.gap;
    return own.gap < HUGE_VAL ? NULL : "does not face the other side along its normal";
}
