"""Routes: standing requests that are repaired as the map changes and the agent walks."""

import gc
import random
import statistics

import pytest

from pathing import WALL, Grid, Pathfinder, Status
from tests.core.maps import drawn, landscape, mainland_pairs, settle
from tests.core.oracle import Oracle

YARD = """
    S.....G
    .22222.
    .......
"""


@pytest.fixture
def yard():
    finder, start, goal = drawn(YARD)
    changes = []
    route = finder.request(start, goal, on_change=lambda route: changes.append(route.path.cost))
    settle(finder)
    return finder, route, changes


@pytest.fixture
def hills():
    """A weighted map with nothing but repair to help, and a settled route right across it."""
    costs = landscape(2, 48, 36)
    costs[0, 0] = costs[35, 47] = 1
    finder = Pathfinder(Grid(costs), waypoints=0, coarse=0)
    route = finder.request((0, 0), (47, 35))
    settle(finder)
    assert route.path
    return finder, route


def assert_right(finder, route):
    assert not route.pending
    Oracle.of(finder.grid).check(route.path, route.position, route.goal)


def test_a_route_is_pending_until_an_update_answers_it():
    finder, start, goal = drawn(YARD)
    route = finder.request(start, goal)
    assert (route.pending, route.path.status, route.next_cell) == (True, Status.PENDING, None)
    assert not route.path
    assert finder.stats.expanded == 0
    assert finder.update(steps=10_000) == 0
    assert (route.pending, route.path.cost, route.next_cell) == (False, 6, (1, 0))


def test_walking_the_path_needs_no_update_and_is_no_change(yard):
    finder, route, changes = yard
    while route.next_cell:
        route.move_to(route.next_cell)
        assert not route.pending
        assert route.path.cost == 6 - route.position[0]
    finder.update(steps=10_000)
    assert (route.path.status, route.path.cells, changes) == (Status.FOUND, ((6, 0),), [6])


def test_leaving_the_path_makes_a_route_pending(yard):
    finder, route, changes = yard
    route.move_to((0, 2))
    assert (route.pending, route.path.status, route.next_cell) == (True, Status.PENDING, None)
    settle(finder)
    assert changes == [6, 8]


def test_the_same_position_and_goal_again_cost_nothing(yard):
    _, route, _ = yard
    route.move_to(route.position)
    route.retarget(route.goal)
    assert not route.pending


def test_next_cell_never_points_into_a_wall_even_before_an_update(yard):
    finder, route, _ = yard
    finder.grid.block((3, 0))
    assert (route.pending, route.next_cell) == (True, (1, 0))
    finder.grid.block((1, 0))
    assert route.next_cell is None


def test_on_change_fires_from_update_and_only_for_a_change(yard):
    finder, route, changes = yard
    finder.grid.block((3, 2))
    settle(finder)
    finder.grid.block((3, 0))
    finder.grid.unblock((3, 0))
    settle(finder)
    finder.grid.set_cost((3, 0), 2)
    assert route.pending
    assert changes == [6]
    settle(finder)
    assert changes == [6, 7]


def test_a_route_that_is_cut_off_comes_back_when_a_door_opens(yard):
    finder, route, _ = yard
    finder.grid.fill((3, 0), 1, 3, WALL)
    settle(finder)
    assert (route.path.status, route.next_cell) == (Status.UNREACHABLE, None)
    finder.grid.set_cost((3, 2), 1)
    settle(finder)
    assert route.path.cost == 10


def test_on_change_may_edit_the_grid():
    finder, start, goal = drawn(YARD)
    other = finder.request(start, goal, priority=1)
    route = finder.request(start, goal, on_change=lambda _: finder.grid.block((3, 0)))
    settle(finder)
    assert_right(finder, route)
    assert_right(finder, other)


def test_on_change_may_cancel_and_request_routes():
    finder, start, goal = drawn(YARD)
    heard = []

    def replace_all(route):
        heard.append(route)
        for live in finder.routes:
            live.cancel()
        finder.request(goal, start)

    for _ in range(3):
        finder.request(start, goal, on_change=replace_all)
    settle(finder)
    assert len(heard) == 1
    assert [route.path.cells[-1] for route in finder.routes] == [start]


def test_an_on_change_that_raises_loses_no_other_route():
    finder, start, goal = drawn(YARD)
    heard = []
    before = finder.request(start, goal, priority=2, on_change=heard.append)
    faulty = finder.request(start, goal, priority=1, on_change=lambda _: 1 / 0)
    after = finder.request(start, goal, on_change=heard.append)
    with pytest.raises(ZeroDivisionError):
        settle(finder)
    settle(finder)
    assert heard == [before, after]
    assert before.path.cost == faulty.path.cost == after.path.cost == 6


def test_the_finder_holds_a_route_until_it_is_cancelled():
    finder, start, goal = drawn(YARD)
    heard = []
    finder.request(start, goal, on_change=heard.append)
    gc.collect()
    settle(finder)
    (route,) = finder.routes
    route.cancel()
    route.cancel()
    finder.grid.block((3, 0))
    assert finder.update(steps=10_000) == 0
    assert (route.cancelled, heard, len(finder.routes)) == (True, [route], 0)


