"""`find` and `find_many`: statuses, paths, extreme maps, threads and bad arguments."""

import math
import random
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from pathing import WALL, Grid, Pathfinder, Status, Walker
from tests.core.maps import drawn, landscape, mainland_pairs, scattered, serpentine, settle
from tests.core.oracle import ALL_MOVES, Oracle, exactly


def test_a_path_holds_every_step_and_its_corners():
    finder, start, goal = drawn("S..\n##3\nG..")
    path = finder.find(start, goal)
    assert path.cells == ((0, 0), (1, 0), (2, 0), (2, 1), (2, 2), (1, 2), (0, 2))
    assert path.corners == ((0, 0), (2, 0), (2, 2), (0, 2))
    assert (path.status, path.cost, path.exact, path.source) == (Status.FOUND, 8, True, "search")
    assert path.expanded == finder.stats.expanded > 0
    assert path.trace is None


def test_a_start_that_is_the_goal_is_found_for_nothing():
    path = Pathfinder(Grid([[5]])).find((0, 0), (0, 0))
    assert path
    assert (path.status, path.cost) == (Status.FOUND, 0)
    assert path.cells == path.corners == ((0, 0),)


@pytest.mark.parametrize(
    ("start", "goal", "status"),
    [
        ((0, 0), (2, 0), Status.UNREACHABLE),
        ((1, 0), (2, 0), Status.START_BLOCKED),
        ((1, 0), (1, 0), Status.START_BLOCKED),
        ((0, 0), (1, 0), Status.GOAL_BLOCKED),
        ((-1, 0), (0, 0), Status.OUT_OF_BOUNDS),
        ((0, 0), (0, 1), Status.OUT_OF_BOUNDS),
        ((0, 0), (2**32, 0), Status.OUT_OF_BOUNDS),
        ((0, -(10**30)), (0, 0), Status.OUT_OF_BOUNDS),
    ],
)
def test_a_failure_says_why_and_has_nothing_to_walk(start, goal, status):
    finder, *_ = drawn(".#.")
    route = finder.request(start, goal)
    settle(finder)
    asked = finder.find(start, goal), finder.search(start, goal), *finder.find_many([(start, goal)])
    for path in (*asked, route.path):
        assert not path
        assert (path.status, path.cells, path.corners, path.cost) == (status, (), (), math.inf)


@pytest.mark.parametrize("name", ["cells", "cost", "status", "exact", "source"])
def test_paths_are_immutable(name):
    finder, start, goal = drawn("S.G")
    with pytest.raises(AttributeError):
        setattr(finder.find(start, goal), name, None)


@pytest.mark.parametrize("goal", [[2, 0], np.array([2, 0]), (np.uint8(2), np.int64(0))])
def test_a_cell_may_be_any_pair_of_integers(goal):
    finder, start, _ = drawn("S.G")
    route = finder.request(start, goal)
    settle(finder)
    for path in (finder.find(start, goal), finder.find(start, goal), route.path):
        assert repr(path.cells) == "((0, 0), (1, 0), (2, 0))"


def test_small_numpy_integers_do_not_wrap():
    finder = Pathfinder(Grid(np.ones((120, 3))))
    assert finder.find((np.int8(1), np.int8(119)), (1, 110)).cost == 9


@pytest.mark.parametrize("cell", [(1.5, 0), (1.0, 0), ("1", 0), (math.nan, 0), None, 3, (1, 0, 0)])
def test_what_is_not_a_cell_is_refused_wherever_it_goes(cell):
    finder, start, goal = drawn("S.G")
    route, field = finder.request(start, goal), finder.field([goal])
    finder.find(start, goal)
    attempts = [route.move_to, route.retarget, field.cost, field.next_cell, finder.nearest_open]
    attempts += [finder.grid.block, finder.grid.neighbours, lambda cell: finder.within(cell, 1)]
    attempts += [lambda cell: finder.find_many([(start, cell)]), lambda cell: finder.field([cell])]
    for ask in (finder.find, finder.search, finder.request, finder.connected, finder.line_of_sight):
        attempts.append(lambda cell, ask=ask: ask(start, cell))
    for attempt in attempts:
        with pytest.raises((TypeError, ValueError) if cell == (1, 0, 0) else TypeError):
            attempt(cell)
    settle(finder)
    assert route.path.cost == 2


@pytest.mark.parametrize(
    ("options", "culprit"),
    [
        ({"cache": -1}, "cache"),
        ({"waypoints": -1}, "waypoints"),
        ({"waypoints": "many"}, "waypoints"),
        ({"waypoints": [(9, 9)]}, r"\(9, 9\)"),
        ({"coarse": -4}, "coarse"),
    ],
)
def test_bad_settings_are_refused_by_name(options, culprit):
    with pytest.raises(ValueError, match=culprit):
        Pathfinder(Grid([[1, 1]]), **options)


def test_what_is_not_a_grid_or_a_walker_is_refused():
    with pytest.raises(TypeError, match="Grid"):
        Pathfinder([[1, 1]])
    with pytest.raises(TypeError, match="Walker"):
        Pathfinder(Grid([[1, 1]])).find((0, 0), (1, 0), walker=2)


