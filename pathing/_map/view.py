"""One walker's board, kept in step with its grid."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from ..kernels import Board, Budget, Ground, PathCheck
from ..walker import Walker
from .cells import OFF_MAP, Cell

Bounds: TypeAlias = tuple[int, int, int, int]  # left, top, right, bottom, all inclusive
# What an edit changed, and the part of that where steps were added or got cheaper.
Change: TypeAlias = tuple[Bounds, Bounds | None]

_BLOCK = 32


class View:
    def __init__(self, ground: Ground, walker: Walker, terrain_codes: Mapping[str, int]) -> None:
        self.walker = walker
        self.lattice = lattice = ground.lattice
        self._width, self._height, self._stride = lattice.width, lattice.height, lattice.stride
        self._prices = np.zeros(256)
        for name, code in terrain_codes.items():
            self.learn_terrain(name, code)
        self.board = Board(ground, walker.size, self._prices)
        self.check = PathCheck(self.board)
        self.journal = self.board.journal
        self.version = 0  # the journal's, where a cache hit can read it fastest
        self._block = max(_BLOCK // walker.size, 2)  # a tile takes the square of its size
        self._block_columns = -(-self._width // self._block)
        self._unbuilt = self._block_columns * -(-self._height // self._block)

    def tile_of(self, cell: Cell) -> int:
        x, y = cell
        return y * self._stride + x if 0 <= x < self._width and 0 <= y < self._height else OFF_MAP

    def cell_of(self, tile: int) -> Cell:
        return tile % self._stride, tile // self._stride

    def is_open(self, tile: int) -> bool:
        return tile >= 0 and self.board.is_open(tile)

    def build(self, budget: Budget) -> bool:
        """Fill in the board, which must be done before any search."""
        while self._unbuilt and budget.left > 0:
            self._unbuilt -= 1
            row, column = divmod(self._unbuilt, self._block_columns)
            left, top = column * self._block, row * self._block
            right = min(left + self._block, self._width) - 1
            bottom = min(top + self._block, self._height) - 1
            self.board.fill_in(left, top, right, bottom)
            reads = (right + 1 - left) * (bottom + 1 - top) * (16 + self.walker.size**2)
            budget.left -= 8 + reads // 32
        return not self._unbuilt

    @property
    def is_built(self) -> bool:
        return not self._unbuilt

    def built(self) -> "View":
        if self._unbuilt:
            self.build(Budget())
        return self

    def learn_terrain(self, name: str, code: int) -> None:
        self._prices[code] = self.walker.costs.get(name, 0)

    def follow(self, bounds: Bounds) -> None:
        """Take in an edit of the ground."""
        self.board.refresh(*bounds)
        self.version = self.journal.version

    def follow_link(self, source: Cell, target: Cell, is_gain: bool) -> None:
        self.board.note_link(*source, is_gain)
        self.board.note_link(*target, False)
        self.version = self.journal.version

    def changes_since(self, version: int) -> list[Change] | None:
        """None if the journal no longer goes back that far."""
        changes: list[Change] | None = self.journal.changes_since(version)
        return changes
