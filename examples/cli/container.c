#include "container.h"

#include "console.h"
#include "input.h"
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum shape { PERIODIC, CUBE, BOX, BALL, CYLINDER } shape;

static const char *const shape_names[] = {"periodic", "cube", "box", "ball", "cylinder", NULL};
static const char *const sized_options[] = {"box",   "ball",   "cylinder", "cell",
                                            "shell", "inside", NULL};

/* A ball, a cylinder and a shell's two, besides the solids. */
enum { MOST_ROUND_WALLS = 4 };

static packing_wall *add_wall(container *self, const char *name, packing_shape kind, bool inside,
                              double radius)
{
    self->sources[self->wall_count].name = name;
    packing_wall *wall = &self->walls[self->wall_count++];
    *wall = (packing_wall){.size = sizeof *wall, .shape = kind, .inside = inside, .radius = radius};
    return wall;
}

static void add_solid(container *self, const char *path, bool inside)
{
    packing_data *data = NULL;
    if (packing_data_create(&data) != PACKING_OK ||
        packing_data_set_option(data, "solid", "yes") != PACKING_OK ||
        read_input(data, path) != PACKING_OK) {
        fail("%s", data ? packing_data_get_error_message(data) : "there is not enough memory");
    }
    show_notes(data, path);
    const int dimension = packing_data_get_dimension(data);
    if (self->wall_dimension > 0 && dimension != self->wall_dimension) {
        fail("%s is in %dD, but another solid is in %dD", path, dimension, self->wall_dimension);
    }
    self->wall_dimension = dimension;
    wall_source *source = &self->sources[self->wall_count];
    packing_wall *wall = add_wall(self, path, PACKING_SOLID, inside, 0);
    const double *vertices = packing_data_get_solid(data, &wall->facet_count);
    const size_t width = (size_t)dimension * (size_t)dimension * sizeof *vertices;
    wall->vertices = source->vertices =
        memcpy(allocate(wall->facet_count, width), vertices, wall->facet_count * width);
    packing_data_destroy(data);
}

/* Two numbers above 0 with a colon between them. */
static bool parse_two(const char *text, double *first, double *second)
{
    char *colon = NULL, *end = NULL;
    *first = strtod(text, &colon);
    *second = *colon == ':' ? strtod(colon + 1, &end) : 0;
    return end && !*end && *first > 0 && *second > 0 && isfinite(*first * *second);
}

container container_parse(const request *asked)
{
    const size_t most = asked->option_count + MOST_ROUND_WALLS;
    container self = {box_parse(asked), 0, allocate(most, sizeof *self.walls),
                      allocate(most, sizeof *self.sources), .scale = 1};
    refuse_together(asked, "box", "cylinder");
    refuse_together(asked, "cell", "cylinder");
    refuse_together(asked, "ball", "shell");
    if (option_given(asked, "ball")) {
        add_wall(&self, "ball", PACKING_BALL, true,
                 option_real(asked, "ball", DBL_MIN, DBL_MAX, 0));
    }
    const char *shell = option_text(asked, "shell");
    double inner = 0, outer = 0;
    if (shell && !(parse_two(shell, &inner, &outer) && inner < outer)) {
        fail("--shell needs the inner and the outer radius, as in 8:10, not '%s'", shell);
    }
    if (shell) {
        add_wall(&self, "shell", PACKING_BALL, true, outer);
        add_wall(&self, "shell's core", PACKING_BALL, false, inner);
    }
    for (const given_option *given = asked->options; given < asked->options + asked->option_count;
         given++) {
        if (strcmp(given->name, "inside") == 0 || strcmp(given->name, "outside") == 0) {
            add_solid(&self, given->value, given->name[0] == 'i');
        }
    }
    return self;
}

void container_free(container *self)
{
    for (size_t k = 0; k < self->wall_count; k++) {
        free(self->sources[k].vertices);
    }
    free(self->walls);
    free(self->sources);
}

