"""Where cells lie in Arcade's world, whose y axis points up."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from pathing import Cell
from pathing.formats import Layout

Point = tuple[float, float]
Floats = NDArray[np.float64]


class Projection:
    """A layout, scaled, turned the right way up, and with its bottom left at `offset`."""

    def __init__(self, layout: Layout, shape: Cell, scale: Point, offset: Point) -> None:
        self.layout = layout
        self.is_hex = layout.orientation.startswith("hex")
        self.tile_size = layout.tile_width * scale[0], layout.tile_height * scale[1]
        self.tile = min(self.tile_size)
        self._scale = scale
        # How far odd rows are shifted across, and odd columns down, in cells.
        shift = self.is_hex * (0.5 if "odd" in layout.orientation else -0.5)
        self.stagger = (shift, 0.0) if layout.orientation.endswith("r") else (0.0, shift)

        # Shifted rows or columns of hexes stick out, so look at two of each along every side.
        columns, rows = ({0, min(1, side - 1), max(side - 2, 0), side - 1} for side in shape)
        rim = np.array([layout.outline((x, y)) for x in columns for y in rows]).reshape(-1, 2)
        (left, top), (right, bottom) = rim.min(axis=0).tolist(), rim.max(axis=0).tolist()
        self._left, self._top = offset[0] - left * scale[0], offset[1] + bottom * scale[1]
        self.box = (*offset, (right - left) * scale[0], (bottom - top) * scale[1])

        # A whole column and a whole row as vectors: two of each, which cancels a hex's shift.
        self.origin = origin_x, origin_y = self.centre((0, 0))
        self.column, self.row = (
            ((x - origin_x) / 2, (y - origin_y) / 2) for x, y in map(self.centre, [(2, 0), (0, 2)])
        )
        area = self.column[0] * self.row[1] - self.row[0] * self.column[1]
        self.per_column = self.row[1] / area, -self.row[0] / area
        self.per_row = -self.column[1] / area, self.column[0] / area

    def centre(self, cell: Point) -> Point:
        x, y = self.layout.centre(cell)
        return self._left + x * self._scale[0], self._top - y * self._scale[1]

    def centres(self, cells: Floats) -> Floats:
        """`centre` for an array of cells, one to a row."""
        x, y = self.layout.centre((cells[:, 0], cells[:, 1]))
        return np.column_stack((self._left + x * self._scale[0], self._top - y * self._scale[1]))

    def outline(self, cell: Cell, share: float = 1) -> list[Point]:
        """The corners of a cell, drawn in towards its centre if `share` is under 1."""
        (x, y), (pixel_x, pixel_y) = self.centre(cell), self.layout.centre(cell)
        scale_x, scale_y = self._scale[0] * share, self._scale[1] * share
        return [
            (x + (corner_x - pixel_x) * scale_x, y - (corner_y - pixel_y) * scale_y)
            for corner_x, corner_y in self.layout.outline(cell)
        ]

    def in_cells(self, point: Point) -> Point:
        """The inverse of `centre`, unrounded. On hexes it is off by up to half a cell."""
        x, y = point[0] - self.origin[0], point[1] - self.origin[1]
        per_column, per_row = self.per_column, self.per_row
        return x * per_column[0] + y * per_column[1], x * per_row[0] + y * per_row[1]

    def cell_at(self, point: Point, size: int = 1) -> Cell:
        """The cell of a walker of that size centred on the point.

        As everywhere in Arcade, a tile owns its left and bottom edges.
        """
        if self.is_hex:
            pixel = (
                (point[0] - self._left) / self._scale[0],
                (self._top - point[1]) / self._scale[1],
            )
            return self.layout.cell_at(pixel)
        column, row = self.in_cells(point)
        # The nudge keeps a point exactly on an edge from falling either way by rounding error.
        return math.floor(column + 1 - size / 2 + 1e-9), math.ceil(row - size / 2 - 1e-9)
