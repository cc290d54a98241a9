"""Ways over the open ground round a grid whose bounds were only guessed."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import pairwise

from pathing import Cell
from pathing.arcade._movement.ground import Ground


class Outskirts:
    """A cell is outside if any of the walker is. A gate is an open cell on the grid's edge."""

    def __init__(self, ground: Ground) -> None:
        self._ground = ground
        self._last = ground.grid.width - ground.size, ground.grid.height - ground.size
        # The nearest lines along which the whole walker clears the grid.
        self._low, self._high = -ground.size, (ground.grid.width, ground.grid.height)

    def __contains__(self, cell: Cell) -> bool:
        return not self._ground.plain.is_inside(*cell)

    def nearest_inside(self, cell: Cell) -> Cell:
        return max(min(cell[0], self._last[0]), 0), max(min(cell[1], self._last[1]), 0)

    def gate(self, near: Cell, serves: Callable[[Cell], bool]) -> Cell | None:
        """The nearest gate that serves."""
        is_open = self._ground.plain.is_open
        nearest = self.nearest_inside(near)
        if is_open(*nearest) and serves(nearest):
            return nearest
        right, bottom = self._last
        edge = [(x, y) for x in range(right + 1) for y in (0, bottom)]
        edge += [(x, y) for y in range(1, bottom) for x in (0, right)]
        gates = sorted((cell for cell in edge if is_open(*cell)), key=lambda g: math.dist(g, near))
        return next(filter(serves, gates), None)

    def way(self, start: Cell, end: Cell, count: int) -> tuple[Cell, ...]:
        """Up to `count` cells, round the grid, between two cells that are outside or are gates."""
        first, last = self._way_out(start), self._way_out(end)
        turns = [start, *self._way_round(first, last), end]
        has_diagonals = self._ground.grid.moves != "square4"
        cells = [start]
        for to_x, to_y in turns:
            while cells[-1] != (to_x, to_y) and len(cells) < count:
                x, y = cells[-1]
                across, down = (to_x > x) - (to_x < x), (to_y > y) - (to_y < y)
                cells.append((x + across, y + (down if has_diagonals or not across else 0)))
        # Both may lie on one way out, which need not be walked to its end and back.
        return tuple(cells[: cells.index(end) + 1] if end in cells else cells)

    def _way_out(self, cell: Cell) -> Cell:
        x, y = cell
        if self._sides(cell):
            return cell
        if x <= 0 or x >= self._last[0]:
            return self._low if x <= 0 else self._high[0], y
        return x, self._low if y <= 0 else self._high[1]

    def _sides(self, cell: Cell) -> set[int]:
        x, y = cell
        beyond = x <= self._low, y <= self._low, x >= self._high[0], y >= self._high[1]
        return {side for side in range(4) if beyond[side]}

    def _way_round(self, start: Cell, end: Cell) -> list[Cell]:
        corners = [(x, y) for x in (self._low, self._high[0]) for y in (self._low, self._high[1])]
        ways = [[start, end], *([start, a, b, end] for a in corners for b in corners)]
        clear = [
            way for way in ways if all(self._sides(a) & self._sides(b) for a, b in pairwise(way))
        ]
        return min(clear, key=lambda way: sum(map(math.dist, way, way[1:])))
