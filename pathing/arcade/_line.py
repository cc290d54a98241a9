"""One straight stretch of a smoothed route."""

from __future__ import annotations

import math
from collections import deque

import numpy as np

from pathing import Cell, Route
from pathing.arcade._footing import Footing
from pathing.arcade._projection import Point

_TILES_BETWEEN_STOPS = 0.7
_FIRST_LOOK = 32  # cells of a route that are smoothed to find its first corner


class Line:
    """A stretch cut into short legs, so that a follower can leave it when the map changes."""

    def __init__(self, footing: Footing, start: Point, end: Point, end_cell: Cell) -> None:
        count = math.ceil(math.dist(start, end) / (footing.tile * _TILES_BETWEEN_STOPS))
        points = [(x, y) for x, y in np.linspace(start, end, count + 1)[1:-1].tolist()]
        self.stops = deque(
            [*((point, footing.cell_at(point)) for point in points), (end, end_cell)]
        )
        self.corner = end_cell
        self.is_last = False
        self._footing = footing
        self._end = end
        self._version = footing.finder.grid.version
        self._columns, self._rows = np.array(
            [footing.cell_at(start), *(cell for _, cell in self.stops)]
        ).T
        self.is_walkable = all(footing.is_open(cell) for _, cell in self.stops)
        if self.is_walkable:
            self._steps = footing.steps[self._rows, self._columns]

    def is_undisturbed(self, slack: Point) -> bool:
        """Is all as it was beside the leg being walked and those to come?"""
        ahead = slice(-len(self.stops) - 2, None)
        steps = self._footing.steps[self._rows[ahead], self._columns[ahead]]
        is_same = bool((steps == self._steps[ahead]).all())
        return is_same and self._footing.fits(self._end, self.corner, slack)

    def still_serves(self, route: Route) -> bool:
        """Has only the far end of the route changed, as when a distant quarry moves?"""
        if self.is_last or self._version != self._footing.finder.grid.version:
            return False
        return self.corner in route.path.cells


def first_corner(footing: Footing, cells: tuple[Cell, ...]) -> Cell:
    """Where the first straight line along the cells ends. Looks no farther ahead than it must."""
    count = _FIRST_LOOK
    while True:
        turns = footing.finder.smooth(cells[:count], walker=footing.walker)
        if len(turns) > 2 or count >= len(cells):
            return turns[1]
        count *= 4


def plan_line(footing: Footing, start: Point, corner: Cell, spot: Point, cell: Cell) -> Line | None:
    """A line from `start` in `cell` to `spot` in `corner`, or failing that to its centre.

    `Pathfinder.smooth` vouches only for the line between the two cells' centres.
    """
    centre = footing.centre(corner)
    for end in dict.fromkeys([spot, centre]):
        if (start, end) == (footing.centre(cell), centre) or footing.is_clear(start, end):
            line = Line(footing, start, end, corner)
            return line if line.is_walkable else None
    return None
