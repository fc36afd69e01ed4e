/** @file
 *  What a solver can tell. */
#ifndef PACKING_CPP_VIEW_HPP
#define PACKING_CPP_VIEW_HPP

#include <packing/cpp/bodies.hpp>
#include <packing/cpp/walls.hpp>
#include <packing/packing.h>

#include <memory>

namespace packing
{
/** The part of a Solver that only reads. The progress callback is given one. */
class SolverView
{
  public:
    /** Views a C handle, which must outlive the view. */
    explicit SolverView(const packing_solver *handle)
        : handle_(std::shared_ptr<void>(), const_cast<packing_solver *>(handle))
    {
    }

    /** The C handle; null after a move. */
    const packing_solver *native() const noexcept
    {
        return handle_.get();
    }

    /** False after a move. */
    explicit operator bool() const noexcept
    {
        return handle_ != nullptr;
    }

    /** The number of axes. */
    int dimension() const
    {
        return call(packing_get_dimension);
    }

    /** The number of spheres. */
    std::size_t size() const
    {
        return call(packing_get_sphere_count);
    }

    /** The id of the sphere at an index. */
    Id id(std::size_t index) const
    {
        return fetch<Id>(packing_get_id, index);
    }

    /** The index of the sphere with an id. */
    std::size_t index(Id id) const
    {
        return fetch<std::size_t>(packing_get_index, id);
    }

    /** The centres, interleaved. */
    std::vector<double> positions() const
    {
        return property(PACKING_POSITION);
    }

    /** Writes the centres into an array of the right length. */
    void read_positions(Output positions) const
    {
        check(packing_get_positions, size(),
              detail::exactly("positions", positions, size(), axes()));
    }

    /** A property of all spheres. */
    std::vector<double> property(packing_property which) const
    {
        std::vector<double> values(size() * width(which));
        read_property(which, values);
        return values;
    }

    /** A property of some spheres. */
    std::vector<double> property(packing_property which, Span<const Id> ids) const
    {
        std::vector<double> values(ids.size() * width(which));
        read_property(which, ids, values);
        return values;
    }

    /** Writes a property of all spheres into an array of the right length. */
    void read_property(packing_property which, Output values) const
    {
        check(packing_get_property, which, size(), nullptr,
              detail::exactly("values", values, size(), width(which)));
    }

    /** Writes a property of some spheres into an array of the right length. */
    void read_property(packing_property which, Span<const Id> ids, Output values) const
    {
        check(packing_get_property, which, ids.size(), detail::exactly("ids", ids, ids.size()),
              detail::exactly("values", values, ids.size(), width(which)));
    }

    /** A clump as it was defined. */
    Clump clump(std::size_t number) const
    {
        const auto count =
            fetch<std::size_t>(packing_get_clump, number, std::size_t{0}, nullptr, nullptr);
        Clump found{std::vector<double>(count * axes()), std::vector<double>(count)};
        fetch<std::size_t>(packing_get_clump, number, count, found.centres.data(),
                           found.radii.data());
        return found;
    }

    /** A parameter; of a choice, its place in the list. */
    double parameter(const std::string &name) const
    {
        return fetch<double>(packing_get_parameter, name.c_str());
    }

    /** The box; of a tilted cell, the bounds. */
    Box box() const
    {
        Box box{zeros(), zeros(), std::vector<int>(axes())};
        check(packing_get_box, box.lower.data(), box.upper.data(), box.periodic.data());
        return box;
    }

    /** The cell. */
    Cell cell() const
    {
        Cell cell{zeros(), std::vector<double>(axes() * axes()), box().periodic};
        check(packing_get_cell, cell.origin.data(), cell.edges.data());
        return cell;
    }

    /** The volume that the box and the walls leave. */
    double room() const
    {
        return fetch<double>(packing_get_room);
    }

    /** The ids of the walls, without the faces of the box. */
    std::vector<Id> walls() const
    {
        return list(packing_list_walls);
    }

    /** A wall as drives and searches have left it. Its `distance` is left empty. */
    Wall wall(Id id) const
    {
        auto form = detail::sized<packing_wall>();
        check(packing_get_wall, id, &form);
        return detail::from_c(form, axes());
    }

    /** Where a wall or a face of the box is. */
    std::vector<double> wall_position(Id id) const
    {
        std::vector<double> point = zeros();
        check(packing_get_wall_position, id, point.data());
        return point;
    }

    /** The total force of the spheres on a wall or a face of the box. */
    std::vector<double> wall_force(Id id) const
    {
        std::vector<double> force = zeros();
        check(packing_get_wall_force, id, force.data());
        return force;
    }

    /** Every link, slack or taut. */
    std::vector<packing_link> links() const
    {
        return list(packing_list_links);
    }

