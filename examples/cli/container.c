/* Reads the container of `fill` and `densest`, sizes it, and scatters spheres in it. */
#include "container.h"

#include "console.h"
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum shape { PERIODIC, CUBE, BOX, BALL, CYLINDER } shape;

static const char *const shape_names[] = {"periodic", "cube", "box", "ball", "cylinder", NULL};

/* The shape that --container names, or else the one that an option gives the size of. */
static shape parse_shape(const request *asked, bool *fixed)
{
    shape sized = PERIODIC;
    for (shape candidate = BOX; candidate <= CYLINDER; candidate++) {
        if (!option_given(asked, shape_names[candidate])) {
            continue;
        }
        if (sized != PERIODIC) {
            fail("--%s and --%s are two containers; leave one out", shape_names[sized],
                 shape_names[candidate]);
        }
        sized = candidate;
    }
    *fixed = sized != PERIODIC;
    const shape named = (shape)option_choice(asked, "container", shape_names, (int)sized);
    if (*fixed && sized != (named < BOX ? BOX : named)) {
        fail("--%s does not go with --container %s", shape_names[sized], shape_names[named]);
    }
    if (option_given(asked, "aspect") && (*fixed || named == BALL)) {
        fail("--aspect shapes a box or a cylinder whose size is not given");
    }
    return named;
}

static void parse_cylinder(container *self, const char *text)
{
    char *colon = NULL, *end = NULL;
    const double radius = strtod(text, &colon);
    const double height = *colon == ':' ? strtod(colon + 1, &end) : 0;
    if (!end || *end || !(radius > 0 && height > 0) || !isfinite(radius * height)) {
        fail("--cylinder needs RADIUS:HEIGHT, as in 10:40, not '%s'", text);
    }
    self->region.radius = radius;
    self->region.upper[self->dimension - 1] = height;
}

container container_parse(const request *asked)
{
    container self = {.region.size = sizeof self.region};
    packing_region *region = &self.region;
    const shape named = parse_shape(asked, &self.fixed);
    box bounds;
    const int axes = parse_box(asked, &bounds);
    self.dimension =
        (int)option_count(asked, "dimension", 1, PACKING_MAX_DIMENSION, axes ? (size_t)axes : 3);
    if (axes > 0 && axes != self.dimension) {
        fail("--box has %d ranges, and --dimension is %d", axes, self.dimension);
    }
    if (named == CYLINDER && self.dimension < 3) {
        fail("a cylinder needs 3 axes or more; in 2D take --container ball or box");
    }
    if (named == BALL && option_given(asked, "periodic")) {
        fail("a ball has no periodic axis");
    }
    self.periodic = named == PERIODIC;
    region->kind = named == CYLINDER ? PACKING_REGION_CYLINDER : PACKING_REGION_BOX;
    region->kind = named == BALL ? PACKING_REGION_BALL : region->kind;
    region->radius = option_real(asked, "ball", DBL_MIN, DBL_MAX, 0.5);
    for (int axis = 0; axis < self.dimension; axis++) {
        region->lower[axis] = axes ? bounds.lower[axis] : 0;
        region->upper[axis] = axes ? bounds.upper[axis] : 1;
    }
    region->upper[self.dimension - 1] *= option_real(asked, "aspect", 1e-6, 1e6, 1);
    if (option_given(asked, "cylinder")) {
        parse_cylinder(&self, option_text(asked, "cylinder"));
    }
    if (!isnormal(container_volume(&self))) {
        fail("the container must have a finite volume above 0");
    }
    return self;
}

void container_free(container *self)
{
    free(self->completed.options);
}

/* The axes before this one are bounded by the round wall, and the others by the box. */
static int round_axes(const container *self)
{
    if (self->region.kind == PACKING_REGION_BOX) {
        return 0;
    }
    return self->dimension - (self->region.kind == PACKING_REGION_CYLINDER ? 1 : 0);
}

double container_volume(const container *self)
{
    const int curved = round_axes(self);
    double volume = unit_ball_volume(curved) * pow(self->region.radius, curved);
    for (int axis = curved; axis < self->dimension; axis++) {
        volume *= self->region.upper[axis] - self->region.lower[axis];
    }
    return volume;
}

void container_resize(container *self, double volume)
{
    const double factor = pow(volume / container_volume(self), 1.0 / self->dimension);
    self->region.radius *= factor;
    for (int axis = 0; axis < self->dimension; axis++) {
        self->region.lower[axis] *= factor;
        self->region.upper[axis] *= factor;
    }
}

static void complete_request(container *self, const request *asked)
{
    request *completed = &self->completed;
    *completed = *asked;
    completed->options = allocate(asked->option_count + 2, sizeof *completed->options);
    memcpy(completed->options, asked->options, asked->option_count * sizeof *asked->options);
    if (self->region.kind == PACKING_REGION_BALL) {
        snprintf(self->ball_text, sizeof self->ball_text, "%.17g", self->region.radius);
        completed->options[completed->option_count++] = (given_option){"ball", self->ball_text};
        return;
    }
    size_t used = 0;
    for (int axis = 0; axis < self->dimension; axis++) {
        const bool open = axis < round_axes(self);
        used +=
            (size_t)snprintf(self->box_text + used, sizeof self->box_text - used, "%s%.17g:%.17g",
                             axis ? "," : "", open ? -HUGE_VAL : self->region.lower[axis],
                             open ? HUGE_VAL : self->region.upper[axis]);
    }
    completed->options[completed->option_count++] = (given_option){"box", self->box_text};
    if (self->periodic && !option_given(asked, "periodic")) {
        completed->options[completed->option_count++] = (given_option){"periodic", "all"};
    }
}

void container_start_job(container *self, job *task, const size_distribution *sizes, size_t count)
{
    double *radii = sizes_radii(sizes, count);
    sizes_check_sieve(sizes, count, radii);
    double *positions = allocate(count, (size_t)self->dimension * sizeof *positions);
    char message[PACKING_GENERATE_MESSAGE_SIZE];
    if (packing_generate_positions(&self->region, self->dimension, sizes->seed, count, positions,
                                   message) != PACKING_OK) {
        fail("%s", message);
    }
    complete_request(self, task->asked);
    task->asked = &self->completed;
    job_create(task, self->dimension, count, positions, radii);
    free(positions);
    free(radii);
    job_start(task, "none");
    if (self->region.kind == PACKING_REGION_CYLINDER) {
        task->wall = (packing_wall){.size = sizeof(packing_wall),
                                    .shape = PACKING_CYLINDER,
                                    .inside = 1,
                                    .radius = self->region.radius};
        task->wall.direction[self->dimension - 1] = 1;
        require(task->solver, packing_add_wall(task->solver, &task->wall, NULL));
    }
}
