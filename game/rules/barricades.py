"""Where a barricade lands: a line of up to three tiles across the way the player came."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from pathing import Cell, Grid

from .tank import Tank
from .units import ahead, tiles_between

_LENGTH = 3
_REACH_TILES = 3.2
_NORTH_SOUTH, _EAST_WEST = (0, 1), (1, 0)


class Site(NamedTuple):
    cells: tuple[Cell, ...]
    plugs_gap: bool


def barricade_site(
    player: Tank, trail: Sequence[Cell], parked: bool, can_build_on: Callable[[Cell], bool]
) -> Site | None:
    """A gap that the player is parked in front of or has just come through, or else the ground
    just behind. `trail` is newest first."""
    arena = player.arena

    def in_line(*distances: float) -> list[Cell]:
        return [arena.navigator.cell_at(ahead(player.point, player.hull, far)) for far in distances]

    def is_free(cell: Cell) -> bool:
        distance = tiles_between(player.point, arena.navigator.point_at(cell))
        return distance < _REACH_TILES and can_build_on(cell)

    in_front = list(takewhile(arena.grid.is_open, in_line(1, 2))) if parked else []
    gaps = [
        gap
        for spot in filter(is_free, (*in_front, *trail, *in_line(-1.4)))
        for axis in (_NORTH_SOUTH, _EAST_WEST)
        if (gap := _gap_through(arena.grid, spot, axis)) and all(map(can_build_on, gap))
    ]
    if gaps:
        return Site(min(gaps, key=len), plugs_gap=True)
    middle = next(filter(is_free, (*in_line(-1.4), *trail)), None)
    if middle is None:
        return None
    across = _NORTH_SOUTH if abs(math.cos(player.hull)) > math.sqrt(0.5) else _EAST_WEST
    line = (_along(middle, across, tiles) for tiles in (-1, 0, 1))
    return Site(tuple(filter(can_build_on, line)), plugs_gap=False)


def _gap_through(grid: Grid, cell: Cell, axis: Cell) -> tuple[Cell, ...]:
    """The open tiles from wall to wall; none if one barricade cannot span them."""

    def up_to_wall(way: int) -> Iterator[Cell]:
        for tiles in range(1, _LENGTH + 1):
            if not grid.is_open(other := _along(cell, axis, way * tiles)):
                return
            yield other

    gap = cell, *up_to_wall(-1), *up_to_wall(1)
    return gap if len(gap) <= _LENGTH else ()


def _along(cell: Cell, axis: Cell, tiles: int) -> Cell:
    return cell[0] + axis[0] * tiles, cell[1] + axis[1] * tiles
