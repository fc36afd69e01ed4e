#include "bounds.h"

#include "console.h"
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char axis_names[] = "xyz";

box box_open(int dimension)
{
    box self = {.dimension = dimension};
    for (int axis = 0; axis < PACKING_MAX_DIMENSION; axis++) {
        self.lower[axis] = -HUGE_VAL;
        self.upper[axis] = HUGE_VAL;
    }
    return self;
}

static void parse_ranges(const char *text, box *bounds)
{
    const char *cursor = text;
    int axes = 0;
    while (cursor) {
        char *colon = NULL, *end = NULL;
        const double lower = strtod(cursor, &colon);
        const double upper = *colon == ':' ? strtod(colon + 1, &end) : 0;
        if (colon == cursor || !end || end == colon + 1 || (*end && *end != ',')) {
            fail("--box needs LOW:HIGH for each axis, as in 0:10,0:10,0:5, not '%s'", text);
        }
        if (axes == PACKING_MAX_DIMENSION) {
            fail("--box has more than %d axes", PACKING_MAX_DIMENSION);
        }
        if (!(lower < upper)) {
            fail("--box: in %.*s the first bound is not below the second", (int)(end - cursor),
                 cursor);
        }
        bounds->lower[axes] = lower;
        bounds->upper[axes++] = upper;
        cursor = *end ? end + 1 : NULL;
    }
    bounds->dimension = axes;
}

static void parse_cell(const char *text, box *self)
{
    self->tilted = true;
    self->dimension = 1;
    for (const char *c = text; *c; c++) {
        self->dimension += *c == ':';
    }
    const char *cursor = text;
    for (int at = 0; at < self->dimension * self->dimension; at++) {
        const bool last = at + 1 == self->dimension * self->dimension;
        char *end = NULL;
        const double value = strtod(cursor, &end);
        if (self->dimension > PACKING_MAX_DIMENSION || end == cursor || !isfinite(value) ||
            *end != (last                         ? '\0'
                     : (at + 1) % self->dimension ? ','
                                                  : ':')) {
            fail("--cell needs an edge for each axis, as in 10,0,0:5,9,0:0,0,10, not '%s'", text);
        }
        self->edges[at] = value;
        self->periodic[at / self->dimension] = 1;
        cursor = end + 1;
    }
}

box box_parse(const request *asked)
{
    box self = box_open(0);
    refuse_together(asked, "box", "cell");
    if (option_given(asked, "cell")) {
        parse_cell(option_text(asked, "cell"), &self);
    } else if (option_given(asked, "box")) {
        parse_ranges(option_text(asked, "box"), &self);
    }
    return self;
}

unsigned parse_axes(const request *asked, const char *name, int dimension)
{
    const char *text = option_text(asked, name);
    if (!text || strcmp(text, "none") == 0) {
        return 0;
    }
    if (strcmp(text, "all") == 0) {
        return (1U << (unsigned)dimension) - 1;
    }
    unsigned axes = 0;
    for (const char *c = text; *c; c++) {
        const char *letter = strchr(axis_names, tolower((unsigned char)*c));
        if (!letter && *c != ',') {
            fail("--%s needs some of the letters xyz, or all or none, not '%s'", name, text);
        }
        if (letter && letter - axis_names >= dimension) {
            fail("--%s names %c, but the spheres are in %dD; leave it out or give --dimension",
                 name, *letter, dimension);
        }
        axes |= letter ? 1U << (unsigned)(letter - axis_names) : 0;
    }
    return axes;
}

void box_set_periodic(box *self, const request *asked)
{
    const unsigned axes = parse_axes(asked, "periodic", self->dimension);
    for (int axis = 0; axis < self->dimension; axis++) {
        if (option_given(asked, "periodic")) {
            self->periodic[axis] = (int)(axes >> (unsigned)axis & 1U);
        }
        if (self->periodic[axis] && !self->tilted &&
            !isfinite(self->upper[axis] - self->lower[axis])) {
            fail("a periodic axis needs finite bounds; give them with --box");
        }
    }
}

/* Returns whether it had any such side. */
static bool open_sides(box *self)
{
    bool dropped = false;
    for (int axis = 0; axis < self->dimension; axis++) {
        if (!self->periodic[axis]) {
            dropped = dropped || isfinite(self->lower[axis]) || isfinite(self->upper[axis]);
            self->lower[axis] = -HUGE_VAL;
            self->upper[axis] = HUGE_VAL;
            memset(self->edges + (ptrdiff_t)axis * self->dimension, 0,
                   (size_t)self->dimension * sizeof(double));
        }
    }
    return dropped;
}

box box_resolve(const request *asked, box given, bool walls, packing_data *data)
{
    box self = box_open(packing_data_get_dimension(data));
    const bool in_header = packing_data_get_box(data, self.lower, self.upper, self.periodic);
    self.tilted = packing_data_get_edges(data, self.origin, self.edges, NULL);
    if (given.dimension > 0 && given.dimension != self.dimension) {
        fail("--%s has %d %s%s, but the spheres are in %dD; give one an axis, or --dimension",
             given.tilted ? "cell" : "box", given.dimension, given.tilted ? "edge" : "range",
             given.dimension == 1 ? "" : "s", self.dimension);
    }
    if (option_given(asked, "walls") && given.dimension == 0 && !in_header) {
        fail("--walls needs a file with a box in its header; --box gives one");
    }
    bool kept = false;
    for (int axis = 0; axis < given.dimension && !given.tilted; axis++) {
        given.periodic[axis] = self.periodic[axis];
        kept = kept || self.periodic[axis];
    }
    self = given.dimension > 0 ? given : self;
    box_set_periodic(&self, asked);
    if (kept && !option_given(asked, "periodic")) {
        note("the file's periodic axes stay periodic; --periodic none makes walls of them");
    }
    if ((given.dimension > 0 || (option_given(asked, "periodic") && in_header)) &&
        box_set_on_data(&self, data) != PACKING_OK) {
        fail("%s", packing_data_get_error_message(data));
    }
    if (!walls && given.dimension == 0 && open_sides(&self) &&
        strcmp(asked->command->name, "convert") != 0) {
        note("the file's box has no walls here; --walls adds them, and --periodic wraps it");
    }
    return self;
}

box box_of_solver(const packing_solver *solver)
{
    box self = box_open(packing_get_dimension(solver));
    (void)packing_get_box(solver, self.lower, self.upper, self.periodic);
    (void)packing_get_cell(solver, self.origin, self.edges);
    for (int at = 0; at < self.dimension * self.dimension; at++) {
        self.tilted =
            self.tilted || (at % (self.dimension + 1) ? self.edges[at] != 0 : self.edges[at] < 0);
    }
    return self;
}

packing_status box_set_on_solver(const box *self, packing_solver *solver)
{
    return self->tilted ? packing_set_cell(solver, self->origin, self->edges, self->periodic)
                        : packing_set_box(solver, self->lower, self->upper, self->periodic);
}

packing_status box_set_on_data(const box *self, packing_data *data)
{
    return self->tilted ? packing_data_set_edges(data, self->origin, self->edges, self->periodic)
                        : packing_data_set_box(data, self->lower, self->upper, self->periodic);
}

bool box_has_bounds(const box *self)
{
    bool bounded = self->tilted;
    for (int axis = 0; axis < self->dimension; axis++) {
        bounded = bounded || isfinite(self->lower[axis]) || isfinite(self->upper[axis]);
    }
    return bounded;
}
