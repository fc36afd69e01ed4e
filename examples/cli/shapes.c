#include "shapes.h"

#include "console.h"
#include "input.h"
#include "job.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { AXES = SHAPE_AXES };

static bool starts_with(const char *text, const char *word)
{
    return strncasecmp(text, word, strlen(word)) == 0;
}

/* A column z keeps a clump in 3D, although it be the same in every row. */
static packing_data *read_clump_file(const char *path)
{
    packing_data *file = NULL;
    require(NULL, packing_data_create(&file));
    if (strcmp(path, "-") == 0) {
        fail("--shape clump needs a named file, not standard input");
    }
    require_on(file, packing_data_set_option(file, "tilted", "yes"));
    require_on(file, packing_data_set_option(file, "dimension", "3"));
    if (read_input(file, path) != PACKING_OK) {
        require_on(file, packing_data_set_option(file, "dimension", NULL));
        if (read_input(file, path) != PACKING_OK) {
            fail("a clump is a table of spheres under a header such as x,y,z,radius: %s",
                 packing_data_get_error_message(file));
        }
    }
    show_notes(file, path);
    return file;
}

static void read_clump(shapes *self, const char *path, packing_data *data)
{
    packing_data *file = read_clump_file(path);
    const size_t axes = (size_t)packing_data_get_dimension(file);
    const size_t count = self->clump_count = packing_data_get_count(file);
    if (axes > AXES) {
        fail("%s: a clump has 2 or 3 axes, not %zu", path, axes);
    }
    self->clump_centres = allocate(count, (AXES + 1) * sizeof(double));
    self->clump_radii = self->clump_centres + AXES * count;
    for (size_t k = 0; k < count; k++) {
        memcpy(self->clump_centres + AXES * k, packing_data_get_positions(file) + axes * k,
               axes * sizeof(double));
        self->clump_radii[k] = packing_data_get_radii(file)[k];
    }
    self->dimension = axes > 1 ? (int)axes : 0;
    packing_data_destroy(file);
    if (packing_data_add_clump(data, AXES, count, self->clump_centres, self->clump_radii,
                               &self->form.clump) != PACKING_OK) {
        fail("%s: %s", path, packing_data_get_error_message(data));
    }
}

/* The data has checked these numbers. */
static void parse_proportions(shapes *self, const char *colon)
{
    const bool capsule = starts_with(self->text, "capsule");
    double *numbers = capsule ? &self->form.length : self->form.axes;
    int count = 0;
    for (; colon; colon = strchr(colon + 1, ':')) {
        numbers[count++] = strtod(colon + 1, NULL);
    }
    self->form.kind = capsule ? PACKING_BODY_CAPSULE : PACKING_BODY_ELLIPSOID;
    self->dimension = capsule ? 0 : count;
}

static void parse_shape(shapes *self, packing_data *data)
{
    const char *text = self->text, *clump = text;
    while (*clump && !starts_with(clump, "clump")) {
        clump++;
    }
    const char *colon = strchr(text, ':');
    if (*clump && (colon != clump + strlen("clump") || !colon[1])) {
        fail("--shape needs a clump's table of spheres at its end, as in clump:FILE; not '%s'",
             text);
    }
    if (!*clump && colon && strchr(text, ',')) {
        fail("--shape takes numbers for one shape alone, with colons between them; not '%s'", text);
    }
    const size_t length = *clump ? (size_t)(colon - text) : strlen(text);
    char *kinds = memcpy(allocate(length + 1, 1), text, length);
    require_on(data, packing_data_set_option(data, "shape", kinds));
    free(kinds);
    if (*clump) {
        read_clump(self, colon + 1, data);
        self->form.kind = clump == text ? PACKING_BODY_CLUMP : PACKING_BODY_SPHERE;
    } else if (colon) {
        parse_proportions(self, colon);
    }
}

static void parse_direction(shapes *self, const char *text)
{
    bool points = false;
    const char *cursor = text;
    while (cursor && self->direction_axes < AXES) {
        char *end = NULL;
        const double value = strtod(cursor, &end);
        if (end == cursor || (*end && *end != ',') || !isfinite(value)) {
            break;
        }
        self->form.direction[self->direction_axes++] = value;
        points = points || value != 0;
        cursor = *end ? end + 1 : NULL;
    }
    if (cursor || self->direction_axes < 2 || !points) {
        fail("--direction needs X,Y or X,Y,Z, not all 0, as in 0,0,1; not '%s'", text);
    }
    self->dimension = self->direction_axes;
}

