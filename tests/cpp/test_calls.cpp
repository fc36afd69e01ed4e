// The C++ interface apart from callbacks: arrays, errors, ownership, and what each call passes on.
#include <fstream>

#include "testing.hpp"

using namespace packing;

struct Vec2 {
    double x, y;
};
template <> inline constexpr std::size_t packing::axes_of<Vec2> = 2;

static_assert(!std::is_copy_constructible_v<Solver> && !std::is_copy_assignable_v<Solver>);
static_assert(std::is_nothrow_move_constructible_v<Solver> &&
              std::is_nothrow_move_assignable_v<Solver>);
static_assert(!std::is_copy_constructible_v<Search> && std::is_nothrow_move_assignable_v<Search>);
static_assert(!std::is_copy_constructible_v<Data> && std::is_nothrow_move_assignable_v<Data>);
static_assert(!std::is_constructible_v<SolverView, Solver>);
static_assert(!std::is_convertible_v<std::vector<float> &, Input>);
static_assert(!std::is_convertible_v<std::vector<std::vector<double>> &, Input>);
static_assert(!std::is_convertible_v<double *, Input>);
static_assert(!std::is_convertible_v<const std::vector<double> &, Output>);
static_assert(!std::is_convertible_v<const std::vector<Vec2> &, Output>);
static_assert(box_wall(2, true) == PACKING_BOX_WALL(2, 1));

TEST(every_kind_of_range_goes_in_and_out)
{
    const std::vector<double> flat{1, 2, 3, 4};
    const std::array<double, 4> array{1, 2, 3, 4};
    const double plain[] = {1, 2, 3, 4}, rows[2][2] = {{1, 2}, {3, 4}};
    std::vector<std::array<double, 2>> points{{1, 2}, {3, 4}};
    std::vector<Vec2> own{{1, 2}, {3, 4}};
    const auto arrives = [&](Input positions) {
        Solver solver(2);
        solver.set_spheres(positions);
        return solver.positions() == flat;
    };
    assert_true(arrives(flat) && arrives(array) && arrives(plain) && arrives(rows));
    assert_true(arrives(points) && arrives(own) && arrives(Output(own)));
    assert_true(arrives({1, 2, 3, 4}) && arrives({{1, 2}, {3, 4}}));
    assert_true(arrives({flat.data(), 4}) && arrives({own.data(), 2}));

    Solver solver(2);
    solver.set_spheres({{5, 6}, {7, 8}});
    solver.read_positions(points);
    solver.read_property(PACKING_TARGET, own);
    assert_true(equal(points, {5, 6, 7, 8}) && equal(own, points));
}

