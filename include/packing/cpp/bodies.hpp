/** @file
 *  The shapes of bodies that turn. */
#ifndef PACKING_CPP_BODIES_HPP
#define PACKING_CPP_BODIES_HPP

#include <packing/bodies.h>
#include <packing/cpp/span.hpp>
#include <packing/spheres.h>

#include <vector>

namespace packing
{
/** The spheres of a clump, in the body's own axes. */
struct Clump {
    std::vector<double> centres; /**< Interleaved. */
    std::vector<double> radii;   /**< One a sphere. */
};

/** A shape for bodies of any size, and how they are aligned, as in #packing_form. */
struct Form {
    packing_body_kind kind = PACKING_BODY_SPHERE; /**< Which of the next three fields counts. */
    double length = 0;             /**< Between the centres of a capsule's caps, in diameters. */
    std::vector<double> axes;      /**< An ellipsoid's semi-axes, in radii. */
    std::size_t clump_number = 0;  /**< From Solver::add_clump(). */
    std::vector<double> direction; /**< The one that the bodies' x axes prefer; if empty, x. */
    double alignment = 0;          /**< Their nematic order about that. */

    /** Isotropic capsules. */
    static Form capsule(double length)
    {
        return {PACKING_BODY_CAPSULE, length, {}, 0, {}, 0};
    }

    /** Isotropic ellipsoids. */
    static Form ellipsoid(Input axes)
    {
        return {PACKING_BODY_ELLIPSOID, 0, {axes.begin(), axes.end()}, 0, {}, 0};
    }

    /** Isotropic clumps. */
    static Form clump(std::size_t number)
    {
        return {PACKING_BODY_CLUMP, 0, {}, number, {}, 0};
    }

    /** The same shape with this nematic order about a direction. */
    [[nodiscard]] Form aligned(Input along, double order = 1) const
    {
        return {kind, length, axes, clump_number, {along.begin(), along.end()}, order};
    }
};

/** @cond */
namespace detail
{
inline packing_form to_c(const Form &form, std::size_t axes)
{
    if (axes != 2 && axes != 3) {
        throw Error(PACKING_ERROR_ARGUMENT,
                    "a form needs 2 or 3 axes, not " + std::to_string(axes));
    }
    auto made = sized<packing_form>();
    made.kind = form.kind;
    made.length = form.length;
    made.clump = form.clump_number;
    made.alignment = form.alignment;
    if (form.kind == PACKING_BODY_ELLIPSOID) {
        copy_vector("axes", form.axes, axes, made.axes);
    }
    if (!form.direction.empty()) {
        copy_vector("direction", form.direction, axes, made.direction);
    }
    return made;
}

// How many numbers one body has of a property.
inline std::size_t width_of(packing_property which, std::size_t axes)
{
    switch (which) {
    case PACKING_POSITION:
    case PACKING_TARGET:
    case PACKING_SEMI_AXES:
        return axes;
    case PACKING_ORIENTATION:
        return axes == 3 ? 4 : 1;
    case PACKING_SPIN:
        return axes == 3 ? 3 : 1;
    default:
        return 1;
    }
}
} // namespace detail
/** @endcond */
} // namespace packing

#endif
