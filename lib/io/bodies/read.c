/* From the numbers of a row to a body. */
#include "io/bodies/bodies.h"

#include "support/scalar.h"

/* A shape in the file agrees with that of the option within this share, which allows for rounding.
 */
static const double SAME_FORM = 1e-4;

/* Returns the fault of the numbers, or NULL. */
static const char *take_shape(const pk_reader *reader, const pk_body_row *row, pk_file_body *body,
                              double *radius)
{
    const pk_options *options = reader->options;
    const double *axes = row->values + PK_PART_A;
    const double clump = row->values[PK_PART_CLUMP];
    const bool as_capsule = reader->axis_dialect == PK_OVITO_NAMES &&
                            (options->shapes & PK_CAPSULES) != 0 &&
                            ((options->shapes & PK_ELLIPSOIDS) == 0 || axes[1] == 0);
    if (clump != floor(clump) || clump > PK_MAX_SPHERES) {
        return "has no whole number as its clump";
    }
    body->length = as_capsule ? axes[2] : row->values[PK_PART_LENGTH];
    for (int k = 0; k < 3 && !as_capsule; ++k) {
        body->axes[k] = reader->axis_dialect == PK_LAMMPS_NAMES ? axes[k] / 2 : axes[k];
    }
    const bool unnumbered = (options->shapes & PK_CLUMPS) != 0 &&
                            !pk_has_part(reader->parts, PK_PART_CLUMP) &&
                            pk_file_body_kind(body) == PACKING_BODY_SPHERE;
    body->clump = unnumbered ? 1 : (size_t)clump;
    if (body->axes[0] > 0) {
        *radius = pk_file_body_least_axis(body);
        return options->has_radius ? "has semi-axes, which --radius cannot replace" : NULL;
    }
    if (as_capsule && axes[0] > 0 && !options->has_radius) {
        *radius = axes[0];
    } else if (!row->sized && body->clump == 0) {
        return "has no radius, and no shape that gives one";
    } else if (!row->sized && body->clump <= options->clumps->count) {
        *radius = options->clumps->list[body->clump - 1].radius;
    }
    return NULL;
}

static bool is_near(double value, double expected)
{
    return fabs(value - expected) <= SAME_FORM * expected;
}

/* The option's numbers give the shape to a file that has none, and must agree with any other. */
static const char *take_form(const pk_reader *reader, pk_file_body *body, double *radius)
{
    const pk_file_body *form = &reader->options->form;
    const double least = pk_file_body_least_axis(form);
    if ((reader->parts & (PK_AXES | 1U << PK_PART_LENGTH)) == 0) {
        body->length = form->length * 2 * pk_min(*radius, PK_LARGEST);
        for (int k = 0; k < 3; ++k) {
            body->axes[k] = form->axes[k] * pk_min(*radius, PK_LARGEST);
        }
        *radius = least > 0 ? pk_file_body_least_axis(body) : *radius;
        return NULL;
    }
    bool agrees = *radius < PK_LARGEST && is_near(body->length, form->length * 2 * *radius);
    for (int k = 0; agrees && k < 3 && form->axes[k] > 0; ++k) {
        agrees = is_near(body->axes[k], form->axes[k] / least * *radius);
    }
    return agrees ? NULL : "has another shape than --shape gives; leave out that option's numbers";
}

static const char *take_orientation(const pk_reader *reader, const pk_body_row *row,
                                    pk_file_body *body)
{
    const unsigned needed = reader->parts & PK_ORIENTATION;
    const unsigned given = row->given & PK_ORIENTATION;
    if (given == 0 && pk_file_body_kind(body) == PACKING_BODY_SPHERE) {
        return NULL;
    }
    if (given != needed) {
        return "has an empty cell in its orientation";
    }
    if (needed == PK_QUATERNION && !pk_file_body_set_turn(body, row->values + PK_PART_QW)) {
        return "has a quaternion of length 0; 1, 0, 0, 0 as w, x, y, z is no turn";
    }
    if (pk_has_part(needed, PK_PART_ANGLE)) {
        pk_file_body_set_angle(body, row->values[PK_PART_ANGLE]);
    }
    const pk_dialect dialect = needed != 0 ? reader->turn_dialect : reader->axis_dialect;
    if (dialect == PK_OVITO_NAMES && body->length > 0) {
        pk_part_turn_from_ovito(body);
    }
    return NULL;
}