TEST(a_wrong_length_names_its_argument)
{
    Solver solver(2);
    const std::vector<Id> ids = solver.add_spheres({0, 0, 1, 0, 2, 0});
    const std::vector<double> none;
    std::vector<double> five(5);
    std::vector<std::array<double, 3>> in_3d(2);
    assert_refused(solver.set_spheres(five),
                   "positions has 5 numbers, but must have a multiple of 2");
    assert_refused(solver.set_spheres(in_3d), "positions has 3 numbers a point, but must have 2");
    assert_refused(solver.set_spheres({0, 0}, none), "radii has 0 numbers, but must have 1");
    assert_refused(solver.set_spheres({0, 0}, {none.data(), 1}), "radii is a null pointer");
    assert_refused(solver.add_spheres({0, 0}, {1, 1}), "radii has 2");
    assert_refused(solver.add_sphere({0}, 1), "position has 1");
    assert_refused(solver.advance(0.1, none), "velocities has 0");
    assert_refused(solver.read_positions(five), "positions has 5");
    assert_refused(solver.read_positions(in_3d), "positions has 3");
    assert_refused(solver.read_property(PACKING_RADIUS, five), "values has 5");
    assert_refused(solver.read_property(PACKING_POSITION, ids, five), "values has 5");
    assert_refused(solver.set_property(PACKING_TARGET, {1, 1, 1}), "values has 3");
    assert_refused(solver.set_property(PACKING_RADIUS, ids, {1}), "values has 1");
    assert_refused(solver.add_links({ids[0]}, ids, {1}), "second has 3");
    assert_refused(solver.add_links({ids[0]}, {ids[1]}, none), "lengths has 0");
    assert_refused(solver.remove_links(ids, {ids[0]}), "second has 1");
    assert_refused(solver.set_box({0}, {1, 1}), "lower has 1");
    assert_refused(solver.set_box({0, 0}, {1}), "upper has 1");
    assert_refused(solver.set_box({0, 0}, {1, 1}, {true}), "periodic has 1");
    assert_refused(solver.set_cell({0}, {1, 0, 0, 1}), "origin has 1");
    assert_refused(solver.set_cell({0, 0}, {1, 1}), "edges has 2");
    assert_refused(solver.set_field({1}), "field has 1");
    assert_refused(solver.set_gravity(none), "gravity has 0");
    assert_refused(solver.add_wall(Wall::ball(std::vector<double>(9), 1, Side::inside)),
                   "centre has 9");
    assert_refused(solver.add_wall(Wall::half_space({0, 0}, {1})), "direction has 1");
    assert_refused(solver.add_wall(Wall::facets({0, 0, 1, 0, 2, 0})), "vertices has 6");
    assert_refused(solver.add_wall(Wall::facets(std::vector<std::array<double, 3>>(12))),
                   "vertices has 3");
    assert_refused(solver.set_wall_drive(0, five), "velocity has 5");
    assert_refused(solver.set_wall_drive(0, {}, {1}, 1), "load has 1");
    assert_refused(solver.scatter(Sizes::mixture({1, 2}, {1}), 5), "shares has 1");
    assert_refused(generate_positions(Region::box({0, 0}, {1}), 2, 1, 5), "upper has 1");
    assert_true(equal(solver.positions(), {0, 0, 1, 0, 2, 0}));
}

TEST(errors_are_thrown_and_stops_are_returned)
{
    assert_refused(Solver(9), "dimension is 9");
    Task task(scene_cluster(2, 20, 1));
    Solver solver = task.spheres();
    assert_refused(solver.set_parameter("colour", 1), "colour");
    assert_refused(solver.index(999), "999");
    assert_error(solver.load_file("absent/file"), PACKING_ERROR_FILE, "absent/file");
    assert_error(solver.load({}), PACKING_ERROR_FORMAT, "cut short");
    assert_error(generate_positions(Region::ball({0, 0}, 1), 2, 1, SIZE_MAX / 2 + 2),
                 PACKING_ERROR_MEMORY, "count");

    assert_int_equal(solver.step(), PACKING_RUNNING);
    solver.cancel();
    assert_int_equal(solver.run(), PACKING_CANCELLED);
    solver.set_parameter("max_iterations", 2);
    assert_near(solver.parameter("max_iterations"), 2, 0);
    assert_int_equal(solver.run(), PACKING_LIMIT);
    assert_non_null(std::strstr(solver.message().c_str(), "max_iterations"));
    solver.set_parameter("max_iterations", "auto");
    assert_solves(task, solver);
    assert_near(solver.objective_value(),
                check_objective(&task, solver.positions().data(), nullptr), 1e-9);
    assert_at_most(solver.max_overlap(), task.overlap_tolerance);
    assert_between(solver.residual(), 1e-12, task.tolerance);
    assert_true(solver.iterations() > 3 && solver.evaluations() >= solver.iterations());
    assert_int_equal(solver.contacts().size(), solver.contact_count());
}

