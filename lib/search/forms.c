#include "search/forms.h"

/* Of the mean over isotropic directions, and of the search for a concentration. */
enum { DIRECTIONS = 2000, HALVINGS = 50 };

/* In diameters. */
static const double longest_capsule = 1e6;

static packing_status check_shape(const pk_world *world, const packing_form *form)
{
    switch (form->kind) {
    case PACKING_BODY_SPHERE:
        return PACKING_OK;
    case PACKING_BODY_CAPSULE:
        return pk_is_size(form->length) && form->length <= longest_capsule
                   ? PACKING_OK
                   : PK_FAIL(world->error, PACKING_ERROR_ARGUMENT,
                             "the form's length is %g diameters, but must be from 0 to 1e6",
                             form->length);
    case PACKING_BODY_ELLIPSOID:
        return pk_are_semi_axes(world->space.dimension, form->axes)
                   ? PACKING_OK
                   : PK_FAIL(world->error, PACKING_ERROR_ARGUMENT,
                             "the form's axes must be " PK_SEMI_AXES_RANGE);
    case PACKING_BODY_CLUMP:
        return form->clump - 1 < world->clumps.count
                   ? PACKING_OK
                   : PK_FAIL(world->error, PACKING_ERROR_ARGUMENT,
                             "the form's clump is %zu, but the handle has %zu", form->clump,
                             world->clumps.count);
    }
    return PK_FAIL(world->error, PACKING_ERROR_ARGUMENT, "%d is no kind of body", (int)form->kind);
}

packing_status pk_form_check(const pk_world *world, const packing_form *form)
{
    const size_t dimension = world->space.dimension;
    PK_TRY(pk_check_can_turn(world));
    const double lowest = -1 / (double)(dimension - 1);
    if (!pk_moderate(form->alignment) || form->alignment < lowest || form->alignment > 1 ||
        pk_first_wild(dimension, form->direction) < dimension) {
        return PK_FAIL(world->error, PACKING_ERROR_ARGUMENT,
                       "the form needs a finite direction, and an alignment from %g to 1, not %g",
                       lowest, form->alignment);
    }
    return check_shape(world, form);
}

static pk_vec axes_of(size_t dimension, const packing_form *form)
{
    return (pk_vec){form->axes[0], form->axes[1], form->axes[dimension - 1]};
}

double pk_form_volume(const pk_world *world, const packing_form *form)
{
    const size_t dimension = world->space.dimension;
    switch (form->kind) {
    case PACKING_BODY_CAPSULE:
        return 1 + 2 * form->length * pk_ball_volume(dimension - 1) / pk_ball_volume(dimension);
    case PACKING_BODY_ELLIPSOID:
        return form->axes[0] * form->axes[1] * (dimension == 3 ? form->axes[2] : 1);
    case PACKING_BODY_CLUMP:
        return world->clumps.items[form->clump - 1].volume / pk_ball_volume(dimension);
    case PACKING_BODY_SPHERE:
        break;
    }
    return 1;
}

double pk_form_elongation(const pk_world *world, const packing_form *form)
{
    const pk_vec axes = axes_of(world->space.dimension, form);
    return form->kind == PACKING_BODY_CAPSULE     ? 1 + form->length
           : form->kind == PACKING_BODY_ELLIPSOID ? pk_vec_greatest(axes) / pk_vec_least(axes)
           : form->kind == PACKING_BODY_CLUMP     ? world->clumps.items[form->clump - 1].bound
                                                  : 1;
}

/* An isotropic axis is stretched by sqrt(share) along the direction, and by sqrt(1 - share) across
   it: the angular central Gaussian law of fibres in a flow. This finds the share of an order. */
static double share_for(size_t dimension, double order)
{
    double low = 0;
    double high = 1;
    for (int halving = 0; halving < HALVINGS && order < 1; halving++) {
        const double share = (low + high) / 2;
        double mean = 0;
        for (size_t k = 0; k < DIRECTIONS; k++) {
            const double place = ((double)k + 0.5) / DIRECTIONS;
            const double square = pk_power(dimension == 3 ? place : cos(PK_PI / 2 * place), 2);
            mean += share * square / (share * square + (1 - share) * (1 - square)) / DIRECTIONS;
        }
        *(((double)dimension * mean - 1) / (double)(dimension - 1) < order ? &low : &high) = share;
    }
    return order < 1 ? low : 1;
}

static pk_quaternion draw_turn(size_t dimension, pk_vec direction, double share, pk_random *random)
{
    double values[4];
    for (size_t k = 0; k <= pk_spin_count(dimension); k++) {
        values[k] = pk_random_gaussian(random);
    }
    const pk_quaternion isotropic = pk_quaternion_of(dimension, values);
    const pk_vec axis = pk_frame_of(isotropic).axis[0];
    const double along = pk_vec_dot(axis, direction);
    const pk_vec stretched = pk_vec_unit(pk_vec_add(
        pk_vec_scale(sqrt(1 - share), axis), (sqrt(share) - sqrt(1 - share)) * along, direction));
    const pk_quaternion shortest = {1 + pk_vec_dot(axis, stretched), pk_vec_cross(axis, stretched)};
    return pk_quaternion_times(shortest, isotropic);
}

void pk_form_apply(pk_world *world, const packing_form *form, pk_random *random)
{
    pk_spheres *spheres = &world->spheres;
    const size_t dimension = spheres->dimension;
    const pk_vec direction = pk_vec_unit(pk_vec_of(dimension, form->direction));
    const double share = form->alignment == 0 ? 0.5 : share_for(dimension, form->alignment);
    for (size_t index = 0; index < spheres->count; index++) {
        const size_t slot = spheres->slot[index];
        const double radius = spheres->radius[slot];
        pk_make_capsule(spheres, slot,
                        form->kind == PACKING_BODY_CAPSULE ? 2 * radius * form->length : 0);
        if (form->kind == PACKING_BODY_ELLIPSOID && radius > 0) {
            pk_make_ellipsoid(spheres, slot, pk_vec_scale(radius, axes_of(dimension, form)));
        } else if (form->kind == PACKING_BODY_CLUMP) {
            pk_make_clump(spheres, slot, form->clump);
        }
        pk_orient(world, slot, draw_turn(dimension, direction, share, random));
    }
}
