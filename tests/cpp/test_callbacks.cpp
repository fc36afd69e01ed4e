// Callbacks in C++: what they compute, how long they live, and where their exceptions go.
#include <atomic>
#include <thread>

#include "testing.hpp"

using namespace packing;

// Derived from nothing, so that only the very object thrown can be caught.
struct Trouble {
    int number;
};

static int thrown_by(const std::function<void()> &call)
{
    try {
        call();
    } catch (const Trouble &trouble) {
        return trouble.number;
    }
    return 0;
}

#define assert_throws(call, number) assert_int_equal(thrown_by([&] { (void)(call); }), number)

// The three below are quartic_well(), cubic_constraint() and a ball of radius 3 that contains.
static void well(Input positions, Output gradient)
{
    quartic_well().gradient(nullptr, 2, positions.size() / 2, positions.data(), gradient.data());
}

static Phi cubic(double distance, double contact_distance)
{
    Phi phi{};
    cubic_constraint().evaluate(nullptr, 1, &distance, &contact_distance, &phi.value, &phi.slope);
    return phi;
}

static double bowl(Input point, Output gradient)
{
    const double length = std::hypot(point[0], point[1]);
    gradient[0] = length > 0 ? -point[0] / length : 1;
    gradient[1] = length > 0 ? -point[1] / length : 0;
    return 3 - length;
}

// Discs in the well and the bowl, for the checker.
struct Scene : Task {
    Scene() : Task(scene_cluster(2, 24, 1))
    {
        objective = OBJECTIVE_CUSTOM;
        custom = quartic_well();
        packing_wall *const wall = problem_add_wall(this, PACKING_BALL);
        wall->radius = 3;
        wall->inside = 1;
    }

    // Gives a solver all four callbacks. Each has a copy of `hook`, and calls it with its number.
    void attach(Solver &solver, const std::function<void(int)> &hook)
    {
        solver.set_objective([hook](Input x, Output gradient) {
            hook(1);
            well(x, gradient);
        });
        solver.set_constraint([hook](double d, double contact) {
            hook(2);
            return cubic(d, contact);
        });
        const Wall wall = Wall::custom([hook](Input x, Output gradient) {
            hook(3);
            return bowl(x, gradient);
        });
        if (solver.walls().empty()) {
            wall_ids[0] = solver.add_wall(wall);
        } else {
            solver.set_wall(wall_ids[0], wall);
        }
        solver.set_progress([hook](const SolverView &) {
            hook(4);
            return false;
        });
    }

    Solver solver(const std::function<void(int)> &hook)
    {
        Solver made = spheres();
        attach(made, hook);
        return made;
    }
};

TEST(callbacks_survive_moves_and_end_with_the_last_clone)
{
    Scene scene;
    const auto heard = std::make_shared<unsigned>(0);
    std::vector<Solver> solvers;
    solvers.push_back(scene.solver([heard](int number) { *heard |= 1U << number; }));
    assert_int_equal(solvers[0].step(), PACKING_RUNNING);
    solvers.push_back(solvers[0].clone());
    assert_solves(scene, solvers[0]);
    const std::uint64_t hash = hash_of_state(solvers[0].native());

    solvers.erase(solvers.begin());
    *heard = 0;
    assert_solves(scene, solvers[0]);
    assert_int_equal(*heard, 0b11110);
    assert_int_equal(hash_of_state(solvers[0].native()), hash);
    solvers.clear();
    assert_int_equal(heard.use_count(), 1);
}

TEST(a_callback_is_freed_when_it_is_replaced_and_kept_when_that_fails)
{
    Scene scene;
    const auto token = std::make_shared<int>();
    Solver solver = scene.solver([token](int) {});
    assert_refused(solver.set_objective(nullptr), "gradient");
    assert_refused(solver.set_constraint(nullptr), "evaluate");
    assert_refused(solver.set_wall(scene.wall_ids[0], Wall::custom(nullptr)), "distance");
    assert_refused(solver.set_wall(scene.wall_ids[0], Wall::ball({0, 0}, -1, Side::inside)),
                   "radius");
    assert_refused(solver.set_wall(99, Wall::custom([token](Input, Output) { return 1.0; })), "99");
    assert_error(solver.load({1, 2, 3}), PACKING_ERROR_FORMAT, "checkpoint");
    assert_int_equal(token.use_count(), 5);
    assert_solves(scene, solver);

    solver.set_objective(well);
    solver.set_constraint(cubic);
    solver.set_progress(nullptr);
    solver.set_wall(scene.wall_ids[0], Wall::ball({0, 0}, 3, Side::inside));
    solver.remove_wall(solver.add_wall(Wall::custom([token](Input, Output) { return 1.0; })));
    assert_int_equal(token.use_count(), 1);
    assert_solves(scene, solver);
}