// NOLINTBEGIN(bugprone-use-after-move)
TEST(what_was_moved_from_throws_until_it_is_assigned_to)
{
    Task task(scene_cluster(2, 10, 1));
    Solver first = task.spheres();
    Solver second = std::move(first);
    assert_true(second && !first && first.native() == nullptr);
    first.cancel();
    assert_error(first.size(), PACKING_ERROR_STATE, "Solver was moved from");
    assert_error(first.run(), PACKING_ERROR_STATE, "moved from");
    assert_error(first.clone(), PACKING_ERROR_STATE, "moved from");
    assert_error(first.set_progress(nullptr), PACKING_ERROR_STATE, "moved from");
    assert_error(Search(first, PACKING_SEARCH_LEAST), PACKING_ERROR_STATE, "moved from");
    first = std::move(second);
    assert_solves(task, first);

    Search search(first, PACKING_SEARCH_LEAST);
    const Search other_search = std::move(search);
    assert_error(search.step(), PACKING_ERROR_STATE, "Search was moved from");
    Data data;
    const Data other_data = std::move(data);
    assert_error(data.size(), PACKING_ERROR_STATE, "Data was moved from");
}
// NOLINTEND(bugprone-use-after-move)

TEST(spheres_are_edited_by_id)
{
    Solver solver(2);
    solver.set_spheres({}, {});
    const std::vector<Id> ids = solver.add_spheres({{0, 0}, {5, 0}}, {1, 2});
    const Id last = solver.add_sphere({9, 0}, 3);
    solver.remove_spheres({ids[0]});
    assert_true(solver.size() == 2 && solver.id(0) == last && solver.index(ids[1]) == 1);
    solver.set_property(PACKING_POSITION, {last}, {6, 1});
    solver.set_property(PACKING_GROUP, {0, 1});
    assert_true(equal(solver.positions(), {6, 1, 5, 0}));
    assert_true(equal(solver.property(PACKING_RADIUS, {ids[1], last}), {2, 3}));
    assert_true(solver.max_overlap() > 0.5);
    solver.set_collision(0, 1, false);
    assert_near(solver.max_overlap(), 0, 0);

    // No ids are no spheres, where a null pointer in C would be all of them.
    const std::vector<Id> nobody;
    solver.set_property(PACKING_RADIUS, nobody, {});
    solver.remove_spheres(nobody);
    assert_true(solver.property(PACKING_RADIUS, nobody).empty() && solver.size() == 2);
}

TEST(a_problem_with_walls_and_links_is_certified)
{
    Task task(scene_cluster(2, 12, 2));
    problem_set_cube(&task, -6, 6, false);
    task.objective = OBJECTIVE_FIELD;
    task.field[1] = -1;
    packing_wall *const bowl = problem_add_wall(&task, PACKING_BALL);
    bowl->radius = 4;
    bowl->inside = 1;
    problem_add_link(&task, 0, 1, 1.5, PACKING_LINK_FIXED);

    Solver solver = task.spheres();
    solver.set_box({-6, -6}, {6, 6});
    solver.set_field({0, -1});
    const Id wall = task.wall_ids[0] = solver.add_wall(Wall::ball({1, 1}, 2, Side::outside));
    solver.set_wall(wall, Wall::ball({0, 0}, 4, Side::inside));
    solver.add_links({solver.id(0)}, {solver.id(1)}, {1.5}, PACKING_LINK_FIXED);
    assert_solves(task, solver);
    assert_near(solver.wall_force(wall)[1], -12, 0.1);
    assert_near(solver.links().at(0).distance, 1.5, 1e-6);
    assert_near(solver.room(), 16 * M_PI, 0.1);
    assert_near(solver.summary().fraction, 12 * 0.25 / 16, 1e-12);

    solver.remove_links({solver.id(0)}, {solver.id(1)});
    solver.remove_wall(wall);
    assert_true(solver.links().empty() && solver.walls().empty());
}

