"""Rectangular Symmetry Reduction: A* that crosses even rectangles without entering them.

Every cheapest way across an open rectangle of one cost is as cheap as a jump between two tiles
of its rim, so the tiles inside need never be expanded.
"""

import cython
import numpy as np

from ..base.area import Area
from ..base.board import Board
from ..base.job import Budget
from ..base.native import Flag, Halves, Index, Void, Word, check_signals, halves_of, lowest_bit
from ..base.storage import Stack
from ..base.units import gap, plus
from ..base.workspace import BY_JUMP, Workspace
from .astar import Search

LONGEST_SIDE = cython.declare(Index, 16)  # with diagonals, a rim tile has about this many jumps


@cython.final
@cython.cclass
class Rectangles:
    """A cover of the open tiles of a square grid that has no closed edges."""

    board: Board
    rectangle_of: Halves  # by tile: a position in `bounds`, or 0 for a wall
    bounds: Stack  # left, top, right, bottom
    buffer: object

    def __init__(self, board: Board) -> None:
        self.board = board
        self.buffer = np.zeros(board.lattice.tiles, np.uint32)
        self.rectangle_of = halves_of(self.buffer)
        self.bounds = Stack()
        self.bounds.push(0)
        x: Index
        y: Index
        for y in range(board.lattice.height):
            check_signals()
            for x in range(board.lattice.width):
                cost: float = board.cost[y * board.lattice.stride + x]
                if cost > 0 and self.is_free(x, y, x, y, cost):
                    self.grow_from(x, y, cost)

    @cython.cfunc
    def is_free(self, left: Index, top: Index, right: Index, bottom: Index, cost: float) -> Flag:
        if not self.board.lattice.contains(right, bottom):
            return False
        x: Index
        y: Index
        for y in range(top, bottom + 1):
            for x in range(left, right + 1):
                tile: Index = y * self.board.lattice.stride + x
                if self.rectangle_of[tile] or self.board.cost[tile] != cost:
                    return False
        return True

    @cython.cfunc
    def grow_from(self, left: Index, top: Index, cost: float) -> Void:
        right: Index = left
        bottom: Index = top
        for _ in range(LONGEST_SIDE - 1):
            right += self.is_free(right + 1, top, right + 1, bottom, cost)
            bottom += self.is_free(left, bottom + 1, right, bottom + 1, cost)
        x: Index
        y: Index
        for y in range(top, bottom + 1):
            for x in range(left, right + 1):
                self.rectangle_of[y * self.board.lattice.stride + x] = self.bounds.size
        self.bounds.push(left)
        self.bounds.push(top)
        self.bounds.push(right)
        self.bounds.push(bottom)


@cython.final
@cython.cclass
class RectangleSearch(Search):
    rectangles: Rectangles
    room: Area  # the rectangle of the tile being expanded

    def __init__(self, rectangles: Rectangles, space: Workspace) -> None:
        Search.__init__(self, rectangles.board, space)
        self.rectangles = rectangles
        self.room = Area()

    @cython.cfunc
    @cython.nogil
    def expand(self, tile: Index, budget: Budget) -> Void:
        x: Index = tile % self.lattice.stride
        y: Index = tile // self.lattice.stride
        rectangle: Index = self.rectangles.rectangle_of[tile]
        self.room.left = self.rectangles.bounds.items[rectangle]
        self.room.top = self.rectangles.bounds.items[rectangle + 1]
        self.room.right = self.rectangles.bounds.items[rectangle + 2]
        self.room.bottom = self.rectangles.bounds.items[rectangle + 3]
        steps: Word = self.board.exits[tile]
        while steps:
            direction: Index = lowest_bit(steps)
            steps &= steps - 1
            if not self.is_inside(
                x + self.lattice.step_x[direction], y + self.lattice.step_y[direction]
            ):
                neighbour: Index = tile + self.lattice.offset[direction]
                cost: Word = plus(self.units_at(tile), self.board.units(neighbour, direction))
                self.reach_tile(neighbour, cost, tile, 0)
        if self.rectangles.rectangle_of[self.goal] == rectangle:
            self.jump(tile, self.goal % self.lattice.stride, self.goal // self.lattice.stride)
        # Having jumped here, the far rim was already reached as cheaply from where that began.
        if not self.mark_at(tile) & BY_JUMP and self.is_inside(
            self.room.left + 1, self.room.top + 1
        ):
            self.jump_to_rim(tile, x, y)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def is_inside(self, x: Index, y: Index) -> Flag:
        return self.room.left < x < self.room.right and self.room.top < y < self.room.bottom

    @cython.cfunc
    @cython.nogil
    def jump_to_rim(self, tile: Index, x: Index, y: Index) -> Void:
        """Jump to each side within 45 degrees of straight across; walking the rim does the rest."""
        self.jump_to_column(tile, x, y, self.room.left)
        self.jump_to_column(tile, x, y, self.room.right)
        self.jump_to_row(tile, x, y, self.room.top)
        self.jump_to_row(tile, x, y, self.room.bottom)

    @cython.cfunc
    @cython.nogil
    def jump_to_column(self, tile: Index, x: Index, y: Index, column: Index) -> Void:
        spread: Index = gap(column, x) if self.lattice.ways_round < 3 else 0
        row: Index
        for row in range(max(y - spread, self.room.top), min(y + spread, self.room.bottom) + 1):
            self.jump(tile, column, row)

    @cython.cfunc
    @cython.nogil
    def jump_to_row(self, tile: Index, x: Index, y: Index, row: Index) -> Void:
        spread: Index = gap(row, y) if self.lattice.ways_round < 3 else 0
        column: Index
        for column in range(max(x - spread, self.room.left), min(x + spread, self.room.right) + 1):
            self.jump(tile, column, row)

    @cython.cfunc
    @cython.nogil
    def jump(self, tile: Index, x: Index, y: Index) -> Void:
        across: Word = gap(x, tile % self.lattice.stride)
        down: Word = gap(y, tile // self.lattice.stride)
        diagonals: Word = min(across, down) if self.lattice.ways_round < 3 else 0
        units: Word = diagonals * self.board.units(tile, 4)
        units += (across + down - 2 * diagonals) * self.board.units(tile, 0)
        self.reach_tile(
            y * self.lattice.stride + x, plus(self.units_at(tile), units), tile, BY_JUMP
        )

    @cython.cfunc
    @cython.nogil
    def fill_jump(self, tile: Index, parent: Index, tiles: Stack) -> Void:
        corner: Index = tile
        if self.lattice.ways_round == 3:
            corner += parent % self.lattice.stride - tile % self.lattice.stride
            Search.fill_jump(self, tile, corner, tiles)
        Search.fill_jump(self, corner, parent, tiles)
