#include "api/generate.h"

#include "api/bodies.h"
#include "problem/feasibility.h"
#include "search/forms.h"
#include "search/scatter.h"
#include "search/sizes.h"
#include "support/memory.h"

#include <stdio.h>

/* Radii and centres of one seed must not be correlated, with each other or with a solve. */
enum { RADII_STREAM = 0x72616469, CENTRES_STREAM = 0x63656e74 };

static packing_status check_call(int dimension, size_t count, const double *output, pk_error *error)
{
    if (output == NULL && count > 0) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT, "the output is NULL");
    }
    if (dimension < 1 || dimension > PACKING_MAX_DIMENSION) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT, "the dimension is %d; it must be 1 to %d",
                       dimension, PACKING_MAX_DIMENSION);
    }
    return PACKING_OK;
}

static packing_status report(packing_status status, const pk_error *error, char *message)
{
    if (message != NULL) {
        (void)snprintf(message, PACKING_GENERATE_MESSAGE_SIZE, "%.*s",
                       PACKING_GENERATE_MESSAGE_SIZE - 1, status == PACKING_OK ? "" : error->text);
    }
    return status;
}

packing_status pk_read_sizes(const packing_sizes *given, packing_sizes *sizes, pk_error *error)
{
    PK_TRY(pk_read_sized(error, "description of the sizes", given,
                         PK_SIZE_THROUGH(packing_sizes, shares), sizes, sizeof *sizes));
    return pk_radii_check(sizes, error);
}

static packing_status draw_radii(const packing_sizes *given, int dimension, pk_random random,
                                 size_t count, double *radii, pk_error *error)
{
    packing_sizes sizes;
    PK_TRY(check_call(dimension, count, radii, error));
    PK_TRY(pk_read_sizes(given, &sizes, error));
    pk_radii_draw(&sizes, dimension, &random, count, radii);
    return PACKING_OK;
}

packing_status packing_generate_radii(const packing_sizes *sizes, int dimension, uint64_t seed,
                                      size_t count, double *radii, char *message)
{
    pk_error error;
    return report(
        draw_radii(sizes, dimension, pk_random_stream(seed, RADII_STREAM), count, radii, &error),
        &error, message);
}

static packing_status draw_centres(const packing_region *given, int dimension, pk_random random,
                                   size_t count, double *positions, pk_error *error)
{
    packing_region region;
    PK_TRY(pk_read_sized(error, "region", given, PK_SIZE_THROUGH(packing_region, upper), &region,
                         sizeof region));
    PK_TRY(check_call(dimension, count, positions, error));
    PK_TRY(pk_region_check(&region, dimension, error));
    for (size_t i = 0; i < count; i++) {
        pk_region_draw(&region, dimension, &random, positions + i * (size_t)dimension);
    }
    return PACKING_OK;
}

packing_status packing_generate_positions(const packing_region *region, int dimension,
                                          uint64_t seed, size_t count, double *positions,
                                          char *message)
{
    pk_error error;
    return report(draw_centres(region, dimension, pk_random_stream(seed, CENTRES_STREAM), count,
                               positions, &error),
                  &error, message);
}

packing_status pk_measure_container(packing_solver *solver, double unit, double *room)
{
    PK_TRY(pk_problem_check_walls(solver->problem));
    solver->busy++;
    const packing_status status = pk_room_measure(&solver->problem->world, unit, room);
    solver->busy--;
    PK_TRY(status);
    return isinf(*room) || *room == 0 ? PK_FAIL(&solver->error, PACKING_ERROR_STATE,
                                                "there is no container to fill: the box and the "
                                                "walls must leave a finite volume above 0")
                                      : PACKING_OK;
}

/* How much the number of hard spheres in a large region varies, over that of independent points,
   by scaled-particle theory. No local move could even out a start that varies more. */
static double fluid_variance(size_t dimension, double fraction)
{
    return pk_power(pk_max(1 - fraction, 0), dimension + 1) /
           pk_power(1 + (double)(dimension - 1) * pk_min(fraction, 1), dimension - 1);
}

/* By the same theory, a fluid has as many spheres as if it were even up to this share of a radius
   from a wall. */
static double empty_share(size_t dimension, double fraction)
{
    return pk_max(1 - fraction, 0) / (1 + (double)(dimension - 1) * pk_min(fraction, 1));
}

