"""A* to the cheapest place that is far enough from a threat, by a way that does not pass it."""

from heapq import heappop, heappush
from typing import Any

import cython

from ...base.native import Index
from .plane import length_of
from .terrain import Terrain

# This runs outside the finder's budget. A longer flight is planned in stages.
_MOST_CELLS = cython.declare(Index, 2000)
_BERTH = cython.declare(cython.double, 1.5)  # tiles from the threat within which it goes no nearer
_DREAD = cython.declare(
    cython.double, 4.0
)  # the cost of a pixel towards the threat, beyond walking it


def escape_way(
    terrain: Terrain, start: Any, threat: Any, distance: float, links: Any
) -> tuple[tuple[tuple[int, int], ...], bool]:
    """The cells, and whether they reach safety. If not, they lead to the farthest place found.

    `links` has the cost of each link, by the cell that it leaves and then the cell it enters.
    """
    threat_x: float
    threat_y: float
    threat_x, threat_y = threat
    x: Index
    y: Index
    x, y = start
    at_x, at_y = terrain.centre(x, y)
    farthest: float = length_of(at_x - threat_x, at_y - threat_y)
    nearest: float = min(farthest, max(farthest / 3, (_BERTH + terrain.size - 1) * terrain.tile))
    best = start
    parents: dict = {}  # type: ignore[type-arg]
    costs: dict = {start: 0.0}  # type: ignore[type-arg]
    frontier: list = [(0.0, start, start)]  # type: ignore[type-arg]
    while frontier and farthest < distance and len(parents) < _MOST_CELLS:
        _, cell, parent = heappop(frontier)
        if cell in parents:
            continue
        parents[cell] = parent
        x, y = cell
        at_x, at_y = terrain.centre(x, y)
        away: float = length_of(at_x - threat_x, at_y - threat_y)
        if away > farthest:
            best, farthest = cell, away
        so_far: float = costs[cell]
        price: float
        for to, price in steps_from(terrain, x, y, links.get(cell)):
            to_x, to_y = terrain.centre(to[0], to[1])
            then: float = length_of(to_x - threat_x, to_y - threat_y)
            cost: float = so_far + price + _DREAD * max(away - then, 0.0)
            if then >= nearest and to not in parents and cost < costs.get(to, cost + 1):
                costs[to] = cost
                heappush(frontier, (cost + max(distance - then, 0.0), to, cell))
    cells = [best]
    while cells[-1] != start:
        cells.append(parents[cells[-1]])
    return tuple(reversed(cells)), farthest >= distance


@cython.cfunc
def steps_from(terrain: Terrain, x: Index, y: Index, links: Any) -> list:  # type: ignore[type-arg]
    at_x, at_y = terrain.centre(x, y)
    steps: list = []  # type: ignore[type-arg]
    to_x: Index
    to_y: Index
    for to_y in range(y - 1, y + 2):
        for to_x in range(x - 1, x + 2):
            if terrain.can_step(x, y, to_x, to_y):
                end_x, end_y = terrain.centre(to_x, to_y)
                length: float = length_of(end_x - at_x, end_y - at_y)
                steps.append(((to_x, to_y), length * terrain.cost(to_x, to_y)))
    if links is not None:
        for to, cost in links.items():
            if terrain.is_open(to[0], to[1]):
                steps.append((to, cost * terrain.tile))
    return steps
