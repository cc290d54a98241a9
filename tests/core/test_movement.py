"""Every way a game moves: corner rules, hexes, closed edges, links, walkers and partial paths."""

import math

import numpy as np
import pytest

from pathing import WALL, Grid, Pathfinder, Status, Walker
from tests.core.maps import drawn, settle

ROOT_2 = pytest.approx(2**0.5)
OGRE = Walker(size=2)


@pytest.mark.parametrize(
    ("moves", "costs"),
    [
        ("square4", [2, 2, math.inf]),
        ("square8", [ROOT_2, 2, math.inf]),
        ("square8-cut", [ROOT_2, ROOT_2, math.inf]),
        ("square8-squeeze", [ROOT_2, ROOT_2, ROOT_2]),
    ],
)
def test_a_diagonal_past_no_wall_one_wall_and_two(moves, costs):
    finders = [drawn(picture, moves)[0] for picture in ("S.\n.G", "S#\n.G", "S#\n#G")]
    assert [finder.find((0, 0), (1, 1)).cost for finder in finders] == costs


@pytest.mark.parametrize(("diagonal_cost", "cost"), [(1, 4), (1.4, 4.8), (2, 6)])
def test_the_diagonal_cost(diagonal_cost, cost):
    finder = Pathfinder(Grid(np.ones((3, 5)), diagonal_cost=diagonal_cost))
    assert finder.find((0, 0), (4, 2)).cost == pytest.approx(cost)


def test_a_step_pays_for_the_tile_it_enters():
    finder, *_ = drawn("19")
    assert (finder.find((0, 0), (1, 0)).cost, finder.find((1, 0), (0, 0)).cost) == (9, 1)


@pytest.mark.parametrize(
    ("moves", "slanting"),
    [
        ("hex-odd-r", [(2, 0), (2, 2)]),
        ("hex-even-r", [(0, 0), (0, 2)]),
        ("hex-odd-q", [(0, 2), (2, 2)]),
        ("hex-even-q", [(0, 0), (2, 0)]),
    ],
)
def test_a_hex_has_six_neighbours_each_one_step_away(moves, slanting):
    expected = dict.fromkeys([(0, 1), (2, 1), (1, 0), (1, 2), *slanting], 1)
    assert Grid(np.ones((3, 3)), moves).neighbours((1, 1)) == expected


def test_a_straight_line_of_hexes_has_no_corners():
    finder = Pathfinder(Grid(np.ones((5, 3)), "hex-odd-r"))
    assert finder.find((0, 0), (2, 4)).corners == ((0, 0), (2, 4))


def test_a_ledge_is_closed_one_way_and_a_fence_both():
    finder, start, goal = drawn("SG\n..")

    def there_and_back():
        return finder.find(start, goal).cost, finder.find(goal, start).cost

    finder.grid.close_edge(start, goal, two_way=False)
    assert there_and_back() == (3, 1)
    finder.grid.close_edge(start, goal)
    assert there_and_back() == (3, 3)
    finder.grid.open_edge(start, goal, two_way=False)
    assert there_and_back() == (1, 3)


@pytest.mark.parametrize("moves", ["square8", "square8-cut"])
def test_no_diagonal_slips_through_a_fence(moves):
    finder, start, goal = drawn("S.\n.G", moves)
    finder.grid.close_edge((0, 0), (1, 0))
    finder.grid.close_edge((0, 1), (1, 1))
    assert finder.find(start, goal).status is Status.UNREACHABLE


def test_a_link_is_one_step_at_its_own_cost_while_both_ends_are_open():
    finder, start, goal = drawn("S#9G")
    finder.grid.link(start, (2, 0), 0.5, two_way=False)
    path = finder.find(start, goal)
    assert (path.cells, path.cost) == (((0, 0), (2, 0), (3, 0)), 1.5)
    assert path.corners == path.cells
    assert not finder.find(goal, start)
    finder.grid.block((2, 0))
    assert not finder.find(start, goal)
    finder.grid.unblock((2, 0))
    assert finder.find(start, goal)
    finder.grid.unlink(start, (2, 0))
    assert not finder.find(start, goal)


@pytest.mark.parametrize(("link", "cost"), [(2, 2), (8, 5)])
def test_the_cheaper_of_a_link_and_a_step_counts(link, cost):
    finder, *_ = drawn("15")
    finder.grid.link((0, 0), (1, 0), link)
    assert finder.find((0, 0), (1, 0)).cost == cost


@pytest.mark.parametrize("name", ["manhattan", "octile", "chebyshev", "euclidean", "waypoints"])
def test_a_cheap_link_behind_the_start_fools_no_heuristic(name):
    finder, start, goal = drawn("..S.........G.")
    finder.prepare()
    finder.grid.link((0, 0), (13, 0), 0)
    path = finder.search(start, goal, heuristic=name)
    assert (path.cost, path.exact) == (3, True)
    assert finder.check_heuristic(goal, name).admissible