    /** Every constraint that carries force. */
    std::vector<packing_contact> contacts() const
    {
        return list(packing_list_contacts);
    }

    /** For each of contacts(), the vectors to its point from the centres of `first` and `second`.
     */
    std::vector<double> contact_points() const
    {
        return list(packing_list_contact_points, 2 * axes());
    }

    /** The number of sphere pairs that carry force. */
    std::size_t contact_count() const
    {
        return call(packing_get_contact_count);
    }

    /** Figures of the whole packing. */
    packing_summary summary() const
    {
        auto summary = detail::sized<packing_summary>();
        check(packing_get_summary, &summary);
        return summary;
    }

    /** W at the present positions; NaN if the objective has no energy. */
    double objective_value() const
    {
        return call(packing_get_objective_value);
    }

    /** The worst relative overlap, or 0; NaN if it cannot be measured. */
    double max_overlap() const
    {
        return call(packing_get_max_overlap);
    }

    /** The imbalance of forces, as packing_get_residual() gives it. */
    double residual() const
    {
        return call(packing_get_residual);
    }

    /** Iterations since the spheres were set. */
    std::int64_t iterations() const
    {
        return call(packing_get_iterations);
    }

    /** Passes over the gaps and forces since the spheres were set. */
    std::int64_t evaluations() const
    {
        return call(packing_get_evaluations);
    }

    /** How crystalline the spheres are: Q6 in 3D and psi6 in 2D. */
    double bond_order() const
    {
        return fetch<double>(packing_get_bond_order);
    }

    /** The mean of `u u^T` over the x axes u of the bodies that are no spheres, row by row. */
    std::vector<double> orientation_tensor() const
    {
        std::vector<double> tensor(axes() * axes());
        check(packing_get_orientation_tensor, tensor.data(), nullptr);
        return tensor;
    }

    /** Of those axes: 0 if they are isotropic, and 1 if parallel. */
    double nematic_order() const
    {
        return fetch<double>(packing_get_orientation_tensor, nullptr);
    }

    /** g(r), in equal bins from 0 to `range`. */
    std::vector<double> pair_correlation(double range, std::size_t bins) const
    {
        std::vector<double> values(bins);
        check(packing_get_pair_correlation, range, bins, values.data());
        return values;
    }

    /** Why the latest solve ended without the certificate. */
    std::string message() const
    {
        return call(packing_get_error_message);
    }

    /** A checkpoint. */
    std::vector<unsigned char> save() const
    {
        std::vector<unsigned char> bytes(fetch<std::size_t>(packing_save, std::size_t{0}, nullptr));
        fetch<std::size_t>(packing_save, bytes.size(), bytes.data());
        return bytes;
    }

    /** Writes a checkpoint to a file, which is replaced atomically. */
    void save_file(const std::string &path) const
    {
        check(packing_save_file, path.c_str());
    }

  protected:
    /** @cond */
    SolverView(SolverView &&) = default;
    SolverView &operator=(SolverView &&) = default;

    // These take a C function, and its arguments after the handle. Their copy of the pointer keeps
    // the handle and its callbacks alive, even if a callback assigns to the Solver.
    template <class Function, class... Arguments>
    std::invoke_result_t<Function, packing_solver *, Arguments...>
    call(Function function, Arguments... arguments) const
    {
        const auto handle = detail::alive(handle_, "Solver");
        return detail::rethrowing([&] { return function(handle.get(), arguments...); });
    }

    // Throws an error, and returns any other status.
    template <class Function, class... Arguments>
    packing_status check(Function function, Arguments... arguments) const
    {
        const auto handle = detail::alive(handle_, "Solver");
        return detail::checked(handle.get(), [&] { return function(handle.get(), arguments...); });
    }

    // Returns what the function writes to its last argument.
    template <class Result, class Function, class... Arguments>
    Result fetch(Function function, Arguments... arguments) const
    {
        Result result{};
        check(function, arguments..., &result);
        return result;
    }

    template <class Item>
    std::vector<Item> list(packing_status (*function)(const packing_solver *, std::size_t, Item *,
                                                      std::size_t *),
                           std::size_t each = 1) const
    {
        std::vector<Item> items(each * fetch<std::size_t>(function, std::size_t{0}, nullptr));
        if (!items.empty()) {
            items.resize(each * fetch<std::size_t>(function, items.size() / each, items.data()));
        }
        return items;
    }

    std::size_t axes() const
    {
        return static_cast<std::size_t>(dimension());
    }

    std::size_t width(packing_property which) const
    {
        return detail::width_of(which, axes());
    }

    std::vector<double> zeros() const
    {
        return std::vector<double>(axes());
    }

    std::shared_ptr<packing_solver> handle_;
    /** @endcond */
};
} // namespace packing

#endif
