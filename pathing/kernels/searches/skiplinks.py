"""A* with skip links: precomputed edges that each stand for a run of steps in one direction.

A skip costs just what its steps do, so the cheapest cost stays the same. It only lets the search
reach far tiles sooner.
"""

import cython
import numpy as np

from ..base.board import Board
from ..base.job import Budget
from ..base.native import Index, Void, Word, Words, check_signals, words_of
from ..base.units import plus
from ..base.workspace import BY_JUMP, Workspace
from .astar import Search

SPACING = cython.declare(Index, 4)


@cython.final
@cython.cclass
class SkipLinks:
    """Joins each fourth tile of each fourth row to the next such tile in all eight directions."""

    board: Board
    columns: Index
    units: Words  # eight to a hub; 0 where the run is blocked
    buffer: object

    def __init__(self, board: Board) -> None:
        self.board = board
        self.columns = board.lattice.width // SPACING + 1
        self.buffer = np.zeros(8 * self.columns * (board.lattice.height // SPACING + 1), np.uint64)
        self.units = words_of(self.buffer)
        x: Index
        y: Index
        direction: Index
        for y in range(0, board.lattice.height, SPACING):
            check_signals()
            for x in range(0, board.lattice.width, SPACING):
                for direction in range(8):
                    units: Word = self.run_units(y * board.lattice.stride + x, direction)
                    self.units[self.first_of(x, y) + direction] = units

    @cython.cfunc
    def run_units(self, tile: Index, direction: Index) -> Word:
        units: Word = 0
        for _ in range(SPACING):
            if not self.board.exits[tile] >> direction & 1:
                return 0
            tile += self.board.lattice.offset[direction]
            units += self.board.units(tile, direction)
        return units

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def first_of(self, x: Index, y: Index) -> Index:
        return 8 * (y // SPACING * self.columns + x // SPACING)


@cython.final
@cython.cclass
class SkipSearch(Search):
    skips: SkipLinks

    def __init__(self, skips: SkipLinks, space: Workspace) -> None:
        Search.__init__(self, skips.board, space)
        self.skips = skips

    @cython.cfunc
    @cython.nogil
    def expand(self, tile: Index, budget: Budget) -> Void:
        Search.expand(self, tile, budget)
        x: Index = tile % self.lattice.stride
        y: Index = tile // self.lattice.stride
        direction: Index
        if x % SPACING == 0 and y % SPACING == 0:
            for direction in range(8):
                units: Word = self.skips.units[self.skips.first_of(x, y) + direction]
                if units:
                    far: Index = tile + SPACING * self.lattice.offset[direction]
                    self.reach_tile(far, plus(self.units_at(tile), units), tile, BY_JUMP)