/* In the container as it will be, when it is `scale` times as wide and this full. */
static packing_status scatter_centres(packing_solver *solver, double unit, double scale,
                                      double fraction, size_t count, const double *radii,
                                      double *positions)
{
    const pk_world *world = &solver->problem->world;
    const size_t dimension = world->space.dimension;
    pk_sower sower = {pk_random_stream((uint64_t)solver->problem->settings.seed, CENTRES_STREAM),
                      .independent = fluid_variance(dimension, fraction)};
    sower.key = pk_random_bits(&sower.random);
    pk_hull hull;
    bool found = pk_hull_find(world, unit, &hull);
    double too_wide = INFINITY; /* a margin that left no room; a solve will say so */
    for (size_t i = 0; i < count && found; i++) {
        const double margin =
            (world->wall_clearance + empty_share(dimension, fraction) * radii[i]) / scale;
        if (margin < too_wide) {
            PK_TRY(pk_room_draw(world, &hull, &sower, margin, positions + i * dimension, &found));
            too_wide = found ? too_wide : margin;
        }
        PK_TRY(margin < too_wide
                   ? PACKING_OK
                   : pk_room_draw(world, &hull, &sower, 0, positions + i * dimension, &found));
        for (size_t axis = 0; axis < dimension; axis++) {
            positions[i * dimension + axis] *= scale;
        }
    }
    return found ? PACKING_OK
                 : PK_FAIL(&solver->error, PACKING_ERROR_STATE,
                           "the room is less than a millionth of its bounding box: fill its parts "
                           "one by one");
}

/* With a fraction of 0 the container stays as it is. `radii` has room for the positions too. */
static packing_status place(packing_solver *solver, const packing_sizes *sizes, size_t count,
                            double room, double fraction, double *radii, double *scale)
{
    /* Keeps a box that is scaled within what a box may be. */
    static const double widest_scale = 1e40;
    pk_world *world = &solver->problem->world;
    const size_t dimension = world->space.dimension;
    const double unit = pk_radii_unit(sizes, dimension);
    pk_random random = pk_random_stream((uint64_t)solver->problem->settings.seed, RADII_STREAM);
    pk_radii_draw(sizes, (int)dimension, &random, count, radii);
    const double taken = pk_radii_volume(dimension, count, radii, unit) / room;
    *scale = fraction == 0 ? 1 : pow(taken / fraction, 1 / (double)dimension);
    if (*scale != 1 && (pk_has_wall(world, PACKING_DISTANCE) || *scale > widest_scale ||
                        *scale < 1 / widest_scale)) {
        return PK_FAIL(&solver->error, PACKING_ERROR_STATE,
                       "the container cannot be scaled by %g, or has a wall that is given by a "
                       "distance function",
                       *scale);
    }
    solver->busy++;
    const packing_status status = scatter_centres(
        solver, unit, *scale,
        (fraction == 0 ? taken : fraction) *
            pk_power(1 + pk_min(world->clearance / unit, PK_WIDEST_RATIO), dimension),
        count, radii, radii + count);
    solver->busy--;
    PK_TRY(status);
    const bool turning = sizes->form->kind != PACKING_BODY_SPHERE;
    PK_TRY(pk_handle_set_spheres(solver, count, radii + count, radii, turning));
    PK_TRY(turning ? packing_set_form(solver, sizes->form) : PACKING_OK);
    return *scale == 1 ? PACKING_OK : pk_world_shrink(world, 1 / *scale, world);
}

packing_status packing_scatter(packing_solver *solver, const packing_sizes *sizes, size_t count,
                               double fraction, double *scale)
{
    PK_BEGIN_CHANGE(solver);
    const size_t dimension = solver->problem->world.space.dimension;
    packing_sizes own;
    packing_form form;
    PK_TRY(pk_read_sizes(sizes, &own, &solver->error));
    PK_TRY(pk_read_form(solver, own.form, &form));
    own.form = &form;
    if (!pk_moderate(fraction) || fraction < 0 || (fraction == 0 && count == 0) ||
        count > PK_MOST_SPHERES) {
        return PK_REFUSE(
            solver, "the count is %zu and the fraction %g; one must be above 0, and both in range",
            count, fraction);
    }
    const double unit = pk_radii_unit(&own, dimension);
    double room = 0;
    PK_TRY(pk_measure_container(solver, unit, &room));
    room /= pk_form_volume(&solver->problem->world, &form); /* for spheres of the same radii */
    if (count == 0) {
        PK_TRY(pk_radii_count(&own, dimension, unit, fraction * room, &count, &solver->error));
        fraction = 0;
    }
    double *radii = pk_allocate(count, (1 + dimension) * sizeof *radii);
    if (radii == NULL) {
        return PK_FAIL(&solver->error, PACKING_ERROR_MEMORY, "out of memory for %zu spheres",
                       count);
    }
    double factor = 1;
    const packing_status status = place(solver, &own, count, room, fraction, radii, &factor);
    pk_free(radii);
    if (status == PACKING_OK && scale != NULL) {
        *scale = factor;
    }
    return status;
}
