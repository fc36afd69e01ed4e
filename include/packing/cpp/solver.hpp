/** @file
 *  The solver: its life, its problem and its solves. */
#ifndef PACKING_CPP_SOLVER_HPP
#define PACKING_CPP_SOLVER_HPP

#include <packing/cpp/callbacks.hpp>
#include <packing/cpp/generate.hpp>

namespace packing
{
/** Owns a #packing_solver and its callbacks. It can be moved, and copied only by clone(). After a
 *  move, a call on the old object throws #PACKING_ERROR_STATE until it is assigned to. */
class Solver : public SolverView
{
  public:
    /** A solver with no spheres, for 1 to #PACKING_MAX_DIMENSION axes. */
    explicit Solver(int dimension) : Solver(detail::Callbacks{})
    {
        detail::axes_in(dimension);
        if (packing_create(&owner_->handle, dimension) != PACKING_OK) {
            throw Error(PACKING_ERROR_MEMORY, "there is no memory for a solver");
        }
        handle_ = {owner_, owner_->handle};
    }

    /** An independent copy that goes on with the same bits. It shares the callback objects, and may
     *  outlive the original. */
    [[nodiscard]] Solver clone() const
    {
        Solver copy(callbacks());
        check(packing_clone, &copy.owner_->handle);
        copy.handle_ = {copy.owner_, copy.owner_->handle};
        return copy;
    }

    using SolverView::native;

    /** The C handle, which stays the Solver's; null after a move. */
    packing_solver *native() noexcept
    {
        return handle_.get();
    }

    /** One iteration. Returns #PACKING_RUNNING, or why the solve stopped. */
    [[nodiscard]] packing_status step()
    {
        return check(detail::whole_step<packing_solver, packing_step>);
    }

    /** Solves, and returns why it stopped. */
    [[nodiscard]] packing_status run()
    {
        return check(packing_run);
    }

    /** A time step, with a wished velocity for each sphere. See packing_advance(). */
    [[nodiscard]] packing_status advance(double dt, Input velocities)
    {
        return check(packing_advance, dt, size(),
                     detail::exactly("velocities", velocities, size(), axes()));
    }

    /** A time step down the objective's gradient. */
    [[nodiscard]] packing_status advance(double dt)
    {
        return check(packing_advance, dt, size(), nullptr);
    }

    /** Cancels the running solve, or else the next. Safe from another thread or a signal handler.
     */
    void cancel() noexcept
    {
        packing_cancel(handle_.get());
    }

    /** Replaces all spheres with ones that follow the parameter `diameter`. */
    void set_spheres(Input positions)
    {
        check(packing_set_spheres, points_in(positions), positions.data(), nullptr);
    }

    /** Replaces all spheres. */
    void set_spheres(Input positions, Input radii)
    {
        const std::size_t count = points_in(positions);
        check(packing_set_spheres, count, positions.data(), detail::exactly("radii", radii, count));
    }

    /** Replaces all spheres with random ones in the container, as packing_scatter() does. Returns
     *  the factor by which the container was scaled. */
    double scatter(const Sizes &sizes, std::size_t count, double fraction = 0)
    {
        packing_form shape{};
        const packing_sizes form = detail::to_c(sizes, axes(), shape);
        return fetch<double>(packing_scatter, &form, count, fraction);
    }

    /** Appends spheres that follow the parameter `diameter`, and returns their ids. */
    std::vector<Id> add_spheres(Input positions)
    {
        std::vector<Id> ids(points_in(positions));
        check(packing_add_spheres, ids.size(), positions.data(), nullptr, ids.data());
        return ids;
    }

    /** Appends spheres, and returns their ids. */
    std::vector<Id> add_spheres(Input positions, Input radii)
    {
        std::vector<Id> ids(points_in(positions));
        check(packing_add_spheres, ids.size(), positions.data(),
              detail::exactly("radii", radii, ids.size()), ids.data());
        return ids;
    }

    /** Appends one sphere, and returns its id. */
    Id add_sphere(Input position, double radius)
    {
        return fetch<Id>(packing_add_spheres, std::size_t{1},
                         detail::exactly("position", position, 1, axes()), &radius);
    }

    /** Removes spheres and their links. Each time the last sphere takes the freed index. */
    void remove_spheres(Span<const Id> ids)
    {
        check(packing_remove_spheres, ids.size(), ids.data());
    }

    /** Sets a property of all spheres. */
    void set_property(packing_property which, Input values)
    {
        check(packing_set_property, which, size(), nullptr,
              detail::exactly("values", values, size(), width(which)));
    }

    /** Sets a property of some spheres. */
    void set_property(packing_property which, Span<const Id> ids, Input values)
    {
        check(packing_set_property, which, ids.size(), detail::exactly("ids", ids, ids.size()),
              detail::exactly("values", values, ids.size(), width(which)));
    }

    /** Defines a clump by its spheres, in the body's own axes, and returns its number. */
    std::size_t add_clump(Input centres, Input radii)
    {
        const std::size_t count = detail::count_of("centres", centres, axes());
        return fetch<std::size_t>(packing_add_clump, count, centres.data(),
                                  detail::exactly("radii", radii, count));
    }

    /** Gives each body this shape, scaled by its radius, and a random orientation. */
    void set_form(const Form &form)
    {
        const packing_form shape = detail::to_c(form, axes());
        check(packing_set_form, &shape);
    }

