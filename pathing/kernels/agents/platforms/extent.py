"""The part of a level that a survey has looked at, and so depends on."""

from __future__ import annotations

from typing import Any

import cython
import numpy as np

from ...base.native import Doubles, Flag, Index, doubles_of
from .obstacles import Squares


@cython.final
@cython.cclass
class Extent:
    """The least and most x in each row of squares. Falls spread, so a box would be much larger."""

    squares: Squares
    lowest: Index
    highest: Index
    first_row: Index  # the one at the start of `sides`
    sides: Doubles
    buffer: Any

    def __init__(self, squares: Squares, first_row: Index, last_row: Index) -> None:
        self.squares = squares
        self.first_row = self.lowest = first_row
        self.highest = last_row
        self.buffer = np.empty(2 * (last_row + 1 - first_row))
        self.sides = doubles_of(self.buffer)
        self.empty()

    @cython.cfunc
    def empty(self) -> None:
        row: Index
        for row in range(self.lowest - self.first_row, self.highest + 1 - self.first_row):
            self.sides[2 * row] = 1e300
            self.sides[2 * row + 1] = -1e300
        self.lowest = self.squares.rows
        self.highest = -1

    @cython.cfunc
    def add(self, left: float, right: float, bottom: float, top: float) -> None:
        row: Index
        for row in range(self.squares.row(bottom), self.squares.row(top) + 1):
            self.add_in_row(row, left, right)

    @cython.cfunc
    @cython.inline
    def add_in_row(self, row: Index, left: float, right: float) -> None:
        place: Index = 2 * (row - self.first_row)
        self.sides[place] = min(self.sides[place], left)
        self.sides[place + 1] = max(self.sides[place + 1], right)
        self.lowest = min(self.lowest, row)
        self.highest = max(self.highest, row)

    @cython.cfunc
    def trimmed(self) -> Extent:
        """A copy with no spare rows, of one that is not empty."""
        copy: Extent = Extent(self.squares, self.lowest, self.highest)
        row: Index
        for row in range(self.lowest, self.highest + 1):
            place: Index = 2 * (row - self.first_row)
            copy.add_in_row(row, self.sides[place], self.sides[place + 1])
        return copy

    @cython.cfunc
    def touches(self, left: float, right: float, bottom: float, top: float) -> Flag:
        lowest: Index = max(self.lowest, self.squares.row(bottom))
        row: Index
        for row in range(lowest, min(self.highest, self.squares.row(top)) + 1):
            place: Index = 2 * (row - self.first_row)
            if self.sides[place] <= right and left <= self.sides[place + 1]:
                return True
        return False
