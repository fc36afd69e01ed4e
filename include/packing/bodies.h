/** @file
 *  Bodies that turn: capsules, ellipsoids and rigid clumps of spheres, in 2D and 3D. The rules in
 *  solver.h apply.
 *
 *  A body is added as a sphere, and then given a shape through #PACKING_LENGTH, #PACKING_SEMI_AXES
 *  or #PACKING_CLUMP. What other headers say of spheres holds for bodies too, but a solve refuses
 *  them together with links or #PACKING_DISTANCE, and ellipsoids together with clearances. */
#ifndef PACKING_BODIES_H
#define PACKING_BODIES_H

#include <packing/solver.h>

/** The most spheres in a clump. */
#define PACKING_MAX_CLUMP 1000

/** What a body is, as #PACKING_KIND reads. */
typedef enum packing_body_kind {
    PACKING_BODY_SPHERE = 0,    /**< It has only a radius. */
    PACKING_BODY_CAPSULE = 1,   /**< All points within its radius of a segment on its x axis. */
    PACKING_BODY_ELLIPSOID = 2, /**< Its semi-axes lie along its own axes. */
    PACKING_BODY_CLUMP = 3      /**< Spheres that move as one, and may overlap each other. */
} packing_body_kind;

/** Defines a clump by its spheres, in the body's own axes. Their origin is the body's centre: it
 *  turns about that, and a field pulls there. A body scales the clump until its largest sphere has
 *  the body's radius. `clump` receives its number, from 1 on, which lasts as long as the handle. */
PACKING_API packing_status packing_add_clump(packing_solver *solver, size_t count,
                                             const double *centres, const double *radii,
                                             size_t *clump);

/** Reads a clump as it was defined, and the number of its spheres into `count`. With `centres` and
 *  `radii` NULL it only counts. An unknown clump or too small a capacity gives
 *  #PACKING_ERROR_ARGUMENT. */
PACKING_API packing_status packing_get_clump(const packing_solver *solver, size_t clump,
                                             size_t capacity, double *centres, double *radii,
                                             size_t *count);

/** A shape for bodies of any size, and how they are aligned. Zero it, set `size`, then set what the
 *  kind reads. */
typedef struct packing_form {
    size_t size;            /**< `sizeof(packing_form)`. */
    packing_body_kind kind; /**< Which of the next three fields counts. */
    double length;          /**< Between the centres of a capsule's caps, in diameters. */
    double axes[3];         /**< An ellipsoid's semi-axes, in radii; two in 2D. */
    size_t clump;           /**< From packing_add_clump(). */
    double direction[3];    /**< The one that the bodies' x axes prefer; all 0 is the first axis. */
    /** Their nematic order about that: 0 is isotropic and 1 parallel. Below 0 they prefer to lie
     *  across it, down to -0.5 in 3D and -1 in 2D. */
    double alignment;
} packing_form;

/** Gives each present body this shape, scaled by its radius, and an orientation drawn at random by
 *  the parameter `seed`. packing_sizes::form does the same for new bodies. An ellipsoid's radius
 *  then reads as its least semi-axis, and a second call scales by that. */
PACKING_API packing_status packing_set_form(packing_solver *solver, const packing_form *form);

/** The orientation tensor: the mean of `u u^T` over the x axes u of the bodies that are no spheres,
 *  with row a, column b at `a * dimension + b`. `order` receives the nematic order, which is 0 for
 *  isotropic axes and 1 for parallel ones. Either may be NULL. Without such bodies all is 0. */
PACKING_API packing_status packing_get_orientation_tensor(const packing_solver *solver,
                                                          double *tensor, double *order);

/** Where the contacts of packing_list_contacts() are, in its order and with its rules for
 *  `capacity` and `count`. For each it writes two vectors: from the centre of `first` to the point
 *  of contact, and the same for `second`, or 0 for a wall. So the torque on `first` is the first
 *  vector crossed with `force * normal`. After packing_advance() they go with that step's normals.
 */
PACKING_API packing_status packing_list_contact_points(const packing_solver *solver,
                                                       size_t capacity, double *points,
                                                       size_t *count);

#endif
