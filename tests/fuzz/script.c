#include "script.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

enum {
    MAX_BATCH = 8,
    MAX_SPHERES = 96,
    MAX_BODIES = 12, /* a crowd of them would take most of the time */
    MAX_CALLS = 60,
    MAX_VALUES = MAX_SPHERES * PACKING_MAX_DIMENSION
};

typedef struct script {
    const uint8_t *at;
    const uint8_t *end;
    packing_solver *solver;
    bool tracing;
    bool exempted; /* some link lets its spheres overlap */
    uint64_t last_wall;
    double values[MAX_VALUES];
} script;

static unsigned take(script *play, unsigned range)
{
    const unsigned value = play->at < play->end ? *play->at++ % range : 0;
    if (play->tracing) {
        (void)fprintf(stderr, " <%u>", value);
    }
    return value;
}

/* Mostly a multiple of 1/8 near the origin, so that spheres meet; at times an extreme. */
static double take_number(script *play, bool signed_too)
{
    static const double extremes[] = {0,      1e-3,  1e3,  1e-9, 1e9,      1e-160,    1e160,
                                      5e-324, 1e308, -1e9, -1,   INFINITY, -INFINITY, NAN};
    const unsigned byte = play->at < play->end ? *play->at++ : 4;
    const unsigned first_extreme = 256 - sizeof extremes / sizeof *extremes;
    double value = signed_too ? (int)(byte % 64) / 8.0 - 4 : (byte % 16 + 1) / 8.0;
    if (byte >= first_extreme) {
        value = extremes[byte - first_extreme];
    }
    if (play->tracing) {
        (void)fprintf(stderr, " %g", value);
    }
    return value;
}

static double *take_numbers(script *play, double *values, size_t count, bool signed_too)
{
    for (size_t i = 0; i < count; ++i) {
        values[i] = take_number(play, signed_too);
    }
    return values;
}

static size_t axes(const script *play)
{
    return (size_t)packing_get_dimension(play->solver);
}

static size_t spheres(const script *play)
{
    return packing_get_sphere_count(play->solver);
}

/* Mostly of a sphere that exists. */
static uint64_t take_id(script *play)
{
    const unsigned index = take(play, (unsigned)spheres(play) + 1);
    uint64_t id = 1;
    if (index < spheres(play)) {
        REQUIRE(packing_get_id(play->solver, index, &id) == PACKING_OK, "an index has no id");
    }
    return id;
}

static packing_status put_spheres(script *play)
{
    const bool adding = take(play, 2) && spheres(play) + MAX_BATCH <= MAX_SPHERES;
    const size_t count = take(play, MAX_BATCH + 1);
    double sizes[MAX_BATCH];
    const double *radii = take(play, 2) ? take_numbers(play, sizes, count, false) : NULL;
    const double *positions = take_numbers(play, play->values, count * axes(play), true);
    return adding ? packing_add_spheres(play->solver, count, positions, radii, NULL)
                  : packing_set_spheres(play->solver, count, positions, radii);
}

/* Too many to spell out, in a cube that may be far too small for them. */
static packing_status put_crowd(script *play)
{
    const size_t count = take(play, MAX_SPHERES);
    const double side = take_number(play, false);
    for (size_t k = 0; k < count * axes(play); ++k) {
        play->values[k] = side * ((double)(1 + k * k * 37 % 101) / 128);
    }
    return packing_set_spheres(play->solver, count, play->values, NULL);
}

static packing_status remove_spheres(script *play)
{
    uint64_t ids[2];
    const size_t count = 1 + take(play, 2);
    for (size_t i = 0; i < count; ++i) {
        ids[i] = take_id(play);
    }
    return packing_remove_spheres(play->solver, count, ids);
}

static packing_status set_property(script *play)
{
    const unsigned last = spheres(play) > MAX_BODIES ? PACKING_LOCKED_AXES : PACKING_VOLUME;
    const packing_property property = (packing_property)take(play, last + 1);
    const bool vector = property == PACKING_POSITION || property == PACKING_TARGET;
    const uint64_t id = take_id(play);
    const bool turn = property == PACKING_ORIENTATION || property == PACKING_SPIN;
    take_numbers(play, play->values,
                 turn                                      ? 4
                 : vector || property == PACKING_SEMI_AXES ? axes(play)
                                                           : 1,
                 vector || turn);
    return packing_set_property(play->solver, property, 1, &id, play->values);
}

static packing_status set_form(script *play)
{
    if (spheres(play) > MAX_BODIES) {
        return PACKING_OK;
    }
    packing_form form = {.size = sizeof form};
    form.kind = (packing_body_kind)take(play, PACKING_BODY_CLUMP + 1);
    form.length = take_number(play, false);
    take_numbers(play, form.axes, 3, false);
    if (form.kind == PACKING_BODY_CLUMP) {
        const size_t count = 1 + take(play, 3);
        take_numbers(play, play->values, count * axes(play), true);
        (void)packing_add_clump(play->solver, count, play->values, form.axes, &form.clump);
    }
    return packing_set_form(play->solver, &form);
}

