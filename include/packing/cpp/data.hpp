/** @file
 *  Files of spheres and other bodies. */
#ifndef PACKING_CPP_DATA_HPP
#define PACKING_CPP_DATA_HPP

#include <packing/cpp/generate.hpp>
#include <packing/cpp/walls.hpp>
#include <packing/io.h>
#include <packing/results.h>

#include <memory>
#include <optional>
#include <string_view>

namespace packing
{
/** Owns a #packing_data: spheres as a file holds them. It can be moved. */
class Data
{
  public:
    /** Empty data. */
    Data()
    {
        packing_data *made = nullptr;
        if (packing_data_create(&made) != PACKING_OK) {
            throw Error(PACKING_ERROR_MEMORY, "there is no memory for a file's data");
        }
        handle_.reset(made);
    }

    /** The C handle, which stays the Data's; null after a move. */
    packing_data *native() noexcept
    {
        return handle_.get();
    }

    /** The same for reading. */
    const packing_data *native() const noexcept
    {
        return handle_.get();
    }

    /** Settles what a file leaves open. packing_data_set_option() lists the names. */
    void set_option(const std::string &name, const std::string &value)
    {
        check(packing_data_set_option(handle(), name.c_str(), value.c_str()));
    }

    /** Restores an option's default. */
    void reset_option(const std::string &name)
    {
        check(packing_data_set_option(handle(), name.c_str(), nullptr));
    }

    /** Replaces the content with a file's. */
    void read(const std::string &path)
    {
        check(packing_data_read(handle(), path.c_str()));
    }

    /** The same from memory. `name` stands for the file in messages. */
    void read_bytes(const std::string &name, std::string_view bytes)
    {
        check(packing_data_read_bytes(handle(), name.c_str(), bytes.data(), bytes.size()));
    }

    /** Throws now what write() would throw after a long solve. */
    void check_output(const std::string &path, const std::string &format = {})
    {
        check(packing_data_check_output(handle(), path.c_str(),
                                        format.empty() ? nullptr : format.c_str()));
    }

    /** Writes the spheres. Without a format it goes by the extension. */
    void write(const std::string &path, const std::string &format = {})
    {
        check(
            packing_data_write(handle(), path.c_str(), format.empty() ? nullptr : format.c_str()));
    }

    /** Puts bytes of the caller's in place, as write() does. */
    void write_bytes(const std::string &path, std::string_view bytes)
    {
        check(packing_data_write_bytes(handle(), path.c_str(), bytes.data(), bytes.size()));
    }

    /** Replaces the content with bare spheres and no box. */
    void set_spheres(int dimension, Input positions, Input radii)
    {
        const std::size_t count =
            detail::count_of("positions", positions, detail::axes_in(dimension));
        check(packing_data_set_spheres(handle(), dimension, count, positions.data(),
                                       detail::exactly("radii", radii, count)));
    }

    /** Moves the spheres and keeps all else. */
    void set_positions(Input positions)
    {
        check(packing_data_set_positions(handle(), size(),
                                         detail::exactly("positions", positions, size(), axes())));
    }

    /** Resizes the spheres and keeps all else. */
    void set_radii(Input radii)
    {
        check(packing_data_set_radii(handle(), size(), detail::exactly("radii", radii, size(), 1)));
    }

    /** Sets a property of all bodies. packing_data_set_property() lists those that a file has. */
    void set_property(packing_property which, Input values)
    {
        check(packing_data_set_property(
            handle(), which, size(),
            detail::exactly("values", values, size(), detail::width_of(which, axes()))));
    }

    /** Defines a clump, before any read that needs it, and returns its number. */
    std::size_t add_clump(int dimension, Input centres, Input radii)
    {
        const std::size_t count = detail::count_of("centres", centres, detail::axes_in(dimension));
        std::size_t number = 0;
        check(packing_data_add_clump(handle(), dimension, count, centres.data(),
                                     detail::exactly("radii", radii, count), &number));
        return number;
    }

    /** Sets the box. */
    void set_box(Input lower, Input upper, Span<const int> periodic = {})
    {
        check(packing_data_set_box(handle(), detail::exactly("lower", lower, 1, axes()),
                                   detail::exactly("upper", upper, 1, axes()),
                                   detail::periodic_flags(periodic, axes())));
    }

    /** Sets a cell in place of the box. */
    void set_cell(Input origin, Input edges, Span<const int> periodic = {})
    {
        check(packing_data_set_edges(handle(), detail::exactly("origin", origin, 1, axes()),
                                     detail::exactly("edges", edges, axes(), axes()),
                                     detail::periodic_flags(periodic, axes())));
    }

