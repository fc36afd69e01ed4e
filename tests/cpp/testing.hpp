// The tests' support as C++ sees it. Include it last: CMocka has macros such as `fail`.
#ifndef TESTS_CPP_TESTING_HPP
#define TESTS_CPP_TESTING_HPP

#include <packing/packing.hpp>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <cstring>

extern "C" {
#include "checker.h"
#include "scenes.h"
#include "testing.h"
}

// What is wrong with the way that a call fails, or the empty string.
inline std::string fault_of(const std::function<void()> &call, packing_status status,
                            const char *words)
{
    try {
        call();
    } catch (const packing::Error &error) {
        const bool right = error.status() == status && std::strstr(error.what(), words) != nullptr;
        return right ? "" : std::string(packing_status_name(error.status())) + ": " + error.what();
    }
    return "nothing was thrown";
}

#define assert_error(call, status, words) \
    assert_string_equal(fault_of([&] { (void)(call); }, status, words).c_str(), "")

#define assert_refused(call, words) assert_error(call, PACKING_ERROR_ARGUMENT, words)

#define assert_solves(task, solver)                              \
    do {                                                         \
        assert_ok((solver).native(), (solver).run());            \
        assert_certified(check_run(&(task), (solver).native())); \
    } while (0)

// A problem that frees itself.
struct Task : problem {
    explicit Task(const problem &made) : problem(made)
    {
    }
    Task(const Task &) = delete;
    Task &operator=(const Task &) = delete;
    ~Task()
    {
        problem_free(this);
    }

    // A solver with these spheres, and nothing else of the problem.
    packing::Solver spheres() const
    {
        packing::Solver solver(dimension);
        solver.set_spheres({positions, problem_coordinates(this)}, {radii, count});
        return solver;
    }
};

inline bool equal(packing::Input a, packing::Input b)
{
    return a.size() == b.size() && std::equal(a.begin(), a.end(), b.begin());
}

#endif
