"""A* on any directed, weighted graph: road maps, puzzles, plans.

A graph is given as a function from a node to its `(next_node, cost)` pairs, so it may be implicit
or infinite. Nodes must hash, but need not compare. For tile maps, `Pathfinder` is far faster.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count
from typing import Generic, TypeVar

from pathing.path import HeuristicReport

__all__ = ["GraphPath", "astar", "check_heuristic"]

_Node = TypeVar("_Node", bound=Hashable)
_Successors = Callable[[_Node], Iterable[tuple[_Node, float]] | Mapping[_Node, float] | None]

# Sums of the same floats differ in their last bits with the order of adding.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class GraphPath(Generic[_Node]):
    """What `astar` found. It is false, with no nodes and an infinite cost, if there is no way."""

    nodes: tuple[_Node, ...]
    """Every node on the way, both ends included."""
    cost: float
    """The sum of the edges' costs."""
    expanded: int
    """How many times the search asked for a node's successors."""

    def __bool__(self) -> bool:
        return bool(self.nodes)


def astar(
    start: _Node,
    goal: _Node | Callable[[_Node], bool],
    successors: _Successors[_Node],
    heuristic: Callable[[_Node], float] | None = None,
    reopen: bool = True,
) -> GraphPath[_Node]:
    """Find the cheapest path from `start` to `goal`.

    Args:
        start: The node to leave from.
        goal: A node, or a function that says whether a node is a goal.
        successors: Gives a node's `(next_node, cost)` pairs, a mapping of them, or None for
            none. An infinite cost means no edge.
        heuristic: Estimates the cost from a node to the goal. Without it, this is Dijkstra.
        reopen: Expand a node again when a cheaper way to it turns up.

    The path is the cheapest if the heuristic never overestimates; with `reopen=False` it must be
    consistent as well. On an infinite graph the search ends only if a goal can be reached.

    Raises:
        ValueError: An edge's cost is negative or NaN, or an estimate is NaN.

    >>> astar(1, 10, lambda number: [(number + 1, 1), (number * 2, 1)]).nodes
    (1, 2, 4, 5, 10)
    """
    is_goal = _goal_test(goal)
    cheapest: dict[_Node, float] = {start: 0}
    came_from: dict[_Node, tuple[_Node, float]] = {}
    closed: set[_Node] = set()
    # Equal totals go to the node nearer the goal, then to the older: nodes are never compared.
    arrivals = count()
    frontier: list[tuple[float, float, int, float, _Node]] = [(0, 0, next(arrivals), 0, start)]
    expanded = 0
    while frontier:
        *_, cost, node = heappop(frontier)
        if cost > cheapest[node]:
            continue
        if is_goal(node):
            return _walk_back(node, came_from, expanded)
        expanded += 1
        if not reopen:
            closed.add(node)
        for successor, edge_cost in _edges(node, successors):
            reached = cost + edge_cost
            if reached < cheapest.get(successor, math.inf) and successor not in closed:
                cheapest[successor] = reached
                came_from[successor] = node, edge_cost
                left = _estimate(heuristic, successor)
                heappush(frontier, (reached + left, left, next(arrivals), reached, successor))
    return GraphPath((), math.inf, expanded)


def check_heuristic(
    nodes: Iterable[_Node],
    goal: _Node | Callable[[_Node], bool],
    successors: _Successors[_Node],
    heuristic: Callable[[_Node], float],
) -> HeuristicReport:
    """Say whether `heuristic` is admissible and consistent on `nodes`, and where it is not.

    Admissible: no estimate exceeds the true cost to the goal. Consistent: no edge lowers the
    estimate by more than it costs, and a goal is estimated at 0. The other arguments and the
    errors are those of `astar`.

    `nodes` may be a finite part of a larger graph. Only the edges that leave those nodes are then
    followed, so every fault reported is real, but there may be more.

    >>> edges = {"a": [("b", 1)], "b": [("c", 1)], "c": []}
    >>> report = check_heuristic(edges, "c", edges.get, {"a": 2, "b": 0, "c": 0}.get)
    >>> report.admissible, report.inconsistent
    (True, (('a', 'b'),))
    """
    listed = dict.fromkeys(nodes)
    edges = [(node, *edge) for node in listed for edge in _edges(node, successors)]
    known = listed | dict.fromkeys(successor for _, successor, _ in edges)
    estimates = {node: _estimate(heuristic, node) for node in known}
    goals = list(filter(_goal_test(goal), known))
    true_costs = _costs_to(goals, edges)

    overestimates = tuple(
        node for node in known if _exceeds(estimates[node], true_costs.get(node, math.inf))
    )
    inconsistent = dict.fromkeys(
        (node, successor)
        for node, successor, cost in edges
        if _exceeds(estimates[node], cost + estimates[successor])
    )
    return HeuristicReport(
        admissible=not overestimates,
        consistent=not inconsistent and not overestimates,
        overestimates=overestimates,
        inconsistent=tuple(inconsistent),
    )


def _goal_test(goal: _Node | Callable[[_Node], bool]) -> Callable[[_Node], bool]:
    return goal if callable(goal) else lambda node: node == goal


def _edges(node: _Node, successors: _Successors[_Node]) -> Iterator[tuple[_Node, float]]:
    edges = successors(node)
    if edges is None:
        return
    for edge in edges.items() if isinstance(edges, Mapping) else edges:
        try:
            successor, cost = edge
            is_valid = cost >= 0
        except (TypeError, ValueError):
            raise TypeError(
                f"a successor of {node!r} is {edge!r}, not a pair of a node and a cost"
            ) from None
        if not is_valid:
            raise ValueError(
                f"the edge from {node!r} to {successor!r} costs {cost}; costs must be 0 or more"
            )
        if cost != math.inf:
            yield successor, cost


def _estimate(heuristic: Callable[[_Node], float] | None, node: _Node) -> float:
    if heuristic is None:
        return 0
    estimate = heuristic(node)
    if not hasattr(estimate, "__float__"):
        raise TypeError(f"the heuristic gave {estimate!r} for {node!r}, not a number")
    if math.isnan(estimate):
        raise ValueError(f"the heuristic gave NaN for {node!r}")
    # Below zero, a goal reached by a dear way would jump the queue.
    return max(estimate, 0)


def _walk_back(
    node: _Node, came_from: dict[_Node, tuple[_Node, float]], expanded: int
) -> GraphPath[_Node]:
    # Summed afresh: an ancestor may have been reached more cheaply since the goal was queued.
    nodes, costs = [node], []
    while node in came_from:
        node, cost = came_from[node]
        nodes.append(node)
        costs.append(cost)
    return GraphPath(tuple(reversed(nodes)), sum(reversed(costs)), expanded)


def _costs_to(goals: list[_Node], edges: list[tuple[_Node, _Node, float]]) -> dict[_Node, float]:
    """The true cost from each node that has a way to a goal: Dijkstra, backwards."""
    predecessors = defaultdict(list)
    for node, successor, cost in edges:
        predecessors[successor].append((node, cost))
    arrivals = count()
    frontier = [(0.0, next(arrivals), goal) for goal in goals]
    settled: dict[_Node, float] = {}
    while frontier:
        cost, _, node = heappop(frontier)
        if node not in settled:
            settled[node] = cost
            for predecessor, edge_cost in predecessors[node]:
                heappush(frontier, (cost + edge_cost, next(arrivals), predecessor))
    return settled


def _exceeds(estimate: float, bound: float) -> bool:
    return estimate > bound * (1 + _ROUNDING)
