/** @file
 *  Searches for dense packings. */
#ifndef PACKING_CPP_SEARCH_HPP
#define PACKING_CPP_SEARCH_HPP

#include <packing/cpp/solver.hpp>

#include <optional>

namespace packing
{
/** The budget of a search, as in #packing_search_options. 0 stands for each default. */
struct SearchOptions {
    double effort = 0;               /**< Trades time for density. */
    double precision = 0;            /**< The relative error of the container's size. */
    std::int64_t max_iterations = 0; /**< The most steps. */
    double max_seconds = 0;          /**< The most time inside the steps. */
    std::optional<Sizes> sizes;      /**< For #PACKING_SEARCH_MOST. */
    bool quick = false;              /**< A goal that fills does not randomise. */
};

/** Owns a #packing_search, which puts each better result into a Solver. It can be moved. The Solver
 *  may be moved or destroyed while the search lives. */
class Search
{
  public:
    /** Starts a search from the solver's present spheres. */
    Search(Solver &solver, packing_search_goal goal, const SearchOptions &options = {})
    {
        auto form = detail::sized<packing_search_options>();
        packing_form shape{};
        const packing_sizes sizes =
            options.sizes ? detail::to_c(*options.sizes, solver.axes(), shape) : packing_sizes{};
        form.goal = goal;
        form.effort = options.effort;
        form.precision = options.precision;
        form.max_iterations = options.max_iterations;
        form.max_seconds = options.max_seconds;
        form.sizes = options.sizes ? &sizes : nullptr;
        form.quick = options.quick;
        state_ = std::make_shared<State>();
        state_->callbacks = solver.callbacks();
        state_->solver = solver.handle_;
        solver.check([&](packing_solver *handle) {
            packing_search *made = nullptr;
            const packing_status status = packing_search_create(&made, handle, &form);
            state_->search.reset(made);
            return status;
        });
    }

    /** Takes over a search. */
    Search(Search &&) = default;

    /** Ends this search, and takes over another. */
    Search &operator=(Search &&) = default;

    /** The C handle, which stays the Search's; null after a move. */
    packing_search *native() noexcept
    {
        return state_ ? state_->search.get() : nullptr;
    }

    /** One slice of work. Returns #PACKING_RUNNING, or why the search stopped. */
    [[nodiscard]] packing_status step()
    {
        return check(detail::whole_step<packing_search, packing_search_step>);
    }

    /** Searches, and returns why it stopped. */
    [[nodiscard]] packing_status run()
    {
        return check(packing_search_run);
    }

    /** How far the search has come. */
    packing_search_report report() const
    {
        auto report = detail::sized<packing_search_report>();
        check([&](packing_search *search) { return packing_search_get_report(search, &report); });
        return report;
    }

  private:
    struct State {
        std::shared_ptr<packing_solver> solver;
        detail::Callbacks callbacks; // of the copies that the search works on
        std::unique_ptr<packing_search, void (*)(packing_search *)> search{nullptr,
                                                                           packing_search_destroy};
    };

    template <class Function> packing_status check(Function function) const
    {
        const auto state = detail::alive(state_, "Search");
        return detail::checked(state->solver.get(), [&] { return function(state->search.get()); });
    }

    std::shared_ptr<State> state_; // shared only with a call under way
};
} // namespace packing

#endif