TEST(time_steps_are_certified)
{
    Task task(scene_crowd(2, 30, 1));
    task.objective = OBJECTIVE_QUADRATIC;
    Solver solver = task.spheres();
    std::vector<double> wishes(2 * task.count);
    for (int step = 0; step < 10; ++step) {
        const std::vector<double> before = solver.positions();
        wish_for_centre(&task, before.data(), 1, wishes.data());
        assert_ok(solver.native(), solver.advance(0.2, wishes));
        assert_certified(check_advance(&task, solver.native(), before.data(), 0.2, wishes.data()));
    }
    const std::vector<double> before = solver.positions();
    assert_ok(solver.native(), solver.advance(0.01));
    assert_certified(check_advance(&task, solver.native(), before.data(), 0.01, nullptr));
}

TEST(walls_are_driven_and_read_back)
{
    Solver solver(2);
    solver.set_spheres({0, 0}, {1});
    solver.set_box({-9, -9}, {9, 9});
    const Id floor = solver.add_wall(Wall::half_space({0, -5}, {0, 2}));
    const Id door = solver.add_wall(Wall::facets({{5, 0}, {5, 1}}));
    solver.set_wall_drive(door, {1, 2});
    solver.set_wall_drive(box_wall(1, true), {}, {0, -4}, 0.5);
    assert_ok(solver.native(), solver.advance(0.5, {0, 0}));
    solver.set_wall_drive(door, {});
    assert_ok(solver.native(), solver.advance(0.5, {0, 0}));

    assert_near(solver.wall_position(box_wall(1, true))[1], 7, 1e-9);
    assert_true(solver.walls() == (std::vector<Id>{floor, door}));
    assert_true(equal(solver.wall(floor).point, {0, -5}) &&
                equal(solver.wall(floor).direction, {0, 1}));
    solver.set_wall(door, solver.wall(door));
    assert_true(equal(solver.wall(door).vertices, {5.5, 1, 5.5, 2}));

    Solver in_3d(3);
    const Wall tube =
        in_3d.wall(in_3d.add_wall(Wall::cylinder({1, 2, 3}, {0, 0, 1}, 4, Side::inside)));
    assert_true(tube.shape == PACKING_CYLINDER && tube.side == Side::inside && tube.radius == 4);
}

TEST(cells_and_gravity_are_passed_on)
{
    Solver solver(2);
    solver.set_cell({1, 2}, {{8, 0}, {3, 9}}, {true, false});
    const Cell cell = solver.cell();
    assert_true(equal(cell.origin, {1, 2}) && equal(cell.edges, {8, 0, 3, 9}));
    assert_true(cell.periodic == (std::vector<int>{1, 0}));
    solver.set_box({-50, -50}, {50, 60});
    assert_true(equal(solver.box().lower, {-50, -50}) && equal(solver.box().upper, {50, 60}));

    solver.set_spheres({0, 0}, {1});
    solver.set_gravity();
    assert_ok(solver.native(), solver.advance(1));
    solver.set_gravity({2, 0});
    assert_ok(solver.native(), solver.advance(1));
    assert_true(equal(solver.positions(), {2, -1}));
}

TEST(clones_and_checkpoints_go_on_with_the_same_bits)
{
    Task task(scene_cluster(3, 20, 3));
    Solver solver = task.spheres();
    assert_int_equal(solver.step(), PACKING_RUNNING);
    Solver copies[] = {solver.clone(), Solver(1), Solver(1)};
    copies[1].load(solver.save());
    solver.save_file("calls.checkpoint");
    copies[2].load_file("calls.checkpoint");
    assert_solves(task, solver);
    for (Solver &copy : copies) {
        assert_solves(task, copy);
        assert_int_equal(hash_of_state(copy.native()), hash_of_state(solver.native()));
    }
}