def test_a_map_that_wraps_round_by_many_links():
    finder = Pathfinder(Grid(np.ones((70, 12))))
    for y in range(70):
        finder.grid.link((0, y), (11, y), 1)
    assert [finder.find((1, y), (10, y)).cost for y in range(0, 70, 3)] == [3] * 24


def test_a_large_walker_goes_round_a_narrow_gap():
    finder, start, goal = drawn("""
        S..G.
        ..#..
        ..#..
        .....
        .....
    """)
    assert (finder.find(start, goal).cost, finder.find(start, goal, OGRE).cost) == (3, 9)
    finder.grid.unblock((2, 1))
    assert finder.find(start, goal, OGRE).cost == 3


def test_a_large_walker_pays_the_dearest_tile_it_covers():
    finder, *_ = drawn("...\n.37")
    assert finder.find((0, 0), (1, 0), OGRE).cost == 7


def test_a_large_walker_must_fit_on_the_map():
    finder, *_ = drawn("...\n...")
    assert finder.find((0, 0), (2, 0), OGRE).status is Status.GOAL_BLOCKED
    assert finder.find((0, 0), (0, 0), Walker(size=9)).status is Status.START_BLOCKED


def test_a_large_walker_neither_crosses_a_fence_nor_stands_astride_it():
    finder, *_ = drawn("....\n....")
    finder.grid.close_edge((1, 1), (2, 1), two_way=False)
    assert not finder.find((0, 0), (2, 0), OGRE)
    assert finder.find((2, 0), (0, 0), OGRE)
    finder.grid.close_edge((1, 1), (2, 1))
    assert not finder.grid.is_open((1, 0), OGRE)


def test_a_large_walker_is_refused_on_hexes():
    with pytest.raises(ValueError, match="square"):
        Pathfinder(Grid(np.ones((4, 4)), "hex-odd-r")).find((0, 0), (1, 1), OGRE)


def test_each_walker_prices_terrain_for_itself_under_one_budget():
    finder, start, goal = drawn("S.G\n...")
    finder.grid.set_cost((1, 0), WALL, "water")
    finder.grid.set_cost((1, 1), 1, "door")
    walkers = [None, Walker(costs={"water": 0.5}), Walker(costs={"door": WALL, "lava": 1})]
    routes = [finder.request(start, goal, walker) for walker in walkers]
    settle(finder)
    assert [route.path.cost for route in routes] == [4, 1.5, math.inf]
    finder.grid.block((1, 0))
    finder.grid.set_cost((1, 1), 1)
    settle(finder)
    assert [route.path.cost for route in routes] == [4, 4, 4]


def test_many_kinds_of_walker_stay_right():
    finder, start, goal = drawn("S.G")
    finder.grid.set_cost((1, 0), 1, "mud")
    routes = [finder.request(start, goal, Walker(costs={"mud": mud})) for mud in range(1, 41)]
    settle(finder)
    finder.grid.set_cost(goal, 2)
    settle(finder)
    assert [route.path.cost for route in routes] == list(range(3, 43))


def test_walkers_are_immutable_values():
    prices = {"mud": 3, "ice": 2}
    walker = Walker(2, prices)
    prices["mud"] = 9
    assert {walker, Walker(2, {"ice": 2, "mud": 3})} == {walker}
    assert walker != Walker(2)
    with pytest.raises(AttributeError):
        walker.size = 3
    with pytest.raises(TypeError):
        walker.costs["mud"] = 1


@pytest.mark.parametrize(
    ("options", "culprit"),
    [
        ({"size": 0}, "size"),
        ({"size": 1.5}, "size"),
        ({"costs": {"mud": -1}}, "mud"),
        ({"costs": {"mud": math.nan}}, "mud"),
    ],
)
def test_a_bad_walker_is_refused(options, culprit):
    with pytest.raises((ValueError, TypeError), match=culprit):
        Walker(**options)


@pytest.mark.parametrize("goal", [(2, 0), (3, 0), (40, 0), (10**12, 0), (10**30, 0)])
def test_partial_gets_near_a_goal_that_is_solid_cut_off_or_off_the_map(goal):
    finder, start, _ = drawn("S.#.\n..#.")
    route = finder.request(start, goal, partial=True)
    settle(finder)
    for path in (finder.find(start, goal, partial=True), route.path):
        assert (path.status, path.cells, path.cost) == (Status.PARTIAL, ((0, 0), (1, 0)), 1)


def test_partial_takes_the_cheapest_of_the_nearest_tiles():
    finder, start, _ = drawn("S9.\n2#.\n...")
    assert finder.find(start, (1, 1), partial=True).cells == (start, (0, 1))


def test_a_partial_route_follows_the_map_until_it_is_whole():
    finder, start, goal = drawn("S.##G")
    route = finder.request(start, goal, partial=True)
    for door, status, end in [(0, "partial", 1), (2, "partial", 2), (3, "found", 4)]:
        finder.grid.unblock((door, 0))
        settle(finder)
        assert (route.path.status.value, route.path.cells[-1]) == (status, (end, 0))
