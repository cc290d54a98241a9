"""A* and the heuristic checker on graphs that are not grids."""

import math
import random

import numpy as np
import pytest
from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

from pathing.graph import astar, check_heuristic

LETTERS = {"SA": 1, "SB": 4, "AB": 2, "BC": 2, "AC": 5, "CG": 3, "AG": 12}
INCONSISTENT = {"S": 7, "A": 6, "B": 2, "C": 1, "G": 0}


def successors_in(edges):
    return lambda node: [(to, cost) for (source, to), cost in edges.items() if source == node]


def lattice(node):
    x, y = node
    return [((x + 1, y), 1), ((x - 1, y), 1), ((x, y + 1), 1), ((x, y - 1), 1)]


def test_reopening_makes_an_inconsistent_heuristic_give_the_cheapest_path():
    path = astar("S", "G", successors_in(LETTERS), INCONSISTENT.get)
    assert (path.nodes, path.cost) == (tuple("SABCG"), 8)


def test_without_reopening_it_gives_a_dearer_one():
    path = astar("S", "G", successors_in(LETTERS), INCONSISTENT.get, reopen=False)
    assert (path.nodes, path.cost) == (tuple("SBCG"), 9)


def test_the_checker_names_the_inconsistent_edges():
    report = check_heuristic("SABCG", "G", successors_in(LETTERS), INCONSISTENT.get)
    assert (report.admissible, report.consistent) == (True, False)
    assert report.overestimates == ()
    assert report.inconsistent == (("S", "B"), ("A", "B"))


def test_a_numbered_graph():
    edges = {(0, 1): 1, (0, 2): 5, (0, 3): 2, (3, 2): 1, (1, 4): 7}
    edges |= {(2, 5): 4, (3, 4): 6, (4, 6): 3, (5, 4): 1, (5, 6): 3}
    path = astar(0, 6, successors_in(edges), [3, 2, 2, 2, 1, 1, 0].__getitem__)
    assert (path.nodes, path.cost) == ((0, 3, 2, 5, 6), 10)


def test_a_start_that_is_the_goal_is_found_for_nothing():
    path = astar("S", "S", successors_in(LETTERS))
    assert path
    assert (path.nodes, path.cost, path.expanded) == (("S",), 0, 0)


def test_edges_lead_one_way():
    path = astar("B", "S", successors_in(LETTERS))
    assert not path
    assert (path.nodes, path.cost, path.expanded) == ((), math.inf, 3)


def test_an_infinite_cost_is_no_edge():
    assert not astar("a", "b", successors_in({"ab": math.inf}))


def test_a_goal_may_be_a_predicate():
    assert astar((0, 0), lambda node: sum(node) == -3, lattice).cost == 3


def test_a_good_heuristic_walks_straight_across_an_infinite_graph():
    path = astar((0, 0), (40, -30), lattice, lambda node: abs(node[0] - 40) + abs(node[1] + 30))
    assert (path.cost, path.expanded) == (70, 70)


def test_nodes_need_not_compare():
    left, right, goal = object(), object(), object()
    edges = {(None, left): 1, (None, right): 1, (left, goal): 1, (right, goal): 1}
    assert astar(None, goal, successors_in(edges)).nodes == (None, left, goal)
    nodes = [None, left, right, goal]
    assert check_heuristic(nodes, goal, successors_in(edges), lambda node: 0).consistent


def test_a_free_cycle_does_not_trap_the_search():
    edges = {"aa": 0, "ab": 0, "ba": 0, "bc": 1}
    assert astar("a", "c", successors_in(edges)).nodes == tuple("abc")


def test_a_negative_estimate_does_not_end_the_search_early():
    edges = {"ac": 5, "ab": 1, "bc": 1}
    assert astar("a", "c", successors_in(edges), {"a": 0, "b": 0, "c": -9}.get).cost == 2


@pytest.mark.parametrize("cost", [-1, -math.inf, math.nan])
def test_a_bad_cost_is_an_error_that_names_the_edge(cost):
    successors = successors_in({"ab": 1, "bc": cost})
    with pytest.raises(ValueError, match="from 'b' to 'c'"):
        astar("a", "c", successors)
    with pytest.raises(ValueError, match="from 'b' to 'c'"):
        check_heuristic("abc", "c", successors, lambda node: 0)


def test_a_nan_estimate_is_an_error_that_names_the_node():
    with pytest.raises(ValueError, match="NaN for 'b'"):
        astar("a", "b", successors_in({"ab": 1}), lambda node: math.nan)


def test_the_checker_names_the_nodes_that_overestimate():
    report = check_heuristic("SABCG", "G", successors_in(LETTERS), (INCONSISTENT | {"B": 6}).get)
    assert (report.admissible, report.overestimates) == (False, ("B",))


def test_a_heuristic_that_is_not_zero_at_the_goal_is_not_consistent():
    report = check_heuristic("ab", "b", successors_in({"ab": 1}), lambda node: 1)
    assert (report.consistent, report.overestimates) == (False, ("b",))


def test_the_checker_forgives_rounding():
    estimates = {"a": 0.1 + 0.2, "b": 0}
    assert check_heuristic("ab", "b", successors_in({"ab": 0.3}), estimates.get).consistent


def test_the_checker_takes_part_of_an_infinite_graph():
    part = [(x, y) for x in range(3) for y in range(3)]
    assert check_heuristic(part, (0, 0), lattice, lambda node: math.hypot(*node)).consistent
    report = check_heuristic(iter(part), (0, 0), lattice, lambda node: node[0] ** 2)
    assert report.overestimates == ((2, 0), (2, 1))


@pytest.mark.parametrize("seed", range(40))
def test_random_graphs_agree_with_scipy(seed):
    rng = random.Random(seed)
    size = 15
    edges = {(rng.randrange(size), rng.randrange(size)): rng.randint(0, 9) for _ in range(45)}
    matrix = np.full((size, size), np.inf)
    for edge, cost in edges.items():
        matrix[edge] = cost
    truth = dijkstra(csgraph_from_dense(matrix.T, null_value=np.inf), indices=0)
    successors = successors_in(edges)
    low = [min(cost, 99) * rng.random() for cost in truth]
    wild = [rng.randint(0, 20) for _ in truth]

    for start in range(size):
        assert astar(start, 0, successors, low.__getitem__).cost == truth[start]
        if path := astar(start, 0, successors, wild.__getitem__):
            assert path.cost == sum(map(edges.get, zip(path.nodes, path.nodes[1:], strict=False)))
    report = check_heuristic(range(size), 0, successors, wild.__getitem__)
    assert set(report.overestimates) == {node for node in range(size) if wild[node] > truth[node]}
    assert set(report.inconsistent) == {
        (a, b) for (a, b), cost in edges.items() if wild[a] > cost + wild[b]
    }