    /** Says whether the spheres of two groups collide. */
    void set_collision(int first_group, int second_group, bool collide)
    {
        check(packing_set_collision, first_group, second_group, collide);
    }

    /** Links `first[k]` and `second[k]` at `lengths[k]`. The flags are of #packing_link_flag. */
    void add_links(Span<const Id> first, Span<const Id> second, Input lengths, unsigned flags = 0)
    {
        check(packing_add_links, first.size(), first.data(),
              detail::exactly("second", second, first.size()),
              detail::exactly("lengths", lengths, first.size()), flags);
    }

    /** Removes the links of `first[k]` and `second[k]`. */
    void remove_links(Span<const Id> first, Span<const Id> second)
    {
        check(packing_remove_links, first.size(), first.data(),
              detail::exactly("second", second, first.size()));
    }

    /** Sets a parameter to a number. */
    void set_parameter(const std::string &name, double value)
    {
        check(packing_set_parameter, name.c_str(), value);
    }

    /** Sets a parameter from text. */
    void set_parameter(const std::string &name, const std::string &value)
    {
        check(packing_set_parameter_text, name.c_str(), value.c_str());
    }

    /** Sets the box. Without `periodic` it has walls everywhere. */
    void set_box(Input lower, Input upper, Span<const int> periodic = {})
    {
        check(packing_set_box, detail::exactly("lower", lower, 1, axes()),
              detail::exactly("upper", upper, 1, axes()), detail::periodic_flags(periodic, axes()));
    }

    /** Sets a parallelepiped in place of the box. */
    void set_cell(Input origin, Input edges, Span<const int> periodic = {})
    {
        check(packing_set_cell, detail::exactly("origin", origin, 1, axes()),
              detail::exactly("edges", edges, axes(), axes()),
              detail::periodic_flags(periodic, axes()));
    }

    /** Adds a wall, and returns its id. */
    Id add_wall(const Wall &wall)
    {
        detail::StagedWall staged(wall, axes());
        const Id added = fetch<Id>(packing_add_wall, &staged.form);
        staged.commit(added, callbacks());
        return added;
    }

    /** Moves or reshapes a wall, and keeps the forces on it. */
    void set_wall(Id id, const Wall &wall)
    {
        detail::StagedWall staged(wall, axes());
        check(packing_set_wall, id, &staged.form);
        staged.commit(id, callbacks());
    }

    /** Removes a wall. */
    void remove_wall(Id id)
    {
        check(packing_remove_wall, id);
        callbacks().distances.erase(id);
    }

    /** Makes a wall or a face of the box move during time steps, as #packing_drive describes. An
     *  empty vector is 0, so with two the wall stops. */
    void set_wall_drive(Id id, Input velocity, Input load = {}, double mobility = 0)
    {
        const packing_drive drive = detail::drive_of(velocity, load, mobility, axes());
        check(packing_set_wall_drive, id, &drive);
    }

    /** Makes the objective a uniform field. */
    void set_field(Input field)
    {
        check(packing_set_field, detail::exactly("field", field, 1, axes()));
    }

    /** As set_field(), and gives each sphere a weight in proportion to its volume. */
    void set_gravity(Input gravity)
    {
        check(packing_set_gravity, detail::exactly("gravity", gravity, 1, axes()));
    }

    /** The same with a field of 1 down the last axis. */
    void set_gravity()
    {
        check(packing_set_gravity, nullptr);
    }

    /** Sets an objective of the host's own. No solve needs `energy`. */
    void set_objective(Gradient gradient, Energy energy = {})
    {
        auto held = std::make_shared<detail::Objective>(
            detail::Objective{std::move(gradient), std::move(energy)});
        const packing_objective table = detail::to_c(*held);
        check(packing_set_objective, &table);
        callbacks().objective = std::move(held);
    }

    /** Says, in mid-solve, that the objective now computes something else. */
    void objective_changed()
    {
        check(packing_objective_changed);
    }

    /** Sets a constraint function of the host's own. */
    void set_constraint(Constraint constraint)
    {
        auto held = std::make_shared<Constraint>(std::move(constraint));
        const packing_constraint table = detail::to_c(*held);
        check(packing_set_constraint, &table);
        callbacks().constraint = std::move(held);
    }

    /** Sets the callback that solves and searches report to. `nullptr` removes it. */
    void set_progress(Progress progress)
    {
        auto held = std::make_shared<Progress>(std::move(progress));
        check(packing_set_progress, *held ? detail::call_progress : nullptr, held.get());
        callbacks().progress = std::move(held);
    }

    /** Replaces everything with a checkpoint. Of the callbacks, only that for progress stays. */
    void load(Span<const unsigned char> checkpoint)
    {
        check(packing_load, checkpoint.size(),
              detail::exactly("checkpoint", checkpoint, checkpoint.size()));
        callbacks().keep_progress_alone();
    }

    /** The same from a file. */
    void load_file(const std::string &path)
    {
        check(packing_load_file, path.c_str());
        callbacks().keep_progress_alone();
    }

  private:
    friend class Search;

    explicit Solver(const detail::Callbacks &shared)
        : SolverView(nullptr), owner_(std::make_shared<detail::Owner>(shared))
    {
    }

    detail::Callbacks &callbacks() const
    {
        return detail::alive(owner_, "Solver")->callbacks;
    }

    std::size_t points_in(Input positions) const
    {
        return detail::count_of("positions", positions, axes());
    }

    std::shared_ptr<detail::Owner> owner_; // `handle_` shares it
};
} // namespace packing

#endif