TEST(each_law_and_region_is_the_one_named)
{
    const auto sorted = [](const Sizes &sizes, std::size_t count) {
        std::vector<double> radii = generate_radii(sizes, 3, 1, count);
        std::sort(radii.begin(), radii.end());
        return radii;
    };
    assert_true(equal(sorted(Sizes::equal(2), 2), {2, 2}));
    assert_true(equal(sorted(Sizes::mixture({1, 2}, {3, 1}), 4), {1, 1, 1, 2}));
    assert_true(equal(generate_radii(Sizes::list({3, 1}), 3, 1, 3), {3, 1, 3}));
    assert_near(sorted(Sizes::uniform(1, 3), 101)[25], 1.5, 0.02);
    assert_near(sorted(Sizes::normal(5, 1, 1), 101)[84], 6, 0.05);
    assert_near(sorted(Sizes::log_normal(2, 0.5), 101)[84], 2 * std::exp(0.5), 0.05);
    assert_between(sorted(Sizes::sieve({1, 2}, {0, 1}), 101)[50], 1.1, 1.4);
    assert_true(sorted(Sizes::equal(1), 0).empty());
    assert_refused(sorted(Sizes::equal(-1), 1), "radius");

    assert_true(equal(generate_positions(Region::gaussian({1, 2}, 0), 2, 1, 2), {1, 2, 1, 2}));
    assert_true(equal(generate_positions(Region::box({1, 2}, {1, 2}), 2, 1, 1), {1, 2}));
    assert_near(generate_positions(Region::ball({7, 2}, 1), 2, 1, 1)[0], 7, 1);
    assert_near(generate_positions(Region::cylinder({1, 2, 0}, 1, 8, 9), 3, 1, 1)[2], 8.5, 0.5);
}

TEST(a_search_fills_a_box_while_its_solver_moves)
{
    Solver first(2);
    first.set_box({0, 0}, {4, 4}, {true, true});
    first.set_parameter("objective", "none");
    const double side = 4 * first.scatter(Sizes::equal(0.5), 40, 0.5);
    assert_near(side * side, 40 * M_PI / 4 / 0.5, 1e-9);
    Search search(first, PACKING_SEARCH_FILL);
    const Solver solver = std::move(first);
    assert_int_equal(search.step(), PACKING_RUNNING);
    assert_ok(solver.native(), search.run());

    Task task(problem_create(2, 40));
    problem_set_cube(&task, 0, side, true);
    task.objective = OBJECTIVE_NONE;
    assert_certified(check_run(&task, solver.native()));
    assert_true(search.report().iterations > 0);
    assert_between(solver.bond_order(), 1e-9, 0.9);
    const std::vector<double> g = solver.pair_correlation(1.8, 2);
    assert_true(g.size() == 2 && g[0] == 0 && g[1] > 0.5);
}

TEST(a_search_takes_options_and_may_outlive_its_solver)
{
    std::optional<Solver> solver(2);
    solver->set_box({0, 0}, {3.1, 1.1});
    solver->set_parameter("objective", "none");
    SearchOptions options;
    options.sizes = Sizes::equal(0.5);
    options.quick = true;
    options.effort = -1;
    assert_refused(Search(*solver, PACKING_SEARCH_MOST, options), "effort");
    options.effort = 0;
    assert_ok(solver->native(), Search(*solver, PACKING_SEARCH_MOST, options).run());
    Task task(problem_create(2, 3));
    problem_set_cube(&task, 0, 3.1, false);
    task.upper[1] = 1.1;
    task.objective = OBJECTIVE_NONE;
    assert_certified(check_run(&task, solver->native()));

    options = {};
    options.max_iterations = 2;
    Search search(*solver, PACKING_SEARCH_JAM, options);
    solver.reset();
    assert_int_equal(search.run(), PACKING_LIMIT);
}