bool container_is_given(const request *asked)
{
    bool given = false;
    for (const char *const *name = sized_options; *name; name++) {
        given = given || option_given(asked, *name);
    }
    return given;
}

static void add_cylinder(container *self, int dimension, double radius, double bottom, double top)
{
    if (dimension < 3) {
        fail("a cylinder needs 3 axes or more; in 2D take a ball or a box");
    }
    add_wall(self, "cylinder", PACKING_CYLINDER, true, radius)->direction[dimension - 1] = 1;
    self->bounds = box_open(dimension);
    self->bounds.lower[dimension - 1] = bottom;
    self->bounds.upper[dimension - 1] = top;
}

/* Adds what needs the number of axes, and checks what has its own. */
static void set_dimension(container *self, const request *asked, int dimension)
{
    const char *text = option_text(asked, "cylinder");
    double radius = 0, height = 0;
    if (text && !parse_two(text, &radius, &height)) {
        fail("--cylinder needs RADIUS:HEIGHT, as in 10:40, not '%s'", text);
    }
    if (text) {
        add_cylinder(self, dimension, radius, 0, height);
    }
    if (self->wall_dimension > 0 && self->wall_dimension != dimension) {
        fail("the solid is in %dD, but the spheres are in %dD; a mesh goes with 3 axes, and a "
             "polygon with 2",
             self->wall_dimension, dimension);
    }
}

void container_fit_file(container *self, const request *asked, bool walls, packing_data *data)
{
    set_dimension(self, asked, packing_data_get_dimension(data));
    self->bounds = box_resolve(asked, self->bounds, walls || option_given(asked, "walls"), data);
}

/* The shape that --container names, or else the one that an option gives the size of. */
static shape parse_shape(const request *asked)
{
    const char *sized = NULL;
    for (const char *const *name = sized_options; *name; name++) {
        sized = !sized && option_given(asked, *name) ? *name : sized;
    }
    const shape named =
        (shape)option_choice(asked, "container", shape_names, sized ? BOX : PERIODIC);
    const bool is_cell = sized && named <= BOX && strcmp(sized, "cell") == 0;
    if (sized && option_given(asked, "container") && !is_cell &&
        strcmp(sized, shape_names[named < BOX ? BOX : named]) != 0) {
        fail("--%s does not go with --container %s", sized, shape_names[named]);
    }
    if (option_given(asked, "aspect") && (sized || named == BALL)) {
        fail("--aspect shapes a box or a cylinder whose size is not given");
    }
    if (!sized && option_given(asked, "outside")) {
        fail("--outside needs a container of a given size, such as --box");
    }
    return named;
}

/* The least of this shape that holds a box; a round one is about the origin. */
static void add_shape(container *self, const request *asked, shape named, const box *held,
                      double radius)
{
    const int last = held->dimension - 1;
    const double aspect = option_real(asked, "aspect", 1e-6, 1e6, 1);
    double side = named == CYLINDER ? 2 * radius : 0;
    for (int axis = 0; axis <= last; axis++) {
        side = fmax(side, (held->upper[axis] - held->lower[axis]) / (axis == last ? aspect : 1));
    }
    self->bounds = box_open(held->dimension);
    if (named == BALL) {
        add_wall(self, "ball", PACKING_BALL, true, radius);
    } else if (named == CYLINDER) {
        add_cylinder(self, held->dimension, side / 2, held->lower[last],
                     held->lower[last] + aspect * side);
    }
    for (int axis = 0; axis <= last && named <= BOX; axis++) {
        self->bounds.lower[axis] = held->lower[axis];
        self->bounds.upper[axis] = held->lower[axis] + (axis == last ? aspect * side : side);
    }
}

