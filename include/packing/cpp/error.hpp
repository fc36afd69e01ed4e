/** @file
 *  Errors as exceptions, and the way of a callback's exception past the C library. */
#ifndef PACKING_CPP_ERROR_HPP
#define PACKING_CPP_ERROR_HPP

#include <packing/solver.h>

#include <exception>
#include <stdexcept>
#include <string>
#include <utility>

namespace packing
{
/** A call that failed. `what()` gives the cause. */
class Error : public std::runtime_error
{
  public:
    /** An error of this kind and cause. */
    Error(packing_status status, const std::string &message)
        : std::runtime_error(message), status_(status)
    {
    }

    /** The kind, such as #PACKING_ERROR_ARGUMENT. */
    packing_status status() const noexcept
    {
        return status_;
    }

  private:
    packing_status status_;
};

/** @cond */
namespace detail
{
// Where a callback leaves its exception: in the call that this thread is making, if any. Clones
// share their callbacks, so the place cannot be kept with those. It is visible because one shared
// object may set a callback and another run the solver.
#if defined(__GNUC__)
__attribute__((visibility("default")))
#endif
inline thread_local std::exception_ptr *thrown_here = nullptr;

// Calls into C, and then throws what a callback threw meanwhile.
template <class Call> auto rethrowing(Call call)
{
    std::exception_ptr thrown;
    std::exception_ptr *const outer = std::exchange(thrown_here, &thrown);
    const auto result = call();
    thrown_here = outer;
    if (thrown) {
        std::rethrow_exception(thrown);
    }
    return result;
}

// The same for a call that gives a status. It throws an error, and returns any other.
template <class Call> packing_status checked(const packing_solver *solver, Call call)
{
    const packing_status status = rethrowing(call);
    if (status < 0) {
        throw Error(status, packing_get_error_message(solver));
    }
    return status;
}

// Runs the host's code for C. Returns 0, or 1 if it threw. The first exception of a call is kept.
template <class Body> int catching(Body body) noexcept
{
    std::exception_ptr *const thrown = std::exchange(thrown_here, nullptr);
    int failed = 0;
    try {
        body();
    } catch (...) {
        failed = 1;
        if (thrown != nullptr && !*thrown) {
            *thrown = std::current_exception();
        }
    }
    thrown_here = thrown;
    return failed;
}

// A step may put off the report of a failed callback until the next. An exception is thrown at
// once, so this takes the report too, which would otherwise fail the host's next solve.
template <class Handle, packing_status (*step)(Handle *)> packing_status whole_step(Handle *handle)
{
    const packing_status status = step(handle);
    return status == PACKING_RUNNING && *thrown_here ? step(handle) : status;
}

template <class Pointer> const Pointer &alive(const Pointer &handle, const char *name)
{
    if (!handle) {
        throw Error(PACKING_ERROR_STATE, std::string("this ") + name + " was moved from");
    }
    return handle;
}

// A zeroed C struct that starts with its size.
template <class Struct> Struct sized()
{
    Struct made{};
    made.size = sizeof made;
    return made;
}
} // namespace detail
/** @endcond */
} // namespace packing

#endif
