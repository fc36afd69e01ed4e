/* The shape and the orientation of each body.

   Once a handle has a body that turns, every body's unknowns are its centre and then a quaternion.
   Only the quaternion's direction is geometry. Its length is twice the body's *arm*, so that a turn
   by an angle changes the unknowns by the arm times that angle, and a torque acts on them as a
   force of the torque over the arm. Methods can then treat all unknowns alike, as lengths. */
#ifndef PK_GEOMETRY_SHAPES_H
#define PK_GEOMETRY_SHAPES_H

#include "geometry/world.h"
#include "support/rotation.h"

#include <packing/bodies.h>

static inline packing_body_kind pk_kind_of(const pk_spheres *spheres, size_t slot)
{
    return spheres->shape == NULL
               ? PACKING_BODY_SPHERE
               : (packing_body_kind)pk_fewer(spheres->shape[slot], PACKING_BODY_CLUMP);
}

static inline const pk_clump *pk_clump_of(const pk_world *world, size_t slot)
{
    return &world->clumps.items[world->spheres.shape[slot] - PACKING_BODY_CLUMP];
}

/* A capsule's half length, or an ellipsoid's semi-axes; in 2D the third repeats the second. */
static inline pk_vec pk_extent_of(const pk_world *world, size_t slot)
{
    return pk_vec_scale(world->stretch, pk_vec_of(3, world->spheres.extent + 3 * slot));
}

static inline pk_quaternion pk_turn_of(const pk_spheres *spheres, const double *unknowns,
                                       size_t slot)
{
    return pk_quaternion_of(spheres->dimension,
                            unknowns + slot * spheres->width + spheres->dimension);
}

static inline void pk_put_turn(const pk_spheres *spheres, pk_quaternion turn, size_t slot,
                               double *unknowns)
{
    pk_quaternion_put(spheres->dimension, turn,
                      unknowns + slot * spheres->width + spheres->dimension);
}

static inline double pk_arm_of(const pk_spheres *spheres, const double *unknowns, size_t slot)
{
    return sqrt(pk_quaternion_square(pk_turn_of(spheres, unknowns, slot))) / 2;
}

/* PACKING_ERROR_ARGUMENT in another dimension than 2 and 3. */
packing_status pk_check_can_turn(const pk_world *world);

/* Of its longest axis to its shortest: the contact function loses the square of this in digits. */
#define PK_WIDEST_ELLIPSOID 1e3
#define PK_SEMI_AXES_RANGE "from 1e-50 to 1e50 and within a factor of 1000"
bool pk_are_semi_axes(size_t dimension, const double *values);

/* These replace the shape of a body that can turn. A length of 0 makes a sphere. */
void pk_make_capsule(const pk_spheres *spheres, size_t slot, double length);
void pk_make_ellipsoid(const pk_spheres *spheres, size_t slot, pk_vec semi_axes);
void pk_make_clump(const pk_spheres *spheres, size_t slot, size_t clump);

/* Sets the radius of any body, which scales an ellipsoid. */
void pk_resize_body(const pk_spheres *spheres, size_t slot, double radius);

/* `turn` has any moderate length. */
void pk_orient(const pk_world *world, size_t slot, pk_quaternion turn);

/* From the centre to the farthest point. */
double pk_body_bound(const pk_world *world, size_t slot);

/* A turn takes no point of the surface farther outward than this times the angle. */
double pk_body_lever(const pk_world *world, size_t slot);

/* In units of unit^dimension. `padding` thickens a sphere or a capsule, and no other body. */
double pk_body_volume(const pk_world *world, size_t slot, double padding, double unit);

/* From the centre to the plane with this unit normal that touches the body. */
double pk_body_width(const pk_world *world, size_t slot, pk_vec normal);

/* How many times the room of spheres of their volume random bodies of this elongation need. Thin
   rods jam at a fraction of about 5 diameters over their length. */
static inline double pk_looseness(double elongation)
{
    return pk_max(elongation / 8, 1);
}

/* Half its bound, or half `unit` for a point. */
double pk_usual_arm(const pk_world *world, size_t slot, double unit);

/* Angular velocity per torque. */
double pk_turning_mobility(const pk_world *world, size_t slot, double unit);

/* Gives the quaternions at the present positions their lengths: for a run, by the usual arms; for
   a time step, so that a body's one mobility also gives its rotational one. */
typedef enum pk_arms { PK_USUAL_ARMS, PK_ARMS_BY_MOBILITY } pk_arms;
void pk_set_arms(pk_world *world, pk_arms arms);

/* Gives one quaternion this arm, unless it is within rounding of that. */
void pk_set_arm(const pk_spheres *spheres, double arm, size_t slot, double *unknowns);

/* Writes the orientation tensor of the bodies that are no spheres, and returns the nematic order.
 */
double pk_orientation_tensor(const pk_world *world, pk_symmetric *tensor);

#endif
