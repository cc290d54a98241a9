"""The map as one kind of walker feels it underfoot: where it stands, and where its body fits."""

from __future__ import annotations

import math

import numpy as np

from pathing import Cell, Pathfinder, Walker
from pathing.arcade._projection import Point, Projection
from pathing.grid import DIRECTIONS

STEP_BITS = {direction: 1 << bit for bit, direction in enumerate(DIRECTIONS)}
_EVERY_STEP = 255


class Footing:
    """Shared by all followers with the same walker. Points are the centre of a walker's body.

    `slack` is how far a body may stray from the middle of its tiles towards a wall, in tiles
    along each axis of the grid: 0 for a sprite that fills them. `lines_left` is how many more
    straight lines may be planned in this frame.
    """

    def __init__(self, finder: Pathfinder, projection: Projection, walker: Walker | None) -> None:
        self.finder = finder
        self.projection = projection
        self.walker = walker
        self.size = walker.size if walker else 1
        self.tile = projection.tile
        self.lines_left = 0
        self._width, self._height = finder.grid.width, finder.grid.height
        self._cuts_corners = finder.grid.moves.startswith("square8-")
        middle = (self.size - 1) / 2
        origin = projection.centre((middle, middle))
        self._axes = (*origin, *projection.column, *projection.row)
        self._inverse_axes = (*origin, *projection.per_column, *projection.per_row)
        self.steps = finder.grid.steps(walker)  # both arrays are live
        self._costs = finder.grid.costs

    def centre(self, cell: Point) -> Point:
        if self.projection.is_hex:
            return self.projection.centre(cell)
        column, row = cell
        x, y, column_x, column_y, row_x, row_y = self._axes
        return x + column * column_x + row * row_x, y + column * column_y + row * row_y

    def cell_at(self, point: Point) -> Cell:
        return self.projection.cell_at(point, self.size)

    def is_on_map(self, cell: Cell) -> bool:
        return 0 <= cell[0] < self._width and 0 <= cell[1] < self._height

    def is_open(self, cell: Cell) -> bool:
        if not self.is_on_map(cell):
            return False
        return bool(self.steps.item(cell[1], cell[0])) or self.finder.grid.is_open(
            cell, self.walker
        )

    def price(self, cell: Cell) -> float:
        """What the walker pays to enter an open cell."""
        left, top = cell
        if self.walker is None:
            return float(self._costs.item(top, left))
        prices, terrain = self.walker.costs, self.finder.grid.terrain
        return max(
            prices.get(terrain((x, y)) or "") or self._costs.item(y, x)
            for x in range(left, left + self.size)
            for y in range(top, top + self.size)
        )

    def can_step(self, cell: Cell, to: Cell) -> bool:
        """Is that a legal step on foot, from a cell on the map? A link is not."""
        x, y = cell
        return bool(self.steps.item(y, x) & STEP_BITS.get((to[0] - x, to[1] - y), 0))

    def is_roomy(self, cell: Cell, to: Cell) -> bool:
        """Is that a legal step that cuts no corner?"""
        if not self.can_step(cell, to):
            return False
        if not self._cuts_corners or cell[0] == to[0] or cell[1] == to[1]:
            return True
        return self._is_open_square(cell, to)

    def goal_at(self, point: Point, *, loosely: bool = False) -> Cell:
        """The nearest open cell from which the walker covers the point, else the cell there.

        With `loosely`, coming within half a tile will do.
        """
        cell = self.cell_at(point)
        if self.is_open(cell) or self.projection.is_hex:
            return cell
        column, row = self._in_cells(point)
        reach = (self.size + loosely) / 2
        covering = [
            (x, y)
            for x, y in self._open_cells_round(cell, self.size)
            if abs(x - column) < reach and abs(y - row) < reach
        ]
        return self._nearest(covering, point) or cell

    def refuge(self, point: Point, came_from: Cell) -> Cell | None:
        """The open cell to make for when a wall has landed on the point."""
        cell = self.cell_at(point)
        near = self._open_cells_round(cell, self.size)
        if came_from in near:
            return came_from
        fences = self.finder.grid.closed_edges
        near = [to for to in near if (cell, to) not in fences]
        # A diagonal may squeeze between two old walls into another room.
        straight = [to for to in near if to[0] == cell[0] or to[1] == cell[1]]
        return self._nearest(straight or near, point) or self.finder.nearest_open(
            cell, walker=self.walker
        )

    def fit(self, point: Point, cell: Cell, slack: Point) -> Point:
        """The spot nearest the point at which a body in that cell touches no wall."""
        centre = self.centre(cell)
        if point == centre or self.cell_at(point) != cell:
            return centre
        return self.slide(centre, point, slack)

    def fits(self, point: Point, cell: Cell, slack: Point) -> bool:
        return self.fit(point, cell, slack) == point

    def is_in_the_open(self, point: Point, cell: Cell) -> bool:
        """Is the point in that square cell, with no wall on any side? Then nothing can slide."""
        x, y = cell
        column, row = self._in_cells(point)
        return (
            -0.5 < column - x < 0.5
            and -0.5 < row - y < 0.5
            and 0 <= x < self._width
            and 0 <= y < self._height
            and self.steps.item(y, x) == _EVERY_STEP
        )

    def slide(self, start: Point, end: Point, slack: Point) -> Point:
        """Where a move of up to half a tile ends, sliding along any wall in its way.

        A body that overlaps a wall already is not thrown out, but gets no deeper.
        """
        cell = x, y = self.cell_at(start)
        if not self.is_open(cell):
            return start
        if self.projection.is_hex:
            reached = self.cell_at(end)
            return end if reached == cell or self.can_step(cell, reached) else start
        steps = self.steps.item(y, x)
        if steps == _EVERY_STEP:
            return end

        (column, row), (old_column, old_row) = self._in_cells(end), self._in_cells(start)
        dx, dy = (1 if column > x else -1), (1 if row > y else -1)
        # How far the body pokes out of its own tiles, across and down.
        across, down = wanted = (column - x) * dx - slack[0], (row - y) * dy - slack[1]
        old_across, old_down = (old_column - x) * dx - slack[0], (old_row - y) * dy - slack[1]
        if not steps & STEP_BITS[dx, 0]:
            across = min(across, max(old_across, 0))
        if not steps & STEP_BITS[0, dy]:
            down = min(down, max(old_down, 0))
        overlap = max(min(old_across, old_down), 0)
        if min(across, down) > overlap and not self._is_open_square(cell, (x + dx, y + dy)):
            # It stays on the side of the corner that it was on, or it would skip round it.
            was_beside = old_across < old_down
            across, down = (overlap, down) if was_beside else (across, overlap)
        if wanted[0] - across + wanted[1] - down < 1e-9:
            return end
        return self.centre((x + (across + slack[0]) * dx, y + (down + slack[1]) * dy))

    def is_clear(self, start: Point, end: Point) -> bool:
        """Does a body on the line between two points cover only open, even ground?"""
        if self.projection.is_hex:
            return False
        first, last = np.round([self._in_cells(start), self._in_cells(end)], 9)
        # The tiles covered change only where the line crosses a whole column or row.
        crossings = [
            (np.arange(math.ceil(min(a, b)), max(a, b)) - a) / (b - a)
            for a, b in zip(first, last, strict=True)
            if a != b
        ]
        shares = np.sort(np.concatenate([[0, 1], *crossings]))
        middles = ((shares[1:] + shares[:-1]) / 2)[np.diff(shares) > 1e-9]
        spots = first + np.outer(middles, last - first)
        (left, top), (right, bottom) = np.floor(spots).astype(int).T, np.ceil(spots).astype(int).T
        if spots.min() < 0 or right.max() >= self._width or bottom.max() >= self._height:
            return False
        covered: set[Cell] = set()
        for x, other_x, dx in (left, right, 1), (right, left, -1):
            for y, other_y, dy in (top, bottom, 1), (bottom, top, -1):
                needed = STEP_BITS[dx, 0] * (x != other_x) | STEP_BITS[0, dy] * (y != other_y)
                if (self.steps[y, x] & needed != needed).any():
                    return False
                covered.update(zip(x.tolist(), y.tolist(), strict=True))
        return len(set(map(self.price, covered))) == 1

    def _in_cells(self, point: Point) -> Point:
        x, y, column_x, column_y, row_x, row_y = self._inverse_axes
        x, y = point[0] - x, point[1] - y
        return x * column_x + y * column_y, x * row_x + y * row_y

    def _is_open_square(self, cell: Cell, opposite: Cell) -> bool:
        beside, below = (opposite[0], cell[1]), (cell[0], opposite[1])
        return (
            self.can_step(cell, beside)
            and self.can_step(cell, below)
            and self.can_step(beside, opposite)
            and self.can_step(below, opposite)
        )

    def _open_cells_round(self, cell: Cell, reach: int) -> list[Cell]:
        span = range(-reach, reach + 1)
        around = ((cell[0] + dx, cell[1] + dy) for dy in span for dx in span)
        return [near for near in around if self.is_open(near)]

    def _nearest(self, cells: list[Cell], point: Point) -> Cell | None:
        return min(cells, key=lambda cell: math.dist(self.centre(cell), point), default=None)