TEST(a_load_keeps_progress_and_the_others_are_attached_again)
{
    Scene scene;
    const auto token = std::make_shared<int>();
    Solver solver = scene.solver([token](int) {});
    assert_int_equal(solver.step(), PACKING_RUNNING);
    Solver unbroken = scene.solver([](int) {});
    assert_solves(scene, unbroken);

    solver.load(solver.save());
    assert_int_equal(token.use_count(), 2);
    assert_error(solver.run(), PACKING_ERROR_STATE, "");
    scene.attach(solver, [](int) {});
    assert_solves(scene, solver);
    assert_int_equal(hash_of_state(solver.native()), hash_of_state(unbroken.native()));
}

TEST(an_exception_comes_out_once_and_the_solve_goes_on)
{
    Scene scene;
    for (int thrower = 1; thrower <= 4; ++thrower) {
        const int stride = thrower == 2 || thrower == 3 ? 23 : 1;
        for (int turn = 0; turn < 12; ++turn) {
            int wait = turn * stride;
            Solver solver = scene.solver([&](int number) {
                if (number == thrower && wait-- == 0) {
                    throw Trouble{number};
                }
            });
            Solver twin = solver.clone();
            assert_throws(solver.run(), thrower);
            assert_int_equal(solver.step(), PACKING_RUNNING);

            wait = turn * stride;
            const auto step_on = [&] {
                while (twin.step() == PACKING_RUNNING) {
                }
            };
            assert_throws(step_on(), thrower);
            assert_solves(scene, twin);
        }
    }
}

// The throw comes at each call of a whole solve in turn. Some come while a step is measured,
// and C reports those a step late.
TEST(no_failure_is_left_over_for_the_next_step)
{
    int late = 0;
    for (int turn = 0, wait = -1; wait < 0; ++turn) {
        Solver solver(2);
        solver.set_spheres({{0, 0}, {0.3, 0.2}});
        solver.set_parameter("algorithm", "nap"); // which has its steps measured often
        solver.set_objective([&](Input positions, Output gradient) {
            wait-- == 0 ? throw Trouble{1} : well(positions, gradient);
        });
        Solver in_c = solver.clone();
        packing_status status = PACKING_RUNNING;
        for (wait = turn; status == PACKING_RUNNING && wait >= 0;) {
            status = packing_step(in_c.native());
        }
        late += status == PACKING_RUNNING;

        wait = turn;
        const int thrown = thrown_by([&] {
            while (solver.step() == PACKING_RUNNING) {
            }
        });
        assert_int_equal(thrown, wait < 0);
        assert_true(thrown == 0 || packing_step(solver.native()) >= 0);
    }
    assert_true(late > 0);
}

TEST(exceptions_come_out_of_getters_time_steps_and_searches)
{
    Scene scene;
    int thrower = 0;
    Solver solver = scene.solver([&](int number) {
        if (number == thrower) {
            throw Trouble{number};
        }
    });
    thrower = 3;
    assert_throws(solver.max_overlap(), 3);
    assert_throws(solver.summary(), 3);
    assert_throws(solver.property(PACKING_OVERLAP), 3);
    assert_throws(solver.advance(0.1), 3);
    assert_true(equal(solver.positions(), {scene.positions, 2 * scene.count}));
    assert_true(std::isnan(solver.objective_value()));

    // Called as C, the function reports the failure in C's way, and no later call throws it.
    assert_int_equal(packing_run(solver.native()), PACKING_ERROR_CALLBACK);
    thrower = 0;
    assert_solves(scene, solver);

    solver.set_objective(well, [&](Input positions) {
        return thrower == 5 ? throw Trouble{5} : check_objective(&scene, positions.data(), nullptr);
    });
    assert_near(solver.objective_value(),
                check_objective(&scene, solver.positions().data(), nullptr), 0);
    Search search(solver, PACKING_SEARCH_LEAST);
    thrower = 4;
    assert_throws(search.step(), 4);
    thrower = 3;
    assert_throws(search.run(), 3);
    thrower = 5;
    assert_throws(search.run(), 5);
    assert_throws(solver.objective_value(), 5);
}

TEST(progress_reads_the_solver_that_runs_and_may_cancel)
{
    Task task(scene_cluster(2, 20, 1));
    Solver solver = task.spheres();
    solver.set_progress([](const SolverView &running) { return running.iterations() == 3; });
    Solver copy = solver.clone();
    assert_int_equal(copy.run(), PACKING_CANCELLED);
    assert_true(copy.iterations() == 3 && solver.iterations() == 0);
    assert_solves(task, copy);
}