@pytest.mark.parametrize("moves", ALL_MOVES)
def test_a_map_that_is_all_wall_answers_every_question(moves):
    finder = Pathfinder(Grid(np.zeros((3, 5)), moves), waypoints=2, coarse=2)
    finder.prepare()
    assert finder.find((0, 0), (4, 2), partial=True).status is Status.START_BLOCKED
    assert finder.nearest_open((1, 1)) is None
    assert finder.within((0, 0), 9) == {}
    assert np.isinf(finder.field([(1, 1)]).costs).all()
    finder.grid.fill((0, 0), 5, 1, 2)
    assert finder.find((0, 0), (4, 0)).cost == 8


@pytest.mark.slow
def test_there_is_no_node_cap():
    finder = Pathfinder(Grid(serpentine(700, 601), "square4"))
    assert len(finder.find((0, 0), (699, 600)).cells) == 301 * 700 + 300


@pytest.mark.slow
@pytest.mark.parametrize("shape", [(1, 16_384), (16_384, 1)])
@pytest.mark.parametrize("moves", ["square4", "square8"])
def test_the_longest_side(shape, moves):
    finder = Pathfinder(Grid(np.ones(shape), moves))
    finder.prepare()
    far = (shape[1] - 1, shape[0] - 1)
    assert finder.find((0, 0), far).cost == finder.find(far, (0, 0), exact=False).cost == 16_383


@pytest.mark.parametrize("base", [0.001, 0.0013, 1, 999_000])
def test_costs_are_told_apart_to_one_part_in_a_million(base):
    for dearer_row in (0, 2):
        costs = np.full((3, 30), float(base))
        costs[1, 1:-1] = WALL
        costs[dearer_row] *= 1 + 3e-6
        grid = Grid(costs, "square4")
        assert Pathfinder(grid).find((0, 1), (29, 1)).cells[1] == (0, 2 - dearer_row)


def test_a_paths_cost_is_the_true_sum_of_its_steps():
    grid = Grid(np.random.default_rng(0).uniform(0.001, 0.002, (9, 14)))
    path = Pathfinder(grid).find((0, 0), (13, 8))
    assert path.cost == exactly(Oracle.of(grid).view().walk(path.cells))


@pytest.mark.slow
@pytest.mark.parametrize("prepared", [False, True])
def test_a_path_dearer_than_ten_billion_overflows_and_never_wraps(prepared):
    finder = Pathfinder(Grid(serpentine(400, 399).clip(min=1e6), "square4"))
    if prepared:
        finder.prepare()
    for goal in [(0, 60), (0, 398)]:
        for ask in (finder.find, finder.search, lambda *ends: finder.find_many([ends])):
            with pytest.raises(OverflowError):
                ask((0, 0), goal)
        assert finder.connected((0, 0), goal)
    assert finder.find((0, 0), (0, 48)).cost == exactly(24 * 401 * 1e6)


@pytest.mark.slow
def test_a_route_that_overflows_does_not_lose_the_others():
    finder = Pathfinder(Grid(np.full((1, 12_000), 1e6), "square4"))
    far = finder.request((0, 0), (11_999, 0), priority=1)
    near = finder.request((0, 0), (5, 0))
    settle(finder)
    with pytest.raises(OverflowError):
        _ = far.path
    assert near.path.cost == 5e6


@pytest.mark.slow
@pytest.mark.parametrize("costs", [(1,), (1, 2, 5)])
def test_threads_that_share_a_finder_get_right_answers(costs):
    grid = Grid(landscape(3, 90, 70, costs))
    finder, oracle = Pathfinder(grid, cache=8, coarse=8), Oracle.of(grid)
    pairs = mainland_pairs(oracle, 30)
    best = {pair: oracle.view().cost(*pair) for pair in pairs}

    def ask(seed):
        rng = random.Random(seed)
        for pair in rng.choices(pairs, k=300):
            assert finder.find(*pair).cost == exactly(best[pair])
            assert finder.find(*pair, exact=False).cells[-1] == pair[1]

    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(ask, range(4)))
    finally:
        sys.setswitchinterval(usual)


@pytest.mark.parametrize("walker", [None, Walker(size=2)])
@pytest.mark.parametrize("costs", [(1,), (1, 2, 5)])
def test_find_many_answers_each_pair_in_order(costs, walker):
    grid = Grid(scattered(4, 24, 17, costs, walls=0.1))
    finder, oracle = Pathfinder(grid), Oracle.of(grid)
    finder.prepare()
    pairs = [*mainland_pairs(oracle, 60), ((0, 0), (99, 0)), ((5, 5), (5, 5))] * 2
    for pair, path in zip(pairs, finder.find_many(iter(pairs), walker=walker), strict=True):
        oracle.check(path, *pair, walker)
    assert finder.find_many([]) == []


def test_two_finders_on_one_grid_both_follow_its_edits():
    first, start, goal = drawn("S.G\n...")
    second = Pathfinder(first.grid)
    assert first.find(start, goal).cost == second.find(start, goal).cost == 2
    first.grid.block((1, 0))
    assert first.find(start, goal).cost == second.find(start, goal).cost == 4
