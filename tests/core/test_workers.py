"""Worker threads: they do the work, and never get in a program's way."""

import gc
import os
import subprocess
import sys
import threading
import time
from pathlib import Path
from textwrap import dedent

import pytest

import pathing
from pathing import Grid, Pathfinder
from tests.core.maps import landscape, mainland_pairs, serpentine, settle
from tests.core.oracle import Oracle

needs_workers = pytest.mark.skipif(
    not pathing.compiled, reason="interpreted kernels use no workers"
)
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it uses Linux's own calls")

BUSY_FINDER = """
    import os, sys, time
    import numpy as np
    from pathing import Grid, Pathfinder
    costs = np.random.default_rng(0).choice([1.0, 2, 5], (600, 600))
    finder = Pathfinder(Grid(costs), threads=2)
    routes = [finder.request((0, y), (599, 599 - y), wait=True) for y in range(6)]
    for _ in range(3):
        finder.update(0.1)
"""


@pytest.fixture
def new_threads():
    before = set(threading.enumerate())
    return lambda: set(threading.enumerate()) - before


def run(*programs):
    source = "".join(map(dedent, programs))
    done = subprocess.run(
        [sys.executable, "-W", "ignore", "-c", source], capture_output=True, text=True, timeout=120
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


def play_until(finder, is_done):
    """Give `update` next to no time, and count the frames."""
    for frame in range(5000):
        finder.update(0.001)
        if is_done():
            return frame
        time.sleep(0.004)
    raise AssertionError("it never ended")


def long_route(**options):
    finder = Pathfinder(Grid(serpentine(400, 301)), **options)
    return finder, finder.request((0, 0), (0, 300), wait=True)


@needs_workers
def test_a_worker_searches_between_frames():
    finder, route = long_route(threads=1, waypoints=0)
    frames = play_until(finder, lambda: not route.pending)
    # By itself, `update` would take under a hundred steps a frame.
    assert finder.stats.expanded > 60_000 > 200 * frames
    Oracle.of(finder.grid).check(route.path, (0, 0), (0, 300))


@needs_workers
def test_workers_build_the_tables_and_grow_fields():
    finder = Pathfinder(Grid(landscape(1, 300, 300)), waypoints=4, threads=1)
    [(start, goal)] = mainland_pairs(oracle := Oracle.of(finder.grid), 1)
    field = finder.field([goal])
    assert play_until(finder, lambda: len(finder.waypoints) == 4 and not field.pending) < 2000
    assert field.cost(start) == pytest.approx(oracle.view().cost(start, goal))


@pytest.mark.parametrize(("threads", "budget"), [(0, {"budget_ms": 0.01}), (2, {"steps": 100})])
def test_no_thread_starts_when_turned_off_or_counting_steps(threads, budget, new_threads):
    finder, _ = long_route(threads=threads)
    for _ in range(5):
        assert finder.update(**budget) == 1
    assert not new_threads()


def test_interpreted_kernels_start_no_thread(new_threads):
    finder, _ = long_route(threads=2)
    for _ in range(5):
        finder.update(0.01)
    assert bool(new_threads()) == pathing.compiled


@pytest.mark.parametrize("threads", [-1, 65, 1.5, "many", None])
def test_a_bad_number_of_threads_is_refused(threads):
    with pytest.raises((TypeError, ValueError), match="threads"):
        Pathfinder(Grid([[1]]), threads=threads)


@needs_workers
def test_threads_end_when_a_busy_finder_is_dropped_though_its_grid_lives_on(new_threads):
    finder, route = long_route(threads=2)
    grid = finder.grid
    for _ in range(3):
        finder.update(0.01)
    threads = new_threads()
    assert threads
    del finder, route
    gc.collect()
    for thread in threads:
        thread.join(30)
    assert not new_threads()
    grid.block((1, 0))


@needs_workers
@on_linux
def test_an_idle_finders_threads_never_wake(new_threads):
    finder, route = long_route(threads=1, waypoints=0, coarse=0)
    play_until(finder, lambda: not route.pending)
    settle(finder)
    finder.prepare()
    [thread] = new_threads()
    status = Path(f"/proc/self/task/{thread.native_id}/status")
    while "sleeping" not in status.read_text():
        time.sleep(0.01)

    def switches():
        return [line for line in status.read_text().splitlines() if "ctxt" in line]

    time.sleep(0.1)
    before = switches()
    for _ in range(20):
        finder.update()
        time.sleep(0.002)
    assert switches() == before


@needs_workers
def test_callbacks_run_on_the_games_thread():
    finder, threads = Pathfinder(Grid(serpentine(400, 301)), threads=2), []
    finder.request((0, 0), (0, 300), on_change=lambda _: threads.append(threading.get_ident()))
    play_until(finder, lambda: threads)
    assert threads == [threading.get_ident()]


@needs_workers
def test_a_program_ends_while_its_workers_are_busy():
    assert run(BUSY_FINDER, "print(finder.update(0.01) > 0)") == ["True"]


@needs_workers
@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")
def test_parent_and_child_both_carry_on_after_a_fork():
    answers = run(
        BUSY_FINDER,
        """
        child = os.fork()
        finder.grid.block((300, 300))
        while finder.update(0.1):
            time.sleep(0.002)
        if child:
            assert os.waitpid(child, 0)[1] == 0
        for route in routes:
            assert abs(route.path.cost - finder.search(route.position, route.goal).cost) < 1e-3
        print(sum(route.path.cost for route in routes).__round__(3))
        """,
    )
    assert len(answers) == 2
    assert answers[0] == answers[1]


@needs_workers
@on_linux
def test_a_workers_memory_error_is_raised_from_update_and_the_finder_recovers():
    said = run(
        """
        import resource, time
        import numpy as np
        from pathing import Grid, Pathfinder
        finder = Pathfinder(Grid(np.ones((1500, 1500))), waypoints=0, coarse=0, threads=1)
        finder.prepare()
        first = finder.field([(0, 0)])
        finder.update(0.01)  # starts the thread
        del first
        finder.update(steps=0)
        # So many goals that the frontier needs megabytes.
        field = finder.field([(x, y) for x in range(0, 1500, 3) for y in range(0, 1500, 3)])
        limits = resource.getrlimit(resource.RLIMIT_DATA)
        with finder._workers:  # so that it cannot begin before memory runs out
            finder.update(0.01)
            resource.setrlimit(resource.RLIMIT_DATA, (1 << 20, limits[1]))
        while finder._workers.error is None:
            time.sleep(0.01)
        resource.setrlimit(resource.RLIMIT_DATA, limits)
        try:
            finder.update(1000)
        except MemoryError:
            print("raised")
        finder.update()
        print(field.cost((1, 0)), field.cost((1499, 1497)))
        """
    )
    assert said == ["raised", "1.0", "2.0"]