TEST(files_are_written_and_read)
{
    Data out;
    assert_true(out.positions().empty() && !out.box() && !out.cell());
    assert_error(out.set_box({0}, {1}), PACKING_ERROR_STATE, "no spheres");
    assert_refused(out.set_spheres(0, {}, {}), "dimension is 0");
    assert_refused(out.set_spheres(3, {1, 1, 1}, {1, 1}), "radii has 2");
    out.set_spheres(3, {{0, 0, 0}, {0, 0, 0}}, {0.5, 0.25});
    assert_refused(out.set_positions({1, 1, 1}), "positions has 3");
    assert_refused(out.set_column("charge", {1}), "values has 1");
    assert_refused(out.set_cell({0, 0, 0}, {1, 1, 1}), "edges has 3");
    assert_refused(out.check_output("calls.xyz", "novel"), "novel");
    out.set_positions({{2, 2, 2}, {3, 3, 3}});
    out.set_column("charge", {-1, 7});
    out.set_cell({0, 0, 0}, {{9, 0, 0}, {1, 9, 0}, {0, 0, 9}}, {1, 1, 1});
    out.write("calls.xyz");

    Data in;
    assert_error(in.read("calls.xyz"), PACKING_ERROR_FORMAT, "calls.xyz");
    in.set_option("tilted", "yes");
    in.read("calls.xyz");
    assert_true(in.dimension() == 3 && in.positions() == out.positions() &&
                equal(in.radii(), {0.5, 0.25}));
    assert_true(equal(in.cell().value().edges, {9, 0, 0, 1, 9, 0, 0, 0, 9}));
    assert_true(in.column_names().back() == "charge" && in.text("charge", 1) == "7" &&
                !in.text("charge", 2));
    in.set_box({0, 0, 0}, {4, 5, 6}, {0, 1, 0});
    assert_true(equal(in.box().value().upper, {4, 5, 6}) && in.box().value().periodic[1] == 1 &&
                !in.cell());
    in.write("calls.csv");
    assert_false(in.notes().empty());
    in.remove_box();
    assert_false(in.box().has_value());
}

TEST(solids_and_contacts_pass_between_a_file_and_a_solver)
{
    Data data;
    data.write_bytes("calls.txt", "0 0\n4 0\n0 3\n");
    assert_error(data.solid(Side::inside), PACKING_ERROR_STATE, "no solid");
    data.set_option("solid", "yes");
    data.read("calls.txt");
    Solver solver(2);
    solver.add_wall(data.solid(Side::inside));
    assert_near(solver.room(), 6, 1e-9);

    data.reset_option("solid");
    data.read_bytes("two", "x,y,r\n1,1,0.5\n1.2,1.1,0.5\n");
    solver.set_spheres(data.positions(), data.radii());
    solver.set_field({-1, -1});
    assert_int_equal(solver.run(), PACKING_OK);
    assert_true(solver.contact_count() == 1 && solver.contacts().size() > 1);
    data.set_contacts(solver.contacts());
    data.write("calls.vtk");
    std::string text;
    std::getline(std::ifstream("calls.vtk"), text, '\0');
    assert_non_null(std::strstr(text.c_str(), "\nCELLS 3 7\n")); // two points and one line
}

int main()
{
    const CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_range_goes_in_and_out),
        cmocka_unit_test(a_wrong_length_names_its_argument),
        cmocka_unit_test(errors_are_thrown_and_stops_are_returned),
        cmocka_unit_test(what_was_moved_from_throws_until_it_is_assigned_to),
        cmocka_unit_test(spheres_are_edited_by_id),
        cmocka_unit_test(a_problem_with_walls_and_links_is_certified),
        cmocka_unit_test(time_steps_are_certified),
        cmocka_unit_test(walls_are_driven_and_read_back),
        cmocka_unit_test(cells_and_gravity_are_passed_on),
        cmocka_unit_test(clones_and_checkpoints_go_on_with_the_same_bits),
        cmocka_unit_test(each_law_and_region_is_the_one_named),
        cmocka_unit_test(a_search_fills_a_box_while_its_solver_moves),
        cmocka_unit_test(a_search_takes_options_and_may_outlive_its_solver),
        cmocka_unit_test(files_are_written_and_read),
        cmocka_unit_test(solids_and_contacts_pass_between_a_file_and_a_solver),
    };
    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