shapes shapes_parse(const request *asked, packing_data *data)
{
    shapes self = {.text = option_text(asked, "shape"), .form.size = sizeof self.form};
    const char *direction = option_text(asked, "direction");
    if (self.text && strcasecmp(self.text, "sphere") == 0) {
        self.text = NULL;
    }
    self.aligns = direction || option_given(asked, "alignment");
    if (self.aligns && !self.text) {
        fail("--%s turns bodies, and needs --shape", direction ? "direction" : "alignment");
    }
    if (self.text) {
        parse_shape(&self, data);
    }
    if (direction) {
        parse_direction(&self, direction);
    }
    self.form.alignment = option_real(asked, "alignment", -1, 1, direction ? 1 : 0);
    return self;
}

void shapes_free(shapes *self)
{
    free(self->clump_centres);
}

const char *shapes_noun(const shapes *self, int dimension)
{
    if (!self->text) {
        return dimension == 2 ? "disc" : "sphere";
    }
    if (strcspn(self->text, ",") < strcspn(self->text, ":")) {
        return "particle";
    }
    return self->clump_count                    ? "clump"
           : starts_with(self->text, "capsule") ? "capsule"
           : dimension == 2                     ? "ellipse"
                                                : "ellipsoid";
}

void shapes_check_dimension(const shapes *self, int dimension)
{
    if (dimension != 2 && dimension != AXES) {
        fail("--shape needs 2 or 3 axes, not %d", dimension);
    }
    if (self->direction_axes && self->direction_axes != dimension) {
        fail("--direction has %d numbers, but the bodies are in %dD", self->direction_axes,
             dimension);
    }
    if (dimension == AXES && self->form.alignment < -0.5) {
        fail("--alignment must be at least -0.5 in 3D, not %.15g", self->form.alignment);
    }
    for (size_t k = 0; dimension == 2 && k < self->clump_count; k++) {
        if (self->clump_centres[AXES * k + 2] != 0) {
            fail("--shape %s has spheres whose z is not 0, but the bodies are in 2D", self->text);
        }
    }
}

const packing_form *shapes_form(const shapes *self, int dimension)
{
    if (!self->text) {
        return NULL;
    }
    if (self->form.kind == PACKING_BODY_SPHERE) {
        fail("new bodies need one shape in full, as in --shape capsule:3, ellipsoid:2:1:1 or "
             "clump:FILE; not '%s'",
             self->text);
    }
    shapes_check_dimension(self, dimension);
    if (self->form.kind == PACKING_BODY_ELLIPSOID &&
        (self->form.axes[2] > 0) != (dimension == AXES)) {
        fail("--shape %s does not have the %d semi-axes of bodies in %dD", self->text, dimension,
             dimension);
    }
    return &self->form;
}

static double clump_radius(const shapes *self)
{
    double largest = 0;
    for (size_t k = 0; k < self->clump_count; k++) {
        largest = fmax(largest, self->clump_radii[k]);
    }
    return largest;
}

double shapes_clump_reach(const shapes *self)
{
    double reach = 0;
    for (size_t k = 0; k < self->clump_count; k++) {
        const double *centre = self->clump_centres + AXES * k;
        reach = fmax(reach, hypot(hypot(centre[0], centre[1]), centre[2]) + self->clump_radii[k]);
    }
    return self->clump_count ? reach / clump_radius(self) : 0;
}

double shapes_default_radius(const shapes *self, const request *asked)
{
    return self->clump_count && !sets_parameter(asked, "diameter=")
               ? clump_radius(self)
               : requested_parameter(asked, "diameter") / 2;
}

double shapes_unit_volume(const shapes *self, int dimension)
{
    const packing_form *form = shapes_form(self, dimension);
    double volume = unit_ball_volume(dimension);
    if (form) {
        packing_solver *solver = NULL;
        require(NULL, packing_create(&solver, dimension));
        shapes_add_clump(self, solver);
        require(solver, packing_set_spheres(solver, 1, (double[AXES]){0}, (double[]){1}));
        require(solver, packing_set_form(solver, form));
        require(solver, packing_get_property(solver, PACKING_VOLUME, 1, NULL, &volume));
        packing_destroy(solver);
    }
    return volume;
}

void shapes_add_clump(const shapes *self, packing_solver *solver)
{
    const size_t axes = (size_t)packing_get_dimension(solver);
    if (self->clump_count == 0) {
        return;
    }
    shapes_check_dimension(self, (int)axes);
    double *centres = allocate(self->clump_count, axes * sizeof *centres);
    for (size_t k = 0; k < self->clump_count; k++) {
        memcpy(centres + axes * k, self->clump_centres + AXES * k, axes * sizeof *centres);
    }
    size_t number = 0;
    require(solver,
            packing_add_clump(solver, self->clump_count, centres, self->clump_radii, &number));
    free(centres);
}
