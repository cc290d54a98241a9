"""Other Python pathfinders, each given its map ready-made and set up to be exact.

A peer is a function from a `Problem` to its solvers, one for each of its algorithms that can be
exact there. Only `Solver.find` is timed, and it returns the peer's own kind of path. A peer that
is missing, or cannot follow the problem's rules, raises `Skip`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tests.benchmarks.answers import DIAGONAL, STRAIGHT, legal_steps
from tests.benchmarks.harness import Skip, require

# tcod counts in integers. 1393/985 is the square root of 2 to within three parts in ten million.
TCOD_STRAIGHT, TCOD_DIAGONAL = 985, 1393


@dataclass(frozen=True)
class Solver:
    setting: str
    find: Callable
    cells_of: Callable = list


def _from_rows_and_columns(path):
    return [] if path is None else path[:, ::-1]


def nano_astar_solver(walls, diagonal=True):
    """`walls` is bytes, [y, x]; nano-astar reads it in place, so later edits count."""
    astar = require("nano_astar").astar
    heuristic = "octile" if diagonal else "manhattan"
    return Solver(
        "A*",
        lambda start, goal: astar(walls, start[::-1], goal[::-1], heuristic, diagonal),
        lambda answer: _from_rows_and_columns(answer and answer[0]),
    )


def nano_astar(problem):
    if not problem.uniform:
        raise Skip("has no tile costs")
    return [nano_astar_solver(np.isinf(problem.costs).astype(np.uint8), problem.diagonal)]


def w9_pathfinding(problem):
    envs, searches = require("w9_pathfinding.envs"), require("w9_pathfinding.pf")
    rules = envs.DiagonalMovement
    grid = envs.Grid(
        np.nan_to_num(problem.costs, posinf=-1).tolist(),
        diagonal_movement=rules.only_when_no_obstacle if problem.diagonal else rules.never,
        diagonal_movement_cost_multiplier=math.sqrt(2),
    )
    return [
        Solver(name, getattr(searches, name)(grid).find_path)
        for name in ("AStar", "BiAStar", "Dijkstra", "BiDijkstra")
    ]


def pyastar2d(problem):
    if problem.diagonal:
        raise Skip("prices a diagonal like a straight step")
    astar_path = require("pyastar2d").astar_path
    weights = problem.costs.astype(np.float32)

    def find(start, goal):
        return astar_path(weights, start[::-1], goal[::-1])

    return [Solver("A*", find, _from_rows_and_columns)]


def tcod_costs(costs):
    return np.nan_to_num(costs, posinf=0).astype(np.int8)


def tcod(problem):
    path = require("tcod.path")
    costs = tcod_costs(problem.costs)
    graph = path.CustomGraph(costs.shape)
    for dx, dy in STRAIGHT:
        graph.add_edge((dy, dx), TCOD_STRAIGHT, cost=costs)
    for dx, dy in DIAGONAL * problem.diagonal:
        allowed = legal_steps(problem.costs, dx, dy).astype(np.int8)
        graph.add_edge((dy, dx), TCOD_DIAGONAL, cost=costs, condition=allowed)
    graph.set_heuristic(cardinal=TCOD_STRAIGHT, diagonal=TCOD_DIAGONAL * problem.diagonal)
    finder = path.Pathfinder(graph)

    def find(start, goal):
        finder.clear()
        finder.add_root(start[::-1])
        return finder.path_to(goal[::-1])

    solvers = [Solver("Pathfinder", find, _from_rows_and_columns)]
    if not problem.diagonal:  # the older class always cuts corners
        older = path.AStar(costs.T, diagonal=0)
        solvers.append(Solver("AStar", lambda start, goal: [start, *older.get_path(*start, *goal)]))
    return solvers


def pathfinding(problem):
    rules = require("pathfinding.core.diagonal_movement").DiagonalMovement
    grid = require("pathfinding.core.grid").Grid(matrix=tcod_costs(problem.costs).tolist())
    finder = require("pathfinding.finder.a_star").AStarFinder(
        diagonal_movement=rules.only_when_no_obstacle if problem.diagonal else rules.never
    )
    return [
        Solver(
            "A*",
            lambda start, goal: finder.find_path(grid.node(*start), grid.node(*goal), grid)[0],
            lambda nodes: [(node.x, node.y) for node in nodes],
        )
    ]


def arcade(problem):
    if problem.diagonal or not problem.uniform:
        raise Skip("has no tile costs, and squeezes between diagonal walls")
    module = require("arcade")
    height, width = problem.costs.shape
    barriers = module.AStarBarrierList(module.Sprite(), module.SpriteList(), 1, 0, 0, 0, 0)
    barriers.right, barriers.top = width - 1, height - 1
    barriers.barrier_list = list(map(tuple, np.argwhere(np.isinf(problem.costs.T)).tolist()))

    def find(start, goal):
        return module.astar_calculate_path(start, goal, barriers, diagonal_movement=False) or []

    return [Solver("A*", find)]


PEERS = {
    "nano-astar": nano_astar,
    "w9-pathfinding": w9_pathfinding,
    "pyastar2d": pyastar2d,
    "tcod": tcod,
    "pathfinding": pathfinding,
    "Arcade": arcade,
}
COMPILED = ("nano-astar", "w9-pathfinding", "pyastar2d", "tcod")
