"""Lines of sight, smoothing and Theta*, against exact geometry."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest

from pathing import Grid, Pathfinder, Walker
from tests.core.geometry import body_hits, tiles_on_line
from tests.core.maps import drawn, mainland_pairs, scattered
from tests.core.oracle import HEX_MOVES, SQUARE_MOVES, Oracle, cells_where, exactly


def fenced(moves, seed, walls=0.1, fences=12):
    grid, rng = Grid(scattered(seed, 17, 12, walls=walls), moves), random.Random(seed)
    oracle = Oracle.of(grid)
    for _ in range(fences):
        x, y, across = rng.randrange(16), rng.randrange(11), rng.randrange(2)
        for edited in (grid, oracle):
            edited.close_edge((x, y), (x + across, y + 1 - across))
    return Pathfinder(grid), oracle


def can_see(oracle, a, b):
    """On squares, a line is clear if one could step from each tile it crosses to the next."""
    view, tiles = oracle.view(), tiles_on_line(oracle, a, b)
    return all(view.step(*step) < math.inf for step in pairwise(tiles))


@pytest.mark.parametrize("moves", SQUARE_MOVES[1:])
def test_sight_is_exact_and_symmetric_on_squares(moves):
    finder, oracle = fenced(moves, 1)
    seen = []
    for a, b in mainland_pairs(oracle, 250):
        seen.append(can_see(oracle, a, b))
        assert finder.line_of_sight(a, b) == finder.line_of_sight(b, a) == seen[-1], (a, b)
    assert 0.1 < np.mean(seen) < 0.9


@pytest.mark.parametrize("moves", ["square4", *HEX_MOVES])
def test_sight_stops_at_any_wall_it_enters_and_at_none_that_it_misses(moves):
    finder, oracle = fenced(moves, 2, fences=0)
    is_open = oracle.view().is_open
    for a, b in mainland_pairs(oracle, 100):
        seen = finder.line_of_sight(a, b)
        assert seen == finder.line_of_sight(b, a), (a, b)
        if seen:
            assert all(map(is_open, tiles_on_line(oracle, a, b))), (a, b)
        else:
            assert not all(map(is_open, tiles_on_line(oracle, a, b, rim=True))), (a, b)


def test_a_long_line_notices_the_thinnest_sliver_of_wall():
    finder = Pathfinder(Grid(np.ones((2, 1001))))
    finder.grid.block((499, 1))
    assert finder.line_of_sight((0, 0), (1000, 1))
    finder.grid.block((500, 0))
    assert not finder.line_of_sight((0, 0), (1000, 1))


def test_a_ledge_stops_sight_both_ways_and_a_link_carries_none():
    finder, start, goal = drawn("S..G")
    finder.grid.close_edge((1, 0), (2, 0), two_way=False)
    finder.grid.link(start, goal, 1)
    assert not finder.line_of_sight(start, goal)
    assert not finder.line_of_sight(goal, start)


def test_nothing_is_seen_in_a_wall_or_off_the_map():
    finder, start, _ = drawn("S#")
    ends = [start, (1, 0), (-1, 0), (2**40, 0)]
    assert [finder.line_of_sight(start, end) for end in ends] == [True, False, False, False]
    assert not finder.line_of_sight((1, 0), (1, 0))


@pytest.mark.parametrize("moves", ["square4", "square8", "hex-odd-r"])
def test_open_ground_smooths_to_one_line(moves):
    finder = Pathfinder(Grid(np.ones((9, 14)), moves))
    assert finder.smooth(finder.find((1, 1), (11, 6))) == ((1, 1), (11, 6))


def test_smoothing_nothing_and_standing_still():
    finder, start, goal = drawn("S#G")
    assert finder.smooth(finder.find(start, goal)) == ()
    assert finder.smooth(finder.find(start, start)) == (start,)


def obstacles(oracle):
    """Each wall and fence as a rectangle, in the geometry's units."""
    for x, y in cells_where(np.isinf(oracle.costs)):
        yield 2 * x - 1, 2 * y - 1, 2 * x + 1, 2 * y + 1
    for (ax, ay), (bx, by) in oracle.closed_edges:
        x, y, wide, tall = ax + bx, ay + by, ax == bx, ay == by
        yield x - wide, y - tall, x + wide, y + tall


@pytest.mark.parametrize("size", [1, 2, 3])
@pytest.mark.parametrize("moves", SQUARE_MOVES)
def test_a_smoothed_body_clips_no_wall_or_fence(moves, size):
    finder, oracle = fenced(moves, size, walls=0.12 / size**2, fences=9 // size)
    walker, shortcuts = Walker(size), 0
    for pair in mainland_pairs(oracle, 25, walker=walker):
        path = finder.find(*pair, walker)
        points = finder.smooth(path, walker=walker)
        places = [path.cells.index(point) for point in points]
        assert (points[0], points[-1]) == pair
        assert places == sorted(set(places))
        for (a, b), (first, last) in zip(pairwise(points), pairwise(places), strict=True):
            # A straight run of the path's own steps may cut what corners the move rule lets it.
            if set(path.corners) & set(path.cells[first + 1 : last]):
                shortcuts += 1
                assert not any(body_hits(a, b, size, *box) for box in obstacles(oracle)), (a, b)
    assert shortcuts > 5


@pytest.mark.parametrize("moves", HEX_MOVES)
def test_a_smoothed_line_enters_no_hex_wall(moves):
    finder, oracle = fenced(moves, 3, fences=0)
    for pair in mainland_pairs(oracle, 20):
        for leg in pairwise(finder.smooth(finder.find(*pair))):
            assert all(map(oracle.view().is_open, tiles_on_line(oracle, *leg))), leg


def test_smoothing_keeps_to_the_road():
    finder, start, goal = drawn("S....\n9999.\n9999.\n9999G")
    assert finder.smooth(finder.find(start, goal)) == (start, (4, 0), goal)


@pytest.mark.parametrize("moves", ["square4", "square8", "hex-even-r"])
def test_a_path_that_avoids_all_mud_is_not_smoothed_into_it(moves):
    costs = scattered(4, 17, 12, walls=0.15)
    dry, finder = Oracle(costs, moves), Pathfinder(Grid(costs.clip(max=1e5), moves))
    for pair in mainland_pairs(dry, 25):
        for leg in pairwise(finder.smooth(finder.find(*pair))):
            assert all(map(dry.view().is_open, tiles_on_line(dry, *leg))), leg


@pytest.mark.parametrize("far_end", [(3, 0), (6, 0)])
def test_smoothing_keeps_both_ends_of_a_link(far_end):
    finder, start, goal = drawn("S.......G")
    finder.grid.link((2, 0), far_end, 0.1)
    assert finder.smooth(finder.find(start, goal)) == (start, (2, 0), far_end, goal)


def test_theta_crosses_open_ground_in_one_line():
    path = Pathfinder(Grid(np.full((4, 5), 2))).search((0, 0), (4, 3), "theta")
    assert (path.cells, path.cost, path.exact) == (((0, 0), (4, 3)), exactly(10), False)


@pytest.mark.parametrize("moves", SQUARE_MOVES[1:])
def test_theta_turns_only_where_it_can_see_the_next_turn(moves):
    finder, oracle = fenced(moves, 5)
    for pair in mainland_pairs(oracle, 25):
        path = finder.search(*pair, "theta")
        assert (path.cells[0], path.cells[-1]) == pair
        assert all(can_see(oracle, *leg) for leg in pairwise(path.cells))
        assert path.cost == exactly(sum(math.dist(*leg) for leg in pairwise(path.cells)))
        assert path.cost <= oracle.view().cost(*pair) * 1.000001
