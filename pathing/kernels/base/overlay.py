"""Changes to a board that last for one question. No journal hears of them."""

from typing import Any

import cython

from .board import Board
from .lattice import Lattice
from .native import Flag, Index, Void, Word, lowest_bit
from .storage import Stack


@cython.final
@cython.cclass
class Overlay:
    """`with overlay:` puts its walls up, and takes all changes back afterwards.

    Hold the grid's lock and pause the workers meanwhile. Neither the census nor any table is told,
    so what they say remains a lower bound, unless a tile is opened.
    """

    board: Board
    lattice: Lattice
    walls: Stack  # where the walker cannot stand
    shut: Stack  # those of them that were open; their costs are negated
    earlier_exits: Stack  # a tile, and in the lowest byte its steps
    opened: Index
    has_planes: Flag

    def __init__(self, board: Board) -> None:
        self.board = board
        self.lattice = board.lattice
        self.walls = Stack()
        self.shut = Stack()
        self.earlier_exits = Stack()
        self.opened = -1
        self.has_planes = False

    def add_walls(self, cells: Any, spared: Any, as_cell: Any) -> None:
        """But none under a walker on a tile in `spared`, nor off the map."""
        width: Index = self.lattice.width
        height: Index = self.lattice.height
        for cell in cells:
            if not is_plain_cell(cell):
                cell = as_cell(cell)
            column, row = cell
            if 0 <= column < width and 0 <= row < height:
                x: Index = column
                y: Index = row
                if not self.is_under(spared, x, y):
                    self.add_wall(x, y)

    @cython.cfunc
    def is_under(self, tiles: Any, x: Index, y: Index) -> Flag:
        left: Index
        top: Index
        for top in range(max(y - self.board.size + 1, 0), y + 1):
            for left in range(max(x - self.board.size + 1, 0), x + 1):
                if top * self.lattice.stride + left in tiles:
                    return True
        return False

    @cython.cfunc
    def add_wall(self, x: Index, y: Index) -> Void:
        left: Index
        top: Index
        for top in range(max(y - self.board.size + 1, 0), y + 1):
            for left in range(max(x - self.board.size + 1, 0), x + 1):
                self.walls.push(top * self.lattice.stride + left)

    def __enter__(self) -> None:
        self.has_planes = self.board.suits_jumps()
        place: Index
        try:
            for place in range(self.walls.size):
                if self.board.is_open(self.walls.items[place]):
                    self.shut_tile(self.walls.items[place])
        except MemoryError:
            self.undo()
            raise

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        self.undo()

    def open_tile(self, tile: Index) -> None:
        """For lines of sight alone, and for one tile at most, which is not among `walls`."""
        if not self.board.is_open(tile):
            self.opened = tile
            self.board.cost[tile] = 1
            self.recount_steps_round(tile)

    @cython.cfunc
    def shut_tile(self, tile: Index) -> Void:
        self.shut.push(tile)
        self.flip(tile)
        if self.board.ground.has_closed_edges or self.lattice.ways_round == 1:
            self.recount_steps_round(tile)
        else:
            # All steps are two-way, so the tile's own lead to all the neighbours that lose any.
            steps: Word = self.board.exits[tile]
            self.change_exits(tile, 0)
            while steps:
                direction: Index = lowest_bit(steps)
                steps &= steps - 1
                lost: Word = 1 << (direction ^ 2)
                if direction < 4 and self.lattice.ways_round == 2:
                    lost |= 16 << (direction ^ 2) | 16 << ((direction + 1) & 3)
                neighbour: Index = tile + self.lattice.offset[direction]
                self.change_exits(neighbour, self.board.exits[neighbour] & ~lost)

    @cython.cfunc
    def flip(self, tile: Index) -> Void:
        self.board.cost[tile] = -self.board.cost[tile]
        if self.has_planes:
            x: Index = tile % self.lattice.stride
            y: Index = tile // self.lattice.stride
            self.board.planes.flip(x, y)
            self.board.planes.refresh_stops(x, y, x, y)

    @cython.cfunc
    def recount_steps_round(self, middle: Index) -> Void:
        column: Index = middle % self.lattice.stride
        row: Index = middle // self.lattice.stride
        x: Index
        y: Index
        for y in range(max(row - 1, 0), min(row + 2, self.lattice.height)):
            for x in range(max(column - 1, 0), min(column + 2, self.lattice.width)):
                tile: Index = y * self.lattice.stride + x
                self.change_exits(
                    tile, self.board.legal_steps(x, y) if self.board.is_open(tile) else 0
                )

    @cython.cfunc
    @cython.inline
    def change_exits(self, tile: Index, exits: Word) -> Void:
        self.earlier_exits.push(tile << 8 | self.board.exits[tile])
        self.board.set_exits(tile, exits)

    @cython.cfunc
    def undo(self) -> Void:
        while self.earlier_exits.size:
            entry: Word = self.earlier_exits.pop()
            self.board.set_exits(entry >> 8, entry & 255)
        if self.opened >= 0:
            self.board.cost[self.opened] = 0
            self.opened = -1
        while self.shut.size:
            self.flip(self.shut.pop())


@cython.cfunc
@cython.inline
def is_plain_cell(cell: Any) -> Flag:
    return type(cell) is tuple and len(cell) == 2 and type(cell[0]) is type(cell[1]) is int
