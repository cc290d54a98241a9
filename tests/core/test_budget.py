"""The frame budget, counted in steps: work stops on time, and nobody starves."""

import gc
import math
import random
import tracemalloc

import numpy as np
import pytest

from pathing import WALL, Grid, Pathfinder, Status
from tests.benchmarks.crowd import Crowd
from tests.core.maps import drawn, landscape, mainland_pairs, scattered, serpentine, settle
from tests.core.oracle import Oracle


def weighted(width=40, height=30, **options):
    return Pathfinder(Grid(scattered(5, width, height, (1, 2, 3, 5), walls=0)), **options)


def anywhere(rng, grid):
    return rng.randrange(grid.width), rng.randrange(grid.height)


def test_update_stops_in_mid_search_and_loses_no_work():
    at_once, in_slices = weighted(waypoints=0, coarse=0), weighted(waypoints=0, coarse=0)
    whole, sliced = (finder.request((0, 0), (39, 29)) for finder in (at_once, in_slices))
    settle(at_once)
    while sliced.pending:
        before = in_slices.stats.expanded
        in_slices.update(steps=50)
        assert in_slices.stats.expanded - before <= 50
    assert sliced.path.cells == whole.path.cells
    assert in_slices.stats.expanded == at_once.stats.expanded


@pytest.mark.slow
@pytest.mark.parametrize("costs", [(1,), (1, 3)], ids=["jump search", "A*"])
@pytest.mark.parametrize("budget", [{"steps": 200}, {"budget_ms": 0.01}], ids=str)
def test_a_small_budget_pauses_a_long_search_and_still_finishes_it(costs, budget):
    grid = Grid(scattered(1, 400, 300, costs))
    grid.fill((0, 0), 9, 9, 1)
    grid.fill((391, 291), 9, 9, 1)
    finder = Pathfinder(grid)
    route = finder.request((0, 0), (399, 299))
    assert finder.update(**budget) == 1
    assert any(finder.update(**budget) == 0 for _ in range(100_000))
    Oracle.of(grid).check(route.path, (0, 0), (399, 299))


def test_one_step_a_frame_is_enough():
    finder, start, goal = drawn("S.2..\n.###.\n....G")
    route = finder.request(start, goal)
    settle(finder, steps=1)
    assert route.path.cost == 6


@pytest.mark.parametrize("budget", [{"steps": -1}, {"budget_ms": -1}, {"budget_ms": math.nan}])
def test_a_bad_budget_is_refused(budget):
    with pytest.raises(ValueError, match=next(iter(budget))):
        weighted().update(**budget)


@pytest.mark.parametrize("budget", [{"steps": 10**30}, {"budget_ms": math.inf}])
def test_a_boundless_budget_ends_when_the_work_does(budget):
    finder, start, goal = drawn("S.G")
    finder.request(start, goal)
    assert finder.update(**budget) == 0


def test_the_higher_priority_is_served_first():
    finder, served = weighted(), []
    routes = {
        priority: finder.request((0, row), (39, row), priority=priority, on_change=served.append)
        for row, priority in [(5, 0), (15, 9), (25, 4)]
    }
    settle(finder, steps=400)
    assert served == [routes[9], routes[4], routes[0]]


def test_urgent_routes_that_never_rest_do_not_starve_a_humble_one():
    finder, rng = weighted(cache=0), random.Random(0)
    humble = finder.request((0, 0), (39, 29), priority=-5)
    urgent = [finder.request((0, row), (39, 0), priority=100) for row in range(5)]
    for _ in range(400):
        for route in urgent:
            route.retarget(anywhere(rng, finder.grid))
        finder.update(steps=150)
        if humble.path:
            break
    assert humble.path.status is Status.FOUND


def test_one_huge_search_does_not_hold_up_a_small_one():
    finder = Pathfinder(Grid(serpentine(100, 99), "square4"))
    finder.prepare()
    huge = finder.request((0, 0), (0, 98))
    finder.update(steps=50)
    small = finder.request((0, 0), (3, 0))
    for _ in range(20):
        finder.update(steps=50)
    assert (huge.pending, small.pending) == (True, False)


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"exact": False}, {"partial": True}], ids=str)
@pytest.mark.parametrize("shape", [(60, 45, (1, 2, 3, 5)), (150, 140, (1,))], ids=str)
def test_every_agent_arrives_through_a_storm_of_edits(shape, options):
    grid, rng = Grid(landscape(6, *shape)), random.Random(0)
    finder, pairs = Pathfinder(grid, coarse=8), mainland_pairs(Oracle.of(grid), 20)
    routes = [finder.request(*pair, **options) for pair in pairs]
    crates, busy_frames = [], 0
    for _ in range(1500):
        while crates:
            grid.unblock(crates.pop())
        for _ in range(12):
            cell = anywhere(rng, grid)
            if grid.is_open(cell) and all(cell != route.position for route in routes):
                grid.block(cell)
                crates.append(cell)
        busy_frames += finder.update(steps=300) > 0
        for route in routes:
            if step := route.next_cell:
                assert step in grid.neighbours(route.position)
                route.move_to(step)
        if all(route.position == route.goal for route in routes):
            break
    assert [route.position for route in routes] == [goal for _, goal in pairs]
    assert busy_frames > 10


