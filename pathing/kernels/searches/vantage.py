"""The places from which a target is within reach, and in sight."""

import cython

from ..base.board import Board
from ..base.lattice import Lattice
from ..base.native import Flag, Index, check_signals
from .sight import Sight


@cython.final
@cython.cclass
class Vantage:
    """A large walker reaches and sees from any of its tiles."""

    board: Board
    lattice: Lattice
    target: Index
    radius: Index
    most_span: float
    sight: Sight | None

    def __init__(self, board: Board, target: Index, reach: float, sight: Sight | None) -> None:
        self.board = board
        self.lattice = board.lattice
        self.target = target
        reach = min(reach, 2.0 * (self.lattice.width + self.lattice.height))
        self.radius = int(reach * 1.16) + 1  # rows of hexagons lie 0.87 apart
        self.most_span = 4 * reach * reach * (1 + 1e-12)
        self.sight = sight

    @cython.ccall
    def includes(self, tile: Index) -> Flag:
        stride: Index = self.lattice.stride
        x: Index
        y: Index
        if self.board.is_open(tile):
            for y in range(tile // stride, tile // stride + self.board.size):
                for x in range(tile % stride, tile % stride + self.board.size):
                    span: Index = self.lattice.span_squared(
                        x, y, self.target % stride, self.target // stride
                    )
                    if span <= self.most_span and (
                        self.sight is None or self.sight.is_clear(self.target, y * stride + x)
                    ):
                        return True
        return False

    def tiles(self) -> list[int]:
        stride: Index = self.lattice.stride
        column: Index = self.target % stride
        row: Index = self.target // stride
        before: Index = self.radius + self.board.size
        found = []
        x: Index
        y: Index
        for y in range(max(row - before, 0), min(row + self.radius + 1, self.lattice.height)):
            check_signals()
            for x in range(
                max(column - before, 0), min(column + self.radius + 1, self.lattice.width)
            ):
                if self.includes(y * stride + x):
                    found.append(y * stride + x)
        return found