/* Of the semi-axes that the file or the option gives. */
static int count_axes(const pk_reader *reader)
{
    const bool three = (reader->parts & PK_AXES) != 0 ? pk_has_part(reader->parts, PK_PART_C)
                                                      : reader->options->form.axes[2] > 0;
    return three ? 3 : 2;
}

packing_status pk_bodies_take(pk_reader *reader, size_t index, const pk_body_row *row)
{
    pk_file_body *body = &reader->content.bodies[index];
    double *radius = &reader->content.radii[index];
    *body = PK_PLAIN_BODY;
    const char *fault = take_shape(reader, row, body, radius);
    if (fault == NULL && reader->options->has_form) {
        fault = take_form(reader, body, radius);
    }
    if (fault == NULL) {
        const int dimension = body->clump > 0 ? reader->content.dimension : count_axes(reader);
        fault = pk_file_body_fault(body, *radius, dimension, reader->options->clumps);
    }
    fault = fault != NULL ? fault : take_orientation(reader, row, body);
    return fault == NULL ? PACKING_OK : PK_REFUSE(reader, row->at, "the body %s", fault);
}

/* The index of the first body that reaches out of the plane of x and y, or the count. */
static size_t find_upright(const pk_content *content)
{
    for (size_t i = 0; i < content->count; ++i) {
        const pk_file_body *body = &content->bodies[i];
        double angle = 0;
        if (!pk_file_body_lies_flat(body, &angle) ||
            (body->clump > 0 && !content->clumps->list[body->clump - 1].flat)) {
            return i;
        }
    }
    return content->count;
}

/* A table has names of its own for 2D. The other formats have not. */
bool pk_bodies_may_flatten(const pk_reader *reader)
{
    const pk_options *options = reader->options;
    if (reader->content.bodies == NULL || options->dimension == 2) {
        return true;
    }
    const bool spatial =
        options->form.axes[2] > 0 ||
        (reader->family == PK_TABLE && (reader->parts & (PK_QUATERNION | 1U << PK_PART_C)) != 0);
    return !spatial && find_upright(&reader->content) == reader->content.count;
}

static packing_status flatten(pk_reader *reader)
{
    pk_content *content = &reader->content;
    const size_t upright = find_upright(content);
    if (upright < content->count) {
        return PK_REFUSE(reader, NULL,
                         "the centres are in 2D, but the body at index %zu does not lie in their "
                         "plane",
                         upright);
    }
    bool thick = false;
    for (size_t i = 0; i < content->count; ++i) {
        pk_file_body *body = &content->bodies[i];
        double angle = body->angle;
        if (!pk_has_part(reader->parts, PK_PART_ANGLE)) {
            (void)pk_file_body_lies_flat(body, &angle);
        }
        pk_file_body_set_angle(body, angle);
        if (body->axes[2] > 0) {
            thick = thick || body->axes[2] != pk_min(body->axes[0], body->axes[1]);
            body->axes[2] = 0;
            content->radii[i] = pk_file_body_least_axis(body);
        }
    }
    if (thick) {
        pk_note(&reader->notes, "ellipses have no third semi-axis, so the file's is not kept");
    }
    return PACKING_OK;
}

packing_status pk_bodies_finish(pk_reader *reader)
{
    const pk_content *content = &reader->content;
    const unsigned shapes = reader->options->shapes;
    if (shapes == 0) {
        return PACKING_OK;
    }
    if (content->bodies == NULL) {
        return PK_REFUSE(reader, NULL, ".xyzd holds only spheres, so it does not go with --shape");
    }
    if (content->dimension != 2 && content->dimension != 3) {
        return PK_REFUSE(reader, NULL, "--shape needs 2 or 3 axes, and the file has %d",
                         content->dimension);
    }
    if (content->dimension == 3 && pk_has_part(reader->parts, PK_PART_ANGLE)) {
        return PK_REFUSE(reader, NULL, "an angle turns bodies in 2D; in 3D give qw, qx, qy and qz");
    }
    if (content->dimension == 3 && (shapes & PK_ELLIPSOIDS) != 0 && count_axes(reader) == 2) {
        return PK_REFUSE(reader, NULL,
                         "the centres are in 3D, so ellipsoids need a third semi-axis");
    }
    if (content->dimension == 2 && reader->options->form.axes[2] > 0) {
        return PK_REFUSE(reader, NULL, "the centres are in 2D, so --shape takes two semi-axes");
    }
    if ((reader->parts & PK_ORIENTATION) == 0) {
        pk_note(&reader->notes, "the file has no orientations, so no body is turned");
    }
    return content->dimension == 2 ? flatten(reader) : PACKING_OK;
}
