"""What to change where there is no way: walls to remove, or a goal to move."""

from __future__ import annotations

import math
from collections import defaultdict

import numpy as np

from pathing import Cell
from pathing.formats import Level
from pathing.tools.check.breach import Breach
from pathing.tools.check.ground import Ground
from pathing.tools.terminal import listing

_MOST_CELLS = 8

# Moving a goal this far is taken to be as much work as removing one wall.
_TILES_PER_WALL = 2
_FURTHEST_MOVE = 5


def at(level: Level, cell: Cell) -> str:
    """A place as the designer sees it in Tiled."""
    return f"({level.layout.label(cell)})"


def tiles_between(a: Cell, b: Cell) -> int:
    return max(abs(a[0] - b[0]), abs(a[1] - b[1]))


def nearer_goal(ground: Ground, start: Cell, goal: Cell, breach: Breach) -> Cell | None:
    """A tile in reach that is close enough to the goal for a move to be simpler than the breach."""
    most = min(_TILES_PER_WALL * (len(breach.walls) + len(breach.fences)), _FURTHEST_MOVE)
    around = [
        (x, y)
        for y in range(max(goal[1] - most, 0), min(goal[1] + most + 1, ground.height))
        for x in range(max(goal[0] - most, 0), min(goal[0] + most + 1, ground.width))
    ]
    regions = ground.regions
    in_reach = regions.reach(regions.nodes(ground.numbers([start])).tolist())
    usable = np.isin(regions.nodes(ground.numbers(around)), list(in_reach))
    nearest = min(
        (cell for cell, is_usable in zip(around, usable, strict=True) if is_usable),
        key=lambda cell: (math.dist(cell, goal), math.dist(cell, start)),
        default=None,
    )
    # A goal that ends up nearer to the start than to where it was is another errand altogether.
    is_same_trip = nearest and math.dist(nearest, goal) <= math.dist(nearest, start)
    return nearest if is_same_trip else None


def how_to_breach(level: Level, breach: Breach) -> str:
    """As in "remove the wall at (3,4)"."""
    doorways = {cell for door in level.doors for cell in door.cells}
    walls: list[str] = []
    kept_off: dict[str | None, list[str]] = defaultdict(list)  # open to others, so no walls
    for cell in breach.walls:
        if level.grid.is_open(cell) or cell in doorways:
            kept_off[level.grid.terrain(cell) or "door"].append(at(level, cell))
        else:
            walls.append(at(level, cell))
    jobs = []
    if walls:
        what = "the wall" if len(walls) == 1 else f"the {len(walls):,} walls"
        jobs.append(f"remove {what} at {listing(walls, _MOST_CELLS)}")
    for terrain, cells in kept_off.items():
        where = listing(cells, _MOST_CELLS)
        jobs.append(f"remove the {terrain} at {where}, which it prices as a wall")
    if breach.fences:
        steps = [f"from {at(level, a)} to {at(level, b)}" for a, b in breach.fences]
        jobs.append(f"make a gap in the thin wall for the step {listing(steps)}")
    return ", and ".join(jobs)


def sentence(words: str) -> str:
    return words[:1].upper() + words[1:] + ("" if words.endswith((".", "?")) else ".")
