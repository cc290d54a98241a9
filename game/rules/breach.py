"""Finding the block to shoot when there is no open way."""

from collections.abc import Sequence
from itertools import pairwise, product
from typing import NamedTuple

from pathing import Cell

from .terrain import Terrain


class Obstacle(NamedTuple):
    """A block, and the last cell before it, from which to shoot."""

    block: Cell
    stand: Cell


def first_obstacle(terrain: Terrain, cells: Sequence[Cell], size: int = 1) -> Obstacle | None:
    """The first breakable block that a walker would touch along a breaker's path."""
    for here, there in pairwise(cells):
        is_portal = max(abs(there[0] - here[0]), abs(there[1] - here[1])) > 1
        # A diagonal step also brushes the two tiles beside it.
        brushed = [there] if is_portal else [(there[0], here[1]), (here[0], there[1]), there]
        for (x, y), dx, dy in product(brushed, range(size), range(size)):
            if terrain.breakable((x + dx, y + dy)):
                return Obstacle((x + dx, y + dy), here)
    return None
