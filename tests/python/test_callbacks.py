"""Callbacks, exceptions, signals, threads and forks."""

import multiprocessing
import signal
import sys
import threading
import time

import numpy as np
import packing
import pytest
from checker import assert_apart, assert_balanced, cloud


class Trouble(Exception):
    pass


def fails_at(call, function):
    calls = iter(range(10**9))

    def failing(*arguments):
        if next(calls) == call:
            raise Trouble
        return function(*arguments)

    return failing


def floor(points):
    return points[:, 1], [[0, 1]] * len(points)


def phi(distances, contact):
    return contact**2 - distances**2, -2 * distances


@pytest.mark.parametrize("call", [0, 1, 7])
@pytest.mark.parametrize("kind", ["objective", "constraint", "wall", "progress"])
def test_an_exception_comes_out_and_the_solve_goes_on(kind, call):
    solver = packing.Solver(cloud(20), 0.5)
    at = {kind: call}
    solver.set_objective(fails_at(at.get("objective"), lambda x: x))
    solver.set_constraint(fails_at(at.get("constraint"), phi))
    solver.add_wall(packing.Distance(fails_at(at.get("wall"), floor)))
    with pytest.raises(Trouble):
        solver.run(progress=fails_at(at.get("progress"), lambda _: False))
    assert solver.run() == "ok"
    assert_apart(solver)
    assert_balanced(solver, -solver.positions)


def test_an_exception_in_any_step_is_raised_once():
    for call in range(130):
        solver = packing.Solver(cloud(10, side=3), 0.5, algorithm="nav")
        solver.set_objective(fails_at(call, lambda x: x))
        with pytest.raises(Trouble):
            while True:
                solver.step()
        assert solver.step() in ("running", "ok")


def test_an_exception_comes_out_of_getters_time_steps_and_searches():
    def broken():
        return packing.Solver(cloud(9), walls=packing.Distance(fails_at(0, floor)))

    for call in [
        lambda s: s.max_overlap,
        lambda s: s.advance(1),
        lambda s: s.search("least"),
        lambda s: s.summary,
        lambda s: packing.Film().add(s),
    ]:
        with pytest.raises(Trouble):
            call(broken())
    solver = packing.Solver(cloud(9))
    solver.set_objective(lambda x: x, fails_at(0, lambda x: np.sum(x**2) / 2))
    with pytest.raises(Trouble):
        solver.objective_value
    assert solver.objective_value == pytest.approx(np.sum(cloud(9) ** 2) / 2)


@pytest.mark.parametrize(
    "gradient, words",
    [
        (lambda x: x[1:], r"gradient has shape \(4, 2\)"),
        (lambda x: None, "gradient has shape"),
        (lambda x: x * np.nan, "finite"),
    ],
)
def test_a_bad_result_of_a_callback_is_named(gradient, words):
    solver = packing.Solver(cloud(5))
    solver.set_objective(gradient)
    with pytest.raises(ValueError, match=words):
        solver.run()


def test_a_callback_may_read_but_not_change():
    solver, seen = packing.Solver(cloud(20)), []
    assert solver.run(progress=lambda s: seen.append(s.iterations) or len(seen) == 3) == "cancelled"
    assert seen == [1, 2, 3]
    for change in [lambda s: s.step(), lambda s: s.set_objective(abs), lambda s: s.search("least")]:
        with pytest.raises(ValueError, match="its own callback"):
            solver.run(progress=change)
    assert solver.run() == "ok"


def endless():
    """With tolerance 0 there is no certificate to end on."""
    return packing.Solver(
        cloud(300), algorithm="daha", tolerance=0, max_iterations=10**12, max_seconds=60
    )


def endless_with_callback():
    solver = endless()
    solver.set_objective(np.positive)
    return solver


@pytest.mark.parametrize(
    "solve",
    [
        lambda: endless().run(),
        lambda: endless_with_callback().run(),
        lambda: packing.densest(count=30, dimension=2, container="ball", seconds=60),
    ],
)
def test_ctrl_c_stops_a_solve(solve):
    """The timer's handler is that of Ctrl-C."""
    fired = []

    def interrupt(number, frame):
        fired.append(frame)
        signal.default_int_handler(number, frame)

    before = signal.signal(signal.SIGALRM, interrupt)
    began = time.monotonic()
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.1)
            solve()
    finally:
        signal.signal(signal.SIGALRM, before)
    assert len(fired) == 1 and time.monotonic() - began < 60, "it ran to its time limit"


def test_other_threads_run_during_a_solve_and_can_cancel_it():
    solver = endless()
    timer = threading.Timer(0.05, solver.cancel)
    timer.start()
    assert solver.run() == "cancelled" and solver.iterations > 1
    timer.join()


def test_threads_that_share_a_solver_take_turns():
    solver, statuses = packing.Solver(cloud(200, side=14), objective="none"), []

    def work():
        for _ in range(20):
            ids = solver.add_spheres(cloud(30, side=14))
            statuses.append(solver.run())
            solver.remove_spheres(ids)

    threads = [threading.Thread(target=work) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert statuses == ["ok"] * 60 and solver.count == 200


def threaded_solve():
    return packing.separate(cloud(20_000, 3, 30), 0.5, threads=2).positions.sum()


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_child_forked_after_a_threaded_solve_can_solve():
    expected = threaded_solve()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(threaded_solve).get(timeout=60) == expected
