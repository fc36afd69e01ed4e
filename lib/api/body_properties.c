/* Sets and reads the shapes, orientations and spins of bodies. */
#include "api/bodies.h"

#include "geometry/shapes.h"

#include <string.h>

static size_t width_of(packing_property property, size_t dimension)
{
    return property == PACKING_ORIENTATION ? (dimension == 3 ? 4 : 1)
           : property == PACKING_SEMI_AXES ? dimension
           : property == PACKING_SPIN      ? pk_spin_count(dimension)
                                           : 1;
}

static double largest_of(size_t count, const double *values)
{
    double largest = 0;
    for (size_t k = 0; k < count; k++) {
        largest = pk_max(largest, fabs(values[k]));
    }
    return largest;
}

/* NULL, or what one body's values must be. */
static const char *fault_of(const pk_world *world, packing_property property, const double *values)
{
    const size_t dimension = world->space.dimension;
    const size_t width = width_of(property, dimension);
    const bool finite = pk_first_wild(width, values) == width;
    switch (property) {
    case PACKING_ORIENTATION:
        return dimension == 2 ? (finite ? NULL : "a finite angle")
               : finite && largest_of(width, values) >= DBL_MIN
                   ? NULL
                   : "a finite quaternion that is not 0, and within 1e100";
    case PACKING_SEMI_AXES:
        return finite && (largest_of(width, values) == 0 || pk_are_semi_axes(dimension, values))
                   ? NULL
                   : "all 0, or " PK_SEMI_AXES_RANGE;
    case PACKING_CLUMP:
        return finite && *values >= 0 && *values <= (double)world->clumps.count &&
                       *values == floor(*values)
                   ? NULL
                   : "0, or a number from packing_add_clump";
    case PACKING_SPIN:
        return finite ? NULL : "finite and within 1e100";
    default:
        return pk_is_size(*values) ? NULL : "0 or from 1e-50 to 1e50";
    }
}

/* Whether a sphere that does not turn has these values already. */
static bool is_usual(size_t dimension, packing_property property, const double *values)
{
    const bool quaternion = property == PACKING_ORIENTATION && dimension == 3;
    return property != PACKING_ROTATIONAL_MOBILITY && (!quaternion || values[0] > 0) &&
           largest_of(width_of(property, dimension) - quaternion, values + quaternion) == 0;
}

static void set_shape(pk_spheres *spheres, size_t slot, packing_property property,
                      const double *values)
{
    const size_t dimension = spheres->dimension;
    const packing_body_kind kind = property == PACKING_LENGTH      ? PACKING_BODY_CAPSULE
                                   : property == PACKING_SEMI_AXES ? PACKING_BODY_ELLIPSOID
                                                                   : PACKING_BODY_CLUMP;
    if (*values == 0) {
        if (pk_kind_of(spheres, slot) == kind) {
            pk_make_capsule(spheres, slot, 0);
        }
    } else if (kind == PACKING_BODY_CAPSULE) {
        pk_make_capsule(spheres, slot, *values);
    } else if (kind == PACKING_BODY_ELLIPSOID) {
        pk_make_ellipsoid(spheres, slot, (pk_vec){values[0], values[1], values[dimension - 1]});
    } else {
        pk_make_clump(spheres, slot, (size_t)*values);
    }
}

static void set_one(pk_world *world, size_t slot, packing_property property, const double *values)
{
    pk_spheres *spheres = &world->spheres;
    const size_t dimension = spheres->dimension;
    const unsigned turning_locks = (1U << spheres->width) - (1U << dimension);
    if (property == PACKING_ORIENTATION) {
        pk_orient(world, slot,
                  dimension == 3
                      ? pk_quaternion_scale(1 / largest_of(4, values), pk_quaternion_of(3, values))
                      : (pk_quaternion){cos(*values / 2), {0, 0, sin(*values / 2)}});
    } else if (property == PACKING_SPIN) {
        memcpy(spheres->spin + 3 * slot, values, pk_spin_count(dimension) * sizeof *values);
    } else if (property == PACKING_ROTATIONAL_MOBILITY) {
        spheres->turning[slot] = *values;
        spheres->locks[slot] =
            (uint8_t)((spheres->locks[slot] & ~turning_locks) | (*values == 0 ? turning_locks : 0));
    } else {
        set_shape(spheres, slot, property, values);
    }
}

