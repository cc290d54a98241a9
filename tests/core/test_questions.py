"""connected, find_nearest, within, nearest_open, would_cut and fields."""

import math

import numpy as np
import pytest

from pathing import WALL, Grid, Pathfinder, Status, Walker
from tests.core.maps import drawn, landscape, mainland_pairs, settle
from tests.core.oracle import Oracle


@pytest.mark.parametrize("coarse", [0, 2, "auto"])
def test_connected_follows_edits_and_direction(coarse):
    finder, start, goal = drawn("S..#..G", coarse=coarse)
    assert not finder.connected(start, goal)
    finder.grid.unblock((3, 0))
    assert finder.connected(start, goal)
    finder.grid.close_edge((4, 0), (5, 0), two_way=False)
    assert (finder.connected(start, goal), finder.connected(goal, start)) == (False, True)
    assert not finder.connected(start, (-1, 0))


def test_islands_are_numbered_from_1_and_joined_by_links():
    finder, *_ = drawn(".#.#.")
    assert sorted(finder.islands()[0]) == [0, 0, 1, 2, 3]
    finder.grid.link((4, 0), (0, 0), 1, two_way=False)
    left, _, middle, _, right = finder.islands()[0]
    assert left == right != middle


def test_find_nearest_goes_by_cost_and_passes_over_hopeless_goals():
    finder, start, _ = drawn("9S...#.")
    path = finder.find_nearest(start, iter([(0, 0), (6, 0), (5, 0), (-3, 0), (4, 0)]))
    assert (path.cells[-1], path.cost) == ((4, 0), 3)
    assert finder.find_nearest(start, [(0, 0), start]).cells == (start,)
    assert finder.find_nearest(start, [(6, 0)]).status is Status.UNREACHABLE
    assert not finder.find_nearest(start, [])


def test_within_includes_the_start_and_the_limit():
    finder, start, _ = drawn("S2.\n.#.")
    assert finder.within(start, 0) == {start: 0}
    assert finder.within(start, 3) == {start: 0, (0, 1): 1, (1, 0): 2, (2, 0): 3}
    assert len(finder.within(start, math.inf)) == 5
    assert finder.within((9, 9), 3) == {}
    with pytest.raises(ValueError, match="max_cost"):
        finder.within(start, math.nan)


@pytest.mark.parametrize("cost", [0.1, 0.3, 0.7, 1 / 3, 0.001])
def test_within_does_not_lose_its_rim_to_rounding(cost):
    assert len(Pathfinder(Grid(np.full((1, 12), cost))).within((0, 0), 10 * cost)) == 11


def test_nearest_open_goes_by_the_straight_line():
    finder, *_ = drawn("""
        ####.
        #####
        #####
        ###..
        ###..
    """)
    assert finder.nearest_open((3, 3)) == (3, 3)
    assert finder.nearest_open((0, 0)) == (4, 0)
    assert finder.nearest_open((10**12, 0)) == (4, 0)
    assert finder.nearest_open((4, 0), walker=Walker(size=2)) == (3, 3)


def test_would_cut_tells_the_last_gap_from_one_of_two():
    finder, start, goal = drawn("S...#\n..#.G\n....#")
    cuts = [cell for cell in np.ndindex(5, 3) if finder.would_cut(cell, start, goal)]
    assert cuts == [start, (3, 1), goal]
    finder.grid.block((3, 1))
    assert finder.would_cut((1, 1), start, goal)


def test_would_cut_sees_a_wall_beside_the_only_diagonal():
    finder, start, goal = drawn("S#\n.G", "square8-cut")
    assert finder.would_cut((0, 1), start, goal)


def test_would_cut_changes_nothing():
    finder, start, goal = drawn("S.G")
    route, version = finder.request(start, goal), finder.grid.version
    settle(finder)
    finder.find(start, goal)
    assert finder.would_cut((1, 0), start, goal)
    assert (finder.grid.version, route.pending) == (version, False)
    assert finder.find(start, goal).source == "cache"
    assert finder.search(start, goal).cost == 2


def test_a_field_leads_to_the_cheapest_goal_and_follows_edits():
    finder, *_ = drawn(".3...#.")
    field = finder.field([(0, 0), (4, 0)])
    assert field.costs.tolist() == [[0, 1, 2, 1, 0, WALL, WALL]]
    steps = [field.next_cell((x, 0)) for x in range(-1, 7)]
    assert steps == [None, None, (0, 0), (3, 0), (4, 0), None, None, None]
    finder.grid.block((4, 0))
    assert (field.cost((3, 0)), field.next_cell((3, 0))) == (5, (2, 0))
    assert field.cost((9, 9)) == math.inf


def test_a_field_does_not_circle_on_free_links():
    finder, start, goal = drawn("S.#..G")
    finder.grid.link((1, 0), (3, 0), 0)
    field, cells = finder.field([goal]), [start]
    while (step := field.next_cell(cells[-1])) and len(cells) < 9:
        cells.append(step)
    assert cells == [start, (1, 0), (3, 0), (4, 0), goal]


def test_update_grows_a_field_and_mends_it_for_a_fraction_of_the_work():
    grid = Grid(landscape(2, 48, 36))
    finder = Pathfinder(grid, waypoints=0, coarse=0)
    goal = mainland_pairs(Oracle.of(grid), 1)[0][0]
    field = finder.field([goal])

    def frames_until_done():
        assert field.pending
        for frame in range(1, 1000):
            finder.update(steps=40)
            if not field.pending:
                return frame
        raise AssertionError("the field stays pending")

    building, mending = frames_until_done(), []
    for cell, _ in mainland_pairs(Oracle.of(grid), 9, seed=1):
        grid.block(cell)
        mending.append(frames_until_done())
    assert np.median(mending) < building / 5
    np.testing.assert_allclose(field.costs, Oracle.of(grid).view().costs_to([goal]), rtol=1e-6)


@pytest.mark.slow
def test_no_question_answers_past_the_dearest_path():
    finder = Pathfinder(Grid([[1e6] * 11_000]))
    with pytest.raises(OverflowError):
        finder.within((0, 0), float("inf"))
    with pytest.raises(OverflowError):
        finder.field([(0, 0)]).next_cell((10_999, 0))