static packing_status set_collision(script *play)
{
    const int first = (int)take(play, 3);
    const int second = 1 + (int)take(play, 2);
    return packing_set_collision(play->solver, first, second, (int)take(play, 2));
}

static packing_status set_parameter(script *play)
{
    unsigned count = 0;
    while (packing_describe_parameter(count) != NULL) {
        ++count;
    }
    const packing_parameter_info *info =
        packing_describe_parameter(take(play, count + (count == 0)));
    if (play->tracing) {
        (void)fprintf(stderr, " %s", info->name);
    }
    if (take(play, 8) == 0) {
        return packing_set_parameter_text(play->solver, info->name, "auto");
    }
    const bool whole = info->kind != PACKING_PARAMETER_REAL && take(play, 8) != 0;
    return packing_set_parameter(play->solver, info->name,
                                 whole ? take(play, 6) : take_number(play, false));
}

static packing_status set_box(script *play)
{
    double lower[PACKING_MAX_DIMENSION];
    double upper[PACKING_MAX_DIMENSION];
    int periodic[PACKING_MAX_DIMENSION];
    const unsigned mask = take(play, 256);
    for (size_t axis = 0; axis < axes(play); ++axis) {
        lower[axis] = take_number(play, true);
        upper[axis] = 4 * take_number(play, false);
        periodic[axis] = (int)(mask >> axis & 1);
    }
    if (take(play, 3) != 1) {
        return packing_set_box(play->solver, lower, upper, periodic);
    }
    double edges[PACKING_MAX_DIMENSION * PACKING_MAX_DIMENSION] = {0};
    for (size_t axis = 0; axis < axes(play); ++axis) {
        edges[axis * axes(play)] = take_number(play, true);
        edges[axis * axes(play) + axis] = upper[axis];
    }
    return packing_set_cell(play->solver, lower, edges, periodic);
}

static int distance_to_floor(void *user, int dimension, size_t count, const double *points,
                             double *distances, double *gradients)
{
    (void)user;
    memset(gradients, 0, count * (size_t)dimension * sizeof *gradients);
    for (size_t i = 0; i < count; ++i) {
        distances[i] = points[i * (size_t)dimension] + 2;
        gradients[i * (size_t)dimension] = 1;
    }
    return 0;
}

static packing_status put_wall(script *play)
{
    const unsigned action = take(play, 4);
    if (action == 0) {
        return packing_remove_wall(play->solver, play->last_wall - take(play, 2));
    }
    packing_wall wall = {.size = sizeof wall, .distance = distance_to_floor};
    wall.shape = (packing_shape)take(play, PACKING_SOLID + 1);
    wall.inside = (int)take(play, 2);
    wall.radius = 4 * take_number(play, false);
    if (wall.shape == PACKING_FACETS) {
        wall.facet_count = 1 + take(play, 2);
        wall.vertices =
            take_numbers(play, play->values, wall.facet_count * axes(play) * axes(play), true);
    } else if (wall.shape == PACKING_SOLID) {
        /* A simplex: each facet leaves one corner out. */
        const size_t size = axes(play) < 3 ? axes(play) : 3;
        double corners[4 * 3];
        take_numbers(play, corners, (size + 1) * size, true);
        for (size_t at = 0; at < (size + 1) * size * size; ++at) {
            play->values[at] =
                corners[(at / size / size + at / size % size) % (size + 1) * size + at % size];
        }
        wall.facet_count = size + 1;
        wall.vertices = play->values;
    } else {
        take_numbers(play, wall.point, axes(play), true);
        take_numbers(play, wall.direction, axes(play), true);
    }
    uint64_t id = 0;
    const packing_status status = action == 1
                                      ? packing_set_wall(play->solver, play->last_wall, &wall)
                                      : packing_add_wall(play->solver, &wall, &id);
    play->last_wall = status == PACKING_OK && action != 1 ? id : play->last_wall;
    return status;
}

static packing_status put_link(script *play)
{
    const uint64_t first = take_id(play);
    const uint64_t second = take_id(play);
    const unsigned flags = take(play, 5);
    if (flags == 4) {
        return packing_remove_links(play->solver, 1, &first, &second);
    }
    const double length = take_number(play, false);
    play->exempted = play->exempted || (flags & PACKING_LINK_NO_COLLISION) != 0;
    return packing_add_links(play->solver, 1, &first, &second, &length, flags);
}

static int pull_to_origin(void *user, int dimension, size_t count, const double *positions,
                          double *gradient)
{
    for (size_t k = 0; k < count * (size_t)dimension; ++k) {
        gradient[k] = positions[k];
    }
    return user != NULL;
}

static int linear_overlap(void *user, size_t count, const double *distances,
                          const double *contact_distances, double *values, double *slopes)
{
    for (size_t i = 0; i < count; ++i) {
        values[i] = 2 * (contact_distances[i] - distances[i]);
        slopes[i] = -2;
    }
    return user != NULL;
}

