#include "io/bodies/parts.h"

#include "io/columns/names.h"

static const char *const NAMES[PK_PARTS][PK_DIALECTS] = {
    [PK_PART_LENGTH] = {"length"},
    [PK_PART_A] = {"a", "shapex", "aspherical_shape[1]"},
    [PK_PART_B] = {"b", "shapey", "aspherical_shape[2]"},
    [PK_PART_C] = {"c", "shapez", "aspherical_shape[3]"},
    [PK_PART_CLUMP] = {"clump"},
    [PK_PART_QW] = {"qw", "quatw", "orientation[4]"},
    [PK_PART_QX] = {"qx", "quati", "orientation[1]"},
    [PK_PART_QY] = {"qy", "quatj", "orientation[2]"},
    [PK_PART_QZ] = {"qz", "quatk", "orientation[3]"},
    [PK_PART_ANGLE] = {"angle"},
};

/* A quarter turn about y has this cosine and sine of its half, and takes z to x. */
#define ROOT_OF_HALF 0.70710678118654752440

static unsigned shapes_that_use(pk_part part, pk_dialect dialect)
{
    switch (part) {
    case PK_PART_LENGTH:
        return PK_CAPSULES;
    case PK_PART_A:
    case PK_PART_B:
    case PK_PART_C:
        return dialect == PK_OVITO_NAMES ? PK_CAPSULES | PK_ELLIPSOIDS : PK_ELLIPSOIDS;
    case PK_PART_CLUMP:
        return PK_CLUMPS;
    default:
        return PK_CAPSULES | PK_ELLIPSOIDS | PK_CLUMPS;
    }
}

pk_part_meaning pk_part_named(const char *name, unsigned shapes)
{
    pk_text stem = pk_trim(pk_text_of(name));
    const pk_text unit = pk_cut_unit(&stem);
    while (stem.length > 0 && (pk_text_end(stem)[-1] == ' ' || pk_text_end(stem)[-1] == '_')) {
        --stem.length;
    }
    for (pk_part part = PK_PART_LENGTH; part < PK_PARTS; ++part) {
        for (pk_dialect dialect = PK_OWN_NAMES; dialect < PK_DIALECTS; ++dialect) {
            const char *known = NAMES[part][dialect];
            if (known != NULL && (shapes & shapes_that_use(part, dialect)) != 0 &&
                pk_text_is(stem, known)) {
                return (pk_part_meaning){part, dialect, unit};
            }
        }
    }
    return (pk_part_meaning){PK_NO_PART, PK_OWN_NAMES, unit};
}

const char *pk_part_name(pk_part part, pk_dialect dialect)
{
    return NAMES[part][dialect];
}

/* Where OVITO is to draw capsules alone, a sphere is one of length 0. Elsewhere it is drawn by its
   radius if its semi-axes are 0. */
static double axis_value(const pk_file_body *body, double radius, unsigned shapes, int axis,
                         pk_dialect dialect)
{
    if (dialect == PK_OWN_NAMES) {
        return body->axes[axis];
    }
    if (dialect == PK_OVITO_NAMES && (body->length > 0 || (shapes & PK_ELLIPSOIDS) == 0)) {
        return axis == 0 ? radius : axis == 2 ? body->length : 0;
    }
    const double half = body->axes[axis] > 0 ? body->axes[axis] : pk_file_body_least_axis(body);
    return dialect == PK_LAMMPS_NAMES ? 2 * half : half;
}

double pk_part_value(const pk_file_body *body, double radius, unsigned shapes, pk_part part,
                     pk_dialect dialect)
{
    if (pk_has_part(PK_AXES, part)) {
        return axis_value(body, radius, shapes, (int)(part - PK_PART_A), dialect);
    }
    if (!pk_has_part(PK_QUATERNION, part)) {
        return part == PK_PART_LENGTH  ? body->length
               : part == PK_PART_CLUMP ? (double)body->clump
                                       : body->angle;
    }
    if (dialect != PK_OVITO_NAMES || body->length == 0) {
        return body->turn[part - PK_PART_QW];
    }
    double turn[4];
    pk_turn_product(body->turn, (const double[4]){ROOT_OF_HALF, 0, ROOT_OF_HALF, 0}, turn);
    return turn[part - PK_PART_QW];
}

void pk_part_turn_from_ovito(pk_file_body *body)
{
    double turn[4];
    pk_turn_product(body->turn, (const double[4]){ROOT_OF_HALF, 0, -ROOT_OF_HALF, 0}, turn);
    (void)pk_file_body_set_turn(body, turn);
}
