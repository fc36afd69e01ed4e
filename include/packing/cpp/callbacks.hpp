/** @file
 *  The host's callbacks, and the C functions that call them. */
#ifndef PACKING_CPP_CALLBACKS_HPP
#define PACKING_CPP_CALLBACKS_HPP

#include <packing/cpp/view.hpp>

#include <map>

namespace packing
{
/** Writes every entry of grad W. Both arrays have one vector a sphere. */
using Gradient = std::function<void(Input positions, Output gradient)>;

/** Returns W. */
using Energy = std::function<double(Input positions)>;

/** The constraint function at one distance. */
struct Phi {
    double value; /**< Positive exactly when the pair overlaps. */
    double slope; /**< The derivative by the distance. */
};

/** Returns phi for a pair, given the distance of its centres and the sum of its radii. */
using Constraint = std::function<Phi(double distance, double contact_distance)>;

/** Hears of each iteration that does not end the solve. Returns true to cancel, as in C. */
using Progress = std::function<bool(const SolverView &solver)>;

/** @cond */
namespace detail
{
struct Objective {
    Gradient gradient;
    Energy energy;
};

// What a handle's `user` pointers point to. Clones and searches hold copies of this.
struct Callbacks {
    std::shared_ptr<Objective> objective;
    std::shared_ptr<Constraint> constraint;
    std::shared_ptr<Progress> progress;
    std::map<Id, std::shared_ptr<Distance>> distances;

    void keep_progress_alone()
    {
        objective.reset();
        constraint.reset();
        distances.clear();
    }
};

// A handle, and the callbacks that must last as long.
struct Owner {
    explicit Owner(Callbacks shared) : callbacks(std::move(shared))
    {
    }
    Owner(const Owner &) = delete;
    Owner &operator=(const Owner &) = delete;
    ~Owner()
    {
        packing_destroy(handle);
    }

    Callbacks callbacks;
    packing_solver *handle = nullptr;
};

inline int call_gradient(void *user, int dimension, std::size_t count, const double *positions,
                         double *gradient) noexcept
{
    const std::size_t size = count * static_cast<std::size_t>(dimension);
    return catching([&] {
        static_cast<Objective *>(user)->gradient({positions, size}, {gradient, size});
    });
}

inline int call_energy(void *user, int dimension, std::size_t count, const double *positions,
                       double *value) noexcept
{
    const std::size_t size = count * static_cast<std::size_t>(dimension);
    return catching([&] { *value = static_cast<Objective *>(user)->energy({positions, size}); });
}

inline int call_constraint(void *user, std::size_t count, const double *distances,
                           const double *contact_distances, double *values, double *slopes) noexcept
{
    return catching([&] {
        for (std::size_t k = 0; k < count; ++k) {
            const Phi phi = (*static_cast<Constraint *>(user))(distances[k], contact_distances[k]);
            values[k] = phi.value;
            slopes[k] = phi.slope;
        }
    });
}

inline int call_distance(void *user, int dimension, std::size_t count, const double *points,
                         double *distances, double *gradients) noexcept
{
    const auto axes = static_cast<std::size_t>(dimension);
    return catching([&] {
        for (std::size_t k = 0; k < count; ++k) {
            distances[k] = (*static_cast<Distance *>(user))({points + k * axes, axes},
                                                            {gradients + k * axes, axes});
        }
    });
}

inline int call_progress(void *user, const packing_solver *solver) noexcept
{
    bool cancels = true;
    catching([&] { cancels = (*static_cast<Progress *>(user))(SolverView(solver)); });
    return cancels ? 1 : 0;
}

// An empty function becomes a null slot, which the library refuses where it needs one.
inline packing_objective to_c(Objective &objective)
{
    auto table = sized<packing_objective>();
    table.user = &objective;
    table.gradient = objective.gradient ? call_gradient : nullptr;
    table.value = objective.energy ? call_energy : nullptr;
    return table;
}

inline packing_constraint to_c(Constraint &constraint)
{
    auto table = sized<packing_constraint>();
    table.user = &constraint;
    table.evaluate = constraint ? call_constraint : nullptr;
    return table;
}

// A wall on its way into a handle. It allocates first, so that nothing can fail once the handle
// points to its callback.
struct StagedWall {
    StagedWall(const Wall &wall, std::size_t axes) : form(to_c(wall, axes))
    {
        if (wall.shape == PACKING_DISTANCE && wall.distance) {
            entry[0] = std::make_shared<Distance>(wall.distance);
            form.distance = call_distance;
            form.user = entry[0].get();
        }
    }

    void commit(Id id, Callbacks &callbacks)
    {
        callbacks.distances.erase(id);
        if (auto node = entry.extract(0)) {
            node.key() = id;
            callbacks.distances.insert(std::move(node));
        }
    }

    packing_wall form;
    decltype(Callbacks::distances) entry;
};
} // namespace detail
/** @endcond */
} // namespace packing

#endif
