"""The tiles nearest a point in a straight line, found by looking through rings of chunks."""

from __future__ import annotations

import cython

from ..base.job import Budget, Job
from ..base.native import Flag, Index, Void
from ..base.storage import Stack
from ..guides.islands import Islands
from ..guides.pieces import Pieces
from .astar import Search


@cython.final
@cython.cclass
class Exclusion:
    search: Search
    others: Exclusion | None

    def __init__(self, search: Search, others: Exclusion | None) -> None:
        self.search = search
        self.others = others

    @cython.cfunc
    @cython.nogil
    def covers(self, tile: Index) -> Flag:
        return self.search.is_reached(tile) or (
            self.others is not None and self.others.covers(tile)
        )


@cython.final
@cython.cclass
class Nearest(Job):
    """Any open tile will do, unless `keep_to_island` or `keep_to_reached` narrows the choice."""

    pieces: Pieces
    islands: Islands | None
    island: Index
    search: Search | None
    exclusions: Exclusion | None
    x: Index
    y: Index
    column: Index
    row: Index
    ring: Index
    place: Index  # on the ring
    best: Index
    tiles = cython.declare(Stack, visibility="readonly")

    def __init__(self, pieces: Pieces, x: Index, y: Index) -> None:
        """The point may be off the map, by up to 2**29."""
        Job.__init__(self, True)
        self.pieces = pieces
        self.islands = self.search = self.exclusions = None
        self.x = x
        self.y = y
        self.column = min(max(x, 0), pieces.lattice.width - 1) // pieces.side
        self.row = min(max(y, 0), pieces.lattice.height - 1) // pieces.side
        self.ring = self.place = 0
        self.best = 1 << 62
        self.tiles = Stack()

    def keep_to_island(self, islands: Islands, island: Index) -> None:
        self.islands = islands
        self.island = island

    def exclude(self, search: Search) -> None:
        """Pass over the tiles that a search has reached."""
        self.exclusions = Exclusion(search, self.exclusions)

    def keep_to_reached(self, search: Search) -> None:
        self.search = search

    @cython.cfunc
    @cython.nogil
    def advance(self, budget: Budget) -> Flag:
        while self.ring < max(self.pieces.columns, self.pieces.rows):
            if self.span_over((self.ring - 1) * self.pieces.side, 0) > self.best:
                break
            if budget.left <= 0:
                return False
            # Each of the ring's four sides takes one chunk a turn.
            along: Index = self.place - self.ring
            self.scan(self.column + along, self.row - self.ring, budget)
            if self.ring:
                self.scan(self.column + self.ring, self.row + along, budget)
                self.scan(self.column - along, self.row + self.ring, budget)
                self.scan(self.column - self.ring, self.row - along, budget)
            budget.left -= 1
            self.place += 1
            if self.place >= 2 * self.ring:
                self.ring += 1
                self.place = 0
        return True

    @cython.cfunc
    @cython.nogil
    def span_over(self, columns: Index, rows: Index) -> Index:
        """The least `span_squared` between tiles that many columns and rows apart."""
        columns = max(columns - self.pieces.lattice.is_hex, 0)
        rows = max(rows - self.pieces.lattice.is_hex, 0)
        return (4 - self.pieces.lattice.is_hex) * (columns * columns + rows * rows)

    @cython.cfunc
    @cython.nogil
    def is_worth_scanning(self, column: Index, row: Index) -> Flag:
        if not (0 <= column < self.pieces.columns and 0 <= row < self.pieces.rows):
            return False
        side: Index = self.pieces.side
        across: Index = max(column * side - self.x, self.x - (column + 1) * side + 1)
        down: Index = max(row * side - self.y, self.y - (row + 1) * side + 1)
        if self.span_over(across, down) > self.best:
            return False
        if self.islands is None:
            return True
        piece: Index = self.pieces.first_piece[row * self.pieces.columns + column]
        while piece and self.islands.leader_of(piece) != self.island:
            piece = self.pieces.following(piece)
        return piece != 0

    @cython.cfunc
    @cython.nogil
    def scan(self, column: Index, row: Index, budget: Budget) -> Void:
        side: Index = self.pieces.side
        x: Index
        y: Index
        if self.is_worth_scanning(column, row):
            budget.left -= side * side >> 3
            for y in range(row * side, min((row + 1) * side, self.pieces.lattice.height)):
                for x in range(column * side, min((column + 1) * side, self.pieces.lattice.width)):
                    span: Index = self.pieces.lattice.span_squared(x, y, self.x, self.y)
                    if span <= self.best and self.accepts(y * self.pieces.lattice.stride + x):
                        if span < self.best:
                            self.best = span
                            self.tiles.size = 0
                        self.tiles.push(y * self.pieces.lattice.stride + x)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def accepts(self, tile: Index) -> Flag:
        if not self.pieces.board.is_open(tile):
            return False
        if self.exclusions is not None and self.exclusions.covers(tile):
            return False
        if self.islands is not None:
            return self.islands.island_of(tile) == self.island
        return self.search is None or self.search.is_reached(tile)