TEST(a_callback_cannot_replace_itself)
{
    Scene scene;
    for (int meddler = 1; meddler <= 4; ++meddler) {
        Solver solver(2);
        bool meddling = true;
        solver = scene.solver([&](int number) {
            if (meddling && number == meddler) {
                number == 1   ? solver.set_objective(well)
                : number == 2 ? solver.set_constraint(cubic)
                : number == 3 ? solver.remove_wall(scene.wall_ids[0])
                              : solver.set_progress(nullptr);
            }
        });
        assert_error(solver.run(), PACKING_ERROR_STATE, "own callback");
        meddling = false;
        assert_solves(scene, solver);
    }
}

TEST(a_solve_ends_safely_if_a_callback_assigns_to_its_solver)
{
    Task task(scene_cluster(2, 20, 1));
    Solver solver = task.spheres();
    const auto calls = std::make_shared<int>(0);
    solver.set_progress([&solver, calls](const SolverView &running) {
        solver = Solver(5);
        return ++*calls == 3 || running.dimension() != 2;
    });
    assert_int_equal(solver.run(), PACKING_CANCELLED);
    assert_true(*calls == 3 && calls.use_count() == 1 && solver.dimension() == 5);
}

TEST(a_solve_within_a_callback_keeps_its_exception_to_itself)
{
    Scene scene;
    Solver inner = scene.solver([](int) { throw Trouble{7}; });
    int caught = 0;
    Solver outer = scene.solver([&](int number) {
        if (number == 4) {
            caught += thrown_by([&] { (void)inner.run(); }) == 7;
            caught += packing_run(inner.native()) == PACKING_ERROR_CALLBACK;
            if (caught == 6) {
                throw Trouble{8};
            }
        }
    });
    assert_throws(outer.run(), 8);
    assert_int_equal(outer.iterations(), 3);
}

TEST(clones_on_threads_get_their_own_exceptions)
{
    static thread_local int own_number = 0;
    std::atomic<int> arrived{0};
    Scene scene;
    // All three are inside the one shared callback before any leaves it.
    Solver solver = scene.solver([&](int number) {
        if (number == 4 && arrived < 3) {
            for (++arrived; arrived < 3;) {
                std::this_thread::yield();
            }
            if (own_number != 0) {
                throw Trouble{own_number};
            }
        }
    });
    int caught[2] = {};
    const auto work = [&](Solver copy, int number) {
        own_number = number;
        caught[number - 1] = thrown_by([&] { (void)copy.run(); });
    };
    std::thread first(work, solver.clone(), 1), second(work, solver.clone(), 2);
    const packing_status status = solver.run();
    first.join();
    second.join();
    assert_true(caught[0] == 1 && caught[1] == 2 && status == PACKING_OK);
    assert_certified(check_run(&scene, solver.native()));
}

TEST(an_objective_may_change_in_mid_solve)
{
    double centre = 0;
    Solver solver(1);
    solver.set_spheres({3, 3.1});
    solver.set_objective([&](Input x, Output gradient) {
        gradient[0] = x[0] - centre;
        gradient[1] = x[1] - centre;
    });
    assert_int_equal(solver.step(), PACKING_RUNNING);
    centre = 5;
    solver.objective_changed();
    assert_int_equal(solver.run(), PACKING_OK);
    const std::vector<double> x = solver.positions();
    assert_near(std::min(x[0], x[1]), 4.5, 0.02);
    assert_near(std::max(x[0], x[1]), 5.5, 0.02);
}

int main()
{
    const CMUnitTest tests[] = {
        cmocka_unit_test(callbacks_survive_moves_and_end_with_the_last_clone),
        cmocka_unit_test(a_callback_is_freed_when_it_is_replaced_and_kept_when_that_fails),
        cmocka_unit_test(a_load_keeps_progress_and_the_others_are_attached_again),
        cmocka_unit_test(an_exception_comes_out_once_and_the_solve_goes_on),
        cmocka_unit_test(no_failure_is_left_over_for_the_next_step),
        cmocka_unit_test(exceptions_come_out_of_getters_time_steps_and_searches),
        cmocka_unit_test(progress_reads_the_solver_that_runs_and_may_cancel),
        cmocka_unit_test(a_callback_cannot_replace_itself),
        cmocka_unit_test(a_solve_ends_safely_if_a_callback_assigns_to_its_solver),
        cmocka_unit_test(a_solve_within_a_callback_keeps_its_exception_to_itself),
        cmocka_unit_test(clones_on_threads_get_their_own_exceptions),
        cmocka_unit_test(an_objective_may_change_in_mid_solve),
    };
    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
