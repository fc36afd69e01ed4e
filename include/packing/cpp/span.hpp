/** @file
 *  Arrays as arguments, and the checks of their lengths. */
#ifndef PACKING_CPP_SPAN_HPP
#define PACKING_CPP_SPAN_HPP

#include <packing/cpp/error.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <type_traits>

namespace packing
{
/** The id of a sphere or a wall. */
using Id = std::uint64_t;

/** How many doubles a point of this type consists of, or 0 if it is no point. Specialise it for a
 *  struct of your own. */
template <class Point> inline constexpr std::size_t axes_of = 0;

/** @cond */
template <std::size_t N> inline constexpr std::size_t axes_of<std::array<double, N>> = N;
template <std::size_t N> inline constexpr std::size_t axes_of<double[N]> = N;
/** @endcond */

/** A view of contiguous numbers, which owns nothing. An argument of this type takes a container, a
 *  C array, a braced list or `{pointer, size}`. Points count as their coordinates. */
template <class T> class Span
{
    using Number = std::remove_const_t<T>;

    template <class Item, class Bare = std::remove_const_t<Item>>
    static constexpr bool takes =
        std::is_convertible_v<Item *, std::conditional_t<std::is_const_v<T>, const Bare, Bare> *> &&
        (std::is_same_v<Bare, Number> || (std::is_same_v<Number, double> && axes_of<Bare> != 0));

    template <class Range>
    using ItemOf = std::remove_pointer_t<decltype(std::data(std::declval<Range &>()))>;

  public:
    /** An empty view. */
    Span() = default;

    /** Views `count` numbers or points. */
    template <class Item, std::enable_if_t<takes<Item>, int> = 0>
    Span(Item *items, std::size_t count)
        : data_(reinterpret_cast<T *>(items)), size_(count),
          axes_(axes_of<std::remove_const_t<Item>>)
    {
        constexpr std::size_t axes = axes_of<std::remove_const_t<Item>>;
        if constexpr (axes != 0) {
            static_assert(sizeof(Item) == axes * sizeof(double), "a point holds doubles alone");
            size_ *= axes;
        }
    }

    /** Views a container or a C array, of numbers or of points. */
    template <class Range,
              std::enable_if_t<takes<ItemOf<Range>> && !std::is_same_v<std::decay_t<Range>, Span>,
                               int> = 0>
    Span(Range &&range) : Span(std::data(range), std::size(range))
    {
    }

    /** Views a braced list of numbers, which lasts until the end of the statement. */
    Span(std::initializer_list<Number> list) : Span(list.begin(), list.size())
    {
    }

    /** Views a braced list of points, likewise. */
    template <std::size_t N>
    Span(std::initializer_list<Number[N]> list) : Span(list.begin(), list.size())
    {
    }

    /** The first number. */
    T *data() const noexcept
    {
        return data_;
    }

    /** How many numbers there are. */
    std::size_t size() const noexcept
    {
        return size_;
    }

    /** How many numbers each point has, or 0 if it was made from plain numbers. */
    std::size_t axes() const noexcept
    {
        return axes_;
    }

    /** The first number. */
    T *begin() const noexcept
    {
        return data_;
    }

    /** Past the last number. */
    T *end() const noexcept
    {
        return data_ + size_;
    }

    /** A number. The index is not checked. */
    T &operator[](std::size_t index) const noexcept
    {
        return data_[index];
    }

  private:
    T *data_ = nullptr;
    std::size_t size_ = 0, axes_ = 0;
};

/** Numbers that a call reads. */
using Input = Span<const double>;

/** Numbers that a call writes. */
using Output = Span<double>;

/** @cond */
namespace detail
{
[[noreturn]] inline void refuse(const char *name, std::size_t found, const char *unit,
                                const char *demand, std::size_t wanted)
{
    throw Error(PACKING_ERROR_ARGUMENT, std::string(name) + " has " + std::to_string(found) + unit +
                                            demand + std::to_string(wanted));
}

inline void check_axes(const char *name, std::size_t found, std::size_t wanted)
{
    if (found != 0 && found != wanted) {
        refuse(name, found, " numbers a point", ", but must have ", wanted);
    }
}

// The number of whole items of `width` numbers.
template <class T> std::size_t count_of(const char *name, Span<T> span, std::size_t width)
{
    check_axes(name, span.axes(), width);
    if (span.size() % width != 0) {
        refuse(name, span.size(), " numbers", ", but must have a multiple of ", width);
    }
    return span.size() / width;
}

// The data of exactly `count` items. It is never null, which to C would mean "left out".
template <class T>
T *exactly(const char *name, Span<T> span, std::size_t count, std::size_t width = 1)
{
    static std::remove_const_t<T> nothing{};
    check_axes(name, span.axes(), width);
    if (span.size() != count * width) {
        refuse(name, span.size(), " numbers", ", but must have ", count * width);
    }
    if (span.size() != 0 && span.data() == nullptr) {
        throw Error(PACKING_ERROR_ARGUMENT, std::string(name) + " is a null pointer");
    }
    return span.size() != 0 ? span.data() : &nothing;
}

// Flags of one an axis, or none.
inline const int *periodic_flags(Span<const int> periodic, std::size_t axes)
{
    return periodic.size() == 0 ? nullptr : exactly("periodic", periodic, axes);
}

// Fills a vector of a C struct.
inline void copy_vector(const char *name, Input from, std::size_t axes, double *to)
{
    const double *const numbers = exactly(name, from, 1, axes);
    for (std::size_t axis = 0; axis < axes; ++axis) {
        to[axis] = numbers[axis];
    }
}
} // namespace detail
/** @endcond */
} // namespace packing

#endif
