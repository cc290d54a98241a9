"""Steps in progress, and the order in which they may use a tile.

The crowd frees a tile as soon as it has decided that its agent will leave. The sprite takes time
to do so. A glide into that tile therefore waits for the earlier one to end or, if both go the
same way, stays no further on than it. Earlier glides never wait for later ones, so all end.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cache

from pathing import Cell
from pathing.arcade._projection import Point


class Glide:
    """`source` is None for a sprite that the game has put down off the centre of its tile."""

    __slots__ = (
        "after",
        "cost",
        "end",
        "entered",
        "halted_for",
        "is_jump",
        "length",
        "share",
        "shift",
        "source",
        "target",
        "vacated",
    )

    def __init__(self, source: Cell | None, target: Cell, start: Point, end: Point) -> None:
        self.source, self.target = source, target
        self.end = end
        self.shift = end[0] - start[0], end[1] - start[1]
        self.length = math.hypot(*self.shift)
        self.cost = 1.0
        self.is_jump = False  # through a portal: it waits, then appears at the far end
        self.share = 0.0
        self.halted_for = 0.0
        self.entered: list[Cell] = []
        self.vacated: list[Cell] = []
        self.after: dict[Glide, bool] = {}  # earlier glides, and whether it may keep pace with each

    @property
    def position(self) -> Point:
        left = self.share < 1 if self.is_jump else 1 - self.share
        return self.end[0] - self.shift[0] * left, self.end[1] - self.shift[1] * left

    def sweep(self, size: int, is_hex: bool) -> None:
        """Work out the cells that a step enters and leaves. A diagonal's corners are both."""
        assert self.source is not None
        x, y = self.source
        step = self.target[0] - x, self.target[1] - y
        entered, vacated = _swept(size, *step, not (is_hex or self.is_jump))
        self.entered = [(x + dx, y + dy) for dx, dy in entered]
        self.vacated = [(x + dx, y + dy) for dx, dy in vacated]

    def furthest_share(self) -> float:
        """How far the earlier glides let it go."""
        furthest = 1.0
        for earlier, may_keep_pace in self.after.items():
            if earlier.share < 1:
                furthest = min(furthest, earlier.share if may_keep_pace else 0)
        return furthest

    def is_parallel_to(self, other: Glide) -> bool:
        are_steps = self.source and other.source and not (self.is_jump or other.is_jump)
        return bool(are_steps) and math.dist(self.shift, other.shift) < 1e-6 * self.length


class Leavers:
    """For each cell, the glides that have yet to clear it."""

    def __init__(self) -> None:
        self._by_cell: dict[Cell, list[Glide]] = {}

    def on(self, cells: Iterable[Cell]) -> list[Glide]:
        return [glide for cell in cells for glide in self._by_cell.get(cell, ())]

    def add(self, glide: Glide) -> None:
        glide.after = {other: glide.is_parallel_to(other) for other in self.on(glide.entered)}
        for cell in glide.vacated:
            self._by_cell.setdefault(cell, []).append(glide)

    def remove(self, glide: Glide) -> None:
        glide.share = 1
        glide.after = {}
        for cell in glide.vacated:
            self._by_cell[cell].remove(glide)
            if not self._by_cell[cell]:
                del self._by_cell[cell]


def footprint(cell: Cell, size: int) -> list[Cell]:
    return [(cell[0] + dx, cell[1] + dy) for dy in range(size) for dx in range(size)]


@cache
def _swept(size: int, dx: int, dy: int, has_corners: bool) -> tuple[list[Cell], list[Cell]]:
    before, after = set(footprint((0, 0), size)), set(footprint((dx, dy), size))
    swept = before | after
    if has_corners:
        swept.update(footprint((dx, 0), size), footprint((0, dy), size))
    return sorted(swept - before), sorted(swept - after)
