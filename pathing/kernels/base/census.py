"""Running counts of a board's costs: the cheapest, whether all are equal, and their usual size."""

import cython
import numpy as np

from .native import (
    Doubles,
    Flag,
    Floats,
    Index,
    Indexes,
    Void,
    doubles_of,
    highest_bit,
    indexes_of,
    whole,
)
from .units import INFINITE, UNITS


@cython.final
@cython.cclass
class Census:
    """Minima are kept by row as well, so losing the cheapest tile costs a row, not the map."""

    rows: Index
    open_tiles = cython.declare(Index, visibility="readonly")
    total_bits: Index
    minimum: Doubles  # for each row, and last for the whole board
    at_minimum: Indexes
    buffers: object

    def __init__(self, rows: Index) -> None:
        self.rows = rows
        self.open_tiles = self.total_bits = 0
        minimum, at_minimum = self.buffers = np.full(rows + 1, np.inf), np.zeros(rows + 1, np.int64)
        self.minimum = doubles_of(minimum)
        self.at_minimum = indexes_of(at_minimum)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def count(self, row: Index, cost: float, change: Index) -> Void:
        """Count an open tile in (1) or out (-1)."""
        self.open_tiles += change
        self.total_bits += change * highest_bit(whole(cost * UNITS))
        self.tally(row, cost, change)
        self.tally(self.rows, cost, change)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def tally(self, row: Index, cost: float, tiles: Index) -> Void:
        if cost == self.minimum[row]:
            self.at_minimum[row] += tiles
        elif cost < self.minimum[row]:
            self.minimum[row] = cost
            self.at_minimum[row] = tiles

    @cython.cfunc
    @cython.nogil
    def finish_row(self, row: Index, costs: Floats, first: Index, width: Index) -> Void:
        tile: Index
        if self.at_minimum[row] == 0 and self.minimum[row] < INFINITE:
            self.minimum[row] = INFINITE
            for tile in range(first, first + width):
                if costs[tile] > 0:
                    self.tally(row, costs[tile], 1)

    @cython.cfunc
    @cython.nogil
    def finish(self) -> Void:
        row: Index
        if self.at_minimum[self.rows] == 0:
            self.minimum[self.rows] = INFINITE
            for row in range(self.rows):
                self.tally(self.rows, self.minimum[row], self.at_minimum[row])

    @cython.ccall
    @cython.nogil
    def cheapest(self) -> float:
        return self.minimum[self.rows] if self.open_tiles else 1.0

    @cython.ccall
    @cython.nogil
    def is_uniform(self) -> Flag:
        return self.at_minimum[self.rows] == self.open_tiles

    @cython.ccall
    @cython.nogil
    def step_bits(self) -> Index:
        """The usual step costs about 2**step_bits units."""
        return self.total_bits // self.open_tiles + 1 if self.open_tiles else 30
