/* Determines the box from --box, --periodic, --walls and a file's header. */
#include "job.h"

#include "console.h"
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char axis_names[] = "xyz";

int parse_box(const request *asked, box *bounds)
{
    const char *text = option_text(asked, "box");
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
    return axes;
}

static void parse_periodic(const char *text, int dimension, int *periodic)
{
    const bool all = strcmp(text, "all") == 0;
    for (int axis = 0; axis < dimension; axis++) {
        periodic[axis] = all;
    }
    if (all || strcmp(text, "none") == 0) {
        return;
    }
    for (const char *c = text; *c; c++) {
        const char *name = strchr(axis_names, tolower((unsigned char)*c));
        if (!name && *c != ',') {
            fail("--periodic needs some of the letters xyz, or all or none, not '%s'", text);
        }
        if (name && name - axis_names >= dimension) {
            fail("--periodic names %c, but the spheres are in %dD; leave it out or give "
                 "--dimension",
                 *name, dimension);
        }
        if (name) {
            periodic[name - axis_names] = 1;
        }
    }
}

box resolve_bounds(const request *asked, packing_data *data)
{
    const int dimension = packing_data_get_dimension(data);
    const char *periodic = option_text(asked, "periodic");
    box bounds = {0};
    const bool in_header = packing_data_get_box(data, bounds.lower, bounds.upper, bounds.periodic);
    const int axes = parse_box(asked, &bounds);
    const bool walls = axes > 0 || option_given(asked, "walls");
    if (axes > 0 && axes != dimension) {
        fail("--box has %d range%s, but the spheres are in %dD; give one an axis, or --dimension",
             axes, axes == 1 ? "" : "s", dimension);
    }
    if (walls && axes == 0 && !in_header) {
        fail("--walls needs a file with a box in its header; --box gives one");
    }
    if (periodic) {
        parse_periodic(periodic, dimension, bounds.periodic);
    }

    bool wraps = false;
    for (int axis = 0; axis < dimension; axis++) {
        wraps = wraps || bounds.periodic[axis];
        if (bounds.periodic[axis] && !isfinite(bounds.upper[axis] - bounds.lower[axis])) {
            fail("a periodic axis needs finite bounds; give them with --box");
        }
    }
    if (wraps && axes > 0 && !periodic) {
        note("the file's periodic axes stay periodic; --periodic none makes walls of them");
    }
    if ((axes > 0 || (periodic && in_header)) &&
        packing_data_set_box(data, bounds.lower, bounds.upper, bounds.periodic) != PACKING_OK) {
        fail("%s", packing_data_get_error_message(data));
    }

    bool dropped = false;
    for (int axis = 0; axis < dimension && !walls; axis++) {
        if (!bounds.periodic[axis]) {
            dropped = dropped || isfinite(bounds.lower[axis]) || isfinite(bounds.upper[axis]);
            bounds.lower[axis] = -HUGE_VAL;
            bounds.upper[axis] = HUGE_VAL;
        }
    }
    if (dropped && strcmp(asked->command->name, "convert") != 0) {
        note("the file's box has no walls here; --walls adds them, and --periodic wraps it");
    }
    return bounds;
}