packing_status pk_set_body_property(packing_solver *solver, packing_property property, size_t count,
                                    const uint64_t *ids, const double *values)
{
    static const char *const names[] = {"orientation", "length", "semi-axes",
                                        "clump",       "spin",   "rotational mobility"};
    pk_world *world = &solver->problem->world;
    pk_spheres *spheres = &world->spheres;
    const size_t width = width_of(property, spheres->dimension);
    if (property >= PACKING_KIND) {
        return PK_REFUSE(solver, "property %d is read only", (int)property);
    }
    PK_TRY(pk_check_can_turn(world));
    bool usual = !pk_turns(spheres);
    for (size_t k = 0; k < count; k++) {
        const char *fault = fault_of(world, property, values + k * width);
        if (fault != NULL) {
            return PK_REFUSE(solver, "the %s of body %zu must be %s",
                             names[property - PACKING_ORIENTATION], pk_index_among(spheres, ids, k),
                             fault);
        }
        usual = usual && is_usual(spheres->dimension, property, values + k * width);
    }
    if (usual || count == 0) {
        return PACKING_OK;
    }
    PK_TRY(pk_handle_let_turn(solver));
    if ((property == PACKING_SPIN && !pk_spheres_require(spheres, PK_SPIN)) ||
        (property == PACKING_ROTATIONAL_MOBILITY &&
         !(pk_spheres_require(spheres, PK_TURNING) && pk_spheres_require(spheres, PK_LOCKS)))) {
        return PK_NO_MEMORY(&solver->error, "a property of the bodies");
    }
    for (size_t k = 0; k < count; k++) {
        set_one(world, spheres->slot[pk_index_among(spheres, ids, k)], property,
                values + k * width);
    }
    if (property == PACKING_ORIENTATION) {
        pk_contacts_unanchor(&solver->problem->contacts);
    }
    (property == PACKING_SPIN ? pk_handle_changed : pk_handle_reshaped)(solver);
    return PACKING_OK;
}

static void get_orientation(const pk_spheres *spheres, size_t slot, double *values)
{
    const pk_quaternion turn =
        pk_turns(spheres) ? pk_turn_of(spheres, spheres->position, slot) : (pk_quaternion){.w = 1};
    if (spheres->dimension == 3) {
        const double length = sqrt(pk_quaternion_square(turn));
        pk_quaternion_put(
            3,
            (pk_quaternion){turn.w / length,
                            {turn.v.x / length, turn.v.y / length, turn.v.z / length}},
            values);
    } else {
        *values = remainder(2 * atan2(turn.v.z, turn.w), 2 * PK_PI);
    }
}

static void get_one(const pk_world *world, double unit, size_t slot, packing_property property,
                    double *values)
{
    const pk_spheres *spheres = &world->spheres;
    const packing_body_kind kind = pk_kind_of(spheres, slot);
    memset(values, 0, width_of(property, spheres->dimension) * sizeof *values);
    if (property == PACKING_ORIENTATION) {
        get_orientation(spheres, slot, values);
    } else if (property == PACKING_LENGTH && kind == PACKING_BODY_CAPSULE) {
        *values = 2 * pk_extent_of(world, slot).x;
    } else if (property == PACKING_SEMI_AXES && kind == PACKING_BODY_ELLIPSOID) {
        pk_vec_put(spheres->dimension, pk_extent_of(world, slot), values);
    } else if (property == PACKING_CLUMP && kind == PACKING_BODY_CLUMP) {
        *values = spheres->shape[slot] - PACKING_BODY_CLUMP + 1;
    } else if (property == PACKING_SPIN && spheres->spin != NULL) {
        memcpy(values, spheres->spin + 3 * slot,
               pk_spin_count(spheres->dimension) * sizeof *values);
    } else if (property == PACKING_ROTATIONAL_MOBILITY) {
        *values = pk_turning_mobility(world, slot, unit);
    } else if (property == PACKING_KIND) {
        *values = kind;
    } else if (property == PACKING_VOLUME) {
        *values = pk_body_volume(world, slot, 0, 1);
    }
}

packing_status pk_get_body_property(const packing_solver *solver, packing_property property,
                                    size_t count, const uint64_t *ids, double *values)
{
    const pk_world *world = &solver->problem->world;
    const pk_spheres *spheres = &world->spheres;
    PK_TRY(property >= PACKING_KIND ? PACKING_OK : pk_check_can_turn(world));
    const double unit = property == PACKING_ROTATIONAL_MOBILITY
                            ? pk_problem_measure_sizes(solver->problem).unit
                            : 1;
    for (size_t k = 0; k < count; k++) {
        get_one(world, unit, spheres->slot[pk_index_among(spheres, ids, k)], property,
                values + k * width_of(property, spheres->dimension));
    }
    return PACKING_OK;
}
