"""Agents set off before their answer is known."""

import math

import numpy as np
import pytest

from pathing import Grid, Pathfinder, Status
from tests.core.maps import landscape, mainland_pairs, settle
from tests.core.oracle import ALL_MOVES, Oracle

pytestmark = pytest.mark.slow


def city(moves="square8", agents=20, seed=3):
    grid = Grid(landscape(seed, 300, 260), moves)
    oracle = Oracle.of(grid)
    return Pathfinder(grid), oracle, mainland_pairs(oracle, agents)


def updates_until(finder, is_done, steps=2000):
    return next(count for count in range(1, 5000) if finder.update(steps=steps) >= 0 and is_done())


def test_all_can_step_long_before_all_are_answered_and_an_early_way_is_no_answer():
    finder, _, pairs = city()
    told = []
    routes = [finder.request(*pair, on_change=told.append) for pair in pairs]
    to_start = updates_until(finder, lambda: all(route.next_cell for route in routes))
    early = [route for route in routes if route.pending]
    assert len(early) > len(routes) / 2
    assert all(route.path.status is Status.PENDING and route not in told for route in early)
    assert updates_until(finder, lambda: len(told) == len(routes)) > 3 * to_start


def test_one_that_waits_takes_no_step_until_the_cheapest_way_is_known():
    finder, _, pairs = city()
    routes = [finder.request(*pair, wait=True) for pair in pairs]
    while finder.update(steps=2000):
        assert all((route.next_cell is None) == route.pending for route in routes)


@pytest.mark.parametrize("moves", ALL_MOVES[::2])
def test_the_way_walked_is_legal_and_nearly_the_cheapest(moves):
    finder, oracle, pairs = city(moves)
    view = oracle.view()
    routes = [finder.request(*pair) for pair in pairs]
    walks = [[start] for start, _ in pairs]
    while finder.update(steps=15_000):
        for route, walk in zip(routes, walks, strict=True):
            if cell := route.next_cell:
                route.move_to(cell)
                walk.append(cell)
    assert max(map(len, walks)) > 10
    paid = [view.walk(walk) + route.path.cost for route, walk in zip(routes, walks, strict=True)]
    ratios = np.array(paid) / [view.cost(*pair) for pair in pairs]
    assert ratios.mean() < 1.02
    assert ratios.max() < 1.15


def test_a_wall_on_an_early_way_is_walked_round_at_once():
    finder, oracle, _ = city()
    start, goal = max(mainland_pairs(oracle, 50), key=lambda pair: math.dist(*pair))
    route = finder.request(start, goal)
    updates_until(finder, lambda: route.next_cell, 200)
    wall = route.next_cell
    finder.grid.block(wall)
    assert route.next_cell is None
    assert updates_until(finder, lambda: route.next_cell, 200) <= 3
    assert route.path.status is Status.PENDING


def test_nobody_sets_off_for_a_goal_that_is_walled_in():
    finder, _, [(start, _)] = city(agents=1)
    finder.grid.fill((280, 240), 9, 9, math.inf)
    finder.grid.fill((282, 242), 5, 5, 1)
    route = finder.request(start, (284, 244))
    while finder.update(steps=200):
        assert route.next_cell is None
    assert route.path.status is Status.UNREACHABLE


def test_a_partial_route_to_a_one_way_room_does_not_flood_on_each_edit():
    grid = Grid(np.minimum(landscape(2, 200, 200), 5))
    grid.fill((150, 150), 12, 12, math.inf)
    grid.fill((151, 151), 10, 10, 1)
    grid.set_cost((150, 155), 1)
    grid.close_edge((149, 155), (150, 155), two_way=False)
    finder = Pathfinder(grid)
    finder.prepare()
    route = finder.request((5, 5), (155, 155), partial=True)
    settle(finder)
    before = finder.stats.expanded
    for number in range(10):
        grid.block(route.path.cells[5 + number])
        settle(finder)
        assert route.path.status is Status.PARTIAL
    assert finder.stats.expanded - before < grid.width * grid.height / 2
