"""Finds a solid follower a place of its own, when it is made or the game has moved its sprite."""

from __future__ import annotations

import math
from collections.abc import Callable
from heapq import heappop, heappush

from pathing import Cell
from pathing.arcade._movement.ground import Ground
from pathing.arcade._projection import Point
from pathing.grid import DIRECTIONS


def nearest_place(ground: Ground, point: Point, is_free: Callable[[Cell], bool]) -> Cell | None:
    """Floods out from the point, so that the place does not lie behind a wall."""
    terrain, grid = ground.plain, ground.grid
    x, y = ground.goal_at(point)
    first: Cell | None = min(max(x, 0), grid.width - 1), min(max(y, 0), grid.height - 1)
    if first is not None and not terrain.is_open(*first):
        first = ground.finder.nearest_open(first, ground.walker)
    if first is None:
        return None
    frontier, seen = [(0.0, first)], {first}
    while frontier:
        x, y = cell = heappop(frontier)[1]
        if is_free(cell):
            return cell
        for dx, dy in DIRECTIONS:
            if (near := (x + dx, y + dy)) not in seen and terrain.can_step(x, y, *near):
                seen.add(near)
                heappush(frontier, (math.dist(terrain.centre(*near), point), near))
    return None