    /** Removes the box or the cell. */
    void remove_box()
    {
        check(packing_data_set_box(handle(), nullptr, nullptr, nullptr));
    }

    /** Adds or replaces a column of one number a sphere. */
    void set_column(const std::string &name, Input values)
    {
        check(packing_data_set_column(handle(), name.c_str(), size(),
                                      detail::exactly("values", values, size())));
    }

    /** Sets the lines of VTK output to those of a solver's contacts that join two spheres. */
    void set_contacts(Span<const packing_contact> contacts)
    {
        std::vector<std::size_t> first, second;
        std::vector<double> forces;
        for (const packing_contact &contact : contacts) {
            if (contact.kind != PACKING_CONTACT_WALL && contact.first != contact.second) {
                first.push_back(contact.first);
                second.push_back(contact.second);
                forces.push_back(contact.force);
            }
        }
        check(packing_data_set_contacts(handle(), forces.size(), first.data(), second.data(),
                                        forces.data()));
    }

    /** The number of axes; 0 while empty. */
    int dimension() const
    {
        return packing_data_get_dimension(handle());
    }

    /** The number of spheres. */
    std::size_t size() const
    {
        return packing_data_get_count(handle());
    }

    /** The centres, interleaved. */
    std::vector<double> positions() const
    {
        const double *const first = packing_data_get_positions(handle());
        return {first, first + size() * static_cast<std::size_t>(dimension())};
    }

    /** The radii. */
    std::vector<double> radii() const
    {
        const double *const first = packing_data_get_radii(handle());
        return {first, first + size()};
    }

    /** A property of all bodies. */
    std::vector<double> property(packing_property which) const
    {
        std::vector<double> values(size() * detail::width_of(which, axes()));
        check(packing_data_get_property(handle(), which, size(), values.data()));
        return values;
    }

    /** The box, if there is one; of a tilted cell, the bounds. */
    std::optional<Box> box() const
    {
        if (packing_data_get_box(handle(), nullptr, nullptr, nullptr) == 0) {
            return std::nullopt;
        }
        Box box{std::vector<double>(axes()), std::vector<double>(axes()), std::vector<int>(axes())};
        packing_data_get_box(handle(), box.lower.data(), box.upper.data(), box.periodic.data());
        return box;
    }

    /** The cell, if it is tilted. */
    std::optional<Cell> cell() const
    {
        if (packing_data_get_edges(handle(), nullptr, nullptr, nullptr) == 0) {
            return std::nullopt;
        }
        Cell cell{std::vector<double>(axes()), std::vector<double>(axes() * axes()),
                  std::vector<int>(axes())};
        packing_data_get_edges(handle(), cell.origin.data(), cell.edges.data(),
                               cell.periodic.data());
        return cell;
    }

    /** The solid that was read, as a wall. */
    Wall solid(Side side) const
    {
        std::size_t facets = 0;
        const double *const vertices = packing_data_get_solid(handle(), &facets);
        if (vertices == nullptr) {
            throw Error(PACKING_ERROR_STATE,
                        "there is no solid: set the option solid, and read one");
        }
        Wall wall = Wall::solid({vertices, facets * axes() * axes()}, side);
        wall.vertex_axes = axes();
        return wall;
    }

    /** The names of the kept columns. */
    std::vector<std::string> column_names() const
    {
        std::vector<std::string> names;
        while (const char *name = packing_data_get_column_name(handle(), names.size())) {
            names.emplace_back(name);
        }
        return names;
    }

    /** A sphere's text in a kept column, if there is such a column and sphere. */
    std::optional<std::string> text(const std::string &column, std::size_t index) const
    {
        const char *const found = packing_data_get_cell(handle(), column.c_str(), index);
        return found != nullptr ? std::optional<std::string>(found) : std::nullopt;
    }

    /** What the latest read or write assumed or left out, for the user to see. */
    std::string notes() const
    {
        return packing_data_get_notes(handle());
    }

  private:
    packing_data *handle() const
    {
        return detail::alive(handle_, "Data").get();
    }

    std::size_t axes() const
    {
        if (dimension() == 0) {
            throw Error(PACKING_ERROR_STATE, "there are no spheres: read or set some first");
        }
        return static_cast<std::size_t>(dimension());
    }

    void check(packing_status status) const
    {
        if (status != PACKING_OK) {
            throw Error(status, packing_data_get_error_message(handle()));
        }
    }

    std::unique_ptr<packing_data, void (*)(packing_data *)> handle_{nullptr, packing_data_destroy};
};
} // namespace packing

#endif
