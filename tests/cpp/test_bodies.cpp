// Capsules, ellipsoids and clumps through the C++ interface.
#include "testing.hpp"

using namespace packing;

TEST(each_property_has_its_width)
{
    Solver flat(2), solid(3);
    flat.set_spheres({{0, 0}, {9, 0}});
    flat.set_property(PACKING_ORIENTATION, {0, 1});
    flat.set_property(PACKING_SPIN, {2, 3});
    flat.set_property(PACKING_SEMI_AXES, {{0, 0}, {2, 1}});
    assert_near(flat.property(PACKING_ORIENTATION).at(1), 1, 1e-15);
    assert_true(equal(flat.property(PACKING_SPIN), {2, 3}));
    assert_true(equal(flat.property(PACKING_KIND), {PACKING_BODY_SPHERE, PACKING_BODY_ELLIPSOID}));

    const Id body = solid.add_sphere({0, 0, 0}, 1);
    solid.set_property(PACKING_ORIENTATION, {body}, {0, 0, 0, 2});
    solid.set_property(PACKING_SPIN, {1, 2, 3});
    solid.set_property(PACKING_SEMI_AXES, {4, 5, 6});
    assert_true(equal(solid.property(PACKING_ORIENTATION, {body}), {0, 0, 0, 1}));
    assert_true(equal(solid.property(PACKING_SPIN), {1, 2, 3}));
    assert_true(equal(solid.property(PACKING_SEMI_AXES), {4, 5, 6}));
    assert_refused(solid.set_property(PACKING_ORIENTATION, {1, 0, 0}), "but must have 4");
}

TEST(each_form_is_the_one_named)
{
    Solver solver(2);
    solver.set_spheres({0, 0}, {2});
    solver.set_form(Form::ellipsoid({3, 2}));
    assert_true(equal(solver.property(PACKING_SEMI_AXES), {6, 4}));

    const std::size_t number = solver.add_clump({{-1, 0}, {2, 0}}, {1, 3});
    solver.set_form(Form::clump(number));
    assert_true(equal(solver.property(PACKING_CLUMP), {1}));
    assert_true(equal(solver.clump(number).centres, {-1, 0, 2, 0}));
    assert_true(equal(solver.clump(number).radii, {1, 3}));

    solver.set_property(PACKING_RADIUS, {2});
    solver.set_form(Form::capsule(3).aligned({3, 4}));
    assert_true(equal(solver.property(PACKING_LENGTH), {12}));
    assert_near(solver.orientation_tensor().at(1), 0.48, 1e-12);
    assert_near(solver.orientation_tensor().at(3), 0.64, 1e-12);
    assert_near(solver.nematic_order(), 1, 1e-12);

    assert_refused(solver.clump(2), "no clump 2");
    assert_refused(solver.add_clump({0, 0}, {1, 1}), "radii has 2 numbers, but must have 1");
    assert_refused(solver.set_form(Form::ellipsoid({1, 2, 3})), "axes has 3 numbers");
    assert_refused(solver.set_form(Form::capsule(1).aligned({0, 0, 1})), "direction has 3 numbers");
    assert_refused(Solver(4).set_form(Form::ellipsoid({1, 2, 3, 4})), "2 or 3 axes, not 4");
}

TEST(scatter_and_searches_take_a_form)
{
    Solver solver(2);
    solver.set_box({0, 0}, {4, 4});
    solver.set_parameter("objective", "none");
    solver.scatter(Sizes::equal(0.5).shaped(Form::capsule(2)), 2);
    assert_true(equal(solver.property(PACKING_LENGTH), {2, 2}));

    SearchOptions options;
    options.sizes = Sizes::equal(0.5).shaped(Form::capsule(1));
    options.quick = true;
    options.max_iterations = 20;
    assert_int_equal(Search(solver, PACKING_SEARCH_MOST, options).run(), PACKING_OK);
    assert_true(solver.size() > 2);
    assert_true(solver.property(PACKING_LENGTH) == std::vector<double>(solver.size(), 1));
}

TEST(a_contact_has_two_arms)
{
    Solver solver(2);
    solver.set_spheres({{0, 0}, {3, 0}}, {0.5, 1});
    solver.set_property(PACKING_LENGTH, {2, 0});
    assert_true(solver.contact_points().empty());
    assert_int_equal(solver.advance(1, {{1, 0}, {-1, 0}}), PACKING_OK);
    const std::vector<double> points = solver.contact_points(), expected{1.5, 0, -1, 0};
    assert_int_equal(points.size(), expected.size());
    for (std::size_t k = 0; k < points.size(); ++k) {
        assert_near(points[k], expected[k], 1e-3);
    }
}

TEST(a_file_holds_shapes)
{
    Data data, back;
    data.set_spheres(3, {{0, 0, 0}, {5, 5, 5}}, {1, 1});
    assert_int_equal(data.add_clump(3, {{-1, 0, 0}, {1, 0, 0}}, {1, 1}), 1);
    data.set_property(PACKING_CLUMP, {1, 0});
    data.set_property(PACKING_SEMI_AXES, {{0, 0, 0}, {2, 3, 4}});
    data.set_property(PACKING_ORIENTATION, {{0, 1, 0, 0}, {0, 0, 1, 0}});
    data.write("bodies.csv");

    back.add_clump(3, {{-1, 0, 0}, {1, 0, 0}}, {1, 1});
    back.set_option("shape", "ellipsoid,clump");
    back.read("bodies.csv");
    assert_true(equal(back.property(PACKING_KIND), {PACKING_BODY_CLUMP, PACKING_BODY_ELLIPSOID}));
    assert_true(equal(back.property(PACKING_SEMI_AXES), {0, 0, 0, 2, 3, 4}));
    assert_true(equal(back.property(PACKING_ORIENTATION), {0, 1, 0, 0, 0, 0, 1, 0}));
    assert_refused(back.set_property(PACKING_ORIENTATION, {0, 1}), "but must have 8");
    assert_refused(back.property(PACKING_SPIN), "a file has no property");
}

int main()
{
    const CMUnitTest tests[] = {
        cmocka_unit_test(each_property_has_its_width),
        cmocka_unit_test(each_form_is_the_one_named),
        cmocka_unit_test(scatter_and_searches_take_a_form),
        cmocka_unit_test(a_contact_has_two_arms),
        cmocka_unit_test(a_file_holds_shapes),
    };
    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
