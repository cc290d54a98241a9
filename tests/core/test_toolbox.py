"""`search`: named algorithms, heuristics, weights and tie-breaks; its trace; `check_heuristic`."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest

from pathing import Grid, Pathfinder, Status
from pathing.finder import ALGORITHMS, HEURISTICS, TIE_BREAKS
from tests.core.maps import drawn, landscape, mainland_pairs, scattered
from tests.core.oracle import ALL_MOVES, Oracle, cells_where, exactly


def setting(moves="square8", costs=(0.5, 1, 3), diagonal_cost=2**0.5):
    grid = Grid(scattered(11, 19, 13, costs, walls=0.15), moves, diagonal_cost)
    oracle = Oracle.of(grid)
    return Pathfinder(grid, waypoints=4, coarse=4), oracle, mainland_pairs(oracle, 5)


def test_the_toolbox_holds_what_the_manual_lists():
    algorithms = "astar dijkstra bfs greedy fringe jps rsr skip-links theta"
    heuristics = "zero manhattan octile chebyshev euclidean hex waypoints"
    heuristics += " via-waypoints via-waypoint-pairs coarse-grid"
    assert set(ALGORITHMS) >= set(algorithms.split())
    assert set(HEURISTICS) == set(heuristics.split())
    assert set(TIE_BREAKS) == {"low-h", "scale", "hash", "cross", "newest", "none"}


@pytest.mark.parametrize("moves", ALL_MOVES)
@pytest.mark.parametrize("algorithm", ["astar", "dijkstra", "fringe", "skip-links"])
def test_exact_algorithms_give_the_cheapest_path(algorithm, moves):
    finder, oracle, pairs = setting(moves)
    for pair in pairs:
        oracle.check(finder.search(*pair, algorithm), *pair)


@pytest.mark.parametrize("diagonal_cost", [1, 1.4, 2])
@pytest.mark.parametrize("algorithm", ["jps", "rsr", "skip-links"])
def test_algorithms_that_skip_tiles_stay_exact_as_a_roomy_map_is_edited(algorithm, diagonal_cost):
    grid = Grid(landscape(3, 37, 26, costs=(2,)), diagonal_cost=diagonal_cost)
    finder = Pathfinder(grid)
    for pair in mainland_pairs(Oracle.of(grid), 12):
        path = finder.search(*pair, algorithm)
        Oracle.of(grid).check(path, *pair)
        grid.block(path.cells[len(path.cells) // 2] if path else pair[0])


def test_one_maze_solved_by_all():
    finder, start, goal = drawn(
        """
        ....................
        ..........#.........
        ..........#.........
        ..........#.........
        .S........#.......G.
        ..........#.........
        ..........#.........
        ....#######.........
        ....................
        """,
        "square8",
    )
    paths = {name: finder.search(start, goal, name) for name in ALGORITHMS}
    work = {name: path.expanded for name, path in paths.items()}
    exact = {"astar", "dijkstra", "fringe", "jps", "rsr", "skip-links"}
    assert {name for name, path in paths.items() if path.exact} == exact
    assert all(paths[name].cost == exactly(9 + 8 * 2**0.5) for name in exact)
    assert paths["theta"].cost < paths["astar"].cost
    assert work["jps"] < work["rsr"] < work["astar"] < work["dijkstra"]
    assert work["greedy"] < work["astar"]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_algorithm_knows_a_hopeless_goal_and_one_underfoot(algorithm):
    finder, start, goal = drawn("S.#G\n..#.", "square8")
    assert finder.search(start, goal, algorithm).status is Status.UNREACHABLE
    assert finder.search(start, (2, 0), algorithm).status is Status.GOAL_BLOCKED
    assert finder.search(start, start, algorithm, trace=True).cells == (start,)


def test_breadth_first_takes_the_fewest_steps_and_reports_their_true_cost():
    finder, start, goal = drawn("S9G\n...")
    path = finder.search(start, goal, "bfs")
    assert (len(path.cells), path.cost, path.exact) == (3, 10, False)


@pytest.mark.parametrize(
    ("picture", "moves", "options", "reason"),
    [
        ("S2G", "square8", {"algorithm": "jps"}, "cost"),
        ("S.G", "hex-odd-r", {"algorithm": "jps"}, "square8"),
        ("S.G", "hex-odd-r", {"algorithm": "rsr"}, "square"),
        ("S.G", "square8", {"heuristic": "hex"}, "hex"),
        ("S.G", "square8", {"heuristic": "waypoints"}, "waypoints"),
        ("S.G", "square8", {"heuristic": "coarse-grid"}, "coarse"),
        ("S.G", "square8", {"algorithm": "a*"}, "astar"),
        ("S.G", "square8", {"heuristic": "crow"}, "octile"),
        ("S.G", "square8", {"tie_break": "coin"}, "low-h"),
        ("S.G", "square8", {"weight": -1}, "weight"),
        ("S.G", "square8", {"weight": math.nan}, "weight"),
        ("S.G", "square8", {"heuristic": lambda cell, goal: math.nan}, "(?i)nan"),
    ],
)
def test_what_cannot_be_honoured_is_refused_with_the_reason(picture, moves, options, reason):
    finder, start, goal = drawn(picture, moves, waypoints=0, coarse=0)
    with pytest.raises(ValueError, match=reason):
        finder.search(start, goal, **options)


def test_a_negative_estimate_counts_as_zero():
    finder, start, goal = drawn("S9G\n...", "square4")
    assert finder.search(start, goal, heuristic=lambda cell, end: -50 * (cell == end)).cost == 4


def test_weight_does_not_cost_dijkstra_its_guarantee():
    finder, start, goal = drawn("S9G\n...", "square4")
    assert finder.search(start, goal, "dijkstra", weight=3).exact


def test_a_report_is_true_only_for_an_admissible_heuristic():
    finder, _, goal = drawn("S..\n..G", "square8")
    assert finder.check_heuristic(goal, "octile")
    assert not finder.check_heuristic(goal, "manhattan")


@pytest.mark.parametrize(
    ("moves", "diagonal_cost"),
    [("square4", 1), ("square8", 1), ("square8-cut", 1.2), ("square8", 2), ("hex-even-q", 2)],
)
@pytest.mark.parametrize("heuristic", [name for name in HEURISTICS if name != "hex"])
def test_a_path_called_exact_is_the_cheapest_under_every_heuristic(heuristic, moves, diagonal_cost):
    finder, oracle, pairs = setting(moves, diagonal_cost=diagonal_cost)
    for pair in pairs:
        path = finder.search(*pair, heuristic=heuristic)
        oracle.check(path, *pair, exact=False)
        if heuristic.startswith("via"):
            assert not path.exact
        elif heuristic in ("zero", "waypoints", "chebyshev", "euclidean"):
            assert path.exact
        if path.exact:
            assert finder.check_heuristic(pair[1], heuristic).admissible


def test_manhattan_is_exact_four_way_but_not_eight_way():
    for moves, exact in [("square4", True), ("square8", False)]:
        finder, start, goal = drawn("S.\n.G", moves)
        assert finder.search(start, goal, heuristic="manhattan").exact == exact


@pytest.mark.parametrize("moves", ALL_MOVES)
def test_the_default_heuristic_is_perfect_on_open_ground_of_any_cost(moves):
    finder = Pathfinder(Grid(np.full((9, 14), 0.25), moves, 1.7))
    path = finder.search((1, 8), (12, 1), trace=True)
    assert path.trace.h[8, 1] == exactly(path.cost)
    assert path.expanded <= len(path.cells)


def test_weight_runs_from_dijkstra_to_nearly_greedy_within_its_bound():
    finder, oracle, pairs = setting()
    work = []
    for weight in (0, 0.5, 1, 2, 5, 1e6):
        paths = [finder.search(*pair, weight=weight) for pair in pairs]
        for pair, path in zip(pairs, paths, strict=True):
            oracle.check(path, *pair, exact=False)
            assert path.exact == (weight <= 1)
            assert path.cost <= max(weight, 1.000001) * oracle.view().cost(*pair)
        work.append(sum(path.expanded for path in paths))
    assert work[:4] == sorted(work[:4], reverse=True)
    assert work[-1] < work[2] / 2


def test_tie_breaks_change_the_search_but_not_the_cost():
    finder = Pathfinder(Grid(np.ones((15, 20)), "square4"))
    paths = {
        name: finder.search((0, 0), (19, 14), tie_break=name, trace=True) for name in TIE_BREAKS
    }
    assert {path.cost for path in paths.values()} == {33}
    assert [name for name, path in paths.items() if not path.exact] == ["scale"]
    assert paths["low-h"].expanded <= 34
    assert paths["scale"].expanded <= 34
    assert paths["newest"].expanded <= 34 < paths["hash"].expanded
    assert all(abs(x * 14 - y * 19) <= 19 for x, y in paths["cross"].cells)


@pytest.mark.parametrize("algorithm", ["astar", "fringe"])
def test_an_inconsistent_heuristic_still_gives_the_cheapest_path_by_reopening(algorithm):
    finder, oracle, pairs = setting()
    most_visits = 0
    for start, goal in pairs:
        low = oracle.view().costs_to([goal]) * np.random.default_rng(0).random((13, 19))
        path = finder.search(
            start, goal, algorithm, lambda cell, _, low=low: low[cell[::-1]], trace=True
        )
        assert path.cost == exactly(oracle.view().cost(start, goal))
        assert not path.exact
        most_visits = max(most_visits, path.trace.visits.max())
    assert most_visits > 1


@pytest.mark.parametrize("estimate", [math.inf, 1e300, 10**30])
def test_a_wild_estimate_neither_wraps_nor_loses_the_path(estimate):
    finder, start, goal = drawn("S.G")
    assert finder.search(start, goal, heuristic=lambda *_: estimate, weight=9).cost == 2


def test_a_heuristic_that_raises_leaves_the_finder_sound():
    finder, start, goal = drawn("S..G")
    with pytest.raises(ZeroDivisionError):
        finder.search(start, goal, heuristic=lambda cell, _: 1 / (2 - cell[0]))
    assert finder.search(start, goal).cost == finder.find(start, goal).cost == 3


def test_a_heuristic_may_ask_the_same_finder():
    finder, oracle, pairs = setting()
    for ask in (finder.find, finder.search):
        path = finder.search(*pairs[0], heuristic=lambda *ends, ask=ask: ask(*ends).cost)
        assert path.cost == exactly(oracle.view().cost(*pairs[0]))


def test_a_trace_holds_each_tiles_numbers():
    finder, oracle, pairs = setting()
    (start, goal), view = pairs[0], oracle.view()
    path = finder.search(start, goal, trace=True)
    trace, truth = path.trace, view.costs_from(start)
    assert len(trace) == len(trace.order) == path.expanded == trace.visits.sum()
    assert trace.order[0] == start
    assert set(trace.order) == set(cells_where(trace.closed))
    assert np.array_equal(trace.open ^ trace.closed, ~np.isnan(trace.g))
    np.testing.assert_allclose(trace.f, trace.g + trace.h, rtol=1e-6)
    np.testing.assert_allclose(trace.g[trace.closed], truth[trace.closed], rtol=1e-6)
    assert all(trace.f[a[::-1]] <= trace.f[b[::-1]] + 1e-6 for a, b in pairwise(trace.order))
    assert trace.parent[start[::-1]].tolist() == [-1, -1]
    assert all(tuple(trace.parent[b[::-1]]) == a for a, b in pairwise(path.cells))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_trace_replays_step_by_step_and_outlives_later_searches(algorithm):
    finder, _, pairs = setting(costs=(1,))
    path = finder.search(*pairs[0], algorithm, trace=True)
    assert path.cells == finder.search(*pairs[0], algorithm).cells
    finder.search(*pairs[1], algorithm, trace=True)
    trace = path.trace
    assert cells_where(trace.at(0).open) == [pairs[0][0]]
    for step, (x, y) in enumerate(trace.order):
        before = trace.at(step)
        assert before.order == trace.order[:step]
        assert before.open[y, x]
        assert trace.at(step + 1).visits[y, x] == before.visits[y, x] + 1


def test_check_heuristic_names_the_cells_and_steps_at_fault():
    finder, start, goal = drawn("S.\n.G", "square8")
    report = finder.check_heuristic(goal, "manhattan")
    assert (report.admissible, report.consistent) == (False, False)
    assert (report.overestimates, report.inconsistent) == ((start,), ((start, goal),))
    report = finder.check_heuristic(goal, "octile")
    assert (report.admissible, report.consistent) == (True, True)


@pytest.mark.parametrize("moves", ["square8", "hex-odd-q"])
def test_check_heuristic_agrees_with_the_oracle_on_a_random_function(moves):
    finder, oracle, pairs = setting(moves)
    for edited in (finder.grid, oracle):
        edited.link(*pairs[1], 0.5)
    view, goal, rng = oracle.view(), pairs[0][1], random.Random(0)
    guess = {cell: rng.uniform(0, 9) for cell in view.open_cells()} | {goal: 0}
    report, truth = finder.check_heuristic(goal, lambda cell, _: guess[cell]), view.costs_to([goal])
    assert set(report.overestimates) == {cell for cell in guess if guess[cell] > truth[cell[::-1]]}
    steps = [(a, b, cost) for a in guess for b, cost in view.neighbours(a).items()]
    assert set(report.inconsistent) == {
        (a, b) for a, b, cost in steps if guess[a] > cost + guess[b]
    }