@pytest.mark.parametrize("cost", [WALL, 50, 0.9], ids=["wall", "dearer", "cheaper"])
@pytest.mark.parametrize("walked", [0, 6])
def test_an_edit_is_repaired_for_less_than_a_fresh_search(hills, cost, walked):
    finder, route = hills
    finder.grid.set_cost((47, 0), 0.9)  # so that the cheapest tile stays the same below
    settle(finder)
    route.move_to(route.path.cells[walked])
    repairs = finder.stats.repairs
    finder.grid.set_cost(route.path.cells[8], cost)
    settle(finder)
    assert_right(finder, route)
    assert (route.path.source, finder.stats.repairs) == ("repair", repairs + 1)
    assert route.path.expanded < finder.search(route.position, route.goal).expanded / 2


@pytest.mark.parametrize("cost", [WALL, 1])
@pytest.mark.parametrize("pause", [20, 200, 500])
def test_an_edit_in_the_middle_of_a_paused_search(hills, cost, pause):
    grid, line = hills[0].grid, hills[1].path.cells
    finder = Pathfinder(grid, waypoints=0, coarse=0)
    route = finder.request(line[0], line[-1])
    assert finder.update(steps=pause) == 1
    for cell in line[3:-3:7]:
        grid.set_cost(cell, cost)
    settle(finder, steps=100)
    assert_right(finder, route)


def test_routes_to_one_goal_share_one_search(hills):
    finder, first = hills
    oracle = Oracle.of(finder.grid)
    routes = [finder.request(start, first.goal) for start, _ in mainland_pairs(oracle, 100)]
    settle(finder)
    assert finder.stats.expanded < 2 * finder.grid.costs.size
    for route in routes:
        oracle.check(route.path, route.position, route.goal)


def test_retargeting_one_route_leaves_those_that_shared_its_goal(hills):
    finder, route = hills
    companion = finder.request(route.path.cells[3], route.goal)
    settle(finder)
    route.retarget(route.path.cells[20])
    finder.grid.block(route.path.cells[10] if route.path else companion.path.cells[7])
    settle(finder)
    assert_right(finder, route)
    assert_right(finder, companion)


@pytest.mark.slow
def test_a_new_wall_costs_a_sliver_of_a_fresh_search_wherever_it_lands():
    grid = Grid(landscape(4, 300, 200))
    finder, repaired, fresh = Pathfinder(grid, waypoints=0), [], []
    for number, pair in enumerate(mainland_pairs(Oracle.of(grid), 20), 1):
        route = finder.request(*pair)
        settle(finder)
        wall = route.path.cells[len(route.path.cells) * number // 22]
        grid.block(wall)
        before = finder.stats.expanded
        settle(finder)
        repaired.append(finder.stats.expanded - before)
        assert_right(finder, route)
        fresh.append(finder.search(*pair).expanded)
        route.cancel()
        grid.unblock(wall)
    assert sum(repaired) < sum(fresh) / 10


@pytest.mark.parametrize("seed", range(4))
def test_wall_after_wall_on_a_route_leaves_it_the_cheapest(seed):
    """Walls alone, so that detours and true repairs take turns on one tree."""
    rng = random.Random(seed)
    for _ in range(60):
        finder = Pathfinder(Grid([rng.choices((1, 2), k=7) for _ in range(7)]))
        route = finder.request((0, 3), (6, 3))
        for _ in range(6):
            settle(finder)
            assert_right(finder, route)
            finder.grid.block(rng.choice(route.path.cells[1:-1] or [(3, 3)]))


def test_a_detour_is_not_misled_by_a_tile_that_an_earlier_repair_closed_too_soon():
    finder = Pathfinder(Grid.from_text("112212\n111121\n212122\n211111\n122111\n212112"))
    route = finder.request((0, 3), (5, 3))
    for wall in (1, 3), (3, 4), (3, 2):
        settle(finder)
        finder.grid.block(wall)
    settle(finder)
    assert route.path.cost == pytest.approx(6 + 2 * 2**0.5)


def test_on_change_may_call_update_for_any_number_of_routes():
    finder, told = Pathfinder(Grid([[1] * 1200])), []

    def on_change(route):
        told.append(route)
        finder.update(steps=10**6)

    routes = [finder.request((x, 0), (x + 1, 0), on_change=on_change) for x in range(1199)]
    settle(finder)
    assert told == routes


def test_a_traced_route_shows_what_its_repair_touched(hills):
    finder, plain = hills
    route = finder.request(plain.position, plain.goal, trace=True)
    plain.cancel()
    finder.grid.set_cost(plain.goal, 2)
    settle(finder)
    searched, touched = len(route.touched), []
    for step in range(3, 50, 6):
        wall = route.path.cells[step]
        finder.grid.block(wall)
        settle(finder)
        assert len(route.touched) == route.path.expanded > 0
        assert all(cell in finder.grid for cell in route.touched)
        touched.append(len(route.touched))
        finder.grid.unblock(wall)
        settle(finder)
    assert statistics.median(touched) < searched