@pytest.mark.slow
def test_a_crowd_keeps_walking_though_walls_land_on_its_way_every_frame():
    finder = Pathfinder(Grid(landscape(6, 200, 150)), waypoints=0)
    crowd, walking = Crowd(finder, agents=200, goals=5), []
    for _ in range(400):
        crowd.swap_walls(crowd.choose_wall())
        assert finder.update(steps=3000) > 0
        walking.append(crowd.walk())
    assert np.mean(walking[200:]) > 0.7
    settle(finder)
    crowd.check()


@pytest.mark.slow
@pytest.mark.parametrize("frames_shut", [3, 12, 20])
def test_a_door_that_reopens_in_mid_turn_does_not_send_partial_routes_flooding(frames_shut):
    costs = scattered(0, 256, 256, (1, 2, 3, 5), walls=0)
    costs[250, 250:] = costs[250:, 250] = WALL
    finder, door = Pathfinder(Grid(costs)), (250, 253)
    finder.grid.unblock(door)
    routes = [finder.request((x, 0), (254, 254), partial=True) for x in range(100)]
    settle(finder)
    finder.grid.block(door)
    for frame in range(100):
        if frame == frames_shut:
            finder.grid.unblock(door)
        finder.grid.set_cost((5, 250), 1 + frame % 2)
        finder.update(steps=10_000)
    assert all(route.path.status is Status.FOUND for route in routes)


@pytest.mark.slow
@pytest.mark.parametrize("steps", [150, 100_000])
@pytest.mark.parametrize("shape", [(70, 50, (1, 2, 3, 5)), (150, 140, (1,))], ids=str)
def test_hunters_catch_a_goal_that_moves_every_frame(shape, steps):
    grid, rng = Grid(landscape(7, *shape)), random.Random(0)
    finder, pairs = Pathfinder(grid), mainland_pairs(Oracle.of(grid), 8)
    prey = pairs[0][1]
    hunters = [finder.request(start, prey) for start, _ in pairs]
    for _ in range(800):
        prey = rng.choice(list(grid.neighbours(prey)))
        for route in hunters:
            route.retarget(prey)
        finder.update(steps=steps)
        for route in hunters:
            route.move_to(route.next_cell or route.position)
            if math.dist(route.position, prey) < 3:
                route.cancel()
        hunters = [route for route in hunters if not route.cancelled]
    assert not hunters


@pytest.mark.slow
def test_memory_stays_flat_however_long_the_game_runs():
    finder, rng = weighted(cache=16, coarse=8), random.Random(0)
    grid = finder.grid
    routes = [finder.request((0, row), (39, row)) for row in range(6)]

    def held_after(frames):
        for _ in range(frames):
            for _ in range(5):
                grid.set_cost(anywhere(rng, grid), rng.choice([1, 1, 2, 3, 5, WALL]))
            ends = anywhere(rng, grid), anywhere(rng, grid)
            finder.find(*ends, exact=rng.random() < 0.5)
            finder.field(ends).cost(ends[0])
            routes.pop(0).cancel()
            routes.append(finder.request(*ends))
            routes[0].retarget(anywhere(rng, grid))
            finder.update(steps=1500)
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        warm, later = held_after(1500), held_after(1500)
    finally:
        tracemalloc.stop()
    assert later < warm * 1.1 + 20_000


@pytest.mark.slow
def test_prepare_can_take_the_memory_for_routes_ahead_of_play():
    def taken_in_play(routes):
        finder = weighted(100, 100, waypoints=0, coarse=0)
        finder.prepare(routes=routes)
        tracemalloc.start()
        try:
            for row in range(20):
                finder.request((0, row), (99, row))
            settle(finder)
            return tracemalloc.get_traced_memory()[0]
        finally:
            tracemalloc.stop()

    assert taken_in_play(20) < taken_in_play(0) - 15 * 16 * 100 * 100


@pytest.mark.slow
def test_edits_that_nobody_reads_do_not_pile_up():
    finder = Pathfinder(Grid(np.ones((9, 9))))
    finder.request((0, 0), (8, 8))
    finder.update(steps=1000)
    held = []
    tracemalloc.start()
    try:
        for _ in range(2):
            for edit in range(20_000):
                finder.grid.set_cost((4, 4), 1 + edit % 2)
            held.append(tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
    assert held[1] < held[0] * 1.5 + 20_000