/* A module with a `user` pointer fails. */
static packing_status set_module(script *play)
{
    static char failing;
    void *user = take(play, 8) == 0 ? &failing : NULL;
    const packing_objective objective = {sizeof objective, user, pull_to_origin, NULL};
    const packing_constraint constraint = {sizeof constraint, user, linear_overlap};
    switch (take(play, 4)) {
    case 0:
        return packing_set_objective(play->solver, &objective);
    case 1:
        return packing_set_constraint(play->solver, &constraint);
    case 2:
        return packing_set_field(play->solver, take_numbers(play, play->values, axes(play), true));
    default:
        return packing_objective_changed(play->solver);
    }
}

static packing_status step(script *play)
{
    packing_status status = PACKING_RUNNING;
    for (unsigned left = 1U << take(play, 9); left > 0 && status == PACKING_RUNNING; --left) {
        status = packing_step(play->solver);
    }
    if (status == PACKING_OK && !play->exempted) {
        check_pairs(play->solver);
    }
    return status;
}

static int cancel_when_spent(void *user, const packing_solver *solver)
{
    (void)solver;
    return --*(int *)user <= 0;
}

static packing_status advance(script *play)
{
    int iterations = 1 << take(play, 8);
    const double dt = take_number(play, false);
    const double *wishes =
        take(play, 2) ? take_numbers(play, play->values, spheres(play) * axes(play), true) : NULL;
    (void)packing_set_progress(play->solver, cancel_when_spent, &iterations);
    const packing_status status = packing_advance(play->solver, dt, spheres(play), wishes);
    (void)packing_set_progress(play->solver, NULL, NULL);
    if (status == PACKING_OK && !play->exempted) {
        check_pairs(play->solver);
    }
    return status;
}

static packing_status cancel(script *play)
{
    packing_cancel(play->solver);
    return PACKING_OK;
}

static packing_status read_all(script *play)
{
    read_everything(play->solver);
    return PACKING_OK;
}

static packing_status go_on_with_clone(script *play)
{
    packing_solver *copy = NULL;
    REQUIRE(packing_clone(play->solver, &copy) == PACKING_OK,
            packing_get_error_message(play->solver));
    packing_destroy(play->solver);
    play->solver = copy;
    return PACKING_OK;
}

static packing_status go_on_from_checkpoint(script *play)
{
    size_t size = 0;
    uint8_t *bytes = save(play->solver, &size);
    REQUIRE(packing_load(play->solver, size, bytes) == PACKING_OK,
            packing_get_error_message(play->solver));
    free(bytes);
    return PACKING_OK;
}

static void play_call(script *play)
{
#define CALL(function, moves)      \
    {                              \
#function, function, moves \
    }
    static const struct {
        const char *name;
        packing_status (*make)(script *play);
        bool may_move_and_fail;
    } calls[] = {CALL(put_spheres, false),
                 CALL(remove_spheres, false),
                 CALL(set_property, false),
                 CALL(set_collision, false),
                 CALL(set_parameter, false),
                 CALL(set_box, false),
                 CALL(put_wall, false),
                 CALL(put_link, false),
                 CALL(set_module, false),
                 CALL(step, true),
                 CALL(advance, false),
                 CALL(cancel, false),
                 CALL(read_all, false),
                 CALL(go_on_with_clone, false),
                 CALL(go_on_from_checkpoint, false),
                 CALL(put_crowd, false),
                 CALL(set_form, false)};
    const unsigned index = *play->at++ % (sizeof calls / sizeof *calls);
    const size_t count = spheres(play);
    double before[MAX_VALUES];
    double after[MAX_VALUES];
    (void)packing_get_positions(play->solver, count, before);
    if (play->tracing) {
        (void)fprintf(stderr, "%s", calls[index].name);
    }
    const packing_status status = calls[index].make(play);
    const char *message = packing_get_error_message(play->solver);
    if (play->tracing) {
        (void)fprintf(stderr, ": %s %s\n", packing_status_name(status),
                      status == PACKING_OK || status == PACKING_RUNNING ? "" : message);
    }
    REQUIRE(status == PACKING_OK || status == PACKING_RUNNING || message[0] != '\0',
            calls[index].name);
    if (status < 0 && !calls[index].may_move_and_fail) {
        REQUIRE(spheres(play) == count, calls[index].name);
        (void)packing_get_positions(play->solver, count, after);
        REQUIRE(memcmp(before, after, count * axes(play) * sizeof *after) == 0, calls[index].name);
    }
}

packing_solver *play_script(const uint8_t *bytes, size_t size)
{
    static const int dimensions[] = {2, 3, 2, 3, 1, 4, 8, 5};
    script play = {.at = bytes, .end = bytes + size, .tracing = getenv("FUZZ_TRACE") != NULL};
    const int dimension = dimensions[take(&play, sizeof dimensions / sizeof *dimensions)];
    REQUIRE(packing_create(&play.solver, dimension) == PACKING_OK, "no handle");
    if (play.tracing) {
        (void)fprintf(stderr, " dimension %d\n", dimension);
    }
    for (int calls = 0; calls < MAX_CALLS && play.at < play.end; ++calls) {
        play_call(&play);
    }
    return play.solver;
}