static void set_periodic(container *self, const request *asked, shape named)
{
    if (option_given(asked, "periodic") &&
        (named == BALL || (!box_has_bounds(&self->bounds) && option_given(asked, "ball")))) {
        fail("a ball has no periodic axis");
    }
    for (int axis = 0;
         axis < self->bounds.dimension && (named == PERIODIC || option_given(asked, "container"));
         axis++) {
        self->bounds.periodic[axis] = named == PERIODIC;
    }
    box_set_periodic(&self->bounds, asked);
}

int container_choose_dimension(const container *self, const request *asked, int fallback)
{
    const int implied = self->bounds.dimension            ? self->bounds.dimension
                        : self->wall_dimension            ? self->wall_dimension
                        : option_given(asked, "cylinder") ? 3
                        : self->shape_dimension           ? self->shape_dimension
                                                          : fallback;
    return (int)option_count(asked, "dimension", 1, PACKING_MAX_DIMENSION, (size_t)implied);
}

void container_fit_new(container *self, const request *asked)
{
    if (option_given(asked, "walls")) {
        fail("--walls needs a file with a box in its header; --container cube has walls");
    }
    refuse_together(asked, "box", "ball");
    refuse_together(asked, "ball", "cylinder");
    const shape named = parse_shape(asked);
    const int axes = self->bounds.dimension;
    const int dimension = container_choose_dimension(self, asked, 3);
    if (axes > 0 && axes != dimension) {
        fail("--%s has %d %s, and --dimension is %d", self->bounds.tilted ? "cell" : "box", axes,
             self->bounds.tilted ? "edges" : "ranges", dimension);
    }
    self->bounds.dimension = dimension;
    set_dimension(self, asked, dimension);
    if (!container_is_given(asked)) {
        box unit = {.dimension = dimension};
        unit.upper[0] = dimension > 1 ? 1 : option_real(asked, "aspect", 1e-6, 1e6, 1);
        add_shape(self, asked, named, &unit, 0.5);
    }
    set_periodic(self, asked, named);
}

void container_enclose(container *self, const request *asked, const packing_data *data,
                       const double *reaches)
{
    const shape named = parse_shape(asked);
    const double *positions = packing_data_get_positions(data);
    box held = box_open(packing_data_get_dimension(data));
    const size_t dimension = (size_t)held.dimension;
    double radius = 0;
    for (size_t i = 0; i < packing_data_get_count(data); i++) {
        double square = 0;
        for (size_t axis = 0; axis < dimension; axis++) {
            const double x = positions[i * dimension + axis];
            held.lower[axis] = fmin(x - reaches[i], i ? held.lower[axis] : HUGE_VAL);
            held.upper[axis] = fmax(x + reaches[i], i ? held.upper[axis] : -HUGE_VAL);
            square += named == CYLINDER && axis + 1 == dimension ? 0 : x * x;
        }
        radius = fmax(radius, sqrt(square) + reaches[i]);
    }
    add_shape(self, asked, named, &held, radius);
    set_periodic(self, asked, named);
}

void container_set_on_solver(container *self, packing_solver *solver)
{
    if (box_set_on_solver(&self->bounds, solver) != PACKING_OK) {
        fail("%s", packing_get_error_message(solver));
    }
    for (size_t k = 0; k < self->wall_count; k++) {
        if (packing_add_wall(solver, &self->walls[k], &self->sources[k].id) != PACKING_OK) {
            fail("%s: %s", self->sources[k].name, packing_get_error_message(solver));
        }
    }
}

double container_radius(const container *self)
{
    for (size_t k = 0; k < self->wall_count; k++) {
        if (self->walls[k].radius > 0) {
            return self->scale * self->walls[k].radius;
        }
    }
    return 0;
}

const char *container_wall_name(const container *self, uint64_t id)
{
    for (size_t k = 0; k < self->wall_count; k++) {
        if (self->sources[k].id == id) {
            return self->walls[k].shape == PACKING_SOLID ? "solid" : self->sources[k].name;
        }
    }
    return "box";
}
