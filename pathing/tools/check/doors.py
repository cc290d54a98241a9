"""A level with every door open, which is how the check looks at it once a way is shut."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from pathing import Cell, Grid
from pathing.formats import Level


def shut_cells(level: Level) -> list[Cell]:
    """The tiles of doors that are not open."""
    cells = dict.fromkeys(cell for door in level.doors for cell in door.cells)
    return [cell for cell in cells if not level.grid.is_open(cell)]


def with_doors_open(level: Level) -> Grid:
    """The level's own grid if no door is shut, or else a copy."""
    shut = shut_cells(level)
    grid = level.grid.copy() if shut else level.grid
    for cell in shut:
        grid.unblock(cell)
    return grid


@contextmanager
def doors_opened(levels: Iterable[Level]) -> Iterator[None]:
    """Open the doors on the levels' own grids, which their world searches, and shut them after."""
    shut = [(level.grid, cell) for level in levels for cell in shut_cells(level)]
    for grid, cell in shut:
        grid.unblock(cell)
    try:
        yield
    finally:
        for grid, cell in shut:
            grid.block(cell)
