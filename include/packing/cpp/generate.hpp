/** @file
 *  Seeded radii and starting centres. */
#ifndef PACKING_CPP_GENERATE_HPP
#define PACKING_CPP_GENERATE_HPP

#include <packing/cpp/bodies.hpp>
#include <packing/generate.h>

#include <optional>
#include <vector>

namespace packing
{
/** The sizes of a set of spheres. #packing_size_law says which fields count. */
struct Sizes {
    packing_size_law law = PACKING_SIZES_EQUAL; /**< Which fields count. */
    double radius = 0;                          /**< Of each sphere, or the median or mean. */
    double spread = 0;                          /**< The standard deviation. */
    double lowest = 0;                          /**< The least radius. */
    double highest = 0;                         /**< The greatest radius. */
    std::vector<double> radii;                  /**< Of a mixture, a sieve curve or a list. */
    std::vector<double> shares;                 /**< One for each of `radii`, except in a list. */
    std::optional<Form> form = std::nullopt;    /**< For other bodies than spheres. */

    /** Every sphere has this radius. */
    static Sizes equal(double radius)
    {
        return {PACKING_SIZES_EQUAL, radius, 0, 0, 0, {}, {}};
    }

    /** Radii spread evenly. */
    static Sizes uniform(double lowest, double highest)
    {
        return {PACKING_SIZES_UNIFORM, 0, 0, lowest, highest, {}, {}};
    }

    /** A normal law, cut off at `lowest`, and at `highest` unless that is 0. */
    static Sizes normal(double mean, double spread, double lowest, double highest = 0)
    {
        return {PACKING_SIZES_NORMAL, mean, spread, lowest, highest, {}, {}};
    }

    /** A log-normal law, cut off at each bound that is not 0. */
    static Sizes log_normal(double median, double spread, double lowest = 0, double highest = 0)
    {
        return {PACKING_SIZES_LOG_NORMAL, median, spread, lowest, highest, {}, {}};
    }

    /** These radii in these proportions, by number. */
    static Sizes mixture(Input radii, Input shares)
    {
        return table(PACKING_SIZES_MIXTURE, radii, shares);
    }

    /** A sieve curve: `shares[k]` of the mass is in grains no larger than `radii[k]`. */
    static Sizes sieve(Input radii, Input shares)
    {
        return table(PACKING_SIZES_SIEVE, radii, shares);
    }

    /** These radii in their order, over again if more are asked for. */
    static Sizes list(Input radii)
    {
        return table(PACKING_SIZES_LIST, radii, {});
    }

    /** The same sizes for bodies of this form, which Solver::scatter() and searches make. */
    [[nodiscard]] Sizes shaped(const Form &shape) const
    {
        Sizes copy = *this;
        copy.form = shape;
        return copy;
    }

  private:
    static Sizes table(packing_size_law law, Input radii, Input shares)
    {
        return {law, 0, 0, 0, 0, {radii.begin(), radii.end()}, {shares.begin(), shares.end()}};
    }
};

/** @cond */
namespace detail
{
// The result points into `sizes`.
inline packing_sizes to_c(const Sizes &sizes)
{
    auto form = sized<packing_sizes>();
    form.law = sizes.law;
    form.radius = sizes.radius;
    form.spread = sizes.spread;
    form.lowest = sizes.lowest;
    form.highest = sizes.highest;
    form.count = sizes.radii.size();
    form.radii = sizes.radii.data();
    if (sizes.law == PACKING_SIZES_MIXTURE || sizes.law == PACKING_SIZES_SIEVE) {
        form.shares = exactly("shares", Input(sizes.shares), form.count);
    }
    return form;
}

// The same with the form, which is put into `shape`.
inline packing_sizes to_c(const Sizes &sizes, std::size_t axes, packing_form &shape)
{
    packing_sizes made = to_c(sizes);
    if (sizes.form) {
        shape = to_c(*sizes.form, axes);
        made.form = &shape;
    }
    return made;
}

inline std::size_t axes_in(int dimension)
{
    if (dimension < 1 || dimension > PACKING_MAX_DIMENSION) {
        throw Error(PACKING_ERROR_ARGUMENT, "dimension is " + std::to_string(dimension) +
                                                ", but must be from 1 to " +
                                                std::to_string(PACKING_MAX_DIMENSION));
    }
    return static_cast<std::size_t>(dimension);
}

template <class Function, class Form>
std::vector<double> generate(Function function, const Form &form, int dimension, std::uint64_t seed,
                             std::size_t count, std::size_t width)
{
    std::vector<double> values;
    if (count > values.max_size() / width) {
        throw Error(PACKING_ERROR_MEMORY, "count is too large: " + std::to_string(count));
    }
    values.resize(count * width);
    char message[PACKING_GENERATE_MESSAGE_SIZE] = "";
    const packing_status status = function(&form, dimension, seed, count, values.data(), message);
    if (status != PACKING_OK) {
        throw Error(status, message);
    }
    return values;
}
} // namespace detail
/** @endcond */

/** `count` radii that follow a law. The seed decides their order. */
inline std::vector<double> generate_radii(const Sizes &sizes, int dimension, std::uint64_t seed,
                                          std::size_t count)
{
    return detail::generate(packing_generate_radii, detail::to_c(sizes), dimension, seed, count, 1);
}

/** Where centres start. #packing_region_kind says which fields count. */
struct Region {
    packing_region_kind kind = PACKING_REGION_GAUSSIAN; /**< Which fields count. */
    double radius = 0;                                  /**< 0 or more. */
    std::vector<double> centre;                         /**< One number an axis. */
    std::vector<double> lower;                          /**< One bound an axis. */
    std::vector<double> upper;                          /**< One bound an axis. */

    /** About a centre, with this standard deviation an axis. */
    static Region gaussian(Input centre, double spread)
    {
        return {PACKING_REGION_GAUSSIAN, spread, {centre.begin(), centre.end()}, {}, {}};
    }

    /** Evenly in a box. */
    static Region box(Input lower, Input upper)
    {
        return {
            PACKING_REGION_BOX, 0, {}, {lower.begin(), lower.end()}, {upper.begin(), upper.end()}};
    }

    /** Evenly in a ball. */
    static Region ball(Input centre, double radius)
    {
        return {PACKING_REGION_BALL, radius, {centre.begin(), centre.end()}, {}, {}};
    }

    /** Evenly in a cylinder along the last axis, from `bottom` to `top`. */
    static Region cylinder(Input centre, double radius, double bottom, double top)
    {
        return {PACKING_REGION_CYLINDER,
                radius,
                {centre.begin(), centre.end()},
                std::vector<double>(centre.size(), bottom),
                std::vector<double>(centre.size(), top)};
    }
};

/** `count` independent centres, interleaved. */
inline std::vector<double> generate_positions(const Region &region, int dimension,
                                              std::uint64_t seed, std::size_t count)
{
    const std::size_t axes = detail::axes_in(dimension);
    auto form = detail::sized<packing_region>();
    form.kind = region.kind;
    form.radius = region.radius;
    if (region.kind != PACKING_REGION_BOX) {
        detail::copy_vector("centre", region.centre, axes, form.centre);
    }
    if (region.kind == PACKING_REGION_BOX || region.kind == PACKING_REGION_CYLINDER) {
        detail::copy_vector("lower", region.lower, axes, form.lower);
        detail::copy_vector("upper", region.upper, axes, form.upper);
    }
    return detail::generate(packing_generate_positions, form, dimension, seed, count, axes);
}
} // namespace packing

#endif
