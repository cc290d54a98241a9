"""What games do seldom: odd maps, meddling callbacks, floods of edits and threads."""

import random
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from pathing import WALL, Grid, Pathfinder, Status, Walker
from pathing.finder import ALGORITHMS, HEURISTICS
from tests.core.maps import scattered, settle
from tests.core.oracle import ALL_MOVES, Oracle, exactly

CROWD = 14


def assert_right(finder, routes):
    oracle = Oracle.of(finder.grid)
    for route in routes:
        oracle.check(route.path, route.position, route.goal)


def crossing(count, side=16, **options):
    """A finder on open, weighted ground, and routes from its top row to the far corner."""
    finder = Pathfinder(Grid(scattered(1, side, side, (1, 2, 3), walls=0)), **options)
    return finder, [finder.request((x, 0), (side - 1, side - 1)) for x in range(count)]


@pytest.mark.parametrize("moves", ALL_MOVES)
@pytest.mark.parametrize("shape", [(1, 1), (1, 2), (2, 1)])
def test_every_search_works_on_the_smallest_maps(shape, moves):
    finder = Pathfinder(Grid(np.ones(shape), moves), waypoints=4, coarse=2)
    finder.prepare()
    goal = shape[1] - 1, shape[0] - 1
    cells = tuple(dict.fromkeys([(0, 0), goal]))
    for algorithm in {*ALGORITHMS} - {"jps", "rsr"}:
        assert finder.search((0, 0), goal, algorithm).cells == cells
    for heuristic in {*HEURISTICS} - {"hex", "manhattan", "octile"}:
        assert finder.search((0, 0), goal, heuristic=heuristic).cells == cells


def test_a_walker_larger_than_the_map_stands_nowhere():
    finder, giant = Pathfinder(Grid(np.ones((3, 40)))), Walker(size=4)
    finder.prepare(walkers=[giant])
    route = finder.request((0, 0), (9, 0), giant, partial=True)
    settle(finder)
    assert route.path.status is finder.find((0, 0), (9, 0), giant).status is Status.START_BLOCKED
    assert finder.nearest_open((0, 0), giant) is None
    assert finder.within((0, 0), 5, giant) == {}
    assert np.isinf(finder.field([(0, 0)], giant).costs).all()


def test_coordinates_too_large_for_a_machine_word_are_just_off_the_map():
    finder, far = Pathfinder(Grid(np.ones((3, 5)))), (10**30, -(10**30))
    assert finder.find(far, (0, 0)).status is Status.OUT_OF_BOUNDS
    assert finder.find((0, 2), far, partial=True).cells[-1] == (4, 0)
    assert finder.nearest_open(far) == (4, 0)
    route = finder.request((0, 0), (4, 2))
    route.move_to(far)
    settle(finder)
    assert route.path.status is Status.OUT_OF_BOUNDS


def test_small_numpy_integers_hit_the_cache():
    finder = Pathfinder(Grid(np.ones((1, 300))))
    start = np.uint8(200), np.uint8(0)
    assert [finder.find(start, (299, 0)).source for _ in range(2)] == ["search", "cache"]


@pytest.mark.parametrize("number", [np.float16, np.float32, np.uint8])
def test_a_narrow_numpy_number_is_a_cost_like_any_other(number):
    grid = Grid(np.ones((2, 2)))
    with warnings.catch_warnings(action="error"):
        grid.set_cost((0, 0), number(3))
        grid.link((0, 0), (1, 1), number(2))
    assert (grid.cost((0, 0)), grid.links[(0, 0), (1, 1)]) == (3, 2)


@pytest.mark.slow
def test_a_partial_crowd_walks_on_soon_after_the_goals_door_reopens():
    costs, door = scattered(0, 64, 64, (1, 2, 3), walls=0), (58, 61)
    costs[58, 58:] = costs[58:, 58] = WALL
    for frames_shut in range(1, 40):
        grid = Grid(costs)
        grid.unblock(door)
        finder = Pathfinder(grid, waypoints=0)
        routes = [finder.request((x, 0), (62, 62), partial=True) for x in range(60)]
        settle(finder)
        grid.block(door)
        for frame in range(frames_shut + 60):
            if frame == frames_shut:
                grid.unblock(door)
            grid.set_cost((5, 60), 1 + frame % 2)
            finder.update(steps=1000)
        assert {route.path.status for route in routes} == {Status.FOUND}, frames_shut
        assert all(route.next_cell for route in routes), frames_shut


@pytest.mark.parametrize("count", [1, CROWD])
@pytest.mark.parametrize("edits", [1023, 1024, 1025])
def test_routes_and_fields_miss_no_edit_at_the_end_of_the_journal(edits, count):
    finder, routes = crossing(count, waypoints=2)
    finder.prepare()
    field = finder.field([(15, 15)])
    settle(finder)
    assert field.costs[0, 0] == exactly(routes[0].path.cost)
    finder.grid.fill((0, 1), 1, 15, 0.1)
    for number in range(edits - 1):
        finder.grid.set_cost((15, 0), 4 + number)
    settle(finder)
    assert_right(finder, routes)
    assert field.costs == exactly(Oracle.of(finder.grid).view().costs_to([(15, 15)]))


@pytest.mark.parametrize(
    "meddle",
    [
        lambda finder: finder.grid.fill((4, 4), 8, 8, 0.5),
        lambda finder: finder.update(steps=300),
        lambda finder: finder.prepare(),
    ],
    ids=["edit", "update", "prepare"],
)
@pytest.mark.parametrize("when", [1, 3, 4])
def test_a_progress_function_may_use_the_finder(meddle, when):
    finder, routes = crossing(2, waypoints=3)
    finder.update(steps=200)
    shares = []

    def progress(share):
        shares.append(share)
        if len(shares) == when:
            meddle(finder)

    finder.prepare(progress)
    settle(finder)
    assert shares == sorted(shares)
    assert shares[-1] == 1
    assert_right(finder, routes)


def test_threads_may_edit_update_and_walk_at_once():
    finder, routes = crossing(CROWD)

    def edit(rng):
        finder.grid.set_cost((rng.randrange(16), rng.randrange(15)), rng.choice([WALL, 1, 4]))

    def walk(rng):
        route = rng.choice(routes)
        route.move_to(route.next_cell or route.position)

    def repeat(act):
        rng = random.Random(0)
        for _ in range(200):
            act(rng)

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(3) as pool:
            list(pool.map(repeat, [edit, walk, lambda rng: finder.update(steps=100)]))
    finally:
        sys.setswitchinterval(interval)
    settle(finder)
    assert_right(finder, routes)
