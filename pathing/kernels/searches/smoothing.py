"""Pulling a path taut, without clipping a wall or leaving cheap ground for dear."""

import cython
import numpy as np

from ..base.board import Board
from ..base.native import Doubles, Flag, Index, Indexes, doubles_of, indexes_of
from .sight import Sight


@cython.final
@cython.cclass
class Smoother:
    board: Board
    sight: Sight
    length: Index
    tiles: Indexes
    spent: Doubles  # along the path up to each tile, priced like a straight line
    buffers: object

    def __init__(self, board: Board, path: list[int]) -> None:
        self.board = board
        self.sight = Sight(board)
        self.length = len(path)
        tiles, spent = self.buffers = np.array(path, np.int64), np.zeros(len(path))
        self.tiles = indexes_of(tiles)
        self.spent = doubles_of(spent)
        position: Index
        for position in range(1, self.length):
            before: Index = self.tiles[position - 1]
            after: Index = self.tiles[position]
            mean_cost: float = (1.0 * board.cost[before] + board.cost[after]) / 2
            self.spent[position] = self.spent[position - 1]
            self.spent[position] += board.lattice.span(before, after) * mean_cost

    def turning_points(self) -> list[int]:
        """The positions in the path to keep."""
        kept = list(range(self.length))
        while True:
            fewer = kept[:1]
            index: Index
            for index in range(1, len(kept)):
                if index + 1 == len(kept) or not self.can_join(fewer[-1], kept[index + 1]):
                    fewer.append(kept[index])
            if len(fewer) == len(kept):
                return kept
            kept = fewer

    @cython.cfunc
    def can_join(self, first: Index, last: Index) -> Flag:
        start: Index = self.tiles[first]
        end: Index = self.tiles[last]
        dearest: float = self.board.cost[start]
        is_one_run: Flag = not self.board.lattice.is_hex
        position: Index
        for position in range(first, last):
            before: Index = self.tiles[position]
            after: Index = self.tiles[position + 1]
            if self.takes_link(before, after):
                return False
            dearest = max(dearest, self.board.cost[after])
            is_one_run = is_one_run and after - before == self.tiles[first + 1] - start
        if is_one_run:
            return True
        if not self.sight.is_clear(start, end) or not self.sight.fits_body(start, end):
            return False
        line_cost: float = self.sight.mean_cost * self.board.lattice.span(start, end)
        path_cost: float = self.spent[last] - self.spent[first]
        return self.sight.dearest <= dearest and line_cost <= path_cost * (1 + 1e-9)

    @cython.cfunc
    def takes_link(self, before: Index, after: Index) -> Flag:
        """Also true of a step that an edit has since forbidden, which is left as it is."""
        direction: Index = self.board.lattice.direction_between(before, after)
        if not self.board.exits[before] >> direction & 1:
            return True
        return self.board.step_units(before, after) < self.board.units(after, direction)
